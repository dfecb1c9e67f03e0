// Which children may follow each other. A place in a content model is the last leaf that was matched, with a count for each
// particle around it that has a bound. Counts are numbers and not states, so a large `maxOccurs` costs nothing.

import { maySubstitute, substitutionGroupOf } from "../components/derivation.js";
import { type Element, expanded, isEmptiable, type Particle, type Term } from "../components/model.js";
import { allows } from "../components/wildcards.js";

/** A way from one leaf to the next. */
interface Edge {
  readonly to: Position;
  /** How many counts, from the outside in, go on. The others start again. */
  readonly kept: number;
  /** The particle with a count that this starts once more. It has the last of the kept counts. */
  readonly repeats: Position | undefined;
  /** The particles that this leaves, which must have reached their minimum. */
  readonly leaves: readonly Position[];
}

/** An edge that takes one name, with the element or the wildcard that does. */
export interface Transition extends Edge {
  readonly term: Term;
}

/** A wildcard can match any number of names, so only this many are remembered. */
const MOST_REMEMBERED = 500;
const NO_PARTICLES: readonly Position[] = [];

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

export function termFor(term: Term, name: string, namespace: string): Term | undefined {
  if (term.kind === "any") return allows(term, namespace) ? term : undefined;
  if (term.name === name && term.namespace === namespace) return term;
  return term.substitutes.length > 0 ? standingFor(term).get(expanded(name, namespace)) : undefined;
}

/** A particle in its content model. */
export class Position {
  readonly min: number;
  readonly max: number;
  readonly isEmptiable: boolean;
  readonly hasCount: boolean;
  /** How many particles with a count there are, from the top down to this one. */
  readonly counts: number;
  readonly parts: readonly Position[];
  private exits: Exits | undefined;

  constructor(
    readonly particle: Particle,
    readonly parent: Position | undefined,
  ) {
    this.isEmptiable = isEmptiable(particle);
    // Repetitions that hold nothing make up for any minimum.
    this.min = this.isEmptiable ? 0 : particle.min;
    this.max = particle.max;
    this.hasCount = this.min > 1 || (this.max > 1 && Number.isFinite(this.max));
    this.counts = (parent?.counts ?? 0) + Number(this.hasCount);
    this.parts = "parts" in particle ? particle.parts.map((part) => new Position(part, this)) : NO_PARTICLES;
  }

  get term(): Term | undefined {
    return "term" in this.particle ? this.particle.term : undefined;
  }

  /** The leaves that it can start with. */
  firsts(): Position[] {
    if ("term" in this.particle) return [this];
    const needed = this.particle.kind === "sequence" ? this.parts.findIndex((part) => !part.isEmptiable) : -1;
    return (needed < 0 ? this.parts : this.parts.slice(0, needed + 1)).flatMap((part) => part.firsts());
  }

  /** All its leaves, in their order. */
  leaves(): Position[] {
    return "term" in this.particle ? [this] : this.parts.flatMap((part) => part.leaves());
  }

  /** What may follow a leaf. */
  get after(): Exits {
    this.exits ??= exitsOf(this);
    return this.exits;
  }
}

function exitsOf(leaf: Position): Exits {
  const edges: Edge[] = [];
  let leaves = NO_PARTICLES;
  const addEdges = (into: Position, kept: number, repeats?: Position): void => {
    for (const to of into.firsts()) edges.push({ to, kept, repeats, leaves });
  };
  for (let at: Position | undefined = leaf; at; at = at.parent) {
    if (at.max > 1) addEdges(at, at.counts, at.hasCount ? at : undefined);
    if (at.min > 1) leaves = [...leaves, at];
    const parent: Position | undefined = at.parent;
    if (!parent || !("kind" in parent.particle) || parent.particle.kind !== "sequence") continue;
    for (const next of parent.parts.slice(parent.parts.indexOf(at) + 1)) {
      addEdges(next, parent.counts);
      if (!next.isEmptiable) return new Exits(edges, undefined);
    }
  }
  return new Exits(edges, leaves);
}

/** The ways on from one place. */
export class Exits {
  private readonly byName = new Map<string, { namespace: string; steps: readonly Transition[] }>();

  constructor(
    readonly edges: readonly Edge[],
    /** The particles that the end of the content leaves, or undefined if it cannot end here. */
    readonly ending: readonly Position[] | undefined,
  ) {}

  stepsFor(name: string, namespace: string): readonly Transition[] {
    const known = this.byName.get(name);
    if (known?.namespace === namespace) return known.steps;
    const steps: Transition[] = [];
    for (const edge of this.edges) {
      const term = termFor(edge.to.term as Term, name, namespace);
      if (term) steps.push({ to: edge.to, kept: edge.kept, repeats: edge.repeats, leaves: edge.leaves, term });
    }
    if (this.byName.size < MOST_REMEMBERED) this.byName.set(name, { namespace, steps });
    return steps;
  }
}

export class ContentModel {
  readonly root: Position;
  readonly start: Exits;

  constructor(particle: Particle) {
    this.root = new Position(particle, undefined);
    const edges = this.root.firsts().map((to) => ({ to, kept: 0, repeats: undefined, leaves: NO_PARTICLES }));
    this.start = new Exits(edges, this.root.isEmptiable ? NO_PARTICLES : undefined);
  }
}

export function haveEnough(particles: readonly Position[], counts: readonly number[]): boolean {
  for (let i = 0; i < particles.length; i++) if (counts[particles[i].counts - 1] < particles[i].min) return false;
  return true;
}

export function isOpen({ repeats, leaves }: Edge, counts: readonly number[]): boolean {
  return (repeats === undefined || counts[repeats.counts - 1] < repeats.max) && haveEnough(leaves, counts);
}

/** Changes `counts` to those after an edge. With no maximum, a count stops at the minimum, past which all are alike. */
export function follow({ to, kept, repeats }: Edge, counts: number[]): void {
  if (repeats && (Number.isFinite(repeats.max) || counts[kept - 1] < repeats.min)) counts[kept - 1]++;
  for (let i = kept; i < to.counts; i++) counts[i] = 1;
}
