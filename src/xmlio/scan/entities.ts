import { PropbindError } from "../../errors/propbind-error.js";
import { FORBIDDEN_CHAR, isNcName } from "../chars.js";
import type { EntityTexts } from "../events.js";
import { type Limits, limitOf, pastLimit } from "../limits.js";
import { Fault } from "./cursor.js";

/** `text` is undefined for an external entity. */
export interface Entity {
  text: string | undefined;
  unparsed: boolean;
}

export interface EntityOptions {
  /**
   * For entities that the document uses and does not declare, as a chapter does whose book declares them. With "keep", a
   * reference such as `&app.name;` reads as just that text, and a save leaves it a reference. Or give their texts, by name.
   */
  entities?: "keep" | Readonly<Record<string, string>>;
  /** @internal The declarations of the document that a fragment goes into. */
  declaredEntities?: EntityTexts;
}

/** The entities that come from the options, with their replacement texts. */
export function suppliedEntities({ entities, declaredEntities = new Map() }: EntityOptions): EntityTexts {
  if (entities === undefined || entities === "keep") return declaredEntities;
  if (typeof entities !== "object" || !Object.values(entities ?? [0]).every((text) => typeof text === "string"))
    throw new PropbindError("invalid-argument", 'The option entities must be "keep", or an object of strings.');
  const escaped = (text: string): string => text.replace(/[&<\r]|(?<=\]\])>/g, (char) => `&#${char.charCodeAt(0)};`);
  return new Map([
    ...Object.entries(entities).map(([name, text]) => [name, { text: escaped(text) }] as const),
    ...declaredEntities,
  ]);
}

const PREDEFINED = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));
const MAX_NESTING = 64;
const REFERENCE_IN_MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|&([^\s#&;<]+);/gs;

/** The text between the `&` at `at` and its `;`. `source` itself starts at offset `base`. */
export function referenceAt(source: string, at: number, base = 0): string {
  const end = source.indexOf(";", at);
  const body = end < 0 ? "" : source.slice(at + 1, end);
  if (PREDEFINED.has(body) || /^#(\d+|x[\da-fA-F]+)$/.test(body) || isNcName(body)) return body;
  throw new Fault('A "&" must start a reference such as "&amp;".', base + at);
}

/** The character of a reference such as `#38` or `#x26`. */
export function referencedChar(body: string, at: number, allowsControls = false): string {
  const code = body[1] === "x" ? Number.parseInt(body.slice(2), 16) : Number(body.slice(1));
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
  const isControl = code > 0 && code < 32;
  if (FORBIDDEN_CHAR.test(char) && !(isControl && allowsControls))
    throw new Fault(`"&${body};" names a character that XML ${isControl ? "1.0 " : ""}does not allow.`, at);
  return char;
}

/** The text of a character reference or a predefined entity. */
export function builtIn(body: string, at: number, allowsControls = false): string | undefined {
  return body[0] === "#" ? referencedChar(body, at, allowsControls) : PREDEFINED.get(body);
}

/** A document's general entities, and the guards on expanding them. */
export class Entities {
  readonly declared = new Map<string, Entity>();
  /** Whether declarations that we do not read could define more. If not, an undeclared entity is malformed. */
  incomplete = false;
  /** Characters added so far. */
  spent = 0;
  /** Characters of the document so far, which raise the allowance. */
  earned = 0;
  /** References that could not be expanded, until the scanner reports them. */
  readonly unresolved: { message: string; external: boolean }[] = [];
  private readonly active: string[] = [];

  private readonly supplied: EntityTexts;

  constructor(
    private readonly limits: Limits & EntityOptions & { recover?: boolean },
    /** Whether the document is XML 1.1. */
    public allowsControls = false,
  ) {
    this.supplied = suppliedEntities(limits);
  }

  spend(characters: number, at: number): void {
    this.spent += characters;
    if (this.spent <= limitOf(this.limits, "maxExpansion") + this.earned) return;
    throw new Fault(pastLimit("The expansion of entities", this.limits, "maxExpansion"), at, "limit-exceeded");
  }

  /** Runs `use` on an entity's text, guarded against loops and bombs. A fault inside is placed at the reference. */
  within<T>(name: string, text: string, at: number, use: () => T): T {
    if (this.active.includes(name)) throw new Fault(`The entity "${name}" refers to itself.`, at);
    if (this.active.length === MAX_NESTING)
      throw new Fault(`Entities nest more than ${MAX_NESTING} deep.`, at, "limit-exceeded");
    this.spend(text.length + 1, at);
    this.active.push(name);
    try {
      return use();
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      throw new Fault(
        this.active.length > 1 ? fault.message : `In the entity "${name}": ${fault.message}`,
        at,
        fault.code,
      );
    } finally {
      this.active.pop();
    }
  }

  /** The replacement text of an entity, or undefined if it lies outside the document. */
  textOf(name: string, at: number): string | undefined {
    const entity = this.declared.get(name);
    if (entity?.unparsed) throw new Fault(`The entity "${name}" is not XML, and cannot be referred to.`, at);
    const supplied = entity?.text === undefined ? this.supplied.get(name)?.text : undefined;
    if (supplied !== undefined) return supplied;
    // Recovery has reported the reference already.
    if (this.limits.entities === "keep" || (!entity && this.limits.recover)) return entity?.text;
    if (!entity && !this.incomplete)
      throw new Fault(`The entity "&${name};" is not declared. The option entities can keep it, or give its text.`, at);
    if (entity?.text === undefined) {
      const message = `The entity "&${name};" is defined outside the document, and other files are never opened.`;
      this.unresolved.push({ message, external: entity !== undefined });
    }
    return entity?.text;
  }

  /** Normalises an attribute value that starts at `at`, and expands its references. */
  attributeValue(raw: string, at: number, fromEntity = false): string {
    return raw.replace(/&[^&;<]*;?|<|\r\n?|[\n\t]/g, (found, index: number) => {
      if (found === "<") throw new Fault('An attribute value may not hold "<". Write "&lt;".', at + index);
      if (found[0] !== "&") return fromEntity && found === "\r\n" ? "  " : " ";
      const body = referenceAt(raw, index, at);
      const char = builtIn(body, at + index, this.allowsControls);
      if (char !== undefined) return char;
      const text = this.textOf(body, at + index);
      if (text !== undefined) return this.within(body, text, at + index, () => this.attributeValue(text, 0, true));
      if (this.declared.has(body))
        throw new Fault(`An attribute may not use the external entity "${body}".`, at + index);
      return found;
    });
  }

  /** The text of an entity that has been scanned, with the entities that it uses written out. */
  markupOf(text: string): string {
    return text.replace(REFERENCE_IN_MARKUP, (found, name: string | undefined) => {
      const inner = name === undefined || PREDEFINED.has(name) ? undefined : this.declared.get(name)?.text;
      const markup = inner === undefined ? found : this.markupOf(inner);
      return markup.includes("<") ? markup : found;
    });
  }
}
