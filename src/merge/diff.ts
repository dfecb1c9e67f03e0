import { sameItems } from "../iterators/same-items.js";
import type { Input } from "../xmlio/encoding/decode.js";
import type { Limits } from "../xmlio/limits.js";
import type { XmlChange } from "./api.js";
import { Keys } from "./match/keys.js";
import { match } from "./match/match.js";
import { type Matching, overlapOf } from "./match/matching.js";
import { Paths } from "./match/paths.js";
import { attributesByName, changesWordSpace, contentOf, type Node, rootOf } from "./tree/node.js";
import { decodeAll, Trees } from "./tree/trees.js";

class Diff {
  readonly changes: XmlChange[] = [];
  private readonly paths: Paths;
  private readonly staying = new Set<Node>();
  /** The nodes that have taken the place of another, and all that they hold. */
  private readonly replacements = new Set<Node>();

  constructor(
    private readonly matching: Matching,
    private readonly keys: Keys,
  ) {
    this.paths = new Paths(keys);
  }

  visit(now: Node): void {
    const { matching, paths } = this;
    const [old, parent] = [matching.originOf(now), now.parent];
    if (parent && this.replacements.has(parent)) this.replacements.add(now);
    if (now.kind === "text" || this.replacements.has(now)) return;
    if (!old) {
      if (matching.originOf(parent as Node)) this.add("insert", now, undefined, now.source);
    } else if (this.isReplaced(old, now)) {
      this.replacements.add(now);
      this.add("remove", old, old.source, undefined);
      this.add("insert", now, undefined, now.source);
    } else {
      if (parent && !this.staying.has(now)) this.add("move", now, paths.of(old), undefined);
      for (const child of old.meaning === now.meaning ? now.children : matching.staying(now)) this.staying.add(child);
      if (old.meaning !== now.meaning) this.compareTags(old, now);
      if (now === rootOf(now.tree)) this.compareNamespaces(now);
      this.compareContent(old, now);
    }
  }

  /** A match in doubt, with another key and more that differs, reads better as one element that went and one that came. */
  private isReplaced(old: Node, now: Node): boolean {
    if (!this.matching.doubtful.has(old)) return false;
    const [before, after] = [old, now].map((node) => this.keys.keyIn(old.parent as Node, node)?.text);
    const { lost, gained } = overlapOf(old, now);
    return before !== after && Math.max(lost, gained) > 1;
  }

  private compareTags(old: Node, now: Node): void {
    if (old.name !== now.name) {
      const isSameLocal = old.written?.local === now.written?.local;
      const [before, after] = [old, now].map(({ name, written }) => (isSameLocal ? name : written?.qualified));
      this.add("rename", now, before, after);
    }
    const [before, after] = [old, now].map(attributesByName);
    for (const [name, { written }] of new Map([...before, ...after]))
      if (before.get(name)?.meaning !== after.get(name)?.meaning)
        this.add("attribute", now, before.get(name)?.value, after.get(name)?.value, `/@${written.qualified}`);
  }

  private compareNamespaces(root: Node): void {
    for (const [prefix, { uri, namespace }] of root.declarations ?? [])
      if (uri !== namespace) this.add("attribute", root, namespace, uri, `/@xmlns${prefix && ":"}${prefix}`);
  }

  private compareContent(old: Node, now: Node): void {
    const { matching } = this;
    const hasNewSpace = now.children.some((child) => changesWordSpace(matching.identityOf(child), child));
    if (old.meaning === now.meaning && !hasNewSpace) return;
    if (old.value !== now.value) this.add("text", now, old.value, now.value);
    // In `a<br/>b`, each text counts together with the child that it follows.
    const [before, after] = [old, now].map(({ children }) =>
      children.flatMap((child, index) => {
        const previous = children[index - 1];
        return child.kind === "text"
          ? [previous && (previous.tree === now.tree ? matching.identityOf(previous) : previous), child.meaning]
          : [];
      }),
    );
    if (hasNewSpace || !sameItems(before, after)) this.add("text", now, contentOf(old), contentOf(now));
    for (const child of old.children) if (matching.isFree(child)) this.add("remove", child, child.source, undefined);
  }

  private add(
    kind: XmlChange["kind"],
    node: Node,
    before: string | undefined,
    after: string | undefined,
    step = "",
  ): void {
    const path = this.paths.of(node) + step;
    this.changes.push({ kind, path, ...(before !== undefined && { before }), ...(after !== undefined && { after }) });
  }
}

/**
 * What has changed in meaning between two versions of any XML, in the order of the second. Quotes, prefixes, the order of
 * attributes, `<a/>` for `<a></a>`, and indentation are no change.
 */
export function diffXml(before: Input, after: Input, limits: Limits = {}): XmlChange[] {
  const [old, now] = new Trees(decodeAll({ before, after }, limits), limits).versions;
  const keys = new Keys();
  const diff = new Diff(match(old, now, keys), keys);
  for (const node of now.nodes) diff.visit(node);
  return diff.changes;
}
