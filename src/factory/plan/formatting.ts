// What an element held beyond its object's properties. It is of two kinds: content, which may never be lost or go to
// another object, and formatting, which only says how the element was written.

import type { ErrorCode } from "../../errors/codes.js";
import { freezeDeeply } from "../../iterators/freeze.js";
import { appended } from "../../xmlio/appended.js";
import { Identity } from "../../xmlio/identity.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import type { Bag, FieldPlan } from "./plan.js";

/** A child element or a text that gave no value: an unknown `<odd/>`, or `<size>big</size>` where a number is due. */
export class Leftover {
  constructor(
    readonly node: XmlElement | string,
    /** The field that could not take it. Undefined for what the mapping does not know. */
    readonly field?: FieldPlan,
    /** Whether it repeats an element that may stand only once. It lasts as long as the field has a value. */
    readonly surplus = false,
  ) {}
}

/** Says why an attribute or an element of a field gave no value, as for `size="big"` where a number is due. */
export interface Refusal {
  field: FieldPlan;
  code: ErrorCode;
  message: string;
}

/** What the mapping does not know or could not convert. */
export class Content {
  attributes: Record<string, string> | undefined;
  children: Leftover[] | undefined;
  /** The element's own text, if it did not convert. */
  text: string | undefined;
  refusals: Refusal[] | undefined;

  /** A document saves this content from its text, so it would not notice an edit to it. */
  constructor(readonly inDocument: boolean) {}
}

/** A child as it was read: the next item of a field, a leftover, or the length of the element's text so far. */
export type LayoutEntry = FieldPlan | Leftover | number;

/** Keeps the rest of an element whose value is no object, such as `lang` of `<tag lang="en">a</tag>` in a list of strings. */
export class Part {
  /** How many items the list had. */
  count = 0;

  constructor(
    /** Its place in the list, or -1 for an entry that its map could not take. */
    readonly index: number,
    readonly bag: Bag,
  ) {}
}

/** The namespace version and the prefix that a document used, by the mapping's own version. */
export type Aliases = Map<string, { uri: string; prefix: string }>;

/** How an element was formatted, and where its content stood. */
export class Formatting {
  content: Content | undefined;
  /** The field that the element was read for. */
  field: FieldPlan | undefined;
  /** The fields with a default that the element had, as `size="1"`: their bits, and the properties of those without one. */
  explicitBits = 0;
  explicitProperties: Set<string> | undefined;
  /** The element's own namespace declarations, as in `{ "xmlns:v": "urn:v" }`. */
  declarations: Record<string, string> | undefined;
  /** The meaning of the prefixes in its kept attributes and its references. */
  prefixes: Record<string, string> | undefined;
  /** The meaning of the prefixes in the record of `x.anyAttributes`. */
  bindings: PrefixScope | undefined;
  /** The children in their order. It is left out where that is the mapping's order and nothing else was there. */
  layout: LayoutEntry[] | undefined;
  /** The element's own text where children divide it: "12" for `<v>1<odd/>2</v>`. */
  text: string | undefined;
  /** What the elements of each property held beside their simple values, as `lang` in `<tag lang="en">a</tag>`. */
  parts: Map<string, Part[]> | undefined;
  /** By property: the text of a reference that was more than its target's key, such as `tns:order`. */
  referenceTexts: Map<string, string> | undefined;
  /** The properties that occurred too seldom or too often. They may be written back like that. */
  miscounted: string[] | undefined;
  /** For a manual handler: the element, and the fingerprint of what the handler would have written at the time. */
  manual: { element: XmlElement; fingerprint: string } | undefined;
  aliases: Aliases | undefined;

  isExplicit({ bit, property }: FieldPlan): boolean {
    return bit === 0 ? this.explicitProperties?.has(property) === true : (this.explicitBits & bit) !== 0;
  }

  addPart({ property }: FieldPlan, index: number, bag: Bag): void {
    this.parts ??= new Map();
    this.parts.set(property, appended(this.parts.get(property) ?? [], new Part(index, bag)));
  }

  /** Notes with each part how long its list has become in the finished object. */
  countParts(object: Bag): void {
    if (this.parts === undefined) return;
    for (const [property, parts] of this.parts)
      for (const part of parts) part.count = (object[property] as unknown[] | null)?.length ?? 0;
  }
}

/** The value of the stamp that is being added. Assigning it in a constructor would cost a second store for each object. */
let nextStamp: Formatting | FieldPlan | undefined;

/**
 * A private field on each object that a mapper reads. It holds the object's formatting, or where there is none, just the
 * field that it was read for.
 */
class Stamp extends Identity {
  #value = nextStamp as Formatting | FieldPlan;

  private constructor(target: object) {
    super(target);
    nextStamp = undefined;
  }

  static add(target: object, value: Formatting | FieldPlan): void {
    nextStamp = value;
    new Stamp(target);
  }

  static get(target: object): Formatting | FieldPlan | undefined {
    return #value in target ? target.#value : undefined;
  }

  static set(target: object, value: Formatting | FieldPlan): void {
    if (#value in target) target.#value = value;
    else Stamp.add(target, value);
  }
}

/** A spread of an object loses its formatting and shares its record of other attributes, so the record knows its prefixes too. */
export class BoundRecord extends Identity {
  readonly #bindings: PrefixScope | undefined;

  private constructor(bindings: PrefixScope | undefined) {
    super({});
    this.#bindings = bindings;
  }

  /** An empty, plain record. */
  static create(bindings: PrefixScope | undefined): Record<string, string> {
    return new BoundRecord(bindings) as unknown as Record<string, string>;
  }

  static bindingsOf(record: object): PrefixScope | undefined {
    return #bindings in record ? record.#bindings : undefined;
  }
}

/**
 * Formatting that has unknown content, or an older version of a namespace, also stands under this symbol, so that
 * `{ ...object }` does not lose it. Any other does not, so that such an object equals its literal.
 */
const KEPT = Symbol("kept");

/** Hides formatting from deep comparisons, and from libraries that freeze or copy all that an object holds. */
class Kept {
  readonly #formatting: Formatting;

  constructor(formatting: Formatting) {
    this.#formatting = formatting;
  }

  formatting(): Formatting {
    return this.#formatting;
  }
}

export function keepInSpreads(object: object, formatting: Formatting): void {
  Reflect.set(object, KEPT, new Kept(formatting));
}

/** Most objects have no formatting but a few explicit defaults. Those of one field share it. */
function sharedFormatting(field: FieldPlan, explicitBits: number): Formatting {
  const shared = field.sharedFormatting as Map<number, Formatting>;
  const formatting = shared.get(explicitBits) ?? Object.assign(new Formatting(), { field, explicitBits });
  if (shared.size < 256) shared.set(explicitBits, formatting);
  return formatting;
}

/** Gives a finished object what its element held beyond its properties. `isNew` saves looking for an earlier stamp. */
export function attachFormatting(
  object: object,
  field: FieldPlan,
  own: Formatting | undefined,
  explicitBits: number,
  isNew = false,
): void {
  if (own) {
    own.field = field;
    own.explicitBits = explicitBits;
    if (own.content) keepInSpreads(object, own);
  }
  const value = own ?? (explicitBits === 0 ? field : sharedFormatting(field, explicitBits));
  if (isNew) Stamp.add(object, value);
  else Stamp.set(object, value);
}

/** Makes a copy be written as its original was, with the same unknown content. */
export function copyFormatting(original: object, copy: object): void {
  const stamped = Stamp.get(original) ?? formattingOf(original);
  if (stamped) Stamp.set(copy, stamped);
  if (stamped instanceof Formatting && stamped.content) keepInSpreads(copy, stamped);
}

export function formattingOf(object: object | undefined): Formatting | undefined {
  const stamped = object && Stamp.get(object);
  return stamped instanceof Formatting ? stamped : (object as { [KEPT]?: Kept } | undefined)?.[KEPT]?.formatting();
}

/** The field that a mapper read an object for. A spread of an object that has unknown content has it too. */
export function provenanceOf(value: unknown): FieldPlan | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const stamped = Stamp.get(value);
  return stamped && !(stamped instanceof Formatting) ? stamped : formattingOf(value)?.field;
}

/** What an object's element held that the mapping does not know or could not convert. It is a view, and refuses edits. */
export function unknownContent(object: object): { attributes: Record<string, string>; children: XmlNode[] } {
  const content = formattingOf(object)?.content;
  const nodes = content?.children?.map(({ node }) => node) ?? [];
  const view = {
    attributes: { ...content?.attributes },
    children: content?.text === undefined ? nodes : [content.text, ...nodes],
  };
  if (content?.inDocument) freezeDeeply(view);
  for (const part of [view, view.attributes, view.children]) Object.freeze(part);
  return view;
}
