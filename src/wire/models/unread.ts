import { PropbindError } from "../../errors/index.js";

/** A model that has arrived without a mapper to read it. */
class UnreadModel {
  constructor(readonly reason: string) {}
}

const sources = new WeakMap<object, { source: unknown; error: PropbindError }>();

/** Throws the error of a value that stands for a model which could not be read. It gives any other value back. */
export function refuseUnread<T>(value: T): T {
  const error = sources.get(value as object)?.error;
  if (error) throw new PropbindError(error.code, error.reason, error);
  return value;
}

/** A value that can be stored and sent on in place of a model, and that throws `error` at any look inside. */
export function unreadModel(source: unknown, error: PropbindError): object {
  const refuse = (): never => refuseUnread(value) as never;
  const value: object = new Proxy(new UnreadModel(error.reason), {
    // A promise asks each value for its `then`, and a logger for its symbols.
    get: (_target, key) => (typeof key === "symbol" || key === "then" ? undefined : refuse()),
    set: refuse,
    has: refuse,
    ownKeys: refuse,
    deleteProperty: refuse,
  });
  sources.set(value, { source, error });
  return value;
}

/** What `unreadModel` was given for a value, in order to send it on. */
export function sourceOfUnread(value: unknown): unknown {
  return sources.get(value as object)?.source;
}
