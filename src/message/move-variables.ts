import { PropbindError } from "../errors/index.js";
import { describeValue } from "../errors/wording.js";
import { getMember, isContainer, setMember } from "../iterators/members.js";
import { findMatches } from "../iterators/path.js";
import { type PathStep, parsePath } from "../iterators/path-syntax.js";
import { DEFAULT_LOCATION } from "./body.js";
import type { Message } from "./message.js";
import type { VariableMapping } from "./variable-mapping.js";

/** Variables by name. A `Map` is one. */
export interface Variables {
  has(name: string): boolean;
  get(name: string): unknown;
  set(name: string, value: unknown): unknown;
}

/** The variables of a process that variable mappings read and write. */
export interface Scopes {
  process: Variables;
  /** Those of one path of execution. What it lacks is read from `process`. Default: `process`. */
  token?: Variables;
  /** The default of each mapping's `processScope`. */
  globalProcessScope?: boolean;
}

/** A name, and the path into its value. */
interface Address {
  holder: Variables;
  name: string;
  path: string;
}

/** A name that stands as it is wins over reading its dots as a path. So does one in single quotes. */
function addressIn(holder: Variables, text: string): Address {
  const [, quoted, path] = /^'([^']+)'((?:[.[].*)?)$/s.exec(text) ?? [];
  if (quoted !== undefined && !holder.has(text)) return { holder, name: quoted, path };
  const split = holder.has(text) ? -1 : text.search(/[.[]/);
  return split <= 0
    ? { holder, name: text, path: "" }
    : { holder, name: text.slice(0, split), path: text.slice(split) };
}

function inMessage(message: Message, text: string): Address {
  const { body, header } = message;
  const inBody: Variables = {
    has: (name) => body.has(name),
    get: (name) => body.peek(name),
    set: (name, value) => body.add(name, value),
  };
  const inHeader: Variables = {
    has: (name) => Object.hasOwn(header, name),
    get: (name) => getMember(header, name),
    set: (name, value) => setMember(header, name, String(value)),
  };
  const parts: Record<string, Variables> = {
    body: inBody,
    header: inHeader,
    properties: message.properties,
    attachment: message.attachments,
  };
  const [, part = "body", rest] = /^(?:(body|header|properties|attachment)\.)?(.*)$/s.exec(text) as RegExpExecArray;
  const address = addressIn(parts[part], rest === DEFAULT_LOCATION ? "BODY_CONTENT" : rest);
  return part === "body" && address.name === "BODY_CONTENT" ? { ...address, name: DEFAULT_LOCATION } : address;
}

function read({ holder, name, path }: Address): unknown {
  try {
    return holder.has(name) ? findMatches(holder.get(name), path, false)[0].value : undefined;
  } catch (error) {
    if (error instanceof PropbindError && error.code === "path-not-found") return undefined;
    throw error;
  }
}

/** Makes the objects on the way that are not there yet. */
function write({ holder, name, path }: Address, value: unknown): void {
  const put = (old: unknown, [step, ...rest]: PathStep[]): unknown => {
    if (!step) return value;
    const container = old ?? (step.kind === "index" ? [] : {});
    const key = step.kind === "key" ? step.key : step.kind === "index" ? step.index : undefined;
    const inner = key !== undefined && isContainer(container) ? getMember(container, key) : undefined;
    const next = put(inner, rest);
    if (key === undefined || !isContainer(container) || (next !== inner && !setMember(container, key, next))) {
      throw new PropbindError("invalid-path", `${name}${path} cannot be set, in ${describeValue(container)}.`);
    }
    return container;
  };
  holder.set(name, put(holder.has(name) ? holder.get(name) : undefined, parsePath(path)));
}

function scopeOf(
  mapping: VariableMapping,
  { process, token = process, globalProcessScope = false }: Scopes,
): Variables {
  if (mapping.processScope ?? globalProcessScope) return process;
  return {
    has: (name) => token.has(name) || process.has(name),
    get: (name) => (token.has(name) ? token : process).get(name),
    set: (name, value) => token.set(name, value),
  };
}

function move(from: Address, to: () => Address, fallback: string | undefined): void {
  const found = read(from);
  const value = found ?? fallback ?? found;
  if (value !== undefined) write(to(), value);
}

/** The value that an `esb` name, such as "body.customer.name" or "BODY_CONTENT", has in a message. */
export function valueIn(message: Message, name: string): unknown {
  return read(inMessage(message, name));
}

/** Applies `bpmToEsbVars`. A value that is missing and has no default is left out. */
export function variablesToMessage(mappings: readonly VariableMapping[], scopes: Scopes, message: Message): void {
  for (const mapping of mappings) {
    const source = mapping.bpm ?? mapping.esb ?? "";
    move(addressIn(scopeOf(mapping, scopes), source), () => inMessage(message, mapping.esb || source), mapping.default);
  }
}

/** Applies `esbToBpmVars`. A value that is missing and has no default leaves its variable as it is. */
export function messageToVariables(mappings: readonly VariableMapping[], message: Message, scopes: Scopes): void {
  for (const mapping of mappings) {
    const source = mapping.esb ?? mapping.bpm ?? "";
    move(
      inMessage(message, source),
      () => addressIn(scopeOf(mapping, scopes), mapping.bpm || source.replace(/^body\./, "")),
      mapping.default,
    );
  }
}
