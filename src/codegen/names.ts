import { pascalCase } from "../descriptors/descriptor.js";
import { XML_URI } from "../xmlio/namespaces.js";
import type { SchemaSet } from "./schema-set.js";
import type { Xsd } from "./xsd.js";

/** "first-name", "FIRST_NAME" and "FirstName" all become "firstName", and "BPMNShape" becomes "bpmnShape". */
export function camelCase(name: string): string {
  const words = name.match(/\p{Lu}+(?!\p{Ll})\p{N}*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+/gu) ?? ["value"];
  const isShouted = name === name.toUpperCase();
  const joined = words
    .map((word, index) => (index === 0 ? word.toLowerCase() : pascalCase(isShouted ? word.toLowerCase() : word)))
    .join("");
  return /^\p{ID_Start}/u.test(joined) ? joined : `_${joined}`;
}

export function typeCase(name: string): string {
  return /^\p{Lu}[\p{L}\p{N}]*$/u.test(name) ? name : pascalCase(camelCase(name));
}

/** What the generated code itself uses, and what would hide a global that it or its users need. */
export const RESERVED_TYPE_NAMES =
  "Choice Codec Mapper ObjectType QName Variants XmlElement Array Boolean Date Map Number Object Promise Record RegExp Set String Symbol Uint8Array".split(
    " ",
  );

/** Hands out names. The first to ask gets its wish; a later one gets a suffix, and then a number. */
export class Namer {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string>) {
    this.taken = new Set(reserved);
  }

  take(wish: string, suffix = ""): string {
    let name = this.taken.has(wish) ? wish + suffix : wish;
    for (let number = 2; this.taken.has(name); number++) name = `${wish}${suffix}${number}`;
    this.taken.add(name);
    return name;
  }
}

/** Spells the schema's names as the mapping does, and gathers the prefixes that this takes. */
export class XmlNames {
  /** The namespace of element names without a prefix. */
  readonly defaultNamespace: string;
  readonly prefixes = new Map<string, string>();
  private readonly namer = new Namer(["xml", "xmlns", "xsi"]);

  constructor(private readonly set: SchemaSet) {
    const [{ namespace, document }] = set.schemas;
    this.defaultNamespace = document.root.elementFormDefault === "qualified" ? namespace : "";
  }

  /** The name of an element, an attribute or a global type. */
  of(node: Xsd): string {
    const { namespace, document } = this.set.schemaOf(node);
    const isAttribute = node.$element === "attribute";
    const form = node.form ?? document.root[isAttribute ? "attributeFormDefault" : "elementFormDefault"];
    const uri = this.set.isGlobal(node) || form === "qualified" ? namespace : "";
    if (isAttribute ? uri === "" : uri === this.defaultNamespace) return node.name as string;
    if (uri === "") return `:${node.name}`;
    if (uri !== XML_URI && !this.prefixes.has(uri))
      this.prefixes.set(uri, this.namer.take(this.set.prefixes.get(uri) ?? "ns"));
    return `${this.prefixes.get(uri) ?? "xml"}:${node.name}`;
  }
}
