/**
 * `next`, changed so that it still means the same after text that ends in `tail`. Joined as they are, "]]" and ">"
 * would be malformed, and a carriage return and a line feed would become one line end.
 */
export function separated(tail: string, next: string, inCdata = false): string {
  if (tail.endsWith("\r") && next[0] === "\n") return `\n${next}`;
  const at = (tail + next.slice(0, 2)).indexOf("]]>");
  if (at < 0) return next;
  const bracket = at + 2 - tail.length;
  return next.slice(0, bracket) + (inCdata ? "]]><![CDATA[>" : "&gt;") + next.slice(bracket + 1);
}

/** The last two characters of `tail` and `next` together. */
export function tailOf(tail: string, next: string): string {
  return (tail + next.slice(-2)).slice(-2);
}
