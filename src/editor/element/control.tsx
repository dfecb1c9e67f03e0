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
  say(text: string): string;
  setDraft(text: string | undefined): void;
  commit(text: string): void;
}

/** Past this many choices a list is no help, and the control is a text field that suggests. */
export const LONGEST_LIST = 200;

const STEPS = new Map([
  ["ArrowUp", 1n],
  ["ArrowDown", -1n],
]);
const FOCUSABLE = "input, select, textarea, button, [tabindex]";
const RGB = /^#[\da-f]{6}$/i;
const DAY = /^\d{4}-\d\d-\d\d/;

export function options(all: { label: string; value: string }[]): JSX.Element[] {
  return all.map(({ label, value }) => <option value={value}>{label}</option>);
}

/** A control that has the focus stays in place when the row takes the text that it has committed. */
export function CustomControl(props: ControlProps & { factory: ControlFactory }): JSX.Element {
  const { row, id, factory } = props;
  const host = useRef<HTMLDivElement>(null);
  const state = useRef({ props, committed: undefined as string | undefined });
  state.current.props = props;
  useLayoutEffect(() => {
    const hadFocus = host.current?.matches(":focus-within");
    if (hadFocus && state.current.committed === row.text && !row.readOnly) return;
    const commit = (text: string): void => {
      state.current.committed = text;
      state.current.props.commit(text);
    };
    const control = Object.assign(factory(row, commit), { id });
    state.current.committed = undefined;
    host.current?.replaceChildren(control);
    if (hadFocus) (control.querySelector<HTMLElement>(FOCUSABLE) ?? control).focus();
  }, [factory, row.path, row.text, row.readOnly]);
  return <div ref={host} />;
}

/** A closed list tells of a change at each arrow key. That only moves through the choices: Enter, or leaving it, commits. */
function ChoiceList({ row, id, draft, invalid, say, setDraft, commit }: ControlProps): JSX.Element {
  const isInKey = useRef(false);
  const { choices = [] } = row;
  const text = draft ?? row.text;
  const has = (value: string): boolean => choices.some((choice) => choice.value === value);
  const extra = [...new Set([...(row.required ? [] : [""]), row.text, text])].filter((value) => !has(value));
  const offered = [
    ...extra.map((value) => ({ value, label: value || say(row.mixed ? "(several)" : "(none)") })),
    ...choices,
  ];
  const finish = (): unknown => draft !== undefined && !invalid && commit(draft);
  const onKeyDown = (event: KeyboardEvent): void => {
    isInKey.current = true;
    setTimeout(() => (isInKey.current = false));
    if (event.key === "Escape") setDraft(undefined);
    if (event.key !== "Enter" || draft === undefined) return;
    event.preventDefault();
    commit(draft);
  };
  return (
    <select
      {...commonProps(row, id, invalid)}
      aria-required={row.required}
      data-draft={draft !== undefined || undefined}
      value={text}
      disabled={row.readOnly}
      onKeyDown={onKeyDown}
      onKeyPress={onKeyDown}
      onPointerDown={() => (isInKey.current = false)}
      onBlur={finish}
      onChange={({ currentTarget: { value } }) =>
        isInKey.current ? setDraft(value === row.text ? undefined : value) : commit(value)
      }
    >
      {options(offered)}
    </select>
  );
}

function commonProps(row: Row, id: string, invalid: boolean): object {
  return { id, "aria-invalid": invalid, "aria-describedby": `${id}-notes`, "data-path": row.path };
}

export function Control(props: ControlProps): JSX.Element {
  const { row, id, draft, invalid, say, setDraft, commit } = props;
  const text = draft ?? row.text;
  const common = commonProps(row, id, invalid);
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
  if (isList && row.params.editable !== "true" && choices.length <= LONGEST_LIST) return <ChoiceList {...props} />;
  const typing = {
    ...common,
    value: text,
    readOnly: row.readOnly,
    placeholder: row.mixed ? say("(several)") : undefined,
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
          aria-label={say(`Day of ${row.label}`)}
          value={DAY.exec(text)?.[0] ?? ""}
          onChange={({ currentTarget: { value } }) =>
            value && commit(DAY.test(text) ? text.replace(DAY, value) : value)
          }
        />
      )}
      {row.editor === "color" && (
        <input
          type="color"
          aria-label={say(`Choose ${row.label}`)}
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
