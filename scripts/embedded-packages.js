// The build holds its own copy of a few packages, so that an install does not bring them. Each is large on disk, while we use a
// small part of it: for the property browser, for printing diffs, or for legacy code pages. They are devDependencies.
import { resolve } from "node:path";
import { build } from "esbuild";

/** By what the source imports: the name of the copy. */
const PACKAGES = {
  "@dagrejs/dagre": "dagre",
  "@exodus/bytes/single-byte.js": "single-byte",
  diff: "diff",
  preact: "preact",
  "preact/hooks": "preact-hooks",
  "preact/jsx-runtime": "preact-jsx-runtime",
};

/** No such file exists. Rollup names its output by this path. */
const idOf = (source) => resolve(`src/embedded/${PACKAGES[source]}.js`);

/** The files of other packages that have gone into a copy, for the licence notices. */
export const embeddedFiles = new Set();

async function copyOf(source) {
  const { outputFiles, metafile } = await build({
    entryPoints: [source],
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    // The parts of Preact must share one copy of its core.
    plugins: source.startsWith("preact/") ? [keepOutside(/^preact$/)] : [],
    legalComments: "none",
    metafile: true,
    write: false,
  });
  for (const file of Object.keys(metafile.inputs)) embeddedFiles.add(file);
  return outputFiles[0].text;
}

function keepOutside(filter) {
  return { name: "keep-outside", setup: ({ onResolve }) => onResolve({ filter }, () => ({ external: true })) };
}

/** A plugin of Rollup that gives each import of such a package the copy. */
export function embeddedPackages() {
  return {
    name: "embedded-packages",
    resolveId: (source) => (source in PACKAGES ? idOf(source) : null),
    load(id) {
      const source = Object.keys(PACKAGES).find((each) => idOf(each) === id);
      return source ? copyOf(source) : null;
    },
  };
}
