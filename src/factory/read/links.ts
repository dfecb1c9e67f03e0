import type { Problem } from "../../errors/problem.js";
import { quote } from "../../errors/wording.js";
import { type Keyed, KeyTable } from "../../iterators/key-table.js";
import { arrayOf } from "../../xmlio/appended.js";
import { localOf } from "../../xmlio/namespaces.js";
import { splitTokens } from "../../xmlio/white-space.js";
import type { Bag, FieldPlan, Plan, ReferencePlan, Space } from "../plan/plan.js";
import { entersScope, localSpacesOf, resolveKeyPath } from "../plan/scopes.js";

/** An object that has a key. */
export class Target implements Keyed<Target> {
  hash = 0;
  next: Target | undefined;

  constructor(
    readonly key: string,
    readonly object: Bag,
    readonly plan: Plan,
  ) {}
}

/** The keys that are local to one container, or those of the whole document. */
class Region {
  /** The container's own key. */
  key = "";
  /** The containers directly in it, by their keys. */
  readonly inner = new Map<string, Region>();
  private readonly tables = new Map<Space, KeyTable<Target>>();
  private lastSpace: Space | undefined;
  private last: KeyTable<Target> | undefined;

  /** `spaces` are those that are local. In the whole document, all are. */
  constructor(private readonly spaces?: ReadonlySet<Space>) {}

  tableOf(space: Space): KeyTable<Target> | undefined {
    if (space === this.lastSpace) return this.last;
    if (!this.tables.has(space) && (this.spaces?.has(space) ?? true)) this.tables.set(space, new KeyTable());
    this.lastSpace = space;
    this.last = this.tables.get(space);
    return this.last;
  }
}

/** The containers around a place, the nearest first. A container is an element whose type has `scope`. */
export interface KeyScope {
  readonly region: Region;
  readonly outer: KeyScope | undefined;
  /** The space of the container's own key. In `<super-state name="a">`, the key "a" lies beside the container, and not in it. */
  readonly beside: Space | undefined;
}

export interface Scopes {
  /** Where an element's key and its references are looked up. */
  scope: KeyScope | undefined;
  /** For a container: the scope of the children that enter it. */
  inner?: KeyScope | undefined;
}

/** The scope that an element of a type finds around it. */
export function scopeBelow(parent: Scopes | undefined, plan: Plan): KeyScope | undefined {
  return parent?.inner && entersScope(plan) ? parent.inner : parent?.scope;
}

export function scopesOf(plan: Plan, parent: Scopes | undefined): Scopes {
  const outer = scopeBelow(parent, plan);
  if (!plan.scope) return { scope: outer };
  const region = new Region(localSpacesOf(plan));
  return { scope: { region, outer, beside: plan.keyRule?.space }, inner: { region, outer, beside: undefined } };
}

/** The regions that a place lies in for keys of one space, from the top down. */
function regionsAround(scope: KeyScope | undefined, space: Space): Region[] {
  const regions: Region[] = [];
  for (let at = scope; at; at = at.outer) if (at.beside !== space) regions.unshift(at.region);
  return regions;
}

/** After this many references, those that can be are resolved, so that a large document does not keep a note of each. */
const BATCH = 4096;

/**
 * A reference as it was read. It stands in `holder[field]`, or at `index` of that. It is a class because V8 may make a
 * literal in the old generation, where it would keep its whole model alive.
 */
export class Link {
  constructor(
    readonly holder: Bag,
    readonly field: FieldPlan,
    readonly reference: ReferencePlan,
    readonly text: string,
    readonly scope: KeyScope | undefined,
    readonly start: number,
    readonly index = -1,
    /** The number of the element that is nothing but this reference, in an opened document. */
    readonly element = -1,
  ) {}
}

type Search = Pick<Link, "reference" | "scope">;

export interface Dangling extends Pick<Problem, "severity" | "message"> {
  link: Link;
}

/** Finds the target of a reference among several documents. A string says why it has none. */
export type SetLookup = (link: Link, text: string) => Target | string | undefined;

/** A document's keys and references. References are resolved last, since they may point forward. */
export class Links {
  private readonly top = new Region();
  private readonly links = arrayOf<Link>();
  private readonly preparations: (() => void)[] = [];
  private readonly followUps: (() => void)[] = [];

  /** How many references there have been. */
  count = 0;
  /** How many of `links` could not be resolved early. */
  private waiting = 0;
  /** Whether references may become objects before the end, since no user's code is going to see the difference. */
  mayResolveEarly: (() => boolean) | undefined;
  /** In an opened document, the target of a reference such as `<incoming>f1</incoming>` is noted here too. */
  origins: { readonly owners: unknown[] } | undefined;
  /** A document of a set looks its references up with this, and not with `find`. */
  lookUpInSet: SetLookup | undefined;

  /** Keys that are not found here are looked up in `outer`. */
  constructor(private readonly outer?: Links) {}

  /** The keys of a space that count at a place. */
  tableFor(space: Space, scope: KeyScope | undefined): KeyTable<Target> {
    for (let at = scope; at !== undefined; at = at.outer) {
      const table = at.beside === space ? undefined : at.region.tableOf(space);
      if (table) return table;
    }
    return this.top.tableOf(space) as KeyTable<Target>;
  }

  /** Adds an object that has a key. Returns false if the key is taken, and has to be unique. */
  register(target: Target, { scope, inner: opened }: Scopes): boolean {
    const { space, unique } = target.plan.keyRule as NonNullable<Plan["keyRule"]>;
    if (opened) {
      const { inner } = regionsAround(scope, space).at(-1) ?? this.top;
      opened.region.key = target.key;
      if (!inner.has(target.key)) inner.set(target.key, opened.region);
    }
    return this.tableFor(space, scope).add(target) || !unique;
  }

  refer(link: Link): void {
    if (++this.count % BATCH === 0 && this.mayResolveEarly?.()) this.resolveBatch();
    this.links.push(link);
  }

  /** Runs `work` just before the references become objects. */
  beforehand(work: () => void): void {
    this.preparations.push(work);
  }

  /** Runs `work` once the references are objects. */
  afterwards(work: () => void): void {
    this.followUps.push(work);
  }

  /** Completes the objects that can be targets. `resolve` does it, unless another document needs them sooner. */
  prepare(): void {
    for (const work of this.preparations.splice(0)) work();
  }

  resolve(): Dangling[] {
    const dangling: Dangling[] = [];
    this.prepare();
    const follow = (link: Link, text: string): unknown => {
      const target = this.lookUpInSet ? this.lookUpInSet(link, text) : this.find(link, text);
      if (typeof target === "object" && link.reference.accepts(target.plan)) return target.object;
      if (typeof target === "string") dangling.push({ link, severity: "error", message: target });
      else if (!link.reference.definition.external) dangling.push(describeDangling(link, text, target));
      return text;
    };
    const followAll = (link: Link): unknown[] => splitTokens(link.text).map((token) => follow(link, token));
    for (const link of this.links) this.store(link, link.reference.many ? followAll(link) : follow(link, link.text));
    for (const work of this.followUps) work();
    return dangling;
  }

  /** The first object to have a key keeps it, so a text that is such a key has found its target for good. */
  private resolveBatch(): void {
    const { links } = this;
    for (const link of links.splice(this.waiting)) {
      const { holder, field, index, text, reference, scope } = link;
      const value = holder[field.property];
      const isInPlace = (index < 0 ? value : (value as unknown[])[index]) === text;
      const target = reference.many ? undefined : this.tableFor(reference.spaces[0], scope).get(text);
      if (isInPlace && target && reference.accepts(target.plan)) this.store(link, target.object);
      else links.push(link);
    }
    this.waiting = links.length;
  }

  private store({ holder, field, index, element }: Link, value: unknown): void {
    if (index < 0) holder[field.property] = value;
    else (holder[field.property] as unknown[])[index] = value;
    if (this.origins && element >= 0) this.origins.owners[element] = value;
  }

  find(link: Search, text: string): Target | undefined {
    const { spaces } = link.reference;
    for (let i = 0; i < spaces.length; i++) {
      const table = this.tableFor(spaces[i], link.scope);
      const target =
        table.get(text) ?? (link.reference.paths ? this.byPath(link, spaces[i], text) : byLocalName(table, text));
      if (target) return target;
    }
    return this.outer?.find(link, text);
  }

  private byPath({ scope, reference }: Search, space: Space, text: string): Target | undefined {
    const from = regionsAround(scope, space).map(({ key }) => key);
    for (const keys of resolveKeyPath(from, text.trim(), reference.separator)) {
      let region: Region | undefined = this.top;
      let table = region.tableOf(space);
      for (const key of keys.slice(0, -1)) {
        region = region?.inner.get(key);
        table = region && (region.tableOf(space) ?? table);
      }
      const target = keys.length > 0 ? table?.get(keys[keys.length - 1]) : undefined;
      if (target) return target;
    }
    return undefined;
  }
}

function byLocalName(targets: KeyTable<Target>, text: string): Target | undefined {
  return targets.get(text.trim()) ?? targets.get(localOf(text.trim()));
}

function describeDangling(link: Link, text: string, found: Target | undefined): Dangling {
  if (found) return { link, severity: "error", message: `${quote(text)} is the key of another kind of element.` };
  const message = `Nothing has the key ${quote(text)}.`;
  const mayBeForeign = text.includes(":") && !link.reference.paths && !link.reference.definition.resolved;
  if (mayBeForeign) return { link, severity: "warning", message: `${message} It may be in another file.` };
  return { link, severity: "error", message };
}

/** Whether something looks into a type's objects before the document ends, and so expects references to be text. */
export function isSeenEarly(plan: Plan): boolean {
  return plan.class !== undefined || plan.checks.length > 0 || plan.register !== undefined || plan.hasMaps;
}
