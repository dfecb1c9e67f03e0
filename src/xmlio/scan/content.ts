import { quote } from "../../errors/wording.js";
import { APOSTROPHE, BANG, EQUALS, GREATER, LESS, QUESTION, QUOTE, SLASH } from "../ascii.js";
import { isSpace } from "../chars.js";
import type { XmlHandler } from "../events.js";
import { type Limits, limitOf, pastLimit } from "../limits.js";
import { type Codes, codesOf, ENDS_NAME, releaseCodes, STOPS_TEXT, STOPS_VALUE } from "./codes.js";
import { Cursor, checkChars, Fault, normalizeLineEnds } from "./cursor.js";
import { type Dtd, scanDtd } from "./dtd.js";
import { builtIn, Entities, referenceAt } from "./entities.js";
import { detach, nameAt, type ScannedName } from "./names.js";
import { createPuller, type Puller } from "./puller.js";
import { Tag } from "./tag.js";

/** A handler that may take tokens for itself. */
export interface PullingHandler extends XmlHandler {
  /** It is asked at a start tag. If it gives true, `pull` is called, and scanning goes on at `puller.token`. */
  wantsToPull?(): boolean;
  pull?(puller: Puller): void;
}

/** Scans tags, text and the other tokens of one document, and reports them to a handler. It throws a `Fault`. */
export class ContentScanner {
  /** The offset in the document of the text being scanned. */
  base = 0;
  /** Where the token being scanned starts. All before it has been reported. */
  token = 0;
  standalone = false;
  sawRoot = false;
  readonly openNames: ScannedName[] = [];
  entities: Entities;
  private spentBeforeToken = 0;
  private dtd: Dtd | undefined;
  private readonly tag = new Tag();
  private readonly maxDepth: number;
  /** Whether the handler is asked to pull. */
  private offers: boolean;
  private puller: Puller | undefined;
  /** The offset of the token that the handler has last left to us. */
  private declined = -1;
  /** Inside an entity: the span of the outermost reference, and how many elements were open at the innermost. */
  private reference: { start: number; end: number; depth: number } | undefined;
  /** Text gathered across references, and where it starts. */
  private pending = "";
  private pendingStart = 0;
  /** Where the last name ended. */
  private nameEnd = 0;

  constructor(
    private readonly handler: PullingHandler,
    private readonly limits: Limits,
  ) {
    this.entities = new Entities(limits);
    this.maxDepth = limitOf(limits, "maxDepth");
    this.offers = handler.pull !== undefined;
  }

  /** Scans `source` from `at`. Unless it is `final`, text at its end is left for the next call, from `token`. */
  scan(source: string, at: number, final: boolean): void {
    const codes = codesOf(source);
    try {
      this.tokens(source, codes, at, final);
    } finally {
      releaseCodes(codes);
    }
  }

  private tokens(source: string, codes: Codes, at: number, final: boolean): void {
    const { bytes } = codes;
    const { length } = source;
    const { handler, openNames } = this;
    const stops = STOPS_TEXT;
    const outermost = this.reference === undefined;
    while (at < length) {
      const start = at;
      if (outermost) this.token = at;
      if (bytes[at] !== LESS) {
        while (isSpace(bytes[at])) at++;
        if (bytes[at] === LESS && !handler.wantsSpace && outermost) continue;
        if (openNames.length === 0 && bytes[at] !== LESS && at < length) this.strayText(source, at);
        at = start;
        while (stops[bytes[at]] === 0) at++;
        const isPlain = bytes[at] === LESS && outermost;
        if (bytes[at] !== LESS) at = source.indexOf("<", at);
        if (at < 0) {
          if (!final) return;
          at = length;
        }
        if (openNames.length === 0) continue;
        const raw = source.slice(start, at);
        if (isPlain) handler.text(this.own(raw), this.base + start, false);
        else this.text(raw, start);
        continue;
      }
      if (!outermost) this.flush();
      const code = bytes[at + 1];
      if (code === SLASH) at = this.endTag(source, codes, at);
      else if (code === BANG || code === QUESTION) at = this.markup(new Cursor(source, at));
      else if (this.offers && outermost && this.base + at !== this.declined && handler.wantsToPull?.())
        at = this.offer(source, codes, at);
      else at = this.startTag(source, codes, at);
    }
    if (outermost) this.token = at;
  }

  /** Lets the handler take tokens from a start tag on, and gives the offset to go on at. */
  private offer(source: string, codes: Codes, at: number): number {
    this.puller ??= createPuller(this.openNames, this.tag.scope, this.maxDepth, this.handler.outlivesText === true);
    const { puller } = this;
    puller.startAt(source, codes, this.base, at);
    this.handler.pull?.(puller);
    this.declined = this.base + puller.token;
    return puller.token;
  }

  /** Undoes what the token at `token` has counted, before it is scanned again with more text. */
  rewind(): void {
    this.entities.spent = this.spentBeforeToken;
    this.entities.unresolved.length = 0;
  }

  private own(text: string): string {
    return this.handler.outlivesText ? detach(text) : text;
  }

  private startOf(at: number): number {
    return this.reference === undefined ? this.base + at : this.reference.start;
  }

  private endOf(at: number): number {
    return this.reference === undefined ? this.base + at : this.reference.end;
  }

  private strayText(source: string, at: number): never {
    if (this.sawRoot && source[at] === "\0")
      throw new Fault("The root element is followed by NUL characters (U+0000), as in a file that was padded.", at);
    if (this.sawRoot) throw new Fault("There is text after the root element.", at);
    const json = /^[[{]/.test(source[at]) ? " It looks like JSON." : "";
    throw new Fault(`The input is not XML: it starts with ${quote(source[at])}, not with a tag.${json}`, at);
  }

  private name(source: string, codes: Codes, start: number): ScannedName {
    const { bytes } = codes;
    let at = start;
    let hash = 0;
    const ends = ENDS_NAME;
    for (let code = bytes[at]; ends[code] === 0; code = bytes[++at]) hash = ((hash << 5) - hash + code) | 0;
    if (at === start) new Cursor(source, at).expected("a name");
    if (at === source.length) new Cursor(source, at).expected("the rest of the tag");
    this.nameEnd = at;
    const name = nameAt(source, codes.words, start, at, hash);
    if (name === undefined) throw new Fault(`${quote(source.slice(start, at))} is not a valid name.`, start);
    return name;
  }

  private startTag(source: string, codes: Codes, start: number): number {
    const { bytes } = codes;
    const { tag, openNames } = this;
    const name = this.name(source, codes, start + 1);
    tag.begin(name, this.startOf(start));
    let at = this.nameEnd;
    let code = bytes[at];
    while (code !== GREATER && code !== SLASH) {
      if (!isSpace(code)) new Cursor(source, at).expected(`white space or ">" in the tag <${tag.name.qualified}>`);
      do code = bytes[++at];
      while (isSpace(code));
      if (code === GREATER || code === SLASH) break;
      at = this.attribute(source, codes, at);
      code = bytes[at];
    }
    if (code === SLASH && bytes[++at] !== GREATER) new Cursor(source, at).expected('">"');
    tag.end = this.endOf(++at);

    const depth = openNames.length;
    if (depth === 0 && this.sawRoot) throw new Fault("There is a second root element.", start);
    if (depth >= this.maxDepth)
      throw new Fault(pastLimit("The nesting of elements", this.limits, "maxDepth"), start, "limit-exceeded");
    if (this.dtd !== undefined) this.applyDtd(this.dtd, start);
    tag.resolve(depth, this.base);
    this.sawRoot = true;
    this.handler.open(tag);
    if (code === SLASH) {
      this.handler.close(tag.end, tag.end);
      tag.scope.leave(depth);
    } else openNames.push(name);
    return at;
  }

  private attribute(source: string, codes: Codes, start: number): number {
    const { bytes } = codes;
    const name = this.name(source, codes, start);
    let at = this.nameEnd;
    while (isSpace(bytes[at])) at++;
    if (bytes[at] !== EQUALS) new Cursor(source, at).expected(`"=" after the attribute "${name.qualified}"`);
    let delimiter = bytes[++at];
    while (isSpace(delimiter)) delimiter = bytes[++at];
    if (delimiter !== QUOTE && delimiter !== APOSTROPHE)
      new Cursor(source, at).expected(`quotes around the value of "${name.qualified}"`);

    const from = ++at;
    const stops = STOPS_VALUE;
    let plain = true;
    for (; ; at++) {
      while (stops[bytes[at]] === 0) at++;
      const code = bytes[at];
      if (code === delimiter) break;
      if (at === source.length)
        throw new Fault(`The input ends inside the value of "${name.qualified}".`, from, "malformed-xml", true);
      if (code === LESS)
        throw new Fault(`The value of "${name.qualified}" holds "<". Write "&lt;", or close the quote.`, at);
      if (code !== QUOTE && code !== APOSTROPHE) plain = false;
    }
    let value = source.slice(from, at);
    if (!plain) {
      checkChars(value, from);
      this.entities.earned = this.startOf(from);
      value = this.entities.attributeValue(value, from);
    }
    this.tag.add(name, this.own(value), this.startOf(start), this.endOf(++at));
    return at;
  }

  private applyDtd(dtd: Dtd, at: number): void {
    const rules = dtd.attributes.get(this.tag.name.qualified);
    this.entities.earned = this.tag.start;
    if (rules) this.tag.applyRules(rules, this.entities, at);
    this.settle(this.tag.start);
  }

  /** Reports the references that stayed unresolved in a token that is complete. */
  private settle(start: number): void {
    for (const { message, external } of this.entities.unresolved.splice(0))
      this.handler.unresolved(message, start, external);
    this.spentBeforeToken = this.entities.spent;
  }

  private endTag(source: string, codes: Codes, start: number): number {
    const { bytes } = codes;
    const { openNames } = this;
    const depth = openNames.length - 1;
    const open = depth < (this.reference?.depth ?? 0) ? undefined : openNames[depth];
    const expected = open?.qualified;
    let at = start + 2 + (expected?.length ?? 0);
    if (at >= source.length || bytes[at] !== GREATER || !open?.standsAt(source, codes.words, start + 2)) {
      const cursor = new Cursor(source, start + 2);
      const found = cursor.token();
      cursor.space();
      cursor.expect(">");
      if (expected === undefined) throw new Fault(`The end tag </${found}> closes nothing.`, start);
      if (found !== expected)
        throw new Fault(`The end tag </${found}> does not match the open element <${expected}>.`, start);
      at = cursor.at - 1;
    }
    openNames.pop();
    this.handler.close(this.startOf(start), this.endOf(++at));
    this.tag.scope.leave(depth);
    return at;
  }

  private markup(cursor: Cursor): number {
    const { handler } = this;
    const start = this.startOf(cursor.at);
    if (cursor.take("<?")) {
      const [target, data] = cursor.instruction();
      handler.instruction?.(this.own(target), this.own(data), start, this.endOf(cursor.at));
    } else if (cursor.take("<!--")) {
      const text = cursor.comment();
      handler.comment?.(this.own(text), start, this.endOf(cursor.at));
    } else if (this.openNames.length > 0 && cursor.take("<![CDATA[")) {
      const raw = cursor.until("]]>", "a CDATA section");
      const text = this.reference ? raw : normalizeLineEnds(raw);
      handler.text(this.own(text), start, true);
    } else if (!this.sawRoot && !this.dtd && cursor.take("<!DOCTYPE")) {
      this.entities = new Entities(this.limits, this.entities.allowsControls);
      this.dtd = scanDtd(cursor, this.entities, this.standalone);
      this.settle(start);
      if (this.dtd.attributes.size > 0) this.offers = false;
      handler.doctype?.(this.dtd.doctype, this.entities.declared);
    } else cursor.fail('"<!" must start a comment, a CDATA section inside an element, or one DOCTYPE before the root.');
    return cursor.at;
  }

  /** Text that needs more than a slice. */
  private text(raw: string, start: number): void {
    const outermost = this.reference === undefined;
    try {
      this.gather(raw, start);
    } catch (fault) {
      // Part of this text may have been reported, so it must not be scanned again.
      if (fault instanceof Fault) fault.certain = true;
      throw fault;
    }
    if (outermost) this.flush();
  }

  /** Adds text that starts at `start` to `pending`, with its references expanded. */
  private gather(raw: string, start: number): void {
    checkChars(raw, start);
    const terminator = raw.indexOf("]]>");
    if (terminator >= 0) throw new Fault('Text may not hold "]]>". Write "]]&gt;".', start + terminator);
    const hasReturns = this.reference === undefined && raw.includes("\r");
    if (this.pending === "") this.pendingStart = this.startOf(start);
    for (let from = 0; from < raw.length; ) {
      const at = raw.indexOf("&", from);
      const piece = raw.slice(from, at < 0 ? raw.length : at);
      this.pending += hasReturns ? normalizeLineEnds(piece) : piece;
      if (at < 0) return;
      const body = referenceAt(raw, at, start);
      from = at + body.length + 2;
      const char = builtIn(body, start + at, this.entities.allowsControls);
      if (char === undefined) this.expand(body, start + at, start + from);
      else this.pending += char;
    }
  }

  private expand(name: string, start: number, end: number): void {
    const { entities, reference: outer } = this;
    entities.earned = this.startOf(start);
    const text = entities.textOf(name, start);
    if (text === undefined) this.pending += `&${name};`;
    else {
      const depth = this.openNames.length;
      const reference = { start: this.startOf(start), end: this.endOf(end), depth };
      if (!outer) this.handler.entity?.(reference.start, reference.end, () => entities.markupOf(text));
      this.reference = reference;
      entities.within(name, text, start, () => {
        this.scan(text, 0, true);
        if (this.openNames.length > depth) throw new Fault(`<${this.openNames[depth].qualified}> is not closed.`, 0);
      });
      this.reference = outer;
    }
    this.settle(this.startOf(start));
  }

  private flush(): void {
    const { pending } = this;
    if (pending === "") return;
    this.pending = "";
    this.handler.text(this.own(pending), this.pendingStart, false);
  }
}
