import { countUpTo } from "../../../errors/sorted.js";
import { diffText } from "../../../xmlio/edit/text-diff.js";
import { token } from "../../codecs/text.js";
import type { FieldPlan } from "../../plan/plan.js";

/** Text of the file as we would write its value: `1.50` becomes `1.5`. Text that is no value gives undefined. */
function normalized(text: string, { reference, codec }: FieldPlan): string | undefined {
  if (reference) return reference.many ? token.parse(text) : text.trim();
  try {
    return codec?.format(codec.parse(text));
  } catch {
    return undefined;
  }
}

/** `text` with the runs of white space that `old` has between the words that the two share. */
function withRunsOf(old: string, text: string): string {
  // For each long run: where it ends once runs are single spaces, and how many characters are gone by then.
  const ends: number[] = [];
  const gone = [0];
  const collapsed = old.replace(/[ \t\r\n]+/g, (run, index: number) => {
    if (run.length > 1) {
      ends.push(index - gone[ends.length] + 1);
      gone.push(gone[ends.length - 1] + run.length - 1);
    }
    return " ";
  });
  const offsetInOld = (offset: number): number => offset + gone[countUpTo(ends, offset)];
  let result = "";
  let from = 0;
  for (const hunk of diffText(collapsed, text)) {
    result += old.slice(from, offsetInOld(hunk.start)) + hunk.text;
    from = offsetInOld(hunk.end);
  }
  return result + old.slice(from);
}

/**
 * The text to put in place of `old`, for a field whose value is now written `text`. That is `old` itself if it says the
 * same. Otherwise it has the padding of `old`, as far as the field ignores that.
 */
export function padded(old: string, text: string, field: FieldPlan | undefined): string {
  if (!field || old === text) return text;
  const meant = normalized(old, field);
  if (meant === text) return old;
  const core = old.trim();
  if (core === "" || text === "" || normalized(`${text} `, field) !== text) return text;
  const start = old.indexOf(core);
  const pad = (inner: string): string => old.slice(0, start) + inner + old.slice(start + core.length);
  return [withRunsOf(core, text), text].map(pad).find((candidate) => normalized(candidate, field) === text) ?? text;
}
