import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { diffLines } from "diff";
import fc from "fast-check";
import { openXml } from "propbind/plain";
import { describe, expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { errorOf } from "../support/errors.js";
import { describeXmllint } from "../support/xmllint.js";

/** As Windows tools save it. */
const saved = (...lines) =>
  `\uFEFF<?xml version="1.0" encoding="utf-8"?>\r\n<!-- kept by hand -->\r\n${lines.join("\r\n")}\r\n`;
const POM = saved(
  '<project xmlns="http://maven.apache.org/POM/4.0.0">',
  "\t<version>1.0</version> <!-- the next release -->",
  "\t<dependencies>",
  "\t\t<dependency>",
  "\t\t\t<artifactId>junit</artifactId>",
  "\t\t\t<version>4</version>",
  "\t\t</dependency>",
  "\t</dependencies>",
  "</project>",
);
const CSPROJ = saved(
  '<Project Sdk="Microsoft.NET.Sdk">',
  "\t<ItemGroup>",
  '\t\t<PackageReference Include="Polly" Version="8.0" />',
  '\t\t<PackageReference Include="Serilog" Version="3.0" />',
  "\t</ItemGroup>",
  "</Project>",
);
const MANIFEST = saved(
  '<manifest xmlns:android="http://schemas.android.com/apk/res/android">',
  '\t<application android:label="App" />',
  "</manifest>",
);
const PLIST = saved(
  '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">',
  "<plist><dict>",
  "\t<key>CFBundleName</key>",
  "\t<string>7</string>",
  "\t<key>CFBundleVersion</key>",
  "\t<string>7</string>",
  "</dict></plist>",
);
const CAMERA = '<uses-permission android:name="android.permission.CAMERA" />';

async function run(text, command, ...args) {
  const file = scratch({ file: text })("file");
  const result = await propbind([command, file, ...args]);
  const after = readFileSync(file, "utf8");
  const lines = diffLines(text, after).flatMap(({ added, removed, value }) =>
    added || removed ? (added ? "+" : "-") + value : [],
  );
  return { ...result, after, lines };
}

describe("the command", () => {
  test.each([
    [POM, ["set", "version", "2.0"], "\t<version>2.0</version> <!-- the next release -->"],
    [
      CSPROJ,
      ["set", '//PackageReference[@Include="Serilog"]/@Version', "4.1.0"],
      '\t\t<PackageReference Include="Serilog" Version="4.1.0" />',
    ],
    [MANIFEST, ["add", ".", CAMERA], `\t${CAMERA}`],
    [PLIST, ["set", '//key[.="CFBundleVersion"]/following-sibling::*[1]', "8"], "\t<string>8</string>"],
    [POM, ["set", "name", "<b> & c"], "\t<name>&lt;b&gt; &amp; c</name>"],
  ])("changes one line (%#)", async (text, args, line) => {
    const { status, lines } = await run(text, ...args);
    expect([status, lines.filter((each) => each[0] === "+")]).toEqual([0, [`+${line}\r\n`]]);
    expect(lines.join("").split("\n").length).toBeLessThanOrEqual(3);
  });

  test.each([
    [["set", "version[", "2"], "not valid XPath"],
    [["set", "x:version", "2"], 'does not declare the prefix "x"'],
    [["add", ".", "<a><b></a>"], "does not match the open element <b>"],
    [["add", ".", "<a>"], "<a> is not closed"],
    [["add", ".", "<p:a/>"], 'prefix of "p:a" is not bound'],
    [
      ["set", "//version", "2"],
      "/project/version, /project/dependencies/dependency/version. Name one, or take all with --all",
    ],
    [["remove", '//dependency[artifactId="junt"]'], 'Did you mean "junit"?'],
    [["get", "dependencis/dependency"], 'Did you mean "dependencies"?'],
    [["set", "dependencies", "x"], "holds elements"],
    [["remove", "."], "root element cannot be removed"],
  ])("%j names the cause, and leaves the file", async (args, cause) => {
    const { status, stderr, after } = await run(POM, ...args);
    expect([status > 0, after]).toEqual([true, POM]);
    expect(stderr).toContain(cause);
  });

  test("shows, gets and checks any file, and prints a diff", async () => {
    expect((await run(POM, "get", "count(//version)")).stdout).toBe("2\n");
    expect((await run(CSPROJ, "show")).stdout).toContain('PackageReference[2]: <PackageReference Include="Serilog"');
    expect((await run(PLIST, "check")).status).toBe(0);
    const { stdout, after } = await run(POM, "set", "//version", "5", "--all", "--dry-run");
    expect([stdout.match(/^\+\t.*5/gm).length, after]).toEqual([2, POM]);
  });

  test("edits a mapped file by XPath or by properties, and refuses a new error", async () => {
    const text =
      '<process-definition>\n  <state name="a">\n    <transition to="b"/>\n  </state>\n  <state name="b"/>\n</process-definition>';
    expect((await run(text, "add", "nodes[0].transitions", '<transition to="a"/>')).lines).toEqual([
      '+    <transition to="a"/>\n',
    ]);
    expect((await run(text, "add", "nodes[0]", '<state name="c"/>', "--before")).lines).toEqual([
      '+  <state name="c"/>\n',
    ]);
    expect((await run(text, "remove", "//transition")).lines).toEqual(['-    <transition to="b"/>\n']);
    expect((await run(text, "remove", "nodes[1]")).stderr).toContain('Not saved: Nothing has the key "b"');
    expect((await run(text, "set", "//state[2]/@name", "c")).stderr).toContain('Not saved: Nothing has the key "b"');
  });
});

describe("openXml", () => {
  test("a name without a prefix finds every default namespace, and a prefix is the document's", () => {
    const document = openXml(
      '<a xmlns="urn:a" xmlns:p="urn:a" xmlns:q="urn:q"><b xmlns="urn:b"><c q:k="1">x</c></b><p:d/></a>',
    );
    expect(["b/c", "//@q:k", "name(d)", "name(/p:a)", "namespace-uri(*[1])", "none"].map(document.get)).toEqual([
      "x",
      "1",
      "p:d",
      "a",
      "urn:b",
      undefined,
    ]);
  });

  test("added XML takes the namespace and the indentation of its place, and removing it gives the file back", () => {
    const document = openXml(POM);
    document.add("//dependency", "<!-- new --><dependency><artifactId>api</artifactId></dependency>", {
      position: "before",
    });
    expect(document.toString()).toContain(
      "\t\t<!-- new -->\r\n\t\t<dependency>\r\n\t\t\t<artifactId>api</artifactId>\r\n\t\t</dependency>\r\n",
    );
    expect(document.select("//artifactId")[0].namespace).toBe("http://maven.apache.org/POM/4.0.0");
    document.remove("//dependency[1]");
    expect(document.toString().replace("\t\t<!-- new -->\r\n", "")).toBe(POM);
  });

  test("where two children share a line, others still get lines of their own", () => {
    const document = openXml("<r>\n  <k/> <v/>\n  <old/>\n</r>");
    document.remove("old");
    document.add(".", "<a><b/></a>");
    expect(document.toString()).toBe("<r>\n  <k/> <v/>\n  <a>\n    <b/>\n  </a>\n</r>");
  });

  test("a new item copies its siblings' CDATA", () => {
    const document = openXml("<r><i><t><![CDATA[a]]></t></i></r>");
    document.add(".", "<i><t>b &amp; c</t></i>");
    expect(document.toString()).toBe("<r><i><t><![CDATA[a]]></t></i><i><t><![CDATA[b & c]]></t></i></r>");
  });

  test("a value that XML cannot hold changes nothing", () => {
    const document = openXml(POM);
    expect(errorOf(() => document.set("//version", "\0", { all: true })).code).toBe("unwritable");
    expect(document.toString()).toBe(POM);
  });
});

describeXmllint("beside xmllint", () => {
  test("paths have the same matches", () => {
    const name = fc.constantFrom("a", "b", "c");
    const { tree } = fc.letrec((tie) => ({
      tree: fc.record({
        name,
        k: fc.nat(2),
        content: fc.oneof(
          { maxDepth: 4 },
          fc.constantFrom("", "x", "y"),
          fc.array(tie("tree"), { maxLength: 4 }),
          fc.array(tie("tree"), { maxLength: 4 }),
        ),
      }),
    }));
    const axis = fc.constantFrom(
      "",
      "",
      "descendant::",
      "following-sibling::",
      "preceding-sibling::",
      "ancestor::",
      "following::",
      "preceding::",
      "parent::",
    );
    const predicate = fc.constantFrom(
      "",
      "",
      "[1]",
      "[2]",
      "[last()]",
      '[@k="1"]',
      "[not(@k)]",
      '[.="x"]',
      "[b]",
      '[c="y"]',
    );
    const step = fc
      .tuple(fc.constantFrom("/", "//"), axis, fc.oneof(name, fc.constant("*")), predicate)
      .map((parts) => parts.join(""));
    const paths = fc.array(step, { minLength: 1, maxLength: 3 }).map((steps) => `/*${steps.join("")}`);
    let matched = 0;
    const property = fc.property(fc.array(tree, { minLength: 2, maxLength: 4 }), paths, (trees, path) => {
      let count = 0;
      const render = ({ name: tag, k, content }) =>
        `<${tag} n="${count++}"${k ? ` k="${k}"` : ""}>${typeof content === "string" ? content : content.map(render).join("")}</${tag}>`;
      const input = render({ name: "a", k: 0, content: trees });
      const { stdout } = spawnSync("xmllint", ["--xpath", `${path}/@n`, "-"], { input, encoding: "utf8" });
      const ours = openXml(input)
        .select(path)
        .map(({ attributes }) => attributes.n);
      matched += ours.length;
      expect(ours).toEqual(stdout.match(/\d+/g) ?? []);
    });
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
    expect(matched).toBeGreaterThan(100);
  });
});
