import { join } from "node:path";
import { BpmnModdle } from "bpmn-moddle";
import fc from "fast-check";
import { PropertySheet } from "propbind";
import { bpmn } from "propbind/process";
import { expect, test } from "vitest";
import { corpusFile, corpusFiles, describeCorpus, ROOT } from "../support/corpus.js";
import { describeXmllint, schemaFaults } from "../support/xmllint.js";

const SCHEMA = join(ROOT, "node_modules/bpmn-moddle/resources/bpmn/xsd/BPMN20.xsd");
const STEPS = Number(process.env.STEPS ?? 25);
const SEED = Number(process.env.SEED ?? 1);

/** bpmn-moddle follows no reference that has a prefix, whatever its id is. */
const warningsOf = async (text) =>
  (await new BpmnModdle().fromXML(text)).warnings.map(({ message }) =>
    message.replace(/(line|column): \d+/g, "").replace(/(unresolved reference <\w+:).*/, "$1"),
  );
const messagesOf = (problems) => problems.map(({ message }) => message);

/** The edits that a row offers. Free-form content is left alone: the schema is not ours to keep there. */
function editsAt({ path, addable = [], choices = [], editor, removable, position, duplicable }, pick) {
  const edits = [];
  if (/otherAttributes|extension|\.any|\.content|^diagrams|^import/i.test(path)) return edits;
  // The schema has its ends as elements, which bpmn-moddle takes for attributes.
  if (/participantAssociation$/.test(path)) return edits;
  const kind = pick(addable);
  if (kind && (!kind.simple || choices.length > 0))
    edits.push({ op: "add", path, type: kind.value, text: pick(choices)?.value });
  if (editor !== "collection" && choices.length > 0) edits.push({ op: "set", path, text: pick(choices).value });
  if (/\.(id|name)$/.test(path)) edits.push({ op: "set", path, text: `n${pick([...Array(1000).keys()])}` });
  if (removable) edits.push({ op: "remove", path });
  if (duplicable) edits.push({ op: "duplicate", path });
  if (position) edits.push({ op: "move", path, to: pick([...Array(position.count).keys()]) });
  return edits;
}

/** Walks down from the root as a user would, mostly into what has content, and takes an edit from the way. */
function randomEdit(sheet, pick) {
  let found = [];
  for (let path = ""; path !== undefined; ) {
    sheet.select(path);
    const rows = sheet.getSnapshot().groups.flatMap((group) => group.rows);
    const all = rows.flatMap((row) => [row, ...(row.editor === "collection" ? (row.children ?? []) : [])]);
    const telling = all.filter((row) =>
      /flowElements|Ref|lane|artifacts|participant|Flow/.test(row.path.slice(path.length)),
    );
    const offered = editsAt(pick(pick([all, telling, telling])) ?? all[0], pick);
    if (/flowElements\[\d+\]$/.test(path)) {
      const [type, into] = [sheet.getSnapshot().types ?? [], sheet.destinationsOf(path)].map(
        (list) => pick(list)?.value,
      );
      offered.push(...(type ? [{ op: "changeType", path, type }] : []), ...(into ? [{ op: "move", path, into }] : []));
    }
    if (offered.length > 0) found = offered;
    const inner = all.filter((row) => row.editor === "object" && row.expandable && !row.path.startsWith("diagrams"));
    path = path === "" || pick([true, true, false]) ? pick(inner)?.path : undefined;
  }
  return pick(found);
}

describeCorpus("random edits in a sheet", () => {
  describeXmllint("leave the reference models of BPMN sound", () => {
    test.each(corpusFiles("bpmn").filter((path) => /reference/i.test(path)))("%s", async (path) => {
      const numbers = fc.sample(fc.nat(), { seed: SEED + path.length, numRuns: 997, unbiased: true });
      let next = 0;
      const pick = (list) => list[numbers[next++ % numbers.length] % list.length];
      const document = bpmn.open(corpusFile(path));
      const original = document.toString();
      const sheet = new PropertySheet(document);
      let made = 0;
      for (let step = 0; step < STEPS; step++) {
        const edit = randomEdit(sheet, pick);
        if (edit && sheet.apply(edit).ok) made++;
      }
      const saved = document.toBytes();
      const text = document.toString();
      expect(made).toBeGreaterThan(0);
      if (schemaFaults(SCHEMA, corpusFile(path)) === "") expect(schemaFaults(SCHEMA, saved)).toBe("");
      const [problems, warnings] = [messagesOf(document.problems), await warningsOf(original)];
      expect(messagesOf(bpmn.open(saved).problems).filter((each) => !problems.includes(each))).toEqual([]);
      expect((await warningsOf(text)).filter((each) => !warnings.includes(each))).toEqual([]);
      while (sheet.undo());
      expect(document.toString()).toBe(original);
    });
  });
});
