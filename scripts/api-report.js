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

function describe(exported, entry) {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (reported.has(symbol)) return `// ${exported.name}: as in ${reported.get(symbol)}`;
  reported.set(symbol, entry);
  const print = (node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(PRIVATE_MEMBER, "");
  const members = symbol.flags & ts.SymbolFlags.Module ? exportsOf(symbol, `${entry} ${exported.name}`) : undefined;
  return `// ${exported.name}\n${members ?? symbol.declarations.map(print).join("\n")}`;
}

function exportsOf(module, entry) {
  return checker
    .getExportsOfModule(module)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((symbol) => describe(symbol, entry))
    .join("\n");
}

const report = entries
  .map(({ name, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    return `## ${name}\n\n${module ? exportsOf(module, name) : "// no names"}\n`;
  })
  .join("\n");

if (!process.argv.includes("--check")) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, "utf8") !== report) {
  console.error(`The public API differs from ${REPORT}. If that is meant, run "npm run api" and commit the file.`);
  process.exitCode = 1;
}
