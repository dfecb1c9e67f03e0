// The reference pages of the manual, made from the doc comments: a page for each entry point, and one for `x`.
import ts from "typescript";
import { MODULES, typesUsedBy } from "./declarations.js";

/** By entry point: what it holds, and the page of the manual that teaches it. */
const PAGES = {
  x: ["the builder of mappings", "mappings"],
  factory: ["mappers, documents, mapping files and streams", "documents"],
  descriptors: ["the descriptor manager and the property sheet", "descriptors"],
  iterators: ["the cascade iterator and property paths", "cascade"],
  errors: ["errors and problems", "errors"],
  plain: ["edits with no mapping, and migrations", "plain-xml"],
  merge: ["diff and merge", "merging"],
  schema: ["validation by XML Schema", "validation"],
  codegen: ["mappings from a schema or from samples", "generator"],
  xmlio: ["untyped trees, and JSON", "trees"],
  node: ["files, folders and stores, for Node.js only", "documents"],
  message: ["messages", "messages"],
  wire: ["the object container", "wire"],
  process: ["process models and archives", "processes"],
  runner: ["the process runner", "runner"],
  editor: ["the element `<propbind-sheet>`", "editor"],
  cli: ["the command, as a function", "command"],
};
/** Those whose names `propbind` itself has too. */
const IN_THE_CORE = ["x", "factory", "descriptors", "iterators", "errors"];
const NOTICE = "<!-- Made from the doc comments by `npm run api`. Edit those, and not this page. -->";

const membersOf = (page) =>
  page === "x"
    ? membersOf("factory").find(({ name }) => name === "x").members
    : MODULES.find(({ name }) => name === `propbind/${page}`).members;
const flattened = (members) => members.flatMap((member) => [member, ...flattened(member.members ?? [])]);
const exported = new Set(MODULES.flatMap(({ members }) => flattened(members)).map(({ symbol }) => symbol));

/** The text of a node's doc comment. Its examples are fenced blocks, which need no label here. */
function commentOf(node) {
  const comment = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc)?.getText() ?? "";
  return comment
    .replace(/^\/\*\*|\*\/$/g, "")
    .replace(/^ *\* ?/gm, "")
    .replace(/^ *@example\n/gm, "")
    .replace(/@deprecated/g, "Deprecated.")
    .trim();
}

/** A declaration as a user would write it, with the comments of its members, and without the members that are private. */
function signatureOf(node) {
  const text = ts.isVariableDeclaration(node) ? `const ${node.getText()};` : node.getText();
  return (
    text
      .replace(/^(export )?declare /, "")
      .replace(/(^ *\/\*\*(?:(?!\*\/).)*\*\/\n)?^ +(private |#private|(readonly )?"~)[^\n]*\n/gms, "")
      // The bundler of declarations numbers the names that clash, as in `Task$1`.
      .replace(/\$\d+\b/g, "")
      .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2))
  );
}

function sectionOf(title, { declarations }) {
  const comments = [...new Set(declarations.map(commentOf))].filter(Boolean);
  const code = declarations.map(signatureOf).filter((text) => text !== `type ${title} = ${title};`);
  return [`### ${title}`, ...comments, `\`\`\`typescript\n${code.join("\n")}\n\`\`\``].join("\n\n");
}

/** A namespace such as `Bpmn` has a type for each element of its format, which the format's own specification describes. */
function namespaceSection({ name, members }) {
  const names = members.map((member) => `\`${member.name}\``).join(", ");
  return `### ${name}\n\n${name === "x" ? "[The builder of mappings](x.md)." : `The types of the format: ${names}.`}`;
}

/** The interfaces and classes that a page's declarations name, and that cannot be imported, such as those of options. */
function supportingTypes(members) {
  const found = new Set();
  const isWorthShowing = (type) =>
    !exported.has(type) &&
    type.declarations.every((node) => (node.members ? node.members.length > 0 : !node.typeParameters));
  const visit = (symbol) => {
    for (const type of typesUsedBy(symbol))
      if (isWorthShowing(type) && !found.has(type) && found.add(type) && /Options/.test(type.name)) visit(type);
  };
  for (const member of members) if (!member.members) visit(member.symbol);
  return [...found].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function pageOf(page) {
  const [subject, guide] = PAGES[page];
  const members = membersOf(page);
  const prefix = page === "x" ? "x." : "";
  const isValue = ({ symbol }) => (symbol.flags & ts.SymbolFlags.Value) !== 0;
  const sectionsOf = (some) =>
    some.map((member) => (member.members ? namespaceSection(member) : sectionOf(prefix + member.name, member.symbol)));
  const groups = {
    "Functions, classes and constants": sectionsOf(members.filter(isValue)),
    Types: sectionsOf(members.filter((member) => !isValue(member))),
    "Types that these use, and that are not exported": supportingTypes(members).map((type) =>
      sectionOf(type.name.replace(/\$\d+$/, ""), type),
    ),
  };
  const from = IN_THE_CORE.includes(page) ? "propbind" : `propbind/${page}`;
  return `${[
    NOTICE,
    `# ${page === "x" ? "x" : `propbind/${page}`}`,
    `The reference for ${subject}. Import ${page === "x" ? "`x`" : "these names"} from \`${from}\`.\nTo learn the topic, read [its page of the manual](../${guide}.md) first.`,
    ...Object.entries(groups).flatMap(([title, sections]) => (sections.length > 0 ? [`## ${title}`, ...sections] : [])),
  ].join("\n\n")}\n`;
}

function indexPage() {
  const rows = Object.entries(PAGES).map(
    ([page, [subject]]) => `| [\`${page === "x" ? "x" : `propbind/${page}`}\`](${page}.md) | ${subject} |`,
  );
  return `${[
    NOTICE,
    "# Reference",
    "To look up a name, open the page of its entry point. `propbind` itself exports all names of the first five. Your editor shows the same\ntexts on hover.",
    ["| Entry point | Has |", "| --- | --- |", ...rows].join("\n"),
  ].join("\n\n")}\n`;
}

/** The exported names that have no doc comment. */
export function undocumented() {
  return Object.keys(PAGES).flatMap((page) =>
    membersOf(page)
      .filter(({ symbol, members }) => !members && !symbol.declarations.some(commentOf))
      .map(({ name }) => `${page}: ${name}`),
  );
}

/** The text of each page, by the name of its file. */
export function referencePages() {
  return {
    "README.md": indexPage(),
    ...Object.fromEntries(Object.keys(PAGES).map((page) => [`${page}.md`, pageOf(page)])),
  };
}
