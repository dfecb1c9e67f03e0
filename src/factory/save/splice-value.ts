/** One character of a value as a file spells it. An entity of the DTD, markup or a lone CR fits no unit, and ends the match. */
const UNIT = /&(?:#\w+|lt|gt|amp|quot|apos);|\r\n|[^&<\r]/guy;

/** Spells a new value, and keeps the file's own spelling of the start and the end that it shares with the old one. */
export function spliceValue(raw: string, old: string, value: string, spell: (text: string) => string): string {
  const units = /[&>\t\r\n]/.test(raw) ? (raw.match(UNIT) ?? []) : [];
  const [before, after] = [[...old], [...value]];
  if (units.length !== before.length || units.join("") !== raw) return spell(value);
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  while (start < shortest && before[start] === after[start]) start++;
  while (end < shortest - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  const spliced =
    units.slice(0, start).join("") +
    spell(after.slice(start, after.length - end).join("")) +
    units.slice(units.length - end).join("");
  return spliced.includes("]]>") ? spell(value) : spliced;
}
