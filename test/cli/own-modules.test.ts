import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";

const MODEL = `import { TypeRegistry, x } from "propbind";
  export class Shop {}
  export default x.mapper("shop", x.instance(Shop, { name: x.attribute() }));
  export const types = new TypeRegistry().register("Shop", Shop);`;

test.each([
  ["model.ts", "model.ts"],
  ["model.ts", "types.ts"],
  ["model.mjs", "model.mjs"],
  ["model.mjs", "types.mjs"],
  ["model.mjs", "types.ts"],
])(
  "--mapping %s and --types %s see the same classes, where propbind is not installed",
  { tags: "slow" },
  (model, types) => {
    const path = scratch({
      [types]: `export { types as default } from "./${model}";`,
      [model]: MODEL,
      "shop.xml": "<shop/>",
      "res/ShopProp.xml": '<object-descriptor><property name="Name" required="true"/></object-descriptor>',
    });
    const args = ["check", "shop.xml", "--mapping", model, "--types", types, "--resources", "res"];
    const { stdout, stderr } = spawnSync("node", [join(ROOT, "dist/bin.js"), ...args], {
      cwd: path(),
      encoding: "utf8",
    });
    expect(stdout + stderr).toContain("Name is required.");
  },
);
