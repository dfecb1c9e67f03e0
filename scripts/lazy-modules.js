// Node.js compiles all that a program loads, so the build for it loads these modules when one of their functions is first
// called. The source imports them like any other, and knows nothing of this.
import { resolve } from "node:path";

const MODULES = {
  "src/factory/codecs/dates.ts": ["dateTime", "javaDate"],
  "src/factory/codecs/restrict.ts": ["restrict"],
  "src/factory/fast/start.ts": ["startReading", "startWriting"],
  "src/factory/inspect/cascade.ts": ["cascadeModel"],
  "src/factory/document.ts": ["documentOf", "originsFor"],
  "src/factory/document-set.ts": ["openSet"],
  "src/factory/mapping/builder/create.ts": ["created", "withDefaults"],
  "src/factory/mapping/builder/inner-xml.ts": ["innerXml"],
  "src/factory/plan/walk.ts": ["findItems"],
  "src/factory/read/collections.ts": ["completeMap", "completeSet"],
  "src/factory/read/instances.ts": ["completeInstance", "constructEarly", "readLookups"],
  "src/factory/fast/write-model.ts": ["writeModel"],
  "src/iterators/expression.ts": ["parseExpression"],
  "src/platform/code-pages.ts": ["singleByteDecoder"],
  "src/plain/xpath/engine.ts": ["checkSyntax", "evaluateByEngine"],
  "src/process/archive/archive.ts": ["openArchive"],
  "src/process/archive/zip-library.ts": ["zipLibrary"],
  "src/process/bpmn/mapping.ts": ["bpmnMapping"],
  "src/process/bpmn/rules/index.ts": ["allows", "allowsType", "follow"],
  "src/process/descriptors.ts": ["processDescriptors"],
  "src/process/esb/mapping.ts": ["esbMapping"],
  "src/process/gpd/mapping.ts": ["gpdMapping"],
  "src/process/jpdl4/mapping.ts": ["jpdl4Mapping"],
  "src/process/open-document.ts": ["openDocument"],
  "src/xmlio/fragment.ts": ["parseFragment", "writeFragment"],
  "src/xmlio/recover/recover.ts": ["isWellFormed", "recover"],
  "src/xmlio/scan/dtd.ts": ["scanDtd"],
  "src/xmlio/scan/puller.ts": ["createPuller"],
};

const PACKAGES = { xspattern: ["compile"], "fastest-levenshtein": ["distance"] };

/** The entry point whose start the benchmark measures. No module of the list may be loaded with it. */
const START = "process";

const STUB = "\0lazy:";
const nameOf = (file) => `lazy-${file.replace(/^src\/|\.ts$/g, "").replaceAll("/", "-")}`;

function stub(target, functions) {
  return [
    `import { onFirstUse } from ${JSON.stringify(resolve("src/errors/on-first-use.ts"))};`,
    `const load = /* @__PURE__ */ onFirstUse("${target}", () => require("${target}"));`,
    ...functions.map((name) => `export function ${name}(...args) { return load().${name}(...args); }`),
  ].join("\n");
}

function stale(reason) {
  throw new Error(`The list in scripts/lazy-modules.js is stale: ${reason}`);
}

function checkExports(file, exported) {
  for (const name of MODULES[file]) if (!exported.includes(name)) stale(`${file} does not export ${name}.`);
}

/** Fails where a module of the list has no stub, or is loaded at the start all the same. */
function checkLaziness(bundle, moduleIds) {
  const chunks = Object.values(bundle).filter(({ type }) => type === "chunk");
  for (const source of [...Object.keys(MODULES), ...Object.keys(PACKAGES)])
    if (!moduleIds.includes(STUB + source)) stale(`nothing imports ${source}.`);
  const atStart = new Set(chunks.filter(({ isEntry, name }) => isEntry && name === START));
  for (const { imports } of atStart) for (const file of imports) if (bundle[file]) atStart.add(bundle[file]);
  for (const file of Object.keys(MODULES)) {
    const loaded = [...atStart].flatMap(({ modules }) => modules[resolve(file)]?.renderedExports ?? []);
    const unlisted = loaded.filter((name) => !MODULES[file].includes(name));
    if (loaded.length > 0)
      stale(`${file} is loaded at the start, for ${unlisted.join(", ") || "a module that it shares"}.`);
  }
}

/** A plugin of Rollup that gives each importer of such a module a stub. What else the module exports is loaded as usual. */
export function lazyModules() {
  return {
    name: "lazy-modules",
    buildStart() {
      // A file that may export more than its module does needs no second file in front of it.
      for (const id of Object.keys(MODULES))
        this.emitFile({ type: "chunk", id, fileName: `${nameOf(id)}.cjs`, preserveSignature: "allow-extension" });
    },
    async resolveId(source, importer) {
      if (!importer) return null;
      if (importer.startsWith(STUB)) return source;
      if (source in PACKAGES) return STUB + source;
      const { id } = await this.resolve(source, importer);
      const file = Object.keys(MODULES).find((each) => resolve(each) === id);
      return file ? STUB + file : null;
    },
    async load(id) {
      if (!id.startsWith(STUB)) return null;
      const source = id.slice(STUB.length);
      if (source in MODULES) checkExports(source, (await this.load({ id: resolve(source) })).exports);
      if (source in MODULES)
        return `export * from ${JSON.stringify(resolve(source))};\n${stub(`./${nameOf(source)}.cjs`, MODULES[source])}`;
      return stub(source, PACKAGES[source]);
    },
    generateBundle(_options, bundle) {
      checkLaziness(bundle, [...this.getModuleIds()]);
    },
  };
}
