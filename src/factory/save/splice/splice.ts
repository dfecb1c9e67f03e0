// The third stage of a save: changes become text, in the file's own style. All that no change touches is copied.

import { type Recursion, recurse } from "../../../iterators/recurse.js";
import { isBlank } from "../../../xmlio/chars.js";
import { editValue, OLD_CHILD, readValue, type ValueContext } from "../../../xmlio/edit/edit-value.js";
import type { OutlinedText } from "../../../xmlio/edit/outlined-text.js";
import { Output } from "../../../xmlio/edit/output.js";
import type { SourceTag, Span } from "../../../xmlio/edit/source-tag.js";
import { type Shift, Style, shifted } from "../../../xmlio/edit/style.js";
import { indentOf, lineEndIn } from "../../../xmlio/indentation.js";
import { cdataSection, escapeText } from "../../../xmlio/write/escape.js";
import { XmlName } from "../../../xmlio/write/xml-name.js";
import { placing } from "../../plan/path.js";
import type { Baseline } from "../baseline.js";
import { type Diff, type NewElement, type Node, unchanged } from "../compare/changes.js";
import { Comments } from "./comments.js";
import { aroundTexts, gapTextsOf, mixedContent } from "./inline.js";
import { layOut, type Parent, respaced, type Surroundings } from "./layout.js";
import { padded } from "./padding.js";
import { type Arriving, type Piece, Rearrangement } from "./rearrangement.js";
import { Tags } from "./tags.js";

/** How many children of a template are searched for a name. */
const MOST_SEARCHED = 100;

/** Where an element stands in the saved text. */
interface Place {
  depth: number;
  /** The line end and the indentation before its start tag, or undefined if it does not start a line. */
  line: string | undefined;
  /** How the indentation inside it changes, since it or an element around it has moved. */
  shift: Shift | undefined;
  /** Whether it is under `xml:space="preserve"`. */
  preserved: boolean;
  /** Whether it is in mixed content, where the white space in an untyped tree is text. */
  inText: boolean;
  /** Whether the prefixes may mean something else here than in its old place. */
  displaced: boolean;
  /** An element of the text that a new one takes after. If that is `<script><![CDATA[..]]></script>`, so is the new one. */
  template?: number;
}

/** The text of a document whose root element becomes `root`, in pieces. */
export function splice(source: OutlinedText, baseline: Baseline, root: Node): string[] {
  return new Splicer(source, baseline).run(root);
}

class Splicer implements Surroundings {
  readonly style: Style;
  readonly comments: Comments;
  private readonly output: Output;
  private readonly tags: Tags;

  constructor(
    readonly source: OutlinedText,
    private readonly baseline: Baseline,
  ) {
    this.style = new Style(source);
    this.comments = new Comments(source, baseline.origins);
    this.output = new Output(source);
    this.tags = new Tags(source, this.style, baseline);
  }

  run(root: Node): string[] {
    const { output, source } = this;
    const line = this.style.lineOf(0);
    const place = { depth: 0, line, shift: undefined, preserved: false, inText: false, displaced: false };
    output.copy(0, source.outline.start(0));
    if (root.kind === "diff" && root.element === 0) recurse(this.existing(root, place));
    else recurse(this.arriving({ node: root, line, neighbour: 0, spaced: true }, place));
    output.copy(source.outline.end(0), source.text.length);
    return output.finish();
  }

  /** Writes a node in a new place. `parent` is the element of the text that it goes into. */
  private *arriving({ node, line, neighbour, spaced }: Arriving, place: Place, parent?: number): Recursion<void> {
    const { output, source, style } = this;
    const { outline } = source;
    if (node.kind === "markup") output.add(node.text.replaceAll("\n", style.newlineAt(outline.end(neighbour))));
    else if (node.kind === "element") {
      const template = this.templateFor(node, place, parent === undefined ? undefined : neighbour);
      yield this.created(node, { ...place, line, template }, neighbour);
    } else {
      const { element } = node;
      const extent = this.comments.extentOf(element);
      const [from, to] = [style.lineOf(element), line].map((each) => each && indentOf(each));
      const shift = from === undefined || to === undefined || from === to ? undefined : { from, to };
      const displaced = place.displaced || outline.parent(element) !== parent;
      output.add(respaced(source, { start: extent.start, end: outline.start(element) }, spaced ? shift : "none"));
      yield this.existing(node, { ...place, line, shift, displaced });
      output.add(respaced(source, { start: outline.end(element), end: extent.end }, spaced ? shift : "none"));
    }
  }

  /** Finds the template of a new element: its sibling of the same name, or the child of that name in its parent's template. */
  private templateFor({ name }: NewElement, { template }: Place, sibling: number | undefined): number | undefined {
    const { source } = this;
    const inTemplate = template === undefined ? [] : source.outline.children(template).slice(0, MOST_SEARCHED);
    return (sibling === undefined ? inTemplate : [sibling]).find((each) => source.localNameOf(each) === name.local);
  }

  private holdsCdata(element: number | undefined): boolean {
    const { source } = this;
    if (element === undefined || source.outline.after(element) > element + 1) return false;
    const { start, end } = source.tagOf(element).content;
    return /^\s*<!\[CDATA\[/.test(source.text.slice(start, Math.min(end, start + 200)));
  }

  private *created(element: NewElement, place: Place, neighbour: number): Recursion<void> {
    const { output, style } = this;
    const { prefixes } = this.tags;
    prefixes.depth = place.depth;
    const { name, text, content } = placing(element.item, undefined, () => {
      const tag = this.tags.create(element, neighbour);
      const parts = element.content.map((part) => (part instanceof XmlName ? this.tags.serialize(part) : part));
      return { name: tag.name, text: tag.text + prefixes.takeDeclarations(), content: parts };
    });
    const unit = style.unitAt(neighbour);
    const isTree = !element.item || element.item.plan.tree;
    const isVerbatim = element.inline || place.preserved || (isTree && place.inText);
    const outer = isVerbatim || unit === undefined ? undefined : place.line;
    const line = outer === undefined ? undefined : outer + unit;
    const preserved =
      place.preserved ||
      element.attributes.some((each) => each.name.qualified === "xml:space" && each.value === "preserve");
    const inner = { ...place, depth: place.depth + 1, shift: undefined, preserved, inText: isVerbatim };
    const newline = lineEndIn(place.line ?? "") ?? style.newlineAt(this.source.outline.end(neighbour));
    const isCdata = content.length === 1 && (element.item?.plan.text?.codec?.cdata || this.holdsCdata(place.template));
    output.add(text + (content.length === 0 ? style.emptyEndAt(neighbour) : ">"));
    for (const part of content) {
      if (typeof part !== "string") {
        output.add(line ?? "");
        yield this.arriving({ node: part, line, neighbour, spaced: !isVerbatim }, inner);
      } else if (line === undefined)
        output.add((isCdata ? cdataSection(part) : escapeText(part)).replaceAll("\n", newline));
    }
    if (content.length > 0) output.add(`${outer ?? ""}</${name}>`);
    prefixes.leave(place.depth);
  }

  private *existing(diff: Diff, place: Place): Recursion<void> {
    const { output, source } = this;
    const { outline } = source;
    const { element } = diff;
    if (diff.changes.length === 0 && !place.shift && !place.displaced) {
      output.copy(outline.start(element), outline.end(element));
      return;
    }
    const [first, second] = diff.changes;
    if (first?.kind === "reorder" && !second && !place.shift && !place.displaced && this.reorder(element, first.order))
      return;
    const { prefixes } = this.tags;
    const tag = source.tagOf(element);
    const changes = new Rearrangement(diff.changes);
    prefixes.depth = place.depth;
    const edited = placing(diff.item, undefined, () => this.tags.edit(diff, tag, place.displaced, place.shift));
    const inner = { ...place, depth: place.depth + 1, displaced: edited.rebinds };
    inner.preserved ||= edited.preserves;
    const pieces = placing(diff.item, undefined, () => this.contentOf(diff, tag, changes, inner));
    const opensUp = tag.closesItself && pieces.some((piece) => piece !== "" && !isSpan(piece));

    // Copying the bracket lets the output go on as one span, if the tag is as it was.
    output.copy(outline.start(element), outline.start(element) + 1);
    output.add(edited.text.slice(1) + prefixes.takeDeclarations());
    output.add(opensUp ? ">" : this.closingBracket(tag, place.shift));
    for (const piece of pieces) {
      if (typeof piece === "string") output.add(piece);
      else if (isSpan(piece)) output.copy(piece.start, piece.end);
      else if (typeof piece === "object") yield this.arriving(piece, inner, element);
      else if (changes.edits.has(piece) || inner.shift || inner.displaced) {
        const line = this.style.lineOf(piece);
        const own = { ...inner, line: line && shifted(line, inner.shift) };
        yield this.existing(changes.edits.get(piece) ?? unchanged(piece), own);
      } else output.copy(outline.start(piece), outline.end(piece));
    }
    if (opensUp || (!tag.closesItself && edited.name !== tag.qualified)) output.add(`</${edited.name}>`);
    else output.copy(tag.content.end, outline.end(element));
    prefixes.leave(place.depth);
  }

  /** Children that are evenly spaced and have no comments just swap places. Tells whether these are such. */
  private reorder(element: number, order: readonly number[]): boolean {
    const { output, source } = this;
    const { outline, text } = source;
    const children = outline.children(element);
    const [start, end] = [outline.start(children[0]), outline.end(children[children.length - 1])];
    const space = text.slice(outline.end(children[0]), outline.start(children[1]));
    const isEven = children.every(
      (child, index) => index === 0 || text.slice(outline.end(children[index - 1]), outline.start(child)) === space,
    );
    const hasComments =
      /(--|\?)>$/.test(text.slice(outline.start(element), start).trimEnd().slice(-3)) ||
      /<[!?]/.test(text.slice(end, outline.end(element)));
    if (!isEven || !isBlank(space) || hasComments || source.expansions.length > 0) return false;
    output.copy(outline.start(element), start);
    output.add(order.map((child) => text.slice(outline.start(child), outline.end(child))).join(space));
    output.copy(end, outline.end(element));
    return true;
  }

  private closingBracket({ attributesEnd, content }: SourceTag, shift: Shift | undefined): string {
    return this.source.text.slice(attributesEnd, content.start).replace(/^\s+/, (space) => shifted(space, shift));
  }

  /** What goes between the tags of an element. It also tells `inner` whether the children stand in text. */
  private contentOf(diff: Diff, tag: SourceTag, changes: Rearrangement, inner: Place): Piece[] {
    const { source } = this;
    const { element, item } = diff;
    const children = source.outline.children(element);
    const ownText = diff.changes.find((change) => change.kind === "text");
    const texts = diff.changes.find((change) => change.kind === "texts");
    const plan = item?.plan ?? this.baseline.origins.planOf(element);
    const isTree = !plan || plan.tree;
    const isUntouched = changes.isStill && !ownText && !texts && !inner.shift && !inner.displaced;
    if (isUntouched && changes.edits.size === 0) return [tag.content];
    if (isUntouched && !isTree && !plan.text) {
      inner.inText = plan.mixed !== undefined;
      return this.aroundEdits(tag.content, changes);
    }

    const gaps = source.gapsOf(children, tag.content);
    const parent: Parent = { element, children, gaps, line: inner.line, shift: inner.shift };
    const hasChildren = changes.arrivals.size > 0 || changes.leaving.size < children.length;
    const isLaidOut = !inner.preserved && !(isTree && inner.inText) && this.comments.isLaidOut(element, gaps);
    // Once its last child is gone, the white space in an element that holds a string would be that string.
    const isEmptied = plan?.text?.codec?.name === "string" && children.length > 0 && !hasChildren;
    const value = ownText?.value ?? (isEmptied && isLaidOut ? "" : undefined);
    const keepsLayout = value === undefined || (value === "" && hasChildren);
    const isBare = (isTree || plan.text) && children.length === 0 && !hasChildren;
    if (isLaidOut && keepsLayout && (!texts || texts.optional) && !isBare) {
      inner.inText = false;
      return isUntouched ? this.aroundEdits(tag.content, changes) : layOut(this, parent, changes);
    }

    inner.inText = true;
    inner.shift = undefined;
    const gapTexts = gapTextsOf(this, parent, changes);
    const contextAt = (gap: number): ValueContext => ({
      newline: lineEndIn(gapTexts[gap]) ?? this.style.newlineAt(gaps[gap].start),
      entities: this.baseline.origins.entities,
    });
    if (texts) return mixedContent(parent, changes, gapTexts, texts.values, contextAt);
    if (value === undefined) return aroundTexts(parent, changes, gapTexts);
    const lexical = gapTexts.join(OLD_CHILD);
    const raw = lexical === "" && value !== "" && ownText?.field?.codec?.cdata ? cdataSection("") : lexical;
    const context = contextAt(0);
    const old = readValue(raw, context);
    const text = this.tags.serialize(value, old);
    const edited = editValue(raw, isBlank(old) ? text : padded(old, text, ownText?.field), context, old);
    return aroundTexts(parent, changes, edited.split(OLD_CHILD));
  }

  /** Content in which only some children change, each where it stands. */
  private aroundEdits(content: Span, { edits }: Rearrangement): Piece[] {
    const { outline } = this.source;
    const pieces: Piece[] = [];
    let { start } = content;
    for (const child of [...edits.keys()].sort((a, b) => a - b)) {
      pieces.push({ start, end: outline.start(child) }, child);
      start = outline.end(child);
    }
    pieces.push({ start, end: content.end });
    return pieces;
  }
}

function isSpan(piece: Piece): piece is Span {
  return typeof piece === "object" && "start" in piece;
}
