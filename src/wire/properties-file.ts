const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** The entries of a Java properties file. */
export function parseProperties(text: string): [key: string, value: string][] {
  const lines = text
    .replace(/^\uFEFF/, "")
    .replace(/^[ \t]*[#!].*/gm, "")
    .replace(/\\\\|\\(?:\r\n?|\n)[ \t]*/g, (found) => (found === "\\\\" ? found : ""))
    .split(/[\r\n]+/);
  return lines.flatMap((line) => {
    const [, key, value] = /^\s*((?:\\.|[^\\=:\s])+)\s*[=:]?\s*(.*)/.exec(line) ?? [];
    return key === undefined ? [] : [[unescaped(key), unescaped(value)]];
  });
}
