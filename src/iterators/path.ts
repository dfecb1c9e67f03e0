import { PropbindError } from "../errors/propbind-error.js";
import { alternatives, describeValue, listOf, quote } from "../errors/wording.js";
import { getMember, isContainer, keysOf, setMember } from "./members.js";
import { extendPath, type PathStep, parsePath } from "./path-syntax.js";

/** A value that a path leads to. The root has no holder. */
export interface Match {
  value: unknown;
  /** With indexes in place of filters and `..`. */
  path: string;
  holder?: object;
  key?: string | number;
}

/** What a caller knows of the objects beyond what they hold now. */
export interface Schema {
  /** The properties that an object may have, if they are fixed. */
  keysOf?(holder: object): string[] | undefined;
  /** The text that a filter compares with a member. */
  textOf?(holder: object, key: string): string | undefined;
}

function child(parent: Match, key: string | number): Match {
  const holder = parent.value as object;
  return { value: getMember(holder, key), path: extendPath(parent.path, key), holder, key };
}

/** Each container at or below the matches, once, by its shortest path. */
function descend(matches: Match[]): Match[] {
  const found = matches.filter(({ value }) => isContainer(value));
  const seen = new Set(found.map(({ value }) => value));
  for (const match of found) {
    for (const key of keysOf(match.value as object)) {
      const value = getMember(match.value as object, key);
      if (isContainer(value) && seen.size < seen.add(value).size) found.push(child(match, key));
    }
  }
  return found;
}

function memberText(holder: unknown, key: string, schema: Schema): string | undefined {
  if (!isContainer(holder)) return undefined;
  const value = getMember(holder, key);
  return schema.textOf?.(holder, key) ?? (value === undefined || isContainer(value) ? undefined : String(value));
}

/** What a filter chooses among: the items of a list or map, or else the object itself. */
function candidates(matches: Match[], descended: boolean): Match[] {
  if (descended) return matches;
  return matches.flatMap((match) => {
    const { value } = match;
    return Array.isArray(value) || value instanceof Map ? keysOf(value).map((key) => child(match, key)) : [match];
  });
}

function applyStep(matches: Match[], step: PathStep, descended: boolean, schema: Schema): Match[] {
  if (step.kind === "descend") return descend(matches);
  if (step.kind === "filter")
    return candidates(matches, descended).filter(({ value }) => memberText(value, step.key, schema) === step.value);
  return matches
    .filter(({ value }) => isContainer(value))
    .map((match) => {
      if (step.kind === "key") return child(match, step.key);
      return child(match, step.index < 0 && Array.isArray(match.value) ? match.value.length + step.index : step.index);
    });
}

function notFound(matches: Match[], step: PathStep, descended: boolean, schema: Schema): PropbindError {
  const { path, value } = matches[0];
  const subject = descended || matches.length > 1 ? "Nothing there has" : `${path || "The root"} has no`;
  const keys = (among: Match[]): string[] =>
    among.flatMap(({ value: holder }) =>
      isContainer(holder) && !Array.isArray(holder) ? (schema.keysOf?.(holder) ?? keysOf(holder).map(String)) : [],
    );
  let reason = `${path || "The root"} is ${describeValue(value)}, and has no members.`;
  if (step.kind === "filter") {
    const among = candidates(matches, descended);
    const values = among.flatMap((match) => memberText(match.value, step.key, schema) ?? []);
    const hint = values.length > 0 ? alternatives(step.value, values) : alternatives(step.key, keys(among));
    reason = `Nothing${path && ` in ${path}`} has ${step.key}=${quote(step.value)}.${hint}`;
  } else if (Array.isArray(value) && !descended)
    reason = `${path} is a list of ${value.length}. Choose an item by its index, from 0, or by a filter.`;
  else if (step.kind === "index" && isContainer(value)) reason = `${subject} item ${step.index}.`;
  else if (step.kind === "key" && isContainer(value))
    reason = `${subject} ${quote(step.key)}.${alternatives(step.key, keys(matches))}`;
  return new PropbindError("path-not-found", reason, { path });
}

/** Follows a path. With `vacant`, its last step may name a member that has no value yet. */
export function findMatches(root: unknown, path: string, vacant: boolean, schema: Schema = {}): Match[] {
  const steps = parsePath(path);
  let matches: Match[] = [{ value: root, path: "" }];
  steps.forEach((step, position) => {
    const descended = steps[position - 1]?.kind === "descend";
    const mayBeVacant = vacant && !descended && position === steps.length - 1;
    const allows = ({ holder, key }: Match): boolean =>
      Array.isArray(holder)
        ? key === holder.length
        : (schema.keysOf?.(holder as object)?.includes(String(key)) ?? true);
    const next = applyStep(matches, step, descended, schema).filter(
      (match) => match.value !== undefined || (mayBeVacant && allows(match)),
    );
    if (next.length === 0) throw notFound(matches, step, descended, schema);
    matches = next;
  });
  return matches;
}

export function onlyMatch(matches: Match[], path: string): Match {
  if (matches.length === 1) return matches[0];
  const places = listOf(matches.map((match) => match.path));
  throw new PropbindError(
    "ambiguous-path",
    `The path ${path} leads to ${matches.length} places: ${places}. Name one of them.`,
  );
}

export function assign({ holder, key, path }: Match, value: unknown): void {
  if (!holder || !setMember(holder, key as string | number, value)) {
    throw new PropbindError("invalid-path", `${path || "The root"} cannot be set.`, { path });
  }
}

/** Every value that a path leads to, which may be none. */
export function findPath(root: unknown, path: string): { path: string; value: unknown }[] {
  try {
    return findMatches(root, path, false).map((match) => ({ path: match.path, value: match.value }));
  } catch (error) {
    if (error instanceof PropbindError && error.code === "path-not-found") return [];
    throw error;
  }
}

/** The one value that a path leads to. With none, the error names the near misses; with several, their paths. */
export function getPath(root: unknown, path: string): unknown {
  return onlyMatch(findMatches(root, path, false), path).value;
}

/** Sets the one place that a path leads to. `undefined` removes a property or an item. */
export function setPath(root: unknown, path: string, value: unknown): void {
  assign(onlyMatch(findMatches(root, path, true), path), value);
}
