// What the fast path supports. Each table has an entry for every property of a definition, so a new feature does not
// compile until someone has decided here what it means for the fast path. `UNSUPPORTED` is always a safe answer.

import type { Codec } from "../codecs/codec.js";
import type { FieldDefinition, ObjectDefinition, Reference } from "../mapping/model.js";
import type { FieldPlan, Plan } from "../plan/plan.js";

/** The general path handles each value of the field. For a feature of a type, it handles all its children. */
export const VALUES = 1;
/** The general path handles the start and the end of the element that has the field, or is of the type. */
export const HOLDER = 2;

/** What a feature leaves to the general path, in reading and in writing. */
type Needs = Record<"read" | "write", number>;
type Table<D> = { [K in Exclude<keyof D, "~value">]-?: Needs | ((value: NonNullable<D[K]>) => Needs) };

const SUPPORTED: Needs = { read: 0, write: 0 };
const UNSUPPORTED: Needs = { read: VALUES | HOLDER, write: VALUES | HOLDER };
const READ_IN_FRAME: Needs = { read: HOLDER, write: 0 };
const NOT_WRITTEN: Needs = { read: 0, write: VALUES };

const KINDS: Record<FieldDefinition["kind"], Needs> = {
  attribute: SUPPORTED,
  element: SUPPORTED,
  list: SUPPORTED,
  text: SUPPORTED,
  anyAttributes: SUPPORTED,
  lookup: READ_IN_FRAME,
  map: { read: VALUES | HOLDER, write: VALUES },
  mixed: UNSUPPORTED,
};

const FIELD: Table<FieldDefinition> = {
  kind: (kind) => KINDS[kind],
  name: (name) => (name === "xml:space" ? NOT_WRITTEN : SUPPORTED),
  type: SUPPORTED,
  required: SUPPORTED,
  // An element with `xsi:nil` bails out, and so does a null.
  nullable: SUPPORTED,
  default: SUPPORTED,
  key: SUPPORTED,
  min: SUPPORTED,
  max: SUPPORTED,
  wrapper: SUPPORTED,
  help: SUPPORTED,
  entry: SUPPORTED,
  standIn: ({ values }) => (values.size > 0 ? NOT_WRITTEN : SUPPORTED),
  declares: { read: VALUES, write: 0 },
  asSet: READ_IN_FRAME,
  asString: UNSUPPORTED,
};

// biome-ignore format: a table
const CODEC: Table<Codec> = {
  kind: SUPPORTED, name: SUPPORTED, parse: SUPPORTED, format: SUPPORTED, check: SUPPORTED, severity: SUPPORTED,
  compare: SUPPORTED, identity: SUPPORTED, choices: SUPPORTED, min: SUPPORTED, max: SUPPORTED, parts: SUPPORTED,
  prefixes: NOT_WRITTEN, cdata: NOT_WRITTEN,
};

// biome-ignore format: a table
const REFERENCE: Table<Reference> = {
  kind: SUPPORTED, targets: SUPPORTED, paths: SUPPORTED, separator: SUPPORTED, resolved: SUPPORTED, many: SUPPORTED,
  external: SUPPORTED,
};

// biome-ignore format: a table
const TYPE: Table<ObjectDefinition> = {
  kind: SUPPORTED, name: SUPPORTED, help: SUPPORTED, base: SUPPORTED, fields: SUPPORTED, leading: SUPPORTED,
  ordered: SUPPORTED, exact: SUPPORTED, args: SUPPORTED, construct: SUPPORTED,
  class: READ_IN_FRAME, register: READ_IN_FRAME, scope: READ_IN_FRAME, checks: READ_IN_FRAME,
  spills: { read: VALUES, write: 0 },
};

function needsOf<D>(table: Table<D>, definition: D, job: keyof Needs): number {
  let needs = 0;
  for (const feature in table) {
    const [entry, value] = [table[feature as keyof Table<D>], definition[feature as keyof D]];
    if (value !== undefined && (value !== false || feature === "default"))
      needs |= (typeof entry === "function" ? entry(value as never) : (entry as Needs))[job];
  }
  return needs;
}

/** What the general path must do for a field: `VALUES`, `HOLDER`, both or nothing. */
export function fieldNeeds({ definition, shadows }: FieldPlan, job: keyof Needs): number {
  const { type } = definition;
  // `object.constructor` would give an inherited value, which the fast path does not look out for.
  if (shadows) return UNSUPPORTED[job];
  const own = needsOf(FIELD, definition, job);
  if (type?.kind === "codec") return own | needsOf(CODEC, type, job);
  return type?.kind === "reference" ? own | needsOf(REFERENCE, type, job) : own;
}

/** What the general path must do for a type, by its own features and those of its fields. */
export function typeNeeds({ lineage, fields }: Plan, job: keyof Needs): number {
  let needs = 0;
  for (const type of lineage) needs |= needsOf(TYPE, type, job);
  for (const field of fields.values()) needs |= fieldNeeds(field, job) & HOLDER;
  return needs;
}
