export const WIRE_EVENTS = ["open", "constructing", "initializing", "constructed", "set", "remove", "close"] as const;

export type WireEventName = (typeof WIRE_EVENTS)[number];

/** `open` and `close` are the context's own, and have no name. `constructing` has no object yet. */
export interface WireEvent {
  event: WireEventName;
  name?: string;
  object?: unknown;
}
