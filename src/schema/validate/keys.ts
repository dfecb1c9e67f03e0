// `key`, `keyref` and `unique`, checked as the elements go by. Only the keys are kept.

import { quote } from "../../errors/wording.js";
import { detach } from "../../xmlio/scan/names.js";
import type { Constraint, NameTest, Path } from "../components/model.js";
import type { Frame, Report, Site } from "./frame.js";

/** The value of a field. Its identity is undefined for an element that is nil, or whose text is no valid value. */
export interface FieldValue {
  readonly text: string;
  identity(): string | undefined;
}

export interface NamedValue extends FieldValue {
  readonly name: string;
  readonly namespace: string;
}

/** By the identity of a key: whether it names one element. One that several elements further in have does not. */
type Table = Map<string, boolean>;

/** A constraint in force, for as long as the element that has it is open. */
interface Scope {
  readonly constraint: Constraint;
  readonly depth: number;
  readonly table: Table;
  readonly references: { identity: string; text: string; site: Site }[];
}

/** An open element that a selector has picked, and its fields so far. */
interface Selection {
  readonly scope: Scope;
  readonly depth: number;
  readonly values: { text: string; identity: string | undefined }[][];
}

function passes({ name, namespace }: NameTest, local: string, uri: string): boolean {
  return (name === undefined || name === local) && (namespace === undefined || namespace === uri);
}

/** Whether the steps of a path lead from the element at `depth` to that of a frame. */
function leadsTo({ steps, atAnyDepth }: Path, depth: number, frame: Frame): boolean {
  const distance = frame.depth - depth;
  if (distance < steps.length || (distance > steps.length && !atAnyDepth)) return false;
  for (let i = steps.length - 1, at = frame; i >= 0; i--, at = at.parent as Frame)
    if (!passes(steps[i], at.name.local, at.namespace)) return false;
  return true;
}

export class Keys {
  private readonly scopes: Scope[] = [];
  private readonly selections: Selection[] = [];
  /** By depth: the keys that elements further in have passed up, for a `keyref` further out. */
  private readonly inherited = new Map<number, Map<Constraint, Table>>();

  constructor(private readonly report: Report) {}

  get isActive(): boolean {
    return this.scopes.length > 0;
  }

  open(frame: Frame, attributes: readonly NamedValue[]): void {
    const { depth } = frame;
    for (const constraint of frame.declaration?.constraints ?? [])
      this.scopes.push({ constraint, depth, table: new Map(), references: [] });
    for (const scope of this.scopes)
      if (scope.constraint.selector.some((path) => leadsTo(path, scope.depth, frame)))
        this.selections.push({ scope, depth, values: scope.constraint.fields.map(() => []) });
    for (const attribute of attributes)
      this.offer(frame, attribute, (test) => test !== undefined && passes(test, attribute.name, attribute.namespace));
  }

  /** `value` is undefined for an element that has no simple content. */
  close(frame: Frame, value: FieldValue | undefined): void {
    const { scopes, selections } = this;
    this.offer(frame, value, (test) => test === undefined);
    while (selections.at(-1)?.depth === frame.depth) this.complete(selections.pop() as Selection, frame);
    if (scopes.at(-1)?.depth !== frame.depth && !this.inherited.has(frame.depth)) return;
    const ending: Scope[] = [];
    while (scopes.at(-1)?.depth === frame.depth) ending.push(scopes.pop() as Scope);
    this.end(ending, frame.depth);
  }

  /** Gives a value to each field whose path leads to it. */
  private offer(
    frame: Frame,
    value: FieldValue | undefined,
    endsAt: (attribute: NameTest | undefined) => boolean,
  ): void {
    for (const { scope, depth, values } of this.selections)
      for (const [index, { paths, text }] of scope.constraint.fields.entries()) {
        if (!paths.some((path) => endsAt(path.attribute) && leadsTo(path, depth, frame))) continue;
        const isNillableKey = scope.constraint.kind === "key" && frame.declaration?.nillable && endsAt(undefined);
        if (!value || isNillableKey) {
          const fault = value ? "may be nil" : "has no simple value";
          this.report.add(
            "invalid-value",
            `The field ${quote(text)} of ${describe(scope)} is an element that ${fault}.`,
            this.report.siteOf(frame),
          );
        }
        values[index].push({ text: value?.text ?? "", identity: value?.identity() });
      }
  }

  private complete({ scope, values }: Selection, frame: Frame): void {
    const { constraint, table, references } = scope;
    const { report } = this;
    for (const [index, found] of values.entries()) {
      const field = `the field ${quote(constraint.fields[index].text)} of ${describe(scope)}`;
      if (found.length > 1)
        report.add("wrong-count", `<${frame.name.qualified}> has several values for ${field}.`, report.siteOf(frame));
      else if (found.length === 0 && constraint.kind === "key")
        report.add("missing-value", `<${frame.name.qualified}> needs ${field}.`, report.siteOf(frame));
    }
    if (values.some((found) => found.length !== 1 || found[0].identity === undefined)) return;
    const identity = detach(values.map(([value]) => value.identity).join("\0\0"));
    const text = values.map(([value]) => quote(value.text)).join(", ");
    if (constraint.refers) references.push({ identity, text, site: report.siteOf(frame) });
    else if (table.has(identity))
      report.add("duplicate-key", `Another element has ${text} for ${describe(scope)} too.`, report.siteOf(frame));
    else table.set(identity, true);
  }

  private end(ending: readonly Scope[], depth: number): void {
    const tables = this.inherited.get(depth) ?? new Map<Constraint, Table>();
    this.inherited.delete(depth);
    for (const { constraint, table } of ending) {
      for (const [identity, isOne] of tables.get(constraint) ?? [])
        if (!table.has(identity)) table.set(identity, isOne);
      tables.set(constraint, table);
    }
    for (const { constraint, references } of ending)
      for (const { identity, text, site } of references)
        if (!tables.get(constraint.refers as Constraint)?.get(identity))
          this.report.add(
            "dangling-reference",
            `Nothing has ${text} for the key ${quote(constraint.refers?.name ?? "")}.`,
            site,
          );
    for (const [key, table] of tables)
      if (this.scopes.some(({ constraint }) => constraint.refers === key)) this.passUp(key, table, depth - 1);
  }

  private passUp(key: Constraint, table: Table, depth: number): void {
    const tables = this.inherited.get(depth) ?? new Map<Constraint, Table>();
    const outer = tables.get(key);
    if (outer) for (const [identity, isOne] of table) outer.set(identity, isOne && !outer.has(identity));
    this.inherited.set(depth, tables.set(key, outer ?? table));
  }
}

function describe({ constraint: { kind, name } }: Scope): string {
  return `the ${kind === "unique" ? "unique constraint" : kind} ${quote(name)}`;
}
