import { readFileSync } from "node:fs";
import { bpmn } from "propbind/process";
import { expect, test } from "vitest";
import {
  button,
  describeBrowser,
  field,
  find,
  poll,
  save,
  shows,
  spawnEditor,
  startEditor,
  type,
} from "../support/browser.js";
import { scratch } from "../support/cli.js";

const shape = (id, x, y, width = 100, height = 80, more = "") =>
  `<di:BPMNShape id="s_${x}_${y}" bpmnElement="${id}" ${more}><dc:Bounds x="${x}" y="${y}" width="${width}" height="${height}"/></di:BPMNShape>`;
const diagram = (name, subject, ...shapes) =>
  `<di:BPMNDiagram name="${name}"><di:BPMNPlane bpmnElement="${subject}">${shapes.join("\n")}</di:BPMNPlane></di:BPMNDiagram>`;
const definitions = (
  ...content
) => `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:di="http://www.omg.org/spec/BPMN/20100524/DI"
  xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:bioc="http://bpmn.io/schema/bpmn/biocolor/1.0" xmlns:tns="urn:t" targetNamespace="urn:t">\n${content.join("\n")}\n</definitions>`;

const SHOP = definitions(
  '<collaboration id="c"><participant id="pool" name="Shop" processRef="p"/></collaboration>',
  `<process id="p">
    <laneSet><lane id="top"><flowNodeRef>choose</flowNodeRef></lane><lane id="low"><flowNodeRef>pay</flowNodeRef></lane></laneSet>
    <exclusiveGateway id="choose" name="Choose" default="f"/><task id="pay" name="Pay"/><subProcess id="sub" name="Later"/>
    <sequenceFlow id="f" name="usually" sourceRef="choose" targetRef="pay"/>
  </process>`,
  diagram(
    "Main",
    "c",
    shape("pool", 0, 0, 700, 300),
    shape("top", 30, 0, 670, 150),
    shape("low", 30, 150, 670, 150),
    shape("choose", 100, 50, 50, 50),
    shape("pay", 200, 180),
    shape("sub", 500, 30),
  ),
  diagram("Inside", "sub"),
);

describeBrowser("modelling", (open) => {
  async function openText(text, options) {
    const file = scratch({ "a.bpmn": text })("a.bpmn");
    const page = await open(await startEditor(file), options);
    return {
      page,
      text: () => readFileSync(file, "utf8"),
      drawn: (label) => page.locator(".djs-element", { hasText: label }).first(),
    };
  }

  test("arrow keys in a list commit nothing until Enter", async () => {
    const { page, text } = await openText(SHOP);
    await find(page, "usually", "usually");
    const from = page.getByRole("combobox", { name: "From" });
    for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "ArrowUp", "Enter"]) await from.press(key);
    await type(field(page, "Name"), "mostly");
    await save(page);
    expect(text()).toBe(SHOP.replace("usually", "mostly"));
    for (const key of ["End", "Enter"]) await from.press(key);
    await page.getByText('sourceRef="sub"').waitFor();
  });

  test.each([
    ["references with prefixes", SHOP.replace(/(bpmnElement|processRef)="/g, '$1="tns:')],
    ["an id outside ASCII", SHOP.replace(/(?<=[">])pay(?=["<])/g, "überweisung")],
  ])("a diagram with %s is drawn, and selects", async (_kind, text) => {
    const { page, drawn } = await openText(text);
    await drawn("Pay").click();
    await shows(page, "Task: Pay");
  });

  test("a deleted pool leaves its process in the picture, and undo takes back what was said", async () => {
    const { page, drawn } = await openText(SHOP);
    await find(page, "Shop", "Shop");
    await button(page, "Delete the selected object").click();
    await page.getByText("Removed with it").waitFor();
    await drawn("Shop").waitFor({ state: "detached" });
    await drawn("Pay").waitFor();
    await button(page, "Undo").click();
    await page.getByText("Removed with it").waitFor({ state: "detached" });
  });

  test("each diagram can be shown, and an empty one says so", async () => {
    const { page, drawn } = await openText(SHOP);
    await find(page, "Later", "Later");
    await drawn("Later").waitFor();
    const switcher = page.getByRole("combobox", { name: "Diagram" });
    await switcher.selectOption("Later");
    await page.getByText("This diagram is empty").waitFor();
    await switcher.selectOption("Main");
    await drawn("Pay").waitFor();
  });

  test("in dark mode a coloured shape has a dark label, and in a small window no label breaks inside a word", async () => {
    const coloured = SHOP.replace('bpmnElement="pay"', 'bpmnElement="pay" bioc:fill="#ffffcc"');
    const { page, drawn } = await openText(coloured, { colorScheme: "dark", viewport: { width: 1024, height: 700 } });
    const fill = await drawn("Pay")
      .locator("text")
      .evaluate((text) => getComputedStyle(text).fill);
    expect(Math.max(...fill.match(/\d+/g))).toBeLessThan(100);
    await find(page, "Pay", "Task: Pay");
    const isWhole = (label) => {
      const range = Object.assign(document.createRange());
      range.selectNodeContents(label);
      return (
        label.scrollWidth <= label.clientWidth && range.getClientRects().length <= label.textContent.split(" ").length
      );
    };
    const labels = await page.locator(".row > label").all();
    expect(await Promise.all(labels.map((label) => label.evaluate(isWhole)))).toEqual(labels.map(() => true));
  });

  test("by keys alone: a task is added beside the selection, copied, given another type and moved", async () => {
    const { page, text } = await openText(SHOP);
    const choose = async (title, label) => {
      await button(page, `${title}…`).press("Enter");
      await page.getByRole("combobox", { name: title }).selectOption({ label });
      await page.keyboard.press("Enter");
    };
    await find(page, "Pay", "Task: Pay");
    await choose("Add beside", "User task");
    await shows(page, "User task: userTask1");
    await page.keyboard.press("Control+d");
    await shows(page, "User task: userTask2");
    await choose("Change type", "Service task");
    await shows(page, "Service task: userTask2");
    await choose("Move to", "Sub process: Later, Flow elements");
    await page.getByRole("region", { name: "Changes" }).getByText("</subProcess>").waitFor();
    await save(page);
    const { rootElements, diagrams } = bpmn.read(text());
    const [, { laneSet, flowElements }] = rootElements;
    const added = flowElements.at(-1);
    expect([laneSet[0].lane[1].flowNodeRef.at(-1), flowElements[2].flowElements[0].$element]).toEqual([
      added,
      "serviceTask",
    ]);
    expect(diagrams[0].plane.elements.find(({ bpmnElement }) => bpmnElement === added).bounds).toMatchObject({
      x: 350,
      y: 180,
    });
  });

  test("a Camunda input parameter is added by choosing names", async () => {
    const { page, text } = await openText(SHOP);
    const add = async (list, name, value) => {
      await page
        .getByRole("combobox", { name: `Known names for ${list}` })
        .last()
        .selectOption(name);
      if (value) await field(page, `Value to add to ${list}`).fill(value);
      await button(page, `Add to ${list}`).last().click();
      await page.getByRole("region", { name: "Changes" }).getByText(name).first().waitFor();
    };
    await find(page, "Pay", "Task: Pay");
    await add("Vendors' attributes", "camunda:asyncBefore", "true");
    await button(page, "Add to Extensions").click();
    await add("Any", "camunda:inputOutput");
    await find(page, "inputOutput", "<camunda:inputOutput>");
    await add("Content", "camunda:inputParameter", "12");
    await find(page, "inputParameter", "<camunda:inputParameter>");
    await add("Attributes", "name", "amount");
    await field(page, "name").waitFor();
    await save(page);
    expect(text()).toMatch(
      /xmlns:camunda="http:\/\/camunda.org\/schema\/1.0\/bpmn"[^>]*camunda:asyncBefore="true".*<camunda:inputOutput>\s*<camunda:inputParameter name="amount">12</s,
    );
  });

  test("the command says when its resources describe nothing", async () => {
    const path = scratch({ "a.xml": "<a/>", "r/AProp.xml": "<object-descriptor/>" });
    const { child } = await spawnEditor([path("a.xml"), "--resources", path("r")]);
    await poll(() => String(child.stderr.read())).toContain("No Prop.xml");
  });
});
