// An element that is read into an object, field by field.

import { isBlank } from "../../xmlio/chars.js";
import type { StartTag } from "../../xmlio/events.js";
import type { XmlNode } from "../../xmlio/tree.js";
import { defaultOf } from "../mapping/inheritance.js";
import { attachFormatting, keepInSpreads } from "../plan/formatting.js";
import type { Bag, FieldPlan } from "../plan/plan.js";
import { checkFaults, occurrenceFault, repeatedKey } from "../plan/rules.js";
import type { Selection } from "./choose.js";
import { completeMap, completeSet } from "./collections.js";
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

export function openObject(frame: Frame, tag: StartTag, selection: Selection): void {
  const { plan } = frame;
  const bag = newBag(selection);
  frame.bag = bag;
  if (tag.count > 0) readAttributes(frame, tag, selection.selector, selection.nil);
  for (const { property } of plan.collections) bag[property] = [];
  if (plan.lookups.length > 0) readLookups(frame);
  if (plan.class && !frame.nil) constructEarly(frame);
}

export function addText(frame: Frame, text: string, start: number): void {
  const { plan } = frame;
  if (plan.text) frame.text += text;
  else if (plan.mixed) {
    const content = plan.mixed.get(frame.bag as Bag) as unknown[];
    if (typeof content.at(-1) === "string") content[content.length - 1] += text;
    else if (text !== "") content.push(text);
  } else if (!isBlank(text)) keepText(frame, text, start);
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
  const { context, plan } = frame;
  frame.bag ??= {};
  const { bag } = frame;
  const isNilObject = frame.nil && context.mapping.options.nilObjects === true && holdsMoreThanNull(frame, bag);
  const nil = frame.nil && !isNilObject;
  if (isNilObject) bag.$nil = true;
  if (plan.text) readText(frame, plan.text);
  if (!nil) completeFields(frame);
  const asString = plan.mixed?.definition.asString;
  if (plan.mixed && asString) bag[plan.mixed.property] = asString.toValue(plan.mixed.get(bag) as XmlNode[]);
  for (const field of plan.hasMaps ? plan.collections : []) {
    if (field.kind === "map") completeMap(frame, field);
    else if (field.definition.asSet) completeSet(frame, field);
  }
  const object = plan.class && !plan.tree && !nil ? completeInstance(frame) : bag;
  if (plan.key) registerKey(frame, plan.key, object);
  if (frame.irregular) frame.ensureFormatting().layout = frame.layout;
  if (!frame.parent && context.aliases.size > 0) frame.ensureFormatting().aliases = context.aliases;
  if (!frame.parent && mustKeepVersion(context, bag)) keepInSpreads(object, frame.ensureFormatting());
  frame.formatting?.countParts(bag);
  attachFormatting(object, frame.field, frame.formatting, frame.explicit);

  const boxed = plan.transparent && frame.slot.tag !== undefined;
  context.origins?.became(frame.ordinal, frame.elided !== undefined || (nil && !boxed) ? "part" : "object", object);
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
    closeRefused(frame, attributes, [frame.text, ...kept]);
    return;
  }
  const index = frame.index as number | undefined;
  reading.deliver(frame, value);
  if (!parent || parent.diverted > 0) return;
  if (formatting?.content) parent.ensureContent();
  parent.ensureFormatting().addPart(field, index ?? 0, bag);
  if (!plan.text?.reference || value === null) return;
  const holder = parent.bag as Bag;
  frame.context.links.afterwards(() => {
    if (index === undefined) holder[field.property] = bag.value;
    else (holder[field.property] as unknown[])[index] = bag.value;
  });
}

/** An element that is only a text, such as `<size>4</size>`, gets an object just if it turns out to hold more. */
export function openSimple(frame: Frame, tag: StartTag, selection: Selection): void {
  if (selection.slot.tag !== undefined || selection.member !== selection.slot || selection.nil)
    openObject(frame, tag, selection);
  else if (tag.count > 0) readAttributes(frame, tag);
}

export function closeSimple(reading: Reading, frame: Frame): void {
  const { context, text, parent, start } = frame;
  const field = frame.plan.text as FieldPlan;
  const { reference } = field;
  const holdsMore = frame.bag !== undefined || frame.layout !== undefined;
  if (holdsMore || (reference && (!parent || context.streams || isMoreThanKey(field, text, context.scope)))) {
    closeObject(reading, frame);
    return;
  }
  const value = reference ? text : convert(frame, field, text, start);
  if (value === undefined) {
    closeRefused(frame, {}, [text]);
    return;
  }
  if (reference && parent) {
    const index = (frame.index as number | undefined) ?? -1;
    const holder = parent.bag as Bag;
    context.links.refer(new Link(holder, frame.field, reference, text, frame.scope, start, index, frame.ordinal));
  }
  context.origins?.became(frame.ordinal, "value", value);
  reading.deliver(frame, value);
}

/** Gives absent fields their defaults, and reports those that are required or whose count is wrong. */
function completeFields(frame: Frame): void {
  const bag = frame.bag as Bag;
  const { plan, name, nil } = frame;
  if (!nil) for (const { code, message } of checkFaults(name.qualified, plan, bag)) frame.report(code, message);
  for (const field of plan.watched) {
    if (nil && field.kind !== "attribute") continue;
    const count = frame.countOf(field);
    if (count === 0 && field.hasDefault) bag[field.property] = defaultOf(field.definition);
    const fault = occurrenceFault(name.qualified, field, count);
    if (!fault) continue;
    const formatting = frame.ensureFormatting();
    formatting.miscounted = [...(formatting.miscounted ?? []), field.property];
    frame.report(fault.code, fault.message, field.property);
  }
}

function registerKey(frame: Frame, field: FieldPlan, object: Bag): void {
  const key = field.textOf(frame.bag as Bag);
  if (key !== undefined && !frame.context.links.register(new Target(key, object, frame.plan), frame))
    frame.report("duplicate-key", repeatedKey(field, key), field.property);
}
