export type { Instance } from "./commands.js";
export type { ActionContext } from "./delegate.js";
export type { Step } from "./execution.js";
export { Runner, type RunnerOptions, type SignalOptions, type StartOptions } from "./runner.js";
export type { Service } from "./scheduler.js";
export type { CompleteOptions, Task, TaskField } from "./tasks.js";
export type { Clock } from "./time.js";
