import type { JSX } from "preact";
import type { Row } from "../../descriptors/index.js";
import type { Apply, View } from "./source.js";

interface ToolProps {
  label: string;
  glyph: string;
  disabled?: boolean;
  onClick(): void;
}

export function Tool({ label, glyph, disabled, onClick }: ToolProps): JSX.Element {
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

/** The buttons at the end of a row that move, copy and delete what it shows. */
export function ItemTools({
  row,
  name,
  apply,
  view: { say },
}: {
  row: Row;
  name: string;
  apply: Apply;
  view: View;
}): JSX.Element {
  const { path, position } = row;
  const mover = (direction: string, glyph: string, to: number): JSX.Element => (
    <Tool
      label={say(`Move ${name} ${direction}`)}
      glyph={glyph}
      disabled={to < 0 || to === position?.count}
      onClick={() => apply({ op: "move", path, to })}
    />
  );
  return (
    <span class="tools">
      {position && position.count > 1 && mover("up", "↑", position.index - 1)}
      {position && position.count > 1 && mover("down", "↓", position.index + 1)}
      {row.duplicable && (
        <Tool label={say(`Duplicate ${name}`)} glyph="⊞" onClick={() => apply({ op: "duplicate", path })} />
      )}
      {row.removable && <Tool label={say(`Delete ${name}`)} glyph="✕" onClick={() => apply({ op: "remove", path })} />}
    </span>
  );
}
