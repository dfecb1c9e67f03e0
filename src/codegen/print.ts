import { Call, type Declaration, Entries, type Expression, Lazy } from "../schema/mapping/expression.js";
import { literal } from "../schema/mapping/type-text.js";
import { codeOf, docComment, propertyName } from "./code.js";

/** One module in each of its forms. Its default export is a mapper. */
export interface Printed {
  /** TypeScript. */
  readonly code: string;
  /** The same as an ES module, and the declarations that go beside it. */
  readonly javascript: string;
  readonly declarations: string;
}

export interface Module {
  heading: string;
  declarations: readonly Declaration[];
  mapper: { type: string; code: Expression };
  importFrom: string | undefined;
}

const HELPER_TYPES = ["Choice", "Codec", "Mapper", "ObjectType", "QName", "Sparse", "Variants", "XmlElement"];
/** No name of a schema's type starts with a dollar sign. */
const DEFAULTED = "$Defaulted";
const ANNOTATIONS = { codec: "Codec", choice: "Choice", variants: "Variants", object: "ObjectType" };
/** With these, TypeScript does not work out the type of each member. */
const UNINFERRED = { choice: "<Record<string, unknown>>", variants: "<Record<string, unknown>, unknown>", codec: "" };

function typeOf(declaration: Declaration): string {
  const { name, doc } = declaration;
  if (declaration.kind !== "object")
    return `${docComment(doc, "")}export type ${name} =${declaration.type.startsWith("\n") ? "" : " "}${declaration.type};\n`;
  const lines = declaration.members.map(
    (member) =>
      `${docComment(member.doc, "  ")}  ${propertyName(member.property)}${member.optional ? "?" : ""}: ${member.type};\n`,
  );
  const base = declaration.base ? ` extends ${declaration.base}` : "";
  return `${docComment(doc, "")}export interface ${name}${base} {${lines.length > 0 ? "\n" : ""}${lines.join("")}}\n`;
}

function initializerOf(declaration: Declaration, isTyped: boolean): string {
  if (declaration.kind !== "object") {
    const code = codeOf(declaration.code);
    return isTyped && declaration.isLarge ? `${code.replace("(", `${UNINFERRED[declaration.kind]}(`)} as never` : code;
  }
  const { name, base, options, members } = declaration;
  const fields = new Lazy(new Entries(members.map(({ property, code }) => [property, code])));
  return `x.type${isTyped ? `<${name}, ${base ?? "unknown"}, ${DEFAULTED}>` : ""}(${codeOf(options)}, ${codeOf(fields)})`;
}

function annotationOf({ kind, name }: Declaration): string {
  return `${name}: ${ANNOTATIONS[kind]}<${kind === "object" ? `${name}, ${DEFAULTED}` : name}>`;
}

function hasDefault(code: Expression | undefined): boolean {
  return code instanceof Call && (code.name === "default" || hasDefault(code.on));
}

/** The names of all properties that have a default, which `write` and `build` can do without. */
function defaultedType(declarations: readonly Declaration[]): string {
  const members = declarations.flatMap((each) => (each.kind === "object" ? each.members : []));
  const names = new Set(members.filter(({ code }) => hasDefault(code)).map(({ property }) => literal(property)));
  return `/** The properties that have defaults. */\nexport type ${DEFAULTED} = ${[...names].join(" | ") || "never"};\n`;
}

/** Each form is printed when it is asked for. */
export function printModule({ heading, declarations, mapper, importFrom = "propbind" }: Module): Printed {
  const module = (print: (declaration: Declaration) => string, last: string, values: string[]): string => {
    const isTyped = /^(declare )?const mapper:/.test(last);
    const body = [
      ...declarations.map(print),
      ...(isTyped ? [defaultedType(declarations)] : []),
      `${last};\n\nexport default mapper;\n`,
    ].join("\n");
    const code = body.replace(/\/\*\*.*?\*\/|"(?:[^"\\\n]|\\.)*"/gs, "");
    const types = isTyped ? HELPER_TYPES.filter((name) => new RegExp(`\\b${name}\\b`).test(code)) : [];
    return `// ${heading}\n\nimport { ${[...types.map((name) => `type ${name}`), ...values].join(", ")} } from ${literal(importFrom)};\n\n${body}`;
  };
  const typeArguments = `<${mapper.type}, Sparse<${mapper.type}, ${DEFAULTED}>>`;
  const typed = `const mapper: Mapper${typeArguments}`;
  const code = module(
    (each) => `${typeOf(each)}export const ${annotationOf(each)} = ${initializerOf(each, true)};\n`,
    `${typed} = ${codeOf(mapper.code).replace("(", () => `${typeArguments}(`)}`,
    ["x"],
  );
  return Object.defineProperties({ code } as Printed, {
    javascript: {
      get: () =>
        module(
          (each) => `export const ${each.name} = ${initializerOf(each, false)};\n`,
          `const mapper = ${codeOf(mapper.code)}`,
          ["x"],
        ),
    },
    declarations: {
      get: () =>
        module((each) => `${typeOf(each)}export declare const ${annotationOf(each)};\n`, `declare ${typed}`, []),
    },
  });
}
