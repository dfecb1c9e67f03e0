import { PropbindError } from "../../errors/propbind-error.js";
import type { Simple } from "./built-ins.js";
import type { Context } from "./context.js";
import {
  call,
  constant,
  Declared,
  Entries,
  type Expression,
  Lazy,
  optionsOf,
  Pending,
  type Value,
} from "./expression.js";
import { unionLines } from "./type-text.js";

/** The type that a member is in: its name in the code, and in the schema. */
export interface Owner {
  name: string;
  schemaName: string;
}

/** Stands in the text of a type for those that have an id, which are known only when all types are. */
const KEYED = "\0keyed\0";
/** More types with an id get a name, so that each reference need not list them. */
const MOST_LISTED = 20;

/** Turns IDREFs, and the members that the options name, into references. */
export class References {
  /** The types that have an id, but for those that inherit it. */
  readonly keyed: string[] = [];
  private targets: { code: Expression; type: string } | undefined;
  private isUsed = false;

  constructor(private readonly context: Context) {}

  /** A reference, if the type or the options make the member one. */
  or(simple: Simple, owner: Owner, member: string): Value & Partial<Simple> {
    const { role } = simple;
    const keys = [`${owner.schemaName}.${member}`, `*.${member}`, ...(role ? [role.replace("IDREFS", "IDREF")] : [])];
    const marked = this.context.option("references", ...keys);
    if (marked === false || (marked === undefined && role !== "IDREF" && role !== "IDREFS")) return simple;
    const { code, type } = marked === undefined ? this.toAnyId() : this.toNamed(marked);
    return simple.family === "list"
      ? { code: call("tokens", code), type: `(${type})[]`, shape: "simple" }
      : { code, type, shape: "simple" };
  }

  /** Settles what an IDREF can point to, once `keyed` has all the types that are kept. */
  settle(): void {
    const { keyed, context } = this;
    if (keyed.length === 0 || !this.isUsed) return;
    this.targets = { code: keyed.map((name) => new Declared(name)), type: keyed.join(" | ") };
    if (keyed.length <= MOST_LISTED) return;
    const name = context.newName("AnyWithId", "Choice");
    const code = call("choice", new Lazy(new Entries(keyed.map((each) => [each, new Declared(each)]))));
    context.declarations.push({ kind: "choice", name, code, type: unionLines(keyed), isLarge: true });
    this.targets = { code: new Declared(name), type: name };
  }

  /** The text of a type, with what `settle` has found. */
  settled(type: string): string {
    return type.replaceAll(`${KEYED} | `, () => (this.targets ? `${this.targets.type} | ` : ""));
  }

  private toAnyId(): Pick<Value, "code" | "type"> {
    this.isUsed = true;
    const options = optionsOf({ external: this.context.survey.hasLooseIds });
    // Where nothing has an id, a reference is only its text.
    const code = new Pending(() =>
      this.targets ? call("ref", new Lazy(this.targets.code), options) : constant("token"),
    );
    return { code, type: `${KEYED} | string` };
  }

  private toNamed(marked: string): Pick<Value, "code" | "type"> {
    const names = marked
      .replace("?", "")
      .split(/\s+/)
      .map((name) => this.targetNamed(name));
    const targets = names.map((name) => new Declared(name));
    const code = call(
      "ref",
      new Lazy(targets.length > 1 ? targets : targets[0]),
      optionsOf({ external: marked.includes("?") }),
    );
    return { code, type: `${names.join(" | ")} | string` };
  }

  private targetNamed(name: string): string {
    const { types, elements, files } = this.context.components;
    const anonymous = [...elements.values()].flatMap((element) =>
      element.name === name && element.type.name === undefined ? [element.type] : [],
    );
    const type = [...[...types.values()].filter((each) => each.name === name), ...anonymous].find(
      ({ kind }) => kind === "complex",
    );
    if (type) return this.context.typeName(type);
    const [document] = files.documents;
    throw new PropbindError(
      "unknown-type",
      `The options refer to "${name}", which is no complex type of the schema.`,
      document.locate(document.root),
    );
  }
}
