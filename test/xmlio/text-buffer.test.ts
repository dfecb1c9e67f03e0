import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeUtf8Pieces } from "../../src/xmlio/utf8.js";
import { Piece, TextBuffer } from "../../src/xmlio/write/text-buffer.js";

const textOf = (chars) => fc.string({ unit: fc.constantFrom(...chars), maxLength: 250, size: "max" });
// "ł" and "B" have the same low byte.
const texts = fc.oneof(textOf("ab "), textOf('abcdefgh<&>"\n\tłé😀'), fc.constantFrom("", "a", "abcł", "abcd<"));

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\t": "&#9;" };
const WAYS = {
  piece: [(out, text) => out.piece(new Piece(text)), (text) => text],
  markup: [(out, text) => out.markup(text), (text) => text],
  text: [(out, text) => out.text(text), (text) => text.replace(/[&<>]/g, (char) => ENTITIES[char])],
  attribute: [
    (out, text) => out.attributeValue(text),
    (text) => `${text.replace(/[&<>"\n\t]/g, (char) => ENTITIES[char])}"`,
  ],
  dropped: [
    (out, text) => {
      const { length } = out;
      out.markup(text);
      out.truncate(length);
    },
    () => "",
  ],
};

test("a buffer gives what joining its texts would, whichever it copies and whichever it sets aside", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WAYS)), texts), { maxLength: 30 });
  fc.assert(
    fc.property(steps, fc.constantFrom(1, 40), (some, times) => {
      const all = Array(times).fill(some).flat();
      const out = new TextBuffer();
      for (const [way, text] of all) WAYS[way][0](out, text);
      expect(out.take()).toBe(all.map(([way, text]) => WAYS[way][1](text)).join(""));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("pieces are encoded as their whole text is, also where there are too many to join", () => {
  for (const times of [1, 400_000]) {
    const pieces = ["<a>", "é😀x".repeat(times), "", "</a>"];
    expect(Buffer.from(encodeUtf8Pieces(pieces)).equals(Buffer.from(pieces.join("")))).toBe(true);
  }
});
