import { type Problem, PropbindError } from "../errors/index.js";
import { alternatives } from "../errors/wording.js";
import type { Resources } from "../factory/index.js";
import { getOwn } from "../xmlio/own-property.js";
import { call, literal, objectLiteral, recordLines } from "./code.js";
import { ComplexTypes } from "./complex-types.js";
import { Context } from "./context.js";
import { Elements, KEYED } from "./elements.js";
import { type GenerateOptions, OPTION_NAMES } from "./options.js";
import { printModule } from "./print.js";
import { SchemaSet } from "./schema-set.js";
import { Shapes } from "./shape.js";
import { SimpleTypes } from "./simple-types.js";

export interface Generated {
  /** A TypeScript module. Its default export is a mapper for the schema's global elements. */
  code: string;
  /** Each construct that is not supported, with its file and line. */
  problems: Problem[];
}

function mapperOptions({ xmlNames, options }: Context): string | undefined {
  const versions = (uri: string): string => {
    const others = getOwn(options.versions, uri);
    return others ? `[${[uri, ...others].map(literal).join(", ")}]` : literal(uri);
  };
  const prefixes = [...xmlNames.prefixes].map(([uri, prefix]): [string, string] => [prefix, versions(uri)]);
  return objectLiteral({
    namespace: xmlNames.defaultNamespace !== "" && versions(xmlNames.defaultNamespace),
    namespaces: prefixes.length > 0 && recordLines(prefixes),
  });
}

function rootOf({ set, options }: Context, elements: Elements): { args: string[]; type: string } {
  const globals = set.all("element").filter(({ abstract }) => !abstract);
  const { root } = set.schemas[0].document;
  const missing = (name: string): never =>
    set.fail(
      root,
      "unknown-type",
      `There is no global element "${name}".${alternatives(
        name,
        globals.map((each) => each.name as string),
      )}`,
    );
  const roots = options.roots?.map((name) => globals.find((each) => each.name === name) ?? missing(name)) ?? globals;
  const owner = { name: "Root", schemaName: "" };
  if (roots.length === 0) {
    set.unsupported(root, "The schema has no global element, so its mapper reads any root as a plain tree.");
    return { args: ['"*"', "x.any"], type: "XmlElement" };
  }
  const { code, type } =
    roots.length === 1 ? elements.valueOf(roots[0], owner) : elements.choiceOf(roots, owner, "Root");
  return { args: roots.length === 1 ? [literal(elements.labelOf(roots[0])), code] : [code], type };
}

/** Makes builder code and named types from an XML Schema. The same input always gives the same code. */
export function generate(
  path: string,
  { resources, ...options }: GenerateOptions & { resources: Resources },
): Generated {
  for (const name of Object.keys(options)) {
    if (!OPTION_NAMES.includes(name))
      throw new PropbindError("invalid-argument", `There is no option "${name}".${alternatives(name, OPTION_NAMES)}`);
  }
  const set = new SchemaSet(path, resources, options);
  const context = new Context(set, options);
  const simpleTypes = new SimpleTypes(context);
  const shapes = new Shapes(context, simpleTypes);
  const elements = new Elements(context, simpleTypes, shapes);
  const complexTypes = new ComplexTypes(context, simpleTypes, shapes, elements);

  for (const type of set.all("simpleType")) simpleTypes.declared(type);
  for (const type of set.all("complexType")) complexTypes.declare(type);
  for (const element of set.all("element")) elements.valueOf(element, { name: "", schemaName: "" });
  const root = rootOf(context, elements);
  for (const [type, element] of elements.anonymous) complexTypes.declare(type, element);

  const mapper = { type: root.type, code: call("x.mapper", ...root.args, mapperOptions(context)) };
  const { keyed } = complexTypes;
  let code = printModule(path.replace(/.*[\\/]/, ""), context.declarations, mapper, options.importFrom ?? "propbind");
  // Where nothing has an id, a reference is only its text.
  if (keyed.length === 0)
    code = code.replaceAll(`x.ref(() => ${KEYED.code})`, "x.token").replaceAll(`${KEYED.type} | `, "");
  code = code.replaceAll(KEYED.code, `[${keyed.join(", ")}]`).replaceAll(KEYED.type, keyed.join(" | "));
  const unused = context.unusedOptions().map(
    (key): Problem => ({
      code: "unknown-property",
      severity: "warning",
      message: `The option for "${key}" matches nothing in the schema.`,
    }),
  );
  return { code, problems: [...set.problems, ...unused] };
}
