import { DescriptorManager, defineDescriptor, inMemory, PropertySheet, TypeRegistry, x } from "propbind";
import { describe, expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { errorOf } from "../support/errors.js";
import { rowAt, rowsOf } from "../support/sheet.js";

const Relay = x.object({ host: x.attribute() }, { name: "Proxy" });
const Server = x.object(
  {
    name: x.attribute(),
    port: x.attribute(x.int),
    proxied: x.attribute(x.boolean),
    mode: x.attribute(x.enum(["fast", "safe"])),
    zone: x.attribute(),
    tags: x.list("tag"),
    proxy: x.element(Relay),
  },
  { name: "Server" },
);
const Mirror = Server.extend({ source: x.attribute() }, { name: "Mirror" });
const farms = x.mapper(
  "farm",
  x.object({ servers: x.list(x.choice({ server: Server, mirror: Mirror })) }, { name: "Farm" }),
);

const file = (...properties) => `<object-descriptor unlisted="show">\n${properties.join("\n")}\n</object-descriptor>`;

function open(files, xml = "<server/>", options = {}) {
  const descriptors = new DescriptorManager({ resources: inMemory(files), mappers: [farms] });
  descriptors.setCustomDescriptorResourcePath("custom");
  const document = farms.open(`<farm>\n${xml}</farm>`);
  const sheet = new PropertySheet(document, { descriptors, ...options });
  sheet.select("servers[0]");
  const set = (name, text) => sheet.apply({ op: "set", path: `servers[0].${name}`, text });
  return { descriptors, document, sheet, set, row: (name) => rowAt(sheet, `servers[0].${name}`) };
}

describe("conditions", () => {
  test.each([
    ["proxied", 'proxied="true"', 'proxied="false"'],
    ["!proxied", "", 'proxied="1"'],
    ["port > 1024 and mode == 'safe'", 'port="8080" mode="safe"', 'port="80" mode="safe"'],
    ["Name != null || port === 1", 'port="1"', 'port="2"'],
    ["name", 'name="a"', 'name=""'],
    ["$element == 'server' ? port : false", 'port="1"', 'port="0"'],
  ])("%s", (condition, holds, fails) => {
    const files = { "ServerProp.xml": file(`<property name="Zone" visible-if="${condition}"/>`) };
    expect(
      [holds, fails].map((attributes) => open(files, `<server ${attributes}/>`).row("zone") !== undefined),
    ).toEqual([true, false]);
  });

  test("a hidden row is not required, keeps its value, and hides the rules of what it holds", () => {
    const files = {
      "ServerProp.xml": file(
        '<property name="Zone" required="true" visible-if="proxied"/>',
        '<property name="Proxy" visible-if="proxied"/>',
      ),
      "ProxyProp.xml": file('<property name="Host" required="true"/>'),
    };
    const { sheet, set, document } = open(files, '<server proxied="true"><proxy/></server>');
    expect(sheet.check().map(({ path, line }) => [path, line])).toEqual([
      ["servers[0].zone", 2],
      ["servers[0].proxy.host", 2],
    ]);
    set("zone", "a");
    set("proxied", "false");
    expect([sheet.check(), document.root.servers[0].zone, set("zone", "b").problems[0].code]).toEqual([
      [],
      "a",
      "read-only",
    ]);
  });

  test("a row that is not enabled refuses edits, and so does all that it holds", () => {
    const { set, row } = open(
      { "ServerProp.xml": file('<property name="Proxy" enabled-if="not empty tags"/>') },
      "<server><proxy/></server>",
    );
    expect([row("proxy").readOnly, set("proxy.host", "h").problems[0].code]).toEqual([true, "read-only"]);
  });

  test("they are inherited, and a custom set overrides them", () => {
    const files = {
      "ServerProp.xml": file('<property name="Zone" visible-if="proxied"/>'),
      "MirrorProp.xml": file('<property name="Zone" display-name="Area"/>'),
      "custom/all/MirrorProp.xml": file('<property name="Zone" visible-if="true"/>'),
    };
    const { descriptors, row } = open(files, "<mirror/>");
    expect(row("zone")).toBeUndefined();
    descriptors.loadCustomDescriptorSet("all");
    expect(row("zone").label).toBe("Area");
  });

  test.each([
    ['visible-if="port >"', "invalid-expression"],
    ['visible-if="proxyed"', "invalid-expression"],
    ['enabled-if="name.constructor(1)"', "invalid-expression"],
    ['choices="zones"', "unknown-function"],
    ['listener="toString"', "unknown-function"],
  ])("%s is told once, with its line, and the row stays in reach", (attribute, code) => {
    const files = { "ServerProp.xml": file('<property name="Name"/>', `<property name="Zone" ${attribute}/>`) };
    const { sheet, set, row } = open(files, "<mirror/><server/><server/>");
    expect(sheet.check()).toMatchObject([{ code, file: "ServerProp.xml", line: 3 }]);
    expect([row("zone").problems[0].line, set("zone", "a").ok]).toEqual([3, true]);
  });
});

describe("choices", () => {
  const files = { "ServerProp.xml": file('<property name="Zone" choices="zones"/>') };

  test("a function gets the object and the document, and a value that it no longer gives is a problem", () => {
    const zones = ({ object, document }) => [`${object.name}-${document.root.servers.length}`];
    const { sheet, set, row } = open(files, '<server name="a"/>', { choices: { zones } });
    expect([row("zone").editor, set("zone", "b-1").ok, set("zone", "a-1").ok]).toEqual(["selection", false, true]);
    set("name", "b");
    expect(sheet.check()).toMatchObject([{ code: "invalid-value", path: "servers[0].zone" }]);
  });

  test.each([
    () => 5,
    async () => [],
    () => [{ name: "a" }],
    () => {
      throw new Error("no");
    },
  ])("a function that fails is a problem of its row: %s", (zones) => {
    const { row, set } = open(files, "<server/>", { choices: { zones } });
    expect([row("zone").problems[0].code, row("zone").choices, set("zone", "a").problems[0].code]).toEqual([
      "user-code-failed",
      [],
      "user-code-failed",
    ]);
  });
});

describe("listeners", () => {
  const files = {
    "ServerProp.xml": file(
      '<property name="Mode" listener="onMode"/>',
      `<property name="Name"><editor-param>listener="org.example.OnName"</editor-param></property>`,
    ),
  };

  test.each([
    [
      "edits",
      ({ edit }) => [edit({ op: "set", path: "port", value: 443 }), edit({ op: "add", path: "tags", text: "t" })],
    ],
    ["assigns", ({ object }) => Object.assign(object, { port: 443 }).tags.push("t")],
    ["does both", ({ object, edit }) => [object.tags.push("t"), edit({ op: "set", path: "port", value: 443 })]],
  ])("what one %s is part of the same step", (_how, onMode) => {
    const { document, sheet, set } = open(files, "<server/>", { listeners: { onMode } });
    const before = document.toString();
    set("mode", "safe");
    expect(document.root.servers[0]).toMatchObject({ port: 443, tags: ["t"] });
    sheet.undo();
    expect([document.toString(), sheet.undo()]).toEqual([before, false]);
    sheet.redo();
    expect(document.root.servers[0]).toMatchObject({ port: 443, tags: ["t"] });
  });

  test("one that throws refuses the edit, and two that edit each other's rows come to an end", () => {
    const onMode = ({ object, value, edit }) => {
      object.port = 1;
      if (value === "fast") throw new Error("Too fast.");
      edit({ op: "set", path: "name", text: `${object.name}!` });
    };
    const OnName = ({ edit }) => edit({ op: "set", path: "mode", text: "safe" });
    const { document, set } = open(files, "<server/>", { listeners: { onMode, OnName } });
    expect([set("mode", "fast").problems[0].message, document.root.servers[0].port]).toEqual(["Too fast.", undefined]);
    expect([set("name", "a").ok, document.root.servers[0].name]).toEqual([true, "a!"]);
  });
});

describe("languages", () => {
  const files = {
    "ServerProp.xml": file(
      '<property name="Name" group="Network"/>',
      '<property name="Port" group="Network" required="true"/>',
    ),
    "ServerProp_de.xml": `<object-descriptor display-name="Rechner">
      <property name="Port" display-name="Anschluß" group="Netz"><description>Ab 1024.</description></property>
      <property name="Zone" display-name="Bereich"/>
      <property name="Mode"><editor-param>selection="Sicher|safe" selection="Neu|new"</editor-param></property></object-descriptor>`,
    "ServerProp_de_CH.xml": file('<property name="Port" display-name="Anschluss"/>'),
    "MirrorProp.xml": file('<property name="Source" group="Network"/>'),
    "custom/few/MirrorProp.xml":
      '<object-descriptor><property name="Port"/><property name="Zone" display-name="Area"/></object-descriptor>',
    "custom/few/MirrorProp_de.xml": file('<property name="Zone" display-name="Gebiet"/>'),
  };

  test("a region falls back to its language and to the file's own, through inheritance", () => {
    const { sheet, row } = open(files, "<mirror/>", { locale: "de-ch" });
    expect([row("port").label, row("port").help, row("name").label]).toEqual(["Anschluss", "Ab 1024.", "Name"]);
    expect(sheet.getSnapshot().groups.map(({ name, rows }) => [name, rows.length])).toEqual([
      ["", 5],
      ["Netz", 3],
    ]);
    expect(row("mode").choices).toEqual([
      { label: "fast", value: "fast" },
      { label: "Sicher", value: "safe" },
    ]);
    sheet.locale = "fr";
    expect(row("port").label).toBe("Port");
  });

  test("a custom set has translations of its own, and inherits the others", () => {
    const { descriptors, sheet } = open(files, "<mirror/>", { locale: "de" });
    descriptors.loadCustomDescriptorSet("few");
    expect(rowsOf(sheet).map(({ label }) => label)).toEqual(["Gebiet", "Anschluß"]);
    expect(descriptors.getDescriptor("Server", { locale: "de" }).displayName).toBe("Rechner");
  });

  test("messages are translated, those of the mapping too", () => {
    const messages = {
      de: {
        "{label} is required.": "{label} fehlt.",
        "{count} items": "{count} Einträge",
        "Expected an integer {rest}": "Eine Zahl, bitte.",
      },
    };
    const { sheet, set, row } = open(files, "<server/>", { locale: "de-AT", messages });
    expect([sheet.check()[0].message, row("tags").text, set("port", "x").problems[0].message]).toEqual([
      "Anschluß fehlt.",
      "0 Einträge",
      "Eine Zahl, bitte.",
    ]);
  });

  test("a locale is no path", () => {
    expect(errorOf(() => open(files, "<server/>", { locale: "../de" })).code).toBe("invalid-argument");
  });
});

describe("the whole model", () => {
  const files = {
    "FarmProp.xml": "<object-descriptor/>",
    "ServerProp.xml": file('<property name="Port" validator="port"><editor-param>max="9000"</editor-param></property>'),
  };
  const validators = {
    port: (port) => (port < 1024 ? { warning: "That needs root." } : port === 6000 && "That is X's."),
  };

  test("check runs the rules of objects that no row shows, beside the mapping's", () => {
    const descriptors = new DescriptorManager({ resources: inMemory(files), mappers: [farms] });
    const document = farms.open(
      '<farm><server port="80"/><mirror port="6000"/><server port="9001"/><server port="x"/></farm>',
    );
    const found = new PropertySheet(document, { descriptors, validators }).check();
    expect(found.map(({ path, severity }) => `${path} ${severity}`).sort()).toEqual([
      "servers[0].port warning",
      "servers[1].port error",
      "servers[2].port error",
      "servers[3].port error",
    ]);
  });

  test("a warning does not refuse, and a result that is no text is an error", () => {
    const { "FarmProp.xml": _, ...shown } = files;
    expect(open(shown, "<server/>", { validators }).set("port", "80")).toMatchObject({
      ok: true,
      problems: [{ severity: "warning" }],
    });
    for (const port of [() => true, () => Promise.reject(new Error("late"))]) {
      const { ok, problems } = open(shown, "<server/>", { validators: { port } }).set("port", "80");
      expect([ok, problems[0].code, problems[0].message]).toEqual([
        false,
        "user-code-failed",
        expect.stringContaining('"port" returned'),
      ]);
    }
  });

  test("the command checks with --resources, and says when those describe nothing", async () => {
    const path = scratch({
      "r/jpdl3/StateProp.xml": file('<property name="Description" required="true"/>'),
      "r/jpdl3/StateProp_de.xml": file(
        '<property name="Description" display-name="Beschreibung"/><property name="Nme"/>',
      ),
      "p.xml": '<process-definition>\n<state name="a"/></process-definition>',
      "plain.xml": "<a/>",
    });
    expect((await propbind(["check", path("p.xml")])).status).toBe(0);
    const { status, stdout } = await propbind(["check", path("p.xml"), "--resources", path("r"), "--locale", "de"]);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/p\.xml:2:1.*Beschreibung is required/)]);
    expect((await propbind(["check", path("r/jpdl3/StateProp_de.xml"), "--resources", path("r")])).stdout).toContain(
      'no property "Nme"',
    );
    expect((await propbind(["check", path("plain.xml"), "--resources", path("r")])).stderr).toContain(
      "It has no types",
    );
  });

  test("readOnly refuses every edit", () => {
    const { sheet, set } = open({}, "<server><tag>a</tag></server>", { readOnly: true });
    expect(rowsOf(sheet).filter((row) => !row.readOnly || row.addable || row.removable || row.position)).toEqual([]);
    expect([set("name", "a").problems[0].code, sheet.getSnapshot().removable]).toEqual(["read-only", false]);
  });

  test("subscribers hear what has changed", () => {
    const { sheet } = open({}, "<server/><server/>");
    const heard = [];
    sheet.subscribe((changes) => heard.push(changes.map(({ op, path }) => `${op} ${path}`)));
    sheet.apply([
      { op: "set", path: "servers[1].name", text: "b" },
      { op: "remove", path: "servers[0]" },
    ]);
    sheet.undo();
    sheet.select("");
    expect(heard).toEqual([
      ["set servers[1].name", "remove servers[0]"],
      ["add servers[0]", "set servers[1].name"],
      [],
    ]);
  });

  test.each([
    null,
    "set",
    {},
    { op: "set" },
    { op: "set", path: 1 },
    { op: "add", path: "servers", index: "0" },
    { op: "move", path: "servers[0]" },
    { op: "constructor", path: "" },
    [[{}]],
  ])("the malformed edit %j is an invalid argument", (edit) =>
    expect(open({}).sheet.apply(edit)).toMatchObject({ ok: false, problems: [{ code: "invalid-argument" }] }),
  );
});

describe("descriptors in code", () => {
  test("they inherit from files, have sets and translations, and need no names", () => {
    const Item = x.object({ code: x.attribute(), size: x.attribute(x.int) });
    const descriptors = new DescriptorManager({
      resources: inMemory({ "ServerProp.xml": file('<property name="Port" display-name="TCP port"/>') }),
      descriptors: [
        defineDescriptor(Mirror, { properties: { port: { params: { max: 99 } }, source: { visibleIf: "port" } } }),
        defineDescriptor(Mirror, { locale: "de", properties: { source: { displayName: "Quelle" } } }),
        defineDescriptor(Mirror, { set: "few", properties: { source: {} } }),
        defineDescriptor(Item, { displayName: "Article", properties: { size: { required: true } } }),
      ],
    });
    const sheet = new PropertySheet(farms.open('<farm><mirror port="1"/></farm>'), { descriptors, locale: "de" });
    sheet.select("servers[0]");
    expect(rowsOf(sheet).map(({ label }) => label)).toEqual(["TCP port", "Quelle"]);
    expect(sheet.apply({ op: "set", path: "servers[0].port", text: "100" }).ok).toBe(false);
    descriptors.loadCustomDescriptorSet("few");
    expect(rowsOf(sheet).map(({ label }) => label)).toEqual(["Quelle"]);
    expect(descriptors.getDescriptor(Item)).toMatchObject({
      displayName: "Article",
      properties: [{ name: "Size", editor: "IntegerEditor" }],
    });
  });

  test("a class needs no registry, and its subclass inherits", () => {
    class Host {
      address = "a";
    }
    class Gateway extends Host {}
    const properties = { address: { displayName: "IP", editor: "StringEditor", enabledIf: "adress" } };
    const descriptors = new DescriptorManager({
      descriptors: [defineDescriptor(Host, { properties })],
      types: new TypeRegistry(),
    });
    expect(rowsOf(new PropertySheet(new Gateway(), { descriptors }))).toMatchObject([
      { label: "IP", problems: [{ code: "invalid-expression" }] },
    ]);
  });
});
