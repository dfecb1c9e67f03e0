import { PropbindError } from "../../errors/propbind-error.js";
import { alternatives } from "../../errors/wording.js";
import { parsePath } from "../../iterators/path-syntax.js";
import type { Mapping } from "../plan/mapping.js";
import type { PathSegment } from "../plan/path.js";
import type { FieldPlan, Plan } from "../plan/plan.js";

type Inner<V> = NonNullable<V> extends readonly (infer Item)[] ? Item : NonNullable<V>;

/** The type of the items of the list that a path of property names, such as "batch.lines", leads to. */
export type RecordAt<T, P extends string> = T extends unknown
  ? P extends `${infer Head}.${infer Rest}`
    ? Head extends keyof T
      ? RecordAt<Inner<T[Head]>, Rest>
      : never
    : P extends keyof T
      ? Inner<T[P]>
      : unknown extends T
        ? unknown
        : never
  : never;

/** The list whose items are a stream's records. */
export class RecordPath {
  /** The properties from the root down to the list, with "value" for each wrapper. */
  readonly properties: string[] = [];
  readonly fields: FieldPlan[] = [];

  constructor(mapping: Mapping, path: string) {
    const plansOf = (field: FieldPlan): Plan[] =>
      field.slots.flatMap(
        ({ plan }) =>
          plan.variants?.members.map((member) => member.plan).concat(plan.variants.fallback?.plan ?? []) ?? plan,
      );
    let field = mapping.root;
    const descend = (property: string): void => {
      const all = plansOf(field).flatMap((plan) => plan.children);
      const next = all.find((each) => each.property === property);
      if (!next)
        throw new PropbindError(
          "invalid-path",
          `The path "${path}" names no elements.${alternatives(
            property,
            all.map((each) => each.property),
          )}`,
        );
      field = next;
      this.properties.push(property);
      this.fields.push(field);
    };
    for (const step of parsePath(path)) {
      descend(step.kind === "key" ? step.key : "");
      if (!field.repeated && field.slots[0].type.kind === "wrapper") descend("value");
    }
    if (field.kind !== "list") throw new PropbindError("invalid-path", `The path "${path}" does not lead to a list.`);
  }

  /** Whether an element is one of the records. */
  leadsTo(step: PathSegment): boolean {
    let at: PathSegment | undefined = step;
    for (let i = this.properties.length; i-- > 0; at = at.parent)
      if (!at?.parent || at.field.property !== this.properties[i]) return false;
    return at?.parent === undefined;
  }
}
