import { Cursor } from "./cursor.js";

const PSEUDO_ATTRIBUTES: [name: string, values: RegExp][] = [
  ["version", /^1\.\d+$/],
  ["encoding", /^[A-Za-z][\w.-]*$/],
  ["standalone", /^(yes|no)$/],
];

/** Reads the XML declaration at `at`, if there is one. */
export function scanDeclaration(source: string, at: number): { end: number; standalone: boolean } {
  if (!/^<\?xml[ \t\r\n]/.test(source.slice(at, at + 6))) return { end: at, standalone: false };
  const cursor = new Cursor(source, at + 5);
  let standalone = false;
  let spaced = cursor.space();
  for (const [name, values] of PSEUDO_ATTRIBUTES) {
    if (!spaced || !cursor.take(name)) {
      if (name === "version") cursor.expected('"version" in the XML declaration');
      continue;
    }
    cursor.space();
    cursor.expect("=");
    cursor.space();
    const start = cursor.at;
    const value = cursor.quoted();
    if (!values.test(value)) cursor.fail(`The XML declaration has an invalid ${name}.`, start);
    standalone = value === "yes" && name === "standalone";
    spaced = cursor.space();
  }
  cursor.expect("?>");
  return { end: cursor.at, standalone };
}

/** Whether a text declares XML 1.1, which allows references to control characters. */
export function isVersion11(text: string): boolean {
  return /^\uFEFF?<\?xml\s+version\s*=\s*["']1\.1["']/.test(text);
}
