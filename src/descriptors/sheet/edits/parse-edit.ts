// An edit may come from anywhere, as over HTTP, so its shape is checked before it is used.

import { PropbindError } from "../../../errors/index.js";
import { alternatives, describeValue } from "../../../errors/wording.js";
import { getOwn } from "../../../xmlio/own-property.js";
import type { Edit } from "../protocol.js";

const isText = (value: unknown): boolean => typeof value === "string";

const KINDS = {
  "a string": isText,
  "a number": (value: unknown): boolean => typeof value === "number",
  "a string or a list of strings": (value: unknown): boolean =>
    isText(value) || (Array.isArray(value) && value.every(isText)),
};

/** A member whose name ends with "?" may be absent. */
type Shape = Record<string, keyof typeof KINDS>;

const SHAPES: Record<Edit["op"], Shape> = {
  set: { path: "a string or a list of strings", "text?": "a string" },
  add: {
    path: "a string",
    "type?": "a string",
    "index?": "a number",
    "key?": "a string",
    "text?": "a string",
    "near?": "a string",
    "namespace?": "a string",
  },
  remove: { path: "a string" },
  move: { path: "a string", "to?": "a number", "into?": "a string", "key?": "a string" },
  duplicate: { path: "a string", "key?": "a string" },
  changeType: { path: "a string", type: "a string" },
};

function refuse(reason: string): never {
  throw new PropbindError("invalid-argument", reason);
}

/** JSON has no `undefined`, so a member that is null counts as absent. */
export function parseEdit(given: unknown): Edit {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    refuse(`An edit is an object such as { op, path }, but this is ${describeValue(given)}.`);
  const edit = Object.fromEntries(
    Object.entries(given).filter(([name, value]) => name === "value" || (value ?? undefined) !== undefined),
  );
  const shape = typeof edit.op === "string" ? getOwn<Shape>(SHAPES, edit.op) : undefined;
  if (!shape)
    refuse(
      `An edit's op cannot be ${describeValue(edit.op)}.${alternatives(isText(edit.op) ? edit.op : "", Object.keys(SHAPES))}`,
    );
  for (const [member, kind] of Object.entries(shape)) {
    const name = member.replace("?", "");
    const value = edit[name];
    if (value === undefined ? name === member : !KINDS[kind](value))
      refuse(`The ${name} of a "${edit.op}" edit must be ${kind}, but is ${describeValue(value)}.`);
  }
  if (edit.op === "move" && edit.to === undefined && edit.into === undefined)
    refuse('A "move" edit needs "to" or "into".');
  return edit as Edit;
}
