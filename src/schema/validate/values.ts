import { asLimit } from "../../errors/within-stack.js";
import { nearMisses, quote } from "../../errors/wording.js";
import type { Attribute, StartTag } from "../../xmlio/events.js";
import { type PrefixScope, XMLNS_URI, XSI_URI } from "../../xmlio/namespaces.js";
import { ANY_SIMPLE_TYPE } from "../components/built-in.js";
import { expanded, type Preset } from "../components/model.js";
import { allows } from "../components/wildcards.js";
import { type Datatype, scopeOf } from "./datatypes.js";
import type { Frame, Report } from "./frame.js";
import type { Ids } from "./ids.js";
import type { NamedValue } from "./keys.js";
import type { AttributeRule, Rules } from "./rules.js";

/** The attributes that any element may have. */
const OF_INSTANCES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

/** Checks the attributes and texts of one document. */
export class Values {
  constructor(
    private readonly rules: Rules,
    private readonly report: Report,
    private readonly ids: Ids,
  ) {}

  /** Checks the text of an element or an attribute, and tells whether it is a value of its type. */
  check(
    datatype: Datatype,
    text: string,
    scope: PrefixScope,
    preset: Preset | undefined,
    frame: Frame,
    attribute?: Attribute,
  ): boolean {
    const { report } = this;
    let fault: string | undefined;
    try {
      fault = datatype.faultOf(text, scope);
    } catch (error) {
      report.add("limit-exceeded", asLimit("The value", error).reason, report.siteOf(frame, attribute));
      return false;
    }
    if (fault !== undefined) report.add("invalid-value", fault, report.siteOf(frame, attribute));
    else if (preset?.isFixed && !datatype.equals(text, scope, preset))
      report.add(
        "invalid-value",
        `Expected the fixed value ${quote(preset.text)}, but found ${quote(text)}.`,
        report.siteOf(frame, attribute),
      );
    else if (datatype.holdsNames) this.ids.note(datatype.atomsOf(text, scope), () => report.siteOf(frame, attribute));
    return fault === undefined;
  }

  /** `found` gets the value of each attribute, and of each default, where keys may need them. */
  checkAttributes(frame: Frame, tag: StartTag, found: NamedValue[] | undefined): void {
    const { rules } = frame;
    let required = 0;
    let ids = Number(rules.hasId);
    for (let i = 0; i < tag.count; i++) {
      const attribute = tag.attributes[i];
      const { name, uri, value } = attribute;
      if (uri === XMLNS_URI) continue;
      let rule = rules.attributes.get(name.local);
      while (rule !== undefined && rule.attribute.namespace !== uri) rule = rule.next;
      if (rule?.isRequired) required++;
      const declared = rule ?? this.otherRule(frame, attribute);
      if (!declared) continue;
      const { datatype, preset } = declared;
      if (!rule && datatype.definition.builtIn === "ID" && ++ids > 1)
        this.report.add(
          "wrong-count",
          `<${frame.name.qualified}> may have only one attribute that is an ID.`,
          this.report.siteOf(frame, attribute),
        );
      const isValid = this.check(datatype, value, tag.scope, preset, frame, attribute);
      found?.push({
        name: name.local,
        namespace: uri,
        text: value,
        identity: () => (isValid ? datatype.identityOf(value, tag.scope) : undefined),
      });
    }
    if (required < rules.required.length)
      for (const { attribute } of rules.required.filter((rule) => !isIn(tag, rule))) {
        const where = attribute.namespace && ` in ${attribute.namespace}`;
        this.report.add(
          "missing-value",
          `<${frame.name.qualified}> needs the attribute "${attribute.name}"${where}.`,
          this.report.siteOf(frame),
        );
      }
    for (let i = 0; i < rules.preset.length; i++) {
      const rule = rules.preset[i];
      if ((found || rule.datatype.holdsNames) && !isIn(tag, rule)) this.addPreset(frame, rule, found);
    }
  }

  private addPreset(
    frame: Frame,
    { attribute, datatype, preset }: AttributeRule,
    found: NamedValue[] | undefined,
  ): void {
    const { text } = preset as Preset;
    const scope = scopeOf(preset as Preset);
    const isValid = this.check(datatype, text, scope, undefined, frame);
    found?.push({
      name: attribute.name,
      namespace: attribute.namespace,
      text,
      identity: () => (isValid ? datatype.identityOf(text, scope) : undefined),
    });
  }

  /** The type of an attribute that the element's type does not declare, if it has one. */
  private otherRule(frame: Frame, attribute: Attribute): Pick<AttributeRule, "datatype" | "preset"> | undefined {
    const { name, uri } = attribute;
    const { datatypes, components } = this.rules;
    const { anyAttribute, attributes } = frame.rules;
    const unchecked = { datatype: datatypes.of(ANY_SIMPLE_TYPE), preset: undefined };
    if (uri === XSI_URI && OF_INSTANCES.includes(name.local)) return unchecked;
    const isAllowed = anyAttribute !== undefined && allows(anyAttribute, uri);
    const declared =
      isAllowed && anyAttribute.process !== "skip" && components.attributes.get(expanded(name.local, uri));
    if (declared) return { datatype: datatypes.of(declared.type), preset: declared.preset };
    if (isAllowed && anyAttribute.process !== "strict") return anyAttribute.process === "lax" ? unchecked : undefined;
    const sameName = attributes.get(name.local)?.attribute;
    const hint = sameName
      ? ` It takes one of that name in ${sameName.namespace || "no namespace"}.`
      : nearMisses(name.local, attributes.keys());
    const message = isAllowed
      ? `The schema does not declare the attribute "${name.qualified}", and here it must.`
      : `<${frame.name.qualified}> has no attribute "${name.qualified}".${hint}`;
    this.report.add("unknown-attribute", message, this.report.siteOf(frame, attribute));
    return unchecked;
  }
}

function isIn({ attributes, count }: StartTag, { attribute }: AttributeRule): boolean {
  for (let i = 0; i < count; i++)
    if (attributes[i].name.local === attribute.name && attributes[i].uri === attribute.namespace) return true;
  return false;
}
