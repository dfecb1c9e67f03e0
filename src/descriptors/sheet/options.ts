// What a program gives to a sheet.

import type { Document, EditRule, Mapper } from "../../factory/index.js";
import type { Editors } from "../editors.js";
import type { DescriptorManager } from "../manager.js";
import type { Choice, Edit } from "./protocol.js";

/**
 * Gives a message to refuse, or `{ warning }` to accept with a warning. A property's validator also gets the object and the
 * property's name.
 */
export type Validator = (
  value: never,
  context: { object: object; property?: string },
) => string | { warning: string } | undefined | null | false;

/** What a function that a descriptor names is told: the row that it is called for. */
export interface RowContext<T = object> {
  object: T;
  property: string;
  /** Undefined for a sheet of objects that were not opened as one. */
  document: Document | undefined;
  locale: string | undefined;
}

/** What the function that a `listener` names is told about an edit. */
export interface EditContext<T = object> extends RowContext<T> {
  /** What was set, added or moved. */
  value: unknown;
  /** What was replaced or removed. */
  previous: unknown;
  /** Makes a further edit, whose paths start at `object`. If that is refused, so is the first. */
  edit(edit: Edit): void;
}

/** As methods, these take a function that declares the type of `object`, as in `({ object }: RowContext<Server>) => …`. */
interface Functions {
  choices(context: RowContext): Iterable<Choice | string>;
  listener(context: EditContext): void;
}

/** Computes the choices of a row that has `choices="name"`. A string is its own label. */
export type ChoicesFunction = Functions["choices"];

/**
 * Runs after an edit of a row that has `listener="name"`. What it edits, and what it assigns to the properties of `object`,
 * is part of the same step of undo. To refuse the edit, it throws.
 */
export type EditListener = Functions["listener"];

/** The options of a `PropertySheet`. */
export interface SheetOptions {
  /** Default: a manager with no files, which describes mapped types from their mappings. */
  descriptors?: DescriptorManager;
  /** The mapper of the object. A document brings its own. */
  mapper?: Mapper;
  /** Rules beside those of the mapper. */
  rules?: readonly EditRule[];
  /** Each of the next four options holds your functions, by the names that descriptors use for them. */
  editors?: Editors;
  validators?: Readonly<Record<string, Validator>>;
  choices?: Readonly<Record<string, ChoicesFunction>>;
  listeners?: Readonly<Record<string, EditListener>>;
  /** The language of labels, help and messages, such as "de-CH". */
  locale?: string;
  /** By locale: translations of messages, as in `{ de: { "{label} is required.": "{label} fehlt." } }`. */
  messages?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** Refuses every edit. */
  readOnly?: boolean;
  /** How many levels of child rows are given without being expanded. Default: 1. */
  depth?: number;
  /** The most items of one collection that get rows. Default: 1,000. */
  maxItems?: number;
  /**
   * Gives a free-form element rows for its tag, attributes and content, in place of one row of XML. An element or an object that
   * is only a text, such as a condition, is one row with that text.
   */
  compact?: boolean;
}
