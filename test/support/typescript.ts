import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./corpus.js";

/** The messages of `tsc --strict` on files that import "propbind" from the source. */
export function typeErrors(files) {
  const program = ts.createProgram(files, {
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
    paths: { propbind: [join(ROOT, "src/index.ts")], "propbind/*": [join(ROOT, "src/*/index.ts")] },
  });
  return files
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map(({ file, start, messageText }) => {
      const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : "";
      return `${file?.fileName}:${line} ${ts.flattenDiagnosticMessageText(messageText, "\n").slice(0, 600)}`;
    });
}
