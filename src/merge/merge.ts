import type { Problem } from "../errors/problem.js";
import { PropbindError } from "../errors/propbind-error.js";
import { describeValue } from "../errors/wording.js";
import { groupBy } from "../iterators/group-by.js";
import type { Input } from "../xmlio/encoding/decode.js";
import type { Limits } from "../xmlio/limits.js";
import { parseXml } from "../xmlio/parse-xml.js";
import type { Conflict, MergeOptions, MergeResult } from "./api.js";
import { type Combined, combine } from "./combine/combine.js";
import { Keys } from "./match/keys.js";
import { match } from "./match/match.js";
import { Paths } from "./match/paths.js";
import { mergeLines, type Side, withMarkers } from "./sequences.js";
import { inOurForm, type Texts } from "./texts.js";
import type { Tree } from "./tree/node.js";
import { decodeAll, Trees } from "./tree/trees.js";

/** Undefined where the text is malformed. */
function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PropbindError && error.code === "malformed-xml") return undefined;
    throw error;
  }
}

/** Whether one side has removed the declaration of an entity, and the other has begun to use it. */
function lacksEntity(text: string, { ours, theirs }: Texts, limits: Limits): boolean {
  const isComplete = (each: string): boolean =>
    unlessMalformed(() => parseXml(each, { ...limits, onProblem() {} })) !== undefined;
  return (
    [ours, theirs].some((each) => each.includes("<!ENTITY")) &&
    !isComplete(text) &&
    isComplete(ours) &&
    isComplete(theirs)
  );
}

/**
 * The text to give for a merge with no conflict: that of a merge of lines where it means the same, since it keeps the other
 * side's reformatting. Undefined if the combined text does not mean what it was to.
 */
function verified({ text, meaning }: Combined, texts: Texts, trees: Trees, limits: Limits): string | undefined {
  const read = (each: string): Tree | undefined => unlessMalformed(() => trees.read(each));
  const tree = read(text);
  if (tree?.nodes[0].meaning !== meaning || lacksEntity(text, texts, limits)) return undefined;
  const lines = mergeLines(texts.base, texts.ours, texts.theirs);
  const other = lines.isClean && lines.ours !== text ? read(lines.ours) : undefined;
  return other?.nodes[0].meaning === meaning && String([...other.renamed]) === String([...tree.renamed])
    ? lines.ours
    : text;
}

/** The problems that the result has more often than the two sides together explain. */
function newProblems(text: string, texts: Texts, check: (text: string) => Problem[]): Conflict[] {
  const problemsIn = (each: string): Map<string, Problem[]> =>
    groupBy(check(each), ({ code, message }) => `${code} ${message}`);
  const found = problemsIn(text);
  if (found.size === 0) return [];
  const versions = [texts.base, texts.ours, texts.theirs].map(problemsIn);
  return [...found].flatMap(([kind, problems]) => {
    const [base, ours, theirs] = versions.map((each) => each.get(kind)?.length ?? 0);
    return problems.slice(Math.max(ours, theirs, ours + theirs - base)).map(({ path, message, line }) => ({
      path: path || "/",
      message: `Together, the changes cause a problem${line ? ` in line ${line}` : ""}: ${message}`,
    }));
  });
}

function checkedSide(side: unknown): Side {
  if (side === "ours" || side === "theirs") return side;
  throw new PropbindError(
    "invalid-argument",
    `The option prefer must give "ours" or "theirs", not ${describeValue(side)}.`,
  );
}

/**
 * Merges two versions of any XML that have a common ancestor. It combines changes by their meaning, and splices theirs into
 * our text. Where it cannot be sure, it reports a conflict. It throws on malformed XML.
 */
export function mergeXml(base: Input, ours: Input, theirs: Input, options: MergeOptions = {}): MergeResult {
  const { prefer, check, markerSize } = options;
  const given = decodeAll({ base, ours, theirs }, options);
  const texts = inOurForm(given);
  const trees = new Trees(texts, options);
  if (given.theirs === given.base || given.theirs === given.ours) return { text: given.ours, conflicts: [] };
  if (given.ours === given.base) return { text: given.theirs, conflicts: [] };

  const keys = new Keys();
  const [old, own, other] = trees.versions;
  const matches = { base: old, ours: match(old, own, keys), theirs: match(old, other, keys) };
  const shared = { ...matches, keys, paths: new Paths(keys), meanings: trees.meanings };
  const conflicts: Conflict[] = [];
  const decide = (conflict: Conflict): Side => {
    conflicts.push(conflict);
    return checkedSide(typeof prefer === "function" ? prefer(conflict) : (prefer ?? "ours"));
  };
  const combined = combine({ ...shared, decide });
  if (conflicts.length > 0 && !prefer) {
    const versions = { ours: combined.text, theirs: combine({ ...shared, decide: () => "theirs" }).text };
    return { text: withMarkers(versions, markerSize), conflicts };
  }
  const text = verified(combined, texts, trees, options);
  if (text !== undefined)
    return { text, conflicts: check ? [...conflicts, ...newProblems(text, texts, check)] : conflicts };
  const side = decide({ path: "/", message: "The changes of the two sides cannot be written into one document." });
  return { text: prefer ? texts[side] : withMarkers(texts, markerSize), conflicts };
}
