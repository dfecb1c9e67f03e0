// A model or a document as XML, and back. Messages, process variables and wire files all go through here.

import { PropbindError } from "../../errors/index.js";
import type { Document, Mapper } from "../../factory/index.js";
import type { FieldPlan, Item, Mapping } from "../../factory/internal.js";
import {
  formattingOf,
  OpenDocument,
  parse,
  provenanceOf,
  registeredMapper,
  topItem,
  writeModel,
} from "../../factory/internal.js";
import { isPlainObject } from "../../iterators/members.js";
import { UTF_8 } from "../../xmlio/encoding/charset.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import { chooseMapper, type MapperHint, type ModelOptions, noteWritten, signatureOf } from "./mappers.js";
import { addressOf } from "./route.js";

export interface ModelText extends MapperHint {
  xml: Input;
  isDocument?: boolean;
  /** The name of its class in the type registry, if that class's own mapping has written it. */
  class?: string;
  /** For a part of a model: the namespace declarations that its element had, beside those that it inherited. */
  declares?: string[];
}

/** A model's XML, and the item from which its objects can be walked. */
export interface Packed {
  text: ModelText;
  top: Item;
}

export function isDocument(value: unknown): value is Document {
  return value instanceof OpenDocument;
}

function mapperOf({ mapping }: FieldPlan): Mapper {
  return (mapping as Mapping).mapper as Mapper;
}

/** Whether one item would be written as all that another is. */
function isWrittenAlike(own: Item, other: Item): boolean {
  const [a, b] = [own, other].map(({ field }) => field.mapping as Mapping);
  const isTagged = own.slot.tag !== undefined || own.variant?.tag !== undefined;
  const hasSameNames = JSON.stringify(a.prefixes) === JSON.stringify(b.prefixes) && !a.options.extensions?.length;
  return own.plan.type === other.plan.type && !isTagged && hasSameNames;
}

/** The field that writes a value, or undefined if it is no model. `name` is given if the registry's mapping is used. */
function writerOf(
  value: object,
  { types, mappers = [] }: ModelOptions,
): { field: FieldPlan; name?: string } | undefined {
  const field = provenanceOf(value);
  if (isPlainObject(value)) return field && { field };
  const ctor = Object.getPrototypeOf(value).constructor;
  const name = types?.nameOf(ctor);
  const registered = name === undefined ? undefined : registeredMapper(types, name)?.mapping.root;
  // A receiver that has only `types` can read what the registry's mapping writes, so that goes first where it loses nothing.
  const suffices = (root: FieldPlan): boolean =>
    !field ||
    types?.entryOf(name as string).mapper !== undefined ||
    (!mappers.includes(mapperOf(field)) && isWrittenAlike(topItem(field, value), topItem(root, value)));
  if (registered && suffices(registered)) return { field: registered, name };
  const roots = field ? [] : mappers.map(({ mapping }) => mapping.root);
  const found = field ?? roots.find(({ slots }) => slots.some(({ plan }) => plan.class === ctor));
  return found && { field: found };
}

function hintOf({ field, plan }: Item, mapper: Mapper): MapperHint {
  noteWritten(mapper);
  return { mapper: signatureOf(mapper), type: mapper.signature ? undefined : plan.name, ...addressOf(field) };
}

function packDocument(document: Document): Packed {
  const top = topItem(document.mapper.mapping.root, document.root);
  const { charset = UTF_8 } = (document as OpenDocument<unknown>).state.opened;
  const xml = charset === UTF_8 ? document.toString() : document.toBytes();
  return { top, text: { ...hintOf(top, document.mapper), isDocument: true, xml } };
}

/** The XML of a document, or of an object that has a mapping. Undefined for any other value. */
export function packModel(value: object, options: ModelOptions): Packed | undefined {
  if (isDocument(value)) return packDocument(value);
  const { field, name } = writerOf(value, options) ?? {};
  if (!field) return undefined;
  const top = topItem(field, value);
  // Indentation could be most of the text. The line ends stay, or each untyped tree would arrive as one that must not be indented.
  const xml = writeModel(field, value, { maxDepth: options.maxDepth, declaration: false, flushLeft: true });
  if (name !== undefined) return { top, text: { class: name, xml } };
  const hint = hintOf(top, mapperOf(field));
  const declarations = hint.route === undefined ? undefined : top.formatting?.declarations;
  return { top, text: { ...hint, declares: declarations && Object.keys(declarations), xml } };
}

/** Takes from a part of a model the declarations that it has only because it was written as a whole document. */
function dropInherited(part: object, own: readonly string[]): void {
  const formatting = formattingOf(part);
  if (!formatting) return;
  const kept = Object.entries(formatting.declarations ?? {}).filter(([name]) => own.includes(name));
  formatting.declarations = kept.length > 0 ? Object.fromEntries(kept) : undefined;
  formatting.aliases = undefined;
}

function readerOf(text: ModelText, options: ModelOptions): ReturnType<typeof chooseMapper> {
  if (text.class === undefined) return chooseMapper(text.xml, text, options);
  const mapper = registeredMapper(options.types, text.class);
  if (mapper) return { mapper, field: mapper.mapping.root };
  throw new PropbindError("unknown-type", `The type "${text.class}" is not registered with a mapping.`);
}

/** The model or the document of some XML. If the program lacks its mapper, it gives the error that says so. */
export function unpackModel(text: ModelText, options: ModelOptions): { value: unknown } | PropbindError {
  const reader = readerOf(text, options);
  if (reader instanceof PropbindError) return reader;
  if (text.isDocument) return { value: reader.mapper.open(text.xml, options) };
  // It is read as `open` reads, since what the mapping let through when it was written must get through again.
  const { root } = parse(reader.field, text.xml, { ...options, onProblem() {} }, true);
  if (text.route !== undefined && root) dropInherited(root, text.declares ?? []);
  return { value: root };
}
