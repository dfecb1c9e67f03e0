// Translates messages by their English text, so that one table serves the sheet, the mapping, rules and validators alike.

/** From an English message to its translation. Each `{name}` stands for a part that varies. */
export type Messages = Readonly<Record<string, string>>;

const PLACEHOLDER = /\{(\w+)\}/g;

/** The parts of a message that stand where a template has placeholders, or undefined if it is not of that template. */
function partsOf(template: string, message: string): Map<string, string> | undefined {
  const [start, ...rest] = template.split(PLACEHOLDER);
  if (!message.startsWith(start)) return undefined;
  const parts = new Map<string, string>();
  let at = start.length;
  for (let i = 0; i < rest.length; i += 2) {
    const [name, after] = [rest[i], rest[i + 1]];
    const end = i + 2 < rest.length ? message.indexOf(after, at) : message.length - after.length;
    if (end < at || !message.startsWith(after, end)) return undefined;
    parts.set(name, message.slice(at, end));
    at = end + after.length;
  }
  return at === message.length ? parts : undefined;
}

/** Of the templates that fit, the one with the most text of its own counts. A message that none fits stays as it is. */
export function translate(messages: Messages | undefined, message: string): string {
  const ownLength = (template: string): number => template.replace(PLACEHOLDER, "").length;
  let best: { template: string; parts: Map<string, string> } | undefined;
  for (const template in messages) {
    const parts = partsOf(template, message);
    if (parts && (!best || ownLength(template) > ownLength(best.template))) best = { template, parts };
  }
  if (!best || !messages) return message;
  const { template, parts } = best;
  return messages[template].replace(PLACEHOLDER, (placeholder, name) => parts.get(name) ?? placeholder);
}
