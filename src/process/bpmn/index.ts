export * from "./model.generated.js";
