import { countUpTo } from "../../errors/sorted.js";

export interface Repair {
  start: number;
  end: number;
  text: string;
  message: string;
}

/** One pass of repairs: the text after it, and the way back to the offsets before it. */
export class Revision {
  readonly text: string;
  readonly repairs: Repair[];
  /** Where each repair ends in the new text. */
  private readonly ends: number[] = [];

  constructor(before: string, repairs: Repair[]) {
    this.repairs = repairs.sort((a, b) => a.start - b.start);
    let text = "";
    let from = 0;
    for (const repair of repairs) {
      text += before.slice(from, repair.start) + repair.text;
      from = repair.end;
      this.ends.push(text.length);
    }
    this.text = text + before.slice(from);
  }

  offsetBefore(offset: number): number {
    const passed = countUpTo(this.ends, offset);
    const shifted = passed === 0 ? offset : this.repairs[passed - 1].end + offset - this.ends[passed - 1];
    return Math.min(shifted, this.repairs[passed]?.start ?? shifted);
  }
}
