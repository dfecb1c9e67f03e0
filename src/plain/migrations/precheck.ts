// Tells that a migration does not apply, without building a tree. Each current file passes here, so it must cost little.

import { tagNameAt } from "../../xmlio/edit/source-tag.js";
import type { Limits } from "../../xmlio/limits.js";
import type { Source } from "../../xmlio/read-input.js";
import { rootNameOf } from "../../xmlio/root-name.js";
import { openXml } from "../open-xml.js";
import { type Predicate, parseSimplePath, type SimplePath, type SimpleStep } from "../xpath/simple-path.js";
import { COMPARISONS, NUMBER } from "../xpath/walk.js";

/** What follows the name of an attribute, up to the end of its value, and the same for an element that is only a text. */
const ATTRIBUTE_VALUE = /\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const ELEMENT_TEXT = /(?:\s[^<>]*)?(?<!\/)>([^<]*)<\//y;
const NAME_CHAR = /[\w.\u00B7-\uFFFF-]/;

function asksOnlyAttributes(predicate: Predicate): boolean {
  if (predicate.kind === "position") return true;
  if ("parts" in predicate) return predicate.parts.every(asksOnlyAttributes);
  if ("part" in predicate) return asksOnlyAttributes(predicate.part);
  return predicate.path.every(isOwnAttribute);
}

function isOwnAttribute({ kind, descends, predicates }: SimpleStep): boolean {
  const isOwn = (predicate: Predicate): boolean =>
    "path" in predicate && predicate.path.every((step) => step.kind === "self");
  return kind === "attribute" && !descends && predicates.every(isOwn);
}

/** Whether the root's start tag decides a path, as it does for `/plan[@version = 1]`. */
function asksOnlyRoot({ isAbsolute, steps }: SimplePath): boolean {
  const [first, ...rest] = steps;
  const isRoot = first.kind === (isAbsolute ? "element" : "self") && !first.descends;
  return (isRoot && first.predicates.every(asksOnlyAttributes) ? rest : isAbsolute ? [first] : steps).every(
    isOwnAttribute,
  );
}

/** Whether the text has a step's name, at a place after which `accepts` finds what it wants. */
function hasName(text: string, { kind, local }: SimpleStep, accepts: (end: number) => boolean): boolean {
  for (let at = text.indexOf(local); at >= 0; at = text.indexOf(local, at + 1)) {
    const end = at + local.length;
    const isPrefixed = text[at - 1] === ":";
    const isStart = kind === "element" ? text[at - 1] === "<" : text.charCodeAt(at - 1) <= 32;
    if ((isStart || isPrefixed) && !NAME_CHAR.test(text[end]) && accepts(end)) return true;
  }
  return false;
}

type Comparison = Predicate & { kind: "compare" };

/** Whether the value after a name may satisfy a comparison. What would have to be decoded first is taken to. */
function mayCompare(text: string, end: number, { kind }: SimpleStep, { operator, value }: Comparison): boolean {
  const pattern = kind === "element" ? ELEMENT_TEXT : ATTRIBUTE_VALUE;
  pattern.lastIndex = end;
  const [, first, second] = pattern.exec(text) ?? [];
  const found = first ?? second;
  if (found === undefined) return kind === "element";
  if (/[&\t\r\n]/.test(found) || (typeof value === "number" && !NUMBER.test(found))) return true;
  return COMPARISONS[operator](typeof value === "number" ? Number(found) : found, value);
}

const isNamed = ({ kind, local }: SimpleStep): boolean => (kind === "element" || kind === "attribute") && local !== "*";

function mayHold(text: string, predicate: Predicate, context: SimpleStep): boolean {
  if (predicate.kind === "position" || predicate.kind === "not") return true;
  if ("parts" in predicate)
    return predicate.parts[predicate.kind === "and" ? "every" : "some"]((part) => mayHold(text, part, context));
  if (predicate.kind === "contains" || predicate.kind === "starts-with") return true;
  const last = predicate.path[predicate.path.length - 1];
  const subject = last.kind === "self" && predicate.path.length === 1 ? context : last;
  if (predicate.kind !== "compare" || !isNamed(subject)) return mayMatch(text, predicate.path);
  return hasName(text, subject, (end) => mayCompare(text, end, subject, predicate));
}

/** False only if a search of the text shows that a name or a value which the steps need is nowhere in it. */
function mayMatch(text: string, steps: readonly SimpleStep[]): boolean {
  return steps.every(
    (step) =>
      (!isNamed(step) || hasName(text, step, () => true)) && step.predicates.every((each) => mayHold(text, each, step)),
  );
}

export class Precheck {
  private readonly path: SimplePath | undefined;
  private readonly isOnRoot: boolean;
  /** The text up to the end of the root's start tag, of the last file to which the path did not apply. */
  private currentHead: string | undefined;

  constructor(private readonly when: string) {
    this.path = parseSimplePath(when, {});
    this.isOnRoot = this.path !== undefined && asksOnlyRoot(this.path);
  }

  mayApply(source: Source, options: Limits): boolean {
    const { text } = source;
    if (this.currentHead !== undefined && text.startsWith(this.currentHead)) return false;
    if (!this.path) return true;
    // A DTD may give default attributes, and entities that hold elements.
    if (!this.isOnRoot) return text.includes("<!DOCTYPE") || mayMatch(text, this.path.steps);
    const { start, end } = rootNameOf(source, options);
    const head = text.slice(0, end);
    try {
      if (openXml(head.endsWith("/>") ? head : `${head}</${tagNameAt(text, start)}>`, options).holds(this.when))
        return true;
    } catch {
      // The path may use a prefix that is declared further in. Any other error comes again on the whole file.
      return true;
    }
    // A slice would keep the whole text alive.
    this.currentHead = [...head].join("");
    return false;
  }
}
