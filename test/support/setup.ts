import fc from "fast-check";
import { takePath } from "./paths.js";

takePath(process.env.TEST_PATH);
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221), numRuns: Number(process.env.RUNS ?? 200) });
