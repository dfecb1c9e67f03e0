import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { editSelected } from "../element/object-tools.js";
import { PropbindSheet } from "../element/sheet-element.js";
import { isWithin } from "../session/protocol.js";
import { Banners } from "./banners.js";
import type { Client } from "./client.js";
import { DiagramView } from "./diagram.js";
import { holdKeys } from "./held-keys.js";
import { Changes, Pending, Problems } from "./panels.js";
import { PictureView } from "./picture.js";
import { Splitter } from "./splitter.js";
import { Tree } from "./tree.js";

/** Gives the keys of undo, redo, duplicate and save their usual meaning, and warns before unsaved work is left. */
function listen(client: Client, element: PropbindSheet): () => void {
  const typing = (): HTMLElement | null | undefined => element.shadowRoot?.querySelector("[data-draft]:focus");
  const controller = new AbortController();
  const onKeyDown = (event: KeyboardEvent): void => {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    const field = typing();
    if (key === "s") {
      // Leaving the field sends what has been typed, before the save.
      field?.blur();
      field?.focus();
      client.send({ type: "save", ifValid: true });
    } else if (key === "d" && !field && client.reply.sheet.duplicable) {
      editSelected(
        { source: client, drafts: element.drafts },
        { op: "duplicate", path: client.reply.sheet.selection[0] },
      );
    } else if ((key === "z" || key === "y") && !field && (event.target as HTMLInputElement).type !== "search") {
      client.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
    } else return;
    event.preventDefault();
  };
  holdKeys(client, element, controller.signal);
  addEventListener("keydown", onKeyDown, controller);
  addEventListener(
    "beforeunload",
    (event) => (client.reply.sheet.dirty || element.pending.length > 0) && event.preventDefault(),
    controller,
  );
  return () => controller.abort();
}

export function App({ client }: { client: Client }): JSX.Element {
  const [, redraw] = useState({});
  const [element] = useState(() => Object.assign(new PropbindSheet(), { sheet: client }));
  const aside = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    aside.current?.append(element);
    client.share(element);
    redraw({});
    element.addEventListener("pending", () => redraw({}));
    return client.subscribe(() => redraw({}));
  }, []);
  useLayoutEffect(() => listen(client, element), []);
  const { reply, overview } = client;
  const { sheet, sets } = reply;
  const name = reply.file.replace(/.*[\\/](?=.)/, "");
  useEffect(() => {
    document.title = `${sheet.dirty ? "• " : ""}${name} – propbind`;
  });

  const select = (paths: string[]): unknown => client.select(...paths);
  const reveal = async (path: string): Promise<void> => {
    const around = overview.outline.filter((entry) => isWithin(path, entry.path));
    // The row of a property is in its object's sheet, though what it holds may have a sheet too.
    const owner = around.at(around.length > 1 && around.at(-1)?.path === path && !path.endsWith("]") ? -2 : -1);
    await select([owner?.path ?? ""]);
    if (element.focusRow(path) || !path.endsWith("]")) return;
    await client.send({ type: "expand", path: path.replace(/\[[^[]*$/, ""), open: true });
    element.focusRow(path);
  };
  const { pending } = element;
  const state = sheet.dirty ? "Unsaved changes" : "Saved";
  const shown = { selection: sheet.selection[0], select };
  const picture = overview.pictures.length > 0 && <PictureView pictures={overview.pictures} {...shown} />;
  const action = (type: "undo" | "redo" | "save", label: string, keys: string, enabled: boolean): JSX.Element => (
    <button
      type="button"
      class={type}
      title={keys}
      aria-disabled={!enabled}
      onClick={() => client.send(type === "save" ? { type, ifValid: true } : { type })}
    >
      {label}
    </button>
  );
  return (
    <>
      <header>
        <h1 title={reply.file}>{name}</h1>
        <output>{pending.length > 0 ? `${state}, ${pending.length} pending` : state}</output>
        {sets.length > 0 && (
          <label>
            View
            <select
              value={reply.set ?? ""}
              onChange={({ currentTarget }) => client.send({ type: "useSet", name: currentTarget.value || null })}
            >
              <option value="">All properties</option>
              {sets.map((set) => (
                <option value={set}>{set}</option>
              ))}
            </select>
          </label>
        )}
        {action("undo", "Undo", "Ctrl+Z", sheet.canUndo)}
        {action("redo", "Redo", "Ctrl+Shift+Z", sheet.canRedo)}
        {action("save", "Save", "Ctrl+S", sheet.dirty)}
      </header>
      <Banners client={client} />
      <Tree outline={overview.outline} comments={overview.comments} selection={sheet.selection} select={select} />
      <aside ref={aside} aria-label="Properties" />
      <main>
        {overview.diagram ? <DiagramView diagram={overview.diagram} {...shown} fallback={picture} /> : picture}
        <Changes hunks={overview.hunks} />
        <Problems problems={overview.problems} reveal={reveal}>
          <Pending pending={pending} reveal={(key) => reveal(client.pathOf(key) ?? "")} />
        </Problems>
        <Splitter side="left" start={20} />
        <Splitter side="right" start={31} />
      </main>
    </>
  );
}
