import type { Problem } from "../../errors/index.js";

/** Text that the user has typed, and that the model does not hold. */
export interface Draft {
  /** The row as the source knows it for good. */
  row: string;
  /** Which of the row's fields: its value, or the key or the value in its Add box. */
  field: "value" | "newKey" | "newValue";
  label: string;
  text: string;
  /** Why it was refused. */
  problems?: Problem[];
}

export function keyOfDraft({ row, field }: Pick<Draft, "row" | "field">): string {
  return `${field} ${row}`;
}

/** The drafts of a sheet. They outlive their rows, so that none is lost when another object is selected. */
export class Drafts {
  private readonly drafts = new Map<string, Draft>();
  /** What the last edit has entailed. */
  notes: Problem[] = [];

  /** `onChange` gets the draft that was put or dropped, if one was. */
  constructor(private readonly onChange: (draft?: Pick<Draft, "row" | "field">) => void) {}

  get all(): Draft[] {
    return [...this.drafts.values()];
  }

  get(row: string, field: Draft["field"]): Draft | undefined {
    return this.drafts.get(keyOfDraft({ row, field }));
  }

  put(draft: Draft): void {
    this.drafts.set(keyOfDraft(draft), draft);
    this.onChange(draft);
  }

  /** Takes the drafts that are kept elsewhere, in place of its own. */
  replace(drafts: readonly Draft[]): void {
    this.drafts.clear();
    for (const draft of drafts) this.drafts.set(keyOfDraft(draft), draft);
    this.onChange();
  }

  /** With `text`, only if the user has not typed on since. */
  drop({ row, field }: Pick<Draft, "row" | "field">, text?: string): void {
    if (text === undefined || this.get(row, field)?.text === text) this.drafts.delete(keyOfDraft({ row, field }));
    this.onChange({ row, field });
  }

  tell(notes: Problem[]): void {
    this.notes = notes;
    this.onChange();
  }
}
