import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Edit } from "../../descriptors/index.js";
import type { Choice } from "../../descriptors/sheet/protocol.js";
import { options } from "./control.js";
import type { View } from "./source.js";

/** An edit that needs a choice first. */
interface Chooser {
  title: string;
  choices: Choice[];
  editFor(value: string): Edit;
}

/** Makes an edit of the selected object as a whole, tells what that has entailed, and selects what it has made. */
export async function editSelected({ source, drafts }: Pick<View, "source" | "drafts">, edit: Edit): Promise<boolean> {
  const { ok, problems, path } = await source.apply(edit);
  if (ok && path !== undefined && (edit.op === "duplicate" || edit.op === "add")) await source.select?.(path);
  drafts.tell(problems);
  return ok;
}

function ChooserView({ chooser, view, close }: { chooser: Chooser; view: View; close(): void }): JSX.Element {
  const { title, choices, editFor } = chooser;
  const [value, setValue] = useState(choices[0]?.value);
  const list = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => list.current?.focus(), []);
  const confirm = async (): Promise<unknown> => (await editSelected(view, editFor(value))) && close();
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    if (event.key === "Enter") confirm();
    else close();
  };
  if (choices.length === 0) return <p class="help">{view.say("There is no other place for it.")}</p>;
  return (
    <div class="adder">
      <select
        ref={list}
        aria-label={title}
        value={value}
        onKeyDown={onKeyDown}
        onChange={({ currentTarget }) => setValue(currentTarget.value)}
      >
        {options(choices)}
      </select>
      <button type="button" onClick={confirm}>
        {view.say("OK")}
      </button>
    </div>
  );
}

/** The buttons that copy, move, retype and delete the selected object, and add another beside it. */
export function ObjectTools({ view }: { view: View }): JSX.Element {
  const { source, say } = view;
  const { selection, removable, duplicable, types, beside } = source.getSnapshot();
  const [path] = selection;
  const [open, setOpen] = useState<Chooser & { opener: HTMLElement }>();
  const close = (): void => {
    open?.opener.focus();
    setOpen(undefined);
  };
  const opener = (
    label: string,
    getChoices: () => Choice[] | Promise<Choice[]>,
    editFor: Chooser["editFor"],
  ): JSX.Element => {
    const title = say(label);
    const toggle = async ({ currentTarget }: { currentTarget: HTMLElement }): Promise<void> =>
      setOpen(
        open?.title === title ? undefined : { title, editFor, opener: currentTarget, choices: await getChoices() },
      );
    return (
      <button type="button" aria-expanded={open?.title === title} onClick={toggle}>
        {title}…
      </button>
    );
  };
  return (
    <div class="object-tools">
      <div class="buttons">
        {beside &&
          opener(
            "Add beside",
            () => beside.addable,
            (type) => ({ op: "add", path: beside.path, type, near: path }),
          )}
        {duplicable && (
          <button
            type="button"
            aria-label={say("Duplicate the selected object")}
            onClick={() => editSelected(view, { op: "duplicate", path })}
          >
            {say("Duplicate")}
          </button>
        )}
        {removable &&
          source.destinationsOf &&
          opener(
            "Move to",
            () => source.destinationsOf?.(path) ?? [],
            (into) => ({ op: "move", path, into }),
          )}
        {types &&
          opener(
            "Change type",
            () => types,
            (type) => ({ op: "changeType", path, type }),
          )}
        {removable && (
          <button
            type="button"
            class="delete"
            aria-label={say("Delete the selected object")}
            onClick={() => editSelected(view, { op: "remove", path })}
          >
            {say("Delete")}
          </button>
        )}
      </div>
      {open && <ChooserView key={open.title} chooser={open} view={view} close={close} />}
    </div>
  );
}
