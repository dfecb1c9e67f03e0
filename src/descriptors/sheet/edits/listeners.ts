// Runs the function that `listener="name"` names, after an edit of its row.

import { getMember, isCollection, keysOf, refill, setMember } from "../../../iterators/members.js";
import { extendPath } from "../../../iterators/path-syntax.js";
import { contextOf, findFunction, listenerNameOf, refuseIfAsync } from "../functions.js";
import { currentPath } from "../model.js";
import type { Edit } from "../protocol.js";
import type { Transaction } from "../transaction.js";
import type { Made } from "./guards.js";
import { parseEdit } from "./parse-edit.js";

/** Notes the properties of an object. The function that it gives makes what has been assigned to them since a part of the step. */
function watchProperties(transaction: Transaction, object: object, path: () => string): () => void {
  const contentOf = (value: unknown): unknown[] => (isCollection(value) ? [...value] : []);
  const before = new Map(keysOf(object).map((key) => [key, getMember(object, key)]));
  const contents = new Map([...before].map(([key, value]) => [key, contentOf(value)]));
  return () => {
    for (const key of new Set([...before.keys(), ...keysOf(object)])) {
      const [old, content = []] = [before.get(key), contents.get(key)];
      let value = getMember(object, key);
      const [was, is] = [content.flat(old instanceof Map ? 1 : 0), contentOf(old).flat(old instanceof Map ? 1 : 0)];
      if (isCollection(old) && (was.length !== is.length || was.some((each, index) => each !== is[index]))) {
        if (value === old) value = Array.isArray(old) ? [...old] : old instanceof Set ? new Set(old) : new Map(old);
        refill(old, content);
      }
      if (!Object.is(value, old) && setMember(object, key, old))
        transaction.set(object, key, value, extendPath(path(), key));
    }
  };
}

function relativeTo(base: string, edit: Edit): Edit {
  const absolute = (path: string): string =>
    base === "" || path === "" || /^[.[]/.test(path) ? base + path : `${base}.${path}`;
  const paths = Object.entries(edit).filter(
    ([name, value]) => ["path", "into", "near"].includes(name) && value !== undefined,
  );
  return {
    ...edit,
    ...Object.fromEntries(
      paths.map(([name, path]) => [name, Array.isArray(path) ? path.map(absolute) : absolute(String(path))]),
    ),
  };
}

/** `applyEdit` makes a further edit within the same step. A listener is not called for what it sets off itself. */
export class Listeners {
  private readonly running: { object: object; name: string }[] = [];
  /** Takes in what the innermost listener has assigned so far, and starts to watch again after `work`. */
  private interrupt: ((work: () => void) => void) | undefined;

  constructor(
    private readonly transaction: Transaction,
    private readonly applyEdit: (edit: Edit) => void,
  ) {}

  /** Makes an edit that a listener has asked for. */
  nested(edit: Edit): void {
    if (this.interrupt) this.interrupt(() => this.applyEdit(edit));
    else this.applyEdit(edit);
  }

  run({ cell, value, previous }: Made): void {
    const { transaction, running } = this;
    const name = listenerNameOf(cell);
    const listener = name ? findFunction(transaction.model.settings.listeners, name) : undefined;
    const { object, cell: outer } = cell.node;
    if (!name || !listener || running.some((each) => each.object === object && each.name === name)) return;
    const path = (): string => (outer ? currentPath(outer) : "");
    let takeIn = watchProperties(transaction, object, path);
    const { interrupt } = this;
    running.push({ object, name });
    this.interrupt = (work) => {
      takeIn();
      try {
        work();
      } finally {
        takeIn = watchProperties(transaction, object, path);
      }
    };
    try {
      const edit = (further: Edit): void => this.nested(relativeTo(path(), parseEdit(further)));
      refuseIfAsync(
        `The listener "${name}"`,
        listener({ ...contextOf(transaction.model, cell), value, previous, edit }),
      );
    } finally {
      takeIn();
      running.pop();
      this.interrupt = interrupt;
    }
  }
}
