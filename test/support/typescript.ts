import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./corpus.js";

/** A program of files that import "propbind" from the source. */
export function programOf(files, options = {}) {
  return ts.createProgram(files, {
    strict: true,
    jsx: ts.JsxEmit.ReactJSX,
    jsxImportSource: "preact",
    customConditions: ["source"],
    noEmit: true,
    skipLibCheck: true,
    resolveJsonModule: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    typeRoots: [join(ROOT, "node_modules/@types")],
    types: ["node"],
    paths: {
      xspattern: [join(ROOT, "node_modules/xspattern/dist/xspattern.d.ts")],
      propbind: [join(ROOT, "src/index.ts")],
      "propbind/*": [join(ROOT, "src/*/index.ts")],
    },
    ...options,
  });
}

/** The messages of `tsc --strict` on such files. */
export function typeErrors(files, options) {
  const program = programOf(files, options);
  return files
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map(({ file, start, messageText }) => {
      const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : "";
      return `${file?.fileName}:${line} ${ts.flattenDiagnosticMessageText(messageText, "\n").slice(0, 600)}`;
    });
}

/** What an editor shows as the type of each variable at the top of a file. */
export function hoversIn(file) {
  const program = programOf([file]);
  const checker = program.getTypeChecker();
  const variables = program
    .getSourceFile(file)
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations);
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
  return Object.fromEntries(
    variables.map(({ name }) => [
      name.getText(),
      checker.typeToString(checker.getTypeAtLocation(name), undefined, flags),
    ]),
  );
}

/** The doc comment that an editor shows at the end of each of some expressions, in a file of a folder that has propbind. */
export function docsOnHover(folder, imports, expressions) {
  const file = join(folder, "hover.mts");
  const text = `${imports}\n${expressions.join(";\n")};`;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, types: [] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : (ts.sys.readFile(name) ?? "")),
  });
  return expressions.map((expression) => {
    const place = text.indexOf(`\n${expression};`) + expression.search(/\w(?:\(.*)?$/) + 1;
    const { documentation = [], tags = [] } = service.getQuickInfoAtPosition(file, place);
    return ts.displayPartsToString([...documentation, ...tags.flatMap((tag) => tag.text ?? [])]);
  });
}
