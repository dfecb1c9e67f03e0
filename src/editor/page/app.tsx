import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { PropbindSheet } from "../element/sheet-element.js";
import type { Client } from "./client.js";
import { Changes, Problems } from "./panels.js";
import { PictureView } from "./picture.js";
import { isWithin, Tree } from "./tree.js";

/** Gives the keys of undo, redo and save their usual meaning, and warns before unsaved work is left. */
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
      client.send({ type: "save" });
    } else if ((key === "z" || key === "y") && !field && (event.target as HTMLInputElement).type !== "search") {
      client.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
    } else return;
    event.preventDefault();
  };
  addEventListener("keydown", onKeyDown, controller);
  addEventListener(
    "beforeunload",
    (event) => (client.reply.sheet.dirty || typing()) && event.preventDefault(),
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
    return client.subscribe(() => redraw({}));
  }, []);
  useLayoutEffect(() => listen(client, element), []);
  const { reply, overview, failure } = client;
  const { sheet, sets } = reply;
  const name = reply.file.replace(/.*[\\/](?=.)/, "");
  useEffect(() => {
    document.title = `${sheet.dirty ? "• " : ""}${name} – propbind`;
  });

  const select = (paths: string[]): unknown => client.send({ type: "select", paths });
  const reveal = async (path: string): Promise<void> => {
    await select([overview.outline.findLast((entry) => isWithin(path, entry.path))?.path ?? ""]);
    if (element.focusRow(path) || !path.endsWith("]")) return;
    await client.send({ type: "expand", path: path.replace(/\[[^[]*$/, ""), open: true });
    element.focusRow(path);
  };
  const action = (type: "undo" | "redo" | "save", label: string, keys: string, enabled: boolean): JSX.Element => (
    <button type="button" class={type} title={keys} aria-disabled={!enabled} onClick={() => client.send({ type })}>
      {label}
    </button>
  );
  return (
    <>
      <header>
        <h1 title={reply.file}>{name}</h1>
        <output>{sheet.dirty ? "Unsaved changes" : "Saved"}</output>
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
      {failure && (
        <p class="failure" role="alert">
          {failure.message}
          {failure.code && sheet.dirty && (
            <button type="button" onClick={() => client.download()}>
              Download my version
            </button>
          )}
        </p>
      )}
      <Tree outline={overview.outline} selection={sheet.selection} select={select} />
      <aside ref={aside} aria-label="Properties" />
      <main>
        {overview.pictures.length > 0 && (
          <PictureView pictures={overview.pictures} selection={sheet.selection[0]} select={select} />
        )}
        <Changes hunks={overview.hunks} />
        <Problems problems={overview.problems} reveal={reveal} />
      </main>
    </>
  );
}
