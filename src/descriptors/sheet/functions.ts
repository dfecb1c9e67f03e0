// The functions of the program that descriptors name: validators, `choices` and `listener`.

import { type Problem, PropbindError } from "../../errors/index.js";
import { describeValue, nearMisses } from "../../errors/wording.js";
import { getOwn } from "../../xmlio/own-property.js";
import { parseEditorParam } from "../descriptor.js";
import type { Cell, SheetModel } from "./model.js";
import type { RowContext } from "./options.js";

/** A function by its name, which may have a Java package before it. */
export function findFunction<F>(functions: Readonly<Record<string, F>> | undefined, name: string): F | undefined {
  return getOwn(functions, name) ?? getOwn(functions, name.replace(/.*\./, ""));
}

/** OpenBP names a listener among the editor's parameters, as `listener="org.example.NameListener"`. */
export function listenerNameOf({ property }: Cell): string | undefined {
  return property.listener ?? parseEditorParam(property.editorParam).params.listener;
}

export function contextOf({ settings }: SheetModel, { node, key, collection }: Cell): RowContext {
  return {
    object: node.object,
    property: String(collection?.key ?? key),
    document: settings.document,
    locale: settings.locale,
  };
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** The error for what a function should not have returned. `subject` is like 'The validator "port"'. */
export function wrongResult(subject: string, result: unknown, expected: string): PropbindError {
  if (!isPromise(result))
    return new PropbindError(
      "user-code-failed",
      `${subject} returned ${describeValue(result)}. It must return ${expected}.`,
    );
  // Nobody waits for it, and its failure must not end the program.
  result.then(undefined, () => undefined);
  return new PropbindError(
    "user-code-failed",
    `${subject} returned a promise. A sheet cannot wait, so it must not be async.`,
  );
}

export function refuseIfAsync(subject: string, result: unknown): void {
  if (isPromise(result)) throw wrongResult(subject, result, "nothing");
}

/** A warning, with its line in the descriptor, for each function that a row names and the program has not given. */
export function unknownFunctions(model: SheetModel, cell: Cell): Problem[] {
  const { property } = cell;
  const { choices, listeners } = model.settings;
  const named = [
    ["choices", property.choices, choices, "choices"],
    ["listeners", listenerNameOf(cell), listeners, property.listener ? "listener" : "editorParam"],
  ] as const;
  return named.flatMap(([option, name, functions, field]): Problem[] => {
    if (!name || findFunction<unknown>(functions, name)) return [];
    const message = `The sheet's ${option} have no function "${name}", so it is not run.${nearMisses(name, Object.keys(functions ?? {}))}`;
    return [{ code: "unknown-function", severity: "warning", message, ...model.resolver.placeOf(property, field) }];
  });
}
