import type { FieldDefinition, Typed } from "../model.js";

/** Whether an object always has the property. */
export type Presence = "always" | "optional";

/** How one property maps to XML. Each method gives a changed copy. */
export class Field<out T = unknown, out P extends Presence = Presence> implements Typed<T> {
  declare readonly "~value": T;
  declare readonly "~presence": P;

  constructor(readonly definition: FieldDefinition) {}

  /** Its absence is an error. */
  required(): Field<T, "always"> {
    return this.with({ required: true });
  }

  /** Its absence reads as `value`, which is written only where the file spelled it out. */
  default(value: T): Field<T, "always"> {
    return this.with({ default: value });
  }

  /** `xsi:nil="true"` reads as null. */
  nullable(): Field<T | null, P> {
    return this.with({ nullable: true });
  }

  /** References find the object by this value. Types whose keys name the same `space` share one set of keys. */
  key({ space, unique = true }: { space?: string; unique?: boolean } = {}): Field<T, P> {
    return this.with({ key: { space: space ?? {}, unique } });
  }

  /** Help text for property browsers. */
  help(text: string): Field<T, P> {
    return this.with({ help: text });
  }

  private with<U, Q extends Presence>(changes: Partial<FieldDefinition>): Field<U, Q> {
    return new Field({ ...this.definition, ...changes });
  }
}
