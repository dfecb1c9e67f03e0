// What programs do with types beyond declaring them: annotations, generic helpers, and fields that are made at run time.
import { type Codec, type Field, type Infer, type Mapper, type ObjectType, x } from "propbind";

const Line = x.object({ sku: x.attribute().required(), count: x.attribute(x.int).default(1), note: x.element() });
type Line = Infer<typeof Line>;
const line: Line = Line.create({ sku: "a" });

interface Tree {
  children: Tree[];
}
const Tree: ObjectType<Tree> = x.object({
  get children() {
    return x.list("child", Tree);
  },
});

Line satisfies ObjectType<{ sku: string }>;
Line satisfies ObjectType<Partial<Line>>;
Line.extend({ more: x.attribute() }) satisfies ObjectType<Line & { more?: string }>;
[Line, Tree, Tree.extend({}), x.object({})] satisfies ObjectType[];
line satisfies ReturnType<typeof Line.create>;
({ sku: "a" }) satisfies Parameters<typeof Line.create>[0];

const listOf = <T>(type: ObjectType<T>): Mapper<{ all: T[] }> => x.mapper("r", x.object({ all: x.list("a", type) }));
const holding = <T>(codec: Codec<T>): ObjectType<{ value: T }> => x.object({ value: x.text(codec).required() });
const extended = <T>(type: ObjectType<T>) => type.extend({ more: x.attribute() });
const objectOf = <S extends object>(fields: S) => x.object(fields);
listOf(Line).read("").all[0].sku satisfies string;
holding(x.int).create().value satisfies number;
extended(Line).create().sku satisfies string;
objectOf({ a: x.attribute().required() }).create().a satisfies string;

declare const always: Record<string, Field<string, "always">>;
x.object(always).create().anything satisfies string;

// A declared type narrows a field of strings, and takes a type with more properties.
x.type<{ kind?: "a" | "b"; lines: { sku: string }[] }>({}, () => ({ kind: x.attribute(), lines: x.list("l", Line) }));
x.element<{ sku: string }>(Line) satisfies Field<{ sku: string }>;

// Whether recursion compiles can depend on what asks for the type first. Here nothing does.
export const Listed = x.object({
  get all() {
    return x.list("listed", Listed);
  },
  name: x.attribute(),
});
export const Chained = x.object({
  get next() {
    return x.element(Chained);
  },
  name: x.attribute(),
});
