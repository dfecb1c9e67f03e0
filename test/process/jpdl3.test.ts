import { findPath } from "propbind";
import { Jpdl3, jpdl3, openDocument } from "propbind/process";
import { expect, test } from "vitest";
import { corpusFile, corpusFiles, describeCorpus } from "../support/corpus.js";
import { errorOf } from "../support/errors.js";
import { COMPACT, changes, edited, expectLossless, expectOnePlace } from "../support/xml.js";

const NESTED = `<process-definition>
<state name="a"><transition to="phase/a"/></state>
<super-state name="phase"><state name="a"><transition to="../end"/><transition to="b"/><transition to="../phase/b"/></state><state name="b"/><transition to="a"/></super-state>
<end-state name="end"/>
</process-definition>`;

test("a transition's target is found through super-states", () => {
  const [a, phase, end] = jpdl3.read(NESTED).nodes;
  const [innerA, b] = phase.nodes;
  const targets = [...a.transitions, ...innerA.transitions, ...phase.transitions].map(({ to }) =>
    [innerA, end, b, a].indexOf(to),
  );
  expect(targets).toEqual([0, 1, 2, 2, 3]);
});

test("paths follow a renamed super-state, and a node that moves out of it", () => {
  expect(edited(jpdl3, NESTED, (root) => Object.assign(root.nodes[1], { name: "stage" }))).toBe(
    NESTED.replace("../phase/b", "b").replaceAll("phase", "stage"),
  );
  const moved = edited(jpdl3, NESTED, (root) => root.nodes.push(root.nodes[1].nodes.pop()));
  expect(moved.match(/to="[^"]*"/g)).toEqual(['to="phase/a"', 'to="../end"', 'to="../b"', 'to="../b"', 'to="a"']);
});

test("a handler's free-form configuration is reachable and editable", () => {
  const text = '<process-definition><action class="C"><urls><url a="1">x</url></urls></action></process-definition>';
  const edit = ({ actions }) =>
    Object.assign(actions[0].config[0].children[0], { attributes: { a: "2" }, children: ["y"] });
  expect(edited(jpdl3, text, edit)).toBe(text.replace('"1">x', '"2">y'));
});

test("a process can be built from nothing", () => {
  const end = Jpdl3.EndState.create({ $element: "end-state", name: "end" });
  const action = Jpdl3.Action.create({ $element: "action", class: "C" });
  const node = Jpdl3.ActionNode.create({
    $element: "node",
    name: "n",
    transitions: [Jpdl3.Transition.create({ to: end })],
    action,
  });
  expect(jpdl3.write(Jpdl3.ProcessDefinition.create({ name: "p", nodes: [node, end] }), COMPACT)).toBe(
    '<process-definition xmlns="urn:jbpm.org:jpdl-3.2" name="p"><node name="n"><action class="C"/><transition to="end"/></node><end-state name="end"/></process-definition>',
  );
});

test("openDocument picks the mapper by the root, and names what it knows", () => {
  expect(openDocument(NESTED).mapper).toBe(jpdl3);
  expect(errorOf(() => openDocument("\n<html/>"))).toMatchObject({
    code: "wrong-root",
    line: 2,
    reason: expect.stringContaining("<process-definition>"),
  });
});

describeCorpus("the jPDL 3 corpus", () => {
  test("each file saves identical, loses nothing in write, and takes an edit in one place", () => {
    const files = corpusFiles("jpdl3");
    expect(files).toHaveLength(83);
    for (const file of files) {
      const document = expectLossless(jpdl3, corpusFile(file), file);
      for (const { value } of findPath(document.root, "..transitions")) {
        for (const transition of value)
          if (transition.name !== undefined) expectOnePlace(document, transition, "name", file);
      }
    }
  });

  test("every element and attribute of the 3.2 schema is mapped", () => {
    const names = [
      ...corpusFile("schemas/jpdl-3.2.xsd")
        .toString()
        .matchAll(/<xs:(?:attribute name|element ref)="([^"]+)"/g),
    ].map((match) => match[1]);
    const plans = Object.values(Jpdl3).flatMap((type) => (type.kind === "object" ? [jpdl3.mapping.planOf(type)] : []));
    const mapped = new Set(plans.flatMap((plan) => [...plan.attributeByName.keys(), ...plan.slotByName.keys()]));
    expect(names.filter((name) => !mapped.has(name))).toEqual([]);
  });

  test("a node and the transition to it change, and a handler's configuration can be edited", () => {
    const text = corpusFile("orders/orchestration4/processdefinition.xml").toString();
    const after = edited(jpdl3, text, ({ nodes }) => {
      nodes[2].name = "Check Order";
      nodes[1].action.esbServiceName = "Other";
    });
    expect(changes(text, after)).toEqual([
      ["IntakeService", "Other"],
      ["Review", "Check"],
      ["Review", "Check"],
    ]);
  });
});
