import fc from "fast-check";
import { setCodeGeneration } from "propbind";

setCodeGeneration(process.env.CODE_GENERATION);
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221), numRuns: Number(process.env.RUNS ?? 200) });
