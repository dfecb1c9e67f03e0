// The public API, as TypeScript sees it in the built declarations.
import { readFileSync } from "node:fs";
import ts from "typescript";

const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter(([, target]) => target.import?.types)
  .map(([subpath, target]) => ({ name: `propbind${subpath.slice(1)}`, file: target.import.types }));
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 },
);
const checker = program.getTypeChecker();

const unaliased = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

/** Each name that a module or a namespace exports, with its symbol. A namespace has its own in `members`. */
function exportsOf(module) {
  return checker
    .getExportsOfModule(module)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((exported) => {
      const symbol = unaliased(exported);
      const members = symbol.flags & ts.SymbolFlags.Module ? exportsOf(symbol) : undefined;
      return { name: exported.name, symbol, members };
    });
}

/** The entry points of the package, each with the names that it exports. */
export const MODULES = entries.map(({ name, file }) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return { name, members: module ? exportsOf(module) : [] };
});

/** The types of the package that the declarations of a symbol name. */
export function typesUsedBy(symbol) {
  const used = new Set();
  const visit = (node) => {
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node) && node.expression;
    const found = name && checker.getSymbolAtLocation(name);
    const type = found && unaliased(found);
    const isOurs = type?.declarations?.some((each) => !each.getSourceFile().fileName.includes("node_modules"));
    if (isOurs && !(type.flags & ts.SymbolFlags.TypeParameter)) used.add(type);
    if (!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword)) ts.forEachChild(node, visit);
  };
  symbol.declarations.forEach(visit);
  return [...used];
}

const printer = ts.createPrinter({ removeComments: true });

/** One declaration with no comments and no private members. */
export function print(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text.replace(/^ +private (?!constructor).*\n/gm, "");
}
