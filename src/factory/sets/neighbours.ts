import { NONE } from "../../xmlio/outline.js";
import { registering } from "../inspect/queries.js";
import type { Item } from "../plan/item.js";
import type { Bag } from "../plan/plan.js";
import { holderOf, rootItem } from "../plan/walk.js";
import { Links, type Target } from "../read/links.js";
import type { Baseline, Neighbours } from "../save/baseline.js";
import { type Matched, matchModel } from "../save/match/match-model.js";
import { type KeyedFile, lookupAmong, namespaceNamedBy, targetNamespaceOf } from "./lookup.js";

/** One file of a set, and where its references led when it was opened. */
export interface Linked {
  readonly name: string;
  /** Their targets in other files. */
  readonly targets: ReadonlyMap<unknown, Target>;
  /** Those of them to which a reference led with no prefix. */
  readonly bare: ReadonlySet<unknown>;
}

/** One file of a set as it is now. It looks at the model only when it is asked, and then once. */
export class CurrentFile implements KeyedFile {
  readonly name: string;
  readonly namespace: string | undefined;
  private keyed: { links: Links; objects: Set<unknown> } | undefined;
  private matched: Matched | undefined;

  constructor(
    readonly linked: Linked,
    private readonly root: unknown,
    readonly baseline: Baseline,
  ) {
    this.name = linked.name;
    this.namespace = targetNamespaceOf(root);
  }

  get links(): Links {
    return this.index().links;
  }

  holds(object: unknown): boolean {
    return this.index().objects.has(object);
  }

  /** The copy that has taken an object's place, or else the object. Undefined if this file has not read it. */
  current(object: unknown): unknown {
    if (this.baseline.origins.elementOf(object) === NONE) return undefined;
    this.matched ??= matchModel(this.baseline, this.root);
    return this.matched.current(object);
  }

  private index(): { links: Links; objects: Set<unknown> } {
    if (!this.keyed) {
      const links = new Links();
      const items = [...registering(rootItem(this.baseline.mapping, this.root), links)];
      this.keyed = { links, objects: new Set(items.flatMap(([{ plan, value }]) => (plan.key ? [value] : []))) };
    }
    return this.keyed;
  }
}

export function neighboursOf(own: CurrentFile, all: readonly CurrentFile[]): Neighbours {
  const others = all.filter((file) => file !== own);
  const { origins } = own.baseline;
  const { outline } = origins;

  const current = (target: unknown): unknown =>
    others.reduce((found: unknown, file) => found ?? file.current(target), undefined);
  const fileOf = (target: unknown): CurrentFile | undefined =>
    own.holds(target) ? own : others.find((file) => file.holds(target));

  /** The nearest element of the text around a value, whose prefixes it can use. */
  const elementAround = (item: Item): number => {
    let at: Item | undefined = item;
    while (at && origins.elementOf(at.value) === NONE) at = holderOf(at);
    return at ? origins.elementOf(at.value) : 0;
  };

  const prefixFor = (namespace: string, element: number): string | undefined => {
    for (let at = element; at !== NONE; at = outline.parent(at))
      for (const prefix of outline.declarations.get(at)?.keys() ?? [])
        if (prefix !== "" && outline.lookup(element, prefix) === namespace) return prefix;
    return undefined;
  };

  return {
    current,
    fileOf: (target) => (fileOf(target) === own ? undefined : fileOf(target)?.name),
    oldKeyOf: (target) => own.linked.targets.get(target)?.key,
    renamed: () =>
      [...own.linked.targets.values()]
        .filter(({ object, plan, key }) => plan.key?.textOf((current(object) ?? object) as Bag) !== key)
        .map(({ object }) => object),

    // A reference into another file needs the prefix of that file's namespace, and one that has come home must lose it.
    qualify(target, key, holder, lexical) {
      const file = own.namespace === undefined ? undefined : fileOf(target);
      if (file?.namespace === undefined) return undefined;
      const named = namespaceNamedBy(lexical ?? "", outline, () => elementAround(holder));
      if (named === file.namespace) return undefined;
      if (file.namespace === own.namespace)
        return others.some(({ namespace }) => named && namespace === named) ? key : undefined;
      // A file that has done without the prefix may go on so.
      const prefix =
        !lexical?.includes(":") && own.linked.bare.has(target)
          ? undefined
          : prefixFor(file.namespace, elementAround(holder));
      return prefix === undefined ? key : `${prefix}:${key}`;
    },

    lookUp: (links, elementOf) =>
      lookupAmong({ name: own.name, namespace: own.namespace, links }, others, (link, text) =>
        namespaceNamedBy(text, outline, () => elementOf(link)),
      ),
  };
}
