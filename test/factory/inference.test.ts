import { join } from "node:path";
import { expect, test } from "vitest";
import { hoversIn, typeErrors } from "../support/typescript.js";

const [inference, exported, generic] = ["inference", "exported", "generic"].map((name) =>
  join(import.meta.dirname, `${name}.types.ts`),
);

test("TypeScript infers the objects' types, recursive ones too, and refuses each mistake", () => {
  expect(
    typeErrors([inference, exported, generic, join(import.meta.dirname, "../descriptors/define.types.ts")]),
  ).toEqual([]);
});

test("a hover shows the plain object", () => {
  expect(hoversIn(exported)).toMatchObject({
    line: "{ sku: string; quantity: number; }",
    extended: "{ sku: string; quantity: number; note?: string | undefined; }",
    order: "{ lines: { sku: string; quantity: number; }[]; id?: bigint | undefined; }",
    input:
      "{ lines?: readonly { sku: string; quantity?: number | undefined; }[] | undefined; id?: bigint | undefined; }",
  });
});
