import type { JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import type { Edit, EditResult, Row } from "../../descriptors/index.js";
import { Control, CustomControl } from "./control.js";
import type { View } from "./source.js";

type Apply = (edit: Edit) => Promise<EditResult>;

function Tool({
  label,
  glyph,
  disabled,
  onClick,
}: {
  label: string;
  glyph: string;
  disabled?: boolean;
  onClick(): void;
}): JSX.Element {
  return (
    <button
      type="button"
      class="tool"
      aria-label={label}
      title={label}
      aria-disabled={disabled}
      onClick={() => disabled || onClick()}
    >
      {glyph}
    </button>
  );
}

function ItemTools({ row, name, apply }: { row: Row; name: string; apply: Apply }): JSX.Element {
  const { path, position } = row;
  return (
    <span class="tools">
      {position && position.count > 1 && (
        <>
          <Tool
            label={`Move ${name} up`}
            glyph="↑"
            disabled={position.index === 0}
            onClick={() => apply({ op: "move", path, to: position.index - 1 })}
          />
          <Tool
            label={`Move ${name} down`}
            glyph="↓"
            disabled={position.index === position.count - 1}
            onClick={() => apply({ op: "move", path, to: position.index + 1 })}
          />
        </>
      )}
      {row.removable && <Tool label={`Delete ${name}`} glyph="✕" onClick={() => apply({ op: "remove", path })} />}
    </span>
  );
}

function Adder({ row, apply, view }: { row: Row; apply: Apply; view: View }): JSX.Element | null {
  const { addable = [], choices, label, path } = row;
  const [picked, setPicked] = useState<string>();
  const [text, setText] = useState("");
  const [key, setKey] = useState("");
  if (addable.length === 0) return null;
  const kind = addable.find(({ value }) => value === picked) ?? addable[0];
  const add = async (): Promise<void> => {
    const result = await apply({ op: "add", path, type: kind.value, text: text || choices?.[0]?.value, key });
    if (!result.ok) return;
    setText("");
    setKey("");
    for (const each of new Set([path, result.path ?? path])) view.source.expand(each, true);
  };
  const options = (all: typeof addable): JSX.Element[] =>
    all.map((choice) => <option value={choice.value}>{choice.label}</option>);
  const isList = kind.simple && choices && choices.length <= 200;
  return (
    <div class="adder">
      {addable.length > 1 && (
        <select
          aria-label={`Kind to add to ${label}`}
          value={kind.value}
          onChange={({ currentTarget }) => setPicked(currentTarget.value)}
        >
          {options(addable)}
        </select>
      )}
      {row.keyed && (
        <input
          aria-label={`Key to add to ${label}`}
          placeholder="Key"
          value={key}
          onInput={({ currentTarget }) => setKey(currentTarget.value)}
        />
      )}
      {isList && (
        <select
          aria-label={`Value to add to ${label}`}
          value={text || choices[0]?.value}
          onChange={({ currentTarget }) => setText(currentTarget.value)}
        >
          {options(choices)}
        </select>
      )}
      {kind.simple && !isList && (
        <input
          aria-label={`Value to add to ${label}`}
          placeholder="Value"
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      )}
      <button type="button" aria-label={`Add to ${label}`} onClick={add}>
        + Add
      </button>
    </div>
  );
}

/** `outer` hears of edits to this row as an item, since the row may be gone afterwards. */
export function RowView({ row, view, outer }: { row: Row; view: View; outer?: Apply }): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [result, setResult] = useState<EditResult>();
  const reset = (): void => {
    setDraft(undefined);
    setResult((last) => (last?.ok ? last : undefined));
  };
  useEffect(reset, [row.text]);
  const apply: Apply = async (edit) => {
    const outcome = await view.source.apply(edit);
    setResult(outcome);
    return outcome;
  };
  const commit = async (text: string): Promise<void> => {
    setDraft(text);
    if ((await apply({ op: "set", path: row.paths, text })).ok) setDraft((now) => (now === text ? undefined : now));
  };
  const problems = result && !result.ok ? result.problems : row.problems;
  const notes = (
    <div id={`${id}-notes`} class="notes">
      {problems.map(({ message, severity }) => (
        <p class={severity} role="alert">
          {message}
        </p>
      ))}
      {result?.ok && result.problems.length > 0 && (
        <p class="warning">Still pointing to what was deleted: {result.problems.map(({ path }) => path).join(", ")}</p>
      )}
      {row.help && <p class="help">{row.help}</p>}
    </div>
  );

  if (row.editor !== "object" && row.editor !== "collection") {
    const props = {
      row,
      id,
      draft,
      invalid: problems.some(({ severity }) => severity === "error"),
      commit,
      setDraft: (text?: string) => (text === undefined ? reset() : setDraft(text)),
    };
    const factory = Object.hasOwn(view.controls, row.editor) ? view.controls[row.editor] : undefined;
    return (
      <div class="row">
        <label for={id} class={row.required ? "required" : undefined}>
          {row.label}
        </label>
        <div class="value">
          {factory ? <CustomControl {...props} factory={factory} /> : <Control {...props} />}
          <ItemTools row={row} name={row.text || row.label} apply={outer ?? apply} />
        </div>
        {notes}
      </div>
    );
  }
  const title = outer ? row.text : row.label;
  const isOpen = row.expanded || !row.expandable;
  return (
    <div class="branch">
      <div class="head">
        <button
          type="button"
          class="toggle"
          data-path={row.path}
          aria-expanded={row.expandable ? row.expanded : undefined}
          aria-describedby={`${id}-notes`}
          onClick={() => view.source.expand(row.path, !row.expanded)}
        >
          <span class="title">{title}</span>
          {!outer && <span class="summary">{row.text || "none"}</span>}
        </button>
        <ItemTools row={row} name={title} apply={outer ?? apply} />
        {!row.expandable && row.addable?.length === 1 && !row.addable[0].simple && !row.keyed && (
          <Adder row={row} apply={apply} view={view} />
        )}
      </div>
      {(row.expanded || problems.length > 0) && notes}
      {isOpen && (
        <div class="children">
          {row.children?.map((child) => (
            <RowView key={child.path} row={child} view={view} outer={row.editor === "collection" ? apply : undefined} />
          ))}
          {row.omitted && <p class="help">and {row.omitted} more</p>}
          {(row.expandable || row.addable?.length !== 1 || row.addable[0].simple || row.keyed) && (
            <Adder row={row} apply={apply} view={view} />
          )}
        </div>
      )}
    </div>
  );
}
