import type { StartTag } from "./events.js";

/** No element: the parent of the root, or the origin of something new. */
export const NONE = -1;

const START = 0;
const END = 1;
const AFTER = 2;
const PARENT = 3;
const STRIDE = 4;
const FIRST_SAMPLE = 8192;
const LONG_LIST = 1000;

/** Where each element of a text is. Elements go by their number in document order, and take 16 bytes each. */
export class Outline {
  count = 0;
  /** The namespace declarations of the elements that have any, by prefix. */
  readonly declarations = new Map<number, Map<string, string>>();
  /** Each stage of a save asks for the children of an element that has changed, so long lists of them are kept. */
  private readonly longLists = new Map<number, number[]>();
  private table = new Int32Array(0);
  private current = NONE;

  constructor(private readonly textLength: number) {}

  /** How many elements it has room for. */
  get capacity(): number {
    return this.table.length / STRIDE;
  }

  /** Gives the number of the element. */
  open(start: number): number {
    const element = this.count++;
    if (element * STRIDE === this.table.length) this.grow(start);
    this.table[element * STRIDE + START] = start;
    this.table[element * STRIDE + PARENT] = this.current;
    this.current = element;
    return element;
  }

  /** The same for a tag that may declare namespaces. */
  openTag(tag: StartTag): number {
    if (tag.qualified) this.noteDeclarations(this.count, tag);
    return this.open(tag.start);
  }

  close(end: number): void {
    const row = this.current * STRIDE;
    this.table[row + END] = end;
    this.table[row + AFTER] = this.count;
    this.current = this.table[row + PARENT];
  }

  start(element: number): number {
    return this.table[element * STRIDE + START];
  }

  end(element: number): number {
    return this.table[element * STRIDE + END];
  }

  /** The first number past an element and all that it holds. It is that of its next sibling, if it has one. */
  after(element: number): number {
    return this.table[element * STRIDE + AFTER];
  }

  parent(element: number): number {
    return this.table[element * STRIDE + PARENT];
  }

  children(element: number): readonly number[] {
    const known = this.longLists.get(element);
    if (known) return known;
    const end = this.after(element);
    let count = 0;
    for (let child = element + 1; child < end; child = this.after(child)) count++;
    const children = new Array<number>(count);
    for (let i = 0, child = element + 1; i < count; i++, child = this.after(child)) children[i] = child;
    if (children.length > LONG_LIST) this.longLists.set(element, children);
    return children;
  }

  /** The innermost element that an offset lies in. */
  elementAt(offset: number): number {
    let [low, high] = [0, this.count];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.start(middle) <= offset) low = middle;
      else high = middle;
    }
    while (low > 0 && this.end(low) <= offset) low = this.parent(low);
    return low;
  }

  /** What a prefix means at an element, by the document's own declarations. */
  lookup(element: number, prefix: string): string | undefined {
    for (let at = element; at !== NONE; at = this.parent(at)) {
      const uri = this.declarations.get(at)?.get(prefix);
      if (uri !== undefined) return uri;
    }
    return prefix === "" ? "" : undefined;
  }

  /** Doubling would leave as much again unused, so it expects the rest of the text to be as dense as its start. */
  private grow(offset: number): void {
    const { count, textLength } = this;
    const expected = (count * textLength * 1.05) / (offset + 1);
    const wanted = count === 1 ? Math.min(textLength / 64, FIRST_SAMPLE) : Math.min(expected, count * 16);
    const larger = new Int32Array(Math.ceil(Math.max(wanted, count * 1.5)) * STRIDE);
    larger.set(this.table);
    this.table = larger;
  }

  private noteDeclarations(element: number, { attributes, count }: StartTag): void {
    for (let i = 0; i < count; i++) {
      const { name, value } = attributes[i];
      if (name.declares === undefined) continue;
      this.declarations.set(element, (this.declarations.get(element) ?? new Map()).set(name.declares, value));
    }
  }
}
