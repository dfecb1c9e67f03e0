import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Row } from "../../descriptors/index.js";
import type { ControlFactory } from "./source.js";

export interface ControlProps {
  row: Row;
  id: string;
  /** What the user has typed and the model does not hold yet. */
  draft: string | undefined;
  invalid: boolean;
  setDraft(text: string | undefined): void;
  commit(text: string): void;
}

/** Past this many choices a list is no help, and the control is a text field that suggests. */
export const LONGEST_LIST = 200;

const STEPS = new Map([
  ["ArrowUp", 1n],
  ["ArrowDown", -1n],
]);
const RGB = /^#[\da-f]{6}$/i;
const DAY = /^\d{4}-\d\d-\d\d/;

export function CustomControl({ row, id, commit, factory }: ControlProps & { factory: ControlFactory }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => host.current?.replaceChildren(Object.assign(factory(row, commit), { id })),
    [factory, row.path, row.text, row.readOnly],
  );
  return <div ref={host} />;
}

export function Control({ row, id, draft, invalid, setDraft, commit }: ControlProps): JSX.Element {
  const text = draft ?? row.text;
  const common = { id, "aria-invalid": invalid, "aria-describedby": `${id}-notes`, "data-path": row.path };
  if (row.editor === "boolean") {
    const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }): void =>
      commit(String(currentTarget.checked));
    return (
      <input
        {...common}
        type="checkbox"
        checked={draft === undefined || invalid ? row.value === true : draft === "true"}
        indeterminate={row.mixed}
        disabled={row.readOnly}
        onChange={onChange}
      />
    );
  }
  const choices = row.choices ?? [];
  const isList = row.editor === "selection" || row.editor === "reference";
  if (isList && row.params.editable !== "true" && choices.length <= LONGEST_LIST) {
    const has = (value: string): boolean => choices.some((choice) => choice.value === value);
    const extra = [...new Set([...(row.required ? [] : [""]), text])].filter((value) => !has(value));
    return (
      <select
        {...common}
        aria-required={row.required}
        value={text}
        disabled={row.readOnly}
        onChange={({ currentTarget }) => commit(currentTarget.value)}
      >
        {[...extra.map((value) => ({ value, label: value || (row.mixed ? "(several)" : "(none)") })), ...choices].map(
          ({ value, label }) => (
            <option value={value}>{label}</option>
          ),
        )}
      </select>
    );
  }
  const typing = {
    ...common,
    value: text,
    readOnly: row.readOnly,
    placeholder: row.mixed ? "(several)" : undefined,
    "aria-required": row.required,
    "data-draft": draft !== undefined || undefined,
    onInput: ({ currentTarget }: Event) => setDraft((currentTarget as HTMLInputElement).value),
    onChange: ({ currentTarget }: Event) => commit((currentTarget as HTMLInputElement).value),
    // What was typed and typed back sets off no change.
    onBlur: () => draft === row.text && setDraft(undefined),
    onKeyDown(event: KeyboardEvent) {
      const { key, isComposing } = event;
      const field = event.currentTarget as HTMLInputElement;
      const step = row.editor === "integer" && !row.readOnly && /^-?\d+$/.test(field.value) && STEPS.get(key);
      if (key === "Escape") setDraft(undefined);
      // A draft that was put back into its field is no change to the browser.
      else if (key === "Enter" && !isComposing && draft !== undefined && field.tagName === "INPUT") commit(field.value);
      else if (step) commit(String(BigInt(field.value) + step));
      else return;
      if (step) event.preventDefault();
    },
  };
  // A single-line field would drop the line breaks that a value has.
  if (row.editor === "multi-line" || row.text.includes("\n"))
    return (
      <textarea {...typing} rows={Number(row.params.lines) || Math.min(8, Math.max(2, text.split("\n").length))} />
    );
  const suggestions =
    choices.length <= LONGEST_LIST
      ? choices
      : choices.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase())).slice(0, LONGEST_LIST);
  return (
    <>
      <input
        {...typing}
        type="text"
        autocomplete="off"
        inputMode={row.editor === "integer" || row.editor === "number" ? "decimal" : undefined}
        list={isList ? `${id}-list` : undefined}
      />
      {row.isDate && !row.readOnly && (
        <input
          type="date"
          aria-label={`Day of ${row.label}`}
          value={DAY.exec(text)?.[0] ?? ""}
          onChange={({ currentTarget: { value } }) =>
            value && commit(DAY.test(text) ? text.replace(DAY, value) : value)
          }
        />
      )}
      {row.editor === "color" && (
        <input
          type="color"
          aria-label={`Choose ${row.label}`}
          value={RGB.test(text) ? text : "#000000"}
          disabled={row.readOnly}
          onChange={({ currentTarget }) => commit(currentTarget.value)}
        />
      )}
      {isList && (
        <datalist id={`${id}-list`}>
          {suggestions.map(({ value, label }) => (
            <option value={value}>{label}</option>
          ))}
        </datalist>
      )}
    </>
  );
}
