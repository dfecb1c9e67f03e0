// Generates the writer of one type. Its code gives the text that `write/emitter.ts` would for a usual object. It tells
// whether the object is one before any codec runs. In it, `w` is the WriteRuntime, `o` the object, and `out` the buffer.

import { Piece } from "../../xmlio/write/text-buffer.js";
import { double } from "../codecs/numbers.js";
import { qname } from "../codecs/qname.js";
import { string } from "../codecs/text.js";
import { KEPT, stampOf } from "../extras.js";
import type { FieldPlan, Plan } from "../plan/plan.js";
import { isDefault } from "../write/content.js";
import { keyOf } from "../write/references.js";
import { hasPlainFields, loadFields } from "./fields.js";
import { literal, Program } from "./generation.js";
import { EMPTY_END, GREATER } from "./tree-text.js";
import { Children, standsAlone, type WriteElement } from "./write-runtime.js";

const QUOTE = 0x22;

export function compileWriter(plan: Plan): WriteElement {
  return hasPlainFields(plan) && !plan.mixed ? new WriterCode(plan).build() : () => false;
}

class WriterCode {
  private readonly program = new Program();
  private readonly fields: ReturnType<typeof loadFields>;

  constructor(private readonly plan: Plan) {
    this.fields = loadFields(plan);
  }

  build(): WriteElement {
    const { plan } = this;
    const others = plan.anyAttributes && this.fields.variable(plan.anyAttributes);
    const hasContent = plan.text !== undefined || plan.children.length > 0;
    const content = `out.char(${GREATER});
      const start = out.length;
      ${plan.text ? this.text(plan.text) : ""}
      ${plan.children.map((field) => this.children(field)).join("\n")}
      if (out.length > start) { out.piece(spelling.ends[depth]); return true; }
      out.length--;`;
    return this.program.build(`function write(w, o, tags, depth) {
      let form = ${this.k(stampOf)}(o), explicit = 0, parts;
      if (typeof form === "number") { explicit = form; form = undefined; }
      else if (form !== undefined) {
        if (form.content || form.layout || form.declarations || form.prefixes || form.spellings) return false;
        explicit = form.explicit; parts = form.parts;
      } else if (o[${this.k(KEPT)}] !== undefined) return false;
      ${this.fields.code}
      ${this.unusual()
        .map((test) => `if (${test}) return false;`)
        .join("\n")}
      ${others ? `if (${others} !== undefined && !w.takeOthers(${this.k(plan)}, ${others}, form)) return false;` : ""}
      const out = w.out, spelling = tags.current, below = depth + 1;
      let field, v, t;
      out.piece(spelling.starts[depth]);
      try {
        ${plan.attributes.map((field) => this.attribute(field)).join("\n")}
        ${others ? `if (${others} !== undefined) { field = ${this.k(plan.anyAttributes)}; w.writeOthers(); }` : ""}
        ${hasContent ? content : ""}
      } catch (error) {
        throw w.placed(error, depth, field);
      }
      out.piece(${this.k(EMPTY_END)});
      return true;
    }`);
  }

  private k(value: unknown): string {
    return this.program.constant(value);
  }

  /** The tests for an object that the plain emitter must write, or refuse. */
  private unusual(): string[] {
    const { plan } = this;
    const { variable } = this.fields;
    const required = plan.watched.filter(
      ({ definition, repeated, kind }) => definition.required && !repeated && kind !== "lookup",
    );
    const tests = required.map((field) => `${variable(field)} === undefined`);
    for (const field of [...plan.attributes, ...(plan.text ? [plan.text] : [])]) {
      const isSet = `${variable(field)} !== undefined`;
      if (field.codec === qname || field.codec?.cdata || field.name?.qualified === "xml:space") tests.push(isSet);
      else if (field.name?.uri) tests.push(`${isSet} && w.leadOf(${this.k(field)}) === undefined`);
    }
    for (const field of plan.text ? plan.children : []) {
      const hasChildren = `${variable(field)} !== undefined${field.repeated ? ` && ${variable(field)}?.length !== 0` : ""}`;
      tests.push(`${variable(plan.text as FieldPlan)} !== undefined && ${hasChildren}`);
    }
    return tests;
  }

  /** The test for a value that is to be written. */
  private isPresent(field: FieldPlan): string {
    const value = this.fields.variable(field);
    const { required, default: fallback } = field.definition;
    if (fallback === undefined || required || field.bit === 0) return `${value} !== undefined`;
    const isOther =
      field.absent === undefined
        ? `!${this.k(isDefault)}(${this.k(field)}, ${value})`
        : `!Object.is(${value}, ${this.k(field.absent)})`;
    return `${value} !== undefined && ((explicit & ${field.bit}) !== 0 || ${isOther})`;
  }

  /** An expression for the text of `v`, which is not null. */
  private spelled({ codec, reference }: FieldPlan): string {
    if (reference) {
      const key = `v[${literal(reference.keys[0].property)}]`;
      return `typeof v === "object" && typeof (t = ${key}) === "string" ? t : ${this.k(keyOf)}(${this.k(reference)}, v)`;
    }
    const formatted = `${this.k(codec)}.format(v)`;
    return codec?.format === string.format ? `typeof v === "string" ? v : ${formatted}` : formatted;
  }

  /** A test that sets `t` to the text of `v`, if it has one. */
  private hasText(field: FieldPlan): string {
    const general = "w.spellValue(field, v, depth)";
    return `(t = ${standsAlone(field) ? `v !== null ? ${this.spelled(field)} : ${general}` : general}) !== undefined`;
  }

  private attribute(field: FieldPlan): string {
    const lead = field.name?.uri
      ? "out.markup(w.leadOf(field));"
      : `out.piece(${this.k(new Piece(` ${field.name?.local}="`))});`;
    const number = `if (typeof v === "number" && v > 0 && v < Infinity) { ${lead} out.number(v); out.char(${QUOTE}); } else`;
    return `if (${this.isPresent(field)}) {
      field = ${this.k(field)}; v = ${this.fields.variable(field)};
      ${field.codec === double ? number : ""} if (${this.hasText(field)}) { ${lead} out.attributeValue(t); }
    }`;
  }

  private text(field: FieldPlan): string {
    return `if (${this.isPresent(field)}) {
      field = ${this.k(field)}; v = ${this.fields.variable(field)};
      if (${this.hasText(field)} && t !== "") { out.text(t); out.piece(spelling.end); return true; }
    }`;
  }

  private children(field: FieldPlan): string {
    const value = this.fields.variable(field);
    const isFilled = `${value} !== undefined && !(Array.isArray(${value}) && ${value}.length === 0)`;
    const write = `w.${field.repeated ? "list" : "single"}(${this.k(new Children(field))}, ${value}, parts, below);`;
    return `if (${field.repeated ? isFilled : this.isPresent(field)}) ${write}`;
  }
}
