import { extendPath } from "../../iterators/path-syntax.js";
import { appended } from "../../xmlio/appended.js";
import type { Doctype, EntityTexts, Name, StartTag, XmlHandler } from "../../xmlio/events.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { TreeBuilder } from "../../xmlio/tree-builder.js";
import { pathOf } from "../plan/path.js";
import type { Bag, Plan, Slot } from "../plan/plan.js";
import { describeField } from "../plan/rules.js";
import { findItems } from "../plan/walk.js";
import { childSlot, choose, rootSlot } from "./choose.js";
import type { Context } from "./context.js";
import { Frame, type Reading } from "./frame.js";
import { openRefused, openUnknown } from "./leftovers.js";
import { isSeenEarly, scopeBelow, scopesOf } from "./links.js";
import { addText, closeObject, closeSimple, openObject, openSimple } from "./objects.js";
import type { Role } from "./origins.js";
import { openTree } from "./trees.js";

/** An element that is being read as an untyped tree. */
interface Capture {
  role: Role;
  receive: (element: XmlElement) => void;
  /** The frame that is on top once the tree is complete. */
  below: Frame | undefined;
}

/**
 * Builds objects from a parser's events. For each start tag it chooses a type, and hands the element to the handler for
 * that kind of type: an object, a simple value, an untyped tree or unknown content. The fast path must give the same results.
 */
export class Reader implements XmlHandler, Reading {
  wantsSpace = false;
  readonly outlivesText: boolean;
  top: Frame | undefined;
  /** While there is one, `tree` gets all events. */
  protected capturing: Capture | undefined;
  private readonly tree = new TreeBuilder();
  private readonly rootFrame: Frame;
  /** The value of the root element, once that has ended. Its references are still keys. */
  root: unknown;

  constructor(readonly context: Context) {
    this.outlivesText = context.copiesValues;
    this.rootFrame = new Frame(context, undefined);
    context.links.origins = context.origins;
    context.links.mayResolveEarly = () => {
      for (let frame = this.top; frame; frame = frame.parent) if (isSeenEarly(frame.plan)) return false;
      return !context.streams;
    };
  }

  open(tag: StartTag): void {
    const { context, top: parent, capturing } = this;
    if (capturing) {
      const element = this.tree.open(tag);
      context.origins?.openTag(tag, capturing.role, undefined, undefined, element);
      return;
    }
    context.scope = tag.scope;
    if (parent?.plan.text) parent.noteChildInText();
    const slot = parent ? childSlot(context, parent, tag) : rootSlot(context, tag);
    if (!slot) {
      openUnknown(this, parent as Frame, tag);
      return;
    }
    const selection = choose(context, parent, slot, tag);
    if ("code" in selection) {
      openRefused(this, tag, slot, selection);
      return;
    }
    const { plan } = selection.member;
    const frame = this.enter(tag.name, tag.uri, tag.start, slot, plan);
    frame.nil = selection.nil !== undefined;
    if (context.origins) {
      frame.ordinal = context.origins.openTag(tag, "value", slot, selection.member, undefined);
      if (frame.nil) context.origins.nils.add(frame.ordinal);
    }
    if (plan.tree) openTree(this, frame, tag, selection);
    else if (plan.simple) openSimple(frame, tag, selection);
    else openObject(frame, tag, selection);
  }

  close(_start: number, end: number): void {
    const { capturing } = this;
    this.context.origins?.outline.close(end);
    if (capturing) {
      const element = this.tree.close();
      if (this.tree.depth > 0) return;
      this.capturing = undefined;
      this.moveTo(capturing.below);
      capturing.receive(element);
      return;
    }
    const frame = this.top as Frame;
    this.moveTo(frame.parent);
    if (frame.plan.simple) closeSimple(this, frame);
    else closeObject(this, frame);
  }

  text(value: string, start: number): void {
    if (this.capturing) this.tree.add(value);
    else addText(this.top as Frame, value, start);
  }

  comment(comment: string): void {
    if (this.capturing) this.tree.add({ comment });
  }

  instruction(target: string, data: string): void {
    if (this.capturing) this.tree.add({ target, data });
  }

  doctype(_doctype: Doctype, entities: EntityTexts): void {
    const { origins } = this.context;
    if (origins)
      origins.entities = new Map([
        ...entities,
        ...[...(origins.entities ?? [])].filter(([name]) => !entities.get(name)?.text),
      ]);
  }

  entity(start: number, end: number, markup: () => string): void {
    this.context.origins?.entityUses.push({ start, end, markup });
  }

  unresolved(message: string, start: number): void {
    this.context.report("unresolved-entity", "error", message, start, pathOf(this.top));
  }

  /** The root object, with its references resolved. Call it after the last event. */
  finish(): unknown {
    const { context } = this;
    const dangling = context.links.resolve().filter(({ severity }) => severity === "error" || context.warns);
    const holders = dangling.map(({ link }) => link.holder);
    const items = holders.length > 0 ? findItems(context.root, this.root, holders) : undefined;
    for (const { link, severity, message } of dangling) {
      const item = items?.get(link.holder);
      const path = item && pathOf(item, link.field.property);
      const toItem = path !== undefined && link.index >= 0 ? extendPath(path, link.index) : path;
      context.report("dangling-reference", severity, message, link.start, toItem);
    }
    return this.root;
  }

  capture(tag: StartTag, role: Role, receive: (element: XmlElement) => void): XmlElement {
    // An element that is a tree by its type has a frame of its own, which ends with it.
    this.capturing = { role, receive, below: role === "tree" ? this.top?.parent : this.top };
    this.wantsSpace = true;
    return this.tree.open(tag);
  }

  deliver({ parent, field }: Frame, value: unknown): void {
    if (!parent) {
      this.root = value;
      return;
    }
    const bag = parent.bag as Bag;
    const { property } = field;
    parent.layout?.push(field);
    if (field.repeated) bag[property] = appended(bag[property] as unknown[], value);
    else {
      bag[property] = value;
      parent.noteValue(field);
    }
  }

  /** Puts a frame on top for an element. */
  enter(name: Name, uri: string, start: number, slot: Slot, plan: Plan): Frame {
    const { top: parent } = this;
    const frame = parent ? parent.below() : this.rootFrame;
    frame.reset(name, uri, start, slot, plan, scopeBelow(parent, plan));
    if (plan.scope) ({ scope: frame.scope, inner: frame.inner } = scopesOf(plan, parent));
    this.moveTo(frame);
    if (parent && slot.field.rank < parent.rank) this.outOfOrder(parent, frame);
    if (parent) parent.rank = slot.field.rank;
    return frame;
  }

  protected moveTo(frame: Frame | undefined): void {
    this.top = frame;
    this.wantsSpace = frame !== undefined && (frame.plan.text !== undefined || frame.plan.mixed !== undefined);
  }

  private outOfOrder(parent: Frame, frame: Frame): void {
    parent.becomeIrregular();
    if (!parent.plan.ordered || !this.context.warns) return;
    const message = `<${frame.name.qualified}> should come before ${describeField(parent.plan.children[parent.rank])}.`;
    this.context.report("wrong-order", "warning", message, frame.start, pathOf(frame));
  }
}
