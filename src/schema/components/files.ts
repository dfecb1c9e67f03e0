import { type Problem, PropbindError } from "../../errors/index.js";
import { toError } from "../../errors/propbind-error.js";
import { nearMisses } from "../../errors/wording.js";
import { inMemory, type QName, type Resources } from "../../factory/index.js";
import { formattingOf } from "../../factory/internal.js";
import { type Recursion, recurse } from "../../iterators/recurse.js";
import { declaredPrefix } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { joinPath } from "../../xmlio/resources.js";
import { knownSchema } from "./known-schemas.js";
import { filesAt } from "./locations.js";
import { fail, SchemaDocument, type Source } from "./source.js";
import {
  ATTRIBUTES_OF_1_1,
  childrenOf,
  ELEMENTS_OF_1_1,
  isForLaterVersion,
  schemasIn,
  XSD_URI,
  type Xsd,
  xsdFiles,
} from "./xsd.js";

export type Space = "type" | "element" | "attribute" | "group" | "attributeGroup";

const GLOBALS = ["element", "attribute", "group", "attributeGroup", "complexType", "simpleType"];
const SUPPLY =
  'Nothing is downloaded: save it as a local file, and name that with --location, or under "locations" in the options.';

/** Some schemas with all that they include and import, and their global declarations. */
export class SchemaFiles {
  readonly documents: SchemaDocument[] = [];
  /** Warnings, such as of an import that is missing. */
  readonly problems: Problem[] = [];
  /** What is no part of XML Schema 1.0, and has been passed over. */
  readonly unsupported: Problem[] = [];
  /** The first prefix that any schema gives each namespace. */
  readonly prefixes = new Map<string, string>();
  private readonly globals = new Map<string, Source>();
  /** By the namespace that a file may take on, and its path. */
  private readonly loaded = new Set<string>();
  /** The imports whose files are not there, by namespace. */
  private readonly missing = new Map<string, Source>();
  private readonly namespaces = new Set<string>();

  constructor(
    paths: readonly string[],
    private readonly resources: Resources,
    private readonly locations: Readonly<Record<string, string>> = {},
  ) {
    for (const path of paths) {
      if (resources.read(path) === undefined)
        throw new PropbindError("file-error", "There is no such schema.", { file: path });
      recurse(this.load(joinPath(path), undefined));
    }
    const [absent] = this.problems;
    if (this.documents.length === 0)
      throw absent
        ? toError(absent)
        : new PropbindError("missing-value", "This WSDL file holds no schema.", { file: paths[0] });
    for (const namespace of this.missing.keys()) if (!this.has(namespace)) this.loadKnown(namespace);
    for (const [namespace, source] of this.missing)
      if (!this.has(namespace))
        this.problems.push({
          code: "file-error",
          severity: "warning",
          message: notHere(source),
          ...source.document.locate(source.node),
        });
  }

  /** All global declarations of some kinds, in the order of the files. */
  all(...kinds: string[]): Source[] {
    return [...this.globals.values()].filter(({ node }) => kinds.includes(node.$element as string));
  }

  /** The namespace that a name means in a schema, which may have taken on that of the one that includes it. */
  namespaceOf({ namespace = "" }: QName, { document }: Source): string {
    return namespace === "" && document.root.targetNamespace === undefined ? document.namespace : namespace;
  }

  /** The declaration that `from` names. */
  find(space: Space, name: QName, from: Source): Source {
    const { local } = name;
    const uri = this.namespaceOf(name, from);
    const key = keyOf(space, uri, local);
    // A redefinition names what it replaces by its own name. A type does so only as its base.
    const mayMeanOld = from.replaces && (space !== "type" || from.node.base === name);
    if (mayMeanOld && keyOfSource(from.replaces as Source) === key) return from.replaces as Source;
    if (!this.globals.has(key)) this.loadKnown(uri);
    const found = this.globals.get(key);
    if (found) return found;
    const absent = this.missing.get(uri);
    if (absent && !this.has(uri)) fail(absent, "file-error", notHere(absent));
    if (!this.has(uri) && uri !== "")
      fail(from, "file-error", `The ${space} "${local}" needs the schema of ${uri}. ${SUPPLY}`);
    const names = [...this.globals.values()].flatMap(({ node }) =>
      spaceOf(node) === space ? (node.name as string) : [],
    );
    return fail(
      from,
      "unknown-type",
      `There is no ${space} "${local}" in ${uri || "no namespace"}.${nearMisses(local, names)}`,
    );
  }

  private has(namespace: string): boolean {
    return this.namespaces.has(namespace);
  }

  private loadKnown(namespace: string): void {
    const [file, text = ""] = knownSchema(namespace) ?? [];
    if (file) recurse(this.load(file, undefined, inMemory({ [file]: text })));
  }

  private *load(file: string, adopted: string | undefined, resources = this.resources): Recursion<void> {
    const isNew = (namespace: string | undefined): boolean => {
      const key = `${namespace} ${resources === this.resources} ${file}`;
      return this.loaded.size < this.loaded.add(key).size;
    };
    if (!isNew(`?${adopted ?? ""}`)) return;
    const input = resources.read(file) ?? "";
    const problems: Problem[] = [];
    const top = xsdFiles.read(input, { file, onProblem: ({ path, ...problem }) => problems.push(problem) });
    const roots = schemasIn(top);
    if (!isNew(roots[0]?.targetNamespace ?? adopted ?? "")) return;
    const error = problems.find(({ severity }) => severity === "error");
    if (error) throw toError(error);
    for (const problem of problems) this.unsupported.push(problem);
    const documents = roots.map(
      (root, index) => new SchemaDocument(root, root.targetNamespace ?? adopted ?? "", file, input, index),
    );
    for (const holder of new Set([...roots, top])) this.notePrefixes(holder);
    for (const document of documents) this.add(document);
    for (const document of documents)
      for (const node of childrenOf(document.root, "include", "import", "redefine", "override"))
        yield this.follow({ node, document }, basesOf(top, document.root, node));
    for (const link of "imports" in top ? top.imports : []) {
      const { location, namespace } = link;
      const found = this.fileFor(location, namespace, file, basesOf(top, link));
      if (found !== undefined) yield this.load(found, undefined);
      else if (location !== undefined)
        this.problems.push({
          code: "file-error",
          severity: "warning",
          message: `The file "${location}" is not here. ${SUPPLY}`,
          file,
        });
    }
  }

  /** The file that the option `locations` names for an import, or else the first that its location may mean. */
  private fileFor(
    location: string | undefined,
    namespace: string | undefined,
    from: string,
    bases: string[],
  ): string | undefined {
    const supplied = getOwn(this.locations, location ?? "") ?? getOwn(this.locations, namespace ?? "");
    const candidates =
      supplied !== undefined ? [supplied] : location === undefined ? [] : filesAt(location, from, bases);
    const file = candidates.find((each) => this.resources.read(each) !== undefined);
    return file === undefined ? undefined : joinPath(file);
  }

  private notePrefixes(holder: object): void {
    for (const [name, uri] of Object.entries(formattingOf(holder)?.declarations ?? {})) {
      const prefix = declaredPrefix(name);
      if (prefix && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    }
  }

  private add(document: SchemaDocument): void {
    this.documents.push(document);
    this.namespaces.add(document.namespace);
    this.noteLaterVersion(document);
    for (const node of childrenOf(document.root, ...GLOBALS)) {
      const key = keyOfSource({ node, document });
      if (!this.globals.has(key)) this.globals.set(key, { node, document });
    }
  }

  private noteLaterVersion(document: SchemaDocument): void {
    const note = (node: Xsd, what: string): unknown =>
      this.unsupported.push({
        code: "unsupported",
        severity: "warning",
        message: `${what} belongs to XSD 1.1, which is not supported.`,
        ...document.locate(node),
      });
    if (isForLaterVersion(document.root)) note(document.root, "This schema");
    const nodes = [document.root];
    for (const node of nodes) {
      if (ELEMENTS_OF_1_1.includes(node.$element as string)) note(node, `<${node.$element}>`);
      else for (const child of node.children) if (!isForLaterVersion(child)) nodes.push(child);
      for (const name in node.others) if (ATTRIBUTES_OF_1_1.includes(name)) note(node, `The attribute "${name}"`);
    }
  }

  private *follow(source: Source, bases: string[]): Recursion<void> {
    const { node, document } = source;
    const { schemaLocation: location, namespace } = node;
    const isImport = node.$element === "import";
    const isSupplied = [location, namespace].some((name) => getOwn(this.locations, name ?? "") !== undefined);
    if (!isSupplied && (namespace === XSD_URI || (location === undefined && !knownSchema(namespace)))) return;
    const file = this.fileFor(location, namespace, document.file, bases);
    if (file !== undefined) yield this.load(file, isImport ? undefined : document.namespace);
    else if (!isImport) fail(source, "file-error", notHere(source));
    else if (!this.missing.has(namespace ?? "")) this.missing.set(namespace ?? "", source);
    for (const replacement of node.$element === "redefine" ? childrenOf(node, ...GLOBALS) : []) {
      const key = keyOfSource({ node: replacement, document });
      const replaces =
        this.globals.get(key) ??
        fail({ node: replacement, document }, "unknown-type", `There is no "${replacement.name}" to redefine.`);
      this.globals.set(key, { node: replacement, document, replaces });
    }
  }
}

/** The `xml:base` attributes of some elements that lie in each other. */
function basesOf(...elements: { others?: Record<string, string> }[]): string[] {
  return [...new Set(elements)].flatMap(({ others }) => others?.["xml:base"] ?? []);
}

function notHere({ node }: Source): string {
  return `The schema "${node.schemaLocation ?? node.namespace}" is not here. ${SUPPLY}`;
}

function spaceOf({ $element }: Xsd): Space {
  return $element?.endsWith("Type") ? "type" : ($element as Space);
}

function keyOf(space: Space, namespace: string, name: string): string {
  return `${space} ${name} ${namespace}`;
}

function keyOfSource(source: Source): string {
  const { node, document } = source;
  const name = node.name ?? fail(source, "missing-value", `A global ${node.$element} needs a name.`);
  return keyOf(spaceOf(node), document.namespace, name);
}
