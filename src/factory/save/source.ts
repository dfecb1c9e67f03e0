import { LineIndex } from "../../errors/line-index.js";
import type { Attribute, Name, StartTag, XmlHandler } from "../../xmlio/events.js";
import type { Limits } from "../../xmlio/limits.js";
import { Scanner } from "../../xmlio/scan/scanner.js";
import type { Origins } from "../read/origins.js";

export interface Span {
  start: number;
  end: number;
}

/** What lies between two tags. A gap that holds only white space that is no content has no record. */
export interface Gap {
  text: string;
  cdata: boolean;
  /** Its comments and processing instructions. */
  remarks: Span[];
}

/** An element of the opened text, with the places of its parts. */
export class SourceElement implements Span {
  readonly name: Name;
  readonly uri: string;
  readonly attributes: readonly Attribute[];
  readonly start: number;
  /** Both are just before the "/>" of an element that closes itself. */
  contentStart: number;
  contentEnd = 0;
  end = 0;
  children: SourceElement[] = NONE;
  /** Its place among its parent's children. */
  index = 0;
  before: Gap | undefined;
  /** The gap before its end tag. */
  tail: Gap | undefined;

  constructor(
    readonly parent: SourceElement | undefined,
    readonly ordinal: number,
    tag: StartTag,
  ) {
    this.name = tag.name;
    this.uri = tag.uri;
    this.start = tag.start;
    this.contentStart = tag.end;
    this.attributes = tag.count === 0 ? NONE : copyAttributes(tag);
  }

  get closesItself(): boolean {
    return this.contentEnd === this.end - 2;
  }

  /** The gap before the child at `index`, or with the number of children, the last one. */
  gap(index: number): Gap | undefined {
    return index < this.children.length ? this.children[index].before : this.tail;
  }

  gapSpan(index: number): Span {
    return {
      start: index === 0 ? this.contentStart : this.children[index - 1].end,
      end: this.children[index]?.start ?? this.contentEnd,
    };
  }

  /** All its own text. */
  text(): string {
    let text = "";
    for (const child of this.children) text += child.before?.text ?? "";
    return text + (this.tail?.text ?? "");
  }
}

const NONE: never[] = [];

function copyAttributes({ attributes, count }: StartTag): Attribute[] {
  const copies = new Array<Attribute>(count);
  for (let i = 0; i < count; i++) {
    const { name, uri, value, start, end } = attributes[i];
    copies[i] = { name, uri, value, start, end };
  }
  return copies;
}

/** Where an entity's markup stands in the expanded text, and the reference that stood there. */
export interface Expansion extends Span {
  reference: string;
}

export interface Source {
  /** The opened text, with the entities that hold markup written out, so that every element has a place in it. */
  text: string;
  expansions: Expansion[];
  /** By ordinal. */
  elements: SourceElement[];
}

class SourceBuilder implements XmlHandler {
  wantsSpace = false;
  readonly elements: SourceElement[] = [];
  readonly entities: (Span & { markup: () => string })[] = [];
  private top: SourceElement | undefined;
  private pending: Gap | undefined;

  constructor(private readonly origins: Origins) {}

  open(tag: StartTag): void {
    const parent = this.top;
    const element = new SourceElement(parent, this.elements.length, tag);
    element.before = this.pending;
    if (parent?.children === NONE) parent.children = [element];
    else if (parent) element.index = parent.children.push(element) - 1;
    this.elements.push(element);
    this.moveTo(element);
  }

  close(start: number, end: number): void {
    const element = this.top as SourceElement;
    element.tail = this.pending;
    element.end = end;
    element.contentEnd = start === end ? end - 2 : start;
    if (start === end) element.contentStart = end - 2;
    this.moveTo(element.parent);
  }

  text(value: string, _start: number, cdata: boolean): void {
    const gap = this.gap();
    gap.text += value;
    gap.cdata ||= cdata;
  }

  comment(_text: string, start: number, end: number): void {
    this.gap().remarks.push({ start, end });
  }

  instruction(_target: string, _data: string, start: number, end: number): void {
    this.gap().remarks.push({ start, end });
  }

  entity(start: number, end: number, markup: () => string): void {
    this.entities.push({ start, end, markup });
  }

  unresolved(): void {
    // Reported when the document was opened.
  }

  private gap(): Gap {
    this.pending ??= { text: "", cdata: false, remarks: [] };
    return this.pending;
  }

  private moveTo(element: SourceElement | undefined): void {
    this.top = element;
    this.pending = undefined;
    this.wantsSpace = element !== undefined && holdsText(this.origins, element);
  }
}

/** Whether an element's text, and so its white space, was read as content. */
export function holdsText(origins: Origins, { ordinal }: SourceElement): boolean {
  const plan = origins.plans[ordinal];
  return plan === undefined || plan.text !== undefined || plan.mixed !== undefined;
}

/** Scans an opened text once more, for the places of things. Only saving needs them, so opening does not pay for them. */
export function scanSource(original: string, origins: Origins, limits: Limits, expansions: Expansion[] = []): Source {
  const builder = new SourceBuilder(origins);
  new Scanner(builder, { ...limits, maxSize: Number.POSITIVE_INFINITY }, new LineIndex(original)).end(original);
  let text = "";
  let from = 0;
  for (const { start, end, markup } of expansions.length === 0 ? builder.entities : []) {
    const replacement = markup();
    if (!replacement.includes("<")) continue;
    text += original.slice(from, start);
    expansions.push({
      start: text.length,
      end: text.length + replacement.length,
      reference: original.slice(start, end),
    });
    text += replacement;
    from = end;
  }
  return from === 0
    ? { text: original, expansions, elements: builder.elements }
    : scanSource(text + original.slice(from), origins, limits, expansions);
}
