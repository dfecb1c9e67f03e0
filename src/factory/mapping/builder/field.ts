import type { Taker, Takes, Typed } from "../../codecs/typed.js";
import type { FieldDefinition } from "../model.js";
import { checkModifiers } from "../modifiers.js";

/** Whether an object always has the property. */
export type Presence = "always" | "optional";

/** An object always has the property, and `write` and `create` can do without it, as for a default or a list. */
export type Implied = "always" & { readonly "~implied": true };

/** How one property maps to XML. `I` is what `write` takes for it, if that is more than `T`. Each method gives a copy. */
export class Field<out T = unknown, out P extends Presence = Presence, in I = never> implements Typed<T>, Takes<I> {
  declare readonly "~value": T;
  declare readonly "~presence": P;
  declare readonly "~input": Taker<I>;

  constructor(readonly definition: FieldDefinition) {
    checkModifiers(definition);
  }

  /** Makes the property required: where it is absent, `read` and `write` throw, and `open` reports a problem. */
  required(): Field<T, "always", I> {
    return this.with({ required: true });
  }

  /** Where the file lacks it, the property reads as `value`. That value is written only where the file had it. */
  default(value: T): Field<T, Implied, I> {
    return this.with({ default: value });
  }

  /** `xsi:nil="true"` reads as null. */
  nullable(): Field<T | null, P, I | null> {
    return this.with({ nullable: true });
  }

  /** Makes this value the key by which an `x.ref` finds the object. Types whose keys name the same `space` share one set of keys. */
  key({ space, unique = true }: { space?: string; unique?: boolean } = {}): Field<T, P, I> {
    return this.with({ key: { space: space ?? {}, unique } });
  }

  /** Help text for property browsers. */
  help(text: string): Field<T, P, I> {
    return this.with({ help: text });
  }

  private with<U, Q extends Presence, J>(changes: Partial<FieldDefinition>): Field<U, Q, J> {
    return new Field({ ...this.definition, ...changes });
  }
}
