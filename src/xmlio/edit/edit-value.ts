// The one way to edit a value, in an attribute, a text, mixed content or a tree. What has not changed keeps its source text.

import { isBlank } from "../chars.js";
import type { EntityTexts } from "../events.js";
import { builtIn } from "../scan/entities.js";
import { cdataSection, escapeAttribute, escapeText } from "../write/escape.js";
import { separated, tailOf } from "./join-text.js";
import { diffText, type Hunk } from "./text-diff.js";

// No XML text can hold these two characters, so they can stand in for child elements.
/** Marks a child element inside a value's source text, as in `<v>1<old/>2</v>`. An edit of the value leaves it in place. */
export const OLD_CHILD = "\uFFFE";
/** In a new value: the place of a child that arrives. */
export const NEW_CHILD = "\uFFFF";

/** A comment or a processing instruction, as the source of a pattern. */
export const COMMENT_OR_PI = String.raw`<!--.*?-->|<\?.*?\?>`;

const CDATA_START = "<![CDATA[";
const CDATA_END = "]]>";

/** Where a value stands. */
export interface ValueContext {
  /** The quote of an attribute. Undefined for text. */
  quote?: string;
  newline: string;
  entities?: EntityTexts;
}

/** A part of a value as the file writes it, and what it reads as. */
interface Piece {
  raw: string;
  text: string;
  /** A `plain` piece can be cut anywhere, and a `unit` such as `&amp;` cannot. Markup reads as nothing. */
  kind: "plain" | "unit" | "markup";
}

const IN_TEXT = new RegExp(String.raw`${COMMENT_OR_PI}|<!\[CDATA\[.*?\]\]>|&[^;]+;|\r\n?|${OLD_CHILD}`, "gs");
const IN_ATTRIBUTE = /&[^;]+;|\r\n?|[\t\n]/g;
const LINE_OF_CHILD = new RegExp(String.raw`(?:\r\n?|\n)[ \t]*${OLD_CHILD}(?=[ \t]*[\r\n])`, "g");
const IN_CDATA = /\r\n?/g;

function* piecesOf(
  raw: string,
  context: ValueContext,
  special = context.quote ? IN_ATTRIBUTE : IN_TEXT,
): Generator<Piece> {
  let from = 0;
  for (const { 0: found, index } of raw.matchAll(special)) {
    if (index > from) yield plain(raw.slice(from, index));
    from = index + found.length;
    if (found.startsWith(CDATA_START)) {
      yield { raw: CDATA_START, text: "", kind: "markup" };
      yield* piecesOf(found.slice(CDATA_START.length, -CDATA_END.length), context, IN_CDATA);
      yield { raw: CDATA_END, text: "", kind: "markup" };
    } else if (found[0] === "&") yield { raw: found, text: referencedText(found, context), kind: "unit" };
    else if (isBlank(found)) yield { raw: found, text: context.quote ? " " : "\n", kind: "unit" };
    else yield { raw: found, text: "", kind: "markup" };
  }
  if (from < raw.length) yield plain(raw.slice(from));
}

function plain(text: string): Piece {
  return { raw: text, text, kind: "plain" };
}

/** A reference that cannot be resolved reads as itself. */
function referencedText(reference: string, context: ValueContext): string {
  const name = reference.slice(1, -1);
  const replacement = context.entities?.get(name)?.text;
  return builtIn(name, 0, true) ?? (replacement === undefined ? reference : readValue(replacement, context));
}

/** The value of some source text: `a&amp;b` reads as `a&b`. */
export function readValue(raw: string, context: ValueContext): string {
  let text = "";
  for (const piece of piecesOf(raw, context)) text += piece.text;
  return text;
}

/** Collects new source text, and knows how to escape text at the place that it has reached. */
class SourceBuilder {
  result = "";
  private tail = "";
  private inCdata = false;

  constructor(
    private readonly context: ValueContext,
    /** The references that could not be resolved. Where a value has one again, it is the same reference. */
    private readonly unresolved: ReadonlySet<string>,
  ) {}

  markup(raw: string): void {
    this.result += raw;
    this.tail = "";
    if (raw === CDATA_START || raw === CDATA_END) this.inCdata = raw === CDATA_START;
  }

  raw(raw: string): void {
    const next = separated(this.tail, raw, this.inCdata);
    this.result += next;
    this.tail = tailOf(this.tail, next);
  }

  text(text: string): void {
    text.split(NEW_CHILD).forEach((part, index) => {
      if (index > 0) this.markup(this.inCdata ? CDATA_END + NEW_CHILD + CDATA_START : NEW_CHILD);
      this.raw(this.escaped(part));
    });
  }

  private escaped(text: string): string {
    const { quote, newline } = this.context;
    if (this.inCdata) return cdataSection(text).slice(CDATA_START.length, -CDATA_END.length).replaceAll("\n", newline);
    const escaped = quote ? escapeAttribute(text, quote) : escapeText(text).replaceAll("\n", newline);
    if (this.unresolved.size === 0) return escaped;
    return escaped.replace(/&amp;([^&;]+);/g, (found, name) =>
      this.unresolved.has(`&${name};`) ? `&${name};` : found,
    );
  }
}

/** The source text of `value`, as close to `raw` as it can be. `old` is what `raw` reads as. */
export function editValue(raw: string, value: string, context: ValueContext, old = readValue(raw, context)): string {
  if (old === value) return raw;
  // A child that leaves takes its own line along. A diff could take an equal line instead, from beyond a comment.
  const withoutLines = raw.includes(OLD_CHILD) ? raw.replace(LINE_OF_CHILD, OLD_CHILD) : raw;
  if (withoutLines !== raw && readValue(withoutLines, context) === value) return withoutLines;
  const unresolved = new Set<string>();
  for (const piece of old.includes("&") ? piecesOf(raw, context) : [])
    if (piece.kind === "unit" && piece.raw === piece.text) unresolved.add(piece.raw);
  const builder = new SourceBuilder(context, unresolved);
  if (old === "") fill(builder, raw, value, context);
  else applyHunks(builder, piecesOf(raw, context), diffText(old, value));
  // A child that lands at the edge of a CDATA section goes beside it.
  const empty = CDATA_START + CDATA_END;
  const { result } = builder;
  return value.includes(NEW_CHILD)
    ? result.replaceAll(empty + NEW_CHILD, NEW_CHILD).replaceAll(NEW_CHILD + empty, NEW_CHILD)
    : result;
}

/** Gives an empty value its text: in its first CDATA section, or else at its start. */
function fill(builder: SourceBuilder, raw: string, value: string, context: ValueContext): void {
  const pieces = [...piecesOf(raw, context)];
  const home = pieces.findIndex((piece) => piece.raw === CDATA_START) + 1;
  for (const piece of pieces.slice(0, home)) builder.markup(piece.raw);
  builder.text(value);
  for (const piece of pieces.slice(home)) builder.markup(piece.raw);
}

/** New text goes where the first word that it replaces was, or else right after the character that it follows. */
function applyHunks(builder: SourceBuilder, pieces: Iterable<Piece>, hunks: readonly Hunk[]): void {
  let start = 0;
  let next = 0;
  let isPlaced = false;
  for (const piece of pieces) {
    if (piece.text === "") {
      builder.markup(piece.raw);
      continue;
    }
    const end = start + piece.text.length;
    const keep = (from: number, to: number): void => {
      if (from === start && to === end) builder.raw(piece.raw);
      else if (from < to && piece.kind === "plain") builder.raw(piece.raw.slice(from - start, to - start));
      else if (from < to) builder.text(piece.text.slice(from - start, to - start));
    };
    let from = start;
    for (let hunk = hunks[next]; hunk && (hunk.start < end || hunk.end === end); hunk = hunks[++next]) {
      keep(from, Math.max(hunk.start, from));
      const goesOn = hunk.end > end;
      if (!isPlaced && !(goesOn && isBlank(piece.text.slice(Math.max(hunk.start - start, 0))))) {
        builder.text(hunk.text);
        isPlaced = true;
      }
      from = Math.min(hunk.end, end);
      if (goesOn) break;
      isPlaced = false;
    }
    keep(from, end);
    start = end;
  }
}
