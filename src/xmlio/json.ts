import XMLBuilder from "fast-xml-builder";
import { XMLParser } from "fast-xml-parser";
import { locateError, PropbindError } from "../errors/propbind-error.js";
import { withinStack } from "../errors/within-stack.js";
import { describeValue } from "../errors/wording.js";
import { isBlank } from "./chars.js";
import type { Input } from "./encoding/decode.js";
import { DEFAULT_LIMITS, limitOf, pastLimit } from "./limits.js";
import { setOwn } from "./own-property.js";
import { parseXml } from "./parse-xml.js";
import type { ParseOptions } from "./read-input.js";
import { parseName } from "./scan/names.js";
import { isElement, type XmlElement } from "./tree.js";
import { escapeAttribute, escapeText, unescapeOwn, unwritable } from "./write/escape.js";
import type { FormatOptions } from "./write/writer.js";
import { writeXml } from "./write-xml.js";

/** Any value that JSON can hold. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** The options of `xmlToJson`. */
export interface JsonOptions extends ParseOptions {
  /** Turns `true`, `false` and numbers into such values, where that loses nothing: `007` and `1.50` stay text. */
  values?: boolean;
  /** The names of elements that are arrays even when there is one. */
  arrays?: readonly string[];
}

const ATTRIBUTE = "@_";
const TEXT = "#text";
/** Put before every name that the two packages see, so that none is `__proto__` or another that they refuse or rename. */
const GUARD = "x-";

function guessed(text: string): Json {
  if (text === "true" || text === "false") return text === "true";
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** An element as XML that is already checked, with its entities expanded, its names guarded and its indentation gone. */
function guardedXml(element: XmlElement): string {
  const attributes = Object.entries(element.attributes).map(
    ([name, value]) => ` ${GUARD}${name}="${escapeAttribute(value)}"`,
  );
  const texts = element.children.filter((child) => typeof child === "string");
  const elements = element.children.filter(isElement);
  const text = elements.length > 0 && texts.every(isBlank) ? "" : escapeText(texts.join(""));
  return `<${GUARD}${element.name}${attributes.join("")}>${text}${elements.map(guardedXml).join("")}</${GUARD}${element.name}>`;
}

/** XML as plain JSON, with no mapping. Attributes are `@_name`, and text beside them or beside elements is `#text`. */
export function xmlToJson(input: Input | XmlElement, options: JsonOptions = {}): Json {
  const root = isElement(input) ? input : parseXml(input, options).root;
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: ATTRIBUTE,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: Number.MAX_SAFE_INTEGER,
    isArray: (name) => options.arrays?.includes(name.slice(GUARD.length)) ?? false,
  });
  const restore = (value: Json): Json => {
    if (typeof value === "string") return options.values ? guessed(unescapeOwn(value)) : unescapeOwn(value);
    if (Array.isArray(value)) return value.map(restore);
    const result: Record<string, Json> = {};
    for (const [key, member] of Object.entries(value as object))
      setOwn(result, key.replace(GUARD, ""), restore(member));
    return result;
  };
  return withinStack("The data", () => restore(parser.parse(guardedXml(root))));
}

/** A value as `JSON.stringify` sees it: a date is its ISO text, and a function or a symbol is nothing. */
function asJson(value: unknown): unknown {
  if (value instanceof Date && Number.isNaN(value.getTime())) return value;
  const own = typeof (value as Date | undefined)?.toJSON === "function" ? (value as Date).toJSON() : value;
  if (own instanceof String || own instanceof Number || own instanceof Boolean) return own.valueOf();
  return typeof own === "function" || typeof own === "symbol" ? undefined : own;
}

/** Whether an object keeps its data elsewhere than in properties, as a `Map` does. */
function isBuiltIn(value: unknown): boolean {
  return (
    typeof value === "object" &&
    value !== null &&
    !Array.isArray(value) &&
    Object.prototype.toString.call(value) !== "[object Object]"
  );
}

function definedEntries(object: object): [string, unknown][] {
  return Object.entries(object).filter(
    ([, value]) => value !== undefined && typeof value !== "function" && typeof value !== "symbol",
  );
}

/** The reverse of `xmlToJson`. Data that has not exactly one key at its top is put in an element named `root`. */
export function jsonToXml(data: unknown, options: FormatOptions & { root?: string; maxDepth?: number } = {}): string {
  const value = asJson(data);
  const guard = (given: unknown, path: string, depth: number, isAttribute = false): unknown => {
    const member = asJson(given);
    if (depth > limitOf(options, "maxDepth"))
      throw new PropbindError("limit-exceeded", pastLimit("The nesting of the data", options, "maxDepth"));
    try {
      if (isBuiltIn(member) || (typeof member === "number" && !Number.isFinite(member)))
        unwritable(`JSON has no form for ${describeValue(member)}.`);
      if (typeof member !== "object" || member === null)
        return (isAttribute ? escapeAttribute : escapeText)(String(member ?? ""));
      if (isAttribute || path.endsWith(TEXT))
        unwritable(`An attribute or a text cannot hold ${describeValue(member)}.`);
      if (Array.isArray(member)) {
        return member.map((item, i) => guard(Array.isArray(item) ? { item } : item, `${path}[${i}]`, depth));
      }
      const entries = definedEntries(member).map(([key, inner]) => {
        const mark = key.startsWith(ATTRIBUTE) ? ATTRIBUTE : "";
        const name = key.slice(mark.length);
        if (key !== TEXT && !parseName(name)) unwritable(`The key ${describeValue(key)} is not a valid XML name.`);
        return [
          key === TEXT ? key : mark + name.replace(/^(?!xmlns\b)(.*:)?/, `$1${GUARD}`),
          guard(inner, path ? `${path}.${key}` : key, depth + 1, mark !== ""),
        ];
      });
      return Object.fromEntries(entries);
    } catch (error) {
      throw locateError(error, { path });
    }
  };
  const keys = typeof value === "object" && value !== null && !Array.isArray(value) ? definedEntries(value) : [];
  const hasRoot =
    keys.length === 1 &&
    parseName(keys[0][0]) &&
    (!Array.isArray(keys[0][1]) || keys[0][1].length === 1) &&
    !options.root;
  const rooted = hasRoot ? value : { [options.root ?? "root"]: Array.isArray(value) ? { item: value } : value };
  const settings = {
    ignoreAttributes: false,
    attributeNamePrefix: ATTRIBUTE,
    processEntities: false,
    suppressBooleanAttributes: false,
    maxNestedTags: Number.MAX_SAFE_INTEGER,
  };
  const xml = withinStack("The data", () => new XMLBuilder(settings).build(guard(rooted, "", -1)));
  // All "<" and quotes in values are escaped, so these patterns meet only names. Parsing proves the result well-formed.
  const unguarded = xml.replace(/<[^>]*>/g, (tag: string) => tag.replace(/("[^"]*")|(?<=[<\s/:])x-/g, "$1"));
  return writeXml(parseXml(unguarded, { maxDepth: 2 * (options.maxDepth ?? DEFAULT_LIMITS.maxDepth) }), options);
}
