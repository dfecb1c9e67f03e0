import type { Problem } from "../../errors/problem.js";
import { withinStack } from "../../errors/within-stack.js";
import { alternatives } from "../../errors/wording.js";
import { getOwn } from "../../xmlio/own-property.js";
import type { Components } from "../components/components.js";
import { SOAP_ENCODING_URI } from "../components/known-schemas.js";
import type { Element, Type } from "../components/model.js";
import { fail } from "../components/source.js";
import { ComplexTypes } from "./complex-types.js";
import { Context } from "./context.js";
import { Elements } from "./elements.js";
import { call, type Declaration, Declared, Entries, type Expression, optionsOf, partsOf, TREE } from "./expression.js";
import type { GenerateOptions } from "./options.js";
import { References } from "./references.js";

/** The mapping of a schema, to be evaluated or printed. */
export interface SchemaMapping {
  declarations: Declaration[];
  mapper: { code: Expression; type: string };
  problems: Problem[];
}

function namespaceOptions({ xmlNames, options }: Context): Record<string, Expression> {
  const versions = (uri: string): Expression => {
    const others = getOwn(options.versions, uri);
    return others ? [uri, ...others] : uri;
  };
  const prefixes = [...xmlNames.prefixes].map(([uri, prefix]) => [prefix, versions(uri)] as const);
  return {
    namespace: xmlNames.defaultNamespace !== "" && versions(xmlNames.defaultNamespace),
    namespaces: prefixes.length > 0 && new Entries(prefixes),
  };
}

function rootsOf({ components, options }: Context): Element[] {
  const globals = [...components.elements.values()].filter(({ abstract }) => !abstract);
  const [document] = components.files.documents;
  const named = (name: string): Element =>
    globals.find((each) => each.name === name) ??
    fail(
      { node: document.root, document },
      "unknown-type",
      `There is no global element "${name}".${alternatives(
        name,
        globals.map((each) => each.name),
      )}`,
    );
  return options.roots?.map(named) ?? globals.filter(({ namespace }) => namespace !== SOAP_ENCODING_URI);
}

/** The arguments of `x.mapper` before its options. */
function rootOf(roots: Element[], elements: Elements): { args: Expression[]; type: string; nullable: boolean } {
  const owner = { name: "Root", schemaName: "" };
  if (roots.length === 0) return { args: ["*", TREE.code], type: TREE.type, nullable: false };
  if (roots.length > 1) {
    const { code, type } = elements.choiceOf(roots, owner, "Root");
    return { args: [code], type, nullable: false };
  }
  const value = elements.valueOf(roots[0], owner);
  const nil = elements.nilTypeOf(roots[0], value, false);
  const type = [...new Set(nil ? [value.type, nil, "null"] : [value.type])].join(" | ");
  return { args: [elements.labelOf(roots[0]), value.code], type, nullable: nil !== undefined };
}

/** The names of the declarations that some expressions lead to. */
function reachedFrom(start: readonly Expression[], declarations: readonly Declaration[]): Set<string> {
  const byName = new Map(declarations.map((declaration) => [declaration.name, declaration]));
  const reached = new Set<string>();
  const stack = [...start];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (!(next instanceof Declared)) for (const part of partsOf(next)) stack.push(part);
    else if (reached.size < reached.add(next.name).size) {
      const declaration = byName.get(next.name) as Declaration;
      stack.push(
        declaration.kind === "object"
          ? [declaration.options, declaration.members.map(({ code }) => code)]
          : declaration.code,
      );
    }
  }
  return reached;
}

function keepOnly(names: ReadonlySet<string>, { declarations }: Context, { keyed }: References): void {
  const keep = <T>(list: T[], test: (item: T) => boolean): void => {
    const kept = list.filter(test);
    list.length = 0;
    for (const item of kept) list.push(item);
  };
  keep(declarations, ({ name }) => names.has(name));
  keep(keyed, (name) => names.has(name));
}

function build(components: Components, options: GenerateOptions): SchemaMapping {
  const context = new Context(components, options);
  const references = new References(context);
  const elements = new Elements(context, references);
  const complexTypes = new ComplexTypes(context, elements, references);

  const [soapTypes, types] = [true, false].map((isSoap) =>
    [...components.types.values()].filter(({ namespace }) => (namespace === SOAP_ENCODING_URI) === isSoap),
  );
  const declareAll = (all: Type[]): void => {
    for (const type of all) if (type.kind === "simple") context.simpleTypes.of(type);
    for (const type of all) if (type.kind === "complex") complexTypes.declare(type);
  };
  declareAll(soapTypes);
  const ofSoap = context.declarations.length;
  declareAll(types);
  for (const element of components.elements.values()) elements.valueOf(element, { name: "", schemaName: "" });
  const roots = rootsOf(context);
  const { args, type, nullable } = rootOf(roots, elements);
  for (const anonymous of elements.anonymous) complexTypes.declare(anonymous);
  // Of the many types of SOAP's encoding, only those that are used stay.
  const wanted = options.prune ? [] : context.declarations.slice(ofSoap).map(({ name }) => new Declared(name));
  if (options.prune || ofSoap > 0)
    keepOnly(reachedFrom([...args, ...wanted], context.declarations), context, references);
  references.settle();

  const warning = (code: string, message: string): Problem => ({ code, severity: "warning", message });
  const problems = context
    .unusedOptions()
    .map((key) => warning("unknown-property", `The option for "${key}" matches nothing in the schema.`));
  if (roots.length === 0) {
    const [document] = components.files.documents;
    problems.unshift({
      ...warning("unsupported", "The schema has no global element, so its mapper reads any root as a plain tree."),
      ...document.locate(document.root),
    });
  }
  const declarations = context.declarations.map((declaration) =>
    declaration.kind === "object"
      ? {
          ...declaration,
          members: declaration.members.map((member) => ({ ...member, type: references.settled(member.type) })),
        }
      : { ...declaration, type: references.settled(declaration.type) },
  );
  const code = call(
    "mapper",
    ...args,
    optionsOf({ ...namespaceOptions(context), nullable, nilObjects: elements.hasNilObjects }),
  );
  return { declarations, mapper: { code, type: references.settled(type) }, problems };
}

/** The same components and options always give the same mapping. */
export function mappingOf(components: Components, options: GenerateOptions): SchemaMapping {
  return withinStack("The schema", () => build(components, options));
}
