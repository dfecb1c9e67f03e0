import type { ErrorCode } from "../../errors/codes.js";
import { quote } from "../../errors/wording.js";
import { codePointName, FORBIDDEN_CHAR, isNcName, isSpace, NAME_TOKEN } from "../chars.js";

/** Thrown inside the scanner, which turns it into a `PropbindError`, or waits if more text could complete it. */
export class Fault {
  /** Set where no further text could complete it. */
  certain = false;

  constructor(
    readonly message: string,
    readonly at: number,
    readonly code: ErrorCode = "malformed-xml",
    /** Whether the text ended in the middle of a construct. */
    readonly cutOff = false,
  ) {}
}

export function normalizeLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Fails at the first character of `text`, which starts at offset `at`, that XML does not allow. */
export function checkChars(text: string, at: number): void {
  const found = FORBIDDEN_CHAR.exec(text);
  if (found) throw new Fault(`The character ${codePointName(found[0])} is not allowed in XML.`, at + found.index);
}

/** A position in a text, with the productions that the content and the DTD share. Tags have a faster path of their own. */
export class Cursor {
  constructor(
    readonly source: string,
    public at = 0,
  ) {}

  fail(message: string, at = this.at): never {
    throw new Fault(message, at);
  }

  expected(what: string): never {
    if (this.at >= this.source.length)
      throw new Fault(`The input ends where ${what} should be.`, this.at, "malformed-xml", true);
    this.fail(
      `Expected ${what}, but found ${quote(String.fromCodePoint(this.source.codePointAt(this.at) as number))}.`,
    );
  }

  sees(token: string): boolean {
    return this.source.startsWith(token, this.at);
  }

  take(token: string): boolean {
    if (!this.sees(token)) return false;
    this.at += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.take(token)) this.expected(quote(token));
  }

  /** Skips white space, and tells whether there was any. */
  space(): boolean {
    const start = this.at;
    while (isSpace(this.source.charCodeAt(this.at))) this.at++;
    return this.at > start;
  }

  expectSpace(): void {
    if (!this.space()) this.expected("white space");
  }

  token(): string {
    NAME_TOKEN.lastIndex = this.at;
    const token = NAME_TOKEN.exec(this.source)?.[0] ?? this.expected("a name");
    this.at += token.length;
    return token;
  }

  /** A name in which colons are ordinary characters, as they are in a DTD. */
  name(): string {
    const name = this.token();
    if (!isNcName(name.replaceAll(":", "_"))) this.fail(`${quote(name)} is not a valid name.`, this.at - name.length);
    return name;
  }

  ncName(): string {
    const name = this.name();
    if (name.includes(":")) this.fail(`The name ${quote(name)} may not hold a colon.`, this.at - name.length);
    return name;
  }

  /** The text up to `terminator`, which is skipped too. */
  until(terminator: string, what: string): string {
    const start = this.at;
    const end = this.source.indexOf(terminator, start);
    if (end < 0) throw new Fault(`The input ends inside ${what}.`, start, "malformed-xml", true);
    const text = this.source.slice(start, end);
    checkChars(text, start);
    this.at = end + terminator.length;
    return text;
  }

  seesQuote(): boolean {
    return this.sees('"') || this.sees("'");
  }

  quoted(): string {
    if (!this.seesQuote()) this.expected("a quoted value");
    return this.until(this.source[this.at++], "a quoted value");
  }

  /** After `<!--`. */
  comment(): string {
    const text = this.until("--", "a comment");
    if (!this.take(">")) this.fail('A comment may not hold "--".', this.at - 2);
    return normalizeLineEnds(text);
  }

  /** After `<?`. */
  instruction(): [target: string, data: string] {
    const start = this.at - 2;
    const target = this.ncName();
    if (target.toLowerCase() === "xml")
      this.fail("The XML declaration must stand at the very start of the input.", start);
    if (this.take("?>")) return [target, ""];
    this.expectSpace();
    return [target, normalizeLineEnds(this.until("?>", "a processing instruction"))];
  }
}
