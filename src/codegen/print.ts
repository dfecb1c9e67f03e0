import { type Declaration, docComment, literal, propertyName, recordLines } from "./code.js";

const HELPER_TYPES = ["Choice", "Codec", "Mapper", "ObjectType", "QName", "Variants", "XmlElement"];
const ANNOTATIONS = { codec: "Codec", choice: "Choice", variants: "Variants" };

function printDeclaration(declaration: Declaration): string {
  const { name, doc } = declaration;
  if (declaration.kind !== "object") {
    const { kind, type, code } = declaration;
    return `${docComment(doc, "")}export type ${name} =${type.startsWith("\n") ? "" : " "}${type};\nexport const ${name}: ${ANNOTATIONS[kind]}<${name}> = ${code};\n`;
  }
  const { base, options, members } = declaration;
  const lines = members.map(
    (member) =>
      `${docComment(member.doc, "  ")}  ${propertyName(member.property)}${member.optional ? "?" : ""}: ${member.type};\n`,
  );
  const fields = recordLines(members.map(({ property, code }) => [property, code]));
  return [
    `${docComment(doc, "")}export interface ${name}${base ? ` extends ${base}` : ""} {${lines.length > 0 ? "\n" : ""}${lines.join("")}}\n`,
    `export const ${name}: ObjectType<${name}> = x.type<${base ? `${name}, ${base}` : name}>({ ${options.join(", ")} }, () => (${fields}));\n`,
  ].join("");
}

export function printModule(
  heading: string,
  declarations: Declaration[],
  mapper: { type: string; code: string },
  importFrom: string,
): string {
  const body = [
    ...declarations.map(printDeclaration),
    `const mapper: Mapper<${mapper.type}> = ${mapper.code};\n\nexport default mapper;\n`,
  ].join("\n");
  const code = body.replace(/\/\*\*.*?\*\/|"(?:[^"\\\n]|\\.)*"/gs, "");
  const imports = HELPER_TYPES.filter((name) => new RegExp(`\\b${name}\\b`).test(code)).map((name) => `type ${name}`);
  return `// ${heading}\n\nimport { ${[...imports, "x"].join(", ")} } from ${literal(importFrom)};\n\n${body}`;
}
