import type { ModelView } from "../descriptors/model-view.js";
import { printable } from "../errors/code-frame.js";
import { unknownContent } from "../factory/index.js";
import { type Item, isImplied, walk } from "../factory/internal.js";
import { groupBy } from "../iterators/group-by.js";
import { extendPath } from "../iterators/path-syntax.js";
import { isElement, type XmlElement } from "../xmlio/tree.js";

const LONGEST_VALUE = 80;

function shown(text: string): string {
  return JSON.stringify(text.length > LONGEST_VALUE ? `${text.trim().slice(0, LONGEST_VALUE - 3)}...` : text);
}

function treeLine({ name, attributes, children }: XmlElement): string {
  const text = children.filter((child) => typeof child === "string").join("");
  const parts = Object.entries(attributes).map(([key, value]) => ` ${key}=${shown(value)}`);
  return `<${name}${parts.join("")}>${text.trim() === "" ? "" : ` ${shown(text)}`}`;
}

function itemLine(view: ModelView, item: Item): string {
  const { plan, value, object } = item;
  if (value === null) return "null";
  if (plan.type.kind === "any") return treeLine(value as XmlElement);
  const parts =
    item.elided === "value" && plan.simple
      ? []
      : [item.slot.label + (item.variant?.label ? ` (${item.variant.label})` : "")];
  for (const field of plan.fields.values()) {
    const own = field.get(object);
    if (field.kind === "anyAttributes")
      parts.push(...Object.entries(own ?? {}).map(([key, text]) => `${key}=${shown(text)}`));
    if (field.kind === "mixed")
      parts.push(shown((own as unknown[]).map((each) => (typeof each === "string" ? each : "…")).join("")));
    const text =
      field.slots.length > 0 || isImplied(field, own, item.formatting) ? undefined : view.serialize(item, field, own);
    if (text === undefined || (text === "" && field.kind === "text" && !plan.simple)) continue;
    parts.push(`${field.property === item.elided ? "" : field.property + (field.reference ? "→" : "=")}${shown(text)}`);
  }
  const unknown = item.owner && unknownContent(item.owner);
  const names = [
    ...Object.keys(unknown?.attributes ?? {}),
    ...(unknown?.children ?? []).filter(isElement).map(({ name }) => `<${name}>`),
  ];
  return names.length > 0 ? `${parts.join(" ")}  (kept: ${names.join(" ")})` : parts.join(" ");
}

function line(depth: number, step: string, text: string): string {
  return `${"  ".repeat(Math.min(depth, 100))}${step && `${step}: `}${text}`;
}

/** Gives the step from an element to each of its children, by the child's index. */
type Steps = (parent: XmlElement) => (index: number) => string;

/** Adds a line for each element below `top`. */
function addTree(lines: string[], top: XmlElement, topDepth: number, steps: Steps): void {
  const stack: [XmlElement, number, string | undefined][] = [[top, topDepth, undefined]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [element, depth, step] = next;
    if (step !== undefined) lines.push(line(depth, step, treeLine(element)));
    const stepTo = steps(element);
    for (let i = element.children.length; i-- > 0; ) {
      const child = element.children[i];
      if (isElement(child)) stack.push([child, depth + 1, stepTo(i)]);
    }
  }
}

/** A model as an indented tree. Each line starts with the step that a path takes to it. */
export function outline(view: ModelView): string {
  const lines: string[] = [];
  for (const item of walk(view.root)) {
    const property = item.field.property === item.parent?.elided ? "" : item.field.property;
    lines.push(
      line(item.depth, item.index === undefined ? property : extendPath(property, item.index), itemLine(view, item)),
    );
    if (item.plan.type.kind === "any")
      addTree(lines, item.value as XmlElement, item.depth, () => (index) => `children[${index}]`);
  }
  return `${printable(lines.join("\n"))}\n`;
}

/** The same for a document with no mapping. A name is its own XPath step, so only one that repeats gets a label. */
export function plainOutline(root: XmlElement): string {
  const lines = [treeLine(root)];
  addTree(lines, root, 0, ({ children }) => {
    const byName = groupBy(children.keys(), (index) => (isElement(children[index]) ? children[index].name : undefined));
    const labels = new Map(
      [...byName].flatMap(([name, all]) =>
        all.length > 1 ? all.map((index, at) => [index, `${name}[${at + 1}]`] as const) : [],
      ),
    );
    return (index) => labels.get(index) ?? "";
  });
  return `${printable(lines.join("\n"))}\n`;
}
