import { reasonOf } from "../../errors/propbind-error.js";
import { nearMisses, quote } from "../../errors/wording.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Attribute, StartTag } from "../../xmlio/events.js";
import { type PrefixScope, XML_URI, XMLNS_URI, XSI_URI } from "../../xmlio/namespaces.js";
import { setOwn } from "../../xmlio/own-property.js";
import { notePrefixes, noteValuePrefix } from "../../xmlio/tree-builder.js";
import { string } from "../codecs/text.js";
import type { Extras } from "../extras.js";
import type { Codec } from "../model.js";
import type { Bag, FieldPlan } from "../plan/field-plan.js";
import { pathOf } from "../plan/item.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";

/** Converts text, or reports why it cannot and gives undefined. */
export function convert(
  context: Context,
  frame: Frame,
  field: FieldPlan,
  text: string,
  start: number,
  scope: PrefixScope,
): unknown {
  const codec = field.codec as Codec;
  if (codec === string) return text;
  const { reporter } = context;
  let value: unknown;
  try {
    value = codec.parse(text, scope);
  } catch (error) {
    reporter.report("invalid-value", "error", reasonOf(error), start, pathOf(frame, field.property));
    return undefined;
  }
  const severity = codec.severity ?? "error";
  const fault = codec.check && (severity === "error" || reporter.warns) ? codec.check(value, text) : undefined;
  if (fault !== undefined)
    reporter.report(
      "invalid-value",
      severity,
      `${quote(text)} is not allowed. ${fault}`,
      start,
      pathOf(frame, field.property),
    );
  return value;
}

/** Whether a reference's text may be more than the key of its target. */
export function isSpelled(field: FieldPlan, text: string, scope: PrefixScope): boolean {
  if (field.reference?.paths) return text.includes("/");
  const colon = text.indexOf(":");
  return colon > 0 && scope.lookup(text.slice(0, colon).trim()) !== undefined;
}

/** Reads the text of an attribute or an element into the frame's object, and tells whether it gave a value. */
function assign(
  context: Context,
  frame: Frame,
  field: FieldPlan,
  text: string,
  start: number,
  scope: PrefixScope,
): boolean {
  const bag = frame.bag as Bag;
  const { reference } = field;
  frame.seen |= field.bit;
  if (reference) {
    bag[field.property] = text;
    context.links.refer({ holder: bag, field, index: -1, reference, text, scope: frame.scope, start });
    if (isSpelled(field, text, scope)) {
      const extras = frame.ensureExtras();
      extras.spellings = (extras.spellings ?? new Map()).set(field.property, text);
      noteValuePrefix(extras, text, scope);
    }
    return true;
  }
  const value = convert(context, frame, field, text, start, scope);
  if (value === undefined) return false;
  bag[field.property] = value;
  if (field.bit !== 0 && field.definition.default !== undefined) frame.explicit |= field.bit;
  return true;
}

function keepAttribute(extras: Extras, attribute: Attribute, scope: PrefixScope): void {
  extras.attributes ??= {};
  setOwn(extras.attributes, attribute.name.qualified, attribute.value);
  notePrefixes(extras, attribute, scope);
}

/** Reads a tag's attributes, but for those that chose its type or made it nil. */
export function readAttributes(
  context: Context,
  frame: Frame,
  tag: StartTag,
  selector?: Attribute,
  nil?: Attribute,
): void {
  const { attributeByName } = frame.plan;
  for (let i = 0; i < tag.count; i++) {
    const attribute = tag.attributes[i];
    if (attribute === selector || attribute === nil) continue;
    const { name, uri } = attribute;
    if (uri === XMLNS_URI) {
      keepAttribute(frame.ensureExtras(), attribute, tag.scope);
      continue;
    }
    let field = attributeByName.get(name.local);
    if (field) {
      const canonical = uri === "" ? uri : context.canonical(uri, name.prefix);
      while (field && field.name?.uri !== canonical) field = field.next;
    }
    if (!field) readOtherAttribute(context, frame, attribute, tag.scope);
    else if (!assign(context, frame, field, attribute.value, attribute.start, tag.scope)) {
      keepAttribute(frame.ensureContent(), attribute, tag.scope);
    }
  }
}

function readOtherAttribute(context: Context, frame: Frame, attribute: Attribute, scope: PrefixScope): void {
  const { name, uri } = attribute;
  const { anyAttributes, attributeByName } = frame.plan;
  if (anyAttributes && uri !== XSI_URI && (uri !== "" || anyAttributes.definition.name === "*")) {
    const bag = frame.bag as Bag;
    const record = (anyAttributes.get(bag) ?? {}) as Record<string, string>;
    bag[anyAttributes.property] = record;
    setOwn(record, name.qualified, attribute.value);
    notePrefixes(frame.ensureExtras(), attribute, scope);
    return;
  }
  const severity = context.reporter.unknown;
  if (severity && uri !== XSI_URI && uri !== XML_URI) {
    const hint = uri === "" ? nearMisses(name.local, attributeByName.keys()) : "";
    const message = `<${frame.name.qualified}> has no attribute "${name.qualified}".${hint}`;
    context.reporter.report("unknown-attribute", severity, message, attribute.start, pathOf(frame));
  }
  if (context.keeps) keepAttribute(frame.ensureContent(), attribute, scope);
}

/** Reads the text that a frame has gathered into its text field. Around child elements, white space alone is no text. */
export function readText(context: Context, frame: Frame, field: FieldPlan, scope: PrefixScope): void {
  const { text } = frame;
  const blank = text === "" || isBlank(text);
  if (frame.childCount > 0) {
    if (blank && !frame.plan.simple) return;
    frame.irregular = true;
    frame.ensureExtras().text = text;
  }
  const isString = field.codec?.name === "string";
  const { required, default: fallback } = field.definition;
  const absent = frame.nil || (blank && (fallback !== undefined ? text === "" || !isString : !isString && !required));
  if (absent ? text === "" : assign(context, frame, field, text, frame.start, scope)) return;
  const extras = blank ? frame.ensureExtras() : frame.ensureContent();
  extras.text = text;
  extras.textRejected = true;
}
