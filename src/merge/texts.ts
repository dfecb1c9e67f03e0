import { lineEndIn } from "../xmlio/indentation.js";
import { HEAD } from "./tree/parse.js";

export type Texts = Record<"base" | "ours" | "theirs", string>;

/** The three texts with our line ends and our encoding, so that neither is a change, and neither changes in the result. */
export function inOurForm(texts: Texts): Texts {
  const lineEnd = lineEndIn(texts.ours);
  const all = [texts.base, texts.ours, texts.theirs].map((text) =>
    lineEnd === undefined || lineEndIn(text) === lineEnd ? text : text.replace(/\r\n?|\n/g, lineEnd),
  );
  const heads = all.map((text) => (HEAD.exec(text) as RegExpExecArray)[0]);
  const [old, own, other] = heads.map((head) => head.replace("\uFEFF", ""));
  const takesTheirs = own === old && encodingIn(own) === encodingIn(other);
  const head = takesTheirs ? (heads[1].startsWith("\uFEFF") ? "\uFEFF" : "") + other : heads[1];
  const [base, ours, theirs] = all.map((text, index) =>
    heads[index] === head ? text : head + text.slice(heads[index].length),
  );
  return { base, ours, theirs };
}

function encodingIn(head: string): string {
  return /encoding\s*=\s*["']([^"']*)/.exec(head)?.[1].toLowerCase() ?? "utf-8";
}
