import { fingerprintOf } from "../../iterators/fingerprint.js";
import type { XmlElement } from "../../xmlio/tree.js";
import type { Manual } from "../mapping/model.js";
import type { Bag, FieldPlan, Plan } from "../plan/plan.js";
import type { Origins } from "../read/origins.js";

/** Stands for a value that can be changed in place, such as a `Date`, by a text that would then change too. */
export class LexicalForm {
  constructor(readonly text: string | undefined) {}
}

/** An element's properties as they were when the document was opened. Lists and records are copies. */
export type Before = Map<string, unknown>;

// In the flat list of values, each of these is followed by a count and the members, or by a text.
const LIST = Symbol("list");
const MAP = Symbol("map");
const RECORD = Symbol("record");
const LEXICAL_FORM = Symbol("lexical form");

/** So many elements share one list. One list for all would have to grow, and large ones are slow to allocate. */
const BLOCK = 512;

const TAGS = ["$element", "$type"];

/** A text for a value of a codec or of a manual handler, or undefined if it refuses the value. */
export function lexicalFormOf(plan: Plan, field: FieldPlan | undefined, value: unknown): string | undefined {
  try {
    return field?.codec ? field.codec.format(value) : fingerprintOf((plan.type as Manual).handlers.write(value));
  } catch {
    return undefined;
  }
}

/** Lays the properties of elements out in one flat list, as pairs of a name and a value. What is absent takes no room. */
class Recorder {
  readonly values: unknown[] = [""];
  length = 0;

  constructor(private readonly origins: Origins) {}

  element(element: number): void {
    const { origins } = this;
    const role = origins.roles[element];
    const owner = origins.owners[element];
    if (role === "object" || role === "part") {
      const plan = origins.planOf(element) as Plan;
      if (plan.class || plan.tree) this.instance(plan, owner as Bag, element);
      else this.plainObject(plan, owner as Bag);
    } else if (role === "tree") this.tree(owner as XmlElement);
    else if (role === "value" && typeof owner === "object") {
      const plan = origins.planOf(element) as Plan;
      this.field(plan, plan.text as FieldPlan, owner);
    }
  }

  /** It goes by the keys that the object has, which costs far less than asking for each field that it could have. */
  private plainObject(plan: Plan, object: Bag): void {
    const { values } = this;
    // Most lists are empty, and a reader adds them in the order of the plan.
    const { collections } = plan;
    let next = 0;
    let { length } = this;
    for (const key in object) {
      const value = object[key];
      if (typeof value !== "object") {
        values[length++] = key;
        values[length++] = value;
        continue;
      }
      if (next < collections.length && key === collections[next].property) {
        next++;
        if (Array.isArray(value) && value.length === 0) continue;
      }
      const field = plan.fields.get(key);
      this.length = length;
      if (field) this.field(plan, field, value);
      ({ length } = this);
    }
    this.length = length;
  }

  /** For an instance of a class, whose properties may be accessors, and for the value of a manual handler. */
  private instance(plan: Plan, object: Bag, element: number): void {
    for (const tag of TAGS) if (object[tag] !== undefined) this.pair(tag, object[tag]);
    if (plan.tree) this.lexicalForm("value", lexicalFormOf(plan, undefined, object.value));
    const altered = this.origins.altered.get(element);
    for (const field of plan.fields.values()) {
      const value = field.definition.asString ? object[field.property] : field.get(object);
      if (altered?.includes(field)) this.lexicalForm(field.property, fingerprintOf(value));
      else if (value !== undefined) this.field(plan, field, value);
    }
  }

  private field(plan: Plan, field: FieldPlan, value: unknown): void {
    const { property, kind } = field;
    if (kind === "lookup") return;
    if (typeof value !== "object" || value === null) this.pair(property, value);
    else if (field.codec) this.lexicalForm(property, lexicalFormOf(plan, field, value));
    else if (kind === "anyAttributes") this.record(property, value as Bag);
    else if (!field.repeated || !Array.isArray(value) || value.length > 0) this.pair(property, value);
  }

  private tree({ name, namespace, attributes, children }: XmlElement): void {
    this.pair("name", name);
    this.pair("namespace", namespace);
    this.record("attributes", attributes);
    this.pair("children", children);
  }

  private pair(name: string, value: unknown): void {
    this.add(name);
    this.value(value);
  }

  private lexicalForm(name: string, text: string | undefined): void {
    this.add(name);
    this.add(LEXICAL_FORM);
    this.add(text);
  }

  private record(name: string, record: Bag): void {
    this.add(name);
    this.add(RECORD);
    const countAt = this.length;
    let count = 0;
    this.add(count);
    for (const key in record) {
      this.pair(key, record[key]);
      count++;
    }
    this.values[countAt] = count;
  }

  private value(value: unknown): void {
    if (Array.isArray(value)) {
      this.add(LIST);
      this.add(value.length);
      for (let i = 0; i < value.length; i++) this.value(value[i]);
    } else if (value instanceof Set) this.value([...value]);
    else if (value instanceof Map) {
      this.add(MAP);
      this.add(value.size);
      for (const [key, member] of value) this.pair(key, member);
    } else this.add(value);
  }

  private add(value: unknown): void {
    this.values[this.length++] = value;
  }
}

/**
 * A shallow copy of every object of a document, taken when it is opened. Objects are plain and tell nobody of an edit,
 * so a save finds the edits by comparing them with this.
 */
export class Snapshot {
  private readonly blocks: unknown[][] = [];
  /** Where the values of each element end, in its block. */
  private readonly ends: Int32Array;

  constructor(private readonly origins: Origins) {
    const { count } = origins.outline;
    const recorder = new Recorder(origins);
    this.ends = new Int32Array(count);
    for (let first = 0; first < count; first += BLOCK) {
      recorder.length = 0;
      for (let element = first; element < Math.min(first + BLOCK, count); element++) {
        recorder.element(element);
        this.ends[element] = recorder.length;
      }
      this.blocks.push(recorder.values.slice(0, recorder.length));
    }
  }

  /** The elements of a range whose own objects have been edited in place. */
  edited(first = 0, end = this.ends.length): number[] {
    const { ends } = this;
    const now = new Recorder(this.origins);
    const edited: number[] = [];
    for (let element = first; element < end; element++) {
      now.length = 0;
      now.element(element);
      const values = this.blockOf(element);
      const start = this.startOf(element);
      let same = now.length === ends[element] - start;
      for (let i = 0; same && i < now.length; i++) same = isSame(now.values[i], values[start + i]);
      if (!same) edited.push(element);
    }
    return edited;
  }

  /** The elements that held or referred to one of these objects. */
  holdersOf(objects: ReadonlySet<unknown>): number[] {
    const holders: number[] = [];
    for (let element = 0; element < this.ends.length; element++) {
      const values = this.blockOf(element);
      for (let at = this.startOf(element); at < this.ends[element]; at++)
        if (typeof values[at] === "object" && objects.has(values[at])) holders.push(element);
    }
    return holders;
  }

  of(element: number): Before {
    const { origins } = this;
    const values = this.blockOf(element);
    let at = this.startOf(element);
    const pairs = (count: number): [string, unknown][] =>
      Array.from({ length: count }, () => [values[at++] as string, next()]);
    const list = (length: number): unknown[] => {
      const items = values.slice(at, at + length);
      if (items.includes(LIST) || items.includes(MAP)) return Array.from({ length }, next);
      at += length;
      return items;
    };
    const next = (): unknown => {
      const value = values[at++];
      if (value === LEXICAL_FORM) return new LexicalForm(values[at++] as string | undefined);
      if (value === LIST) return list(values[at++] as number);
      if (value === MAP) return new Map(pairs(values[at++] as number));
      return value === RECORD ? Object.fromEntries(pairs(values[at++] as number)) : value;
    };
    const before: Before = new Map();
    if (origins.roles[element] === "value") before.set("value", origins.owners[element]);
    while (at < this.ends[element]) before.set(values[at++] as string, next());
    return before;
  }

  /** The key that an element had. */
  keyOf(element: number): string | undefined {
    const field = this.origins.planOf(element)?.key;
    const value = field && this.of(element).get(field.property);
    return value instanceof LexicalForm ? value.text : field?.textOf({ [field.property]: value });
  }

  private blockOf(element: number): unknown[] {
    return this.blocks[Math.floor(element / BLOCK)];
  }

  private startOf(element: number): number {
    return element % BLOCK === 0 ? 0 : this.ends[element - 1];
  }
}

/** `Object.is`, which V8 does not inline for values of any type. */
function isSame(a: unknown, b: unknown): boolean {
  return (a === b && a !== 0) || Object.is(a, b);
}

function isSameValue(old: unknown, now: unknown): boolean {
  if (old instanceof Map) return now instanceof Map && isSameValue([...old], [...now]);
  if (!Array.isArray(old)) return Object.is(old, now);
  if (now instanceof Set) return isSameValue(old, [...now]);
  return Array.isArray(now) && old.length === now.length && old.every((item, i) => isSameValue(item, now[i]));
}

/** Whether a field holds the very same values as before. It does not look into child objects. */
export function isUnchanged(before: Before, plan: Plan, field: FieldPlan, now: unknown): boolean {
  const old = before.get(field.property);
  if (old instanceof LexicalForm) {
    const text = field.codec ? lexicalFormOf(plan, field, now) : fingerprintOf(now);
    return text === old.text && (text !== undefined || typeof now === "object");
  }
  return isSameValue(field.repeated ? (old ?? []) : old, field.repeated ? (now ?? []) : now);
}
