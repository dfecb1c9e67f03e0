import { groupBy } from "../../iterators/group-by.js";
import type { Node } from "../tree/node.js";
import type { Keys } from "./keys.js";

function literalOf(value: string): string {
  return value.includes('"') && !value.includes("'") ? `'${value}'` : `"${value.replaceAll('"', '""')}"`;
}

/** Gives XPath for a person: `/plan/task[@id="pack"]`, and a position only where a node has no key. */
export class Paths {
  private readonly steps = new Map<Node, string>();

  constructor(private readonly keys: Keys) {}

  of(node: Node): string {
    let path = "";
    for (let at = node; at.parent; at = at.parent) {
      // The value of a pair is named by its key, and the key is the pair itself.
      if (at.parent.kind !== "pair") path = `/${this.stepOf(at)}${path}`;
      else if (at.index > 0) path = `/following-sibling::${at.kind === "element" ? "*" : "comment()"}[1]${path}`;
    }
    return path || "/";
  }

  private stepOf(node: Node): string {
    if (!this.steps.has(node)) this.nameAll(node.parent as Node, node.name);
    return this.steps.get(node) as string;
  }

  private nameAll(parent: Node, name: string): void {
    const siblings = this.keys.childrenNamed(parent, name);
    const byKey = groupBy(siblings, (node) => this.keys.keyIn(parent, node)?.text);
    siblings.forEach((node, index) => {
      const key = this.keys.keyIn(parent, node);
      const isKeyed = key && byKey.get(key.text)?.length === 1 && (siblings.length > 1 || key.isId) && parent.parent;
      const tests = key?.fields.map(
        ({ label, value }) => `[${node.kind === "pair" ? "." : label}=${literalOf(value)}]`,
      );
      this.steps.set(node, testOf(node) + (isKeyed ? tests?.join("") : siblings.length > 1 ? `[${index + 1}]` : ""));
    });
  }
}

function testOf({ kind, name, written, children }: Node): string {
  if (kind === "pair") return testOf(children[0]);
  if (kind === "instruction") return `processing-instruction(${name.slice(1)})`;
  return written?.qualified ?? (kind === "doctype" ? "!DOCTYPE" : `${kind}()`);
}
