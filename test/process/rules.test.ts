import { PropertySheet, x } from "propbind";
import { bpmn, jpdl3, jpdl4, openArchive } from "propbind/process";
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
  // The keys that a sheet makes end with a suffix of its own.
  const saved = document.toString().replace(/(?<=\d)_[a-z\d]{6}(?=["<_])/g, "");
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

  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

  test("a new node goes beside the one that it is near, in that one's lane and clear of all others", () => {
    const { lanes, drawing, said } = after({ op: "add", path: ELEMENTS, type: "task", near: `${ELEMENTS}[id="done"]` });
    const { bounds } = drawing("task1");
    expect([ids(lanes[1].flowNodeRef), said]).toEqual([["done", "task1"], []]);
    expect(["ask", "pay", "late", "done"].filter((id) => overlap(drawing(id).bounds, bounds))).toEqual([]);
    expect(bounds.y).toBeGreaterThan(130);
    expect(Math.abs(bounds.x - drawing("done").bounds.x)).toBeLessThan(200);
    expect(after({ op: "add", path: ELEMENTS, type: "task" }).said[0]).toContain("It is in the lane top");
  });

  test("a typed place takes the shape's boundary events and edges along", () => {
    const { drawing } = after({ op: "set", path: "diagrams[0].plane.elements[3].bounds.x", text: "270" });
    expect([drawing("late").bounds.x, drawing("f").waypoints.at(-1).x]).toEqual([320, 270]);
  });

  test("a copy has no flows, and is drawn in its original's lane", () => {
    const { element, lanes, drawing } = after({ op: "duplicate", path: `${ELEMENTS}[0]` });
    expect([element("ask1").outgoing, element("ask1").default, ids(element("ask").outgoing)]).toEqual([
      [],
      undefined,
      ["f"],
    ]);
    expect(ids(lanes[0].flowNodeRef)).toContain("ask1");
    expect(["ask", "pay"].filter((id) => overlap(drawing(id).bounds, drawing("ask1").bounds))).toEqual([]);
  });

  test("a node that moves into another process takes its boundary event, and leaves its flows, lane and shape", () => {
    const { saved, process, lanes, drawn } = after({
      op: "move",
      path: `${ELEMENTS}[1]`,
      into: "rootElements[1].flowElements",
    });
    expect(ids(bpmn.read(saved).rootElements[1].flowElements).slice(-2)).toEqual(["pay", "late"]);
    expect([ids(process.flowElements), ids(lanes[0].flowNodeRef), drawn]).toEqual([
      ["ask", "done"],
      ["ask"],
      ["top", "low", "ask", "done"],
    ]);
  });

  test("another type keeps the flows and changes the shape, or is refused where the flows could not stay", () => {
    const { element, drawing } = after({ op: "changeType", path: `${ELEMENTS}[0]`, type: "exclusiveGateway" });
    expect([element("ask").$element, element("ask").default.id, drawing("ask").bounds.width]).toEqual([
      "exclusiveGateway",
      "f",
      50,
    ]);
    const sheet = new PropertySheet(bpmn.open(MODEL));
    const refusalOf = (index, type) =>
      sheet.apply({ op: "changeType", path: `${ELEMENTS}[${index}]`, type }).problems[0].code;
    expect([refusalOf(0, "endEvent"), refusalOf(1, "parallelGateway"), refusalOf(0, "sequenceFlow")]).toEqual([
      "dangling-reference",
      "dangling-reference",
      "unknown-type",
    ]);
    expect(sheet.dirty).toBe(false);
  });

  test("a message flow joins two pools, and can be turned around", () => {
    const document =
      bpmn.open(`<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="urn:t">
      <collaboration id="c"><participant id="shop" processRef="p"/><participant id="bank"/><messageFlow id="m" sourceRef="bill" targetRef="bank"/></collaboration>
      <process id="p"><task id="bill"/><subProcess id="sub"><task id="inner"/></subProcess></process></definitions>`);
    const sheet = new PropertySheet(document);
    const path = "rootElements[0].messageFlow[0]";
    expect(["shop", "inner"].map((text) => sheet.apply({ op: "set", path: `${path}.targetRef`, text }).ok)).toEqual([
      false,
      false,
    ]);
    expect(sheet.apply({ op: "set", path: `${path}.sourceRef`, text: "bank" }).ok).toBe(true);
    expect(document.toString()).toContain('sourceRef="bank" targetRef="bill"');
  });

  test.each([
    [`${ELEMENTS}[0].otherAttributes`, "class"],
    [`${ELEMENTS}[0].otherAttributes`, "name"],
    [`${ELEMENTS}[0].extensionElements.any`, ""],
    [`${ELEMENTS}[0].extensionElements.any`, "input"],
  ])("%s takes no name %j", (path, key) => {
    const sheet = new PropertySheet(bpmn.open(MODEL), { compact: true });
    sheet.apply({ op: "add", path: `${ELEMENTS}[0].extensionElements` });
    expect(sheet.apply({ op: "add", path, key, text: "x" }).ok).toBe(false);
    expect(sheet.apply({ op: "add", path, key: "v:fine", text: "x", namespace: "urn:v" }).ok).toBe(true);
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

describe.each([
  ["jPDL 3", jpdl3, "nodes", "process-definition", "start-state"],
  ["jPDL 4", jpdl4, "activities", "process", "start"],
])("%s", (_name, mapper, nodes, root, start) => {
  const TEXT = `<${root} name="p"><${start} name="s"><transition to="a"/></${start}><state name="a"><transition to="b"/></state><state name="b"/><state name="c"/></${root}>`;
  const opened = () => {
    const document = mapper.open(TEXT);
    return {
      document,
      sheet: new PropertySheet(document),
      transitionsOf: (index) => document.root[nodes][index].transitions,
    };
  };

  test("a node takes the transitions to it along, in one step", () => {
    const { document, sheet } = opened();
    expect(sheet.apply({ op: "remove", path: `${nodes}[2]` }).problems.map(({ message }) => message)).toEqual([
      "Removed with it: the transition from a.",
    ]);
    expect(document.check()).toEqual([]);
    sheet.undo();
    expect(document.toString()).toBe(TEXT);
  });

  test("a new transition leads to another node and says so, and no two of a node have one name", () => {
    const { sheet, transitionsOf } = opened();
    expect(sheet.apply({ op: "add", path: `${nodes}[1].transitions` }).problems[0].message).toContain("It leads to c");
    sheet.apply({ op: "duplicate", path: `${nodes}[1].transitions[1]` });
    expect(transitionsOf(1).map(({ name, to }) => [name, to.name])).toEqual([
      [undefined, "b"],
      ["to c", "c"],
      ["to c 2", "c"],
    ]);
    expect(
      ["to c", ""].map((text) => sheet.apply({ op: "set", path: `${nodes}[1].transitions[2].name`, text }).ok),
    ).toEqual([false, false]);
  });
});

test("in an archive, the edges of the transitions to a removed node go too", () => {
  const edge = (x) => `<edge><label x="${x}" y="0"/></edge>`;
  const archive = openArchive([
    [
      "processdefinition.xml",
      `<process-definition><state name="a"><transition name="1" to="b"/><transition name="2" to="c"/></state><state name="b"/><state name="c"/></process-definition>`,
    ],
    [
      "gpd.xml",
      `<root-container><node name="a">${edge(1)}${edge(2)}</node><node name="b"/><node name="c"/></root-container>`,
    ],
  ]);
  new PropertySheet(archive.definition).apply({ op: "remove", path: "nodes[1]" });
  expect(archive.layout.toString()).toBe(
    `<root-container><node name="a">${edge(2)}</node><node name="c"/></root-container>`,
  );
});
