import { enableFastPath, setCodeGeneration } from "../../src/factory/fast/generation.js";

/** Makes all mappers take the "fast" path wherever they can, or only the "general" one. */
export function takePath(path) {
  setCodeGeneration("always");
  enableFastPath(path === "fast");
}

/** What `work` gives on the general path, and what it gives on the fast one. */
export function onBothPaths(work) {
  try {
    return ["general", "fast"].map((path) => {
      takePath(path);
      return work();
    });
  } finally {
    takePath(process.env.TEST_PATH);
  }
}
