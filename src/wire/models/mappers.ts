// Which mapper reads a model that has arrived as XML. The XML only chooses among the mappers that the program has.

import { PropbindError } from "../../errors/index.js";
import type { Mapper, TypeRegistry } from "../../factory/index.js";
import type { FieldPlan } from "../../factory/internal.js";
import { definitionsOf, describeName, fieldsOf, liveMappers, slotNamed } from "../../factory/internal.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import type { Limits } from "../../xmlio/limits.js";
import { readInput } from "../../xmlio/read-input.js";
import { rootNameOf } from "../../xmlio/root-name.js";
import { type FieldAddress, fieldAt } from "./route.js";

export interface ModelOptions extends Limits {
  /** The classes that can be built: those that are registered with a mapping or an adapter. */
  types?: TypeRegistry;
  /**
   * The mappers that may read a model or a document. Default: those whose models this program has written, and then any
   * other of its mappers that builds no class but those in `types`.
   */
  mappers?: readonly Mapper[];
}

/** What the sender says of the mapper of a model. */
export interface MapperHint extends FieldAddress {
  /** The signature of its mapping. */
  mapper?: string;
  /** The name of the model's type, by which it is still known once the hash of its mapping has changed. */
  type?: string;
}

/** The 32-bit FNV-1a hash. It tells a program's few mappings apart, and guards nothing. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

const signatures = new WeakMap<Mapper, string>();

/** A short text that is the same for equal mappings in any program. */
export function signatureOf(mapper: Mapper): string {
  const known = mapper.signature ?? signatures.get(mapper);
  if (known !== undefined) return known;
  const { mapping } = mapper;
  const describe = (): unknown[] =>
    [...definitionsOf(mapping)].map((type) => [
      type.name ?? type.class?.name,
      [...fieldsOf(type, mapping.options.extensions)].map(([property, field]) => {
        return [property, field.kind, field.name, field.type?.kind === "codec" ? field.type.name : field.type?.kind];
      }),
    ]);
  const roots = mapping.root.slots.map(({ label, uri }) => [label, uri]);
  const signature = hashOf(JSON.stringify([roots, describe()]));
  signatures.set(mapper, signature);
  return signature;
}

/** By signature: the mapper whose model this program has last written. */
const written = new Map<string, WeakRef<Mapper>>();

export function noteWritten(mapper: Mapper): void {
  if (written.get(signatureOf(mapper))?.deref() !== mapper) written.set(signatureOf(mapper), new WeakRef(mapper));
}

function buildsOnly({ mapping }: Mapper, types: TypeRegistry | undefined): boolean {
  return [...definitionsOf(mapping)].every((type) => !type.class || types?.nameOf(type.class) !== undefined);
}

export interface Chosen {
  mapper: Mapper;
  field: FieldPlan;
}

/** Gives the mappers that can read a model, each with the field that does. */
type Fit = (mappers: Iterable<Mapper>) => Chosen[];

function hasTypeNamed({ slots }: FieldPlan, name: string): boolean {
  return slots.some(({ plan }) => plan.name === name || plan.variants?.members.some((each) => each.plan.name === name));
}

function isValid(mapper: Mapper): boolean {
  try {
    return mapper.mapping.root !== undefined;
  } catch {
    // A mapping that is wrong is reported where the program uses it.
    return false;
  }
}

function amongGiven(fitting: Chosen[], hint: MapperHint): Chosen | undefined {
  const same = fitting.find(({ mapper }) => signatureOf(mapper) === hint.mapper);
  return same ?? (fitting.length === 1 ? fitting[0] : undefined);
}

function amongLive(fit: Fit, hint: MapperHint, types: TypeRegistry | undefined): Chosen | undefined {
  const last = written.get(hint.mapper ?? "")?.deref();
  if (last) return fit([last])[0];
  const usable = fit([...liveMappers].filter(isValid)).filter(({ mapper }) => buildsOnly(mapper, types));
  // A mapping that has changed since the model was stored is still known by the name of the model's type.
  const named = usable.filter(({ field }) => hint.type !== undefined && hasTypeNamed(field, hint.type));
  return usable.find(({ mapper }) => signatureOf(mapper) === hint.mapper) ?? amongGiven(named, hint);
}

/** A mapper that migrates takes the place of the same one that does not. And an old file's root may have had any name. */
function withMigrations(fitting: Chosen[], all: Mapper[], hint: MapperHint): Chosen[] {
  const migrates = ({ mapping }: Mapper): boolean => mapping.options.migrate !== undefined;
  const forRoot = all.filter((mapper) => migrates(mapper) && fieldAt(mapper.mapping, hint) === mapper.mapping.root);
  if (fitting.length === 0) return forRoot.map((mapper) => ({ mapper, field: mapper.mapping.root }));
  const replaced = new Set(forRoot.map(signatureOf));
  return fitting.filter(({ mapper }) => migrates(mapper) || !replaced.has(signatureOf(mapper)));
}

/** The mapper and the field that read some XML, or else the error that says what the program lacks. */
export function chooseMapper(xml: Input, hint: MapperHint, options: ModelOptions): Chosen | PropbindError {
  const { local, uri } = readInput(xml, options, (source) => rootNameOf(source, options));
  const fit: Fit = (mappers) => {
    const fitting = [...new Set(mappers)].flatMap((mapper) => {
      const field = fieldAt(mapper.mapping, hint);
      return field && slotNamed(field, local, mapper.mapping.canonical(uri)) ? { mapper, field } : [];
    });
    return withMigrations(fitting, [...mappers], hint);
  };
  // The mapper of `openXml` has no public name by which it could be given.
  const [untyped] =
    hint.mapper === "plain" ? fit([...liveMappers].filter(({ signature }) => signature === "plain")) : [];
  const given = options.mappers && fit(options.mappers);
  const chosen = untyped ?? (given ? amongGiven(given, hint) : amongLive(fit, hint, options.types));
  if (chosen) return chosen;
  const what = `${describeName(local, uri)}${hint.type === undefined ? "" : `, of the type ${hint.type}`}`;
  const reason =
    given && given.length > 1
      ? `${given.length} mappers can read ${what}. Give only one of them in the option mappers.`
      : `No mapper here reads ${what}. Give its mapper in the option mappers.`;
  return new PropbindError("unknown-type", reason);
}
