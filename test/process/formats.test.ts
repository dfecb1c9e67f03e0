import { findPath } from "propbind";
import { bpmProcessorOf, esbConfig, forms, gpd, jpdl3, jpdl4, openDocument } from "propbind/process";
import { expect, test } from "vitest";
import { corpusFile, corpusFiles, describeCorpus } from "../support/corpus.js";
import { edited, expectLossless, expectOnePlace } from "../support/xml.js";

test("a jPDL 4 transition follows its target, in any version", () => {
  for (const xmlns of ["http://jbpm.org/4.0/jpdl", "http://jbpm.org/4/jpdl", ""]) {
    const text = `<process xmlns="${xmlns}"><start><transition to="a"/></start><group name="g"><state name="a"/></group></process>`;
    expect(edited(jpdl4, text, (root) => Object.assign(root.activities[1].activities[0], { name: "b" }))).toBe(
      text.replaceAll('"a"', '"b"'),
    );
  }
});

test("the settings of the ESB's handlers are typed", () => {
  const vars = '<mapping esb="e" bpm="b" default="45" process-scope="true"/>';
  const mapping = { esb: "e", bpm: "b", default: "45", processScope: true };
  const [action] = jpdl3.read(
    `<process-definition><action><esbServiceName>\n S\n</esbServiceName><esbToBpmVars>${vars}</esbToBpmVars></action></process-definition>`,
  ).actions;
  expect(action).toMatchObject({ esbServiceName: "S", esbToBpmVars: [mapping], config: [] });
  const properties = `<property name="command" value="C"/><property name="transition-name" value="t"/><property name="esbToBpmVars">${vars}</property>`;
  const { services } = esbConfig.read(
    `<jbossesb><services><service category="c" name="n"><actions><action name="a" class="x.BpmProcessor">${properties}</action></actions></service></services></jbossesb>`,
  );
  expect(bpmProcessorOf(services[0].pipeline.actions[0])).toEqual({
    command: "C",
    transitionName: "t",
    esbToBpmVars: [mapping],
  });
});

describeCorpus("the other process formats", () => {
  test.each([
    ["jpdl4", jpdl4, 49, "..name", ["<process> has no element <buzzz>."]],
    ["gpd", gpd, 48, "..name", []],
    ["forms", forms, 2, "..task", []],
    ["esb", esbConfig, 30, "..category", []],
  ])(
    "%s: each file is typed, saves identical, loses nothing, and takes an edit in one place",
    (folder, mapper, count, path, unknown) => {
      const files = corpusFiles(folder);
      expect(files).toHaveLength(count);
      const messages = files.flatMap((file) => {
        const document = expectLossless(mapper, corpusFile(file), file);
        expect(openDocument(corpusFile(file)).mapper).toBe(mapper);
        const [match] = findPath(document.root, path);
        if (match)
          expectOnePlace(
            document,
            findPath(document.root, match.path.replace(/\.?\w+$/, ""))[0].value,
            path.slice(2),
            file,
          );
        return document.problems.filter(({ code }) => /^(unknown|invalid)-/.test(code)).map(({ message }) => message);
      });
      expect([...new Set(messages)]).toEqual(unknown);
    },
  );
});
