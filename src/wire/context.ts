import { PropbindError } from "../errors/index.js";
import { listOf, nearMisses } from "../errors/wording.js";
import { type Mapper, TypeRegistry } from "../factory/index.js";
import type { Constructor } from "../factory/internal.js";
import type { WireContext as Api, Container } from "./api.js";
import { Assembler, bindingOf } from "./assembler.js";
import { type Entry, entriesOf } from "./entries.js";
import type { WireEvent, WireEventName } from "./events.js";
import type { WireDefinition } from "./parser.js";

/** The options of a `WireContext`. */
export interface ContextOptions {
  types?: TypeRegistry;
  /** The mappers that read each `<model>` and `<document>`. */
  mappers?: readonly Mapper[];
  /** Asked for what the context itself lacks. */
  parent?: Container;
  /** Hears every event, from before the eager objects are built. */
  onEvent?: (event: WireEvent) => void;
}

const UNIT_OF_WORK = Symbol("unit of work");

class Context implements Api {
  readonly ready: Promise<void>;
  private readonly types: TypeRegistry;
  private readonly entries: Entry[];
  private readonly byName = new Map<string, Entry>();
  private readonly given = new Map<string, unknown>();
  private readonly listeners = new Set<(event: WireEvent) => unknown>();
  private readonly assembler: Assembler;
  private readonly environments = new Set<WireContext>();
  private closing: Promise<void> | undefined;

  constructor(
    private readonly definition: WireDefinition,
    private readonly options: ContextOptions = {},
  ) {
    const background: Promise<unknown>[] = [];
    this.types = options.types ?? new TypeRegistry();
    const all = entriesOf(definition, UNIT_OF_WORK in options);
    for (const entry of all) if (entry.definition.name !== undefined) this.byName.set(entry.definition.name, entry);
    this.entries = all.filter((entry) => (this.byName.get(entry.definition.name as string) ?? entry) === entry);
    this.assembler = new Assembler({
      context: this,
      mappers: options.mappers ?? [],
      types: this.types,
      refer: (name, initialized) => this.lookUp(name, initialized),
      waitFor: (work) => background.push(work),
      emit: (event) => this.emit(event),
    });
    if (options.onEvent) this.listeners.add(options.onEvent);
    try {
      for (const entry of this.entries) {
        const mode = entry.definition.init ?? bindingOf(entry, entry.definition).init;
        if (mode === "eager" || mode === "immediate") this.assembler.obtain(entry);
      }
      this.emit({ event: "open" });
    } catch (error) {
      // Nobody else can close a context that failed to open. The first error is the one to tell.
      Promise.allSettled(background).then(() => this.close({ error }).catch(() => undefined));
      throw error;
    }
    this.ready = Promise.all(background).then(() => undefined);
  }

  has(name: string): boolean {
    return this.given.has(name) || this.byName.has(name) || (this.options.parent?.has(name) ?? false);
  }

  get<T extends object>(type: Constructor<T>): T;
  get<T = unknown>(name: string): T;
  get(key: string | Constructor): unknown {
    return typeof key === "string" ? this.lookUp(key) : this.getByType(key);
  }

  getByType<T = unknown>(type: string | Constructor): T {
    const found = this.findByType(type);
    if (found === undefined)
      throw new PropbindError("not-found", `No object has the type ${typeof type === "string" ? type : type.name}.`);
    return found as T;
  }

  findByType(type: string | Constructor): unknown {
    this.checkOpen();
    const { types, assembler } = this;
    const [name, ctor] = typeof type === "string" ? [type, types.classOf(type)] : [types.nameOf(type), type];
    const isOne = (object: unknown): boolean => ctor !== undefined && object instanceof ctor;
    const matches = this.entries.filter((entry) => {
      if (this.given.has(entry.definition.name as string)) return false;
      const own = bindingOf(entry, entry.definition).typeOf?.(entry.definition);
      if (own === undefined) return false;
      return (name !== undefined && types.lineage(own).includes(name)) || isOne(types.classOf(own)?.prototype);
    });
    if (matches.length > 1) {
      throw new PropbindError(
        "duplicate-key",
        `Several objects have that type: ${listOf(matches.map(({ definition }) => definition.name ?? ""))}. Ask by name.`,
      );
    }
    if (matches.length === 1) return assembler.obtain(matches[0]);
    const { parent } = this.options;
    return (
      [...this.given.values(), ...assembler.objects.values()].find(isOne) ??
      (parent instanceof Context ? parent.findByType(type) : undefined)
    );
  }

  set(name: string, object: unknown): void {
    this.given.set(name, object);
    this.emit({ event: "set", name, object });
  }

  remove(name: string): unknown {
    const entry = this.byName.get(name) as Entry;
    const { objects } = this.assembler;
    const object = this.given.has(name) ? this.given.get(name) : objects.get(entry);
    if (this.given.delete(name) || objects.delete(entry)) this.emit({ event: "remove", name, object });
    return object;
  }

  on(event: WireEventName, listener: (event: WireEvent) => unknown): () => void {
    const filtered = (happened: WireEvent): unknown => happened.event === event && listener(happened);
    this.listeners.add(filtered);
    return () => this.listeners.delete(filtered);
  }

  openEnvironment(): WireContext {
    this.checkOpen();
    const environment = new Context(this.definition, {
      types: this.types,
      mappers: this.options.mappers,
      parent: this,
      [UNIT_OF_WORK]: true,
    } as ContextOptions);
    this.environments.add(environment);
    environment.on("close", () => this.environments.delete(environment));
    return environment;
  }

  async inEnvironment<T>(work: (environment: WireContext) => T | Promise<T>): Promise<T> {
    const environment = this.openEnvironment();
    let result: T;
    try {
      await environment.ready;
      result = await work(environment);
    } catch (error) {
      await environment.close({ error }).catch(() => undefined);
      throw error;
    }
    await environment.close();
    return result;
  }

  close(failure?: { error: unknown }): Promise<void> {
    this.closing ??= this.dispose(failure);
    return this.closing;
  }

  private async dispose(failure: { error: unknown } | undefined): Promise<void> {
    const errors: unknown[] = [];
    const environments = [...this.environments].map((environment) => () => environment.close(failure));
    for (const step of [
      () => this.emit({ event: "close" }),
      ...environments.reverse(),
      ...this.assembler.disposers.splice(0).reverse(),
    ]) {
      try {
        await step(failure);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private checkOpen(): void {
    if (this.closing) throw new PropbindError("wrong-state", "The context is closed.");
  }

  private lookUp(name: string, initialized = false): unknown {
    this.checkOpen();
    if (this.given.has(name)) return this.given.get(name);
    const entry = this.byName.get(name);
    if (entry) return this.assembler.obtain(entry, initialized);
    const { parent } = this.options;
    if (parent?.has(name)) return parent.get(name);
    const fault = this.definition.problems.find(({ code }) => code !== "unknown-attribute");
    const hint =
      nearMisses(name, this.byName.keys()) ||
      (fault ? ` It may be because of this, in line ${fault.line}: ${fault.message}` : "");
    throw new PropbindError("not-found", `There is no object "${name}".${hint}`);
  }

  private emit(event: WireEvent): void {
    for (const listener of [...this.listeners]) listener(event);
  }
}

export type WireContext = Api;
/** Builds and connects the objects of a wire file. It opens when it is made, and that builds the eager ones. */
export const WireContext: new (definition: WireDefinition, options?: ContextOptions) => WireContext = Context;
