import { type Problem, PropbindError } from "../../errors/index.js";
import { toError } from "../../errors/propbind-error.js";
import { nearMisses } from "../../errors/wording.js";
import { inMemory, type QName, type Resources } from "../../factory/index.js";
import { formattingOf } from "../../factory/internal.js";
import { declaredPrefix, XML_URI } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { besidePath, joinPath } from "../../xmlio/resources.js";
import { fail, SchemaDocument, type Source } from "./source.js";
import { XML_SCHEMA } from "./xml-schema.js";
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

  constructor(
    paths: readonly string[],
    private readonly resources: Resources,
    private readonly locations: Readonly<Record<string, string>> = {},
  ) {
    for (const path of paths) {
      if (resources.read(path) === undefined)
        throw new PropbindError("file-error", "There is no such schema.", { file: path });
      this.load(joinPath(path), undefined);
    }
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
    if (uri === XML_URI && !this.globals.has(key)) this.load("xml.xsd", undefined, inMemory({ "xml.xsd": XML_SCHEMA }));
    const found = this.globals.get(key);
    if (found) return found;
    const absent = this.missing.get(uri);
    if (absent) fail(absent, "file-error", notHere(absent));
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
    return this.documents.some((document) => document.namespace === namespace);
  }

  private load(file: string, adopted: string | undefined, resources = this.resources): void {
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
    if (roots.length === 0) throw new PropbindError("missing-value", "This WSDL file holds no schema.", { file });
    this.unsupported.push(...problems);
    const documents = roots.map(
      (root, index) => new SchemaDocument(root, root.targetNamespace ?? adopted ?? "", file, input, index),
    );
    for (const holder of new Set([...roots, top])) this.notePrefixes(holder);
    for (const document of documents) this.add(document);
    for (const document of documents)
      for (const node of childrenOf(document.root, "include", "import", "redefine", "override"))
        this.follow({ node, document });
  }

  private notePrefixes(holder: object): void {
    for (const [name, uri] of Object.entries(formattingOf(holder)?.declarations ?? {})) {
      const prefix = declaredPrefix(name);
      if (prefix && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    }
  }

  private add(document: SchemaDocument): void {
    this.documents.push(document);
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

  private follow(source: Source): void {
    const { node, document } = source;
    const { schemaLocation: location, namespace } = node;
    const isImport = node.$element === "import";
    const supplied = getOwn(this.locations, location ?? "") ?? getOwn(this.locations, namespace ?? "");
    if (supplied === undefined && (location === undefined || namespace === XSD_URI)) return;
    const candidates = supplied === undefined ? filesAt(location as string, document.file) : [supplied];
    const file = candidates.find((each) => this.resources.read(each) !== undefined);
    if (file !== undefined) this.load(joinPath(file), isImport ? undefined : document.namespace);
    else if (!isImport) fail(source, "file-error", notHere(source));
    else if (namespace !== XML_URI && !this.missing.has(namespace ?? "")) this.missing.set(namespace ?? "", source);
    for (const replacement of node.$element === "redefine" ? childrenOf(node, ...GLOBALS) : []) {
      const key = keyOfSource({ node: replacement, document });
      const replaces =
        this.globals.get(key) ??
        fail({ node: replacement, document }, "unknown-type", `There is no "${replacement.name}" to redefine.`);
      this.globals.set(key, { node: replacement, document, replaces });
    }
  }
}

/** The files that a `schemaLocation` may mean. For an address, that is the file of its name beside the schema. */
function filesAt(location: string, from: string): string[] {
  const path = /^[a-z][a-z\d+.-]+:/i.test(location) ? location.replace(/.*\//, "") : location;
  const unescaped = path.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
  return [...new Set([unescaped, path])].map((each) => besidePath(from, each));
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
