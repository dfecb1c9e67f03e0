// An element that is read into an object, field by field.

import { quote } from "../../errors/wording.js";
import { refill } from "../../iterators/members.js";
import { isBlank } from "../../xmlio/chars.js";
import type { StartTag } from "../../xmlio/events.js";
import type { XmlNode } from "../../xmlio/tree.js";
import { defaultOf } from "../mapping/inheritance.js";
import type { Formatting } from "../plan/formatting.js";
import { attachFormatting, formattingOf, keepInSpreads } from "../plan/formatting.js";
import { pathOf } from "../plan/path.js";
import type { Bag, FieldPlan } from "../plan/plan.js";
import { checkFaults, occurrenceFault, repeatedKey } from "../plan/rules.js";
import type { Selection } from "./choose.js";
import type { Context } from "./context.js";
import type { Frame, Reading } from "./frame.js";
import { completeInstance, constructEarly, readLookups } from "./instances.js";
import { closeRefused, keepText } from "./leftovers.js";
import { Link, Target } from "./links.js";
import { convert, isMoreThanKey, readAttributes, readText } from "./values.js";

export function newBag({ slot, member }: Selection): Bag {
  const bag = new member.plan.Bag();
  if (slot.tag !== undefined) bag.$element = slot.tag;
  if (member !== slot && member.tag !== undefined) bag.$type = member.tag;
  return bag;
}

export function openObject({ context }: Reading, frame: Frame, tag: StartTag, selection: Selection): void {
  const { plan } = frame;
  const bag = newBag(selection);
  frame.bag = bag;
  if (tag.count > 0) readAttributes(context, frame, tag, selection.selector, selection.nil);
  for (const { property } of plan.collections) bag[property] = [];
  if (plan.lookups.length > 0) readLookups(context, frame);
  if (plan.class && !frame.nil) constructEarly(context, frame);
}

export function addText({ context }: Reading, frame: Frame, text: string, start: number): void {
  const { plan } = frame;
  if (plan.text) frame.text += text;
  else if (plan.mixed) {
    const content = plan.mixed.get(frame.bag as Bag) as unknown[];
    if (typeof content.at(-1) === "string") content[content.length - 1] += text;
    else if (text !== "") content.push(text);
  } else if (!isBlank(text)) keepText(context, frame, text, start);
}

/** Whether a nil element has a name among several, a type or attributes, which null could not hold. */
function holdsMoreThanNull({ plan, slot }: Frame, bag: Bag): boolean {
  const hasAttributes = plan.attributes.length > 0 || plan.anyAttributes !== undefined;
  return plan.type.kind === "object" && !plan.class && (hasAttributes || slot.tag !== undefined || "$type" in bag);
}

/**
 * Whether a spread of the root needs to know that the file has an older version of a namespace. Marking it ends its strict
 * equality with a literal. Programs rely on that for a root of only simple values whose version a pattern matched.
 */
function mustKeepVersion({ aliases, mapping }: Context, root: Bag): boolean {
  for (const [canonical, { uri }] of aliases) {
    if (uri !== canonical && (holdsObjects(root) || mapping.lists(uri))) return true;
  }
  return false;
}

function holdsObjects(bag: Bag): boolean {
  for (const property in bag) if (typeof bag[property] === "object") return true;
  return false;
}

export function closeObject(reading: Reading, frame: Frame): void {
  const { context } = reading;
  const { plan } = frame;
  frame.bag ??= {};
  const { bag } = frame;
  const isNilObject = frame.nil && context.mapping.options.nilObjects === true && holdsMoreThanNull(frame, bag);
  const nil = frame.nil && !isNilObject;
  if (isNilObject) bag.$nil = true;
  if (plan.text) readText(context, frame, plan.text, reading.scope);
  if (!nil) completeFields(context, frame);
  const asString = plan.mixed?.definition.asString;
  if (plan.mixed && asString) bag[plan.mixed.property] = asString.toValue(plan.mixed.get(bag) as XmlNode[]);
  for (const field of plan.hasMaps ? plan.collections : []) {
    if (field.kind === "map") completeMap(context, frame, field);
    else if (field.definition.asSet) completeSet(context, frame, field);
  }
  const object = plan.class && !plan.tree && !nil ? completeInstance(context, frame) : bag;
  if (plan.key) registerKey(context, frame, plan.key, object);
  if (frame.irregular) frame.ensureFormatting().layout = frame.layout;
  if (!frame.parent && context.aliases.size > 0) frame.ensureFormatting().aliases = context.aliases;
  if (!frame.parent && mustKeepVersion(context, bag)) keepInSpreads(object, frame.ensureFormatting());
  if (frame.formatting) countParts(frame.formatting, bag);
  attachFormatting(object, frame.field, frame.formatting, frame.explicit);

  const boxed = plan.transparent && frame.slot.tag !== undefined;
  if (context.origins) {
    context.origins.owners[frame.ordinal] = object;
    context.origins.roles[frame.ordinal] = frame.elided !== undefined || (nil && !boxed) ? "part" : "object";
  }
  if (boxed && nil) bag.value = null;
  if (boxed || !(plan.transparent || nil)) reading.deliver(frame, object);
  else deliverValue(reading, frame, bag);
}

/** Delivers a value that is not the object that its element was read into. The parent keeps that object as a part. */
function deliverValue(reading: Reading, frame: Frame, bag: Bag): void {
  const { parent, field, plan, formatting } = frame;
  const value = frame.nil || plan.type.kind === "null" ? null : bag.value;
  if (value === undefined) {
    const selector = frame.slot.plan.variants?.attribute;
    const attributes = {
      ...(selector && bag.$type !== undefined && { [selector.qualified]: bag.$type as string }),
      ...formatting?.declarations,
      ...formatting?.content?.attributes,
    };
    const kept = formatting?.content?.children?.map(({ node }) => node) ?? [];
    closeRefused(reading.context, frame, attributes, [frame.text, ...kept]);
    return;
  }
  const index = frame.index as number | undefined;
  reading.deliver(frame, value);
  if (!parent || parent.diverted > 0) return;
  if (formatting?.content) parent.ensureContent();
  addPart(parent.ensureFormatting(), field, index ?? 0, bag);
  if (!plan.text?.reference || value === null) return;
  const holder = parent.bag as Bag;
  reading.context.links.afterwards(() => {
    if (index === undefined) holder[field.property] = bag.value;
    else (holder[field.property] as unknown[])[index] = bag.value;
  });
}

/** An element that is only a text, such as `<size>4</size>`, gets an object just if it turns out to hold more. */
export function openSimple(reading: Reading, frame: Frame, tag: StartTag, selection: Selection): void {
  if (selection.slot.tag !== undefined || selection.member !== selection.slot || selection.nil)
    openObject(reading, frame, tag, selection);
  else if (tag.count > 0) readAttributes(reading.context, frame, tag);
}

export function closeSimple(reading: Reading, frame: Frame): void {
  const { context, scope } = reading;
  const { text, parent, start } = frame;
  const field = frame.plan.text as FieldPlan;
  const { reference } = field;
  const holdsMore = frame.bag !== undefined || frame.layout !== undefined;
  if (holdsMore || (reference && (!parent || reading.streams || isMoreThanKey(field, text, scope)))) {
    closeObject(reading, frame);
    return;
  }
  const value = reference ? text : convert(context, frame, field, text, start, scope);
  if (value === undefined) {
    closeRefused(context, frame, {}, [text]);
    return;
  }
  if (reference && parent) {
    const index = (frame.index as number | undefined) ?? -1;
    const holder = parent.bag as Bag;
    context.links.refer(new Link(holder, frame.field, reference, text, frame.scope, start, index, frame.ordinal));
  }
  if (context.origins) context.origins.owners[frame.ordinal] = value;
  reading.deliver(frame, value);
}

/** Gives absent fields their defaults, and reports those that are required or whose count is wrong. */
export function completeFields({ reporter }: Context, frame: Frame): void {
  const bag = frame.bag as Bag;
  const { plan, name, nil, start } = frame;
  for (const { code, message } of nil ? [] : checkFaults(name.qualified, plan, bag))
    reporter.report(code, "error", message, start, pathOf(frame));
  for (const field of plan.watched) {
    if (nil && field.kind !== "attribute") continue;
    const count = frame.countOf(field);
    if (count === 0 && field.hasDefault) bag[field.property] = defaultOf(field.definition);
    const fault = occurrenceFault(name.qualified, field, count);
    if (!fault) continue;
    const formatting = frame.ensureFormatting();
    formatting.miscounted = [...(formatting.miscounted ?? []), field.property];
    reporter.report(fault.code, "error", fault.message, start, pathOf(frame, field.property));
  }
}

export function registerKey({ links, reporter }: Context, frame: Frame, field: FieldPlan, object: Bag): void {
  const key = field.textOf(frame.bag as Bag);
  if (key === undefined) return;
  const { space, unique } = field.definition.key as { space: string | object; unique: boolean };
  if (links.register(space, new Target(key, object, frame.plan), frame.scope, frame.inner?.region) || !unique) return;
  const message = repeatedKey(field, key);
  reporter.report("duplicate-key", "error", message, frame.start, pathOf(frame, field.property));
}

export function addPart(formatting: Formatting, field: FieldPlan, index: number, bag: Bag): void {
  formatting.parts ??= new Map();
  const parts = formatting.parts.get(field.property) ?? [];
  if (parts.push({ index, count: 0, bag }) === 1) formatting.parts.set(field.property, parts);
}

/** Notes with each part how long its list has become. */
export function countParts({ parts }: Formatting, bag: Bag): void {
  for (const [property, own] of parts ?? [])
    for (const part of own) part.count = (bag[property] as unknown[] | null)?.length ?? 0;
}

/** Turns the entries that were gathered for a map into the map. Of entries with one key, the first counts. */
export function completeMap({ links, reporter, origins }: Context, frame: Frame, field: FieldPlan): void {
  const bag = frame.bag as Bag;
  const { key, value } = field.definition.entry as { key: string; value?: string };
  const entries = new Map<unknown, Bag>();
  const spares = new Set<unknown>();
  for (const entry of field.get(bag) as Bag[]) {
    const taken = entries.has(entry[key]);
    const usable = entry[key] !== undefined && !taken;
    if (!usable || (value !== undefined && formattingOf(entry)?.content)) frame.ensureContent();
    if (!usable || value !== undefined) addPart(frame.ensureFormatting(), field, usable ? entries.size : -1, entry);
    if (usable) entries.set(entry[key], entry);
    else {
      spares.add(entry);
      const message = taken ? `Two entries have the key ${quote(String(entry[key]))}.` : "An entry has no key.";
      reporter.report(
        taken ? "duplicate-key" : "missing-value",
        "error",
        message,
        frame.start,
        pathOf(frame, field.property),
      );
    }
  }
  for (const child of origins && spares.size > 0 ? origins.outline.children(frame.ordinal) : [])
    if (origins && spares.has(origins.owners[child])) origins.roles[child] = "surplus";
  const map = new Map<unknown, unknown>();
  const fill = (): void => {
    map.clear();
    for (const entry of entries.values()) map.set(entry[key], value === undefined ? entry : entry[value]);
  };
  fill();
  if (links.count > 0) links.afterwards(fill);
  bag[field.property] = map;
}

/** Turns the items that were gathered for a set into the set. */
export function completeSet({ links, reporter }: Context, frame: Frame, { property }: FieldPlan): void {
  const bag = frame.bag as Bag;
  const items = bag[property] as unknown[];
  const set = new Set(items);
  bag[property] = set;
  if (set.size < items.length)
    reporter.report(
      "duplicate-key",
      "error",
      "A value stands twice in this set.",
      frame.start,
      pathOf(frame, property),
    );
  if (links.count === 0) return;
  // References are resolved by their places in the list.
  links.beforehand(() => {
    bag[property] = items;
  });
  links.afterwards(() => {
    refill(set, items);
    bag[property] = set;
  });
}
