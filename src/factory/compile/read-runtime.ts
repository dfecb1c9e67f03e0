import type { Name, StartTag } from "../../xmlio/events.js";
import { XSI_URI } from "../../xmlio/namespaces.js";
import type { ScannedName } from "../../xmlio/scan/names.js";
import { type Puller, Stop } from "../../xmlio/scan/puller.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { string } from "../codecs/text.js";
import { Form } from "../extras.js";
import type { Bag, FieldPlan, Member, Plan, ReferencePlan, Slot, VariantsPlan } from "../plan/plan.js";
import { variantOf } from "../read/choose.js";
import type { Context } from "../read/context.js";
import type { Frame } from "../read/frame.js";
import type { KeyScope } from "../read/links.js";
import type { Origins } from "../read/origins.js";
import { tidy } from "../read/tidy.js";
import { Failure, isSpelled, noteSpelling, parseValue, takesOtherAttribute } from "../read/values.js";
import { pullTree, TreeSpans } from "./pull-tree.js";

/** What generated code knows of an open element, for the plain reader to go on with. */
export interface Paused {
  name: ScannedName;
  start: number;
  slot: Slot;
  member: Member;
  ordinal: number;
  bag: Bag;
  seen: number;
  explicit: number;
  form: Form | undefined;
  rank: number;
  text: string;
  /** Whether its end tag has been taken. */
  closed: boolean;
}

/**
 * Reads one element and gives its object, or gives undefined at the first thing that is unusual. With `frame`, it reads
 * the next children of an element that the plain reader has opened.
 */
export type ReadElement = (
  run: ReadRuntime,
  name: ScannedName,
  slot: Slot,
  member: Member,
  depth: number,
  selector: Name | undefined,
  frame: Frame | undefined,
) => Bag | undefined;

/** A name that a type takes as a child. */
export interface Child {
  slot: Slot;
  /** Its case in the parent's code. */
  case: number;
  /** The reader of its type, or of its variants' fallback. It is made when the first such child is met. */
  read: ReadElement | undefined;
}

/** What the generated readers of one mapping share. */
export interface Readers {
  readerOf(plan: Plan): ReadElement;
  /** The number of an element name, or 0 if no compiled type has such a child. */
  idOf(uri: string, local: string): number;
  /** It changes when more names get numbers. */
  readonly version: number;
}

/** Generated code calls itself for each level. Below this depth the plain reader takes over, with its own stack. */
const DEEPEST = 200;
const MOST_OTHERS = 16;

let epochs = 0;

/** What generated readers call for all that does not depend on the type, and the state of one reading. */
export class ReadRuntime {
  readonly origins: Origins | undefined;
  readonly maxDepth: number;
  /** The scope that keys are registered and looked up in. */
  keyScope: KeyScope | undefined;
  /** The elements that were open when generated code stopped, the innermost first. */
  readonly paused: Paused[] = [];
  /** The numbers on scanned names hold while this stays the same. */
  private epoch = 0;
  private versions = [-1, -1];
  /** The values that codecs have given for the current element, each after its field. */
  private readonly converted: unknown[] = [];
  private convertedCount = 0;
  /** The local names of the current element's other attributes. */
  private readonly others: string[] = [];
  private otherCount = 0;
  /** Whether a reader has just stopped at what may be `xsi:type`. */
  private metSelector = false;
  private readonly treeSpans = new TreeSpans();

  constructor(
    readonly puller: Puller,
    private readonly context: Context,
    private readonly readers: Readers,
    readonly streams: boolean,
  ) {
    this.origins = context.origins;
    this.maxDepth = Math.min(puller.maxDepth, DEEPEST);
  }

  /** Reads the next children of an element that the plain reader has opened. */
  resume(frame: Frame): void {
    const { openNames } = this.puller;
    this.keyScope = frame.scope;
    const read = this.readerOf(frame);
    read(this, openNames[openNames.length - 1], frame.slot, frame.slot, openNames.length, undefined, frame);
  }

  /** Prefixes may have been bound, or names numbered, since generated code last ran. */
  private refresh(): void {
    const { versions } = this;
    if (versions[0] === this.puller.scope.changes && versions[1] === this.readers.version) return;
    versions[0] = this.puller.scope.changes;
    versions[1] = this.readers.version;
    this.epoch = ++epochs;
  }

  private readerOf({ plan }: { plan: Plan }): ReadElement {
    const reader = this.readers.readerOf(plan);
    this.refresh();
    return reader;
  }

  /** The number of a child's name. It also starts the child's start tag. */
  idOf(name: ScannedName): number {
    this.convertedCount = this.otherCount = 0;
    this.metSelector = false;
    return name.epoch === this.epoch ? name.id : this.identify(name);
  }

  /** The mapping's version of the namespace of a name that has a prefix. */
  namespaceOf({ prefix }: Name): string | undefined {
    const uri = this.puller.scope.lookup(prefix);
    return uri === undefined ? undefined : this.context.canonical(uri, prefix);
  }

  /** Whether a child is one for the wildcard "##other". */
  isOther(child: Name, parent: Name): boolean {
    const { scope } = this.puller;
    const uri = scope.lookup(child.prefix);
    return uri !== "" && uri !== scope.lookup(parent.prefix);
  }

  object(name: ScannedName, child: Child, depth: number): Bag | undefined {
    child.read ??= this.readerOf(child.slot);
    return child.read(this, name, child.slot, child.slot, depth, undefined, undefined);
  }

  tree(name: ScannedName, slot: Slot, depth: number): XmlElement | undefined {
    const { puller, origins } = this;
    const { token } = puller;
    const tree = pullTree(puller, name, this.maxDepth - depth, origins && this.treeSpans);
    puller.token = token;
    if (origins) this.treeSpans.moveTo(origins, tree && slot, puller.base);
    return tree && tidy(tree, false);
  }

  /** Reads an element whose type an attribute chooses. */
  variant(name: ScannedName, child: Child, depth: number): Bag | undefined {
    const { puller, context } = this;
    const { slot } = child;
    const variants = slot.plan.variants as VariantsPlan;
    const {
      fallback,
      attribute: { local, uri },
    } = variants;
    const { at } = puller;
    if (variants.qualified && fallback?.type.kind === "object") {
      // Most have no xsi:type. At one that has, the fallback's reader stops before it has done anything.
      child.read ??= this.readerOf(fallback);
      const object = child.read(this, name, slot, fallback, depth, undefined, undefined);
      if (object !== undefined || !this.metSelector || this.paused.length > 0) return object;
      this.otherCount = 0;
      puller.restartTag(name, at);
    }
    let selector: Name | undefined;
    let value = "";
    for (let each = puller.attribute(); each; each = puller.attribute()) {
      if (each.declares !== undefined) return undefined;
      if (each.local !== local || (each.prefix === "" ? "" : this.namespaceOf(each)) !== uri) continue;
      if (selector) return undefined;
      [selector, value] = [each, puller.borrowed()];
    }
    if (puller.stop === Stop.unusual) return undefined;
    puller.restartTag(name, at);
    const tag = {
      name,
      uri: puller.scope.lookup(name.prefix),
      scope: puller.scope,
    } as unknown as StartTag;
    const member = selector ? variantOf(context, variants, tag, value) : variants.fallback;
    if (typeof member !== "object" || member.plan.type.kind !== "object") return undefined;
    return this.readerOf(member)(this, name, slot, member, depth, selector, undefined);
  }

  /** The value of an element that is only a text. */
  value(name: ScannedName, slot: Slot): unknown {
    const text = this.simple(name);
    const value = text === undefined || slot.type === string ? text : this.convert(slot.plan.text as FieldPlan, text);
    if (value !== undefined && this.origins) this.noteValue(slot, value);
    return value;
  }

  /** The text of an element that has nothing else. */
  private simple(name: ScannedName): string | undefined {
    const { puller } = this;
    const { token } = puller;
    if (puller.attribute() !== undefined || puller.stop === Stop.unusual) return undefined;
    const text = puller.stop === Stop.elementEnd ? "" : puller.text(name);
    puller.token = token;
    return text;
  }

  /** Notes such an element, in a document that is being opened. */
  private noteValue(slot: Slot, value: unknown): number {
    const { puller, origins } = this;
    if (!origins) return 0;
    const element = origins.open(puller.base + puller.token, "value", slot, slot, value);
    origins.outline.close(puller.base + puller.at);
    return element;
  }

  /** A value, or undefined if there is a problem. The plain reader reports that, and does not run the codecs again. */
  convert(field: FieldPlan, text: string): unknown {
    const { converted, context } = this;
    const outcome = parseValue(field, text, this.puller.scope, context.reporter.warns);
    converted[this.convertedCount++] = field;
    converted[this.convertedCount++] = outcome;
    if (!(outcome instanceof Failure) && outcome !== undefined) return outcome;
    // The fields before a text are attributes, which the plain reader does not look at again.
    const first = field.kind === "text" ? this.convertedCount - 2 : 0;
    context.outcomes = new Map();
    for (let i = first; i < this.convertedCount; i += 2)
      context.outcomes.set(converted[i] as FieldPlan, converted[i + 1]);
    return undefined;
  }

  get linkCount(): number {
    return this.context.links.count;
  }

  /** Leaves a start tag to the plain reader. */
  retreat(linkCount: number, at?: Name): undefined {
    this.metSelector = at?.local === "type";
    this.context.links.truncate(linkCount);
    return undefined;
  }

  /** Notes the reference in the last attribute, and gives the form that its holder has then. */
  referByAttribute(holder: Bag, field: FieldPlan, text: string, form: Form | undefined): Form | undefined {
    const { puller } = this;
    const reference = field.reference as ReferencePlan;
    const start = puller.base + puller.attributeStart;
    this.context.links.refer({ holder, field, index: -1, reference, text, scope: this.keyScope, start, element: -1 });
    return isSpelled(field, text, puller.scope) ? noteSpelling(form ?? new Form(), field, text, puller.scope) : form;
  }

  /** The text of an element that is only a reference. Its target takes that text's place at the end. */
  reference(name: ScannedName, holder: Bag, slot: Slot, index: number): string | undefined {
    const { puller } = this;
    const leaf = slot.plan.text as FieldPlan;
    const text = this.simple(name);
    if (text === undefined || this.streams || isSpelled(leaf, text, puller.scope)) return undefined;
    const reference = leaf.reference as ReferencePlan;
    const start = puller.base + puller.token;
    const element = this.noteValue(slot, text);
    this.context.links.refer({
      holder,
      field: slot.field,
      index,
      reference,
      text,
      scope: this.keyScope,
      start,
      element,
    });
    return text;
  }

  /** Whether an attribute is a usual one for the record of `x.anyAttributes`. */
  isOtherAttribute(field: FieldPlan, name: Name): boolean {
    const { puller, others } = this;
    const uri = name.prefix === "" ? "" : puller.scope.lookup(name.prefix);
    if (uri === undefined || name.declares !== undefined || !takesOtherAttribute(field, uri)) return false;
    if (this.otherCount === MOST_OTHERS || (name.local === "nil" && this.namespaceOf(name) === XSI_URI)) return false;
    for (let i = 0; i < this.otherCount; i++) if (others[i] === name.local) return false;
    others[this.otherCount++] = name.local;
    return true;
  }

  hasKey(space: string | object, key: string): boolean {
    return this.context.links.scopeFor(space, this.keyScope).targets.get(key) !== undefined;
  }

  /** Tells whether the key was free. */
  register(space: string | object, key: string, object: Bag, plan: Plan): boolean {
    return this.context.links.register(space, { key, object, plan, inner: undefined }, this.keyScope);
  }

  private identify(name: ScannedName): number {
    const uri = this.namespaceOf(name);
    const { readers } = this;
    // The names of a document are mostly those of the one before it.
    if (name.idOwner !== readers || name.idUri !== uri || name.id === 0) {
      name.id = uri === undefined ? 0 : readers.idOf(uri, name.local);
      name.idOwner = readers;
      name.idUri = uri;
    }
    name.epoch = this.epoch;
    return name.id;
  }
}
