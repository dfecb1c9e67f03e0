import { isCollection, refill } from "../../iterators/members.js";
import { extendPath } from "../../iterators/path-syntax.js";
import { sameItems } from "../../iterators/same-items.js";
import { getOwn } from "../../xmlio/own-property.js";
import { pathOf } from "../plan/path.js";
import type { Bag, FieldPlan, Plan } from "../plan/plan.js";
import { faultOf } from "../plan/rules.js";
import type { Frame } from "./frame.js";

/** Reports what the user's class has thrown. `open` takes that as a problem, and `read` cannot go on. */
function refusalOf(frame: Frame): (error: unknown, property?: string) => void {
  const { context, plan, name, start } = frame;
  const path = pathOf(frame);
  return (error, property) => {
    const { code, message } = faultOf(error);
    const reason = `${plan.class?.name} refused <${name.qualified}>: ${message}`;
    if (!context.origins) context.fail(code, reason, start, path, error);
    context.report(code, "error", reason, start, property === undefined ? path : extendPath(path, property));
  };
}

function construct(frame: Frame): Bag {
  const { plan } = frame;
  const args = plan.args.map((property) => getOwn(frame.bag, property));
  try {
    if (plan.construct) return plan.construct({ ...frame.bag });
    return Reflect.construct(plan.class as new () => Bag, args);
  } catch (error) {
    refusalOf(frame)(error);
    // The values must stay within reach, to be saved or corrected. So they go on an instance that was not constructed.
    const instance = Object.create((plan.class as new () => Bag).prototype);
    for (const property of plan.fields.keys()) {
      const value = plan.construct ? frame.bag?.[property] : args[plan.args.indexOf(property)];
      Object.defineProperty(instance, property, { value, writable: true, enumerable: true, configurable: true });
    }
    return instance;
  }
}

/** Builds the instance at the start tag if its constructor needs no content, so that what it holds can look it up. */
export function constructEarly(frame: Frame): void {
  const { plan } = frame;
  const isKnown = ({ kind, hasDefault }: FieldPlan): boolean =>
    kind === "lookup" || (kind === "attribute" && !hasDefault);
  if (!plan.construct && plan.args.every((property) => isKnown(plan.fields.get(property) as FieldPlan)))
    frame.instance = construct(frame);
}

export function readLookups(frame: Frame): void {
  const bag = frame.bag as Bag;
  for (const field of frame.plan.lookups) {
    let owner = frame.parent;
    while (owner && owner.plan.register !== field.definition.name) owner = owner.parent;
    if (!owner) continue;
    frame.seen |= field.bit;
    const found = owner.plan.class ? owner.instance : owner.bag;
    if (found) bag[field.property] = found;
    else if (frame.plan.args.includes(field.property)) {
      const reason = `The constructor needs the enclosing "${field.definition.name}", whose own constructor needs its content.`;
      frame.context.fail("invalid-mapping", reason, frame.start, pathOf(frame));
    } else {
      owner.waiting ??= [];
      owner.waiting.push((instance) => {
        (instances.get(bag) ?? bag)[field.property] = instance;
      });
    }
  }
}

/** The instance that a bag became, where a lookup may still be waiting to be set on it. */
const instances = new WeakMap<Bag, Bag>();

function holdsReferences(field: FieldPlan): boolean {
  const holds = (plan: Plan): boolean => plan.transparent && [...plan.fields.values()].some(holdsReferences);
  return (
    field.reference !== undefined ||
    field.kind === "map" ||
    field.slots.some(({ type, plan }) => type.kind !== "object" && holds(plan))
  );
}

function isSame(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b) ? sameItems(a, b) : Object.is(a, b);
}

/** Whether the constructor or the factory function gets a property, so that it is not assigned. */
function isPassed(plan: Plan, property: string): boolean {
  return plan.construct ? plan.fields.has(property) : plan.args.includes(property);
}

/** Sets a property. A collection that has only a getter is filled. */
function assign(instance: Bag, property: string, value: unknown): void {
  if (Reflect.set(instance, property, value)) return;
  const own = instance[property];
  if (!isCollection(own) || !isCollection(value) || own instanceof Map !== value instanceof Map)
    throw new Error(`Its property "${property}" cannot be set.`);
  if (own !== instance[property]) throw new Error(`Its property "${property}" has no setter, and gives only a copy.`);
  refill(own, value);
}

/** Makes the instance of the user's class from what a frame has read. */
export function completeInstance(frame: Frame): Bag {
  const { plan } = frame;
  const { links, origins } = frame.context;
  const bag = frame.bag as Bag;
  const instance = frame.instance ?? construct(frame);
  const set = (property: string, refuse?: ReturnType<typeof refusalOf>): void => {
    try {
      assign(instance, property, bag[property]);
    } catch (error) {
      (refuse ?? refusalOf(frame))(error, property);
    }
  };
  for (const property of Object.keys(bag)) if (!isPassed(plan, property)) set(property);
  if (plan.lookups.length > 0) instances.set(bag, instance);
  for (const work of frame.waiting ?? []) work(instance);
  for (const field of plan.fields.values()) {
    const { property, slots, definition } = field;
    const read = field.get(bag);
    if (links.count > 0 && read !== undefined && !plan.args.includes(property) && holdsReferences(field)) {
      // By then the frame belongs to another element, so the place of an error is taken now.
      const refuse = refusalOf(frame);
      links.afterwards(() => set(property, refuse));
    } else if (origins && slots.length > 0 && !definition.asString && !isSame(field.get(instance), read)) {
      // The class has its own default, or has changed the value. That is no edit, and must not be saved as one.
      origins.altered.set(frame.ordinal, [...(origins.altered.get(frame.ordinal) ?? []), field]);
    }
  }
  return instance;
}
