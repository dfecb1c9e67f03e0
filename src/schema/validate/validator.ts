import { type Locator, placeOfWords } from "../../errors/line-index.js";
import type { Problem } from "../../errors/problem.js";
import { reasonOf } from "../../errors/propbind-error.js";
import { nearMisses, quote } from "../../errors/wording.js";
import { type Codec, x } from "../../factory/index.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Attribute, Doctype, EntityTexts, StartTag, XmlHandler } from "../../xmlio/events.js";
import { type PrefixScope, XSI_URI } from "../../xmlio/namespaces.js";
import { ANY_TYPE, builtInType } from "../components/built-in.js";
import { blockedBy, derivesFrom } from "../components/derivation.js";
import { type Element, expanded, type Term, type Type } from "../components/model.js";
import { XSD_URI } from "../components/xsd.js";
import { scopeOf } from "./datatypes.js";
import { Frame, Report } from "./frame.js";
import { Ids } from "./ids.js";
import { type FieldValue, Keys, type NamedValue } from "./keys.js";
import type { Rules } from "./rules.js";
import { Values } from "./values.js";
import { describeExpected, hintFor } from "./wording.js";

const NO_VALUE: FieldValue = { text: "", identity: () => undefined };

/** Validates one document from a parser's events. It builds no objects, and goes on after each problem. */
export class Validator implements XmlHandler {
  wantsSpace = false;
  private readonly report: Report;
  private readonly ids: Ids;
  private readonly keys: Keys;
  private readonly values: Values;
  private top: Frame | undefined;
  private scope!: PrefixScope;
  /** How many open elements lie in content that is not checked. */
  private skipped = 0;

  constructor(
    private readonly rules: Rules,
    private readonly lines: Locator,
    file: string | undefined,
    streams: boolean,
  ) {
    this.report = new Report(lines, file, streams);
    this.ids = new Ids(this.report);
    this.keys = new Keys(this.report);
    this.values = new Values(rules, this.report, this.ids);
  }

  /** All problems so far. */
  get problems(): Problem[] {
    return this.report.problems;
  }

  open(tag: StartTag): void {
    if (this.skipped > 0) {
      this.skipped++;
      return;
    }
    const { top: parent } = this;
    const { name, uri, start } = tag;
    this.scope = tag.scope;
    const frame = parent ? parent.enter(name, uri, start) : new Frame(undefined).reset(name, uri, start, 1);
    const term = parent ? this.termIn(parent, frame) : undefined;
    if (parent && (!term || (term.kind === "any" && term.process === "skip"))) {
      this.skipped = 1;
      return;
    }
    const declaration = term?.kind === "element" ? term : this.rules.components.elements.get(expanded(name.local, uri));
    const given = tag.qualified ? this.givenType(frame, tag, declaration) : undefined;
    const needsType = !term || (term.kind === "any" && term.process === "strict");
    if (!declaration && !given && needsType) this.reportUndeclared(frame);
    frame.declaration = declaration;
    this.begin(frame, tag, given ?? declaration?.type ?? ANY_TYPE);
  }

  private begin(frame: Frame, tag: StartTag, type: Type): void {
    const { declaration } = frame;
    const rules = this.rules.of(type);
    frame.rules = rules;
    if (declaration?.abstract)
      this.fault(
        "unknown-element",
        `<${frame.name.qualified}> is abstract. Expected ${describeExpected([declaration], frame.namespace)}.`,
        frame,
      );
    else if (type.kind === "complex" && type.abstract)
      this.fault(
        "unknown-type",
        `The type ${quote(type.name ?? "")} is abstract, so <${frame.name.qualified}> needs the xsi:type of one that derives from it.`,
        frame,
      );
    if (tag.qualified && declaration) frame.isNil = this.isNil(frame, tag, declaration);
    if (!rules.text && !rules.isEmpty && !frame.isNil) frame.cursor = rules.cursor(frame.spareCursor);
    const hasKeys = this.keys.isActive || (declaration !== undefined && declaration.constraints.length > 0);
    const attributes: NamedValue[] | undefined = hasKeys ? [] : undefined;
    this.values.checkAttributes(frame, tag, attributes);
    if (attributes) this.keys.open(frame, attributes);
    this.moveTo(frame);
  }

  close(): void {
    if (this.skipped > 0) {
      this.skipped--;
      return;
    }
    const frame = this.top as Frame;
    const { cursor } = frame;
    if (cursor !== undefined && !cursor.mayEnd())
      this.fault(
        "missing-value",
        `<${frame.name.qualified}> ends too early. Expected ${describeExpected(cursor.expected(), frame.namespace)}.`,
        frame,
      );
    const value = frame.isNil ? frame.rules.text && NO_VALUE : this.checkText(frame);
    if (this.keys.isActive) this.keys.close(frame, value);
    this.moveTo(frame.parent);
    if (!frame.parent) this.ids.finish();
  }

  text(text: string, start: number): void {
    const frame = this.top as Frame;
    if (this.skipped > 0 || text === "") return;
    const { rules, isNil } = frame;
    if (!isNil && (rules.text || rules.isMixed)) {
      const isNeeded =
        frame.declaration?.preset || (rules.text && !rules.text.takesAll) || (rules.text && this.keys.isActive);
      if (isNeeded) frame.text += text;
    } else if (!frame.hasStrayText && (frame.cursor === undefined || !isBlank(text))) {
      frame.hasStrayText = true;
      const message = `<${frame.name.qualified}> ${isNil ? "is nil, and so " : ""}takes no text, but has ${quote(text.trim() || text)}.`;
      this.report.add("unknown-text", message, {
        at: placeOfWords(this.lines, text, start),
        path: frame.path(),
      });
    }
  }

  doctype(_doctype: Doctype, entities: EntityTexts): void {
    this.ids.entities = entities;
  }

  unresolved(message: string, start: number): void {
    this.report.add("unresolved-entity", message, { at: this.lines.locate(start), path: this.top?.path() ?? "" });
  }

  /** Looks up the places of the open elements, before a stream forgets their lines. */
  pinPlaces(): void {
    for (let frame = this.top; frame && !frame.place; frame = frame.parent)
      frame.place = this.lines.locate(frame.start);
  }

  private moveTo(frame: Frame | undefined): void {
    this.top = frame;
    this.wantsSpace = frame !== undefined && (frame.cursor === undefined || frame.rules.isMixed);
  }

  /** What takes a child. For one that may not stand here, what would take it elsewhere, so that it is still checked. */
  private termIn(parent: Frame, frame: Frame): Term | undefined {
    const { cursor } = parent;
    const { local, qualified } = frame.name;
    const taken = cursor?.take(local, frame.namespace);
    if (taken) return taken;
    const outer = parent.name.qualified;
    if (!cursor) {
      this.fault(
        "unknown-element",
        `<${outer}> ${parent.isNil ? "is nil, and so " : ""}takes no elements, but has <${qualified}>.`,
        frame,
      );
      return undefined;
    }
    const terms = cursor.expected();
    const expected = describeExpected(terms, frame.namespace, cursor.mayEnd() ? outer : undefined);
    const elsewhere = cursor.recover(local, frame.namespace);
    if (elsewhere) this.fault("wrong-order", `<${qualified}> may not stand here. Expected ${expected}.`, frame);
    else
      this.fault(
        "unknown-element",
        `<${outer}> has no element <${qualified}> here. Expected ${expected}.${hintFor(local, terms)}`,
        frame,
      );
    return elsewhere;
  }

  private reportUndeclared(frame: Frame): void {
    const { name, namespace } = frame;
    const roots = [...this.rules.components.elements.values()];
    const sameNamed = roots.filter((root) => root.name === name.local);
    const undeclared = `The schema does not declare <${name.qualified}> in ${namespace || "no namespace"}`;
    if (frame.parent) this.fault("unknown-element", `${undeclared}, and here it must.`, frame);
    else
      this.fault(
        "wrong-root",
        `${undeclared}. Expected ${describeExpected(sameNamed.length > 0 ? sameNamed : roots, namespace)}.`,
        frame,
      );
  }

  /** The type that `xsi:type` names, if there is one. */
  private givenType(frame: Frame, tag: StartTag, declaration: Element | undefined): Type | undefined {
    const attribute = instanceAttribute(tag, "type");
    const name = attribute && this.parsed(x.qname, frame, attribute);
    if (!name) return undefined;
    const { types } = this.rules.components;
    const type =
      types.get(expanded(name.local, name.namespace ?? "")) ??
      (name.namespace === XSD_URI ? builtInType(name.local) : undefined);
    const lexical = quote(attribute.value);
    if (!type) {
      const hint = nearMisses(
        name.local,
        [...types.values()].map((each) => each.name as string),
      );
      this.fault(
        "unknown-type",
        `The schema has no type ${lexical} in ${name.namespace || "no namespace"}.${hint}`,
        frame,
        attribute,
      );
    } else if (declaration && !derivesFrom(type, declaration.type, blockedBy(declaration))) {
      const how = derivesFrom(type, declaration.type, new Set())
        ? "derives in a way that is blocked"
        : "does not derive";
      this.fault(
        "unknown-type",
        `The type ${lexical} ${how} from that of <${frame.name.qualified}>.`,
        frame,
        attribute,
      );
    }
    return type;
  }

  private isNil(frame: Frame, tag: StartTag, { nillable, preset }: Element): boolean {
    const attribute = instanceAttribute(tag, "nil");
    if (!attribute) return false;
    const isNil = this.parsed(x.boolean, frame, attribute) === true;
    if (!nillable || (isNil && preset?.isFixed))
      this.fault(
        "invalid-value",
        `<${frame.name.qualified}> ${nillable ? "has a fixed value, and so may not be nil" : "may not have xsi:nil"}.`,
        frame,
        attribute,
      );
    return isNil;
  }

  private parsed<T>(codec: Codec<T>, frame: Frame, attribute: Attribute): T | undefined {
    try {
      return codec.parse(attribute.value, this.scope);
    } catch (error) {
      this.fault("invalid-value", reasonOf(error), frame, attribute);
      return undefined;
    }
  }

  /** Gives the value, if the element has simple content and a key may need it. */
  private checkText(frame: Frame): FieldValue | undefined {
    const { rules, hasChildren } = frame;
    const preset = frame.declaration?.preset;
    const isPreset = preset !== undefined && frame.text === "" && !hasChildren;
    const datatype = rules.text;
    if (!datatype) {
      if (preset?.isFixed && !isPreset && (hasChildren || frame.text !== preset.text))
        this.fault("invalid-value", `Expected the fixed text ${quote(preset.text)}, and nothing else.`, frame);
      return undefined;
    }
    const text = isPreset ? preset.text : frame.text;
    const scope = isPreset ? scopeOf(preset) : this.scope;
    const isValid = !hasChildren && this.values.check(datatype, text, scope, isPreset ? undefined : preset, frame);
    return isValid && this.keys.isActive ? { text, identity: () => datatype.identityOf(text, scope) } : NO_VALUE;
  }

  private fault(code: string, message: string, frame: Frame, attribute?: Attribute): void {
    this.report.add(code, message, this.report.siteOf(frame, attribute));
  }
}

function instanceAttribute({ attributes, count }: StartTag, local: string): Attribute | undefined {
  for (let i = 0; i < count; i++)
    if (attributes[i].uri === XSI_URI && attributes[i].name.local === local) return attributes[i];
  return undefined;
}
