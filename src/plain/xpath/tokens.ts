// The tokens of an XPath. Whether `div` is an element or an operator depends on what stands around it (XPath 1.0, 3.7).

export interface Token {
  kind: "string" | "number" | "symbol" | "operator" | "function" | "variable" | "element" | "attribute" | "other";
  text: string;
  start: number;
}

const NAME = String.raw`[A-Za-z_\u00C0-\uFFFF][\w.\u00B7-\uFFFF-]*`;
const TOKEN = new RegExp(
  [
    String.raw`\(:.*?:\)`,
    `(?<string>"(?:[^"]|"")*"|'(?:[^']|'')*')`,
    String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)`,
    String.raw`(?<name>Q\{[^}]*\}(?:${NAME}|\*)|(?:${NAME}|\*)(?::(?:${NAME}|\*))?)`,
    String.raw`(?<symbol>//|\.\.|::|[!<>:]=|\S)`,
  ].join("|"),
  "gs",
);

function endsOperand(token: Token | undefined): boolean {
  if (!token || token.kind === "operator" || token.kind === "function") return false;
  return token.kind !== "symbol" || /^(?:[)\]}]|\.\.?)$/.test(token.text);
}

function kindOfName(tokens: readonly Token[], name: string, next: string): Token["kind"] {
  const [second, previous] = [tokens.at(-2), tokens.at(-1)];
  const follows = (words: RegExp): boolean => previous?.kind === "operator" && words.test(previous.text);
  if (previous?.text === "$") return "variable";
  if (endsOperand(previous) || follows(/^(instance|cast|castable|treat)$/)) return "operator";
  if (/^\s*(?:\((?!:)|#|::|\{)/.test(next) || (/^\s*\$/.test(next) && /^(for|let|some|every)$/.test(name)))
    return "function";
  const isInKindTest =
    previous?.text === "(" && /^(element|attribute|processing-instruction)$/.test(second?.text ?? "");
  if (previous?.text === "?" || follows(/^(as|of)$/) || isInKindTest) return "other";
  return previous?.text === "@" || (previous?.text === "::" && second?.text === "attribute") ? "attribute" : "element";
}

/** An axis and a keyword such as `for` count as a "function": each comes before its operands. */
export function tokensOf(path: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, index: start, groups = {} } of path.matchAll(TOKEN)) {
    const kind = groups.name
      ? kindOfName(tokens, text, path.slice(start + text.length, start + text.length + 20))
      : (["string", "number", "symbol"] as const).find((each) => groups[each]);
    if (kind) tokens.push({ kind, text, start });
  }
  return tokens;
}
