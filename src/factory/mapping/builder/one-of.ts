import { listOf } from "../../../errors/wording.js";
import type { ObjectCheck } from "../model.js";

/**
 * A rule for a type's `checks`: only one of these groups of properties may be set. With `required`, one must be.
 *
 * @example
 * ```ts
 * const Payment = x.object({ card: x.element(), iban: x.element() }, { checks: [x.oneOf([["card"], ["iban"]])] });
 * x.mapper("payment", Payment).open("<payment><card/><iban/></payment>").problems[0].code; // → "wrong-count"
 * ```
 */
export function oneOf(
  groups: readonly (readonly string[])[],
  { required = false }: { required?: boolean } = {},
): ObjectCheck {
  const check: ObjectCheck = (object) => {
    const isSet = (property: string): boolean =>
      Object.hasOwn(object, property) && !(Array.isArray(object[property]) && object[property].length === 0);
    const present = groups.flatMap((group) => group.find(isSet) ?? []);
    if (present.length > 1) return `Only one of ${listOf(present)} is allowed.`;
    return required && present.length === 0 ? `One of ${listOf(groups.map(([first]) => first))} is needed.` : undefined;
  };
  return Object.assign(check, { code: "wrong-count" });
}
