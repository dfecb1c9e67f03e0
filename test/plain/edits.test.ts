import { openXml } from "propbind/plain";
import { describe, expect, test } from "vitest";
import { errorOf } from "../support/errors.js";

/** The saved text, and what the edit returned. */
function after(text, edit, options) {
  const file = openXml(text, options);
  const count = edit(file);
  return [file.toString(), count];
}

/** The same, once it is sure that a second run changes nothing. */
function afterTwoRuns(text, edit) {
  const [saved, count] = after(text, edit);
  expect(after(saved, edit)).toEqual([saved, 0]);
  return [saved, count];
}

describe("a script can run twice", () => {
  const CONFIG = "<configuration>\n  <startup/>\n</configuration>\n";

  test("create makes parents, and what a predicate asks for", () => {
    const options = { create: true, variables: { key: 'a"b' } };
    expect(afterTwoRuns(CONFIG, (file) => file.set("settings/add[@key = $key]/@value", "1", options))).toEqual([
      '<configuration>\n  <startup/>\n  <settings>\n    <add key="a&quot;b" value="1"/>\n  </settings>\n</configuration>\n',
      1,
    ]);
  });

  test("create with all completes each match", () => {
    const text = "<r><d><s>a</s></d><d/><d><s>b</s></d></r>";
    expect(afterTwoRuns(text, (file) => file.set("d/s", "b", { create: true, all: true }))).toEqual([
      `<r>${"<d><s>b</s></d>".repeat(3)}</r>`,
      2,
    ]);
  });

  test("unless adds only where it is absent", () => {
    const add = (file) => file.add("d", '<s n="1"/>', { all: true, unless: "s[@n = 1]" });
    expect(afterTwoRuns('<r><d><s n="1"/></d><d/></r>', add)).toEqual([`<r>${'<d><s n="1"/></d>'.repeat(2)}</r>`, 1]);
  });

  test("optional allows no match", () => {
    expect(afterTwoRuns(CONFIG, (file) => file.remove("startup", { optional: true }))[1]).toBe(1);
    expect(afterTwoRuns("<r><a/></r>", (file) => file.rename("a", "b", { optional: true }))).toEqual([
      "<r><b/></r>",
      1,
    ]);
  });

  test.each([
    ["create: false", (file) => file.set("version", "1", { create: false })],
    ["a missing parent", (file) => file.set("a/b", "1")],
    ["a predicate that says too little", (file) => file.set("a/b[@n > 1]/c", "1", { create: true })],
    ["a predicate that nothing can meet", (file) => file.set('a/b[@n = "1" and @n = "2"]/c', "1", { create: true })],
  ])("%s is refused, and changes nothing", (_, edit) => {
    const file = openXml(CONFIG);
    expect(errorOf(() => edit(file)).code).toBe("path-not-found");
    expect(file.toString()).toBe(CONFIG);
  });
});

describe("names", () => {
  test("a rename changes both tags, and an attribute keeps its place and its quotes", () => {
    const rename = (file) => file.rename("//a/@x", "z", { all: true }) + file.rename("//a", "b", { all: true });
    expect(after("<r>\n  <a x = 'A&#65;' y='2'><!-- c --><a/>t</a>\n</r>", rename)).toEqual([
      "<r>\n  <b z = 'A&#65;' y='2'><!-- c --><b/>t</b>\n</r>",
      3,
    ]);
  });

  test.each([
    ["@x", "y", "unwritable"],
    ["@x", "no name", "invalid-argument"],
    [".", "p:r", "invalid-path"],
  ])("%s cannot be named %s", (path, name, code) => {
    expect(errorOf(() => openXml('<r x="1" y="2"/>').rename(path, name)).code).toBe(code);
  });

  test("a namespace is renamed in each declaration, and elements that were selected stay in the tree", () => {
    const file = openXml(`<r xmlns='urn:1'><p:a xmlns:p="urn:1" about="urn:1"/></r>`);
    const [a] = file.select("a");
    expect(file.renameNamespace("urn:1", "urn:2")).toBe(2);
    a.attributes.n = "1";
    expect([file.toString(), a.namespace]).toEqual([
      `<r xmlns='urn:2'><p:a xmlns:p="urn:2" about="urn:1" n="1"/></r>`,
      "urn:2",
    ]);
  });

  test("a prefix can be declared and then used", () => {
    const edit = (file) => file.set("@xmlns:t", "urn:t") + file.set("a/@t:n", "1");
    expect(afterTwoRuns('<r\n  xmlns:s="urn:s"\n  v="1"><a/></r>', edit)).toEqual([
      '<r\n  xmlns:s="urn:s"\n  xmlns:t="urn:t"\n  v="1"><a t:n="1"/></r>',
      2,
    ]);
  });
});

describe("comments", () => {
  const TEXT = "<!-- top -->\r\n<r>\r\n  <!-- one -->\r\n  <a>1</a> <!-- two -->\r\n  <b/>\r\n</r>\r\n";

  test("they can be read, set and removed between other edits, and are no children", () => {
    const file = openXml(TEXT);
    expect(file.getAll("//comment()")).toEqual([" top ", " one ", " two "]);
    file.set("a", "2");
    file.set("comment()[2]", " 2 ");
    file.remove("comment()[1]");
    file.set("b/@n", "3");
    expect(file.toString()).toBe('<!-- top -->\r\n<r>\r\n  <a>2</a> <!-- 2 -->\r\n  <b n="3"/>\r\n</r>\r\n');
    expect(openXml("<r>\n<!-- c -->\n<a/>\n</r>").root.children).toHaveLength(1);
    expect(errorOf(() => file.set("/comment()", "a--b")).code).toBe("unwritable");
  });

  test("a removal leaves a comment on its line", () => {
    expect(after("<r>\n  <a/>\n  <b/> <!-- c --> <d/>\n</r>", (file) => file.remove("b"))[0]).toMatch(
      /<a\/>\n +<!-- c/,
    );
  });
});

describe("added XML", () => {
  test.each(["<s><![CDATA[a < b]]></s>", "<s>&own; and&#160;more</s>", '<s t="&own;"/>', "<s><!-- to do --></s>"])(
    "%s stands as it was given",
    (xml) => {
      const text = '<!DOCTYPE r [<!ENTITY own "Own">]>\n<r>\n  <a/>\n</r>\n';
      expect(after(text, (file) => file.add(".", xml))).toEqual([text.replace("<a/>", `<a/>\n  ${xml}`), 1]);
    },
  );
});

describe("entities that the file does not declare", () => {
  const CHAPTER = '<chapter id="&id;">\n  <title>Old</title>\n  <para>Start &app; first.</para>\n</chapter>';

  test("the error names the option", () => {
    expect(errorOf(() => openXml(CHAPTER)).reason).toContain("The option entities");
  });

  test.each([
    ["keep", "Start &app; first."],
    [{ app: "R&D <1>", id: "c" }, "Start R&D <1> first."],
  ])("with %j, they read as %j and stay references", (entities, para) => {
    const file = openXml(CHAPTER, { entities });
    expect(file.get("para")).toBe(para);
    file.set("para", para.replace("first", "now"));
    file.add(".", "<para>Stop &app;.</para>");
    expect(file.toString()).toBe(CHAPTER.replace("first.</para>", "now.</para>\n  <para>Stop &app;.</para>"));
  });
});

test("a space at the end of a Word text gets xml:space", () => {
  const text = '<w:r xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:t>a</w:t></w:r>';
  expect(after(text, (file) => file.set("w:t", "b "))[0]).toContain('<w:t xml:space="preserve">b </w:t>');
});

test("many matches are edited in one call", { tags: "slow" }, () => {
  const items = (item) => `<r>${`\n  ${item}`.repeat(30_000)}\n</r>`;
  const edit = (file) =>
    file.set("//i/@n", "2", { all: true }) +
    file.remove("i/@old", { all: true }) +
    file.add("i", "<j/>", { all: true });
  const [saved, count] = after(items('<i n="1" old=""><k/></i>'), edit);
  expect([saved === items('<i n="2"><k/><j/></i>'), count]).toEqual([true, 90_000]);
});
