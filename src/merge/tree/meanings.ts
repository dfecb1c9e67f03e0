import type { Attribute, Node } from "./node.js";

/** Gives one number to all that means the same, so that two subtrees are compared in one step, and with no hash that could collide. */
export class Meanings {
  private readonly numbers = new Map<string, number>();

  of(description: string): number {
    const { numbers } = this;
    return numbers.get(description) ?? numbers.set(description, numbers.size).size - 1;
  }

  /** The order of attributes is no part of it. */
  ofParent(name: string, attributes: readonly Attribute[], children: readonly number[]): number {
    const own = attributes.map(({ meaning }) => meaning);
    return this.of(`${name}\0${own.length > 1 ? own.sort() : own}\0${children}`);
  }

  ofValue(name: string, value: string): number {
    return this.of(`${name}=${value}`);
  }
}

/** The meanings of all that a node has directly: its attributes and its children, or its own value. */
export function featuresOf({ attributes, children, kind, meaning }: Node): number[] {
  return kind === "element" || kind === "pair" ? [...attributes, ...children].map((each) => each.meaning) : [meaning];
}
