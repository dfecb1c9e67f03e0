import type { Namespaces } from "./namespaces.js";

/** A name as the document writes it. */
export interface Name {
  readonly qualified: string;
  readonly prefix: string;
  readonly local: string;
  /** For `xmlns` and `xmlns:p`, the prefix that it declares. */
  readonly declares: string | undefined;
}

export interface Attribute {
  name: Name;
  /** "" for none. A namespace declaration has the xmlns namespace. */
  uri: string;
  value: string;
  /** From the name to just past the closing quote. Both are the tag's start for a default from the DTD. */
  start: number;
  end: number;
}

/** A parser reuses this object and its attributes for the next tag, so a handler copies what it keeps. */
export interface StartTag {
  name: Name;
  uri: string;
  /** Only the first `count` belong to this tag. */
  attributes: Attribute[];
  count: number;
  /** Whether any attribute has a prefix or declares one. */
  qualified: boolean;
  start: number;
  end: number;
  scope: Namespaces;
}

export interface Notation {
  name: string;
  publicId?: string;
  systemId?: string;
}

export interface Doctype extends Notation {
  notations: Notation[];
  /** The declarations between its brackets, as they are written. */
  subset?: string;
}

/** The general entities that a DTD declares. One that is outside the document has no text. */
export type EntityTexts = ReadonlyMap<string, { readonly text: string | undefined }>;

/**
 * What a parser tells of a document, in document order. Offsets count UTF-16 units from the start of the text.
 * All that comes from an entity has the offsets of the reference to it.
 */
export interface XmlHandler {
  /** While this is false, a parser may leave out text that is only white space. */
  wantsSpace: boolean;
  /** Whether what it keeps must be copied out of the text, so as not to keep all of that alive. */
  readonly outlivesText?: boolean;
  open(tag: StartTag): void;
  /** The span of the end tag. It is empty for `<a/>`. */
  close(start: number, end: number): void;
  /** One run of text may come in several calls, split at CDATA sections and at entities that hold markup. */
  text(value: string, start: number, cdata: boolean): void;
  comment?(text: string, start: number, end: number): void;
  instruction?(target: string, data: string, start: number, end: number): void;
  doctype?(doctype: Doctype, entities: EntityTexts): void;
  /** A reference in content to an entity of the DTD, just before its events. Call `markup` for its text only after them. */
  entity?(start: number, end: number, markup: () => string): void;
  /** A reference to an entity whose text is outside the document. It stays in the text as `&name;`. */
  unresolved(message: string, start: number, external: boolean): void;
}

const ignore = (): void => undefined;

/** A handler that does nothing, for checking a text, or to build on. */
export const IGNORE: XmlHandler = { wantsSpace: false, open: ignore, close: ignore, text: ignore, unresolved: ignore };
