import type { Problem } from "../errors/problem.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { readInput } from "../xmlio/read-input.js";
import { Scanner } from "../xmlio/scan/scanner.js";
import type { Mapper, WriteOptions } from "./api.js";
import type { MayTake, TypeOf } from "./builder/fields.js";
import { CompiledReader } from "./compile/compiled-reader.js";
import { documentOf, originsFor } from "./document.js";
import type { Choice, ElementType, FieldDefinition, MapperOptions } from "./model.js";
import { Mapping } from "./plan/mapping.js";
import { Context } from "./read/context.js";
import type { ReadOptions } from "./read/options.js";
import { writeModel } from "./write-model.js";

/** The values from a text up to this long may keep it alive. Copying them out would cost a tenth of the time. */
const SHORT_TEXT = 1 << 19;

/** A mapper whose mapping is made on first use. */
export function createMapper<T>(define: () => Mapping): Mapper<T> {
  let mapping: Mapping | undefined;
  const parse = (input: Input, options: ReadOptions, opens = false) =>
    readInput(input, options, (source) => {
      const origins = opens ? originsFor(source.text) : undefined;
      const context = new Context(
        self.mapping,
        options,
        source.lines,
        origins,
        !origins && source.text.length > SHORT_TEXT,
      );
      const reader = new CompiledReader(context);
      new Scanner(reader, options, source.lines).end(source.text);
      return { root: reader.finish() as T, source, context };
    });
  const self: Omit<Mapper<T>, "~value" | "~input"> = {
    get mapping() {
      mapping ??= define();
      return mapping;
    },
    read: (input, options = {}) => parse(input, options).root,
    write: ((value: T, options: WriteOptions = {}) => writeModel(self.mapping, value, options)) as Mapper<T>["write"],
    open(input, options = {}) {
      const problems: Problem[] = [];
      const { root, source, context } = parse(
        input,
        { ...options, onProblem: (problem) => problems.push(problem) },
        true,
      );
      problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
      for (const problem of problems) options.onProblem?.(problem);
      const bytes = source.charset?.kind === "multi-byte" ? Uint8Array.from(input as Uint8Array) : undefined;
      return documentOf(root, self as Mapper<T>, problems, { ...source, bytes, options }, context);
    },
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
  return self as Mapper<T>;
}

/** A mapper for documents whose root element has this name and type, or is one of a choice. */
export function mapper<T, I = never>(root: string, type: TypeOf<T, I>, options?: MapperOptions): Mapper<T, I>;
export function mapper<T, I = never>(roots: Choice<T, object> & MayTake<I>, options?: MapperOptions): Mapper<T, I>;
export function mapper(...args: unknown[]): Mapper {
  const [name, type, options = {}] = (typeof args[0] === "string" ? args : [undefined, ...args]) as [
    string | undefined,
    ElementType,
    MapperOptions?,
  ];
  const root: FieldDefinition = { kind: "element", name, type, nullable: options.nullable };
  return createMapper(() => new Mapping(root, options));
}
