import { fingerprintOf } from "../../../iterators/fingerprint.js";
import { NONE } from "../../../xmlio/outline.js";
import { type Formatting, formattingOf } from "../../plan/formatting.js";
import type { Origins } from "../../read/origins.js";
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

  constructor(private readonly origins: Origins) {
    this.evidence = new Uint8Array(origins.outline.count);
  }

  isFree(element: number): boolean {
    return this.evidence[element] === Evidence.none;
  }

  claim(match: Match, element: number, evidence: Evidence): void {
    match.element = element;
    match.evidence = evidence;
    this.evidence[element] = evidence;
  }

  /** For an element that is unchanged, with all that it holds. */
  claimWhole(element: number): void {
    const end = this.origins.outline.after(element);
    for (let each = element; each < end; each++) this.evidence[each] = Evidence.identity;
  }

  /**
   * Whether weaker evidence may join the two. An object that was read elsewhere, or that brings unknown content of its
   * own, knows what its element held, and gets nothing else.
   */
  allows(match: Match, element: number): boolean {
    const { origins } = this;
    if (match.element !== NONE || !this.isFree(element)) return false;
    if (match.isObject !== origins.holdsObject(element)) return false;
    if (!match.isObject) return true;
    if ((match.item.plan.type.kind === "any") !== (origins.roles[element] === "tree")) return false;
    if (formattingOf(match.item.object) === undefined) return true;
    return (
      fingerprintOf(keptBy(match.item.formatting)) ===
      fingerprintOf(keptBy(formattingOf(origins.owners[element] as object)))
    );
  }

  /** Whether an element, or one inside it, holds unknown content. */
  holdsContent(top: number): boolean {
    const { outline, roles, owners } = this.origins;
    for (let element = top; element < outline.after(top); element++) {
      const role = roles[element];
      if ((role === "object" || role === "part") && formattingOf(owners[element] as object)?.content) return true;
    }
    return false;
  }
}
