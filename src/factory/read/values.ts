import type { ErrorCode } from "../../errors/codes.js";
import type { Problem } from "../../errors/problem.js";
import { reasonOf } from "../../errors/propbind-error.js";
import { asLimit, isPastLimit } from "../../errors/within-stack.js";
import { nearMisses } from "../../errors/wording.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Attribute, Name, StartTag } from "../../xmlio/events.js";
import { type PrefixScope, XML_URI, XMLNS_URI, XSI_URI } from "../../xmlio/namespaces.js";
import { setOwn } from "../../xmlio/own-property.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { notePrefixes, noteValuePrefix } from "../../xmlio/tree-builder.js";
import type { Codec } from "../codecs/codec.js";
import { string } from "../codecs/text.js";
import { BoundRecord, Formatting } from "../plan/formatting.js";
import { pathOf } from "../plan/path.js";
import { attributeField, type Bag, type FieldPlan, type ReferencePlan } from "../plan/plan.js";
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
export function parseValue(field: FieldPlan, text: string, { scope, warns }: Context): unknown {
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
export function convert(frame: Frame, field: FieldPlan, text: string, start: number): unknown {
  if (field.codec === string) return text;
  const { context } = frame;
  const outcome = context.outcomes?.has(field) ? context.outcomes.get(field) : parseValue(field, text, context);
  context.outcomes?.delete(field);
  frame.fault = outcome instanceof Failure ? outcome : undefined;
  if (!(outcome instanceof Failure)) return outcome;
  context.report(outcome.code, outcome.severity, outcome.message, start, pathOf(frame, field.property));
  return outcome.value;
}

/** Whether a reference's text may be more than the key of its target, as `tns:order` and `../end` are. */
export function isMoreThanKey({ reference }: FieldPlan, text: string, scope: PrefixScope): boolean {
  if (reference?.paths) return text.includes(reference.separator);
  if (reference?.many) return text.includes(":");
  const colon = text.indexOf(":");
  return colon > 0 && scope.lookup(text.slice(0, colon).trim()) !== undefined;
}

/** Notes a reference in an attribute or in the element's own text. It is resolved at the end of the document. */
export function refer(frame: Frame, field: FieldPlan, text: string, start: number): void {
  const { links, scope } = frame.context;
  links.refer(new Link(frame.bag as Bag, field, field.reference as ReferencePlan, text, frame.scope, start));
  if (!isMoreThanKey(field, text, scope)) return;
  const formatting = frame.ensureFormatting();
  formatting.referenceTexts = (formatting.referenceTexts ?? new Map()).set(field.property, text);
  noteValuePrefix(formatting, text, scope);
}

/** Reads the text of an attribute or an element into the frame's object, and tells whether it gave a value. */
function assign(frame: Frame, field: FieldPlan, text: string, start: number): boolean {
  const value = field.reference ? text : convert(frame, field, text, start);
  if (value !== undefined) {
    (frame.bag as Bag)[field.property] = value;
    frame.noteValue(field);
    if (field.reference) refer(frame, field, text, start);
  } else if (frame.fault) {
    frame.seen |= field.bit;
    const { code, message } = frame.fault;
    // For `<size>big</size>` there is no object, so it is the parent that notes the refusal.
    if (!frame.plan.simple || frame.slot.tag !== undefined) frame.refuse({ field, code, message });
  }
  return value !== undefined;
}

/** Keeps an attribute that is unknown, or whose text did not convert. */
export function keepAttribute(frame: Frame, name: Name, value: string): void {
  const content = frame.ensureContent();
  content.attributes ??= {};
  setOwn(content.attributes, name.qualified, value);
  notePrefixes(frame.ensureFormatting(), name, value, frame.context.scope);
}

/** Whether any element may have the attributes of a namespace. */
export function isKeptSilently(uri: string): boolean {
  return uri === XSI_URI || uri === XML_URI;
}

/** Reads a tag's attributes, but for those that chose its type or made it nil. */
export function readAttributes(frame: Frame, tag: StartTag, selector?: Attribute, nil?: Attribute): void {
  const { context, plan } = frame;
  for (let i = 0; i < tag.count; i++) {
    const attribute = tag.attributes[i];
    if (attribute === selector || attribute === nil) continue;
    const { name, uri, value, start } = attribute;
    if (uri === XMLNS_URI) {
      const formatting = frame.ensureFormatting();
      formatting.declarations ??= {};
      formatting.declarations[name.qualified] = value;
      continue;
    }
    const mayBeField = uri !== "" && plan.attributeByName.has(name.local);
    const field = attributeField(plan, name.local, mayBeField ? context.canonical(uri, name.prefix) : uri);
    if (!field) readOtherAttribute(frame, attribute, tag);
    else if (!assign(frame, field, value, start)) keepAttribute(frame, name, value);
  }
}

export function takesOtherAttribute(field: FieldPlan, uri: string): boolean {
  return uri !== XSI_URI && (uri !== "" || field.definition.name === "*");
}

/** Starts the record of `x.anyAttributes`. */
export function newRecord(frame: Frame): Record<string, string> {
  const { lasting } = frame.context.scope;
  frame.formatting ??= new Formatting();
  frame.formatting.bindings = lasting;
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

function readOtherAttribute(frame: Frame, attribute: Attribute, tag: StartTag): void {
  const { context } = frame;
  const { name, uri } = attribute;
  const { scope } = tag;
  const { anyAttributes, attributeByName } = frame.plan;
  if (anyAttributes && takesOtherAttribute(anyAttributes, uri)) {
    const bag = frame.bag as Bag;
    const record = (anyAttributes.get(bag) ?? newRecord(frame)) as Record<string, string>;
    bag[anyAttributes.property] = record;
    setOwn(record, name.qualified, attribute.value);
    if (anyAttributes.definition.declares) addDeclarations(record, attribute, scope);
    return;
  }
  if (context.unknown && !isKeptSilently(uri) && !hasOwnType(frame, tag)) {
    const hint = uri === "" ? nearMisses(name.local, attributeByName.keys()) : "";
    const message = `<${frame.name.qualified}> has no attribute "${name.qualified}".${hint}`;
    context.report("unknown-attribute", context.unknown, message, attribute.start, pathOf(frame));
  }
  if (context.keeps) keepAttribute(frame, name, attribute.value);
}

/** Whether an element's text is no value of its field, but its absence. */
export function isAbsentText({ codec, hasDefault, min }: FieldPlan, text: string, isBlank: boolean): boolean {
  if (!isBlank) return false;
  const isString = codec?.name === "string";
  return hasDefault ? text === "" || !isString : !isString && min === 0;
}

/** Reads the text that a frame has gathered into its text field. Around child elements, white space alone is no text. */
export function readText(frame: Frame, field: FieldPlan): void {
  const { text } = frame;
  const blank = text === "" || isBlank(text);
  if (frame.layout) {
    if (blank && !frame.plan.simple) return;
    frame.irregular = true;
    frame.ensureFormatting().text = text;
  }
  const absent = frame.nil || isAbsentText(field, text, blank);
  const isTaken = absent ? blank : assign(frame, field, text, frame.start);
  if (!isTaken) frame.ensureContent().text = text;
}
