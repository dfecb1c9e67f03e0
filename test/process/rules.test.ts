import { PropertySheet, x } from "propbind";
import { bpmn, openArchive } from "propbind/process";
import { describe, expect, test } from "vitest";

const shape = (id, x, y, width = 100, height = 80) =>
  `<bpmndi:BPMNShape bpmnElement="${id}"><dc:Bounds x="${x}" y="${y}" width="${width}" height="${height}"/></bpmndi:BPMNShape>`;

const MODEL = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:bpmndi="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:di="http://www.omg.org/spec/DD/20100524/DI" targetNamespace="urn:t">
  <process id="p">
    <laneSet>
      <lane id="top"><flowNodeRef>ask</flowNodeRef><flowNodeRef>pay</flowNodeRef><flowNodeRef>late</flowNodeRef></lane>
      <lane id="low"><flowNodeRef>done</flowNodeRef></lane>
    </laneSet>
    <task id="ask" default="f"><outgoing>f</outgoing></task>
    <task id="pay"><incoming>f</incoming></task>
    <boundaryEvent id="late" attachedToRef="pay"/>
    <endEvent id="done"/>
    <sequenceFlow id="f" sourceRef="ask" targetRef="pay"/>
  </process>
  <process id="q"><task id="elsewhere"/><intermediateThrowEvent id="tell"><messageEventDefinition/></intermediateThrowEvent></process>
  <message id="bill"/>
  <bpmndi:BPMNDiagram><bpmndi:BPMNPlane bpmnElement="p">
    ${shape("top", 0, 0, 400, 130)}
    ${shape("low", 0, 130, 400, 130)}
    ${shape("ask", 50, 20)}
    ${shape("pay", 250, 20)}
    ${shape("late", 300, 82, 36, 36)}
    ${shape("done", 330, 170, 36, 36)}
    <bpmndi:BPMNEdge bpmnElement="f"><di:waypoint x="150" y="60"/><di:waypoint x="250" y="60"/></bpmndi:BPMNEdge>
  </bpmndi:BPMNPlane></bpmndi:BPMNDiagram>
</definitions>`;

const ELEMENTS = "rootElements[0].flowElements";
const ids = (list) => list.map(({ id }) => id);

function rowAt(sheet, path) {
  sheet.select(path.replace(/\.?[^.]*$/, ""));
  return sheet
    .getSnapshot()
    .groups.flatMap(({ rows }) => rows)
    .find((row) => row.path === path);
}

/** Makes an edit, and gives what a reader of the saved file sees. One undo must lead back to the very text. */
function after(edit, text = MODEL) {
  const document = bpmn.open(text);
  const sheet = new PropertySheet(document);
  const result = sheet.apply(edit);
  expect(result).toMatchObject({ ok: true });
  const saved = document.toString();
  sheet.undo();
  expect(document.toString()).toBe(text);
  const { rootElements, diagrams } = bpmn.read(saved);
  const [process] = rootElements;
  const drawn = diagrams[0]?.plane.elements ?? [];
  return {
    saved,
    said: result.problems.map(({ message }) => message),
    process,
    lanes: process.laneSet[0]?.lane,
    element: (id) => process.flowElements.find((each) => each.id === id),
    drawing: (id) => drawn.find(({ bpmnElement }) => bpmnElement.id === id),
    drawn: drawn.map(({ bpmnElement }) => bpmnElement.id),
  };
}

describe("BPMN", () => {
  test("each kind is offered once, under its own element", () => {
    const { addable } = rowAt(new PropertySheet(bpmn.open(MODEL)), ELEMENTS);
    expect(new Set(addable.map(({ label }) => label)).size).toBe(addable.length);
    expect(addable.filter(({ value }) => value.startsWith("flowElement"))).toEqual([]);
    expect(addable).toContainEqual({ label: "User task", value: "userTask" });
  });

  test.each([
    [`${ELEMENTS}[4].targetRef`, ["ask", "pay", "done"]],
    [`${ELEMENTS}[4].sourceRef`, ["ask", "pay", "late"]],
    [`${ELEMENTS}[2].attachedToRef`, ["ask", "pay"]],
    [`${ELEMENTS}[1].default`, []],
    ["rootElements[1].flowElements[1].eventDefinitions[0].messageRef", ["bill"]],
  ])("%s offers only legal targets", (path, legal) => {
    const sheet = new PropertySheet(bpmn.open(MODEL));
    expect(rowAt(sheet, path).choices.map(({ value }) => value)).toEqual(legal);
    expect(sheet.apply({ op: "set", path, text: "elsewhere" }).ok).toBe(false);
  });

  test("a flow's new end reaches the nodes' lists and the edge", () => {
    const { element, drawing } = after({ op: "set", path: `${ELEMENTS}[4].targetRef`, text: "done" });
    expect([ids(element("pay").incoming), ids(element("done").incoming)]).toEqual([[], ["f"]]);
    expect(drawing("f").waypoints.at(0)).toEqual({ x: 150, y: 60 });
    expect(drawing("f").waypoints.at(-1)).toEqual({ x: 330, y: 188 });
  });

  test("a flow that leaves another node is no longer the default of the first", () => {
    expect(after({ op: "set", path: `${ELEMENTS}[4].sourceRef`, text: "late" }).element("ask").default).toBeUndefined();
  });

  test("to list a flow at a node moves its end, and a flow that ends there cannot be struck off", () => {
    const { element } = after({ op: "add", path: `${ELEMENTS}[3].incoming`, text: "f" });
    expect([element("f").targetRef.id, element("pay").incoming]).toEqual(["done", []]);
    expect(new PropertySheet(bpmn.open(MODEL)).apply({ op: "remove", path: `${ELEMENTS}[1].incoming[0]` }).ok).toBe(
      false,
    );
  });

  test("a file that does without incoming and outgoing gets none", () => {
    const bare = MODEL.replace(/<(incoming|outgoing)>f<\/\1>/g, "");
    expect(after({ op: "set", path: `${ELEMENTS}[4].targetRef`, text: "done" }, bare).saved).not.toContain("incoming");
  });

  test("a node takes its flows, its boundary events and their drawings along, and says so", () => {
    const { process, lanes, drawn, element, said } = after({ op: "remove", path: `${ELEMENTS}[1]` });
    expect(ids(process.flowElements)).toEqual(["ask", "done"]);
    expect(ids(lanes[0].flowNodeRef)).toEqual(["ask"]);
    expect(drawn).toEqual(["top", "low", "ask", "done"]);
    expect([element("ask").outgoing, element("ask").default]).toEqual([[], undefined]);
    expect(said).toEqual(["Removed with it: late, f, 3 parts of diagrams."]);
  });

  test("a process takes its diagram along", () => {
    const document = bpmn.open(MODEL);
    new PropertySheet(document).apply({ op: "remove", path: "rootElements[0]" });
    expect(document.toString()).not.toContain("<bpmndi:");
  });

  test("a new node gets a free place in a lane, and the lanes grow if there is none", () => {
    const { lanes, drawing } = after({ op: "add", path: ELEMENTS, type: "userTask" });
    const { bounds } = drawing("userTask1");
    const [top, low] = [drawing("top").bounds, drawing("low").bounds];
    expect(ids(lanes[0].flowNodeRef)).toContain("userTask1");
    expect(bounds.x).toBeGreaterThan(350);
    expect(bounds.x + bounds.width).toBeLessThan(top.width);
    expect(bounds.y + bounds.height).toBeLessThan(top.height);
    expect(low.width).toBe(top.width);
  });

  test("a new flow has ends and an edge, or is refused where it could have none", () => {
    const { element, drawing } = after({ op: "add", path: ELEMENTS, type: "sequenceFlow" });
    const flow = element("sequenceFlow1");
    expect(flow.sourceRef).not.toBe(flow.targetRef);
    expect(flow.sourceRef.outgoing).toContain(flow);
    expect(drawing("sequenceFlow1").waypoints.length).toBeGreaterThan(1);
    const sheet = new PropertySheet(bpmn.open(MODEL.replace(/<intermediateThrow.*Event>/, "")));
    expect(sheet.apply({ op: "add", path: "rootElements[1].flowElements", type: "sequenceFlow" }).ok).toBe(false);
  });

  test("a node that changes lanes leaves the old one, and moves with its boundary events and flows", () => {
    const { lanes, drawing } = after({
      op: "add",
      path: "rootElements[0].laneSet[0].lane[1].flowNodeRef",
      text: "pay",
    });
    expect(lanes.map(({ flowNodeRef }) => ids(flowNodeRef))).toEqual([["ask"], ["done", "pay", "late"]]);
    const { x, y } = drawing("pay").bounds;
    expect(y).toBeGreaterThan(130);
    expect(drawing("late").bounds).toMatchObject({ x: x + 50, y: y + 62 });
    expect(drawing("f").waypoints.at(-1).y).toBeGreaterThanOrEqual(y);
  });

  test("a new lane is a band below the others", () => {
    const { drawing } = after({ op: "add", path: "rootElements[0].laneSet[0].lane" });
    expect(drawing("lane1").bounds).toEqual({ x: 0, y: 260, width: 400, height: 120 });
    expect(drawing("low").bounds.height).toBe(130);
  });

  test("an attribute whose prefix is not declared is refused", () => {
    const document = bpmn.open(MODEL);
    const edit = { op: "add", path: `${ELEMENTS}[0].otherAttributes`, key: "camunda:assignee", text: "demo" };
    expect(new PropertySheet(document).apply(edit).problems[0].message).toContain("camunda");
    expect(document.toString()).toBe(MODEL);
  });
});

describe("an archive", () => {
  const FILES = {
    "processdefinition.xml": `<process-definition name="p"><start-state name="s"><transition name="a" to="t"/><transition name="b" to="e"/><transition name="c" to="e"/></start-state><task-node name="t"><task name="sign"/></task-node><end-state name="e"/></process-definition>`,
    "gpd.xml": `<root-container name="p"><node name="s"><edge><bendpoint w1="1"/></edge><edge><bendpoint w1="2"/></edge></node><node name="t"/><node name="e"/></root-container>`,
    "forms.xml": `<forms><form task="sign" form="sign.xhtml"/><form task="stray" form="stray.xhtml"/></forms>`,
  };

  function edited(...edits) {
    const archive = openArchive(Object.entries(FILES).map(([name, text]) => [name, Buffer.from(text)]));
    const sheet = new PropertySheet(archive.definition);
    for (const edit of edits) expect(sheet.apply(edit).ok).toBe(true);
    const saved = openArchive(archive.toBytes());
    while (sheet.undo());
    for (const [name, text] of Object.entries(FILES)) expect(Buffer.from(archive.get(name)).toString()).toBe(text);
    return saved;
  }

  test.each([
    [{ op: "remove", path: "nodes[0].transitions[0]" }, [2]],
    [{ op: "remove", path: "nodes[0].transitions[2]" }, [1, 2]],
    [{ op: "move", path: "nodes[0].transitions[0]", to: 1 }, [2, 1]],
    [{ op: "move", path: "nodes[0].transitions[0]", to: 2 }, [2, undefined, 1]],
    [{ op: "move", path: "nodes[0].transitions[2]", to: 0 }, [undefined, 1, 2]],
    [{ op: "add", path: "nodes[0].transitions", index: 1 }, [1, undefined, 2]],
  ])("each transition keeps its own edge after %j", (edit, bends) => {
    expect(edited(edit).layout.root.nodes[0].edges.map(({ bendpoints }) => bendpoints[0]?.w1)).toEqual(bends);
  });

  test("a node takes its box and its tasks' forms along, also after a new name", () => {
    const { layout, forms } = edited(
      { op: "set", path: "nodes[1].name", text: "u" },
      { op: "remove", path: "nodes[1]" },
    );
    expect(layout.root.nodes.map(({ name }) => name)).toEqual(["s", "e"]);
    expect(forms.root.forms.map(({ task }) => task)).toEqual(["stray"]);
  });
});

describe("typed XML", () => {
  const mapper = x.mapper("r", x.object({ any: x.list(x.any) }), { namespace: "urn:r" });
  const around = (content) => `<r xmlns="urn:r" xmlns:v="urn:v">${content}</r>`;

  test.each([
    "<skip>true</skip>",
    '<v:skip v:why="slow"/>',
    "<config><!-- why --><a>2</a></config>",
    "<config><a>2<!-- why --></a></config>",
  ])("%s is read in the scope of its place, and saved as typed", (text) => {
    const document = mapper.open(around("<config><a>1</a></config>"));
    const sheet = new PropertySheet(document, { depth: 2 });
    expect(sheet.getSnapshot().groups[0].rows[0].children[0].text).not.toContain("xmlns");
    expect(sheet.apply({ op: "set", path: "any[0]", text }).ok).toBe(true);
    expect(document.toString().replace(/\n */g, "")).toBe(around(text));
  });

  test.each(["<!-- why --><a/>", "<a/><b/>", "<w:a/>", "text"])("%s is refused", (text) => {
    expect(new PropertySheet(mapper.open(around("<a/>"))).apply({ op: "set", path: "any[0]", text }).ok).toBe(false);
  });
});
