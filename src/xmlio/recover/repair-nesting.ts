import { PropbindError } from "../../errors/propbind-error.js";
import { isSpace } from "../chars.js";
import { indentOf, isIndent, lineStartIn } from "../indentation.js";
import { type Limits, limitOf, pastLimit } from "../limits.js";
import { forgivingParser } from "./forgiving-parser.js";
import type { Repair } from "./revision.js";

interface Open {
  name: string;
  start: number;
  indent: number | undefined;
  /** Where it seems to end: before the first child that is indented no further than itself. */
  seemsToEnd?: number;
}

/** Closes the elements that nothing closes, and removes end tags that close nothing. */
export function repairNesting(text: string, limits: Limits): (Repair & { cause?: number })[] {
  const repairs: (Repair & { cause?: number })[] = [];
  const stack: Open[] = [];
  const spaceBefore = (offset: number): number => {
    let start = offset;
    while (isSpace(text.charCodeAt(start - 1))) start--;
    return start;
  };
  const close = ({ name, start, seemsToEnd }: Open, latest: number): void => {
    const at = seemsToEnd ?? spaceBefore(latest);
    repairs.push({
      start: at,
      end: at,
      text: `</${name}>`,
      message: `<${name}> has no end tag, and was closed.`,
      cause: start,
    });
  };
  const parser = forgivingParser((message) => {
    if (!/^(Unmatched|Unexpected) closing tag/.test(message)) return;
    const [start, end] = [parser.startTagPosition - 1, parser.position];
    if (repairs.at(-1)?.start !== start || repairs.at(-1)?.end !== end) {
      repairs.push({ start, end, text: "", message: `${text.slice(start, end)} closes nothing, and was removed.` });
    }
  });
  parser.onopentag = ({ name }) => {
    const start = parser.startTagPosition - 1;
    const space = text.slice(spaceBefore(start), start);
    const indent = isIndent(space) ? indentOf(lineStartIn(space) as string).length + 1 : undefined;
    const parent = stack.at(-1);
    if (stack.length > 1 && parent?.indent && indent && indent <= parent.indent)
      parent.seemsToEnd ??= start - space.length;
    if (stack.push({ name, start, indent }) > limitOf(limits, "maxDepth")) {
      throw new PropbindError("limit-exceeded", pastLimit("The nesting of elements", limits, "maxDepth"));
    }
  };
  parser.onclosetag = () => {
    const element = stack.pop() as Open;
    const start = parser.startTagPosition - 1;
    const isOwn = start === element.start || text.slice(start + 2, parser.position - 1).trim() === element.name;
    if (!isOwn) close(element, start);
  };
  parser.write(text);
  for (const element of stack.reverse()) close(element, text.length);
  return repairs;
}
