// What is wrong with the objects of a document as they are now.

import type { Place, Problem } from "../../errors/problem.js";
import { PropbindError } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import { limitOf } from "../../xmlio/limits.js";
import { isElement, type XmlNode } from "../../xmlio/tree.js";
import { splitTokens } from "../../xmlio/white-space.js";
import { checkWritable } from "../../xmlio/write/escape.js";
import { id } from "../codecs/text.js";
import type { Formatting } from "../plan/formatting.js";
import type { Item } from "../plan/item.js";
import { pathOf } from "../plan/path.js";
import type { Bag, FieldPlan } from "../plan/plan.js";
import { checkFaults, countOf, forbiddenValue, occurrenceFault, repeatedKey } from "../plan/rules.js";
import { rootItem, tooDeep } from "../plan/walk.js";
import { Link, Links, type Scopes, type SetLookup, scopesOf, Target } from "../read/links.js";
import type { Baseline, Neighbours } from "../save/baseline.js";
import { type Matched, matchModel } from "../save/match/match-model.js";
import { Elements } from "../write/elements.js";
import { References } from "../write/references.js";

type Finding = Pick<Problem, "code" | "message" | "path"> & Partial<Pick<Problem, "severity">>;

/** A value to check, and the scopes of its parent. */
interface Visit {
  item: Item;
  around: Scopes | undefined;
}

export function checkModel(baseline: Baseline, root: unknown, placeOf: (element: number) => Place): Problem[] {
  try {
    return new Check(baseline, root, placeOf).run();
  } catch (error) {
    if (!(error instanceof PropbindError)) throw error;
    return [{ code: error.code, severity: "error", message: error.reason, ...(error.path && { path: error.path }) }];
  }
}

class Check {
  private readonly problems: Problem[] = [];
  private readonly links = new Links();
  /** The holder of each link, by the number that the link has as its `start`. */
  private readonly referrers: Item[] = [];
  /** The values that have attributes or elements which the mapping does not understand. */
  private readonly extended: Item[] = [];
  /** Receives the targets of the links, which only have to be found. */
  private readonly targets: Bag = {};
  private readonly ids = new Set<string>();
  private readonly root: Item;
  private readonly elements: Elements;
  /** The element that each copy of an object has taken. */
  private readonly copies = new Map<unknown, number>();

  constructor(
    private readonly baseline: Baseline,
    root: unknown,
    private readonly placeOf: (element: number) => Place,
  ) {
    const matched = this.match(root);
    for (const { item, element } of matched?.copies ?? []) this.copies.set(item.value, element);
    this.root = rootItem(baseline.mapping, root);
    const references = new References(this.root, matched?.current, baseline.neighbours?.qualify);
    if (baseline.neighbours) this.links.lookUpInSet = this.lookUpIn(baseline.neighbours, references);
    this.elements = new Elements(baseline.mapping, references, undefined);
  }

  run(): Problem[] {
    const stack: Visit[] = [{ item: this.root, around: undefined }];
    for (let visit = stack.pop(); visit; visit = stack.pop()) {
      const children = this.visit(visit);
      for (let i = children.length; i-- > 0; ) stack.push(children[i]);
    }
    for (const { link, severity, message } of this.links.resolve())
      this.report({ code: "dangling-reference", severity, message }, this.referrers[link.start], link.field);
    this.checkLostIds();
    return this.problems;
  }

  /** A key can lead past an object of another document, since the document's own keys come first. */
  private lookUpIn(neighbours: Neighbours, references: References): SetLookup {
    const lookUp = neighbours.lookUp(this.links, ({ start }) => this.elementOf(this.referrers[start]));
    return (link, text) => {
      const found = lookUp(link, text);
      const meant = [link.field.get(this.referrers[link.start].object)].flat().map(references.current);
      const isOther = typeof found === "object" && !link.reference.many && found.object !== meant[0];
      const file = isOther ? neighbours.fileOf(meant[0]) : undefined;
      return file === undefined ? found : `${quote(text)} would lead to another element than that in ${file}.`;
    };
  }

  private elementOf(item: Item): number {
    let object = item;
    while (object.object !== object.value && object.parent) object = object.parent;
    return this.copies.get(object.value) ?? this.baseline.origins.elementOf(object.value);
  }

  private match(root: unknown): Matched | undefined {
    try {
      return matchModel(this.baseline, root);
    } catch (error) {
      // The walk below meets the same value, and reports it along with all else.
      if (error instanceof PropbindError) return undefined;
      throw error;
    }
  }

  private visit({ item, around }: Visit): Visit[] {
    const { limits } = this.baseline;
    const { plan, object } = item;
    const scopes = scopesOf(plan, around);
    if (item.depth >= limitOf(limits, "maxDepth")) tooDeep(item, limits);
    if (item.spare) this.report({ code: "duplicate-key", message: "This entry repeats a key, or has none." }, item);
    if (item.nil) return [];
    const formatting = this.formattingOf(item);
    if (plan.type.kind === "any" || plan.anyAttributes?.get(object) || formatting?.content) this.extended.push(item);
    for (const field of plan.attributes) this.checkValue(item, field, formatting, scopes);
    if (plan.text) this.checkValue(item, plan.text, formatting, scopes);
    this.checkPresence(item, formatting);

    if (plan.key) this.registerKey(item, plan.key, scopes);
    const children: Visit[] = [];
    const push = (child: Item | string): unknown =>
      typeof child === "string"
        ? this.attempt(item, plan.mixed, () => checkWritable(child))
        : children.push({ item: child, around: scopes });
    for (const field of plan.children)
      this.attempt(item, field, () => item.itemsOf(field, field.get(object), { push }));
    return children;
  }

  private checkValue(item: Item, field: FieldPlan, formatting: Formatting | undefined, { scope }: Scopes): void {
    const value = field.get(item.object);
    if (value === undefined) return;
    this.attempt(item, field, () => {
      const text = this.elements.serialize(item, field, value, formatting);
      if (typeof text !== "string") return;
      checkWritable(text);
      const { reference, codec } = field;
      if (reference) {
        const start = this.referrers.push(item) - 1;
        this.links.refer(new Link(this.targets, field, reference, text, scope, start));
      }
      const rule = codec?.check?.(value, text);
      if (rule !== undefined)
        this.report(
          { code: "invalid-value", severity: codec?.severity, message: forbiddenValue(text, rule) },
          item,
          field,
        );
    });
  }

  private checkPresence(item: Item, formatting: Formatting | undefined): void {
    const { plan, object, slot } = item;
    // What did not convert is still in the file, unless a value has taken its place.
    const refusals = formatting?.content?.refusals?.filter(
      ({ field, code }) => field.repeated || (field.get(object) === undefined) !== (code === "wrong-count"),
    );
    for (const refusal of refusals ?? []) this.report(refusal, item, refusal.field);
    for (const fault of checkFaults(slot.label, plan, object)) this.report(fault, item);
    for (const field of plan.watched) {
      const isRefused = !field.repeated && refusals?.some((refusal) => refusal.field === field);
      const fault = occurrenceFault(slot.label, field, countOf(field, field.get(object)));
      if (fault && !isRefused && field.kind !== "lookup") this.report(fault, item, field);
    }
  }

  private registerKey(item: Item, field: FieldPlan, scopes: Scopes): void {
    const { key } = item;
    if (key === undefined) return;
    if (field.codec === id) this.ids.add(key);
    if (!this.links.register(new Target(key, item.object, item.plan), scopes))
      this.report({ code: "duplicate-key", message: repeatedKey(field, key) }, item, field);
  }

  /** Vendors refer to ids in attributes and elements of their own. Those cannot follow an id, so they get a warning. */
  private checkLostIds(): void {
    const { origins, snapshot } = this.baseline;
    const lost = new Set<string | undefined>();
    for (let element = 0; this.extended.length > 0 && element < origins.outline.count; element++) {
      const key = origins.planOf(element)?.key?.codec === id ? snapshot.keyOf(element) : undefined;
      if (key !== undefined && !this.ids.has(key)) lost.add(key);
    }
    for (const item of lost.size > 0 ? this.extended : []) {
      for (const [what, text] of this.foreignValues(item)) {
        const words = splitTokens(text).map((token) => token.replace(/^.*[:#]/, ""));
        const key = [text, ...words].find((each) => lost.has(each));
        if (key === undefined) continue;
        const message = `${what} still holds the id ${quote(key)}, which was renamed or removed.`;
        this.report({ code: "dangling-reference", severity: "warning", message }, item);
      }
    }
  }

  private *foreignValues(item: Item): Iterable<[what: string, text: string]> {
    const { plan, object, value } = item;
    const content = this.formattingOf(item)?.content;
    const records: unknown[] = [plan.anyAttributes?.get(object), content?.attributes];
    const nodes: unknown[] = plan.type.kind === "any" ? [value] : (content?.children?.map(({ node }) => node) ?? []);
    const seen = new Set(nodes);
    for (const node of seen) {
      if (!isElement(node)) continue;
      records.push(node.attributes);
      const [only, other] = node.children as (XmlNode | undefined)[];
      if (typeof only === "string" && other === undefined && !/\s/.test(only.trim())) yield [`<${node.name}>`, only];
      for (const child of node.children) seen.add(child);
    }
    for (const record of records)
      for (const [name, text] of Object.entries((record ?? {}) as Bag)) yield [`The attribute "${name}"`, String(text)];
  }

  /** The formatting of an object, which a deep copy gets from the element that it has taken. */
  private formattingOf(item: Item): Formatting | undefined {
    const element = this.copies.get(item.value);
    return element === undefined ? item.formatting : this.baseline.origins.formattingAt(element);
  }

  private attempt(item: Item, field: FieldPlan | undefined, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      this.report({ code: error.code, message: error.reason, path: error.path }, item, field);
    }
  }

  private report({ code, message, severity = "error", path }: Finding, item: Item, field?: FieldPlan): void {
    const at = path ?? pathOf(item, field?.property);
    this.problems.push({ code, severity, message, ...this.placeOf(this.elementOf(item)), ...(at && { path: at }) });
  }
}
