// After a step in the tree, the sheet shows the former object until the server answers. Keys that are meant for the new one
// are held for that long, and then played to it.

import type { PropbindSheet } from "../element/sheet-element.js";
import type { Client } from "./client.js";

type Field = HTMLInputElement | HTMLTextAreaElement;

function tab(sheet: ShadowRoot, backwards: boolean): void {
  const stops = [...sheet.querySelectorAll<HTMLElement>(":is(input, select, textarea, button):not(:disabled)")];
  const next = stops[stops.indexOf(sheet.activeElement as HTMLElement) + (backwards ? -1 : 1)];
  next?.focus();
  if (next instanceof HTMLInputElement) next.select();
}

/** Does what the browser would have done. `execCommand` is the one way to type that a field takes for the user's. */
function play(event: KeyboardEvent, sheet: ShadowRoot): void {
  const { key } = event;
  const field = sheet.activeElement as Field | null;
  const isShortcut = (event.ctrlKey && !event.altKey) || event.metaKey;
  if (key === "Tab") tab(sheet, event.shiftKey);
  else if (!field?.dispatchEvent(new KeyboardEvent("keydown", event))) return;
  else if (isShortcut) key === "a" && field.select?.();
  else if (key === "Backspace" || key === "Delete") document.execCommand(key === "Delete" ? "forwardDelete" : "delete");
  else if (key === "Home" || key === "End") {
    const place = key === "Home" ? 0 : field.value.length;
    field.setSelectionRange?.(place, place);
  } else if (key === "Enter" && field instanceof HTMLTextAreaElement) document.execCommand("insertLineBreak");
  else if ([...key].length === 1) document.execCommand("insertText", false, key);
}

export function holdKeys(client: Client, element: PropbindSheet, signal: AbortSignal): void {
  const held: KeyboardEvent[] = [];
  const onKeyDown = async (event: KeyboardEvent): Promise<void> => {
    const leavesTree = event.key === "Tab" && !event.shiftKey && (event.target as Element).matches?.(".tree");
    if (!event.isTrusted || !(held.length > 0 || (leavesTree && client.isSelecting))) return;
    event.preventDefault();
    event.stopPropagation();
    if (held.push(event) > 1) return;
    await client.settled();
    for (const each of held.splice(0)) play(each, element.shadowRoot as ShadowRoot);
  };
  addEventListener("keydown", onKeyDown, { capture: true, signal });
}
