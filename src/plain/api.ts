import type { Document } from "../factory/index.js";
import type { XmlElement } from "../xmlio/tree.js";

/** The options that every call with a path takes. */
export interface QueryOptions {
  /** The element at which a relative path starts. Default: the root. */
  from?: XmlElement;
  /** The values of `$name` in the path. Pass a user's text this way, and never paste it into the path. */
  variables?: Readonly<Record<string, string | number | boolean>>;
}

/** The options that every edit by a path takes. */
export interface MatchOptions extends QueryOptions {
  /** Takes every match. Without it, a path must have just one. */
  all?: boolean;
  /** A path with no match is no error, and changes nothing. */
  optional?: boolean;
  /** Leaves out each place at which this path matches, so that a script can run twice. */
  unless?: string;
}

/** The options of `set`. */
export interface SetOptions extends MatchOptions {
  /**
   * With true, whatever the path lacks is made, also parents and what `[@key="…"]` asks for. With false, nothing is.
   * Default: `set` makes a missing last step if nothing matches, and `add` makes nothing.
   */
  create?: boolean;
  /** @internal Hears of each element that is made, with the names of those beside it. */
  onCreate?(name: string, parent: string, siblings: string[]): void;
}

/** The options of `add`. */
export interface AddOptions extends SetOptions {
  /** Default: "append", which adds to the end of the match's own content. */
  position?: "append" | "before" | "after";
}

/**
 * A document with no mapping. Paths are XPath, from the root element. An edit returns how many places it has changed, and
 * one that throws has changed nothing.
 */
export interface PlainDocument extends Document<XmlElement> {
  /** The text of the one match, or undefined if there is none. */
  get(path: string, options?: QueryOptions): string | undefined;
  /** The texts of all matches. */
  getAll(path: string, options?: QueryOptions): string[];
  /** The XML of the one match as the file has it, with your edits. Undefined if there is none. */
  getXml(path: string, options?: QueryOptions): string | undefined;
  /** @internal The same for all matches. */
  getAllXml(path: string, options?: QueryOptions): string[];
  /** The matching elements, to edit in place. */
  select(path: string, options?: QueryOptions): XmlElement[];
  /** Sets an attribute, a comment, a namespace declaration, or the text of an element. */
  set(path: string, value: string, options?: SetOptions): number;
  /** Adds XML, which is read with the prefixes of its place and indented for it. */
  add(path: string, xml: string, options?: AddOptions): number;
  remove(path: string, options?: MatchOptions): number;
  /** Gives an element or an attribute another name, which may have a prefix that the file declares. */
  rename(path: string, name: string, options?: MatchOptions): number;
  /** Changes each declaration of a namespace, and so every name that is in it. */
  renameNamespace(from: string, to: string): number;
  /** @internal Whether a path has a match, or gives a value that XPath takes as true. */
  holds(path: string): boolean;
  /** @internal Throws the error of a path that has no match, which names the near misses. */
  refuseMissing(path: string, options?: QueryOptions): never;
}
