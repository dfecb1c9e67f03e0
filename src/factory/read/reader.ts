import type { ErrorCode } from "../../errors/codes.js";
import { reasonOf } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Attribute, Doctype, EntityTexts, StartTag, XmlHandler } from "../../xmlio/events.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import { TreeBuilder } from "../../xmlio/tree-builder.js";
import { Leftover, type Refusal, setForm } from "../extras.js";
import { fingerprintOf } from "../fingerprint.js";
import { pathOf } from "../plan/item.js";
import type { Bag, FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import { entersScope } from "../plan/scopes.js";
import { indexItems } from "../plan/walk.js";
import { describeField } from "../rules.js";
import { childSlot, nilAttribute, rootSlot, selectorOf, unknownElement, variantOf } from "./choose.js";
import { addPart, completeFields, completeMap, registerKey } from "./complete.js";
import type { Context } from "./context.js";
import { Frame } from "./frame.js";
import { completeInstance, constructEarly, readLookups } from "./instances.js";
import { describeDangling, KeyScope, linkPath } from "./links.js";
import type { Role } from "./origins.js";
import { tidy } from "./tidy.js";
import { convert, isSpelled, readAttributes, readText } from "./values.js";

/** Builds objects straight from a parser's events. */
export class Reader implements XmlHandler {
  wantsSpace = false;
  protected top: Frame | undefined;
  /** Whether items may leave before their list is complete, so that nothing can be set in it later. */
  protected readonly streams: boolean = false;
  private readonly rootFrame: Frame;
  private root: unknown;
  private scope!: PrefixScope;
  /** Builds the elements that stay trees. While it is busy, it gets all events. */
  private readonly tree = new TreeBuilder();
  /** Takes the tree that is being built, unless that is the value of the top frame. */
  private keepTree: ((element: XmlElement) => void) | undefined;

  readonly outlivesText: boolean;

  constructor(protected readonly context: Context) {
    this.outlivesText = context.origins === undefined;
    this.rootFrame = new Frame(undefined, context.origins !== undefined);
  }

  /** The root object, with its references resolved. Call it after the last event. */
  finish(): unknown {
    const { links, mapping, reporter, origins } = this.context;
    const dangling = links.resolve(origins?.owners).filter(({ foreign }) => !foreign || reporter.warns);
    const items = dangling.length > 0 ? indexItems(mapping, this.root) : undefined;
    for (const each of dangling) {
      const { link } = each;
      const { severity, message } = describeDangling(each);
      const item = items?.get(link.holder);
      reporter.report(
        "dangling-reference",
        severity,
        message,
        link.start,
        item && linkPath(pathOf(item), link, item.elided),
      );
    }
    return this.root;
  }

  open(tag: StartTag): void {
    const { context, top: parent } = this;
    if (this.tree.depth > 0) {
      const element = this.tree.open(tag);
      context.origins?.open(tag, this.keepTree ? "unknown" : "tree", undefined, undefined, element);
      return;
    }
    this.scope = tag.scope;
    if (parent?.plan.text && parent.text !== "") parent.addChild(parent.text.length);
    const slot = parent ? childSlot(context, parent, tag) : rootSlot(context, tag);
    if (!slot) {
      this.skip(tag, parent as Frame);
      return;
    }
    const { field } = slot;
    if (parent && !field.repeated && field.get(parent.bag as Bag) !== undefined) {
      this.reject(tag, slot, "wrong-count", `<${parent.name.qualified}> takes only one ${describeField(field)}.`);
      return;
    }
    let { plan } = slot;
    let variant: Member | undefined;
    let selector: Attribute | undefined;
    if (plan.variants) {
      selector = selectorOf(context, plan.variants, tag);
      const chosen = variantOf(context, plan.variants, tag, selector);
      if (typeof chosen === "string") {
        this.reject(tag, slot, "unknown-type", chosen);
        return;
      }
      variant = chosen;
      plan = variant.plan;
    }
    const nil = tag.qualified && plan.type.kind !== "any" ? nilAttribute(context, tag) : undefined;
    if (nil && !slot.nullable) {
      this.reject(tag, slot, "invalid-value", `<${tag.name.qualified}> may not be nil.`);
      return;
    }

    const frame = this.enter(tag, slot, plan);
    if (context.origins) frame.ordinal = context.origins.open(tag, "value", slot, variant ?? slot);
    if (nil) {
      frame.nil = true;
      context.origins?.nils.add(frame.ordinal);
    }
    if (!plan.simple || slot.tag !== undefined || variant || nil) frame.bag = newBag(plan, slot, variant);
    if (plan.tree) {
      const element = this.tree.open(tag);
      if (selector) delete element.attributes[selector.name.qualified];
      this.wantsSpace = true;
      return;
    }
    if (tag.count > 0) readAttributes(context, frame, tag, selector, nil);
    for (const { property } of plan.collections) (frame.bag as Bag)[property] = [];
    if (plan.lookups.length > 0) readLookups(context, frame);
    if (plan.class && !nil) constructEarly(context, frame);
    this.wantsSpace = plan.text !== undefined || plan.mixed !== undefined;
  }

  close(_start: number, end: number): void {
    this.context.origins?.outline.close(end);
    if (this.tree.depth > 0) {
      const element = this.tree.close();
      if (this.tree.depth > 0) return;
      const { keepTree } = this;
      this.keepTree = undefined;
      if (keepTree) keepTree(element);
      else this.closeTree(this.top as Frame, element);
    } else {
      const frame = this.top as Frame;
      if (frame.bag === undefined && frame.childCount === 0) this.closeSimple(frame);
      else this.closeObject(frame);
    }
    const plan = this.top?.plan;
    this.wantsSpace = plan !== undefined && (plan.text !== undefined || plan.mixed !== undefined);
  }

  text(value: string, start: number): void {
    const frame = this.top as Frame;
    if (this.tree.depth > 0) this.tree.add(value);
    else if (frame.plan.text) frame.text += value;
    else if (frame.plan.mixed) {
      const content = frame.plan.mixed.get(frame.bag as Bag) as unknown[];
      if (typeof content.at(-1) === "string") content[content.length - 1] += value;
      else if (value !== "") content.push(value);
    } else if (!isBlank(value)) {
      const { reporter, keeps } = this.context;
      const message = `<${frame.name.qualified}> takes no text, but has ${quote(value.trim())}.`;
      if (reporter.unknown)
        reporter.report("unknown-text", reporter.unknown, message, start + value.search(/\S/), pathOf(frame));
      if (keeps) frame.keep(new Leftover(value));
    }
  }

  comment(comment: string): void {
    if (this.tree.depth > 0) this.tree.add({ comment });
  }

  instruction(target: string, data: string): void {
    if (this.tree.depth > 0) this.tree.add({ target, data });
  }

  doctype(_doctype: Doctype, entities: EntityTexts): void {
    if (this.context.origins) this.context.origins.entities = entities;
  }

  entity(start: number, end: number, markup: () => string): void {
    this.context.origins?.entityUses.push({ start, end, markup });
  }

  unresolved(message: string, start: number): void {
    this.context.reporter.report("unresolved-entity", "error", message, start, pathOf(this.top));
  }

  protected enter(tag: StartTag, slot: Slot, plan: Plan): Frame {
    const { context, top: parent } = this;
    let frame = this.rootFrame;
    if (parent) {
      parent.child ??= new Frame(parent);
      frame = parent.child;
    }
    frame.reset(slot, plan);
    frame.name = tag.name;
    frame.uri = tag.uri;
    frame.start = tag.start;
    this.top = frame;
    if (parent) {
      frame.scope = parent.inner && entersScope(plan) ? parent.inner : parent.scope;
      if (slot.field.rank < parent.rank) this.outOfOrder(parent, frame);
      parent.rank = slot.field.rank;
    }
    const space = plan.scope ? plan.key?.definition.key?.space : undefined;
    if (space) frame.inner = new KeyScope(space, context.links.scopeFor(space, frame.scope));
    return frame;
  }

  /** Hands the value of the top frame to its parent. */
  protected deliver(frame: Frame, value: unknown): void {
    const { parent, field } = frame;
    if (!parent) {
      this.root = value;
      return;
    }
    parent.addChild(field);
    const bag = parent.bag as Bag;
    if (!field.repeated) {
      bag[field.property] = value;
      parent.seen |= field.bit;
      if (field.definition.default !== undefined) parent.explicit |= field.bit;
      return;
    }
    const list = parent.listField === field ? (parent.list as unknown[]) : (bag[field.property] as unknown[]);
    parent.listField = field;
    parent.list = appended(list, value);
    if (parent.list !== list) bag[field.property] = parent.list;
  }

  private outOfOrder(parent: Frame, frame: Frame): void {
    parent.irregular = true;
    if (!parent.plan.ordered || !this.context.reporter.warns) return;
    const message = `<${frame.name.qualified}> should come before ${describeField(parent.plan.children[parent.rank])}.`;
    this.context.reporter.report("wrong-order", "warning", message, frame.start, pathOf(frame));
  }

  /** Passes over an element that no field takes. */
  private skip(tag: StartTag, parent: Frame): void {
    const { reporter, keeps } = this.context;
    if (reporter.unknown)
      reporter.report(
        "unknown-element",
        reporter.unknown,
        unknownElement(parent, parent.plan, tag),
        tag.start,
        pathOf(parent),
      );
    this.capture(tag, "unknown", undefined, (element) => keeps && parent.keep(new Leftover(element)));
  }

  /** Passes over an element that its field cannot take. */
  private reject(tag: StartTag, slot: Slot, code: ErrorCode, message: string): void {
    const { field } = slot;
    const surplus = code === "wrong-count";
    const parent = this.top ?? this.context.reporter.fail("wrong-root", message, tag.start);
    this.context.reporter.report(
      code,
      "error",
      message,
      tag.start,
      pathOf(parent, surplus ? undefined : field.property),
    );
    const ordinal = this.capture(tag, surplus ? "surplus" : "reject", slot, (element) =>
      this.keepReject(parent, { field, code, message }, element, ordinal),
    );
  }

  private keepReject(parent: Frame, refusal: Refusal, element: XmlElement, ordinal: number): void {
    const { origins } = this.context;
    const { field, code } = refusal;
    if (field.kind === "mixed") {
      (field.get(parent.bag as Bag) as unknown[]).push(tidy(element, true));
      if (!origins) return;
      origins.owners[ordinal] = element;
      origins.members[ordinal] = undefined;
      origins.roles.fill("tree", ordinal);
      return;
    }
    parent.keep(new Leftover(element, field, code === "wrong-count"));
    parent.refuse(refusal);
    parent.seen |= field.bit;
  }

  private capture(tag: StartTag, role: Role, slot: Slot | undefined, keep: (element: XmlElement) => void): number {
    this.keepTree = keep;
    this.wantsSpace = true;
    const element = this.tree.open(tag);
    return this.context.origins?.open(tag, role, slot, undefined, element) ?? 0;
  }

  /** The fast way out for an element that is only a text. */
  private closeSimple(frame: Frame): void {
    const { context, scope } = this;
    const { text, parent } = frame;
    const field = frame.plan.text as FieldPlan;
    const { reference } = field;
    if (reference && (!parent || this.streams || isSpelled(field, text, scope))) {
      frame.bag = {};
      this.closeObject(frame);
      return;
    }
    const value = reference ? text : convert(context, frame, field, text, frame.start, scope);
    if (value === undefined) {
      this.closeRejected(frame, {}, [text]);
      return;
    }
    this.top = parent;
    if (reference && parent) {
      const index = (frame.index as number | undefined) ?? -1;
      context.links.refer({
        holder: parent.bag as Bag,
        field: frame.field,
        index,
        reference,
        text,
        scope: frame.scope,
        start: frame.start,
        element: frame.ordinal,
      });
    }
    if (context.origins) context.origins.owners[frame.ordinal] = value;
    this.deliver(frame, value);
  }

  /** Keeps an element whose text did not convert, as a tree. */
  private closeRejected(frame: Frame, attributes: Record<string, string>, children: XmlNode[]): void {
    const { name, uri, parent, form } = frame;
    this.top = parent;
    if (parent) {
      const element = { name: name.qualified, namespace: uri, attributes, children, prefixes: form?.prefixes };
      if (this.context.origins) this.context.origins.roles[frame.ordinal] = "reject";
      const refusal: Refusal = { field: frame.field, code: "invalid-value", message: frame.refusal };
      this.keepReject(parent, refusal, element, frame.ordinal);
    }
  }

  private closeTree(frame: Frame, raw: XmlElement): void {
    const { type } = frame.plan;
    const { origins, reporter } = this.context;
    const element = tidy(raw, frame.field.kind === "mixed");
    if (type.kind !== "manual") {
      if (origins) {
        origins.owners[frame.ordinal] = element;
        origins.roles[frame.ordinal] = "tree";
      }
      this.top = frame.parent;
      this.deliver(frame, element);
      return;
    }
    const bag = frame.bag as Bag;
    try {
      bag.value = frame.nil ? null : type.handlers.read(element);
      if (origins && !frame.nil)
        frame.ensureForm().manual = { element, fingerprint: fingerprintOf(type.handlers.write(bag.value)) };
    } catch (error) {
      frame.refusal = reasonOf(error);
      reporter.report("invalid-value", "error", frame.refusal, frame.start, pathOf(frame));
      this.closeRejected(frame, element.attributes, element.children);
      return;
    }
    this.closeObject(frame);
  }

  private closeObject(frame: Frame): void {
    const { context } = this;
    const { plan, parent } = frame;
    frame.bag ??= {};
    const { bag } = frame;
    if (plan.text) readText(context, frame, plan.text, this.scope);
    if ((plan.watched.length > 0 || plan.checks.length > 0) && !frame.nil) completeFields(context, frame);
    if (plan.hasMaps)
      for (const field of plan.collections) if (field.kind === "map") completeMap(context, frame, field);
    const object = plan.class && !plan.tree && !frame.nil ? completeInstance(context, frame) : bag;
    if (plan.key) registerKey(context, frame, plan.key, object);
    if (frame.irregular) frame.ensureForm().layout = frame.children.slice(0, frame.childCount);
    if (!parent && context.aliases.size > 0) frame.ensureForm().aliases = context.aliases;

    const { form } = frame;
    if (form) {
      form.explicit = frame.explicit;
      for (const [property, parts] of form.parts ?? [])
        for (const part of parts) part.count = (bag[property] as unknown[] | null)?.length ?? 0;
    }
    if (form || frame.explicit !== 0) setForm(object, form ?? frame.explicit);

    const boxed = plan.transparent && frame.slot.tag !== undefined;
    if (context.origins) {
      context.origins.owners[frame.ordinal] = object;
      const isHidden = frame.elided !== undefined || (frame.nil && !boxed);
      context.origins.roles[frame.ordinal] = isHidden ? "part" : "object";
    }
    if (boxed && frame.nil) bag.value = null;
    if (boxed || !(plan.transparent || frame.nil)) {
      this.top = parent;
      this.deliver(frame, object);
    } else this.closeTransparent(frame, bag);
  }

  /** Delivers a value that is not the object that its element was read into. The parent keeps that object. */
  private closeTransparent(frame: Frame, bag: Bag): void {
    const { parent, field, plan, form } = frame;
    const value = frame.nil || plan.type.kind === "null" ? null : bag.value;
    if (value === undefined) {
      const kept = form?.content?.children?.map(({ node }) => node);
      const { variants } = frame.slot.plan;
      const attributes = {
        ...(variants && bag.$type !== undefined && { [variants.attribute.qualified]: bag.$type as string }),
        ...form?.declarations,
        ...form?.content?.attributes,
      };
      this.closeRejected(frame, attributes, [frame.text, ...(kept ?? [])]);
      return;
    }
    const index = frame.index as number | undefined;
    this.top = parent;
    this.deliver(frame, value);
    if (!parent || parent.diverted > 0) return;
    addPart(parent, field, index ?? 0, bag, form?.content !== undefined);
    if (!plan.text?.reference || value === null) return;
    const holder = parent.bag as Bag;
    this.context.links.afterwards(() => {
      if (index === undefined) holder[field.property] = bag.value;
      else (holder[field.property] as unknown[])[index] = bag.value;
    });
  }
}

function newBag(plan: Plan, slot: Slot, variant: Member | undefined): Bag {
  const bag = new plan.Bag();
  if (slot.tag !== undefined) bag.$element = slot.tag;
  if (variant?.tag !== undefined) bag.$type = variant.tag;
  return bag;
}

/** An array that has been pushed to keeps room for 16 more, and most lists are short. */
function appended(list: unknown[], value: unknown): unknown[] {
  if (list.length === 0) return [value];
  if (list.length === 1) return [list[0], value];
  if (list.length === 2) return [list[0], list[1], value];
  if (list.length === 3) return [list[0], list[1], list[2], value];
  list.push(value);
  return list;
}
