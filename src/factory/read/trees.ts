// An element that is read as an untyped tree: it stays one for `x.any`, and goes to the user's handler for `x.manual`.

import type { ErrorCode } from "../../errors/codes.js";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { fingerprintOf } from "../../iterators/fingerprint.js";
import type { StartTag } from "../../xmlio/events.js";
import { tidy } from "../../xmlio/tidy.js";
import type { XmlElement } from "../../xmlio/tree.js";
import type { Manual } from "../mapping/model.js";
import { pathOf } from "../plan/path.js";
import type { Bag } from "../plan/plan.js";
import type { Selection } from "./choose.js";
import type { Frame, Reading } from "./frame.js";
import { closeRefused } from "./leftovers.js";
import { closeObject, newBag } from "./objects.js";

export function openTree(reading: Reading, frame: Frame, tag: StartTag, selection: Selection): void {
  const { type } = frame.plan;
  const selector = selection.selector && { [selection.selector.name.qualified]: selection.selector.value };
  if (type.kind === "manual") frame.bag = newBag(selection);
  const element = reading.capture(tag, "tree", () => {
    tidy(element, frame.field.kind === "mixed");
    if (type.kind === "manual") closeManual(reading, frame, type, element, selector);
    else closeTree(reading, frame, element);
  });
  if (selection.selector) delete element.attributes[selection.selector.name.qualified];
}

function closeTree(reading: Reading, frame: Frame, element: XmlElement): void {
  const { origins } = reading.context;
  if (origins) {
    origins.owners[frame.ordinal] = element;
    origins.roles[frame.ordinal] = "tree";
  }
  reading.deliver(frame, element);
}

function closeManual(
  reading: Reading,
  frame: Frame,
  { handlers }: Manual,
  element: XmlElement,
  selector?: Record<string, string>,
): void {
  const { context } = reading;
  const bag = frame.bag as Bag;
  try {
    bag.value = frame.nil ? null : handlers.read(element);
    if (context.origins && !frame.nil)
      frame.ensureFormatting().manual = { element, fingerprint: fingerprintOf(handlers.write(bag.value)) };
  } catch (error) {
    frame.refusal = reasonOf(error);
    frame.refusalCode = "invalid-value";
    const code = error instanceof PropbindError ? (error.code as ErrorCode) : "invalid-value";
    context.reporter.report(code, "error", frame.refusal, frame.start, pathOf(frame));
    closeRefused(context, frame, { ...selector, ...element.attributes }, element.children);
    return;
  }
  closeObject(reading, frame);
}
