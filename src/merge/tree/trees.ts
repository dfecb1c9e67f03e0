import { inFile } from "../../errors/propbind-error.js";
import { decode, type Input } from "../../xmlio/encoding/decode.js";
import type { Limits } from "../../xmlio/limits.js";
import { Meanings } from "./meanings.js";
import { Node, type Tree } from "./node.js";
import { parseTree } from "./parse.js";

const elementsIn = ({ children }: Node): Node[] => children.filter(({ kind }) => kind === "element");

/** Lists the nodes of a tree in document order. */
function enumerate(tree: Tree): void {
  const stack = [tree.nodes[0]];
  tree.nodes = [];
  for (let node = stack.pop(); node; node = stack.pop()) {
    node.number = tree.nodes.push(node) - 1;
    for (let index = node.children.length; index-- > 0; ) stack.push(Object.assign(node.children[index], { index }));
  }
}

/** Whether the children are keys and values in turn, each key a text that the others lack. */
function holdsPairs(parent: Node): boolean {
  const elements = elementsIn(parent);
  const alternates = elements.every((each, index) => (each.name === elements[0].name) === (index % 2 === 0));
  if (!alternates || elements.length % 2 === 1 || parent.hasText) return false;
  return elements.every((each, index) => index % 2 === 1 || (each.simpleText && each.attributes.length === 0));
}

/** The names of the elements that hold pairs in all of the trees. One pair alone says little, unless it has a `<key>`. */
function holdersOfPairs(trees: readonly Tree[]): Set<string> {
  const [holders, others] = [new Set<string>(), new Set<string>()];
  for (const node of trees.flatMap(({ nodes }) => nodes)) {
    if (node.children.length === 0 || others.has(node.name)) continue;
    const elements = elementsIn(node);
    if (!holdsPairs(node)) others.add(node.name);
    else if (elements.length > 2 || elements[0]?.written?.local === "key") holders.add(node.name);
  }
  return new Set([...holders].filter((name) => !others.has(name)));
}

function groupPairs(parent: Node): void {
  const grouped: Node[] = [];
  let pair: Node | undefined;
  for (const child of parent.children) {
    const isKey = !pair && child.kind === "element";
    if (isKey) {
      pair = new Node(parent.tree, "pair", "#pair", parent, parent.scope, child.start);
      grouped.push(Object.assign(pair, { lead: child.lead, children: [] }));
      child.lead = child.start;
    }
    if (pair) Object.assign(pair, { end: child.end }).children.push(Object.assign(child, { parent: pair }));
    else grouped.push(child);
    if (!isKey && child.kind === "element") pair = undefined;
  }
  parent.children = grouped;
}

/** The texts of the versions of a document. An error has the name of its version as its file. */
export function decodeAll<K extends string>(inputs: Record<K, Input>, limits: Limits): Record<K, string> {
  const texts = Object.entries<Input>(inputs).map(([name, input]) => [
    name,
    inFile(name, () => decode(input, limits).text),
  ]);
  return Object.fromEntries(texts);
}

/** The document node of one text, for those who need its comments and the places of its elements. */
export function readTree(text: string, limits: Limits): Node {
  return parseTree(text, new Meanings(), undefined, limits).nodes[0];
}

/** The versions of one document, with numbers for their meanings that hold across them. The first is the base. */
export class Trees {
  readonly meanings = new Meanings();
  readonly versions: Tree[] = [];
  private readonly holders: Set<string>;

  /** An error has the name of its text as its file. */
  constructor(
    texts: Record<string, string>,
    private readonly limits: Limits,
  ) {
    for (const [name, text] of Object.entries(texts)) this.versions.push(inFile(name, () => this.parsed(text)));
    this.holders = holdersOfPairs(this.versions);
    for (const tree of this.versions) this.complete(tree);
  }

  /** One more version, such as the result of a merge. */
  read(text: string): Tree {
    return this.complete(this.parsed(text));
  }

  private parsed(text: string): Tree {
    const tree = parseTree(text, this.meanings, this.versions[0], this.limits);
    enumerate(tree);
    return tree;
  }

  private complete(tree: Tree): Tree {
    if (this.holders.size > 0) {
      for (const node of tree.nodes) if (this.holders.has(node.name) && holdsPairs(node)) groupPairs(node);
      enumerate(tree);
    }
    for (const node of tree.nodes.toReversed()) {
      if (node.meaning >= 0) continue;
      const children = node.children.map(({ meaning }) => meaning);
      node.meaning = this.meanings.ofParent(node.name, node.attributes, children);
    }
    return tree;
  }
}
