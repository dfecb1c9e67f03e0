import { groupBy } from "../../iterators/group-by.js";
import type { Attribute } from "../../xmlio/events.js";
import { escapeAttribute, unwritable } from "../../xmlio/write/escape.js";
import { XmlName } from "../../xmlio/write/xml-name.js";
import { extrasOf } from "../extras.js";
import { isNamed, respell, sameNamespace, says } from "./compare.js";
import type { Draft, DraftAttribute } from "./draft.js";
import { type Cut, cut, type Session } from "./session.js";
import type { SourceElement } from "./source.js";
import { spliceValue } from "./splice-value.js";

const PREFIX_IN_USE = /(?<=[\s<>="'/])[^\s<>="'/:]{1,64}(?=:)/g;
const FEW = 12;

function spellValue(value: string | XmlName, quote: string, { prefixes }: Session): string {
  return value instanceof XmlName ? prefixes.value(value) : escapeAttribute(value, quote);
}

function spellAttributes(
  attributes: DraftAttribute[],
  separator: string,
  session: Session,
  taken = new Set<string>(),
): string {
  const { prefixes } = session;
  const { quote } = prefixes;
  let text = "";
  for (const { name, value } of attributes) {
    const spelled = prefixes.attribute(name);
    if (taken.size === taken.add(expanded(spelled, session)).size)
      unwritable(`The attribute "${spelled}" stands twice.`);
    text += `${separator}${spelled}=${quote}${spellValue(value, quote, session)}${quote}`;
  }
  return text;
}

function expanded(attribute: string, { prefixes }: Session): string {
  const [local, prefix] = attribute.split(":").reverse();
  return prefix === undefined ? local : `${local} ${prefixes.lookup(prefix)}`;
}

/** The name of a mapped element, with the prefix and namespace version of `like` if the two share a namespace. */
function spellName({ name, plan }: Draft, like: SourceElement | undefined, { prefixes, mapping }: Session): string {
  const follows = plan && like && name.uri !== undefined && sameNamespace(like.uri, name.uri, mapping);
  return prefixes.element(follows ? name.in(like.name.prefix, like.uri) : name);
}

/** The name of a new element, and its start tag without the closing bracket. */
export function newStartTag(draft: Draft, session: Session): [name: string, tag: string] {
  const { prefixes, style } = session;
  prefixes.quote = style.quoteOf(draft.neighbour);
  for (const { prefix, uri, declared } of draft.bindings) {
    if (declared) prefixes.declare(prefix, uri);
    else prefixes.need(prefix, uri);
  }
  const name = spellName(draft, draft.neighbour, session);
  const attributes = spellAttributes(
    draft.attributes.filter(({ implied }) => !implied),
    " ",
    session,
  );
  if (draft.qualifiedText) draft.tail = prefixes.value(draft.qualifiedText);
  return [name, `<${name}${prefixes.takeDeclarations()}${attributes}`];
}

/** Declares, on an element that has moved, the prefixes that it may use and that mean something else here. */
function carryBindings(source: SourceElement, { prefixes, text }: Session): void {
  const wanted = new Set(["", ...(text.slice(source.start, source.end).match(PREFIX_IN_USE) ?? [])]);
  for (let at = source.parent; at; at = at.parent) {
    for (const { name, value } of at.attributes)
      if (name.declares !== undefined && wanted.delete(name.declares)) prefixes.need(name.declares, value);
  }
  if (wanted.has("")) prefixes.need("", "");
}

/** Whether the draft gives another meaning to a prefix that the element declares. It is then written anew. */
export function redeclares({ bindings }: Draft, { attributes }: SourceElement): boolean {
  if (bindings.length === 0) return false;
  const declared = new Map(attributes.map(({ name, value }) => [name.declares, value]));
  return bindings.some(({ prefix, uri, declared: own }) => own && (declared.get(prefix) ?? uri) !== uri);
}

function draftOf(attribute: Attribute, candidates: DraftAttribute[], { mapping }: Session): DraftAttribute | undefined {
  for (const each of candidates) if (!each.leftover && isNamed(attribute, each.name, mapping)) return each;
  return undefined;
}

export interface PatchedTag {
  name: string;
  /** Whether it has gained a declaration that may change what its children's prefixes mean. */
  rebinds: boolean;
}

/** The common case, tested first: the same name and the same attributes, spelled as we would, with no declarations. */
export function isSameTag(
  { name, attributes: wanted, displaced, bindings, qualifiedText }: Draft,
  { attributes, name: own, uri }: SourceElement,
): boolean {
  if (
    displaced ||
    bindings.length > 0 ||
    qualifiedText ||
    name.local !== own.local ||
    name.uri !== uri ||
    wanted.length > FEW
  )
    return false;
  let matched = 0;
  for (const each of wanted) {
    let found: Attribute | undefined;
    for (const attribute of attributes)
      if (attribute.name.local === each.name.local && attribute.uri === each.name.uri) found = attribute;
    if (!found && each.implied) continue;
    if (
      !found ||
      (found.value !== each.value &&
        (typeof each.value !== "string" || respell(found.value, each.field) !== each.value))
    )
      return false;
    matched++;
  }
  return matched === attributes.length;
}

/** Adds the cuts that turn an element's start tag into its draft's. */
export function patchStartTag(
  draft: Draft,
  source: SourceElement,
  session: Session,
  cuts: { push(cut: Cut): unknown },
): PatchedTag {
  const { prefixes, mapping, style, text, origins } = session;
  for (const { name, value } of source.attributes)
    if (name.declares !== undefined) prefixes.adopt(name.declares, value);
  const isRenamed =
    draft.name.local !== source.name.local ||
    (draft.name.uri === undefined
      ? draft.name.prefix !== source.name.prefix
      : !sameNamespace(source.uri, draft.name.uri, mapping));
  if (draft.displaced || isRenamed || draft.bindings.length > 0) prefixes.quote = style.quoteOf(source);
  if (draft.displaced) carryBindings(source, session);
  let declarations = prefixes.takeDeclarations();
  for (const { prefix, uri } of draft.bindings) prefixes.need(prefix, uri);
  const name = isRenamed ? spellName(draft, source, session) : source.name.qualified;
  const rebindings = prefixes.takeDeclarations();
  declarations += rebindings;
  let end = source.start + 1 + source.name.qualified.length;
  if (isRenamed) cuts.push(cut(source.start + 1, end, name));

  const wanted = draft.attributes;
  const keyOf = (local: string, uri = ""): string => `${local} ${uri && mapping.canonical(uri)}`;
  const byName =
    wanted.length > FEW
      ? groupBy(wanted, ({ name: { local, uri, prefix } }) => keyOf(local, uri ?? prefixes.lookup(prefix)))
      : undefined;
  const used: DraftAttribute[] = [];
  const surviving: Attribute[] = [];
  let last: Attribute | undefined;
  for (const attribute of source.attributes) {
    const candidates = byName ? (byName.get(keyOf(attribute.name.local, attribute.uri)) ?? []) : wanted;
    const match = draftOf(attribute, candidates, session);
    const isSaid = match && says(attribute.value, match.value, match.field, prefixes, mapping);
    const fromDtd = attribute.start === attribute.end;
    if (match && (isSaid || !fromDtd)) used.push(match);
    else if (match) match.implied = false;
    if (fromDtd) continue;
    const previousEnd = end;
    end = attribute.end;
    last = attribute;
    if (match && !isSaid) {
      const quote = text[end - 1];
      const start = text.indexOf(quote, attribute.start) + 1;
      const spell = (part: string | XmlName): string => spellValue(part, quote, session);
      const { value } = match;
      cuts.push(
        cut(
          start,
          end - 1,
          value instanceof XmlName
            ? spell(value)
            : spliceValue(text.slice(start, end - 1), attribute.value, value, spell),
        ),
      );
    }
    const kept =
      match || attribute.name.declares !== undefined
        ? undefined
        : (extrasOf(origins.owners[source.ordinal])?.attributes ?? {});
    if (kept && !Object.hasOwn(kept, attribute.name.qualified)) cuts.push(cut(previousEnd, end));
    else surviving.push(attribute);
  }

  let added = "";
  if (used.length < wanted.length) {
    const done = used.length > FEW ? new Set(used) : undefined;
    const missing = wanted.filter(
      (each) => !each.implied && !each.leftover && !(done ? done.has(each) : used.includes(each)),
    );
    if (missing.length > 0) {
      prefixes.quote = style.quoteOf(source);
      const separator = (last && style.lineStartOf(text.slice(style.spaceBefore(last.start), last.start))) ?? " ";
      added = spellAttributes(
        missing,
        separator,
        session,
        new Set(surviving.map((each) => expanded(each.name.qualified, session))),
      );
    }
  }
  if (draft.qualifiedText) {
    const old = source.text();
    draft.tail = says(old, draft.qualifiedText, draft.textField, prefixes, mapping)
      ? old
      : prefixes.value(draft.qualifiedText);
  }
  added = declarations + prefixes.takeDeclarations() + added;
  if (added !== "") cuts.push(cut(end, end, added));
  return { name, rebinds: rebindings !== "" };
}
