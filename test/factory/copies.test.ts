import fc from "fast-check";
import { produce } from "immer";
import { unknownContent, x } from "propbind";
import { bpmn, jpdl3, jpdl4 } from "propbind/process";
import { describe, expect, test } from "vitest";
import { edited } from "../support/xml.js";

const viaJson = (value) => JSON.parse(JSON.stringify(value));
const spreadAll = (list) => list.map((item) => ({ ...item }));

describe("under a mapping that covers part of the document", () => {
  const Track = x.object({ title: x.element(), artist: x.element(), seconds: x.element(x.int) });
  const Album = x.object({ name: x.attribute(), tracks: x.list("track", Track, { wrapper: "tracks" }) });
  const shelves = x.mapper("shelf", x.object({ albums: x.list("album", Album) }));

  /** Every object holds a mark that the mapping does not know, or none. The mark names the object. */
  const mark = (kind, name) =>
    [
      ["", ""],
      [` m:own="${name}"`, ""],
      ["", `<m:own at="${name}"><!--k--><deep/></m:own>`],
    ][kind];
  const render = (albums) =>
    `<shelf xmlns:m="urn:m">${albums
      .map(([kind, tracks], a) => {
        const lines = tracks.map((own, t) => {
          const [attribute, child] = mark(own, `t${a}.${t}`);
          return `\n      <track${attribute}><title>t${a}.${t}</title>${child}<artist>by ${a}.${t}</artist><seconds>060</seconds></track>`;
        });
        const [attribute, child] = mark(kind, `a${a}`);
        return `\n  <album name="a${a}"${attribute}>${child}\n    <tracks>${lines.join("")}\n    </tracks>\n  </album>`;
      })
      .join("")}\n</shelf>`;
  const marksOf = (root) =>
    root.albums
      .flatMap((album) => [album, ...album.tracks])
      .map((object) => [object.name ?? object.title, JSON.stringify(unknownContent(object))]);

  const at = (list, pick) => list[pick % list.length];
  const inAlbum = (change) => (root, pick) => {
    const target = at(root.albums, pick);
    return {
      ...root,
      albums: root.albums.map((album) => (album === target ? { ...album, tracks: change(album.tracks, pick) } : album)),
    };
  };
  const without = (list, pick) => list.filter((_, index) => index !== pick % list.length);
  const STEPS = {
    clone: (root) => structuredClone(root),
    json: viaJson,
    spread: (root) => ({ ...root, albums: spreadAll(root.albums) }),
    reverse: (root) => ({ ...root, albums: spreadAll(root.albums).reverse() }),
    dropAlbum: (root, pick) => ({ ...root, albums: spreadAll(without(root.albums, pick)) }),
    dropTrack: inAlbum((tracks, pick) => spreadAll(without(tracks, pick))),
    sortTracks: inAlbum((tracks) => spreadAll(tracks).sort((a, b) => b.title.localeCompare(a.title))),
    addTrack: inAlbum((tracks, pick) => [...tracks, { title: `new${pick}`, artist: `new${pick}`, seconds: 60 }]),
    addAlbum: (root, pick) => ({ ...root, albums: [...root.albums, { name: `new${pick}`, tracks: [] }] }),
    immer: (root, pick) =>
      produce(root, (draft) => {
        const track = at(at(draft.albums, pick)?.tracks ?? [], pick >> 2);
        if (track) track.seconds = pick;
      }),
  };

  test("however the objects are copied, each keeps its own unknown content and gets no other", () => {
    const kind = fc.nat(2);
    const albums = fc.array(fc.tuple(kind, fc.array(kind, { maxLength: 4 })), { minLength: 1, maxLength: 4 });
    const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(999)), { maxLength: 6 });
    const none = JSON.stringify(unknownContent({}));
    const property = fc.property(albums, steps, (spec, all) => {
      const document = shelves.open(render(spec));
      const own = new Map(marksOf(document.root));
      for (const [step, pick] of all) document.root = STEPS[step](document.root, pick);
      const saved = shelves.open(document.toString()).root;
      expect(viaJson(saved)).toEqual(viaJson(document.root));
      for (const [name, content] of marksOf(saved)) expect(content, name).toBe(own.get(name) ?? none);
      if (all.every(([step]) => ["clone", "json", "spread"].includes(step)))
        expect(document.toString()).toBe(render(spec));
    });
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 500) });
  });
});

describe("a new object inherits nothing", () => {
  const User = x.object({ name: x.attribute(), role: x.attribute(), active: x.attribute(x.boolean) });
  const teams = x.mapper("team", x.object({ users: x.list("user", User), lead: x.element(User) }));

  test("where it agrees with a sibling as much as with the one that left", () => {
    const ann = '<user name="ann" role="dev" active="1"/>';
    const saved = edited(teams, `<team>${ann}<user name="bo" role="dev" active="1" key="k"/></team>`, ({ users }) =>
      users.splice(1, 1, { name: "cy", role: "dev", active: true }),
    );
    expect(saved).toBe(`<team>${ann}<user name="cy" role="dev" active="true"/></team>`);
  });

  test("in a property that holds one element, also of a spread", () => {
    const saved = edited(teams, '<team u="1"><lead name="bo" key="k"/></team>', (root, document) => {
      document.root = { ...root, lead: { name: "cy" } };
    });
    expect(saved).toBe('<team u="1"><lead name="cy"/></team>');
  });

  test("as an entry of a map", () => {
    const Entry = x.object({ key: x.attribute(), value: x.text() });
    const maps = x.mapper("map", x.object({ all: x.map("e", Entry, { key: "key", value: "value" }) }));
    const saved = edited(maps, '<map><e key="a" u="1">1</e><e key="b" u="2">2</e><e key="b">3</e></map>', ({ all }) => {
      all.set("a", "0").set("c", "2").delete("b");
    });
    expect(saved).toBe('<map><e key="a" u="1">0</e><e key="c">2</e></map>');
  });

  test("from another document, whose prefixes mean something else", () => {
    const [theirs] = teams.read('<team xmlns:v="urn:theirs"><user name="bo" v:k="1"/></team>').users;
    const saved = edited(teams, '<team xmlns:v="urn:ours"><user name="bo" v:old="2"/></team>', ({ users }) => {
      users[0] = { ...theirs };
    });
    expect(saved).toBe('<team xmlns:v="urn:ours"><user xmlns:v="urn:theirs" name="bo" v:k="1"/></team>');
  });
});

describe("references", () => {
  const process = (content) =>
    `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:t="urn:t" xmlns:v="urn:v" targetNamespace="urn:t"><process id="p">${content}</process></definitions>`;

  test("follow the key of an immer copy, in their own spelling", () => {
    const text = process('<task id="one"/><boundaryEvent id="b" attachedToRef="t:one"/>');
    const saved = edited(bpmn, text, (root, document) => {
      document.root = produce(root, (draft) => {
        draft.rootElements[0].flowElements[0].id = "two";
      });
    });
    expect(saved).toBe(text.replaceAll("one", "two"));
  });

  test("survive JSON, which copies their targets", () => {
    const text = `<process-definition><state name="a"><transition to="/s/b"/></state><super-state name="s"><state name="b" async="true"><description>d</description></state></super-state></process-definition>`;
    const document = jpdl3.open(text);
    document.root = viaJson(document.root);
    expect(document.toString()).toBe(text);
    document.root.nodes[1].nodes[0].name = "c";
    expect(document.toString()).toBe(text.replace("/s/b", "s/c").replace('"b"', '"c"'));
  });

  test("in a clone follow a renamed target, though the clone holds its own copy of that target", () => {
    const text = process('<task id="a"/><task id="b"/><sequenceFlow id="f" sourceRef="a" targetRef="b"/>');
    const saved = edited(bpmn, text, (root) => {
      const elements = root.rootElements[0].flowElements;
      elements[2] = { ...structuredClone(elements[2]), name: "next" };
      elements[1] = { ...elements[1], id: "c" };
    });
    expect(saved).toBe(
      process('<task id="a"/><task id="c"/><sequenceFlow id="f" sourceRef="a" targetRef="c" name="next"/>'),
    );
  });

  test.each([
    ["in place", (nodes) => Object.assign(nodes[1], { name: "c" })],
    ["in a spread", (nodes) => nodes.splice(1, 1, { ...nodes[1], name: "c" })],
  ])("in a clone mean the same to a save, to check and to referencesTo, after a rename %s", (_, rename) => {
    const text =
      '<process-definition><state name="a"><transition name="t" to="b"/></state><state name="b"/></process-definition>';
    const document = jpdl3.open(text);
    const { nodes } = document.root;
    nodes[0].transitions = structuredClone(nodes[0].transitions);
    rename(nodes);
    expect(document.toString()).toBe(text.replaceAll('"b"', '"c"'));
    expect(document.check()).toEqual([]);
    expect(document.referencesTo(nodes[1])).toEqual([{ object: nodes[0].transitions[0], property: "to" }]);
  });

  test.each([
    [
      "a deep copy that keeps its name",
      (transition) => ({ ...structuredClone(transition), g: "3,4" }),
      ['"1,2"', '"3,4"'],
    ],
    ["a spread under another name", (transition) => ({ ...transition, name: "u" }), ['"t"', '"u"']],
  ])("follow a rename from %s, though it has no key", (_, copy, edit) => {
    const text =
      '<process name="p"><task name="a"><transition name="t" to="b" g="1,2"/></task><end name="b"/></process>';
    const document = jpdl4.open(text);
    const [task, end] = document.root.activities;
    task.transitions[0] = copy(task.transitions[0]);
    end.name = "c";
    expect(document.toString()).toBe(text.replace(...edit).replaceAll('"b"', '"c"'));
    expect(document.check()).toEqual([]);
  });

  test("in a deep copy under another id keep their prefix", () => {
    const flow = '<sequenceFlow id="f" sourceRef="a" targetRef="a"/>';
    const edge = (id) => `<association id="${id}" sourceRef="t:a" targetRef="t:f" associationDirection="One"/>`;
    const document = bpmn.open(process(`<task id="a"/>${flow}${edge("s")}`));
    const { artifacts } = document.root.rootElements[0];
    expect(artifacts[0].sourceRef.id).toBe("a");
    artifacts[0] = { ...structuredClone(artifacts[0]), id: "t" };
    expect(document.toString()).toContain(edge("t"));
  });

  describe.each([
    ["most of whose values agree with the original's", ' g="1,2"'],
    ["that has little in common with the original", ""],
  ])("in a deep copy under another name, %s,", (_, label) => {
    const text = `<process name="p"><task name="a"><transition name="t" to="b"${label}/></task><end name="b"/></process>`;
    const withCopy = () => {
      const document = jpdl4.open(text);
      const { activities } = document.root;
      activities[0].transitions[0] = { ...structuredClone(activities[0].transitions[0]), name: "u" };
      return { document, activities };
    };

    test("keep their key", () => {
      const { document, activities } = withCopy();
      expect(document.toString()).toBe(text.replace('"t"', '"u"'));
      expect(document.check()).toEqual([]);
      expect(document.referencesTo(activities[1])).toEqual([{ object: activities[0].transitions[0], property: "to" }]);
    });

    test.each([
      ["in place", (activities) => Object.assign(activities[1], { name: "c" })],
      ["in a spread", (activities) => activities.splice(1, 1, { ...activities[1], name: "c" })],
    ])("keep their key and are reported, after a rename of the target %s", (_, rename) => {
      const { document, activities } = withCopy();
      rename(activities);
      expect(document.toString()).toBe(text.replace('"t"', '"u"').replace('name="b"', 'name="c"'));
      expect(document.check().map(({ code }) => code)).toEqual(["dangling-reference"]);
      expect(document.referencesTo(activities[1])).toEqual([]);
    });
  });

  test("check() tells of the objects as they are now", () => {
    const document = bpmn.open(
      process('<task id="a"/><task id="b" v:next="a"/>\n<sequenceFlow id="f" sourceRef="a" targetRef="b"/>'),
    );
    expect(document.check()).toEqual([]);
    const { flowElements } = document.root.rootElements[0];
    flowElements.shift();
    flowElements[0].name = "\0";
    Object.assign(flowElements[1], { id: "b", targetRef: undefined });
    const found = document.check().map(({ code, severity, line, path }) => [code, severity, line, path.slice(28)]);
    expect(found).toEqual([
      ["unwritable", "error", 1, "[0].name"],
      ["missing-value", "error", 2, "[1].targetRef"],
      ["duplicate-key", "error", 2, "[1].id"],
      ["dangling-reference", "error", 2, "[1].sourceRef"],
      ["dangling-reference", "warning", 1, "[0]"],
    ]);
    expect(document.problems).toEqual([]);
  });
});

test("check() counts, and tells of a bad value until it is replaced", () => {
  const mapper = x.mapper("r", x.object({ n: x.attribute(x.int).required(), items: x.list("i", x.int, { max: 1 }) }));
  const document = mapper.open('<r n="x"><i>1</i></r>');
  expect(document.check()).toMatchObject([{ code: "invalid-value", path: "n" }]);
  Object.assign(document.root, { n: 1, items: [1, 2] });
  expect(document.check()).toMatchObject([{ code: "wrong-count", path: "items" }]);
});

test("values that can change in place are watched, and a codec's null is a value", () => {
  const orNull = x.codec({
    name: "n",
    parse: (text) => (text === "" ? null : Number(text)),
    format: (n) => String(n ?? ""),
  });
  const fields = { at: x.attribute(x.dateTime()), words: x.element(x.tokens()), ns: x.list("n", orNull) };
  const text = '<r at="2020-01-01T00:00:00Z"><words>a\n  b</words><n/><n>1</n></r>';
  const saved = edited(x.mapper("r", x.object(fields)), text, ({ at, words, ns }) => {
    at.setUTCFullYear(2021);
    words.push("c");
    ns.push(null);
  });
  expect(saved).toBe('<r at="2021-01-01T00:00:00Z"><words>a\n  b c</words><n/><n>1</n><n/></r>');
});

test("what a constructor refuses is a problem, and can be corrected", () => {
  class Age {
    constructor(years) {
      if (years < 0) throw new RangeError("too young");
      this.years = years;
    }
  }
  const document = x
    .mapper("age", x.instance(Age, { years: x.attribute(x.int) }, { args: ["years"] }))
    .open('<age years="-1"/>');
  expect(document.problems).toMatchObject([{ code: "invalid-value", message: expect.stringContaining("too young") }]);
  expect(document.toString()).toBe('<age years="-1"/>');
  document.root.years = 1;
  expect(document.toString()).toBe('<age years="1"/>');
});

test("unknown content refuses edits that a save would not see", () => {
  const { root } = x.mapper("r", x.object({})).open('<r a="1"><u k="1"/></r>');
  expect(() => Object.assign(unknownContent(root).children[0].attributes, { k: "2" })).toThrow(TypeError);
  expect(() => Object.assign(unknownContent(root).attributes, { a: "2" })).toThrow(TypeError);
});
