import { diffArrays } from "diff";
import sax from "sax";
import { expect } from "vitest";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const COMPACT = { indent: "", declaration: false };

/** Opens, edits and saves. */
export function edited(mapper, input, edit) {
  const document = mapper.open(input);
  edit(document.root, document);
  return document.toString();
}

export const codesOf = (problems) => problems.map(({ code }) => code);

/** Every element, attribute and text of a document in order, as sax sees it. Numbers and booleans compare by value. */
export function inventory(text) {
  const found = [];
  const open = [];
  const parser = sax.parser(true, { xmlns: true });
  const words = { yes: "true", on: "true", no: "false", off: "false" };
  const normal = (value) => words[value] ?? (/^-?\d+(\.\d+)?(E-?\d+)?$/i.test(value) ? String(Number(value)) : value);
  parser.onopentag = ({ uri, local, attributes }) => {
    const pairs = Object.values(attributes).map(
      (each) =>
        `{${each.uri}}${each.local}=${normal(each.value.replace(/\s/g, " ").replace(each.name === "xsi:type" ? /.*:/ : "", ""))}`,
    );
    open.push(found.push([open.length, `{${uri}}${local}`, pairs.sort(), ""]) - 1);
  };
  parser.ontext = parser.oncdata = (part) => {
    if (open.length > 0) found[open.at(-1)][3] += part.replace(/\s+/g, "");
  };
  parser.onclosetag = () => open.pop();
  parser.write(text.replace(/\r\n/g, "\n")).close();
  return found;
}

/** The words that differ between two texts, as [old, new] pairs. */
export function changes(before, after) {
  const words = (text) => text.split(/(?<=[\s"'<>])|(?=[\s"'<>])/);
  const pairs = [];
  let isOpen = false;
  for (const { added, removed, value } of diffArrays(words(before), words(after))) {
    if ((added || removed) && !isOpen) pairs.push(["", ""]);
    isOpen = added || removed;
    if (isOpen) pairs.at(-1)[added ? 1 : 0] = value.join("");
  }
  return pairs;
}

/** Checks that a file saves identical, and that writing what was read loses nothing. Gives the document. */
export function expectLossless(mapper, bytes, label) {
  const document = mapper.open(bytes);
  expect(Buffer.compare(document.toBytes(), bytes), label).toBe(0);
  expect(inventory(mapper.write(mapper.read(bytes, { onProblem() {} }))), label).toEqual(
    inventory(document.toString()),
  );
  return document;
}

/** Checks that adding a suffix to one string changes the text in that one place. */
export function expectOnePlace(document, object, property, label) {
  const before = document.toString();
  const old = object[property];
  object[property] = `${old}_edited`;
  const after = document.toString();
  object[property] = old;
  expect(after.replace("_edited", ""), label).toBe(before);
  expect(after, label).not.toBe(before);
}
