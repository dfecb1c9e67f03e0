import type { XmlElement, XmlNode } from "../xmlio/tree.js";
import type { Bag, FieldPlan } from "./plan/field-plan.js";

/** An element of a field that gave no value. A value for the field takes its place, if the field holds only one. */
export class Reject {
  constructor(
    readonly field: FieldPlan,
    readonly element: XmlElement,
  ) {}
}

/** A child as it was read: the next item of a field, something kept, or the length of the element's text so far. */
export type LayoutEntry = FieldPlan | Reject | XmlElement | string | number;

/** The object that an element was read into, where its value is something else: a string, an array, null, a map's entry. */
export interface Part {
  /** Its place in the list, or -1 for an entry that its map could not take. */
  index: number;
  /** How many items the list had. */
  count: number;
  bag: Bag;
}

/** The namespace version and the prefix that a document used, by the mapping's own version. */
export type Aliases = Map<string, { uri: string; prefix: string }>;

/** All that an element held beyond its object's properties. Writing needs it to lose nothing. */
export class Extras {
  /** The bits of the fields that spelled out their default. */
  explicit = 0;
  /** Whether any of this is content, as against form. */
  hasContent = false;
  /** Unknown attributes, those whose values did not convert, and namespace declarations. */
  attributes: Record<string, string> | undefined;
  prefixes: Record<string, string> | undefined;
  /** The children in their order. It is left out where that is the mapping's order and nothing else was there. */
  layout: LayoutEntry[] | undefined;
  /** The element's text, if it did not convert or if `layout` splits it. */
  text: string | undefined;
  textRejected = false;
  /** By property. */
  parts: Map<string, Part[]> | undefined;
  /** By property: references that were not spelled as the bare key. */
  spellings: Map<string, string> | undefined;
  /** Required properties that were absent. */
  missing: string[] | undefined;
  /** By property: what was read, where a class holds something else, and a snapshot of that. */
  altered: Map<string, { read: unknown; snapshot: string }> | undefined;
  /** For a manual handler: the element, and what the handler would have written at the time. */
  manual: { element: XmlElement; snapshot: string } | undefined;
  aliases: Aliases | undefined;
  /** For a plain tree: it was not indented. */
  inline = false;
}

class Identity {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what lets Stamp add its field to any object
    return target;
  }
}

/** A private field on another's object: as invisible as a WeakMap, and several times faster. */
class Stamp extends Identity {
  #value: Extras | number;

  constructor(target: object, value: Extras | number) {
    super(target);
    this.#value = value;
  }

  static get(target: object): Extras | number | undefined {
    return #value in target ? target.#value : undefined;
  }

  static set(target: object, value: Extras | number): void {
    if (#value in target) target.#value = value;
    else new Stamp(target, value);
  }
}

/**
 * Content that the mapping does not know also stands under this symbol, so that `{ ...object }` does not lose it.
 * Form, such as order and prefixes, does not: an object read from known content equals its literal.
 */
const KEPT = Symbol("kept");

class Kept {
  readonly #extras: Extras;

  constructor(extras: Extras) {
    this.#extras = extras;
  }

  extras(): Extras {
    return this.#extras;
  }
}

/** A number stands for extras that hold nothing but `explicit`. */
export function setExtras(object: object, extras: Extras | number): void {
  Stamp.set(object, extras);
  if (typeof extras !== "number" && extras.hasContent) Reflect.set(object, KEPT, new Kept(extras));
}

export function extrasOrBitsOf(object: object): Extras | number | undefined {
  return Stamp.get(object) ?? (object as { [KEPT]?: Kept })[KEPT]?.extras();
}

export function extrasOf(object: object | undefined): Extras | undefined {
  const found = object && extrasOrBitsOf(object);
  return typeof found === "object" ? found : undefined;
}

/** What an object's element held that the mapping does not know or could not convert. It is a view, not for editing. */
export function unknownContent(object: object): { attributes: Record<string, string>; children: XmlNode[] } {
  const { attributes = {}, layout = [], text = "", textRejected } = extrasOf(object) ?? {};
  const children = layout.flatMap((entry): XmlNode[] => {
    if (entry instanceof Reject) return [entry.element];
    return typeof entry === "string" || (typeof entry === "object" && "children" in entry) ? [entry] : [];
  });
  return {
    attributes: Object.fromEntries(Object.entries(attributes).filter(([name]) => !/^xmlns(:|$)/.test(name))),
    children: textRejected ? [text, ...children] : children,
  };
}

/** A string that is the same for equal data, to tell later whether a value has changed. */
export function snapshotOf(value: unknown): string {
  const seen = new Set<unknown>();
  return String(
    JSON.stringify(value, (_key, part) => {
      if (typeof part === "bigint" || typeof part === "number") return `${typeof part} ${part}`;
      if (typeof part !== "object" || part === null) return part;
      if (seen.size === seen.add(part).size) return "seen";
      return part instanceof Map || part instanceof Set ? [...part] : part;
    }),
  );
}
