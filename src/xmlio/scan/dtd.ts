import type { Doctype, Notation } from "../events.js";
import { Cursor, normalizeLineEnds } from "./cursor.js";
import { type Entities, type Entity, referenceAt, referencedChar } from "./entities.js";
import { parseName } from "./names.js";
import { type AttributeRule, collapseSpaces } from "./tag.js";

const ATTRIBUTE_TYPE = /^(CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?|NOTATION)$/;

/** Reads a document type declaration. It checks all of the internal subset, and never follows a system identifier. */
export class Dtd {
  /** By element name, then by attribute name. */
  readonly attributes = new Map<string, Map<string, AttributeRule>>();
  readonly doctype: Doctype;
  private readonly parameters = new Map<string, Entity>();
  /** After a parameter entity that was not read, later declarations may be overridden by it, and so do not count. */
  private ignoring = false;

  constructor(
    cursor: Cursor,
    private readonly entities: Entities,
    private readonly standalone: boolean,
  ) {
    cursor.expectSpace();
    this.doctype = { name: cursor.name(), notations: [] };
    if (cursor.space() && !cursor.sees("[") && !cursor.sees(">")) {
      Object.assign(this.doctype, externalId(cursor, false));
      entities.incomplete = !standalone;
      cursor.space();
    }
    if (cursor.take("[")) {
      const start = cursor.at;
      this.declarations(cursor);
      this.doctype.subset = cursor.source.slice(start, cursor.at);
      cursor.expect("]");
      cursor.space();
    }
    cursor.expect(">");
  }

  private declarations(cursor: Cursor): void {
    for (cursor.space(); cursor.at < cursor.source.length && !cursor.sees("]"); cursor.space()) {
      if (cursor.take("%")) this.parameterReference(cursor);
      else if (cursor.take("<!--")) cursor.comment();
      else if (cursor.take("<?")) cursor.instruction();
      else {
        const keyword = ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"].find((word) => cursor.take(`<!${word}`));
        if (!keyword) cursor.expected("a markup declaration");
        cursor.expectSpace();
        if (keyword === "ELEMENT") element(cursor);
        else if (keyword === "ATTLIST") this.attributeList(cursor);
        else if (keyword === "ENTITY") this.entity(cursor);
        else this.notation(cursor);
        cursor.space();
        cursor.expect(">");
      }
    }
  }

  private parameterReference(cursor: Cursor): void {
    const start = cursor.at - 1;
    const name = cursor.ncName();
    cursor.expect(";");
    this.entities.incomplete = !this.standalone;
    if (this.standalone && !this.parameters.has(name)) cursor.fail(`The entity "%${name};" is not declared.`, start);
    const text = this.parameters.get(name)?.text;
    if (text === undefined) {
      this.ignoring = !this.standalone;
      return;
    }
    this.entities.within(`%${name}`, text, start, () => {
      const inner = new Cursor(text);
      this.declarations(inner);
      if (inner.at < text.length) inner.expected("a markup declaration");
    });
  }

  private attributeList(cursor: Cursor): void {
    const owner = cursor.name();
    const rules = this.attributes.get(owner) ?? new Map<string, AttributeRule>();
    this.attributes.set(owner, rules);
    while (cursor.space() && !cursor.sees(">")) {
      const name = cursor.name();
      cursor.expectSpace();
      const tokenized = attributeType(cursor) !== "CDATA";
      cursor.expectSpace();
      let fallback: string | undefined;
      if (!cursor.take("#REQUIRED") && !cursor.take("#IMPLIED")) {
        if (cursor.take("#FIXED")) cursor.expectSpace();
        const start = cursor.at + 1;
        fallback = this.entities.attributeValue(cursor.quoted(), start);
        if (tokenized) fallback = collapseSpaces(fallback);
      }
      if (!this.ignoring && !rules.has(name)) rules.set(name, { name: parseName(name), tokenized, fallback });
    }
  }

  private entity(cursor: Cursor): void {
    const isParameter = cursor.take("%");
    if (isParameter) cursor.expectSpace();
    const name = cursor.ncName();
    cursor.expectSpace();
    const entity: Entity = { text: undefined, unparsed: false };
    if (cursor.seesQuote()) entity.text = entityValue(cursor);
    else {
      externalId(cursor, false);
      if (!isParameter && cursor.space() && cursor.take("NDATA")) {
        cursor.expectSpace();
        cursor.ncName();
        entity.unparsed = true;
      }
    }
    const table = isParameter ? this.parameters : this.entities.declared;
    if (!this.ignoring && !table.has(name)) table.set(name, entity);
  }

  private notation(cursor: Cursor): void {
    const name = cursor.ncName();
    cursor.expectSpace();
    this.doctype.notations.push({ name, ...externalId(cursor, true) });
  }
}

function externalId(cursor: Cursor, systemIsOptional: boolean): Omit<Notation, "name"> {
  if (cursor.take("SYSTEM")) {
    cursor.expectSpace();
    return { systemId: cursor.quoted() };
  }
  if (!cursor.take("PUBLIC")) cursor.expected("SYSTEM or PUBLIC");
  cursor.expectSpace();
  const start = cursor.at;
  const literal = cursor.quoted();
  if (/[^-\w \r\n'()+,./:=?;!*#@$%]/.test(literal))
    cursor.fail("The public identifier holds a forbidden character.", start);
  const publicId = literal.trim().replace(/\s+/g, " ");
  const spaced = cursor.space();
  if (systemIsOptional && !cursor.seesQuote()) return { publicId };
  if (!spaced) cursor.expected("white space");
  return { publicId, systemId: cursor.quoted() };
}

function entityValue(cursor: Cursor): string {
  const start = cursor.at + 1;
  const raw = cursor.quoted();
  return raw.replace(/%|&[^&;%]*;?|\r\n?/g, (found, index: number) => {
    if (found === "%")
      cursor.fail("The internal subset allows no parameter entity inside a declaration.", start + index);
    if (found[0] !== "&") return normalizeLineEnds(found);
    const body = referenceAt(raw, index, start);
    return body[0] === "#" ? referencedChar(body, start + index) : found;
  });
}

function attributeType(cursor: Cursor): string {
  const type = cursor.sees("(") ? "" : cursor.token();
  if (type !== "" && !ATTRIBUTE_TYPE.test(type))
    cursor.fail(`"${type}" is not an attribute type.`, cursor.at - type.length);
  if (type === "NOTATION") cursor.expectSpace();
  else if (type !== "") return type;
  cursor.expect("(");
  do {
    cursor.space();
    if (type === "") cursor.token();
    else cursor.name();
    cursor.space();
  } while (cursor.take("|"));
  cursor.expect(")");
  return type;
}

function element(cursor: Cursor): void {
  cursor.name();
  cursor.expectSpace();
  if (cursor.take("EMPTY") || cursor.take("ANY")) return;
  cursor.expect("(");
  cursor.space();
  if (cursor.take("#PCDATA")) mixedModel(cursor);
  else childrenModel(cursor);
}

function mixedModel(cursor: Cursor): void {
  let names = 0;
  for (cursor.space(); cursor.take("|"); cursor.space(), names++) {
    cursor.space();
    cursor.name();
  }
  cursor.expect(names > 0 ? ")*" : ")");
  if (names === 0) cursor.take("*");
}

function childrenModel(cursor: Cursor): void {
  const quantifier = (): boolean => cursor.take("?") || cursor.take("*") || cursor.take("+");
  // The separator of each open group, "" until it has one.
  const groups = [""];
  for (;;) {
    for (cursor.space(); cursor.take("("); cursor.space()) groups.push("");
    cursor.name();
    quantifier();
    for (cursor.space(); cursor.take(")"); cursor.space()) {
      groups.pop();
      quantifier();
      if (groups.length === 0) return;
    }
    groups[groups.length - 1] ||= cursor.sees("|") ? "|" : ",";
    cursor.expect(groups[groups.length - 1]);
  }
}

/** The cursor stands after `<!DOCTYPE`. */
export function scanDtd(cursor: Cursor, entities: Entities, standalone: boolean): Dtd {
  return new Dtd(cursor, entities, standalone);
}
