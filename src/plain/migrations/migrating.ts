import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import type { Mapper } from "../../factory/index.js";
import { createMapper, Mapping, type OpenDocument } from "../../factory/internal.js";
import type { ParseOptions, Source } from "../../xmlio/read-input.js";
import type { PlainDocument } from "../api.js";
import { openXml } from "../open-xml.js";
import { elementsOf } from "../opened-text.js";
import { placesInOriginal } from "./places.js";
import { Precheck } from "./precheck.js";

/** One upgrade of a file's format. */
export interface Migration {
  /** XPath that matches in the files which need this step, such as `/plan[@version = 1]`. It sees what earlier steps made. */
  when: string;
  /** Edits the file. Afterwards, `when` should no longer match. */
  migrate(file: PlainDocument): void;
  /** Names the step in warnings and errors. Default: its number and its `when`. */
  name?: string;
}

interface PreparedMigration extends Migration {
  title: string;
  precheck: Precheck;
}

function prepared(steps: readonly Migration[]): PreparedMigration[] {
  if (
    !Array.isArray(steps) ||
    steps.some((step) => typeof step?.when !== "string" || typeof step.migrate !== "function")
  )
    throw new PropbindError("invalid-argument", "The migrations must be an array of { when, migrate }.");
  return steps.map((step, index) => ({
    when: step.when,
    migrate: (file) => step.migrate(file),
    title: step.name === undefined ? `${index + 1} (${step.when})` : quote(step.name),
    precheck: new Precheck(step.when),
  }));
}

/** Tells whether the step has applied. */
function run({ when, migrate, title }: PreparedMigration, file: PlainDocument): boolean {
  try {
    if (!file.holds(when)) return false;
    const result: unknown = migrate(file);
    if (!(result instanceof Promise)) return true;
    result.catch(() => undefined);
    throw new Error("It has returned a promise, and reading cannot wait for one.");
  } catch (cause) {
    throw new PropbindError("user-code-failed", `The migration ${title} failed: ${reasonOf(cause)}`, { cause });
  }
}

function migrate(steps: readonly PreparedMigration[], source: Source, options: ParseOptions): Source {
  if (!steps.some(({ precheck }) => precheck.mayApply(source, options))) return source;
  // The mapping's own reading reports what is wrong with the text.
  const file = openXml(source.text, { ...options, onProblem: undefined });
  const { origins } = (file as unknown as OpenDocument<unknown>).state.baseline;
  const applied = steps.filter((step) => run(step, file));
  const text = applied.length > 0 ? file.toString() : source.text;
  if (text === source.text) return source;
  const place = {
    ...(options.file !== undefined && { file: options.file }),
    ...source.lines.locate(origins.outline.start(0)),
  };
  for (const { title } of applied)
    options.onProblem?.({
      code: "migrated",
      severity: "warning",
      message: `The migration ${title} has upgraded the file.`,
      ...place,
    });
  const numbers = Int32Array.from(elementsOf(file.root), (element) => origins.elementOf(element));
  return { ...source, text, lines: placesInOriginal({ ...source, outline: origins.outline }, text, numbers, options) };
}

/**
 * A mapper that also opens old files. The steps that apply edit the text in their order, before the mapping reads it. So a
 * save changes only what they and you have changed.
 */
export function migrating<T, I>(mapper: Mapper<T, I>, steps: readonly Migration[]): Mapper<T, I> {
  const own = prepared(steps);
  return createMapper(() => {
    const { rootDefinition, options } = mapper.mapping;
    const inTurn = (source: Source, read: ParseOptions): Source =>
      migrate(own, options.migrate?.(source, read) ?? source, read);
    return new Mapping(rootDefinition, { ...options, migrate: inTurn });
  }, mapper.signature);
}
