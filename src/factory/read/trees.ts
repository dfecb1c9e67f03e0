// An element that is read as an untyped tree: it stays one for `x.any`, and goes to the user's handler for `x.manual`.

import { fingerprintOf } from "../../iterators/fingerprint.js";
import type { StartTag } from "../../xmlio/events.js";
import { tidy } from "../../xmlio/tidy.js";
import type { XmlElement } from "../../xmlio/tree.js";
import type { Manual } from "../mapping/model.js";
import type { Bag } from "../plan/plan.js";
import { faultOf } from "../plan/rules.js";
import type { Selection } from "./choose.js";
import type { Frame, Reading } from "./frame.js";
import { closeRefused } from "./leftovers.js";
import { closeObject, newBag } from "./objects.js";

export function openTree(reading: Reading, frame: Frame, tag: StartTag, selection: Selection): void {
  const isManual = frame.plan.type.kind === "manual";
  const selector = selection.selector && { [selection.selector.name.qualified]: selection.selector.value };
  if (isManual) frame.bag = newBag(selection);
  const element = reading.capture(tag, "tree", () => {
    tidy(element, frame.field.kind === "mixed");
    if (!isManual) {
      frame.context.origins?.became(frame.ordinal, "tree", element);
      reading.deliver(frame, element);
    } else if (readByHand(frame, element)) closeObject(reading, frame);
    else closeRefused(frame, { ...selector, ...element.attributes }, element.children);
  });
  if (selection.selector) delete element.attributes[selection.selector.name.qualified];
}

/** Gives an element to its manual handler, and tells whether that has taken it. */
function readByHand(frame: Frame, element: XmlElement): boolean {
  const [{ handlers }, bag] = [frame.plan.type as Manual, frame.bag as Bag];
  try {
    bag.value = frame.nil ? null : handlers.read(element);
    if (frame.context.origins && !frame.nil)
      frame.ensureFormatting().manual = { element, fingerprint: fingerprintOf(handlers.write(bag.value)) };
    return true;
  } catch (error) {
    frame.fault = faultOf(error);
    frame.report(frame.fault.code, frame.fault.message);
    return false;
  }
}
