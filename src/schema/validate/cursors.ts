import { type Element, type Group, isEmptiable, type Leaf, type Term } from "../components/model.js";
import { type ContentModel, type Exits, follow, haveEnough, isOpen, type Position, termFor } from "./content-model.js";

/** How far the children of one element have come in its content model. */
export interface Cursor {
  /** Moves past a child, and gives what takes it. If nothing does, it stays where it is. */
  take(name: string, namespace: string): Term | undefined;
  /** For a child that `take` refused: what takes it elsewhere in the model. It goes on from there, if that is further on. */
  recover(name: string, namespace: string): Term | undefined;
  mayEnd(): boolean;
  expected(): Term[];
}

/** One way to have matched the children so far. */
interface Thread {
  at: Position | undefined;
  exits: Exits;
  counts: number[];
}

/** Whether all that can follow one thread can follow another too. A count is as good as any higher, once it has its minimum. */
function covers(a: Thread, b: Thread): boolean {
  if (a.at !== b.at) return false;
  for (let at = a.at; at; at = at.parent) {
    const [own, other] = [a.counts[at.counts - 1], b.counts[at.counts - 1]];
    const isAsGood = Number.isFinite(at.max) ? own < other && own >= at.min : own > other;
    if (at.hasCount && own !== other && !isAsGood) return false;
  }
  return true;
}

/** For sequences and choices. Nested counts can leave it open which of them a child repeats, so there may be several threads. */
export class OrderedCursor implements Cursor {
  private threads: Thread[] = [];
  private model: ContentModel | undefined;

  /** A cursor serves one element after another. */
  start(model: ContentModel): this {
    this.model = model;
    if (this.threads.length !== 1) this.threads = [{ at: undefined, exits: model.start, counts: [] }];
    this.threads[0].at = undefined;
    this.threads[0].exits = model.start;
    return this;
  }

  take(name: string, namespace: string): Term | undefined {
    const thread = this.threads[0];
    const steps = thread.exits.stepsFor(name, namespace);
    if (this.threads.length > 1 || steps.length > 1) return this.takeInAll(name, namespace);
    const step = steps.length > 0 ? steps[0] : undefined;
    if (step === undefined || !isOpen(step, thread.counts)) return undefined;
    follow(step, thread.counts);
    thread.at = step.to;
    thread.exits = step.to.after;
    return step.term;
  }

  private takeInAll(name: string, namespace: string): Term | undefined {
    let next: Thread[] = [];
    let term: Term | undefined;
    for (const { exits, counts } of this.threads)
      for (const step of exits.stepsFor(name, namespace)) {
        if (!isOpen(step, counts)) continue;
        if (term?.kind !== "element") term = step.term;
        const thread = { at: step.to, exits: step.to.after, counts: counts.slice(0, step.kept) };
        follow(step, thread.counts);
        if (!next.some((other) => covers(other, thread)))
          next = [...next.filter((other) => !covers(thread, other)), thread];
      }
    if (term) this.threads = next;
    return term;
  }

  recover(name: string, namespace: string): Term | undefined {
    const leaves = (this.model as ContentModel).root.leaves();
    const { at } = this.threads[0];
    const passed = at ? leaves.indexOf(at) : -1;
    const takes = (leaf: Position): Term | undefined =>
      leaf.term?.kind === "element" ? termFor(leaf.term, name, namespace) : undefined;
    const ahead = leaves.slice(passed + 1).find(takes);
    if (ahead) {
      const counts: number[] = [];
      for (let each: Position | undefined = ahead; each; each = each.parent)
        if (each.hasCount) counts.unshift(each === ahead ? 1 : Math.max(each.min, 1));
      this.threads = [{ at: ahead, exits: ahead.after, counts }];
    }
    const found = ahead ?? leaves.find(takes);
    return found && takes(found);
  }

  mayEnd(): boolean {
    const { threads } = this;
    for (let i = 0; i < threads.length; i++) {
      const { exits, counts } = threads[i];
      if (exits.ending !== undefined && haveEnough(exits.ending, counts)) return true;
    }
    return false;
  }

  expected(): Term[] {
    return this.threads.flatMap(({ exits, counts }) =>
      exits.edges.filter((edge) => isOpen(edge, counts)).map(({ to }) => to.term as Term),
    );
  }
}

/** For `all`: each element at most once, in any order. */
export class UnorderedCursor implements Cursor {
  private readonly left: Set<Leaf>;

  constructor(
    private readonly group: Group,
    /** Whether all of it may be absent. */
    private readonly isOptional: boolean,
  ) {
    this.left = new Set(group.parts as Leaf[]);
  }

  take(name: string, namespace: string): Term | undefined {
    for (const leaf of this.left) {
      const term = termFor(leaf.term, name, namespace);
      if (term && this.left.delete(leaf)) return term;
    }
    return undefined;
  }

  recover(name: string, namespace: string): Term | undefined {
    return (this.group.parts as Leaf[]).map(({ term }) => termFor(term, name, namespace)).find(Boolean);
  }

  mayEnd(): boolean {
    return (this.isOptional && this.left.size === this.group.parts.length) || [...this.left].every(isEmptiable);
  }

  expected(): Term[] {
    return [...this.left].sort((a, b) => b.min - a.min).map(({ term }) => term as Element);
  }
}
