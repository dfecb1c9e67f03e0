import type { EditRule, RuleEditor } from "../../../factory/index.js";
import type { MadeEdit } from "../../../factory/internal.js";
import * as b from "../model.generated.js";

/** The object that an edit has put into a property, if it has, rather than referred to. */
function placedObjectOf({ op, object, property, value }: MadeEdit, model: RuleEditor): object | undefined {
  const isPlaced = op === "add" && typeof value === "object" && model.parentOf(value as object) === object;
  return isPlaced && !/Refs?$/.test(property) ? (value as object) : undefined;
}

/** The object that an edit has made, also by copying. */
export function newObjectOf(edit: MadeEdit, model: RuleEditor): object | undefined {
  return edit.cause === "move" ? undefined : placedObjectOf(edit, model);
}

/** The object that an edit has given another parent. */
export function movedObjectOf(edit: MadeEdit, model: RuleEditor): object | undefined {
  return edit.cause === "move" ? placedObjectOf(edit, model) : undefined;
}

type Connection = Pick<b.MessageFlow, "sourceRef" | "targetRef">;

/** Joins two different objects, and if it can, two that no connection of the kind leaves or enters yet. */
function join(
  connection: Connection,
  others: readonly Connection[],
  near: object | undefined,
  model: RuleEditor,
): void {
  for (const end of ["sourceRef", "targetRef"] as const) {
    const candidates = model
      .targetsOf(connection, end)
      .filter((each) => ![connection, connection.sourceRef].includes(each as never));
    const taken = new Set<unknown>(others.map((other) => other[end]));
    const named = end === "sourceRef" ? candidates.find((each) => each === near) : undefined;
    const chosen = named ?? candidates.find((each) => !taken.has(each)) ?? candidates[0];
    if (!chosen) throw new Error("There are no two things yet that this could join.");
    model.set(connection, end, chosen as b.BaseElement);
  }
  const [source, target] = [connection.sourceRef, connection.targetRef] as b.FlowElement[];
  model.say(`It leads from ${source.name || source.id} to ${target.name || target.id}, until you choose other ends.`);
}

/** A new object is valid from the start: a flow has two ends, and a boundary event an activity. */
export const completeNewObjects: EditRule = {
  follow(edit, model) {
    const added = newObjectOf(edit, model);
    if (!added || edit.cause === "duplicate") return;
    for (const type of [b.SequenceFlow, b.MessageFlow, b.Association, b.ConversationLink])
      if (model.is<Connection>(added, type)) join(added, model.all<Connection>(type), edit.near, model);
    model.complete(added);
  },
};
