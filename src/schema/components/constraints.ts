import { isNcName } from "../../xmlio/chars.js";
import { XML_URI } from "../../xmlio/namespaces.js";
import type { Constraint, NameTest, Path } from "./model.js";
import { fail, type Source, within } from "./source.js";
import { childrenOf } from "./xsd.js";

/** The alternatives of a selector or a field. XML Schema allows only this small part of XPath. */
function pathsOf(source: Source): Path[] {
  const { text, scope } =
    source.node.xpath ?? fail(source, "missing-value", `A ${source.node.$element} needs an xpath.`);
  const refuse = (): never => fail(source, "invalid-value", `"${text}" is not a path that XML Schema allows here.`);
  const testOf = (step: string): NameTest => {
    const [local, prefix, extra] = step.split(":").reverse();
    if (extra !== undefined || !(local === "*" || isNcName(local))) refuse();
    const name = local === "*" ? undefined : local;
    if (prefix === undefined) return { name, namespace: name && "" };
    return { name, namespace: prefix === "xml" ? XML_URI : (scope?.lookup(prefix) ?? refuse()) };
  };
  return text
    .replace(/[ \t\r\n]+/g, "")
    .split("|")
    .map((alternative) => {
      const atAnyDepth = alternative.startsWith(".//");
      const steps = alternative
        .slice(atAnyDepth ? 3 : 0)
        .split("/")
        .filter((step) => step !== ".")
        .map((step) => step.replace(/^child::/, "").replace(/^attribute::/, "@"));
      const attribute = steps.at(-1)?.startsWith("@") ? testOf((steps.pop() as string).slice(1)) : undefined;
      return { atAnyDepth, steps: steps.map(testOf), attribute };
    });
}

/** A `keyref` gets what it refers to later, once all constraints are known. */
export function constraintOf(source: Source): Constraint {
  const { node, document } = source;
  const [selector] = childrenOf(node, "selector");
  const fields = childrenOf(node, "field");
  if (node.name === undefined || !selector || fields.length === 0)
    fail(source, "missing-value", `A ${node.$element} needs a name, a selector and a field.`);
  return {
    kind: node.$element as string,
    name: node.name,
    namespace: document.namespace,
    selector: pathsOf(within(source, selector)),
    fields: fields.map((field) => ({ text: field.xpath?.text ?? "", paths: pathsOf(within(source, field)) })),
    refers: undefined,
  };
}
