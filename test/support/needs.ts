import { spawnSync } from "node:child_process";
import { describe, test } from "vitest";

/** A `describe` for tests that need something from outside. Where it is absent they skip with a notice; in CI they fail. */
export function describeWith(what, present) {
  return (title, body) => {
    if (present) return describe(title, body);
    if (process.env.CI) {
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
