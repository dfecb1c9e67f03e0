// Generates the reader of one type. Its code does what `read/kinds` does for a usual element, and stops at all else.
// In it, `r` is the ReadRuntime, `p` the Puller, and `o` the object.

import { appended } from "../../iterators/appended.js";
import { isBlank } from "../../xmlio/chars.js";
import { setOwn } from "../../xmlio/own-property.js";
import { Stop } from "../../xmlio/scan/puller.js";
import { double } from "../codecs/numbers.js";
import { id, string } from "../codecs/text.js";
import { Form } from "../extras.js";
import { defaultOf } from "../plan/inheritance.js";
import type { FieldPlan, Plan, Slot } from "../plan/plan.js";
import { entersScope } from "../plan/scopes.js";
import { addPart, attachForm } from "../read/complete.js";
import { newRecord } from "../read/values.js";
import { hasPlainFields, member } from "./fields.js";
import { literal, Program } from "./generation.js";
import type { Child, ReadElement } from "./read-runtime.js";

/** Whether generated code can read a type's start tag. For the others it reads only the children. */
function opensItself(plan: Plan): boolean {
  const needsFrame = plan.class || plan.lookups.length > 0 || plan.hasMaps || plan.scope || plan.mixed;
  return !needsFrame && !plan.text?.reference && plan.watched.every(({ bit }) => bit !== 0);
}

/** `idOf` numbers the names of child elements. */
export function compileReader(plan: Plan, idOf: (slot: Slot) => number): ReadElement {
  if (!hasPlainFields(plan)) return () => undefined;
  return new ReaderCode(plan, idOf).build();
}

/** Makes plain objects. V8 counts a constructor's assignments, run or not, to decide how many properties get room inside. */
function roomyConstructor({ fields }: Plan): new () => unknown {
  const assignments = Array.from({ length: Math.min(fields.size, 60) }, (_, index) => `this.p${index} = 0;`);
  const Plain = new Program().build<new () => unknown>(`function Plain() { if (false) { ${assignments.join("")} } }`);
  Plain.prototype = Object.prototype;
  return Plain;
}

class ReaderCode {
  private readonly program = new Program();

  constructor(
    private readonly plan: Plan,
    private readonly idOf: (slot: Slot) => number,
  ) {}

  build(): ReadElement {
    const { plan } = this;
    const hasChildren = plan.children.length > 0 && !plan.text && !plan.mixed;
    return this.program.build(`function read(r, name, slot, member, depth, selector, frame) {
      const p = r.puller, start = p.token;
      let o, v, form, layout, seen = 0, explicit = 0, rank = 0, ordinal = 0, text = "", closed = false;
      if (frame === undefined) { ${opensItself(plan) ? this.startTag() : "return undefined;"} }
      else {
        ${hasChildren ? "" : "return undefined;"}
        o = frame.bag; form = frame.form; layout = frame.layout;
        seen = frame.seen; explicit = frame.explicit; rank = frame.rank;
      }
      if (!closed) { ${plan.text ? this.textContent() : this.children()} }
      if (frame !== undefined) {
        frame.form = form; frame.seen = seen; frame.explicit = explicit; frame.rank = rank;
        return undefined;
      }
      usual: if (closed) { ${plan.checks.length > 0 ? "" : this.end()} }
      r.paused.push({ name, start, slot, member, ordinal, bag: o, seen, explicit, form, rank, text, closed });
      return undefined;
    }`);
  }

  private k(value: unknown): string {
    return this.program.constant(value);
  }

  /** Codecs run once the whole tag is known to be usual, so that none runs twice. */
  private startTag(): string {
    const { plan } = this;
    const { attributes } = plan;
    const raw = (field: FieldPlan): string => `t${attributes.indexOf(field)}`;
    const flag = (field: FieldPlan): string => `a${attributes.indexOf(field)}`;
    const take = (field: FieldPlan): string =>
      `if (${flag(field)}) break; ${flag(field)} = true; ${this.attributeValue(field, raw(field))} ${this.noteSeen(field)} continue;`;
    const plain = attributes.filter(({ name }) => name?.uri === "");
    const qualified = attributes
      .filter(({ name }) => name?.uri !== "")
      .map((field) => {
        const { local, uri } = field.name as { local: string; uri: string };
        return `if (a.local === ${literal(local)} && a.prefix !== "" && r.namespaceOf(a) === ${literal(uri)}) { ${take(field)} }`;
      });
    const conversions = attributes
      .filter(({ codec }) => codec && codec !== string)
      .map(
        (field) => `if (${raw(field)} !== undefined) {
        if ((v = r.convert(${this.k(field)}, ${raw(field)})) === undefined) return r.retreat(links);
        ${member(field)} = v;
      }`,
      );
    return `const links = r.linkCount;
      o = new ${this.k(roomyConstructor(plan))}();
      if (slot.tag !== undefined) o.$element = slot.tag;
      if (member !== slot && member.tag !== undefined) o.$type = member.tag;
      ${attributes.map((field) => `let ${flag(field)} = false, ${raw(field)};`).join("")}
      for (let a; (a = p.attribute()) !== undefined; ) {
        if (a === selector) continue;
        switch (a.qualified) {
          ${plain.map((field) => `case ${literal(field.name?.local as string)}: ${take(field)}`).join("\n")}
          default: ${qualified.join("\n")} ${this.otherAttribute()}
        }
        return r.retreat(links, a);
      }
      if (p.stop === ${Stop.unusual}) return r.retreat(links);
      closed = p.stop === ${Stop.elementEnd};
      ${conversions.join("\n")}
      ${plan.collections.map((field) => `${member(field)} = [];`).join("")}
      if (r.origins !== undefined) {
        const role = ${plan.transparent ? 'slot.tag === undefined ? "part" : "object"' : '"object"'};
        ordinal = r.origins.open(p.base + start, role, slot, member, o);
      }`;
  }

  /** A text that is still to be converted goes into `raw`. It goes into the object too, to keep the order of the file. */
  private attributeValue(field: FieldPlan, raw: string): string {
    if (field.reference) return `form = r.referByAttribute(o, ${this.k(field)}, ${member(field)} = p.value(), form);`;
    if (field.codec === double) return `v = p.number(); ${member(field)} = v === v ? v : (${raw} = p.value());`;
    if (field.codec === id) return `${member(field)} = v = p.value(); if (!p.isName()) ${raw} = v;`;
    return field.codec === string ? `${member(field)} = p.value();` : `${member(field)} = ${raw} = p.value();`;
  }

  private otherAttribute(): string {
    const field = this.plan.anyAttributes;
    if (!field) return "";
    // A prefix may stand for a version of the mapping's lack of a namespace. The namesake of a field is then that field.
    const namesake = this.plan.attributes
      .map(({ name }) => `a.local === ${literal(name?.local as string)}`)
      .join(" || ");
    const record = `${member(field)} ??= ${this.k(newRecord)}((form ??= new ${this.k(Form)}()), p.scope)`;
    return `if ((${namesake || "false"}) && a.prefix !== "" && r.namespaceOf(a) === "") break;
      if (r.isOtherAttribute(${this.k(field)}, a)) { ${this.k(setOwn)}((${record}), a.qualified, p.value()); continue; }`;
  }

  private noteSeen(field: FieldPlan): string {
    if (field.bit === 0) return "";
    const isExplicit = field.definition.default !== undefined && !field.reference;
    return `seen |= ${field.bit};${isExplicit ? ` explicit |= ${field.bit};` : ""}`;
  }

  private textContent(): string {
    return "if ((v = p.text(name)) !== undefined) { text = v; closed = true; }";
  }

  private children(): string {
    const byId: (Child | undefined)[] = [];
    const cases: string[] = [];
    for (const field of this.plan.children) {
      // All objects of one field share their code, which keeps it short for a choice of many.
      const byCode = new Map<string, number>();
      for (const slot of field.slots) {
        const code = slot.name && this.childValue(slot);
        if (!code) continue;
        if (!byCode.has(code)) byCode.set(code, cases.push(`case ${cases.length}: ${this.child(field, code)}`) - 1);
        const id = this.idOf(slot);
        while (byId.length <= id) byId.push(undefined);
        byId[id] = { slot, case: byCode.get(code) as number, read: undefined };
      }
    }
    return `for (let c, child, id; ; ) {
      if ((c = p.child(name)) === undefined) {
        closed = p.stop === ${Stop.elementEnd};
        break;
      }
      if (depth >= r.maxDepth) break;
      child = (id = r.idOf(c)) < ${byId.length} ? ${this.k(byId)}[id] : undefined;
      if (child === undefined) { ${this.wildcard()} break; }
      switch (child.case) { ${cases.join("\n")} }
      break;
    }`;
  }

  /** `break` leaves the child to the plain reader. */
  private child(field: FieldPlan, value: string): string {
    const isRepeat = field.repeated
      ? ""
      : ` || ((rank === ${field.rank} || layout !== undefined) && ${member(field)} !== undefined)`;
    const scope = this.plan.scope
      ? `r.keyScope = (child && ${this.k(entersScope)}(child.slot.plan) && frame.inner) || frame.scope;`
      : "";
    const store = field.repeated
      ? `${member(field)} = ${this.k(appended)}(${member(field)}, v);`
      : `${member(field)} = v; ${this.noteSeen(field)}`;
    return `if (rank > ${field.rank}${isRepeat}) break;
      rank = ${field.rank}; ${scope}
      ${value}
      ${store}
      if (layout !== undefined) layout.push(${this.k(field)});
      continue;`;
  }

  private wildcard(): string {
    const [slot] = this.plan.wildcards;
    if (!slot || slot.field.kind === "map") return "";
    const isNamed = `${this.k(this.plan.slotByName)}.has(c.local)`;
    const isOwn = slot.label === "*" ? "" : " || !r.isOther(c, name)";
    const value = `if ((v = r.tree(c, ${this.k(slot)}, depth)) === undefined) break;`;
    return `if (${isNamed}${isOwn}) break; ${this.child(slot.field, value)}`;
  }

  /** Code that sets `v`, or undefined for a kind of child that only the plain reader takes. */
  private childValue(slot: Slot): string | undefined {
    const { field, type, tag } = slot;
    if (field.kind === "map") return undefined;
    if (type?.kind === "any") return "if ((v = r.tree(c, child.slot, depth)) === undefined) break;";
    if (type?.kind === "variants")
      return this.plan.scope ? undefined : "if ((v = r.variant(c, child, depth + 1)) === undefined) break;";
    if (type?.kind === "reference" && tag === undefined) {
      const index = field.repeated ? `${member(field)}.length` : -1;
      return `if ((v = r.reference(c, o, child.slot, ${index})) === undefined) break;`;
    }
    if (type?.kind === "codec" && tag === undefined) return "if ((v = r.value(c, child.slot)) === undefined) break;";
    const isList = type?.kind === "wrapper" && field.kind === "element" && tag === undefined;
    if (type?.kind !== "object" && type?.kind !== "codec" && !isList) return undefined;
    const read = "if ((v = r.object(c, child, depth + 1)) === undefined) break;";
    return isList
      ? `${read} ${this.k(addPart)}((form ??= new ${this.k(Form)}()), ${this.k(field)}, 0, v); v = v.value;`
      : read;
  }

  /** `break usual` leaves the end of the element to the plain reader. */
  private end(): string {
    const { plan } = this;
    const { key, text } = plan;
    const tests = plan.watched.filter((field) => field !== text).map((field) => this.absence(field));
    const defaults = plan.watched
      .filter(({ definition, repeated }) => !repeated && definition.default !== undefined)
      .map((field) => {
        const value =
          field.absent === undefined ? `${this.k(defaultOf)}(${this.k(field.definition)})` : this.k(field.absent);
        return `if ((seen & ${field.bit}) === 0) ${member(field)} = ${value};`;
      });
    if (key && key === text) return "";
    return `${tests.join("")}
      ${key ? this.keyTest(key) : ""}
      ${text ? this.textValue(text) : ""}
      ${key ? this.keyEntry(key) : ""}
      ${defaults.join("")}
      if (form !== undefined || explicit !== 0) ${this.k(attachForm)}(o, o, form, explicit);
      if (r.origins !== undefined) r.origins.outline.close(p.base + p.at);
      return o;`;
  }

  private absence(field: FieldPlan): string {
    const { required, min = required ? 1 : 0, max } = field.definition;
    if (!field.repeated) return required ? `if ((seen & ${field.bit}) === 0) break usual;` : "";
    const tooMany = max === undefined ? "" : ` || ${member(field)}.length > ${this.k(max)}`;
    return `if (${member(field)}.length < ${this.k(min)}${tooMany}) break usual;`;
  }

  /** A type with a text looks ahead, since its codec must not have run if the key is taken. */
  private keyTest(field: FieldPlan): string {
    const { key, default: fallback } = field.definition;
    const isTaken = this.plan.text && key?.unique ? ` || r.hasKey(${this.k(key.space)}, key)` : "";
    return `const key = ${member(field)};
      if (key === undefined ? ${fallback !== undefined} : typeof key !== "string"${isTaken}) break usual;`;
  }

  private keyEntry({ definition: { key } }: FieldPlan): string {
    const register = `r.register(${this.k(key?.space)}, key, o, ${this.k(this.plan)})`;
    return key?.unique ? `if (key !== undefined && !${register}) break usual;` : `if (key !== undefined) ${register};`;
  }

  private textValue(field: FieldPlan): string {
    const { required, default: fallback } = field.definition;
    const isString = field.codec?.name === "string";
    const blank = `${this.k(isBlank)}(text)`;
    let isAbsent = !isString && !required ? blank : "false";
    if (fallback !== undefined) isAbsent = isString ? 'text === ""' : blank;
    const value =
      field.codec === string ? "v = text;" : `if ((v = r.convert(${this.k(field)}, text)) === undefined) break usual;`;
    return `if (${isAbsent}) { ${required ? "break usual;" : ""} } else { ${value} ${member(field)} = v; ${this.noteSeen(field)} }`;
  }
}
