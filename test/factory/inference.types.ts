import { expectTypeOf } from "vitest";
import { z } from "zod";
import { type Infer, x } from "../../src/index.js";

const Folder = x.object({
  name: x.attribute().required().key(),
  size: x.attribute(x.long),
  kind: x.attribute(x.enum(["a", "b"])).default("a"),
  note: x.element().nullable(),
  shapes: x.list(x.choice({ dot: x.object({ r: x.attribute(x.int).required() }), label: x.string })),
  get folders() {
    return x.list("folder", Folder);
  },
  get link() {
    return x.attribute(x.ref(Folder));
  },
});
type Folder = Infer<typeof Folder>;

const folder = x.mapper("folder", Folder).read("");
expectTypeOf(folder.name).toEqualTypeOf<string>();
expectTypeOf(folder.size).toEqualTypeOf<bigint | undefined>();
expectTypeOf(folder.kind).toEqualTypeOf<"a" | "b">();
expectTypeOf(folder.note).toEqualTypeOf<string | null | undefined>();
expectTypeOf(folder.folders[0].folders[0].name).toEqualTypeOf<string>();
expectTypeOf(folder.link).toEqualTypeOf<Folder | string | undefined>();
const [shape] = folder.shapes;
if (shape.$element === "dot") expectTypeOf(shape.r).toEqualTypeOf<number>();
else expectTypeOf(shape.value).toEqualTypeOf<string>();
expectTypeOf(Folder.extend({ more: x.list(x.int) }).create({ name: "" }).more).toEqualTypeOf<number[]>();

const Entry = x.object({ key: x.attribute(), value: x.text(x.int).required() });
const Table = x.object({ rows: x.map("row", Entry, { key: "key", value: "value" }) });
expectTypeOf<Infer<typeof Table>["rows"]>().toEqualTypeOf<Map<string, number>>();

class Point {
  constructor(readonly x: number) {}
}
expectTypeOf(
  x.mapper("p", x.instance(Point, { x: x.attribute(x.double) }, { args: ["x"] })).read(""),
).toEqualTypeOf<Point>();
// @ts-expect-error a string cannot fill a number
x.instance(Point, { x: x.attribute(x.string) });
// @ts-expect-error the property is not optional, so the field must be required or have a default
x.type<{ n: number }>({}, () => ({ n: x.attribute(x.int) }));

const Checked = x.object({
  port: x.attribute(z.coerce.number()).required(),
  modes: x.list("mode", z.enum(["a", "b"])),
});
expectTypeOf<Infer<typeof Checked>>().toEqualTypeOf<{ port: number; modes: ("a" | "b")[] }>();
