// A user's module of mappings. The test of the packed package also compiles it, with declarations and the strictest options.
import { type ClassFields, type Infer, type InferInput, type Mapper, type ObjectType, x } from "propbind";

export const Line = x.object({ sku: x.attribute().required(), quantity: x.attribute(x.int).default(1) });
export const NotedLine = Line.extend({ note: x.element() });
export const Order = x.object({ lines: x.list("line", Line), id: x.attribute(x.long) });
export const orders = x.mapper("order", Order);

export const line = x.mapper("line", Line).read("");
export const extended = x.mapper("line", NotedLine).read("");
export const order: Infer<typeof Order> = orders.read("");
export const input: InferInput<typeof orders> = {};

// Defaults and empty lists may be left out at every depth.
orders.write({ lines: [{ sku: "007" }] });
orders.write({ lines: [{ sku: "007" }] } as const);
orders.write({ id: undefined });
orders.write(order);
export const quantity: number | undefined = Order.create({ lines: [{ sku: "007" }] }).lines[0]?.quantity;
Order.create({ lines: [{ sku: "007" }] } as const);
export const tagged: { $element: "line"; sku: string } = Line.build({ $element: "line", sku: "007" });
// @ts-expect-error a misspelt property
orders.write({ lines: [{ sku: "007", quantiy: 2 }] });
// @ts-expect-error a required property is missing
orders.write({ lines: [{ quantity: 2 }] });
// @ts-expect-error a misspelt property
Line.create({ sku: "007", quantiy: 2 });
// @ts-expect-error a required property is missing
Line.build({ quantity: 2 });

// The types that a program may have named still take what is inferred.
export const annotated: ObjectType<{ sku: string; quantity: number }> = Line;
export const ofBase: ObjectType<{ sku: string }> = NotedLine;
export const annotatedMapper: Mapper<Infer<typeof Order>> = orders;
export const anyMapper: Mapper = orders;
export const explicit = x.element<{ sku: string }>(NotedLine);

export const Content = x.choice({ line: Line, label: x.string, "*": x.any });
export const Kinds = x.variants("kind", { noted: NotedLine }, Line);
export const Page = x.object({
  ...x.attributes("host user-name"),
  items: x.list(Content),
  first: x.element(Kinds).nullable(),
  tags: x.set("tag"),
  rest: x.anyAttributes(),
  byName: x.map("entry", Line, { key: "sku" }),
});
export const pages = x.mapper("page", Page);
pages.write({ items: [{ $element: "line", sku: "1" }], first: { $type: "noted", sku: "2" }, tags: new Set(["a"]) });
for (const item of pages.read("").items) {
  if (x.isMember(item, "line")) item.sku satisfies string;
  else if ("$element" in item) item.value satisfies string;
  else item.attributes satisfies object;
  // @ts-expect-error the choice has no such member
  x.isMember(item, "lin");
}
export const extension = x.extension(Line, { colour: x.attribute() });

// Recursion, through a child, a reference and a lookup.
export const Step = x.object({
  id: x.attribute().required().key(),
  get next() {
    return x.attribute(x.ref(Step));
  },
  get first() {
    return x.attribute(x.ref(Step, { resolved: true })).required();
  },
  get others() {
    return x.list("other", x.ref(Step));
  },
  get steps() {
    return x.list(x.choice({ step: Step, note: x.string }));
  },
  get parent() {
    return x.element(Step).nullable();
  },
  get content() {
    return x.element(x.object({ parts: x.mixed(x.choice({ step: Step })) }));
  },
  get flow() {
    return x.lookup(Flow);
  },
});
export const Flow = x.object({ name: x.attribute(), steps: x.list("step", Step) }, { register: "flow" });
export const flows = x.mapper("flow", Flow);
flows.read("").steps[0]?.first.first.flow?.name satisfies string | undefined;
flows.write({ steps: [{ id: "a", first: "a", steps: [{ $element: "step", id: "b", first: "a" }] }] });
// @ts-expect-error a reference may be a key that nothing has
flows.read("").steps[0]?.next?.id;

export class Author {
  id = "";
}
export class Book {
  author?: Author;
  readers = new Set<Author>();
  editors: Author[] = [];
  sequels: Book[] = [];
}
export const AuthorType = x.instance(Author, { id: x.attribute().required().key() });
export const BookType = x.instance(Book, () => ({ sequels: x.list("sequel", BookType) }));
export const Cited = x.instance(Book, {
  author: x.attribute(x.ref(AuthorType)),
  readers: x.set("reader", x.ref(AuthorType)),
  editors: x.attribute(x.tokens(x.ref(AuthorType))),
});
export const Checked = x.instance(Book, (): ClassFields<Book> => ({ sequels: x.list("sequel", Checked) }));
// @ts-expect-error a string is no author
x.instance(Book, { author: x.attribute(x.string) });
// @ts-expect-error a misspelt property
x.instance(Book, { autor: x.attribute(x.ref(AuthorType)) });

export class Point {
  constructor(
    readonly size: number,
    readonly name: string,
  ) {}
}
export class Pixel extends Point {
  colour?: string;
}
const fields = { size: x.attribute(x.int).required(), name: x.attribute().required() };
export const PointType = x.instance(Point, fields, { args: ["size", "name"] });
export const PixelType = PointType.extend(Pixel, { colour: x.attribute() }, { args: ["size", "name"] });
x.mapper("pixel", PixelType).read("").colour satisfies string | undefined;
// @ts-expect-error the arguments are in the wrong order
x.instance(Point, fields, { args: ["name", "size"] });
// @ts-expect-error so are these
PointType.extend(Pixel, {}, { args: ["name", "size"] });
x.instance(Point, fields, { create: ({ size, name }) => new Point(size, name) });

interface Declared {
  id: string;
  note?: string;
  parent?: Declared;
}
export const Declared: ObjectType<Declared> = x.type<Declared>({}, () => ({
  id: x.attribute().required().key(),
  note: x.attribute(),
  parent: x.attribute(x.ref(Declared)),
}));
