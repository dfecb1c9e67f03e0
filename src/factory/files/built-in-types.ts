// The types of Java's AWT that JCommon reads with no definition. Their values are plain objects, with Java's own words.

import { type Codec, invalid } from "../codecs/codec.js";
import { javaDouble } from "../codecs/java.js";
import * as x from "../mapping/builder/x.js";
import type { ElementType, ObjectDefinition } from "../mapping/model.js";

/** Reads what Java's `Color.decode` does: `#ff0000`, `0xff0000`, or a decimal or octal number. */
function parseColor(text: string): string {
  const [, sign, hex, octal, decimal] = /^\s*([-+]?)(?:(?:#|0x)([\da-f]+)|0([0-7]+)|(\d+))\s*$/i.exec(text) ?? [];
  const size = Number.parseInt(hex ?? octal ?? decimal, hex ? 16 : octal ? 8 : 10);
  if (!(size <= 2 ** 31)) invalid(text, "a colour, as in #ff8000");
  return `#${((sign === "-" ? -size : size) & 0xffffff).toString(16).padStart(6, "0")}`;
}

const color: Codec<string> = x.codec({
  name: "color",
  parse: parseColor,
  format: (rgb) => parseColor(x.string.format(rgb)),
});

/** `dashArray="6.0,1.5"` */
const numbers: Codec<number[]> = x.codec({
  name: "numbers",
  parse: (text) => (text.trim() === "" ? [] : text.split(",").map((each) => javaDouble.parse(each))),
  format: (values) =>
    Array.isArray(values) ? values.map((each) => javaDouble.format(each)).join(",") : invalid(values, "an array"),
});

const named = (name: string): { name: string } => ({ name: `java.awt.${name}` });
const geometry = (name: string, fields: string): ObjectDefinition =>
  x.object(x.attributes(fields, javaDouble), named(`geom.${name}`));

/** A colour and an opacity. */
const Color = x.object(
  { value: x.attribute(color).required(), alpha: x.attribute(x.restrict(x.int, { min: 0, max: 255 })).default(255) },
  named("Color"),
);

const BasicStroke = x.object(
  {
    ...x.attributes("endCap lineJoin", x.int),
    ...x.attributes("lineWidth miterLimit", javaDouble),
    dashArray: x.attribute(numbers),
    dashPhase: x.attribute(javaDouble),
  },
  named("BasicStroke"),
);

/** JCommon writes `type="basic"` on every stroke, also where no multiplex asks for it. */
export const MARKED_STROKE = BasicStroke.extend({ type: x.attribute(x.enum(["basic"])) }, named("BasicStroke"));

const FONT_STYLES = ["plain", "bold", "italic", "bold-italic"] as const;
const Hint = x.object(x.attributes("key value"), named("RenderingHints$Entry"));

/** The multiplexes that hold unless a file has its own for the class: the classes that each value of `type` stands for. */
export const BUILT_IN_MULTIPLEXES = new Map<string, Record<string, string>>([
  ["java.awt.Paint", { color: "java.awt.Color", gradientPaint: "java.awt.GradientPaint" }],
  ["java.awt.Stroke", { basic: "java.awt.BasicStroke" }],
  ...["java.awt.geom.Point2D", "java.awt.geom.Rectangle2D"].map((name): [string, Record<string, string>] => [
    name,
    { float: `${name}$Float`, double: `${name}$Double` },
  ]),
]);

/** By class name. `typeOf` gives the type of a declared class, which a file's multiplex may have changed. */
export function builtInTypes(typeOf: (name: string) => ElementType): Map<string, ObjectDefinition> {
  const point = (): ReturnType<typeof x.element> => x.element(typeOf("java.awt.geom.Point2D") as ObjectDefinition);
  const stop = (): ReturnType<typeof x.element> => x.element(typeOf("java.awt.Color") as ObjectDefinition);
  const types: ObjectDefinition[] = [
    Color,
    BasicStroke,
    x.type(named("GradientPaint"), () => ({ color1: stop(), color2: stop(), point1: point(), point2: point() })),
    x.object(
      { family: x.attribute(), size: x.attribute(x.int), style: x.attribute(x.enum(FONT_STYLES)) },
      named("Font"),
    ),
    x.object(x.attributes("top left bottom right", x.int), named("Insets")),
    x.object({ entries: x.list("entry", Hint) }, named("RenderingHints")),
    ...["Float", "Double"].flatMap((precision) => [
      geometry(`Point2D$${precision}`, "x y"),
      geometry(`Rectangle2D$${precision}`, "x y width height"),
    ]),
  ];
  return new Map(types.map((type) => [type.name as string, type]));
}
