import { countUpTo } from "../../errors/sorted.js";
import { separated, tailOf } from "./join-text.js";
import type { OutlinedText } from "./outlined-text.js";

/** Shorter pieces are joined. */
const LONG = 1 << 16;
const ENDS_IN_HALF = /[\uD800-\uDBFF]$/;

/** An edited text, made of spans of the opened text and of new pieces. */
export class Output {
  private readonly done: string[] = [];
  private tail = "";
  /** The span that is being copied. It grows for as long as what comes is what the opened text has next. */
  private from = 0;
  private to = 0;
  private readonly expansionStarts: number[];

  constructor(private readonly source: OutlinedText) {
    this.expansionStarts = source.expansions.map(({ start }) => start);
  }

  copy(start: number, end: number): void {
    if (start === end) return;
    if (start !== this.to) {
      this.flush();
      this.from = start;
    }
    this.to = end;
  }

  add(text: string): void {
    if (this.to > this.from && this.source.text.startsWith(text, this.to)) this.to += text.length;
    else {
      this.flush();
      this.append(text);
    }
  }

  /** The text in pieces, each of which ends with a whole character. */
  finish(): string[] {
    this.flush();
    return this.done;
  }

  /** An entity whose markup is copied whole becomes its reference again. */
  private flush(): void {
    const { text, expansions } = this.source;
    for (let i = countUpTo(this.expansionStarts, this.from - 1); expansions[i]?.end <= this.to; i++) {
      this.append(text.slice(this.from, expansions[i].start) + expansions[i].reference);
      this.from = expansions[i].end;
    }
    this.append(text.slice(this.from, this.to));
    this.from = this.to;
  }

  private append(text: string): void {
    const next = separated(this.tail, text);
    const { done } = this;
    const isApart =
      done.length === 0 ||
      (Math.max(done[done.length - 1].length, next.length) > LONG && !ENDS_IN_HALF.test(this.tail));
    if (isApart) done.push(next);
    else done[done.length - 1] += next;
    this.tail = tailOf(this.tail, next);
  }
}
