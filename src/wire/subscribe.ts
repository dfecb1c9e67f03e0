import { PropbindError } from "../errors/index.js";
import type { Builder } from "./binding.js";
import { WIRE_EVENTS, type WireEventName } from "./events.js";
import { callMethod, methodOf } from "./members.js";

export interface Subscription {
  object?: string;
  objects?: string;
  event?: string;
  events?: string;
  method?: string;
  to?: string;
}

/** Emitters have no way to listen to every event, so this stands in for the method that sends them. Gives what undoes that. */
function hearAll(emitter: unknown, name: string, listener: (...given: unknown[]) => unknown): () => void {
  const method = ["emit", "dispatchEvent"].find((each) => methodOf(emitter, each));
  if (!method)
    throw new PropbindError(
      "invalid-value",
      `"${name}" sends no events. To hear of its life cycle, add to="wire-events" to <subscribe>.`,
    );
  const target = emitter as Record<string, (...given: unknown[]) => unknown>;
  const send = target[method];
  target[method] = (...given) => {
    listener(...given.slice(method === "emit" ? 1 : 0));
    return send.apply(target, given);
  };
  return () => Object.assign(target, { [method]: send });
}

/** Has `listener`'s method called at the events of the context, of its objects' life cycles, or of an event emitter. */
export function subscribe(listener: object, subscription: Subscription, args: unknown[], builder: Builder): void {
  const list = (...texts: (string | undefined)[]): string[] =>
    texts.flatMap((text) => text?.split(",").map((part) => part.trim()) ?? []);
  const [names, events] = [
    list(subscription.object, subscription.objects),
    list(subscription.event, subscription.events),
  ];
  const call = (...given: unknown[]): unknown =>
    callMethod(listener, subscription.method ?? "event", args.length > 0 ? args : given);
  const isWireEvent = (event: string): event is WireEventName => WIRE_EVENTS.includes(event as WireEventName);
  if (names.length === 0 || subscription.to === "wire-events") {
    const unknown = events.find((event) => !isWireEvent(event));
    if (unknown)
      throw new PropbindError(
        "invalid-value",
        `"${unknown}" is no event of the context. It has ${WIRE_EVENTS.join(", ")}.`,
      );
    const isWanted = (name: string | undefined): boolean =>
      names.length > 0
        ? names.includes(name as string)
        : name === undefined || events.length > 0 || subscription.to === "wire-events";
    for (const event of events.length > 0 ? events : WIRE_EVENTS)
      builder.context.on(event as WireEventName, (happened) => isWanted(happened.name) && call(happened));
    return;
  }
  for (const name of names) {
    if (events.length === 0) builder.onClose(hearAll(builder.refer(name), name, call));
    // An event of the life cycle is heard without building the object, or it would be over already.
    for (const event of events.filter(isWireEvent))
      builder.context.on(event, (happened) => happened.name === name && call(happened));
    for (const event of events.filter((each) => !isWireEvent(each) || each === "open" || each === "close")) {
      const emitter = builder.refer(name);
      const [add, remove] = methodOf(emitter, "addEventListener")
        ? ["addEventListener", "removeEventListener"]
        : ["on", "off"];
      callMethod(emitter, add, [event, call]);
      builder.onClose(() => methodOf(emitter, remove)?.(event, call));
    }
  }
}
