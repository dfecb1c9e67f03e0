import type { Place } from "./problem.js";
import { countUpTo } from "./sorted.js";

export interface Locator {
  locate(offset: number): Place;
}

/** Turns offsets into lines and columns. Text comes whole or in chunks, and is only searched once a place is asked for. */
export class LineIndex implements Locator {
  private unread = "";
  private length = 0;
  private starts = [0];
  private firstLine = 1;
  private afterReturn = false;

  constructor(text = "") {
    this.add(text);
  }

  add(chunk: string): void {
    this.index();
    this.unread = chunk;
  }

  locate(offset: number): Place {
    const index = this.lineAt(offset);
    if (offset < this.starts[0]) return index === 0 && this.firstLine === 1 ? { line: 1, column: 1 } : {};
    return { line: this.firstLine + index, column: offset - this.starts[index] + 1 };
  }

  /** Drops the lines before `offset`, so that an endless stream needs no more memory than a short one. */
  forget(offset: number): void {
    const index = this.lineAt(offset);
    this.starts = this.starts.slice(index);
    this.firstLine += index;
  }

  private lineAt(offset: number): number {
    this.index();
    return Math.max(countUpTo(this.starts, offset) - 1, 0);
  }

  private index(): void {
    const { unread: text, starts, length } = this;
    if (text === "") return;
    if (length === 0 && text[0] === "\uFEFF") starts[0] = 1;
    if (this.afterReturn && text[0] === "\n") starts.pop();
    let feed = text.indexOf("\n");
    let carriage = text.indexOf("\r");
    while (feed >= 0 || carriage >= 0) {
      if (carriage >= 0 && (feed < 0 || carriage < feed)) {
        if (carriage + 1 !== feed) starts.push(length + carriage + 1);
        carriage = text.indexOf("\r", carriage + 1);
      } else {
        starts.push(length + feed + 1);
        feed = text.indexOf("\n", feed + 1);
      }
    }
    this.afterReturn = text.endsWith("\r");
    this.length += text.length;
    this.unread = "";
  }
}

/** Where the first word of a text is. Its line ends have become line feeds, so offsets in it are not those of the file. */
export function placeOfWords(lines: Locator, text: string, start: number): Place {
  const before = text.slice(0, Math.max(text.search(/\S/), 0)).split("\n");
  const { line } = lines.locate(start);
  if (before.length === 1 || line === undefined) return lines.locate(start + before[0].length);
  return { line: line + before.length - 1, column: before[before.length - 1].length + 1 };
}
