// Elements and text that give no value. They are kept as they are, so that nothing is lost.

import { quote } from "../../errors/wording.js";
import type { StartTag } from "../../xmlio/events.js";
import { tidy } from "../../xmlio/tidy.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import { Leftover, type Refusal } from "../plan/formatting.js";
import { pathOf } from "../plan/path.js";
import type { Bag, Slot } from "../plan/plan.js";
import { unknownElement } from "./choose.js";
import type { Context } from "./context.js";
import type { Frame, Reading } from "./frame.js";

/** An element that no field takes. */
export function openUnknown(reading: Reading, parent: Frame, tag: StartTag): void {
  const { reporter, keeps, origins } = reading.context;
  if (reporter.unknown)
    reporter.report(
      "unknown-element",
      reporter.unknown,
      unknownElement(parent, parent.plan, tag),
      tag.start,
      pathOf(parent),
    );
  const element = reading.capture(tag, "unknown", () => keeps && parent.keep(new Leftover(element)));
  origins?.openTag(tag, "unknown", undefined, undefined, element);
}

/** Text in an element that takes none. */
export function keepText({ reporter, keeps }: Context, frame: Frame, text: string, start: number): void {
  const message = `<${frame.name.qualified}> takes no text, but has ${quote(text.trim())}.`;
  if (reporter.unknown)
    reporter.report("unknown-text", reporter.unknown, message, start + text.search(/\S/), pathOf(frame));
  if (keeps) frame.keep(new Leftover(text));
}

/** An element that its field cannot take, as its start tag shows. */
export function openRefused(
  reading: Reading,
  parent: Frame | undefined,
  tag: StartTag,
  slot: Slot,
  refusal: Refusal,
): void {
  const { context } = reading;
  const { field, code, message } = refusal;
  const isSurplus = code === "wrong-count";
  const holder = parent ?? context.reporter.fail("wrong-root", message, tag.start);
  context.reporter.report(code, "error", message, tag.start, pathOf(holder, isSurplus ? undefined : field.property));
  const element = reading.capture(tag, "unknown", () => keepRefused(context, holder, refusal, element, ordinal));
  const ordinal = context.origins?.openTag(tag, isSurplus ? "surplus" : "reject", slot, undefined, element) ?? 0;
}

/** An element whose content has turned out not to convert. */
export function closeRefused(
  context: Context,
  frame: Frame,
  attributes: Record<string, string>,
  children: XmlNode[],
): void {
  const { name, uri, parent, formatting, field, ordinal } = frame;
  if (!parent) return;
  const element = { name: name.qualified, namespace: uri, attributes, children, prefixes: formatting?.prefixes };
  if (context.origins) context.origins.roles[ordinal] = "reject";
  keepRefused(context, parent, { field, code: frame.refusalCode, message: frame.refusal }, element, ordinal);
}

function keepRefused(
  { origins }: Context,
  parent: Frame,
  refusal: Refusal,
  element: XmlElement,
  ordinal: number,
): void {
  const { field, code } = refusal;
  if (field.kind !== "mixed") {
    parent.keep(new Leftover(element, field, code === "wrong-count"));
    if (refusal.message === "") return;
    parent.refuse(refusal);
    parent.seen |= field.bit;
    return;
  }
  // Mixed content can hold it as a tree.
  (field.get(parent.bag as Bag) as unknown[]).push(tidy(element, true));
  if (!origins) return;
  origins.owners[ordinal] = element;
  origins.members[ordinal] = undefined;
  origins.roles.fill("tree", ordinal, origins.outline.count);
}
