import type { Problem } from "../errors/index.js";
import { nearMisses, pascalCase } from "../errors/wording.js";
import type { Document } from "../factory/index.js";
import { declaredBy } from "./declared.js";
import { propertyKey } from "./descriptor.js";
import { EDITOR_NAMES, type Editors, findEditor } from "./editors.js";
import type { DescriptorManager } from "./manager.js";
import type { PropFile } from "./prop-file.js";
import { expressionProblems } from "./resolver.js";
import type { TypeNode } from "./type-graph.js";

/** What a `Prop.xml` file names that is not there: types, editors and properties, also in its conditions. */
export function checkPropFile(
  document: Document<PropFile>,
  manager: DescriptorManager,
  options: { type?: string; editors?: Editors; isTranslation?: boolean } = {},
): Problem[] {
  const { root } = document;
  const resolver = manager.resolver();
  const { graph } = resolver;
  const problems: Problem[] = [];
  const report = (object: object, code: string, severity: Problem["severity"], message: string): unknown =>
    problems.push({ code, severity, message, ...document.locate(object) });
  const checkType = (object: object, name: string | undefined): void => {
    const node = name ? (graph.nodeOf(name) as TypeNode) : undefined;
    if (!name || !node || name.startsWith("java.") || manager.types.has(name) || resolver.find(node)) return;
    report(object, "unknown-type", "error", `The type "${name}" is not known.${nearMisses(name, graph.names())}`);
  };

  const type = options.type ?? root.objectClass;
  checkType(root, root.objectClass);
  const node = type === undefined ? undefined : (graph.nodeOf(type) as TypeNode);
  const mapped = [...graph.fieldsOf(node).keys()];
  const bases = node ? graph.basesOf(node) : [];
  const sources = options.isTranslation && node ? [node] : bases;
  const inherited = sources.flatMap((base) => resolver.find(base)?.properties.map(({ name }) => name) ?? []);
  const declared = declaredBy(type ?? "", "", { root, problems: [], locate: (object) => document.locate(object) });
  problems.push(...expressionProblems(declared, graph.propertiesOf(node)));
  for (const property of root.properties) {
    const { name, editor, displayName, description, complexPropertyType, collection } = property;
    checkType(property, complexPropertyType);
    checkType(collection ?? property, collection?.typeClass);
    if (editor && !findEditor(editor, options.editors)) {
      const hint = nearMisses(editor, [...EDITOR_NAMES, ...Object.keys(options.editors ?? {})]);
      report(
        property,
        "unknown-editor",
        "warning",
        `The editor "${editor}" is not known, so a text editor is used.${hint}`,
      );
    }
    // Without a mapping, all that tells of a wrong name is a property that is neither described nor inherited.
    const isDescribed =
      displayName !== undefined &&
      description !== undefined &&
      (editor ?? complexPropertyType ?? collection) !== undefined;
    if (mapped.length > 0 ? mapped.includes(propertyKey(name, mapped)) : isDescribed || inherited.includes(name))
      continue;
    const hint = nearMisses(name, [...mapped.map(pascalCase), ...inherited]);
    if (mapped.length > 0) report(property, "unknown-property", "error", `${type} has no property "${name}".${hint}`);
    else
      report(
        property,
        "unknown-property",
        "warning",
        `The property "${name}" is not described in full, and no known base has it.${hint}`,
      );
  }
  return problems;
}
