import type { Choice, Field, Mapper, Resources, TypeRegistry } from "../factory/index.js";
import type { WireContext } from "./api.js";
import type { Definition } from "./value-syntax.js";

export type InitMode = "lazy" | "required" | "eager" | "immediate";

/** What a binding may ask of the context that is building its object. */
export interface Builder {
  readonly context: WireContext;
  readonly types: TypeRegistry;
  readonly mappers: readonly Mapper[];
  readonly resources: Resources | undefined;
  /** The value of a nested element, built in full. */
  build(definition: Definition | undefined): unknown;
  /** A named object. Unless `initialized` is asked for, it may so far only be constructed. */
  refer(name: string, initialized?: boolean): unknown;
  /** Runs when the context closes, in reverse order. It gets the error, if a unit of work has failed. */
  onClose(dispose: (failure?: { error: unknown }) => unknown): void;
  /** Makes `context.ready` wait for work that goes on in the background. */
  waitFor(work: Promise<unknown>): void;
}

/** Gives a tag its meaning. */
export interface Binding<D = Definition> {
  /** The tag's attributes and children, beyond `name`, `init` and `scope`. `values` is the choice of all bound tags. */
  fields?(values: Choice<Definition>): Record<string, Field>;
  construct(definition: D, builder: Builder): unknown;
  /** The second phase, in which references back to the object resolve. */
  initialize?(object: never, definition: D, builder: Builder): void;
  /** The registered type of the object, for lookup by type. */
  typeOf?(definition: D): string | undefined;
  /** Default: "lazy". */
  init?: InitMode;
}
