import { fingerprintOf } from "../../../iterators/fingerprint.js";
import { NONE } from "../../../xmlio/outline.js";
import { type Formatting, formattingOf } from "../../plan/formatting.js";
import type { Baseline } from "../baseline.js";
import { Facts } from "./facts.js";
import { Evidence, type Match } from "./match.js";

/** All that formatting keeps of unknown content, as data to compare. */
function keptBy(formatting: Formatting | undefined): unknown {
  if (!formatting?.content) return undefined;
  const { attributes, children, text } = formatting.content;
  const parts = [...(formatting.parts?.values() ?? [])].flat().map(({ bag }) => keptBy(formattingOf(bag)));
  return [attributes, children?.map(({ node }) => node), text, parts];
}

/** Which elements are taken, and on what evidence. Only the very object that was read can stand for one twice. */
export class Claims {
  readonly evidence: Uint8Array;
  readonly facts: Facts;

  constructor(readonly baseline: Baseline) {
    this.evidence = new Uint8Array(baseline.origins.outline.count);
    this.facts = new Facts(baseline);
  }

  isFree(element: number): boolean {
    return this.evidence[element] === Evidence.none;
  }

  /** The elements whose objects are not in the model, or have not been found there yet. */
  freeObjects(): number[] {
    const free: number[] = [];
    for (let each = 0; each < this.evidence.length; each++)
      if (this.isFree(each) && this.baseline.origins.holdsObject(each)) free.push(each);
    return free;
  }

  claim(match: Match, element: number, evidence: Evidence): void {
    match.element = element;
    match.evidence = evidence;
    this.evidence[element] = evidence;
  }

  /** Takes an element that is unchanged, with all that it holds. */
  claimWhole(element: number): void {
    const end = this.baseline.origins.outline.after(element);
    for (let each = element; each < end; each++) this.evidence[each] = Evidence.identity;
  }

  /**
   * Whether weaker evidence may join the two. An object that was read elsewhere, or that brings unknown content of its
   * own, knows what its element held, and gets nothing else.
   */
  allows(match: Match, element: number): boolean {
    const { origins } = this.baseline;
    if (match.element !== NONE || !this.isFree(element)) return false;
    if (match.isObject !== origins.holdsObject(element)) return false;
    if (!match.isObject) return true;
    if ((match.item.plan.type.kind === "any") !== (origins.roles[element] === "tree")) return false;
    if (formattingOf(match.item.object) === undefined) return true;
    return fingerprintOf(keptBy(match.item.formatting)) === fingerprintOf(keptBy(origins.formattingAt(element)));
  }

  /** Whether an element, or one inside it, holds unknown content. */
  holdsContent(top: number): boolean {
    const { origins } = this.baseline;
    for (let each = top; each < origins.outline.after(top); each++)
      if (origins.formattingAt(each)?.content) return true;
    return false;
  }
}
