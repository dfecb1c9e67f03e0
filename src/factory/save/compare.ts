import type { Attribute } from "../../xmlio/events.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import { XmlName } from "../../xmlio/write/xml-name.js";
import { token } from "../codecs/text.js";
import type { FieldPlan } from "../plan/field-plan.js";
import type { Mapping } from "../plan/mapping.js";
import type { DraftAttribute } from "./draft.js";
import type { SourceElement } from "./source.js";

/** Text of the file as we would write its value: `1.50` becomes `1.5`. Text that is no value stays. */
export function respell(text: string, field: FieldPlan | undefined): string {
  if (field?.reference) return field.reference.many ? token.parse(text) : text.trim();
  try {
    return field?.codec ? field.codec.format(field.codec.parse(text)) : text;
  } catch {
    return text;
  }
}

/** Whether text of the file already says `value`, however it spells it. */
export function says(
  text: string,
  value: string | XmlName,
  field: FieldPlan | undefined,
  scope: PrefixScope,
  mapping: Mapping,
): boolean {
  if (!(value instanceof XmlName)) return text === value || (field !== undefined && respell(text, field) === value);
  const [local, prefix = ""] = text.trim().split(":").reverse();
  if (local !== value.local) return false;
  const uri = scope.lookup(prefix);
  if (value.uri === undefined) return prefix === value.prefix;
  // A type name without a field is `xsi:type`, which may leave out its prefix and may name any version.
  return (
    uri === value.uri ||
    (!field && uri !== undefined && (uri === "" || mapping.canonical(uri) === mapping.canonical(value.uri)))
  );
}

export function sameNamespace(uri: string, other: string, mapping: Mapping): boolean {
  return uri === other || mapping.canonical(uri) === mapping.canonical(other);
}

export function isNamed({ name, uri }: Attribute, wanted: XmlName, mapping: Mapping): boolean {
  if (name.local !== wanted.local || name.declares !== undefined) return false;
  if (wanted.uri === undefined) return name.prefix === wanted.prefix;
  return uri === wanted.uri || (uri !== "" && wanted.uri !== "" && sameNamespace(uri, wanted.uri, mapping));
}

/** The value that an element of the file has for a draft's attribute, as we would write it. */
export function valueFor(
  element: SourceElement,
  { name, field }: DraftAttribute,
  mapping: Mapping,
): string | undefined {
  const found = element.attributes.find((attribute) => isNamed(attribute, name, mapping));
  return found && respell(found.value, field);
}
