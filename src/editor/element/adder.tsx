import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Row } from "../../descriptors/index.js";
import { LONGEST_LIST, options } from "./control.js";
import { type Apply, keyOf, type View } from "./source.js";

/** The box that adds an item to a collection, or makes an object that is absent. */
export function Adder({ row, apply, view }: { row: Row; apply: Apply; view: View }): JSX.Element | null {
  const { addable = [], choices, label, path } = row;
  const { drafts, source, say } = view;
  const [picked, setPicked] = useState<string>();
  const [chosen, setChosen] = useState<string>();
  if (addable.length === 0 || choices?.length === 0) return null;
  const kind = addable.find(({ value }) => value === picked) ?? addable[0];
  const isList = kind.simple && choices && choices.length <= LONGEST_LIST;
  const choice = (choices?.find(({ value }) => value === chosen) ?? choices?.[0])?.value;
  const rowKey = keyOf(source, path);
  const [key, text] = (["newKey", "newValue"] as const).map((field) => drafts.get(rowKey, field)?.text ?? "");
  const add = async (): Promise<void> => {
    const result = await apply({ op: "add", path, type: kind.value, text: isList ? choice : text, key });
    if (!result.ok) return;
    drafts.drop({ row: rowKey, field: "newKey" }, key);
    drafts.drop({ row: rowKey, field: "newValue" }, text);
    for (const each of new Set([path, result.path ?? path])) source.expand(each, true);
  };
  const type = (field: "newKey" | "newValue", text: string): void => {
    const draft = { row: rowKey, field, label: `${source.getSnapshot().title}, to add to ${label}`, text };
    if (text === "") drafts.drop(draft);
    else drafts.put(draft);
  };
  const box = (field: "newKey" | "newValue", name: string, value: string): JSX.Element => (
    <input
      aria-label={say(`${name} to add to ${label}`)}
      placeholder={say(name)}
      value={value}
      data-draft={value !== "" || undefined}
      onKeyDown={(event) => event.key === "Enter" && add()}
      onInput={({ currentTarget }) => type(field, currentTarget.value)}
    />
  );
  return (
    <div class="adder">
      {addable.length > 1 && (
        <select
          aria-label={say(`Kind to add to ${label}`)}
          value={kind.value}
          onChange={({ currentTarget }) => setPicked(currentTarget.value)}
        >
          {options(addable)}
        </select>
      )}
      {row.keyed && box("newKey", "Key", key)}
      {kind.named && box("newKey", "Tag", key)}
      {row.suggestions && (row.keyed || kind.named) && (
        <select
          class="suggestions"
          aria-label={say(`Known names for ${label}`)}
          title={say(`Known names for ${label}`)}
          value={row.suggestions.includes(key) ? key : ""}
          onChange={({ currentTarget }) => type("newKey", currentTarget.value)}
        >
          {options(["", ...row.suggestions].map((value) => ({ label: value, value })))}
        </select>
      )}
      {isList && (
        <select
          aria-label={say(`Value to add to ${label}`)}
          value={choice}
          onChange={({ currentTarget }) => setChosen(currentTarget.value)}
        >
          {options(choices)}
        </select>
      )}
      {(kind.simple || kind.named) && !isList && box("newValue", "Value", text)}
      <button type="button" aria-label={say(`Add to ${label}`)} onClick={add}>
        + {say("Add")}
      </button>
    </div>
  );
}
