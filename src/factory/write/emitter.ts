import { PropbindError } from "../../errors/propbind-error.js";
import { type Limits, limitOf } from "../../xmlio/limits.js";
import { isInlineTree } from "../../xmlio/tidy.js";
import type { DocumentOptions } from "../../xmlio/write/document.js";
import { unwritable } from "../../xmlio/write/escape.js";
import { sendNodes } from "../../xmlio/write/sink.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import type { XmlName } from "../../xmlio/write/xml-name.js";
import { Leftover } from "../plan/formatting.js";
import type { Item } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import { pathOf, placedAt, placing } from "../plan/path.js";
import type { FieldPlan } from "../plan/plan.js";
import { countOf, occurrenceFault, writtenValue } from "../plan/rules.js";
import { tooDeep, treeOf } from "../plan/walk.js";
import { addItems, type Child, contentOf } from "./content.js";
import { Elements, sendLeftover, writtenByHand } from "./elements.js";
import { References } from "./references.js";

/** The options of a mapper's `write`. */
export interface WriteOptions extends DocumentOptions, Pick<Limits, "maxDepth"> {}

/** Stands among an element's content for children that it writes by itself. */
export type Batch = () => void;

/** An element whose content is being written. */
interface Open {
  item: Item;
  content: Child<Item | Batch>[];
  next: number;
}

/** Walks a model and sends it to a writer. It keeps its own stack, so depth is bounded only by the limit. */
export class Emitter {
  private readonly stack: Open[] = [];
  protected readonly elements: Elements;
  protected readonly maxDepth: number;
  protected pausesAt: ((item: Item) => boolean) | undefined;
  /** The list whose items come from a stream, which counts them itself. */
  streamed: FieldPlan | undefined;
  private started = false;

  constructor(
    protected readonly mapping: Mapping,
    private readonly root: Item,
    protected readonly sink: XmlWriter,
    private readonly limits: Limits,
  ) {
    this.elements = new Elements(mapping, new References(root), root.formatting?.aliases);
    this.maxDepth = limitOf(limits, "maxDepth");
  }

  /** Writes to the end, or up to an item that `pausesAt` picks, which is then returned and not written. */
  run(pausesAt?: (item: Item) => boolean): Item | undefined {
    this.pausesAt = pausesAt;
    if (!this.started) this.element(this.root);
    this.started = true;
    const paused = this.unwind(0);
    this.pausesAt = undefined;
    return paused;
  }

  /** Writes one more item where `run` has paused. */
  insert(item: Item): void {
    const floor = this.stack.length;
    this.element(item);
    this.unwind(floor);
  }

  private unwind(floor: number): Item | undefined {
    const { stack, sink } = this;
    while (stack.length > floor) {
      const open = stack[stack.length - 1];
      const child = open.content[open.next++];
      if (child === undefined) {
        stack.pop();
        sink.close();
      } else if (typeof child === "string" || child instanceof Leftover) this.leaf(open.item, child);
      else if (typeof child === "function") child();
      else if (this.pausesAt?.(child)) return child;
      else this.element(child);
    }
    return undefined;
  }

  private leaf(item: Item, child: string | Leftover): void {
    const { text, mixed } = item.plan;
    placing(item, text ?? mixed, () =>
      typeof child === "string" ? this.sink.text(child, text?.codec?.cdata) : sendLeftover(this.sink, child),
    );
  }

  protected element(item: Item): void {
    if (item.depth >= this.maxDepth) tooDeep(item, this.limits);
    try {
      if (item.plan.type.kind === "any") sendNodes(this.sink, [treeOf(item)], isInlineTree);
      else this.open(item);
    } catch (error) {
      throw placedAt(error, item);
    }
  }

  protected contentOf(item: Item, text: string | XmlName | undefined): Child<Item | Batch>[] {
    return contentOf(item, text, addItems);
  }

  private open(item: Item): void {
    const { sink, elements } = this;
    const { plan } = item;
    const written = plan.type.kind === "manual" && !item.nil ? writtenByHand(item) : undefined;
    const text = plan.text && elements.textOf(item, plan.text);
    const content = this.contentOf(item, text);
    if (!item.nil) for (const field of plan.watched) if (field !== this.streamed) checkOccurrence(item, field);
    if (item.isNilObject && content.some((child) => !(child instanceof Leftover)) && !item.formatting?.content)
      unwritable("An element with $nil can have only attributes.");
    elements.open(sink, item, content, written);
    if (typeof text === "object") sink.text(text);
    if (written) sendNodes(sink, written.children ?? [], isInlineTree);
    if (content.length === 0) sink.close();
    else this.stack.push({ item, content, next: 0 });
  }
}

/** Refuses what reading would. `count` is given for a list whose items are not in the object. */
export function checkOccurrence(item: Item, field: FieldPlan, count?: number): void {
  const { formatting, object, slot } = item;
  const fault = occurrenceFault(slot.label, field, count ?? countOf(field, writtenValue(field, object)));
  // What was read is written back, even if it was wrong.
  if (!fault || field.kind === "lookup" || formatting?.miscounted?.includes(field.property)) return;
  if (formatting?.content?.refusals?.some((refusal) => refusal.field.property === field.property)) return;
  if (field.kind === "text" && formatting?.content?.text !== undefined) return;
  throw new PropbindError(fault.code, fault.message, { path: pathOf(item, field.property) });
}
