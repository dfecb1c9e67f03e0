// Lists every public name with its declaration in docs/api.txt. With --check, fails if that file is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";

const REPORT = "docs/api.txt";
const PRIVATE_MEMBER = /^ +private (?!constructor).*\n/gm;
const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter(([, target]) => target.import?.types)
  .map(([subpath, target]) => ({ name: `propbind${subpath.slice(1)}`, file: target.import.types }));
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const reported = new Map();
const used = new Set();

const unaliased = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

/** The bundler of declarations passes each member of a namespace on as `x_list: typeof list`, or `type x_List = List`. */
function original(symbol) {
  const passed = symbol.declarations?.find((node) => node.name?.text?.includes("_"))?.type;
  const name = passed && (passed.exprName ?? passed.typeName);
  return name && symbol.name.endsWith(`_${name.text}`) ? unaliased(checker.getSymbolAtLocation(name)) : symbol;
}

/** The types of the package that a declaration uses. A change to one that is not exported can break a program too. */
function noteUses(node) {
  const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isExpressionWithTypeArguments(node) && node.expression;
  const found = name && checker.getSymbolAtLocation(name);
  const symbol = found && unaliased(found);
  const isOurs = symbol?.declarations?.some((each) => !each.getSourceFile().fileName.includes("node_modules"));
  if (isOurs && !(symbol.flags & ts.SymbolFlags.TypeParameter)) used.add(symbol);
  if (!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword)) ts.forEachChild(node, noteUses);
}

function describe(exported, entry) {
  const symbol = original(unaliased(exported));
  if (reported.has(symbol)) return `// ${exported.name}: as in ${reported.get(symbol)}`;
  reported.set(symbol, entry);
  const print = (node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(PRIVATE_MEMBER, "");
  const members = symbol.flags & ts.SymbolFlags.Module ? exportsOf(symbol, `${entry} ${exported.name}`) : undefined;
  if (!members) symbol.declarations.forEach(noteUses);
  return `// ${exported.name}\n${members ?? symbol.declarations.map(print).join("\n")}`;
}

function exportsOf(module, entry) {
  return checker
    .getExportsOfModule(module)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((symbol) => describe(symbol, entry))
    .join("\n");
}

const sections = entries.map(({ name, file }) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return `## ${name}\n\n${module ? exportsOf(module, name) : "// no names"}\n`;
});
const unexported = [];
// The set grows as its members are described.
for (const symbol of used) if (!reported.has(symbol)) unexported.push(describe(symbol, "the types below"));
const report = [
  ...sections,
  `## Types that these use, and that are not exported\n\n${unexported.sort().join("\n")}\n`,
].join("\n");

if (!process.argv.includes("--check")) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, "utf8") !== report) {
  console.error(`The public API differs from ${REPORT}. If that is meant, run "npm run api" and commit the file.`);
  process.exitCode = 1;
}
