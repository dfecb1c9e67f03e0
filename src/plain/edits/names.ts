import { PropbindError } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import { setOwn } from "../../xmlio/own-property.js";
import { parseName } from "../../xmlio/scan/names.js";
import type { XmlElement } from "../../xmlio/tree.js";
import type { TreeNode } from "../xpath/nodes.js";
import { type Edit, refuse } from "./edit.js";

export interface NewName {
  qualified: string;
  prefix: string;
  local: string;
  /** Undefined without a prefix. */
  namespace: string | undefined;
}

/** A name that an edit gives to something at `place`. Its prefix means what it does there, or else elsewhere in the file. */
export function resolveName(edit: Edit, text: string, place?: TreeNode): NewName {
  const name = parseName(text);
  if (!name || name.declares !== undefined)
    throw new PropbindError("invalid-argument", `${quote(text)} is no name of an element or an attribute.`);
  edit.checkText(text, `<${text}>`);
  const { qualified, prefix, local } = name;
  if (prefix === "") return { qualified, prefix, local, namespace: undefined };
  return {
    qualified,
    prefix,
    local,
    namespace: place?.lookup(prefix) ?? edit.query.namespaceOf(prefix) ?? refuse(edit.query.unboundPrefix(prefix)),
  };
}

/** Notes on an element what the prefix of one of its attributes means, so that a save declares it where it must. */
export function bindPrefix(element: XmlElement, { prefix, namespace }: NewName): void {
  if (namespace && prefix !== "xml") element.prefixes = { ...element.prefixes, [prefix]: namespace };
}

export function addAttribute(edit: Edit, element: XmlElement, name: NewName, value: string): void {
  setOwn(edit.touch(element).attributes, name.qualified, value);
  bindPrefix(element, name);
}
