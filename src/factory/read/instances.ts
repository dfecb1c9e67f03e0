import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { snapshotOf } from "../extras.js";
import type { Bag, FieldPlan } from "../plan/field-plan.js";
import { pathOf } from "../plan/item.js";
import type { Plan } from "../plan/plan.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";

/** Runs the user's code. What it throws gets the element's place. */
function guarded<T>({ reporter }: Context, frame: Frame, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const reason = `${frame.plan.class?.name} refused <${frame.name.qualified}>: ${reasonOf(error)}`;
    return reporter.fail(
      error instanceof PropbindError ? (error.code as never) : "invalid-value",
      reason,
      frame.start,
      pathOf(frame),
      error,
    );
  }
}

function construct(context: Context, frame: Frame): Bag {
  const { plan } = frame;
  const args = plan.args.map((property) => (plan.fields.get(property) as FieldPlan).get(frame.bag as Bag));
  return guarded(context, frame, () => Reflect.construct(plan.class as new () => Bag, args));
}

/** Builds the instance at the start tag if its constructor needs no content, so that what it holds can look it up. */
export function constructEarly(context: Context, frame: Frame): void {
  const { plan } = frame;
  const isKnown = ({ kind, definition }: FieldPlan): boolean =>
    kind === "lookup" || (kind === "attribute" && definition.default === undefined);
  if (plan.args.every((property) => isKnown(plan.fields.get(property) as FieldPlan)))
    frame.instance = construct(context, frame);
}

export function readLookups(context: Context, frame: Frame): void {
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
      context.reporter.fail("invalid-mapping", reason, frame.start, pathOf(frame));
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
  return (
    Object.is(a, b) ||
    (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => item === b[i]))
  );
}

/** Makes the instance of the user's class from what a frame has read. */
export function completeInstance(context: Context, frame: Frame): Bag {
  const { plan } = frame;
  const bag = frame.bag as Bag;
  const instance = frame.instance ?? construct(context, frame);
  guarded(context, frame, () => {
    for (const property of Object.keys(bag)) if (!plan.args.includes(property)) instance[property] = bag[property];
  });
  if (plan.lookups.length > 0) instances.set(bag, instance);
  for (const work of frame.waiting ?? []) work(instance);
  for (const field of plan.fields.values()) {
    const { property } = field;
    const read = field.get(bag);
    if (context.links.count > 0 && read !== undefined && !plan.args.includes(property) && holdsReferences(field)) {
      context.links.afterwards(() => Reflect.set(instance, property, bag[property]));
    } else if (context.origins && field.kind !== "lookup" && !isSame(field.get(instance), read)) {
      // The class has its own default, or has changed the value. That is no edit, and must not be saved as one.
      const extras = frame.ensureExtras();
      extras.altered = (extras.altered ?? new Map()).set(property, { read, snapshot: snapshotOf(field.get(instance)) });
    }
  }
  return instance;
}
