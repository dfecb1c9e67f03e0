/** What the options file of `propbind generate` may say. A member is named as `Type.name`, or `*.name` for any type. */
export interface GenerateOptions {
  /** Whether `xs:documentation` becomes doc comments and help. Default: true. */
  documentation?: boolean;
  /** From the schema's name of a type, or from a member, to the name to use. */
  rename?: Readonly<Record<string, string>>;
  /**
   * From a member, or from "IDREF" or "QName" for all of that type, to the schema's names of the types that it points to.
   * `false` says that it is no reference. A "?" after a name allows a target that is in no file we have.
   */
  references?: Readonly<Record<string, string | false>>;
  /** From a namespace or a `schemaLocation` to the local file that has it. */
  locations?: Readonly<Record<string, string>>;
  /** The global elements that can be the root. Default: all. */
  roots?: readonly string[];
  /** Leaves out the types that no root can hold. */
  prune?: boolean;
  /** Gives a repeated choice a list for each name, and not one list `items`. Saving still keeps the file's order. */
  splitChoices?: boolean;
  /** Leaves the namespace declarations out of `otherAttributes`. */
  bareAttributes?: boolean;
  /** From a namespace to its other versions, which are read too. "" is no namespace. */
  versions?: Readonly<Record<string, readonly string[]>>;
  /** Mixed types whose text is to be one string, beside their elements, and not one array with them. */
  plainText?: readonly string[];
  /** "number" makes `xs:integer` and its unbounded kin a `number`, and not `number | bigint`. */
  integers?: "number" | "exact";
  /** Dropped from the start of type names, as the "t" of "tTask". */
  stripPrefix?: string;
  /** Put before each type's name for descriptors, as in "bpmn.Task". */
  package?: string;
  /** Where the code imports the builder from. Default: "propbind". */
  importFrom?: string;
}

export const OPTION_NAMES = [
  "documentation",
  "rename",
  "references",
  "locations",
  "roots",
  "prune",
  "splitChoices",
  "bareAttributes",
  "versions",
  "plainText",
  "integers",
  "stripPrefix",
  "package",
  "importFrom",
];
