import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { infer } from "propbind/codegen";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { corpusFile, corpusFiles, describeCorpus, ROOT } from "../support/corpus.js";
import { typeErrors } from "../support/typescript.js";
import { XSI } from "../support/xml.js";

/** Checks that the code compiles and that every sample opens with no problem, and gives the mapper. */
async function mapperFor(samples, options) {
  const file = scratch({}, join(ROOT, ".tmp"))("inferred.ts");
  writeFileSync(file, infer(samples, options).code);
  expect(typeErrors([file])).toEqual([]);
  const { default: mapper } = await import(file);
  expect(samples.flatMap((sample) => mapper.open(sample).problems)).toEqual([]);
  return mapper;
}

test("lists, wrappers, interleaving, mixed content, recursion and versions", async () => {
  const samples = [
    `<doc xmlns="urn:doc:1" xmlns:m="urn:meta" ${XSI} m:by="a" xml:lang="en" constructor="c">
      <tags><tag>a</tag></tags><entry>1</entry><end xsi:nil="true"/>
      <body><h>T</h><p>x <b>y</b></p><h>U</h></body><folder><folder name="in"/></folder></doc>`,
    '<doc xmlns="urn:doc:2"><entry>007</entry><entry>2</entry></doc>',
  ];
  const mapper = await mapperFor(samples);
  expect(mapper.read(samples[0])).toEqual({
    by: "a",
    lang: "en",
    constructorAttribute: "c",
    tags: ["a"],
    entries: ["1"],
    end: null,
    body: {
      items: [
        { $element: "h", value: "T" },
        { $element: "p", content: ["x ", { $element: "b", value: "y" }] },
        { $element: "h", value: "U" },
      ],
    },
    folder: { folder: { name: "in" } },
  });
});

test("values are typed only on request, and only where nothing would be lost", async () => {
  const samples = ['<r a="1" b="007" c="1.10" d="true" e="1.5" f="9007199254740993"/>', "<s><n>2</n></s>"];
  const mapper = await mapperFor(samples, { values: true });
  expect(mapper.read(samples[0])).toEqual({
    $element: "r",
    a: 1,
    b: "007",
    c: "1.10",
    d: true,
    e: 1.5,
    f: "9007199254740993",
  });
  expect(infer(samples).code).not.toMatch(/x\.(int|double|boolean)/);
});

test("the keys and values of a plist stay in their order", async () => {
  const sample = "<dict><key>a</key><string>1</string><key>b</key><string>2</string><key>c</key><true/></dict>";
  const mapper = await mapperFor([sample]);
  expect(mapper.write(structuredClone(mapper.read(sample)), { indent: "", declaration: false })).toBe(sample);
});

test("of two names that differ in their prefix, the one without keeps the bare property", async () => {
  const sample = '<channel xmlns:atom="urn:atom"><atom:link href="feed"/><link>home</link></channel>';
  expect((await mapperFor([sample])).read(sample)).toEqual({ atomLink: { href: "feed" }, link: "home" });
});

test("the command names a sample that is malformed", async () => {
  const path = scratch({ "a.xml": "<a><b/><b/></a>", "bad.xml": "<a>" });
  expect((await propbind(["infer", path("a.xml")])).stdout).toContain('bs: x.list("b"),');
  expect((await propbind(["infer", path("a.xml"), path("bad.xml")])).stderr).toContain("bad.xml:1:4");
});

describeCorpus("on real files", () => {
  test.each(["bpmn", "jpdl3", "esb"])("every file of %s opens with its inferred mapping", async (kind) => {
    const samples = corpusFiles(kind).map((file) => corpusFile(file));
    const mapper = await mapperFor(samples, { values: true });
    for (const sample of samples) expect(Buffer.compare(mapper.open(sample).toBytes(), sample)).toBe(0);
  });
});
