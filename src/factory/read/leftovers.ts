// Elements and text that give no value. They are kept as they are, so that nothing is lost.

import { quote } from "../../errors/wording.js";
import type { StartTag } from "../../xmlio/events.js";
import { tidy } from "../../xmlio/tidy.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import { Leftover, type Refusal } from "../plan/formatting.js";
import { pathOf } from "../plan/path.js";
import type { Bag, FieldPlan, Slot } from "../plan/plan.js";
import type { Fault } from "../plan/rules.js";
import { unknownElement } from "./choose.js";
import type { Frame, Reading } from "./frame.js";

/** Keeps an element that no field takes. */
export function openUnknown(reading: Reading, parent: Frame, tag: StartTag): void {
  const { context } = reading;
  if (context.unknown)
    context.report("unknown-element", context.unknown, unknownElement(parent, tag), tag.start, pathOf(parent));
  const element = reading.capture(tag, "unknown", () => context.keeps && parent.keep(new Leftover(element)));
  context.origins?.openTag(tag, "unknown", undefined, undefined, element);
}

/** Keeps text in an element that takes none. */
export function keepText(frame: Frame, text: string, start: number): void {
  const { context } = frame;
  const message = `<${frame.name.qualified}> takes no text, but has ${quote(text.trim())}.`;
  if (context.unknown)
    context.report("unknown-text", context.unknown, message, start + text.search(/\S/), pathOf(frame));
  if (context.keeps) frame.keep(new Leftover(text));
}

/** Keeps an element whose start tag shows that its field cannot take it, as with `<shape type="odd">`. */
export function openRefused(reading: Reading, tag: StartTag, slot: Slot, refusal: Refusal): void {
  const { context } = reading;
  const { field, code, message } = refusal;
  const isSurplus = code === "wrong-count";
  const parent = reading.top ?? context.fail("wrong-root", message, tag.start);
  context.report(code, "error", message, tag.start, pathOf(parent, isSurplus ? undefined : field.property));
  const element = reading.capture(tag, "unknown", () => keepRefused(parent, field, refusal, element, ordinal));
  const ordinal = context.origins?.openTag(tag, isSurplus ? "surplus" : "reject", slot, undefined, element) ?? 0;
}

/** Keeps an element whose content has turned out not to convert, as with `<size>big</size>`. */
export function closeRefused(frame: Frame, attributes: Record<string, string>, children: XmlNode[]): void {
  const { context, name, uri, parent, formatting, field, fault, ordinal } = frame;
  if (!parent) return;
  const element = { name: name.qualified, namespace: uri, attributes, children, prefixes: formatting?.prefixes };
  if (context.origins) context.origins.roles[ordinal] = "reject";
  keepRefused(parent, field, fault, element, ordinal);
}

function keepRefused(parent: Frame, field: FieldPlan, fault: Fault | undefined, node: XmlElement, at: number): void {
  if (field.kind !== "mixed") {
    parent.keep(new Leftover(node, field, fault?.code === "wrong-count"));
    if (fault) parent.refuse({ field, code: fault.code, message: fault.message });
    return;
  }
  // Mixed content can hold it as an untyped tree.
  (field.get(parent.bag as Bag) as unknown[]).push(tidy(node, true));
  const { origins } = parent.context;
  if (!origins) return;
  origins.owners[at] = node;
  origins.members[at] = undefined;
  origins.roles.fill("tree", at, origins.outline.count);
}
