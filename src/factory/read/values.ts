import type { ErrorCode } from "../../errors/codes.js";
import type { Problem } from "../../errors/problem.js";
import { reasonOf } from "../../errors/propbind-error.js";
import { asLimit, isPastLimit } from "../../errors/within-stack.js";
import { nearMisses } from "../../errors/wording.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Attribute, Name, StartTag } from "../../xmlio/events.js";
import { type Namespaces, type PrefixScope, XML_URI, XMLNS_URI, XSI_URI } from "../../xmlio/namespaces.js";
import { setOwn } from "../../xmlio/own-property.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { notePrefixes, noteValuePrefix } from "../../xmlio/tree-builder.js";
import type { Codec } from "../codecs/codec.js";
import { string } from "../codecs/text.js";
import { BoundRecord, type Content, type Formatting } from "../plan/formatting.js";
import { pathOf } from "../plan/path.js";
import type { Bag, FieldPlan } from "../plan/plan.js";
import { forbiddenValue } from "../plan/rules.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";
import { Link } from "./links.js";

/** What is wrong with a text. A value that only breaks a rule of its codec is still read. */
export class Failure {
  constructor(
    readonly message: string,
    readonly severity: Problem["severity"],
    readonly value?: unknown,
    readonly code: ErrorCode = "invalid-value",
  ) {}
}

/** The value of a text, or a Failure. Rules that only warn are not checked if nobody would hear of it. */
export function parseValue(field: FieldPlan, text: string, scope: PrefixScope, warns: boolean): unknown {
  const codec = field.codec as Codec;
  let value: unknown;
  try {
    value = codec.parse(text, scope);
    if (!codec.check) return value;
    const severity = codec.severity ?? "error";
    const rule = severity === "error" || warns ? codec.check(value, text) : undefined;
    return rule === undefined ? value : new Failure(forbiddenValue(text, rule), severity, value);
  } catch (error) {
    // Past a limit, it is not known whether the text is valid.
    if (isPastLimit(error)) return new Failure(asLimit("The value", error).reason, "error", value, "limit-exceeded");
    return new Failure(reasonOf(error), "error", value);
  }
}

/** Converts text, or reports why it cannot and gives undefined. */
export function convert(
  context: Context,
  frame: Frame,
  field: FieldPlan,
  text: string,
  start: number,
  scope: PrefixScope,
): unknown {
  if (field.codec === string) return text;
  const { reporter, outcomes } = context;
  const outcome = outcomes?.has(field) ? outcomes.get(field) : parseValue(field, text, scope, reporter.warns);
  outcomes?.delete(field);
  // A codec that gives undefined says that the value is absent, which is no fault.
  frame.refusal = "";
  if (!(outcome instanceof Failure)) return outcome;
  frame.refusal = outcome.message;
  frame.refusalCode = outcome.code;
  reporter.report(outcome.code, outcome.severity, outcome.message, start, pathOf(frame, field.property));
  return outcome.value;
}

/** Whether a reference's text may be more than the key of its target. */
export function isMoreThanKey(field: FieldPlan, text: string, scope: PrefixScope): boolean {
  if (field.reference?.paths) return text.includes(field.reference.separator);
  if (field.reference?.many) return text.includes(":");
  const colon = text.indexOf(":");
  return colon > 0 && scope.lookup(text.slice(0, colon).trim()) !== undefined;
}

export function noteReferenceText(
  formatting: Formatting,
  field: FieldPlan,
  text: string,
  scope: PrefixScope,
): Formatting {
  formatting.referenceTexts = (formatting.referenceTexts ?? new Map()).set(field.property, text);
  noteValuePrefix(formatting, text, scope);
  return formatting;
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
  const value = reference ? text : convert(context, frame, field, text, start, scope);
  if (value === undefined) {
    if (frame.refusal === "") return false;
    frame.seen |= field.bit;
    if (!frame.plan.simple || frame.slot.tag !== undefined)
      frame.refuse({ field, code: frame.refusalCode, message: frame.refusal });
    return false;
  }
  bag[field.property] = value;
  frame.noteValue(field);
  if (reference) {
    context.links.refer(new Link(bag, field, reference, text, frame.scope, start));
    if (isMoreThanKey(field, text, scope)) noteReferenceText(frame.ensureFormatting(), field, text, scope);
  }
  return true;
}

export function keepAttribute(
  formatting: Formatting,
  content: Content,
  name: Name,
  value: string,
  scope: PrefixScope,
): void {
  content.attributes ??= {};
  setOwn(content.attributes, name.qualified, value);
  notePrefixes(formatting, name, value, scope);
}

/** Whether any element may have the attributes of a namespace. */
export function isKeptSilently(uri: string): boolean {
  return uri === XSI_URI || uri === XML_URI;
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
      const formatting = frame.ensureFormatting();
      formatting.declarations ??= {};
      formatting.declarations[name.qualified] = attribute.value;
      continue;
    }
    let field = attributeByName.get(name.local);
    if (field) {
      const canonical = uri === "" ? uri : context.canonical(uri, name.prefix);
      while (field && field.name?.uri !== canonical) field = field.next;
    }
    if (!field) readOtherAttribute(context, frame, attribute, tag);
    else if (!assign(context, frame, field, attribute.value, attribute.start, tag.scope)) {
      keepAttribute(frame.ensureFormatting(), frame.ensureContent(), name, attribute.value, tag.scope);
    }
  }
}

export function takesOtherAttribute(field: FieldPlan, uri: string): boolean {
  return uri !== XSI_URI && (uri !== "" || field.definition.name === "*");
}

/** Starts the record of `x.anyAttributes`. */
export function newRecord(formatting: Formatting, { lasting }: Namespaces): Record<string, string> {
  formatting.bindings = lasting;
  return BoundRecord.create(lasting);
}

function addDeclarations(record: Record<string, string>, { name, value }: Attribute, scope: PrefixScope): void {
  const used: Pick<XmlElement, "prefixes"> = {};
  notePrefixes(used, name, value, scope);
  for (const [prefix, uri] of Object.entries(used.prefixes ?? {})) record[`xmlns:${prefix}`] = uri;
}

/** Whether `xsi:type` gives a simple element a type of its own, whose attributes the mapping cannot know. */
function hasOwnType({ plan }: Frame, { attributes, count }: StartTag): boolean {
  return plan.simple && attributes.slice(0, count).some(({ name, uri }) => uri === XSI_URI && name.local === "type");
}

function readOtherAttribute(context: Context, frame: Frame, attribute: Attribute, tag: StartTag): void {
  const { name, uri } = attribute;
  const { scope } = tag;
  const { anyAttributes, attributeByName } = frame.plan;
  if (anyAttributes && takesOtherAttribute(anyAttributes, uri)) {
    const bag = frame.bag as Bag;
    const record = (anyAttributes.get(bag) ?? newRecord(frame.ensureFormatting(), scope)) as Record<string, string>;
    bag[anyAttributes.property] = record;
    setOwn(record, name.qualified, attribute.value);
    if (anyAttributes.definition.declares) addDeclarations(record, attribute, scope);
    return;
  }
  const severity = context.reporter.unknown;
  if (severity && !isKeptSilently(uri) && !hasOwnType(frame, tag)) {
    const hint = uri === "" ? nearMisses(name.local, attributeByName.keys()) : "";
    const message = `<${frame.name.qualified}> has no attribute "${name.qualified}".${hint}`;
    context.reporter.report("unknown-attribute", severity, message, attribute.start, pathOf(frame));
  }
  if (context.keeps) keepAttribute(frame.ensureFormatting(), frame.ensureContent(), name, attribute.value, scope);
}

/** Whether an element's text is no value of its field, but its absence. */
export function isAbsentText({ codec, hasDefault, min }: FieldPlan, text: string, isBlank: boolean): boolean {
  if (!isBlank) return false;
  const isString = codec?.name === "string";
  return hasDefault ? text === "" || !isString : !isString && min === 0;
}

/** Reads the text that a frame has gathered into its text field. Around child elements, white space alone is no text. */
export function readText(context: Context, frame: Frame, field: FieldPlan, scope: PrefixScope): void {
  const { text } = frame;
  const blank = text === "" || isBlank(text);
  if (frame.layout) {
    if (blank && !frame.plan.simple) return;
    frame.irregular = true;
    frame.ensureFormatting().text = text;
  }
  const absent = frame.nil || isAbsentText(field, text, blank);
  const isTaken = absent ? blank : assign(context, frame, field, text, frame.start, scope);
  if (!isTaken) frame.ensureContent().text = text;
}
