// The tree that is compared and merged. Unlike an untyped tree, it has comments, and each node knows its place in the text.

import { isBlank } from "../../xmlio/chars.js";
import { sourceTagOf } from "../../xmlio/edit/source-tag.js";
import type { Name } from "../../xmlio/events.js";
import { indentOf, lineStartIn } from "../../xmlio/indentation.js";
import type { Scope } from "./scope.js";

export interface Tree {
  /** What has been parsed. */
  text: string;
  /** In document order. The first is the document itself. */
  nodes: Node[];
  /** The namespaces that the root has renamed, from the new URI to the base's. */
  renamed: Map<string, string>;
}

/** A text or the value of an attribute. */
export interface Value {
  value: string;
  /** The prefix of a value such as `xs:string`, if it is bound. */
  valuePrefix: string | undefined;
  /** A number that is the same for all that means the same, in any of the documents that are being compared. */
  meaning: number;
}

export interface Attribute extends Value {
  /** The expanded name, as in `{urn:shop}id`. */
  name: string;
  written: Name;
}

/** A "pair" is a key with the value after it, as in a plist's `<key>Size</key><integer>2</integer>`. It has no tags. */
export type Kind = "document" | "element" | "pair" | "text" | "comment" | "instruction" | "doctype";

const NOTHING: never[] = [];

export class Node implements Value {
  /** Its place among the `nodes` of its tree, and among the children of its parent. */
  number = 0;
  index = 0;
  /** Where the indentation before it starts. In mixed content, white space is a text node instead. */
  lead: number;
  end = 0;
  children: Node[] = NOTHING;
  /** Namespace declarations are not among them. */
  attributes: Attribute[] = NOTHING;
  written: Name | undefined = undefined;
  value = "";
  valuePrefix: string | undefined = undefined;
  meaning = -1;
  private cachedIndent: string | undefined = undefined;

  constructor(
    readonly tree: Tree,
    readonly kind: Kind,
    /** The expanded name of an element, "?" and the target of an instruction, or else "#" and the kind. */
    readonly name: string,
    public parent: Node | undefined,
    readonly scope: Scope,
    readonly start: number,
  ) {
    this.lead = start;
  }

  get source(): string {
    return this.tree.text.slice(this.start, this.end);
  }

  get space(): string {
    return this.tree.text.slice(this.lead, this.start);
  }

  /** The indentation of its own line, or where it starts none, its parent's. */
  get indent(): string {
    const pending: Node[] = [];
    let node: Node | undefined = this;
    for (; node && node.cachedIndent === undefined; node = node.parent) pending.push(node);
    let indent = node?.cachedIndent ?? "";
    for (const each of pending.reverse()) {
      const line = lineStartIn(each.space);
      indent = each.cachedIndent = line === undefined ? indent : indentOf(line);
    }
    return indent;
  }

  /** The namespace declarations of its own tag. */
  get declarations(): Scope["declared"] | undefined {
    return this.parent && this.scope !== this.parent.scope ? this.scope.declared : undefined;
  }

  get hasText(): boolean {
    return this.children.some(({ kind }) => kind === "text");
  }

  /** The text of an element that holds nothing else, or nothing at all. */
  get simpleText(): string | undefined {
    const [first, second] = this.children;
    return this.kind !== "element" || second || (first && first.kind !== "text") ? undefined : (first?.value ?? "");
  }
}

export function attributesByName({ attributes }: Node): Map<string, Attribute> {
  return new Map(attributes.map((attribute) => [attribute.name, attribute]));
}

/** The XML between the tags of an element. */
export function innerSourceOf(node: Node): string {
  const { start, end } = sourceTagOf(node.tree.text, node).content;
  return node.tree.text.slice(start, end);
}

/** What an element holds, for a person: its text, or where it holds more, the XML. */
export function contentOf(node: Node): string {
  return node.simpleText ?? (node.kind === "element" ? innerSourceOf(node) : node.source);
}

export function rootOf({ nodes }: Tree): Node {
  return nodes[0].children.find(({ kind }) => kind === "element") as Node;
}

/** Whether a space has come or gone between words, as from `<b>un</b> <i>do</i>` to `<b>un</b><i>do</i>`. */
export function changesWordSpace(before: Node, after: Node): boolean {
  if ((before.lead === before.start) === (after.lead === after.start)) return false;
  const holdsWords = (node: Node | undefined): boolean =>
    node?.children.some(({ kind, value }) => kind === "text" && !isBlank(value)) ?? false;
  return [before, after].every(
    (node) => !lineStartIn(node.space) && holdsWords(node) && holdsWords(node.parent?.children[node.index - 1]),
  );
}
