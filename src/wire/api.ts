import type { Constructor } from "../factory/internal.js";
import type { WireEvent, WireEventName } from "./events.js";

/** Any container, such as a `Map` or another context. */
export interface Container {
  has(name: string): boolean;
  get(name: string): unknown;
}

/** The objects of a wire file, built and connected. */
export interface WireContext extends Container {
  /** Settles when what the eager objects do in the background is done, such as deploying a process. */
  readonly ready: Promise<void>;
  /** The object of a name, or the one object of a class. The context is asked first, and its parent second. */
  get<T extends object>(type: Constructor<T>): T;
  get<T = unknown>(name: string): T;
  /** The one object of a registered class or interface. */
  getByType<T = unknown>(type: string | Constructor): T;
  /** @internal */
  findByType(type: string | Constructor): unknown;
  /** Puts in an object that the context does not own, over any of that name. */
  set(name: string, object: unknown): void;
  /** Takes an object out, and gives it. One that has a definition is built anew when it is next asked for. */
  remove(name: string): unknown;
  /** Gives a function that ends the listening. */
  on(event: WireEventName, listener: (event: WireEvent) => unknown): () => void;
  /** A context for one unit of work, with the objects of `<environment>` or `<transaction-context>`. Close it when done. */
  openEnvironment(): WireContext;
  /** Runs a unit of work, and closes its environment whether it succeeds or fails. */
  inEnvironment<T>(work: (environment: WireContext) => T | Promise<T>): Promise<T>;
  /** Disposes of the objects in reverse order, waiting for each. If one fails, the rest still go, and its error is thrown. */
  close(failure?: { error: unknown }): Promise<void>;
}
