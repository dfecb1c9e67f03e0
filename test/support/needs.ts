import { spawnSync } from "node:child_process";
import { describe, test } from "vitest";

/**
 * A `describe` for tests that need something from outside. Where it is absent they skip with a notice. In CI they fail, unless
 * `.ci/run` cannot install the thing. The quick tier leaves them out.
 */
export function describeWith(what, present, { ciProvides = true } = {}) {
  return (title, body) => {
    if (process.env.TEST_TIER === "quick") return test.skip(title, () => {});
    if (present) return describe(title, body);
    if (process.env.CI && ciProvides) {
      return test(title, () => {
        throw new Error(`CI must provide ${what}.`);
      });
    }
    process.stderr.write(`Skipped "${title}": it needs ${what}.\n`);
    return test.skip(title, () => {});
  };
}

export function findProgram(name) {
  return spawnSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).stdout?.trim() || undefined;
}
