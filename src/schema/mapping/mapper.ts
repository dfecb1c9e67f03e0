import type { Mapper } from "../../factory/index.js";
import { Evaluator } from "./expression.js";
import type { SchemaMapping } from "./mapping.js";

export function mapperOf({ declarations, mapper }: SchemaMapping): Mapper {
  return new Evaluator(new Map(declarations.map((declaration) => [declaration.name, declaration]))).evaluate(
    mapper.code,
  ) as Mapper;
}
