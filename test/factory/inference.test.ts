import { join } from "node:path";
import { expect, test } from "vitest";
import { typeErrors } from "../support/typescript.js";

test("TypeScript infers the objects' types, recursive ones too", () => {
  expect(typeErrors([join(import.meta.dirname, "inference.types.ts")])).toEqual([]);
});
