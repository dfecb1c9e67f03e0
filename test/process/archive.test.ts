import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { openArchive } from "propbind/process";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { corpusFile, corpusFiles, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { describeWith, findProgram } from "../support/needs.js";

const FILES = {
  "processdefinition.xml": `<process-definition name="p"><start-state name="s"><task name="Ask"/><transition to="phase"/></start-state>
<super-state name="phase"><state name="inner"><transition to="../e"/></state></super-state><end-state name="e"/></process-definition>`,
  "gpd.xml":
    '<root-container name="p"><node name="s"/><node-container name="phase"><node name="inner"/></node-container></root-container>',
  "forms.xml": '<forms><form task="Ask" form="förms/ask.xhtml"/></forms>',
  "förms/ask.xhtml": "<form/>",
};
const zipOf = (files, rename = (name) => name) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [rename(name), Buffer.from(text)])), {
    level: 0,
  });
const textsOf = (zip) => Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]);
const patched = (zip, from, to) => Buffer.from(Buffer.from(zip).toString("latin1").replaceAll(from, to), "latin1");

test("a renamed node and task are followed in the layout and the forms, and back again", () => {
  const zip = zipOf(FILES);
  const archive = openArchive(zip);
  const [start, phase] = archive.definition.root.nodes;
  [start.tasks[0].name, phase.nodes[0].name] = ["Apply", "deep"];
  expect(textsOf(archive.toBytes())).toEqual(
    Object.entries(FILES).map(([name, text]) => [name, text.replace('"Ask"', '"Apply"').replace('"inner"', '"deep"')]),
  );
  [start.tasks[0].name, phase.nodes[0].name] = ["Ask", "inner"];
  expect(archive.toBytes()).toBe(zip);
});

test.each([
  [
    "a folder around all, and __MACOSX",
    zipOf({ ...FILES, "../__MACOSX/._gpd.xml": "" }, (name) => `top/${name}`.replace("top/../", "")),
  ],
  ["backslashes", zipOf(FILES, (name) => name.replace("/", "\\"))],
  ["decomposed letters", zipOf(FILES, (name) => name.normalize("NFD"))],
  [
    "code page 437",
    patched(
      zipOf(FILES, (name) => name.replace("ö", "#")),
      "f#rms",
      "f\x94rms",
    ),
  ],
])("a zip with %s opens as a clean one", (_, zip) => {
  const archive = openArchive(zip);
  expect([archive.names, archive.check()]).toEqual([Object.keys(FILES), []]);
});

test("check works across files", async () => {
  const broken = {
    "processdefinition.xml": FILES["processdefinition.xml"].replace("../e", "nowhere"),
    "gpd.xml": FILES["gpd.xml"].replace("inner", "gone"),
    "forms.xml": FILES["forms.xml"].replace("Ask", "Aks"),
  };
  const { status, stdout } = await propbind(["check", scratch({ "a.par": zipOf(broken) })("a.par")]);
  expect(status).toBe(1);
  for (const pattern of [
    /definition.xml:2:.*"nowhere"/,
    /definition.xml:2:.*"e" cannot be reached/,
    /a.par\/gpd.xml:1:.*"gone"/,
    /"Aks".*Did you mean "Ask"/,
    /ask.xhtml" is not in/,
    /\| <forms>/,
  ]) {
    expect(stdout).toMatch(pattern);
  }
});

test.each([
  [zipOf(FILES).subarray(0, 300), /cut off/, []],
  [patched(zipOf(FILES), "<form/>", "<fork/>"), /checksum/, []],
  [zipOf({ ...FILES, "a/../../evil": "" }), /outside/, []],
  [zipOf({ ...FILES, "/evil": "" }), /outside/, []],
  [zipOf({ ...FILES, "C:\\evil": "" }), /outside/, []],
  [zipOf({ ...FILES, "./gpd.xml": "" }), /Two entries/, []],
  [zipOf(FILES), /--max-entries/, ["--max-entries", "3"]],
  [zipSync({ big: new Uint8Array(1e6) }), /unpacked size.*--max-size/, ["--max-size", "100000"]],
])("a bad zip is refused with the cause, and nothing is written (%#)", async (zip, cause, flags) => {
  const path = scratch({ "a.par": zip });
  expect(await propbind(["unpack", path("a.par"), "-o", path("out"), ...flags])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(cause),
  });
  expect(readdirSync(path())).toEqual(["a.par"]);
});

test("an entry that lies about its size is not inflated past it", () => {
  const zip = Buffer.from(zipSync({ "processdefinition.xml": new Uint8Array(1e7) }));
  zip.writeUInt32LE(10, zip.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24);
  expect(errorOf(() => openArchive(zip)).reason).toContain("size");
});

test("pack gives the same bytes twice, and the commands take an archive or its folder", async () => {
  const path = scratch(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`in/${name}`, text])));
  await propbind(["pack", path("in"), "-o", path("1.par")]);
  utimesSync(path("in/gpd.xml"), 1, 1);
  await propbind(["pack", path("in"), "-o", path("2.par")]);
  expect(readFileSync(path("1.par"))).toEqual(readFileSync(path("2.par")));
  for (const target of ["1.par", "in"]) {
    expect((await propbind(["set", path(target), "nodes[0].name", "begin"])).status).toBe(0);
    expect((await propbind(["get", path(target), "nodes[0].name", "--entry", "gpd.xml"])).stdout).toBe("begin\n");
  }
  await propbind(["unpack", path("1.par"), "-o", path("out")]);
  for (const name of Object.keys(FILES))
    expect(readFileSync(path("out", name))).toEqual(readFileSync(path("in", name)));
  expect((await propbind(["unpack", path("1.par"), "-o", path("in")])).stderr).toContain("not empty");
  expect(existsSync(path("in/gpd.xml"))).toBe(true);
});

describeWith("unzip", findProgram("unzip"))("with Info-ZIP", () => {
  describeCorpus("real archives", () => {
    test("each survives an edit with all other entries identical", () => {
      for (const file of corpusFiles("archives")) {
        const archive = openArchive(corpusFile(file));
        expect(
          archive.check().filter(({ severity }) => severity === "error"),
          file,
        ).toEqual([]);
        archive.definition.root.description = "edited";
        const path = scratch({ "a.zip": archive.toBytes() })("a.zip");
        expect(execFileSync("unzip", ["-t", path], { encoding: "utf8" })).toContain("No errors");
        const [before, after] = [corpusFile(file), readFileSync(path)].map((zip) => Object.entries(unzipSync(zip)));
        const differing = after.filter(
          ([name, bytes], index) => name !== before[index][0] || Buffer.compare(bytes, before[index][1]) !== 0,
        );
        expect([after.length, differing.map(([name]) => name)], file).toEqual([
          before.length,
          [expect.stringMatching(/definition.xml|jpdl.xml/)],
        ]);
      }
    });
  });
});
