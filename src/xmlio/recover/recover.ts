import { LineIndex, type Locator } from "../../errors/line-index.js";
import type { Problem } from "../../errors/problem.js";
import { isBlank } from "../chars.js";
import type { Decoded, Input } from "../encoding/decode.js";
import { IGNORE } from "../events.js";
import type { Limits } from "../limits.js";
import type { EntityOptions } from "../scan/entities.js";
import { Scanner } from "../scan/scanner.js";
import { repairBytes } from "./repair-bytes.js";
import { repairNesting } from "./repair-nesting.js";
import { repairTokens } from "./repair-tokens.js";
import { type Repair, Revision } from "./revision.js";

export interface Recovered extends Decoded {
  /** Takes offsets in the repaired text, and gives places in the input. */
  lines: Locator;
  repairs: Problem[];
}

/** With `resolved`, every entity must also be declared in the document itself, and not only in an external DTD. */
export function isWellFormed(text: string, limits: Limits, resolved = false): boolean {
  let isResolved = true;
  const unresolved = (_message: string, _start: number, external: boolean): void => {
    isResolved &&= external;
  };
  try {
    new Scanner({ ...IGNORE, unresolved }, { ...limits, recover: !resolved } as Limits, { locate: () => ({}) }).end(
      text,
    );
    return isResolved || !resolved;
  } catch (error) {
    if ((error as { code?: string }).code !== "malformed-xml") throw error;
    return false;
  }
}

/** A program that writes into a buffer of fixed size, or over a longer file, leaves NULs at the end. */
function repairPadding(text: string): Repair[] {
  const start = text.indexOf("\0", text.lastIndexOf(">"));
  const rest = start < 0 ? undefined : text.slice(start).replaceAll("\0", "");
  if (rest === undefined || !isBlank(rest)) return [];
  return [
    {
      start,
      end: text.length,
      text: rest,
      message: "The NUL characters (U+0000) at the end of the file were removed.",
    },
  ];
}

/**
 * Repairs broken input with the fewest changes to its text. The strict scanner then reads the result, so all that follows,
 * saving included, deals in well-formed XML only. What cannot be repaired is left for the scanner to refuse.
 */
export function recover(input: Input, limits: Limits & EntityOptions): Recovered {
  const decoded = repairBytes(input, limits);
  const original = new LineIndex(decoded.text);
  const revisions: Revision[] = [];
  const lines: Locator = {
    locate: (offset) => original.locate(revisions.reduceRight((at, revision) => revision.offsetBefore(at), offset)),
  };
  const repairs: Problem[] = [];
  let { text } = decoded;
  const apply = (found: (Repair & { cause?: number })[]): void => {
    for (const { message, start, cause } of found) {
      if (message !== "")
        repairs.push({ code: "repaired", severity: "warning", message, ...lines.locate(cause ?? start) });
    }
    revisions.push(new Revision(text, found));
    text = revisions[revisions.length - 1].text;
  };
  apply(decoded.repairs);
  apply(repairPadding(text));
  if (!isWellFormed(text, limits, true))
    apply(repairTokens(text, (decoded.charset?.kind ?? "unicode") === "unicode" ? "\uFFFD" : "?", limits));
  if (!isWellFormed(text, limits)) apply(repairNesting(text, limits));
  return { text, charset: decoded.charset, lines, repairs };
}
