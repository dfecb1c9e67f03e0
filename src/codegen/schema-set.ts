import { type Problem, PropbindError } from "../errors/index.js";
import { nearMisses } from "../errors/wording.js";
import { formOf } from "../factory/extras.js";
import type { Document, QName, Resources } from "../factory/index.js";
import { loadStrictly } from "../factory/load-strictly.js";
import { besidePath, joinPath } from "../factory/resources.js";
import { declaredPrefix, XML_URI } from "../xmlio/namespaces.js";
import { getOwn } from "../xmlio/own-property.js";
import type { GenerateOptions } from "./options.js";
import { childrenOf, XSD_URI, type Xsd, xsdFiles } from "./xsd.js";

export interface Schema {
  document: Document<Xsd>;
  /** Its own, or that of the schema that includes it. */
  namespace: string;
}

type Space = "type" | "element" | "attribute" | "group" | "attributeGroup";

const SUPPLY =
  'Nothing is downloaded: save it as a local file, and name that with --location, or under "locations" in the options.';

/** A schema with all that it includes and imports, and their global components. */
export class SchemaSet {
  readonly schemas: Schema[] = [];
  readonly problems: Problem[] = [];
  /** The first prefix that any schema gives each namespace. */
  readonly prefixes = new Map<string, string>();
  private readonly globals = new Map<string, Xsd>();
  private readonly owners = new Map<Xsd, Schema>();
  private readonly loaded = new Set<string>();
  private readonly reported = new Set<Xsd>();

  constructor(
    path: string,
    private readonly resources: Resources,
    private readonly options: GenerateOptions,
  ) {
    const input = resources.read(path);
    if (input === undefined) throw new PropbindError("file-error", "There is no such schema.", { file: path });
    this.load(joinPath(path), undefined);
  }

  /** All global components of a kind, in the order of the files. */
  all(...kinds: string[]): Xsd[] {
    return [...this.globals.values()].filter(({ $element }) => kinds.includes($element as string));
  }

  schemaOf(node: Xsd): Schema {
    return this.owners.get(node) as Schema;
  }

  isGlobal(node: Xsd): boolean {
    return this.globals.get(keyOf(spaceOf(node), this.schemaOf(node).namespace, node.name ?? "")) === node;
  }

  /** The component that `from` names. */
  find(space: Space, { namespace = "", local }: QName, from: Xsd): Xsd {
    const schema = this.schemaOf(from);
    const uri = namespace === "" && schema.document.root.targetNamespace === undefined ? schema.namespace : namespace;
    const found = this.globals.get(keyOf(space, uri, local));
    if (found) return found;
    if (!this.schemas.some((each) => each.namespace === uri) && uri !== "")
      this.fail(from, "file-error", `The ${space} "${local}" needs the schema of ${uri}. ${SUPPLY}`);
    const names = [...this.globals.values()]
      .filter((node) => spaceOf(node) === space)
      .map(({ name }) => name as string);
    return this.fail(
      from,
      "unknown-type",
      `There is no ${space} "${local}" in ${uri || "no namespace"}.${nearMisses(local, names)}`,
    );
  }

  fail(node: Xsd, code: string, reason: string): never {
    throw new PropbindError(code, reason, this.schemaOf(node).document.locate(node));
  }

  unsupported(node: Xsd, message: string): void {
    if (this.reported.size === this.reported.add(node).size) return;
    this.problems.push({
      code: "unsupported",
      severity: "warning",
      message,
      ...this.schemaOf(node).document.locate(node),
    });
  }

  private load(file: string, adopted: string | undefined): void {
    const document = loadStrictly(xsdFiles, this.resources.read(file) ?? "", { file });
    const { root } = document;
    const schema = { document, namespace: root.targetNamespace ?? adopted ?? "" };
    if (this.loaded.size === this.loaded.add(`${schema.namespace} ${file}`).size) return;
    this.schemas.push(schema);
    for (const [name, uri] of Object.entries(formOf(root)?.declarations ?? {})) {
      const prefix = declaredPrefix(name);
      if (prefix && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    }
    for (const { path, ...problem } of document.problems) {
      const construct = /no element (<.*?>)/.exec(problem.message)?.[1];
      const message = construct
        ? `${construct} is not supported. What it would allow is kept as unknown content, and what it would forbid is not checked.`
        : problem.message;
      this.problems.push({ ...problem, code: "unsupported", message });
    }
    const nodes = [root];
    for (const node of nodes) {
      this.owners.set(node, schema);
      for (const child of node.children) nodes.push(child);
      if (["key", "keyref", "unique"].includes(node.$element as string))
        this.unsupported(node, `The identity constraint "${node.name}" is not checked.`);
    }
    for (const node of childrenOf(
      root,
      "element",
      "attribute",
      "group",
      "attributeGroup",
      "complexType",
      "simpleType",
    )) {
      const key = keyOf(
        spaceOf(node),
        schema.namespace,
        node.name ?? this.fail(node, "missing-value", `A global ${node.$element} needs a name.`),
      );
      if (!this.globals.has(key)) this.globals.set(key, node);
    }
    for (const node of childrenOf(root, "include", "import"))
      this.follow(node, file, node.$element === "include" ? schema.namespace : undefined);
    // What a redefinition changes is reported above. What it leaves is still needed.
    for (const { node } of formOf(root)?.content?.children ?? []) {
      const location = typeof node === "object" ? node.attributes.schemaLocation : undefined;
      if (location !== undefined) this.follow({ ...root, schemaLocation: location }, file, schema.namespace, root);
    }
  }

  private follow(node: Xsd, from: string, adopted: string | undefined, at = node): void {
    const { schemaLocation: location, namespace } = node;
    const { locations } = this.options;
    const supplied = getOwn(locations, location ?? "") ?? getOwn(locations, namespace ?? "");
    if (supplied === undefined && (location === undefined || namespace === XML_URI || namespace === XSD_URI)) return;
    const isAddress = /^[a-z][a-z\d+.-]+:/i.test(location ?? "");
    const file =
      supplied ?? besidePath(from, isAddress ? (location as string).replace(/.*\//, "") : (location as string));
    if (this.resources.read(file) !== undefined) this.load(joinPath(file), adopted);
    else if (adopted !== undefined || !this.schemas.some((schema) => schema.namespace === namespace)) {
      this.fail(at, "file-error", `The schema "${supplied ?? location}" is not here. ${SUPPLY}`);
    }
  }
}

function spaceOf({ $element }: Xsd): Space {
  return $element?.endsWith("Type") ? "type" : ($element as Space);
}

function keyOf(space: Space, namespace: string, name: string): string {
  return `${space} ${name} ${namespace}`;
}
