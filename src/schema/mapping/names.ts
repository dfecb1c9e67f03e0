import { pascalCase } from "../../errors/wording.js";
import { XML_URI } from "../../xmlio/namespaces.js";
import type { SchemaFiles } from "../components/files.js";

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

export function plural(word: string): string {
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  if (/(ss|x|ch|sh)$/.test(word)) return `${word}es`;
  return word.endsWith("s") ? word : `${word}s`;
}

/** What the generated code itself uses, and what would hide a global that it or its users need. */
export const RESERVED_TYPE_NAMES =
  "Choice Codec Mapper ObjectType QName Sparse Variants XmlElement Array Boolean Date Map Number Object Promise Record RegExp Set String Symbol Uint8Array".split(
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

/** Writes the schema's names as the mapping does, and gathers the prefixes that this takes. */
export class XmlNames {
  /** The namespace of element names without a prefix. */
  readonly defaultNamespace: string;
  readonly prefixes = new Map<string, string>();
  private readonly namer = new Namer(["xml", "xmlns", "xsi"]);

  constructor(private readonly files: SchemaFiles) {
    const [{ namespace, root }] = files.documents;
    this.defaultNamespace = root.elementFormDefault === "qualified" ? namespace : "";
  }

  /** The name of an element or a global type, or with `isAttribute` of an attribute. */
  of({ name = "", namespace: uri }: { name: string | undefined; namespace: string }, isAttribute = false): string {
    if (isAttribute ? uri === "" : uri === this.defaultNamespace) return name;
    if (uri === "") return `:${name}`;
    if (uri !== XML_URI && !this.prefixes.has(uri))
      this.prefixes.set(uri, this.namer.take(this.files.prefixes.get(uri) ?? "ns"));
    return `${this.prefixes.get(uri) ?? "xml"}:${name}`;
  }
}
