import { PropbindError } from "../../errors/propbind-error.js";
import { alternatives } from "../../errors/wording.js";
import { parsePath } from "../../iterators/path-syntax.js";
import type { Mapping } from "../plan/mapping.js";
import type { PathSegment } from "../plan/path.js";
import type { FieldPlan } from "../plan/plan.js";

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
  /** The fields from the root down to the list. For `<lines><line/></lines>`, those of both elements. */
  readonly fields: FieldPlan[] = [];

  constructor(mapping: Mapping, path: string) {
    let field = mapping.root;
    const descend = (property: string): void => {
      const all = field.slots.flatMap(({ plans }) => plans).flatMap(({ children }) => children);
      const names = all.map((each) => each.property);
      if (!names.includes(property))
        throw new PropbindError(
          "invalid-path",
          `The path "${path}" names no elements.${alternatives(property, names)}`,
        );
      field = all[names.indexOf(property)];
      this.fields.push(field);
    };
    for (const step of parsePath(path)) {
      descend(step.kind === "key" ? step.key : "");
      if (!field.repeated && field.slots[0].type.kind === "wrapper") descend("value");
    }
    if (field.kind !== "list") throw new PropbindError("invalid-path", `The path "${path}" does not lead to a list.`);
  }

  /** Whether an element is one of the records. */
  leadsTo(element: PathSegment): boolean {
    let at: PathSegment | undefined = element;
    for (let i = this.fields.length; i-- > 0; at = at.parent)
      if (!at?.parent || at.field.property !== this.fields[i].property) return false;
    return at?.parent === undefined;
  }
}
