import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { printRace, summarize } from "./measure.js";

const FOLDER = fileURLToPath(new URL("../.tmp/bench-types", import.meta.url));
const TYPES = 50;
const ROUNDS = 7;

/** The same objects in each library. `child` is the name of another type. */
const LIBRARIES = {
  propbind: {
    head: 'import { type Infer, x } from "propbind";',
    type: (n, child) => `x.object({
      id${n}: x.attribute().required(), name: x.attribute(), count: x.attribute(x.int).default(1), on: x.attribute(x.boolean),
      kind: x.attribute(x.enum(["a${n}", "b"])), note: x.element(), tags: x.list("tag"),
      ${child ? `child: x.element(${child}), items: x.list("item", ${child})` : ""} })`,
  },
  zod: {
    head: 'import * as z from "zod"; import type { infer as Infer } from "zod";',
    type: (n, child) => `z.object({
      id${n}: z.string(), name: z.string().optional(), count: z.int().default(1), on: z.boolean().optional(),
      kind: z.enum(["a${n}", "b"]).optional(), note: z.string().optional(), tags: z.array(z.string()),
      ${child ? `child: ${child}.optional(), items: z.array(${child})` : ""} })`,
  },
};

/** It prints how long the file's own check takes, without parsing it and the declarations. */
const CHECK = `const ts = require("typescript");
  const options = { strict: true, skipLibCheck: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram([process.argv[1]], options);
  program.getTypeChecker();
  const start = performance.now();
  if (program.getSemanticDiagnostics(program.getSourceFile(process.argv[1])).length > 0) throw new Error("It does not compile.");
  console.log(String(performance.now() - start));`;

function programOf({ head, type }, usesThem) {
  const types = Array.from({ length: TYPES }, (_, n) => [
    `export const T${n} = ${type(n, n % 10 > 0 && `T${n - 1}`)};`,
    usesThem
      ? `export const size${n} = (v: Infer<typeof T${n}>): number => v.count + v.id${n}.length + v.tags.length;`
      : "",
  ]);
  return [head, ...types.flat()].join("\n");
}

function checkingTimes(title, usesThem) {
  const samples = Object.entries(LIBRARIES).map(([name, library]) => {
    const file = join(FOLDER, `${name}.ts`);
    writeFileSync(file, programOf(library, usesThem));
    return { name, file, times: [] };
  });
  for (let round = 0; round < ROUNDS; round++)
    for (const { file, times } of samples)
      times.push(Number(execFileSync(process.execPath, ["--input-type=commonjs", "-e", CHECK, file], { cwd: FOLDER })));
  printRace(
    title,
    samples.map(({ name, times }) => summarize(name, times)),
  );
}

/** TypeScript's time for a module of mappings, in a new process each time. */
export function typeChecking() {
  mkdirSync(FOLDER, { recursive: true });
  // The other parts need only the JavaScript, so the declarations may be missing or old.
  execSync("npm run --silent build", { cwd: FOLDER });
  checkingTimes(`Type-check ${TYPES} types and a use of each`, true);
  checkingTimes(`Type-check ${TYPES} types that nothing uses`, false);
  rmSync(FOLDER, { recursive: true });
  return [];
}
