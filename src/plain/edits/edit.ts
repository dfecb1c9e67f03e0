import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import { isVersion11 } from "../../xmlio/scan/declaration.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { checkWritable, inVersion } from "../../xmlio/write/escape.js";
import type { MatchOptions } from "../api.js";
import type { OpenedText } from "../opened-text.js";
import { ELEMENT, type TreeNode } from "../xpath/nodes.js";
import { isTrue, type Query } from "../xpath/query.js";
import { noMatch, severalMatches } from "../xpath/steps.js";

export function refuse(reason: string): never {
  throw new PropbindError("invalid-path", reason);
}

export function elementOf(node: TreeNode, path: string): XmlElement {
  return node.nodeType === ELEMENT
    ? node.element
    : refuse(`The path ${path} must lead to elements, and ${node.path} is none.`);
}

export function checkString(value: unknown, what: string): void {
  if (typeof value !== "string")
    throw new PropbindError("invalid-argument", `${what} must be a string, not ${describeValue(value)}.`);
}

/** One call that changes the tree. What could not be saved is refused at once, and then all of the call is undone. */
export class Edit<O extends MatchOptions = MatchOptions> {
  query: Query;
  private readonly before = new Map<XmlElement, XmlElement>();

  constructor(
    readonly file: OpenedText,
    private readonly newQuery: () => Query,
    readonly options: O,
  ) {
    this.query = newQuery();
  }

  run(work: (edit: this) => number): number {
    try {
      return inVersion(isVersion11(this.file.source.text) ? "1.1" : "1.0", () => work(this));
    } catch (error) {
      for (const [element, old] of this.before) Object.assign(element, old);
      throw error;
    }
  }

  /** Call it before changing an element. A change of its children must replace their array. */
  touch(element: XmlElement): XmlElement {
    if (!this.before.has(element)) this.before.set(element, { ...element, attributes: { ...element.attributes } });
    return element;
  }

  /** Refuses a text that XML cannot hold. In a name or a comment, the file's encoding must have each character too. */
  checkText(text: string, markup?: string): void {
    checkWritable(text);
    if (markup !== undefined) this.file.document.fit(markup);
  }

  /** The places to change. Comments of the text are found in the text as it is now, so that their spans can be patched. */
  targets(path: string, found = this.query.nodes(path)): TreeNode[] {
    let nodes = found;
    if (nodes.some(({ hidden }) => hidden)) {
      this.file.catchUp();
      this.query = this.newQuery();
      nodes = this.query.nodes(path);
    }
    if (nodes.length === 0 && !this.options.optional) throw noMatch(this.query, path);
    if (nodes.length > 1 && !this.options.all) throw severalMatches(path, nodes);
    return nodes;
  }

  /**
   * Leaves out the nodes at whose place `unless` matches: from the place itself, or from the start of the edit's own path
   * into the place. So for an edit in `plugins`, both `plugin[id="a"]` and `plugins/plugin[id="a"]` do.
   */
  withoutUnless(nodes: TreeNode[], placeOf: (node: TreeNode) => TreeNode): TreeNode[] {
    const { unless } = this.options;
    if (unless === undefined) return nodes;
    const taken = new Set<XmlElement>();
    for (const match of this.query.evaluate(unless))
      for (let at = (match as TreeNode).parent; at && !taken.has(at.element); at = at.parent) taken.add(at.element);
    const verdicts = new Map<XmlElement, boolean>();
    return nodes.filter((node) => {
      const place = placeOf(node);
      if (!verdicts.has(place.element))
        verdicts.set(place.element, taken.has(place.element) || this.query.evaluate(unless, place).some(isTrue));
      return !verdicts.get(place.element);
    });
  }
}

/** The element that a node is, or else the one that has it. */
export function elementAround(node: TreeNode): TreeNode {
  return node.nodeType === ELEMENT ? node : (node.parent ?? node);
}
