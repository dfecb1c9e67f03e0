import type { Locator } from "../../errors/line-index.js";
import { type Place, type Problem, placeOf } from "../../errors/problem.js";
import type { Name } from "../../xmlio/events.js";
import type { Element } from "../components/model.js";
import { type Cursor, OrderedCursor } from "./cursors.js";
import type { TypeRules } from "./rules.js";

/** With more names than this, the counts of children are dropped after each element. */
const MOST_NAMES = 1000;

/** An open element. There is one frame for each depth, which all elements at that depth use in turn. */
export class Frame {
  name!: Name;
  namespace = "";
  start = 0;
  /** Its place among the siblings of its name, from 1. */
  index = 1;
  declaration: Element | undefined;
  rules!: TypeRules;
  cursor: Cursor | undefined;
  readonly spareCursor = new OrderedCursor();
  isNil = false;
  text = "";
  hasChildren = false;
  /** Whether text that may not stand here has been reported. */
  hasStrayText = false;
  /** In a stream, its line and column once the text has moved on. */
  place: Place | undefined;
  readonly depth: number;
  private child: Frame | undefined;
  private serial = 0;
  private readonly counts = new Map<string, { serial: number; count: number }>();

  constructor(readonly parent: Frame | undefined) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The frame of its next child. */
  enter(name: Name, namespace: string, start: number): Frame {
    this.child ??= new Frame(this);
    this.hasChildren = true;
    let seen = this.counts.get(name.qualified);
    if (!seen) {
      seen = { serial: this.serial, count: 0 };
      this.counts.set(name.qualified, seen);
    }
    seen.count = seen.serial === this.serial ? seen.count + 1 : 1;
    seen.serial = this.serial;
    return this.child.reset(name, namespace, start, seen.count);
  }

  reset(name: Name, namespace: string, start: number, index: number): this {
    this.name = name;
    this.namespace = namespace;
    this.start = start;
    this.index = index;
    this.text = "";
    this.declaration = this.cursor = this.place = undefined;
    this.isNil = this.hasChildren = this.hasStrayText = false;
    this.serial++;
    if (this.counts.size > MOST_NAMES) this.counts.clear();
    return this;
  }

  /** As XPath, such as `/order/line[2]`. */
  path(): string {
    let path = "";
    for (let at: Frame | undefined = this; at; at = at.parent)
      path = `/${at.name.qualified}${at.index > 1 ? `[${at.index}]` : ""}${path}`;
    return path;
  }
}

/** Where something is. In a whole text, the line is looked up only if there is a problem. */
export interface Site {
  readonly at: number | Place;
  readonly path: string;
}

/** Places the problems of one document. */
export class Report {
  readonly problems: Problem[] = [];

  constructor(
    private readonly lines: Locator,
    private readonly file: string | undefined,
    /** Whether the lines behind the current token may be forgotten. */
    private readonly streams: boolean,
  ) {}

  /** Of an element, or of one of its attributes. */
  siteOf(frame: Frame, attribute?: { name: Name; start: number }): Site {
    const path = attribute ? `${frame.path()}/@${attribute.name.qualified}` : frame.path();
    const offset = attribute?.start ?? frame.start;
    return { at: (!attribute && frame.place) || (this.streams ? this.lines.locate(offset) : offset), path };
  }

  add(code: string, message: string, { at, path }: Site): void {
    const place = typeof at === "number" ? this.lines.locate(at) : at;
    this.problems.push({ code, severity: "error", message, ...placeOf({ ...place, file: this.file, path }) });
  }
}
