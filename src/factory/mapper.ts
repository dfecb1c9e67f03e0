import type { Problem } from "../errors/problem.js";
import { inFile, toError } from "../errors/propbind-error.js";
import { WeakList } from "../iterators/weak-list.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { readInput, type Source } from "../xmlio/read-input.js";
import { suppliedEntities } from "../xmlio/scan/entities.js";
import { Scanner } from "../xmlio/scan/scanner.js";
import type { Document, Mapper } from "./api.js";
import { documentOf, originsFor } from "./document.js";
import { type Opening, openSet } from "./document-set.js";
import { FastReader } from "./fast/fast-reader.js";
import { writeModel } from "./fast/write-model.js";
import { cascadeModel } from "./inspect/cascade.js";
import type { MayTake, TypeOf } from "./mapping/builder/fields.js";
import type { Sparse } from "./mapping/builder/infer.js";
import type { Choice, ElementType, FieldDefinition, MapperOptions } from "./mapping/model.js";
import type { TypeRegistry } from "./mapping/registry.js";
import { Mapping } from "./plan/mapping.js";
import type { FieldPlan } from "./plan/plan.js";
import { Context, type ReadOptions } from "./read/context.js";
import type { Reader } from "./read/reader.js";

/** The values from a text up to this long may keep it alive. Copying them out would cost a tenth of the time. */
const SHORT_TEXT = 1 << 19;

/** Every mapper that the program still holds. A message that is read without `mappers` looks here for those of its models. */
export const liveMappers = /* @__PURE__ */ new WeakList<Mapper>();

interface Parsed {
  root: unknown;
  source: Source;
  context: Context;
}

/** Reads a text to its end. The references are resolved when the reader is finished. */
function scan(field: FieldPlan, given: Source, options: ReadOptions, opens: boolean): [Reader, Source] {
  const mapping = field.mapping as Mapping;
  const source = (field === mapping.root && mapping.options.migrate?.(given, options)) || given;
  const origins = opens ? originsFor(source.text) : undefined;
  if (origins) origins.entities = suppliedEntities(options);
  const copiesValues = !opens && source.text.length > SHORT_TEXT;
  const reader = new FastReader(new Context(mapping, options, source.lines, origins, copiesValues, field));
  new Scanner(reader, options, source.lines).end(source.text);
  return [reader, source];
}

/** Reads a document whose root element is a value of `field`. With `opens`, it notes where each element is. */
export function parse(field: FieldPlan, input: Input, options: ReadOptions, opens: boolean): Parsed {
  return readInput(input, options, (given) => {
    const [reader, source] = scan(field, given, options, opens);
    return { root: reader.finish(), source, context: reader.context };
  });
}

function startOpening<T>(mapper: Mapper<T>, input: Input, options: ReadOptions): Opening<T> {
  const problems: Problem[] = [];
  const collecting = { ...options, onProblem: (problem: Problem) => problems.push(problem) };
  const [reader, source] = readInput(input, collecting, (given) => scan(mapper.mapping.root, given, collecting, true));
  const finish = (): Document<T> => {
    const root = inFile(options.file, () => reader.finish() as T);
    problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
    for (const problem of problems) options.onProblem?.(problem);
    const bytes = source.charset?.kind === "multi-byte" ? Uint8Array.from(input as Uint8Array) : undefined;
    return documentOf(root, mapper, problems, { ...source, bytes, options }, reader.context);
  };
  return { reader, finish };
}

/** A mapper whose mapping is made on first use. */
export function createMapper<T, I = Sparse<T>>(define: () => Mapping, signature?: string): Mapper<T, I> {
  let mapping: Mapping | undefined;
  const self: Omit<Mapper<T>, "~value" | "~input"> = {
    signature,
    get mapping() {
      mapping ??= Object.assign(define(), { mapper: self });
      return mapping;
    },
    read: (input, options = {}) => parse(self.mapping.root, input, options, false).root as T,
    write: ((value: T, options = {}) => writeModel(self.mapping.root, value, options)) as Mapper<T>["write"],
    cascade: (value, mode) => cascadeModel(self.mapping, value, mode),
    open: (input, options = {}) => startOpening(self as Mapper<T>, input, options).finish(),
    openAll: (inputs, options = {}) =>
      openSet(inputs, (input, file) => startOpening(self as Mapper<T>, input, { ...options, file })),
    extend({ namespaces, extensions = [], rules = [] }) {
      const { rootDefinition, options } = self.mapping;
      const all = {
        namespaces: { ...options.namespaces, ...namespaces },
        extensions: [...(options.extensions ?? []), ...extensions],
        rules: [...(options.rules ?? []), ...rules],
      };
      return createMapper(() => new Mapping(rootDefinition, { ...options, ...all }));
    },
  };
  liveMappers.add(self as Mapper<T>);
  return self as unknown as Mapper<T, I>;
}

/**
 * Makes a mapper, which reads and writes documents whose root element has this name and type. For a format with several
 * kinds of root, pass a choice in place of both.
 *
 * @example
 * ```ts
 * const notes = x.mapper("note", x.object({ text: x.text() }));
 * notes.read("<note>Hello</note>"); // → { text: "Hello" }
 * notes.write({ text: "R&D" }, { declaration: false }); // → "<note>R&amp;D</note>\n"
 * ```
 */
export function mapper<T, I = Sparse<T>>(root: string, type: TypeOf<T, I>, options?: MapperOptions): Mapper<T, I>;
export function mapper<T, I = Sparse<T>>(roots: Choice<T, object> & MayTake<I>, options?: MapperOptions): Mapper<T, I>;
export function mapper(...args: unknown[]): Mapper {
  const [name, type, options = {}] = (typeof args[0] === "string" ? args : [undefined, ...args]) as [
    string | undefined,
    ElementType,
    MapperOptions?,
  ];
  const root: FieldDefinition = { kind: "element", name, type, nullable: options.nullable };
  return createMapper(() => new Mapping(root, options));
}

/** Opens a file that configures the program, and so must be right. The document still tells the place of each object. */
export function loadStrictly<T>(mapper: Mapper<T>, input: Input, options: ReadOptions): Document<T> {
  const document = mapper.open(input, options);
  const error = document.problems.find(({ severity }) => severity === "error");
  if (error) throw toError(error);
  return document;
}

/** The mapper that writes the instances of a registered class in a message. */
export function registeredMapper(types: TypeRegistry | undefined, name: string): Mapper | undefined {
  const found = types?.mapperOf(name);
  if (!found || "mapping" in found) return found;
  const made = mapper("value", found);
  types?.offerMapper(name, made);
  return made;
}
