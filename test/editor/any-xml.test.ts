import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { describeBrowser, field, find, poll, save, shows, startEditor, type } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";

const POM = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <dependencies>
    <!-- Keep in step with the server. -->
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <version>42.7.1</version>
    </dependency>
  </dependencies>
</project>
`;

const shape = (id, x) =>
  `<d:BPMNShape bpmnElement="${id}"><c:Bounds x="${x}" y="0" width="100" height="80"/></d:BPMNShape>`;
const BPMN = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:d="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:c="http://www.omg.org/spec/DD/20100524/DC" targetNamespace="urn:t" name="Orders">
<process id="p"><task id="a" name="Ask"/><task id="b" name="Bill"/><sequenceFlow id="f" name="Onward" sourceRef="a" targetRef="b"/></process>
<process id="q"><task id="Far_7" name="Close"/></process>
<d:BPMNDiagram><d:BPMNPlane bpmnElement="p">${shape("a", 0)}${shape("b", 900)}</d:BPMNPlane></d:BPMNDiagram>
<d:BPMNDiagram><d:BPMNPlane bpmnElement="q">${shape("Far_7", 0)}</d:BPMNPlane></d:BPMNDiagram>
</definitions>`;

describeBrowser("the property browser", (open) => {
  async function edit(text, options, ...args) {
    const file = scratch({ "file.xml": text })("file.xml");
    return { page: await open(await startEditor(file, ...args), options), saved: () => readFileSync(file, "utf8") };
  }

  test("a file with no mapping is edited by rows, in a narrow window too", async () => {
    const { page, saved } = await edit(POM, { viewport: { width: 720, height: 800 } });
    await find(page, "dependency postgresql", "<dependency>");
    await type(field(page, "version"), "42.7.4");
    await field(page, "Tag to add to Content").fill("scope");
    await type(field(page, "Value to add to Content"), "runtime");
    await field(page, "scope").waitFor();
    await save(page);
    expect(saved()).toBe(POM.replace("42.7.1</version>", "42.7.4</version>\n      <scope>runtime</scope>"));
    expect([await page.evaluate("document.documentElement.scrollWidth"), page.faults]).toEqual([720, []]);
  });

  test("BPMN shows the diagram of the selection, and scrolls to it", async () => {
    const { page } = await edit(BPMN);
    const drawn = (id) => page.locator(`.djs-shape[data-element-id="${id}"]`);
    await drawn("a").waitFor();
    for (let i = 0; i < 5; i++) await page.getByRole("button", { name: "Zoom in" }).click();
    await find(page, "Bill", "Task: Bill");
    const frame = await page.locator(".picture").boundingBox();
    await poll(async () => (await drawn("b").boundingBox()).x).toBeLessThan(frame.x + frame.width);
    await find(page, "task far_7", "Task: Close");
    await drawn("Far_7").waitFor();
    expect(page.faults).toEqual([]);
  });

  test("a condition and a documentation are one field each", async () => {
    const { page, saved } = await edit(BPMN);
    await find(page, "Onward", "Sequence flow: Onward");
    await field(page, "Condition").fill("a < b");
    await field(page, "Documentation").fill("Why");
    await save(page);
    await poll(saved).toContain(
      '<documentation>Why</documentation><conditionExpression xsi:type="tFormalExpression">a &lt; b</conditionExpression>',
    );
  });

  test("defaults, numbers, dates and long lists have fitting controls", async () => {
    const schema = scratch({
      "s.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType>
        <sequence><element name="tag" type="string" maxOccurs="unbounded"/></sequence>
        <attribute name="size" type="int" default="5"/><attribute name="due" type="date"/></complexType></element></schema>`,
    })("s.xsd");
    const text = `<r due="2024-01-31">${"<tag>a</tag>".repeat(150)}</r>`;
    const { page, saved } = await edit(text, {}, "--mapping", schema);
    await page.getByText("default", { exact: true }).waitFor();
    await field(page, "Size").press("ArrowUp");
    await page.getByRole("button", { name: "Reset Size to its default" }).click();
    await page.getByText("default", { exact: true }).waitFor();
    await page.getByLabel("Day of Due").fill("2024-02-29");
    await page.getByRole("button", { name: /^Tag/ }).click();
    await page.getByRole("button", { name: "Show 50 more" }).click();
    await type(field(page, "150"), "z");
    await save(page);
    await poll(saved).toBe(text.replace("01-31", "02-29").replace("a</tag></r>", "z</tag></r>"));
  });

  test("a pane is resized by keys", async () => {
    const { page } = await edit(POM);
    const width = async () => (await page.getByRole("navigation").boundingBox()).width;
    const before = await width();
    await page.getByRole("separator", { name: "Width of the left pane" }).press("ArrowRight");
    expect(await width()).toBeGreaterThan(before);
  });

  test("the manual's page for embedding works as it stands", async () => {
    const files = {
      "/": /```html\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/editor.md"), "utf8"))[1],
      "/order.bpmn": BPMN,
      "/propbind-process.js": readFileSync(join(ROOT, "dist/browser/propbind-process.js")),
    };
    const server = createServer(({ url }, response) =>
      response.writeHead(200, { "content-type": url === "/" ? "text/html" : "text/javascript" }).end(files[url]),
    );
    onTestFinished(() => server.close().closeAllConnections());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const page = await open(`http://127.0.0.1:${server.address().port}/`);
    const [logged] = await Promise.all([page.waitForEvent("console"), type(field(page, "Name"), "Sales")]);
    expect(logged.text()).toBe(BPMN.replace("Orders", "Sales"));
    await shows(page, /Sales/);
  });
});
