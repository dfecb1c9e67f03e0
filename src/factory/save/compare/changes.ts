// What comparing gives and splicing takes. Elements of the opened text go by their numbers.

import type { XmlName } from "../../../xmlio/write/xml-name.js";
import type { PathSegment } from "../../plan/path.js";
import type { FieldPlan, Plan } from "../../plan/plan.js";

/** Text, or a qualified name whose prefix depends on where it is written. */
export type Value = string | XmlName;

export interface AttributeChange {
  kind: "attribute";
  name: XmlName;
  /** The new value, or undefined to remove the attribute. */
  value: Value | undefined;
  /** The field, which knows that the file's `1.50` may stay for the value 1.5. */
  field?: FieldPlan;
  /** Whether the value is a default, which is not added where the attribute is absent. */
  implied?: boolean;
  /** The attribute's new name, which it gets in its old place. */
  renamed?: XmlName;
}

/** A new place in an element: before the child `before`, or with NONE, after the last. */
export interface Arrival {
  kind: "insert" | "move";
  before: number;
  /** What is inserted is new. What is moved is an element of the text, from here or from elsewhere. */
  node: Node;
}

export type Change =
  | { kind: "rename"; name: XmlName }
  | AttributeChange
  /** A namespace declaration of an untyped tree. */
  | { kind: "declaration"; prefix: string; uri: string | undefined }
  /** The element's own text, around whatever children it has. */
  | { kind: "text"; value: Value; field?: FieldPlan }
  /** In mixed content: the text before each child, and after the last. `optional` texts are only indentation. */
  | { kind: "texts"; values: string[]; optional: boolean }
  | Arrival
  /** A child leaves. One that has `moved` arrives somewhere else. */
  | { kind: "remove"; element: number; moved: boolean }
  /** All children are unchanged and in another order, as after a sort. It is short for the moves that lead there. */
  | { kind: "reorder"; order: readonly number[] }
  /** A child stays, and has changes of its own. */
  | { kind: "edit"; diff: Diff };

/** An element of the text, and all that changes in it. */
export interface Diff {
  kind: "diff";
  element: number;
  changes: Change[];
  /** Its place in the model, for the path of an error, and its type there. Undefined if nothing changes. */
  item?: PathSegment & { plan: Plan };
}

export interface Binding {
  prefix: string;
  uri: string;
  /** Whether the element declares it, or only relies on it. */
  declared: boolean;
}

export interface NewElement {
  kind: "element";
  name: XmlName;
  bindings: Binding[];
  attributes: { name: XmlName; value: Value }[];
  /** Whether white space in it would be content. If not, its texts are only indentation. */
  inline: boolean;
  content: (Node | Value)[];
  /** The element's place in the model, and its type. Unknown content has neither. */
  item?: PathSegment & { plan: Plan };
}

/** A comment or a processing instruction, as markup. */
export interface Markup {
  kind: "markup";
  text: string;
}

export type Node = Diff | NewElement | Markup;

export function unchanged(element: number): Diff {
  return { kind: "diff", element, changes: [] };
}
