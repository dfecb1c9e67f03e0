import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadDescriptors } from "../../src/cli/descriptor-options.js";
import { subjectOf } from "../../src/cli/edit-subject.js";
import { openAnyFile } from "../../src/cli/open-file.js";
import { EditorSession } from "../../src/editor/session/session.js";
import { journalOf } from "../../src/node/editor/journal.js";
import { scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";
import { INVOICE_SCHEMA, invoice } from "../support/invoices.js";

/** Starts an editor's session in this process. To start another on the same file is to go on after a crash. */
async function start(path, name, flags = {}) {
  vi.stubEnv("XDG_STATE_HOME", path("state"));
  onTestFinished(() => vi.unstubAllEnvs());
  const file = path(name);
  const run = { inputs: { read: async () => ({ file, bytes: readFileSync(file) }), archives: [], files: new Map() } };
  const open = async () => subjectOf(file, await openAnyFile(run, file, flags), undefined, flags);
  const session = await EditorSession.start(
    open,
    await journalOf(file, flags.entry ?? "", () => {}),
    await loadDescriptors(flags),
  );
  const send = (type, more) => session.handle({ command: { type, ...more } });
  return {
    send,
    set: (path, text) => send("apply", { edit: { op: "set", path, text } }),
    text: () => Buffer.from(session.toBytes()).toString(),
  };
}

const LINES = [
  [1, "Paper", "1.00"],
  [2, "Pen", "1.00"],
  [3, "Ink", "1.00"],
];

async function openInvoice(lines = LINES) {
  const path = scratch({ "i.xsd": INVOICE_SCHEMA, "i.xml": invoice(lines) });
  const again = () => start(path, "i.xml", { mapping: path("i.xsd") });
  return { ...(await again()), again, path, write: (next) => writeFileSync(path("i.xml"), invoice(next)) };
}

test("a conflict shows both values, outlasts a crash, and is decided either way after further edits", async () => {
  const { set, send, write, again } = await openInvoice();
  await set("line[0].price", "5.00");
  await set("line[1].price", "6.00");
  write([
    [3, "Ink", "1.00"],
    [2, "Pen", "8.00"],
    [1, "Paper", "7.00"],
  ]);
  await send("reload");
  await set("line[0].name", "Black ink");

  const next = await again();
  const { conflicts } = await next.send("restore");
  expect(conflicts.map(({ mine, onDisk }) => [mine, onDisk]).sort()).toEqual([
    ["5.00", "7.00"],
    ["6.00", "8.00"],
  ]);
  for (const { id, mine } of conflicts) await next.send("resolve", { id, side: mine === "5.00" ? "mine" : "onDisk" });
  expect(next.text()).toBe(
    invoice([
      [3, "Black ink", "1.00"],
      [2, "Pen", "8.00"],
      [1, "Paper", "5.00"],
    ]),
  );
  await next.send("undo");
  expect(next.text()).toContain("7.00");
  await next.send("save");
  expect((await (await again()).send("state")).leftover).toEqual([]);
});

test("while another program reorders, replaces and edits lines, every edit ends on its own line or is a conflict", async () => {
  const change = fc.record({
    who: fc.constantFrom("user", "user", "move", "replace", "price", "reload", "crash"),
    a: fc.nat(),
    b: fc.nat(),
  });
  const seen = { conflicts: 0, followed: 0 };
  const property = fc.asyncProperty(fc.array(change, { minLength: 10, maxLength: 10 }), async (changes) => {
    let onDisk = [1, 2, 3, 4, 5].map((id) => [id, `Part ${id}`, "1.00"]);
    let editor = await openInvoice(onDisk);
    const { again, write } = editor;
    const linesOf = () =>
      [...editor.text().matchAll(/<Line>\s*<ID>(\d+).*?"EUR">([\d.]+)/gs)].map(([, id, price]) => [Number(id), price]);
    /** The price that the user has last given to each line. It starts with the line's id, so it shows where it belongs. */
    const typed = new Map();
    for (const [step, { who, a, b }] of [...changes, { who: "reload" }].entries()) {
      const at = a % onDisk.length;
      if (who === "user") {
        const [id] = linesOf()[at];
        typed.set(id, `${id}.${step}5`);
        expect((await editor.set(`line[${at}].price`, typed.get(id))).result.ok).toBe(true);
      } else if (who === "move") onDisk = onDisk.toSpliced(at, 1).toSpliced(b % onDisk.length, 0, onDisk[at]);
      else if (who === "replace") onDisk = onDisk.with(at, [10 + step, `Other ${step}`, "1.00"]);
      else if (who === "price") onDisk = onDisk.with(at, onDisk[at].with(2, `0.${step}1`));
      write(onDisk);
      if (who !== "reload" && who !== "crash") continue;
      if (who === "crash") editor = await again();
      const { conflicts, problem } = await editor.send(who === "crash" ? "restore" : "reload");
      expect(problem).toBeUndefined();
      const lines = new Map(linesOf());
      for (const [id, price] of lines) expect(price).toMatch(new RegExp(`^(${id}\\.\\d+5|0\\.\\d+1|1\\.00)$`));
      for (const [id, price] of typed) {
        const isConflict = conflicts.some(({ mine }) => mine?.includes(price));
        expect([id, price, lines.get(id) === price || isConflict]).toEqual([id, price, true]);
        seen[isConflict ? "conflicts" : "followed"]++;
      }
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 30),
    endOnFailure: true,
  });
  expect(Math.min(seen.conflicts, seen.followed)).toBeGreaterThan(5);
});

test("a custom set that hides an edited property drops no edit", async () => {
  const path = scratch({
    "p.xml": '<process-definition>\n  <state name="a"/>\n  <node name="b"/>\n</process-definition>',
  });
  await (await start(path, "p.xml")).set("nodes[1].async", "true");
  const { send, text } = await start(path, "p.xml");
  await send("useSet", { name: "analyst" });
  expect([(await send("restore")).misfits, text()]).toEqual([[], expect.stringContaining('async="true"')]);
});

test("the edits of an archive are merged into each of its files, in their encodings", async () => {
  const zipOf = (name) =>
    zipSync({
      "processdefinition.xml": Buffer.from(
        `<?xml version="1.0" encoding="ISO-8859-1"?>\n<process-definition name="${name}">\n  <state name="a"/>\n</process-definition>`,
        "latin1",
      ),
      "gpd.xml": strToU8('<root-container>\n  <node name="a"/>\n</root-container>'),
    });
  const path = scratch({ "p.par": zipOf("p") });
  const { set, send } = await start(path, "p.par");
  await set("nodes[0].name", "Größe");
  writeFileSync(path("p.par"), zipOf("für"));
  await send("reload");
  await send("save");
  const entries = unzipSync(readFileSync(path("p.par")));
  expect(Buffer.from(entries["processdefinition.xml"]).toString("latin1")).toMatch(/"für">\s*<state name="Größe"/);
  expect(Buffer.from(entries["gpd.xml"]).toString()).toContain('"Größe"');
});

test("an entry of any zip is saved into its zip", async () => {
  const path = scratch({ "a.jar": zipSync({ "a.xml": strToU8("<a><b>1</b></a>"), "c.txt": strToU8("c") }) });
  const { set, send } = await start(path, "a.jar", { entry: "a.xml" });
  await set("children[0]", "2");
  await send("save");
  expect(Object.values(unzipSync(readFileSync(path("a.jar")))).map((bytes) => Buffer.from(bytes).toString())).toEqual([
    "<a><b>2</b></a>",
    "c",
  ]);
});

describe("journals of earlier releases", () => {
  /** Puts a journal where the editor looks for it. The file is older than it, or is the text that `change` gives, and newer. */
  async function restored(version, change) {
    const folder = join(ROOT, `test/formats/journal-${version}`);
    const text = readFileSync(join(ROOT, "test/formats/journal-1/process.xml"), "utf8");
    const path = scratch({ "p.xml": change?.(text) ?? text });
    const stem = createHash("sha256")
      .update(`${realpathSync(path("p.xml"))}\0`)
      .digest("hex")
      .slice(0, 32);
    mkdirSync(path("state/propbind"), { recursive: true });
    cpSync(join(folder, "journal.json"), path(`state/propbind/${stem}.json`));
    utimesSync(change ? path(`state/propbind/${stem}.json`) : path("p.xml"), 1000, 1000);
    const editor = await start(path, "p.xml");
    await editor.send("useSet", { name: "analyst" });
    const { misfits } = await editor.send("restore");
    await editor.send("save");
    return { misfits, text: editor.text(), left: readdirSync(path("state/propbind")) };
  }

  test.each([1, 2])("version %d restores whole", async (version) => {
    const { misfits, text, left } = await restored(version);
    expect([misfits, left]).toEqual([[], []]);
    expect(text).toMatch(
      /repeat="2".*repeat="5".*<state name="two">\s*<transition to="done"\/>.*<end-state name="done"\/>/s,
    );
  });

  test("version 1 does not go by the place of a look-alike in a file that has changed", async () => {
    const swapped = await restored(1, (text) => text.replace(/"[23]"/g, (found) => (found === '"2"' ? '"3"' : '"2"')));
    expect(swapped.text).toMatch(/repeat="5".*repeat="2"/s);
    const same = await restored(1, (text) => text.replace('"2"', '"3"'));
    expect([same.misfits, same.text.includes('"5"')]).toEqual([
      [expect.stringContaining("cannot be told from others")],
      false,
    ]);
  });
});
