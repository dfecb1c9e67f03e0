import { PropbindError } from "../errors/propbind-error.js";
import { quote } from "../errors/wording.js";

/** One step of a property path: `.name`, `[2]`, `[name="a"]` or `..`. */
export type PathStep =
  | { kind: "key"; key: string }
  | { kind: "index"; index: number }
  | { kind: "filter"; key: string; value: string }
  | { kind: "descend" };

const NAME = String.raw`[^.[\]"'=\s]+`;
const STRING = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const STEP = new RegExp(
  String.raw`(\.\.)|(\.?)(${NAME})|\[\s*(?:(-?\d+)|(${STRING})|(${NAME})\s*=\s*(${STRING}|[^\]"'\s][^\]"']*))\s*\]`,
  "y",
);
const PLAIN_KEY = new RegExp(`^${NAME}$`);

/** Splits a path such as `nodes[2].name`, `nodes[name="Review"]` or `..[id="Task_1"]`. The empty path is the root. */
export function parsePath(path: string): PathStep[] {
  const steps: PathStep[] = [];
  let at = 0;
  const fail = (what: string): never => {
    throw new PropbindError(
      "invalid-path",
      `The path ${quote(path)} ${what} at character ${at + 1}. Paths look like nodes[0].name or ..[name="x"].`,
    );
  };
  const unquote = (text: string): string => {
    if (text[0] !== '"') return text[0] === "'" ? text.slice(1, -1) : text.trimEnd();
    try {
      return JSON.parse(text);
    } catch {
      return fail("has a bad escape");
    }
  };
  while (at < path.length && path !== ".") {
    STEP.lastIndex = at;
    const [found, descend, dot, name, index, key, filterKey, filterValue] = STEP.exec(path) ?? fail("cannot be read");
    const afterDescend = steps.at(-1)?.kind === "descend";
    if (afterDescend ? descend || dot : name && !dot && at > 0) fail("cannot be read");
    if (descend) steps.push({ kind: "descend" });
    else if (index) steps.push({ kind: "index", index: Number(index) });
    else if (filterKey) steps.push({ kind: "filter", key: filterKey, value: unquote(filterValue) });
    else steps.push({ kind: "key", key: name ?? unquote(key) });
    at += found.length;
  }
  if (steps.at(-1)?.kind === "descend") fail("needs a name or a filter");
  return steps;
}

/** `path`, one property or index further. */
export function extendPath(path: string, key: string | number): string {
  if (typeof key === "number") return `${path}[${key}]`;
  if (!PLAIN_KEY.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path === "" ? key : `${path}.${key}`;
}
