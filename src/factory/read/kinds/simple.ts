import { Link } from "../links.js";
// An element that is only a text. It gets an object just if it turns out to hold more.

import type { StartTag } from "../../../xmlio/events.js";
import type { Bag, FieldPlan } from "../../plan/plan.js";
import type { Frame } from "../frame.js";
import { convert, isMoreThanKey, readAttributes } from "../values.js";
import { closeRefused } from "./leftover.js";
import { closeObject, openObject } from "./object.js";
import type { Choice, Reading } from "./reading.js";

export function openSimple(reading: Reading, frame: Frame, tag: StartTag, choice: Choice): void {
  if (choice.slot.tag !== undefined || choice.member !== choice.slot || choice.nil)
    openObject(reading, frame, tag, choice);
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
