// Which children may follow each other.

import { groupBy } from "../../iterators/group-by.js";
import { type Edge, type Position, startOf } from "../automaton/positions.js";
import { Run } from "../automaton/run.js";
import { maySubstitute, substitutionGroupOf } from "../components/derivation.js";
import { type Element, expanded, type Group, type Leaf, type Particle, type Term } from "../components/model.js";
import { allows } from "../components/wildcards.js";

/** How far the children of one element have come in its content model. */
export interface Cursor {
  /** Moves past a child, and gives what takes it. If nothing does, it stays where it is. */
  take(name: string, namespace: string): Term | undefined;
  /** For a child that `take` refused: what takes it elsewhere in the model. It goes on from there, if that is further on. */
  recover(name: string, namespace: string): Term | undefined;
  mayEnd(): boolean;
  expected(): Term[];
}

const substitutes = new WeakMap<Element, Map<string, Element>>();

/** The elements that can stand for one, by name. */
export function standingFor(head: Element): Map<string, Element> {
  let byName = substitutes.get(head);
  if (!byName) {
    const members = substitutionGroupOf(head).filter((member) => maySubstitute(member, head));
    byName = new Map(members.map((member) => [expanded(member.name, member.namespace), member]));
    substitutes.set(head, byName);
  }
  return byName;
}

function termFor(term: Term, name: string, namespace: string): Term | undefined {
  if (term.kind === "any") return allows(term, namespace) ? term : undefined;
  if (term.name === name && term.namespace === namespace) return term;
  return term.substitutes.length > 0 ? standingFor(term).get(expanded(name, namespace)) : undefined;
}

/** The local name of an element for which no other can stand. */
function keyOf(term: Term): string | undefined {
  return term.kind === "element" && term.substitutes.length === 0 ? term.name : undefined;
}

/** An edge that takes one name, with the element or the wildcard that does. */
interface Transition extends Edge<Term> {
  readonly term: Term;
}

/** A wildcard can match any number of names, so a position remembers only this many. */
const MOST_REMEMBERED = 500;

/** The automaton of a content of sequences and choices. */
export class ContentModel {
  readonly start: Position<Term>;
  private ordered: Map<Position<Term>, number> | undefined;

  constructor(particle: Particle) {
    this.start = startOf(particle, keyOf);
  }

  /** All its elements and wildcards, each with its place among them. */
  get leaves(): Map<Position<Term>, number> {
    if (this.ordered) return this.ordered;
    this.ordered = new Map();
    const stack = [this.start.parent as Position<Term>];
    for (let next = stack.pop(); next; next = stack.pop()) {
      if (next.term) this.ordered.set(next, this.ordered.size);
      for (const part of next.parts.toReversed()) stack.push(part);
    }
    return this.ordered;
  }
}

/** For sequences and choices. */
export class OrderedCursor extends Run<Term, Transition> implements Cursor {
  protected readonly subject = "The content model";
  private model: ContentModel | undefined;
  private name = "";
  private namespace = "";

  /** A cursor serves one element after another. */
  start(model: ContentModel): this {
    this.model = model;
    this.restart(model.start);
    return this;
  }

  take(name: string, namespace: string): Term | undefined {
    this.name = name;
    this.namespace = namespace;
    return this.advance()?.term;
  }

  recover(name: string, namespace: string): Term | undefined {
    const { leaves } = this.model as ContentModel;
    const passed = leaves.get(this.threads[0].at) ?? -1;
    let found: Term | undefined;
    for (const [leaf, place] of leaves) {
      const term = leaf.term?.kind === "element" ? termFor(leaf.term, name, namespace) : undefined;
      if (term && place > passed) {
        this.skipTo(leaf);
        return term;
      }
      found ??= term;
    }
    return found;
  }

  protected edgesFrom(position: Position<Term>): readonly Transition[] {
    const { name, namespace } = this;
    position.cache ??= new Map();
    const byName = position.cache as Map<string, { namespace: string; transitions: readonly Transition[] }>;
    const known = byName.get(name);
    if (known?.namespace === namespace) return known.transitions;
    const edges = position.edges({ key: name, takes: (term) => termFor(term, name, namespace) !== undefined });
    const transitions = edges.map(({ to, kept, repeats }) => ({
      to,
      kept,
      repeats,
      term: termFor(to.term as Term, name, namespace) as Term,
    }));
    if (byName.size < MOST_REMEMBERED) byName.set(name, { namespace, transitions });
    return transitions;
  }

  /** An element's own declaration counts before a wildcard. */
  protected override preferred(first: Transition, second: Transition): Transition {
    return first.term.kind === "element" ? first : second;
  }
}

/** An `all` group, with its elements by name. */
export class AllGroup {
  readonly leaves: readonly Leaf[];
  readonly required: number;
  private readonly byKey: Map<string | undefined, Leaf[]>;

  constructor(
    group: Group,
    /** Whether all of it may be absent. */
    readonly isOptional: boolean,
  ) {
    this.leaves = group.parts as Leaf[];
    this.required = this.leaves.filter(({ min }) => min > 0).length;
    this.byKey = groupBy(this.leaves, ({ term }) => keyOf(term));
  }

  leavesFor(name: string, namespace: string): Leaf[] {
    return [name, undefined]
      .flatMap((key) => this.byKey.get(key) ?? [])
      .filter(({ term }) => termFor(term, name, namespace));
  }
}

/** For `all`: each element at most once, in any order. */
export class UnorderedCursor implements Cursor {
  private readonly taken = new Set<Leaf>();
  private required = 0;

  constructor(private readonly group: AllGroup) {}

  take(name: string, namespace: string): Term | undefined {
    const leaf = this.group.leavesFor(name, namespace).find((each) => !this.taken.has(each));
    if (!leaf) return undefined;
    this.taken.add(leaf);
    this.required += Number(leaf.min > 0);
    return termFor(leaf.term, name, namespace);
  }

  recover(name: string, namespace: string): Term | undefined {
    const [leaf] = this.group.leavesFor(name, namespace);
    return leaf && termFor(leaf.term, name, namespace);
  }

  mayEnd(): boolean {
    return (this.group.isOptional && this.taken.size === 0) || this.required === this.group.required;
  }

  expected(): Term[] {
    const left = this.group.leaves.filter((leaf) => !this.taken.has(leaf));
    return left.sort((a, b) => b.min - a.min).map(({ term }) => term);
  }
}
