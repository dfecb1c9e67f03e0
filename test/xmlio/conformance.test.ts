import { PropbindError } from "propbind/errors";
import { parseXml, writeXml } from "propbind/xmlio";
import { expect, test } from "vitest";
import { describeCorpus, w3cCases } from "../support/corpus.js";

const ESCAPES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;" };
const escaped = (text) => text.replace(/[&<>"\t\n\r]/g, (char) => ESCAPES[char]);
const byName = (a, b) => (a < b ? -1 : 1);

/** James Clark's canonical form. */
function canonical(node) {
  if (typeof node === "string") return escaped(node);
  if ("comment" in node) return "";
  if ("target" in node) return `<?${node.target} ${node.data}?>`;
  if ("root" in node) return [...node.prolog, node.root, ...node.epilog].map(canonical).join("");
  const attributes = Object.keys(node.attributes)
    .sort(byName)
    .map((name) => ` ${name}="${escaped(node.attributes[name])}"`);
  return `<${node.name}${attributes.join("")}>${node.children.map(canonical).join("")}</${node.name}>`;
}

function notations({ doctype }) {
  if (!doctype?.notations.length) return "";
  const lines = doctype.notations
    .toSorted((a, b) => byName(a.name, b.name))
    .map(({ name, publicId, systemId }) => {
      const literals = [publicId, systemId].filter((id) => id !== undefined).map((id) => `'${id}'`);
      return `<!NOTATION ${name} ${publicId === undefined ? "SYSTEM" : "PUBLIC"} ${literals.join(" ")}>\n`;
    });
  return `<!DOCTYPE ${doctype.name} [\n${lines.join("")}]>\n`;
}

describeCorpus("the W3C XML conformance suite", () => {
  const cases = w3cCases();

  test("each case is accepted or refused as the suite says", () => {
    const wrong = cases.flatMap(({ id, input, wellFormed }) => {
      try {
        parseXml(input);
        return wellFormed ? [] : [`${id}: accepted`];
      } catch (error) {
        return wellFormed || !(error instanceof PropbindError) || !error.line ? [`${id}: ${error}`] : [];
      }
    });
    expect(cases).toHaveLength(1447);
    expect(wrong).toEqual([]);
  });

  test("the content is the canonical one, also after writing it", () => {
    for (const entry of cases.filter((candidate) => candidate.canonical)) {
      const document = parseXml(entry.input);
      expect(notations(document) + canonical(document), entry.id).toBe(entry.canonical);
      expect(notations(document) + canonical(parseXml(writeXml(document, { indent: "" }))), entry.id).toBe(
        entry.canonical,
      );
    }
  });
});
