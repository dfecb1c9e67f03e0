// Evaluates a simple path on the tree itself. The engine defines what a path means, and a test compares the two.

import { declaredPrefix } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import { ATTRIBUTE, ELEMENT, TEXT, type TreeNode } from "./nodes.js";
import { type Condition, type Predicate, type SimpleStep, UNSUPPORTED } from "./simple-path.js";

/** What the names of a path mean. */
export interface PathNames {
  /** The root's default namespace. A name without a prefix also matches an element that is in it by a prefix. */
  readonly defaultNamespace: string;
  namespaceOf(prefix: string): string | undefined;
}

export const NUMBER = /^[ \t\r\n]*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[ \t\r\n]*$/;

export const COMPARISONS: Record<string, (a: string | number, b: string | number) => boolean> = {
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

function isElementNode(node: XmlNode): node is XmlElement {
  return typeof node === "object" && (node as XmlElement).children !== undefined;
}

function hasLocalName(name: string, local: string): boolean {
  return (
    name === local ||
    (name.length > local.length + 1 && name[name.length - local.length - 1] === ":" && name.endsWith(local))
  );
}

function isLeaf({ children }: XmlElement): boolean {
  return children.length === 0 || (children.length === 1 && typeof children[0] === "string");
}

/** Whether a search for elements must enter this one. It need not enter `<a><b>1</b></a>` for any name but "b". */
function mayHold({ children }: XmlElement, local: string): boolean {
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    if (isElementNode(child) && (local === "*" || hasLocalName(child.name, local) || !isLeaf(child))) return true;
  }
  return false;
}

function ancestorAt(node: TreeNode, depth: number): TreeNode {
  let at = node;
  while (at.depth > depth) at = at.parent as TreeNode;
  return at;
}

function inDocumentOrder(first: TreeNode, second: TreeNode): number {
  let [a, b] = [ancestorAt(first, second.depth), ancestorAt(second, first.depth)];
  while (a.parent && a.parent.element !== b.parent?.element) [a, b] = [a.parent, b.parent as TreeNode];
  return a.index - b.index || first.depth - second.depth;
}

/**
 * A test that rules out most elements for `[@id="a"]` and `[id="a"]` before a node is made for them. It may let others
 * pass, since the predicate itself is still asked.
 */
function quickTestOf([first]: Predicate[]): ((element: XmlElement) => boolean) | undefined {
  const predicate = first?.kind === "and" ? first.parts[0] : first;
  if (predicate?.kind !== "compare" || predicate.operator !== "=" || typeof predicate.value !== "string")
    return undefined;
  const { value, path } = predicate;
  const [{ kind, prefix, local, descends }] = path;
  if (path.length > 1 || descends || prefix !== "") return undefined;
  if (kind === "attribute") return ({ attributes }) => attributes[local] === value;
  if (kind !== "element") return undefined;
  return ({ children }) => {
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (!isElementNode(child) || !hasLocalName(child.name, local)) continue;
      const only = child.children.length === 1 ? child.children[0] : undefined;
      if (typeof only !== "string" || only === value) return true;
    }
    return false;
  };
}

export class Walk {
  constructor(private readonly names: PathNames) {}

  /** The matches in document order. It throws `UNSUPPORTED` where the engine would raise an error. */
  follow(start: TreeNode, steps: readonly SimpleStep[]): TreeNode[] {
    let nodes = [start];
    let mayNest = false;
    for (const step of steps) {
      if (step.kind === "parent" && nodes.length > 1) throw UNSUPPORTED;
      if (step.prefix !== "" && step.prefix !== "*" && this.names.namespaceOf(step.prefix) === undefined)
        throw UNSUPPORTED;
      const found: TreeNode[] = [];
      const quickTest = step.predicates.length > 0 ? quickTestOf(step.predicates) : undefined;
      if (step.descends) this.descend(nodes, step, quickTest, found);
      else for (const node of nodes) this.step(node, step, quickTest, found);
      mayNest ||= step.descends;
      const isSorted = !mayNest || found.every((node, i) => i === 0 || inDocumentOrder(found[i - 1], node) <= 0);
      nodes = isSorted ? found : found.sort(inDocumentOrder);
    }
    return nodes;
  }

  /** Takes a step from each of the nodes, and from each element inside them. */
  private descend(
    tops: readonly TreeNode[],
    step: SimpleStep,
    quickTest: ReturnType<typeof quickTestOf>,
    found: TreeNode[],
  ): void {
    const needsLeaves = step.kind !== "element";
    let previous: TreeNode | undefined;
    for (const top of tops) {
      if (previous && top.depth > previous.depth && ancestorAt(top, previous.depth).element === previous.element)
        continue;
      previous = top.nodeType === ATTRIBUTE || top.nodeType === TEXT ? previous : top;
      const stack = [top];
      for (let node = stack.pop(); node; node = stack.pop()) {
        this.step(node, step, quickTest, found);
        const { content } = node;
        for (let i = content.length; i-- > 0; ) {
          const child = content[i];
          if (isElementNode(child) && (needsLeaves || mayHold(child, step.local))) stack.push(node.elementAt(i, child));
        }
      }
    }
  }

  private step(node: TreeNode, step: SimpleStep, quickTest: ReturnType<typeof quickTestOf>, found: TreeNode[]): void {
    const first = found.length;
    const { kind, local } = step;
    const { content } = node;
    if (kind === "element") {
      for (let i = 0; i < content.length; i++) {
        const child = content[i];
        if (
          !isElementNode(child) ||
          (local !== "*" && !hasLocalName(child.name, local)) ||
          quickTest?.(child) === false
        )
          continue;
        const match = node.elementAt(i, child);
        if (this.hasPrefix(match, step)) found.push(match);
      }
    } else if (kind === "attribute") this.addAttributes(node, step, found);
    else if (kind === "text") {
      for (let i = 0; i < content.length; i++)
        if (typeof content[i] === "string" && content[i] !== "") found.push(node.leaf(TEXT, "", i));
    } else if (kind === "self" || node.parent) found.push(kind === "self" ? node : (node.parent as TreeNode));
    if (step.predicates.length === 0 || found.length === first) return;
    let matches = found.splice(first);
    for (const predicate of step.predicates) matches = this.filter(matches, predicate);
    for (const match of matches) found.push(match);
  }

  private addAttributes(node: TreeNode, step: SimpleStep, found: TreeNode[]): void {
    const { prefix, local } = step;
    const attributes = node.nodeType === ELEMENT ? node.element.attributes : {};
    for (const name of prefix === "" ? [local] : Object.keys(attributes)) {
      if (getOwn(attributes, name) === undefined || declaredPrefix(name) !== undefined) continue;
      const match = node.leaf(ATTRIBUTE, name, -1);
      if ((local === "*" || hasLocalName(name, local)) && this.hasPrefix(match, step)) found.push(match);
    }
  }

  private hasPrefix(node: TreeNode, { prefix, local }: SimpleStep): boolean {
    if (prefix === "*" || (prefix === "" && node.nodeName === local)) return true;
    return node.namespaceURI === (prefix === "" ? this.names.defaultNamespace : this.names.namespaceOf(prefix));
  }

  private filter(nodes: TreeNode[], predicate: Predicate): TreeNode[] {
    if (predicate.kind !== "position") return nodes.filter((node) => this.holds(node, predicate));
    const node = nodes[predicate.position === "last" ? nodes.length - 1 : predicate.position - 1];
    return node ? [node] : [];
  }

  private holds(node: TreeNode, condition: Condition): boolean {
    switch (condition.kind) {
      case "and":
        return condition.parts.every((part) => this.holds(node, part));
      case "or":
        return condition.parts.some((part) => this.holds(node, part));
      case "not":
        return !this.holds(node, condition.part);
      case "exists":
        return this.follow(node, condition.path).length > 0;
      case "compare": {
        const { value, operator } = condition;
        const texts = this.follow(node, condition.path).map((match) => match.value);
        if (typeof value === "number" && !texts.every((text) => NUMBER.test(text))) throw UNSUPPORTED;
        return texts.some((text) => COMPARISONS[operator](typeof value === "number" ? Number(text) : text, value));
      }
      case "contains":
      case "starts-with": {
        const [match, other] = this.follow(node, condition.path);
        if (other) throw UNSUPPORTED;
        const text = match?.value ?? "";
        return condition.kind === "contains" ? text.includes(condition.value) : text.startsWith(condition.value);
      }
    }
  }
}
