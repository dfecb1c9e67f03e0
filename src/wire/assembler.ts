import { locateError, PropbindError, reasonOf } from "../errors/propbind-error.js";
import type { Binding, Builder } from "./binding.js";
import { type Entry, unboundTagIn } from "./entries.js";
import type { WireEvent } from "./events.js";
import type { Definition } from "./value-syntax.js";

export type Disposer = Parameters<Builder["onClose"]>[0];

/** What an assembler needs of its context. */
export interface Host extends Pick<Builder, "context" | "types" | "mappers" | "refer" | "waitFor"> {
  emit(event: WireEvent): void;
}

const DEEPEST = 500;

/** Builds a context's objects in two phases, and keeps them. Each request succeeds whole, or leaves nothing behind. */
export class Assembler {
  readonly objects = new Map<Entry, unknown>();
  readonly disposers: Disposer[] = [];
  /** The entries that are being constructed, and the prototypes that are being built. One that is asked for again is a cycle. */
  private readonly unfinished: Entry[] = [];
  private readonly uninitialized = new Set<Entry>();
  /** What the current request has put in `objects`. */
  private created: Entry[] = [];
  private depth = 0;

  constructor(private readonly host: Host) {}

  obtain(entry: Entry, initialized = false): unknown {
    const mark = this.created.length;
    if (this.depth === DEEPEST)
      throw new PropbindError("limit-exceeded", `Objects need each other more than ${DEEPEST} deep.`);
    this.depth++;
    try {
      const object = this.objects.has(entry) ? this.objects.get(entry) : this.construct(entry);
      const mode = entry.definition.init ?? bindingOf(entry, entry.definition).init;
      if (initialized || mode === "required" || mode === "immediate") this.initialize(entry);
      if (this.depth === 1) this.finishRequest();
      return object;
    } catch (error) {
      for (const each of this.created.splice(mark)) {
        this.objects.delete(each);
        this.uninitialized.delete(each);
      }
      throw error;
    } finally {
      this.depth--;
    }
  }

  private finishRequest(): void {
    for (const entry of this.uninitialized) this.initialize(entry);
    // As in jBPM 3, a bean that is no singleton is shared only within one request.
    for (const entry of this.created) {
      const { $element, singleton, scope } = entry.definition;
      if ($element === "bean" && !singleton && scope === undefined) this.objects.delete(entry);
    }
    this.created = [];
  }

  private construct(entry: Entry): unknown {
    const { definition } = entry;
    const { unfinished } = this;
    if (unfinished.includes(entry)) {
      const names = [...unfinished.slice(unfinished.indexOf(entry)), entry].map(
        (each) => each.definition.name ?? `<${each.definition.$element}>`,
      );
      throw new PropbindError(
        "cycle",
        `These objects need each other to be constructed: ${names.join(" → ")}. Use a field for one link.`,
      );
    }
    unfinished.push(entry);
    try {
      this.host.emit({ event: "constructing", name: definition.name });
      const object = this.at(entry, definition, (binding, builder) => {
        const unbound = unboundTagIn(definition);
        if (unbound) throw new PropbindError("unknown-element", `The tag <${unbound}> has no binding here.`);
        return binding.construct(definition, builder);
      });
      if (definition.scope === "prototype") this.complete(entry, object);
      else {
        this.objects.set(entry, object);
        this.created.push(entry);
        this.uninitialized.add(entry);
      }
      return object;
    } finally {
      unfinished.pop();
    }
  }

  private initialize(entry: Entry): void {
    if (this.uninitialized.delete(entry)) this.complete(entry, this.objects.get(entry));
  }

  private complete(entry: Entry, object: unknown): void {
    const { definition } = entry;
    this.host.emit({ event: "initializing", name: definition.name, object });
    this.at(entry, definition, (binding, builder) => binding.initialize?.(object as never, definition, builder));
    this.host.emit({ event: "constructed", name: definition.name, object });
  }

  /** Runs a phase of a binding. What goes wrong gets the place of the definition. */
  private at<T>(entry: Entry, definition: Definition, phase: (binding: Binding, builder: Builder) => T): T {
    const builder: Builder = {
      ...this.host,
      resources: entry.source.resources,
      build: (inner) => {
        if (!inner) throw new PropbindError("missing-value", "A field, an argument or an entry has no value in it.");
        return this.at(entry, inner, (binding, nested) => {
          const object = binding.construct(inner, nested);
          binding.initialize?.(object as never, inner, nested);
          return object;
        });
      },
      // Whoever asks for a prototype owns it.
      onClose: (dispose) => entry.definition.scope !== "prototype" && this.disposers.push(dispose),
    };
    try {
      return phase(bindingOf(entry, definition), builder);
    } catch (cause) {
      const what = entry.definition.name === undefined ? `<${definition.$element}>` : `"${entry.definition.name}"`;
      const error =
        cause instanceof PropbindError
          ? cause
          : new PropbindError("user-code-failed", `Building ${what} failed: ${reasonOf(cause)}`, { cause });
      throw locateError(error, entry.source.locate(definition));
    }
  }
}

export function bindingOf({ source }: Entry, { $element }: Definition): Binding {
  const binding = source.bindings.get($element);
  if (!binding) throw new PropbindError("unknown-element", `The tag <${$element}> has no binding here.`);
  return binding;
}
