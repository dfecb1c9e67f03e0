import type { Locator } from "../../errors/line-index.js";
import { PropbindError } from "../../errors/propbind-error.js";
import { checkSize, type Limits } from "../limits.js";
import { ContentScanner, type PullingHandler } from "./content.js";
import { Fault } from "./cursor.js";
import { isVersion11, scanDeclaration } from "./declaration.js";

/** No keyword is longer, so a fault this far before the next "<" does not come from the end of a chunk. */
const LOOKAHEAD = 12;
/** How often, on average, a character may be scanned while its token waits for the rest. It keeps tiny chunks linear. */
const RESCANS = 4;
const WINDOW = 1 << 18;

/**
 * A strict XML 1.0 parser with namespaces. Give it the whole text with `end`, or chunks with `write` and then `end`:
 * the events and the errors are the same wherever the chunks split.
 */
export class Scanner {
  private readonly content: ContentScanner;
  /** Text that has come and has not been reported. */
  private waiting = "";
  private credit = 0;
  private mayComplete = false;
  private started = false;

  constructor(
    handler: PullingHandler,
    private readonly limits: Limits = {},
    private readonly lines: Locator,
  ) {
    this.content = new ContentScanner(handler, limits);
  }

  get reported(): number {
    return this.content.base;
  }

  write(chunk: string): void {
    this.append(chunk);
    this.credit += chunk.length * RESCANS;
    this.mayComplete ||= chunk.includes(">");
    if (!this.mayComplete || this.credit < this.waiting.length) return;
    this.scan(this.waiting, false);
    this.credit -= this.waiting.length;
    this.mayComplete = false;
  }

  end(chunk = ""): void {
    this.append(chunk);
    // A long text is scanned through a window, so that its codes stay small and in the processor's cache.
    const { waiting: text, content } = this;
    const start = content.base;
    for (let size = WINDOW; content.base - start + size < text.length; ) {
      const from = content.base - start;
      this.scan(text.slice(from, from + size), false);
      size = content.token === 0 ? size * 2 : WINDOW;
    }
    this.scan(text.slice(content.base - start), true);
    const { openNames, sawRoot, base } = this.content;
    const unclosed = openNames.at(-1);
    if (sawRoot && !unclosed) return;
    let reason = base === 0 ? "The input is empty." : "The input has no root element.";
    if (unclosed) reason = `The input ends before the element <${unclosed.qualified}> is closed.`;
    throw new PropbindError("malformed-xml", reason, this.lines.locate(base));
  }

  private append(chunk: string): void {
    checkSize(this.waiting.length + chunk.length, this.limits);
    // Joining gives one flat string, which is faster to index than the pair that "+" makes.
    this.waiting =
      this.waiting !== "" && chunk.length > this.waiting.length ? [this.waiting, chunk].join("") : this.waiting + chunk;
  }

  private scan(source: string, final: boolean): void {
    const { content } = this;
    content.token = 0;
    try {
      if (!this.started) {
        const { end, standalone } = scanDeclaration(source, source[0] === "\uFEFF" ? 1 : 0);
        content.standalone = standalone;
        content.entities.allowsControls = isVersion11(source);
        content.token = end;
        this.started = true;
      }
      content.scan(source, content.token, final);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      if (final || fault.certain || (!fault.cutOff && source.includes("<", fault.at + LOOKAHEAD))) {
        throw new PropbindError(fault.code, fault.message, this.lines.locate(content.base + fault.at));
      }
      content.rewind();
    }
    content.base += content.token;
    this.waiting = source.slice(content.token);
  }
}
