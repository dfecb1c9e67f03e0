// The mapping model: what the builder, mapping files and generated code all produce. It is data, and `plan/` compiles it.

import type { ParseOptions, Source } from "../../xmlio/read-input.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import type { Codec } from "../codecs/codec.js";
import type { Takes, Typed } from "../codecs/typed.js";
import type { EditRule } from "./edit-rules.js";

/** The type of the values that a type, a field or a mapper stands for. */
export type Infer<X extends Typed<unknown>> = X["~value"];

/** What `write` and `create` take for a type or a mapper: its values, whose defaults and empty lists may be left out. */
export type InferInput<X> = [InputOf<X>] extends [null] ? ValueOf<X> : InputOf<X>;

/** The same, but `never` for a field or a mapper whose declared type does not say. */
export type InputOf<X> = X extends Takes<infer I> ? I : ValueOf<X>;

export type ValueOf<X> = X extends Typed<infer T> ? T : never;

export type Constructor<T = object> = abstract new (...args: never[]) => T;

/** Text that is the key of another object. */
export interface Reference<T = unknown> extends Typed<T> {
  readonly kind: "reference";
  readonly targets: () => readonly ElementType[];
  /** Whether keys are paths through scopes, as in `../other/node`. */
  readonly paths: boolean;
  /** What stands between the keys of a path. Default: "/". */
  readonly separator?: string;
  /** Whether its values are typed as the target alone, so that a key that nothing has is always an error. */
  readonly resolved?: boolean;
  /** Whether the text is a list of keys. */
  readonly many: boolean;
  /** Whether the target may be in another file, so that a key that nothing has is no problem. */
  readonly external: boolean;
}

export type SimpleType<T = unknown> = Codec<T> | Reference<T>;

/** Says what is wrong with the properties of an element that has been read. */
export type ObjectCheck = (properties: Readonly<Record<string, unknown>>) => string | undefined;

export interface TypeOptions {
  /** Names the type in messages and to descriptors. */
  name?: string;
  /** Makes each object findable by `x.lookup(register)` from all that it holds. */
  register?: string;
  /** Makes the keys of its children local to it. References from outside reach them by paths. */
  scope?: boolean;
  /** Reports children that are not in the order of the fields. */
  ordered?: boolean;
  /** Lets an `x.any` field take an element that has another field's name, where that field is full or out of place. */
  spills?: boolean;
  /** Rules across properties, such as `x.oneOf`. Subtypes inherit them. */
  checks?: readonly ObjectCheck[];
  /** Writes its own child elements before the inherited ones, not after. */
  leading?: boolean;
  /** Help text for property browsers. */
  help?: string;
}

export interface ObjectDefinition<T = unknown> extends Typed<T>, Readonly<TypeOptions> {
  readonly kind: "object";
  readonly base?: ObjectDefinition;
  /** Its own fields. They are asked for lazily, so that types can refer to each other. */
  readonly fields: () => Readonly<Record<string, { readonly definition: FieldDefinition } | null | undefined>>;
  readonly class?: Constructor;
  /** The properties that are passed to the constructor. */
  readonly args?: readonly string[];
  /** Makes the instance from all its properties, in place of the constructor. */
  readonly construct?: (values: never) => unknown;
  /** Whether an instance of a subclass is refused, since it would not be read back as one. */
  readonly exact?: boolean;
}

/** An element whose value is that of its field `value`, such as the wrapper of a list. */
export interface Wrapper<T = unknown> extends Typed<T> {
  readonly kind: "wrapper";
  /** The values of its other fields in a new element. */
  readonly initial?: Readonly<Record<string, unknown>>;
  readonly fields: ObjectDefinition["fields"];
}

/** Types that an attribute chooses among. */
export interface Variants<T = unknown> extends Typed<T> {
  readonly kind: "variants";
  readonly attribute: string;
  readonly members: () => Readonly<Record<string, ElementType>>;
  /** The type of an element without the attribute. */
  readonly fallback?: () => ElementType;
}

/** Types that the element's name chooses among. */
export interface Choice<T = unknown, M = Readonly<Record<string, ElementType>>> extends Typed<T> {
  readonly kind: "choice";
  readonly members: () => M;
  /** Members that may be `xsi:nil`. */
  readonly nullable?: readonly string[];
  /** Leaves out `$element`, where the values tell the members apart. */
  readonly untagged?: boolean;
  /** The member that also reads an element of any name that no other has. It is written under its own name. */
  readonly otherwise?: string;
}

/** Reads and writes an element by hand. */
export interface ManualHandlers<T> {
  read(element: XmlElement): T;
  write(value: T): Partial<Pick<XmlElement, "attributes" | "children">>;
  /** Lets `x.variants` recognise the values. */
  class?: Constructor;
}

/** An element that the user's own functions read and write. `x.manual` makes one. */
export interface Manual<T = unknown> extends Typed<T> {
  readonly kind: "manual";
  readonly handlers: ManualHandlers<T>;
}

/** An element that stays an untyped tree. */
export interface AnyElement extends Typed<XmlElement> {
  readonly kind: "any";
}

/** An empty element that stands for null. */
export interface NullElement extends Typed<null> {
  readonly kind: "null";
}

/** All that an element can hold. */
export type ElementType =
  SimpleType | ObjectDefinition | Wrapper | Variants | Choice<unknown, object> | Manual | AnyElement | NullElement;

/** An element that several fields share in place of their own, as in `<objectRef property="font" source="heading"/>`. */
export interface StandIn {
  readonly name: string;
  /** The attribute that names the property. */
  readonly attribute: string;
  readonly type: Manual;
  /** The values that are written this way. */
  readonly values: ReadonlySet<unknown>;
}

export interface FieldDefinition {
  readonly kind: "attribute" | "element" | "list" | "map" | "text" | "mixed" | "anyAttributes" | "lookup";
  /** The XML name, or the register name of a lookup. Default: the property's name. */
  readonly name?: string;
  readonly type?: ElementType;
  readonly required?: boolean;
  readonly nullable?: boolean;
  readonly default?: unknown;
  readonly key?: { readonly space: string | object; readonly unique: boolean };
  readonly min?: number;
  readonly max?: number;
  /** The name of an element around a list or a map. */
  readonly wrapper?: string;
  /** The properties of a map's entry type that are its key and its value. */
  readonly entry?: { readonly key: string; readonly value?: string };
  readonly help?: string;
  readonly standIn?: StandIn;
  /** For `anyAttributes`: the record also holds the declarations of the prefixes that it uses. */
  readonly declares?: boolean;
  /** For a list whose value is a `Set`. */
  readonly asSet?: boolean;
  /** For mixed content whose value is one string. */
  readonly asString?: { toValue(nodes: XmlNode[]): string; toNodes(text: string): XmlNode[] };
}

/** Fields that one mapper adds to a type that it does not own. */
export interface Extension<T = unknown, Base = never> {
  readonly type: ObjectDefinition;
  readonly fields: ObjectDefinition["fields"];
  /** The same object, typed with the added fields. */
  of<O extends Base>(object: O): O & T;
}

/** One namespace, or its versions. The first is written; all are read. "" is no namespace. */
export type NamespaceVersions = string | readonly [string, ...(string | RegExp)[]];

/** The options of `x.mapper`. */
export interface MapperOptions {
  /** The namespace of the element names that have no prefix. */
  namespace?: NamespaceVersions;
  /** The namespaces of the prefixes that the mapping's names use. A document may use any prefixes. */
  namespaces?: Readonly<Record<string, NamespaceVersions>>;
  extensions?: readonly Extension[];
  /** Whether the root may be `xsi:nil`. */
  nullable?: boolean;
  /** Reads a nil element as an object with `$nil: true`, where null would lose its name, its type or its attributes. */
  nilObjects?: boolean;
  /** What an edit in a `PropertySheet` entails, and which targets a reference may have. */
  rules?: readonly EditRule[];
  /** @internal Upgrades the text of an old file before it is read. `migrating` sets it. */
  migrate?(source: Source, options: ParseOptions): Source;
}
