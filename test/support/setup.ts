import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221), numRuns: Number(process.env.RUNS ?? 200) });
