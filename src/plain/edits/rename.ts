import { PropbindError } from "../../errors/propbind-error.js";
import { renameAttribute } from "../../xmlio/edit/renamed-attributes.js";
import { ATTRIBUTE, ELEMENT, type TreeNode } from "../xpath/nodes.js";
import { checkString, type Edit, elementAround, refuse } from "./edit.js";
import { bindPrefix, type NewName, resolveName } from "./names.js";

function checkFree(
  attribute: TreeNode,
  { local, namespace = undefined, qualified }: NewName,
  renamed: Set<unknown>,
): void {
  const { element, nodeName } = attribute;
  const others = (attribute.parent as TreeNode).attributes.filter((other) => other.nodeName !== nodeName);
  const isTaken = others.some((other) => other.localName === local && other.namespaceURI === (namespace ?? null));
  if (isTaken || renamed.size === renamed.add(element).size)
    throw new PropbindError("unwritable", `<${element.name}> would have the attribute "${qualified}" twice.`);
}

export function rename(edit: Edit, path: string, text: string): number {
  checkString(text, "The name");
  const nodes = edit.withoutUnless(edit.targets(path), elementAround).filter(({ nodeName }) => nodeName !== text);
  const renamed = new Set<unknown>();
  const names = nodes.map((node) => {
    if (node.nodeType !== ELEMENT && node.nodeType !== ATTRIBUTE)
      refuse(`${node.path} is no element and no attribute.`);
    const name = resolveName(edit, text, node);
    if (node.nodeType === ATTRIBUTE) checkFree(node, name, renamed);
    return name;
  });
  for (const [index, node] of nodes.entries()) {
    const [element, name] = [edit.touch(node.element), names[index]];
    if (node.nodeType === ELEMENT)
      Object.assign(element, { name: text, namespace: name.namespace ?? node.lookup("") ?? "" });
    else {
      renameAttribute(element.attributes, node.nodeName, text);
      bindPrefix(element, name);
    }
  }
  return nodes.length;
}
