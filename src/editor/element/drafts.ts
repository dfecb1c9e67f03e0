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

/** The drafts of a sheet. They outlive their rows, so that none is lost when another object is selected. */
export class Drafts {
  private readonly drafts = new Map<string, Draft>();
  /** What the last edit has entailed. */
  notes: Problem[] = [];

  constructor(private readonly onChange: () => void) {}

  get all(): Draft[] {
    return [...this.drafts.values()];
  }

  get(row: string, field: Draft["field"]): Draft | undefined {
    return this.drafts.get(`${field} ${row}`);
  }

  put(draft: Draft): void {
    this.drafts.set(`${draft.field} ${draft.row}`, draft);
    this.onChange();
  }

  /** With `text`, only if the user has not typed on since. */
  drop({ row, field }: Pick<Draft, "row" | "field">, text?: string): void {
    if (text === undefined || this.get(row, field)?.text === text) this.drafts.delete(`${field} ${row}`);
    this.onChange();
  }

  tell(notes: Problem[]): void {
    this.notes = notes;
    this.onChange();
  }
}
