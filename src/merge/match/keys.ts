// What tells an element from its siblings: an attribute, as in `<task id="a">`, or a child, as in `<artifactId>a</artifactId>`.

import { groupBy } from "../../iterators/group-by.js";
import type { Node } from "../tree/node.js";

export interface Field {
  /** The expanded name, with "@" before that of an attribute. */
  name: string;
  /** The same as it is written, for a path. */
  label: string;
  local: string;
  value: string;
}

export interface Key {
  fields: Field[];
  /** Equal for equal keys. */
  text: string;
  /** Whether it is an attribute such as `id`, which is usually unique in a whole document. */
  isId: boolean;
}

/** Names that say that a field is a key, the surest first. All fields that fit the same pattern are one key together. */
const KEY_NAMES = [/^(?:id|uuid|guid)$/i, /^(?:name|key|include)$/i, /[a-z](?:I[dD]|Name|Key)$|[_-](?:id|name|key)$/];

/** A key that only the data shows is looked for among so many fields. */
const MOST_TRIED = 8;

/** A number alone is no key, since points and amounts are equal by chance. */
export function isNumeric(value: string): boolean {
  return /^\s*[-+]?[\d.]+(?:[eE][-+]?\d+)?\s*$/.test(value);
}

function attributeFields({ attributes }: Node): Field[] {
  return attributes.map(({ name, written, value }) => ({
    name: `@${name}`,
    label: `@${written.qualified}`,
    local: written.local,
    value,
  }));
}

function childField({ name, written, simpleText }: Node): Field[] {
  return written && simpleText ? [{ name, label: written.qualified, local: written.local, value: simpleText }] : [];
}

/** The children that are a text, and the only one of their name. */
function childFields({ children }: Node): Field[] {
  return [...groupBy(children, ({ name }) => name).values()].flatMap((all) => (all[1] ? [] : childField(all[0])));
}

function keyFrom(fields: Field[]): Key | undefined {
  if (fields.length === 0) return undefined;
  const parts = fields.map(({ name, value }) => `${name}=${value}`);
  return {
    fields,
    text: parts.sort().join("\0"),
    isId: fields[0].name[0] === "@" && KEY_NAMES[0].test(fields[0].local),
  };
}

function namedKey(fields: Field[]): Key | undefined {
  const pattern = KEY_NAMES.find((each) => fields.some(({ local }) => each.test(local)));
  return pattern && keyFrom(fields.filter(({ local }) => pattern.test(local)));
}

function fieldNamed(node: Node, name: string): Field[] {
  return (name[0] === "@" ? attributeFields(node) : childFields(node)).filter((field) => field.name === name);
}

/** The first field that all of some siblings have, each with a value of its own. */
function distinctField(siblings: readonly Node[]): string | undefined {
  if (siblings.length < 2) return undefined;
  const isDistinct = ({ name }: Field): boolean => {
    const values = new Set<string>();
    return siblings.every((sibling) => {
      const [field] = fieldNamed(sibling, name);
      return field && !isNumeric(field.value) && values.size < values.add(field.value).size;
    });
  };
  return [...attributeFields(siblings[0]), ...childFields(siblings[0])].slice(0, MOST_TRIED).find(isDistinct)?.name;
}

/** Finds keys, and remembers them. */
export class Keys {
  private readonly named = new Map<Node, Key | undefined>();
  private readonly distinct = new Map<Node, Map<string, string | undefined>>();
  private readonly groups = new Map<Node, Map<string, Node[]>>();

  /** The key that the names of a node's fields point to. */
  ownKey(node: Node): Key | undefined {
    if (node.kind === "pair") return keyFrom(childField(node.children[0]));
    if (!this.named.has(node)) this.named.set(node, namedKey(attributeFields(node)) ?? namedKey(childFields(node)));
    return this.named.get(node);
  }

  /** The key by which the children of `model` are told apart, which is the node's parent in some version. */
  keyIn(model: Node, node: Node): Key | undefined {
    const fields = this.distinct.get(model) ?? new Map<string, string | undefined>();
    this.distinct.set(model, fields);
    if (!fields.has(node.name)) fields.set(node.name, this.fieldAmong(this.childrenNamed(model, node.name)));
    const name = fields.get(node.name);
    return (name !== undefined && keyFrom(fieldNamed(node, name))) || this.ownKey(node);
  }

  /** The field to go by where the names point to no key, or to one that two of the siblings share. */
  private fieldAmong(siblings: readonly Node[]): string | undefined {
    const keys = siblings.flatMap((sibling) => this.ownKey(sibling)?.text ?? []);
    return keys.length > 0 && new Set(keys).size === keys.length ? undefined : distinctField(siblings);
  }

  childrenNamed(parent: Node, name: string): Node[] {
    const groups = this.groups.get(parent) ?? groupBy(parent.children, (child) => child.name);
    this.groups.set(parent, groups);
    return groups.get(name) ?? [];
  }
}
