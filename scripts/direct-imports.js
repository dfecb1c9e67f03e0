// The source imports the factory through `internal.ts`. In a build, that file would make every importer depend on all that it
// names, and so defeat both lazy loading and tree shaking. So each name is imported from its own module.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

const namesIn = (list) => list.match(/(?:type )?\w+(?: as \w+)?/g);
const nameOf = (entry) => entry.replace(/^type /, "").split(" ")[0];

const HOMES = new Map(
  [...readFileSync("src/factory/internal.ts", "utf8").matchAll(/^export (?:type )?\{([^}]*)\} from "(.*)";/gm)].flatMap(
    ([, list, home]) => namesIn(list).map((entry) => [nameOf(entry), home]),
  ),
);

/** TypeScript with those imports rewritten. Each line stays where it is, for the source maps. */
export function withDirectImports(code) {
  return code.replace(/^import \{([^}]*)\} from "(.*\/factory)\/internal\.js";/gm, (whole, list, folder) => {
    const direct = namesIn(list).map(
      (entry) => `import { ${entry} } from "${posix.join(folder, HOMES.get(nameOf(entry)))}";`,
    );
    return direct.join(" ") + whole.replace(/[^\n]/g, "");
  });
}
