import type { Problem } from "../errors/problem.js";
import { toError } from "../errors/propbind-error.js";
import { withinStack } from "../errors/within-stack.js";
import type { Mapper } from "../factory/index.js";
import type { ChunkSource } from "../xmlio/chunks.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { loadComponents, type SchemaOptions } from "./load-components.js";
import { mapperOf } from "./mapping/mapper.js";
import { mappingOf } from "./mapping/mapping.js";
import { Rules } from "./validate/rules.js";
import { type ValidateOptions, validate, validateStream } from "./validate/validate.js";

export type { SchemaOptions };

/** An XML Schema 1.0, with all that it includes and imports. */
export interface Schema {
  /** Warnings about the schema itself, such as of an import that is missing and that nothing uses. */
  readonly problems: Problem[];
  /** All that is wrong with a document, in the order of its text. It is empty exactly where the document is valid. */
  validate(input: Input, options?: ValidateOptions): Problem[];
  /** The same for a document that comes in chunks. It keeps only the open elements, the keys and the problems. */
  validateStream(source: ChunkSource, options?: ValidateOptions): Promise<Problem[]>;
  /** A mapper with the shapes that `generate` would print. */
  mapper(): Mapper;
}

/** Loads one schema, or several as one. A WSDL file stands for the schemas inside it. Only `resources` are ever opened. */
export function loadSchema(paths: string | readonly string[], options: SchemaOptions): Schema {
  const components = loadComponents(paths, options);
  const { unsupported, problems } = components.files;
  if (unsupported.length > 0) throw toError(unsupported[0]);
  const rules = withinStack("The schema", () => new Rules(components));
  let mapper: Mapper | undefined;
  return {
    problems,
    validate: (input, limits = {}) => validate(rules, input, limits),
    validateStream: (source, limits = {}) => validateStream(rules, source, limits),
    mapper() {
      mapper ??= withinStack("The schema", () => mapperOf(mappingOf(components, options)));
      return mapper;
    },
  };
}
