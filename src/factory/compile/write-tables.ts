import { Piece } from "../../xmlio/write/text-buffer.js";
import { qname } from "../codecs/qname.js";
import type { Bag, FieldPlan, Member, Slot } from "../plan/plan.js";

/** The tags of an element with one prefix and one style of indentation. */
export interface Spelling {
  prefix: string | undefined;
  /** The attribute that tells the variant. */
  selector: string;
  /** A line break and one level of indentation. */
  style: string;
  qualified: string;
  /** By depth: the start tag without its bracket, and the end tag, each on a new line. */
  starts: Piece[];
  ends: Piece[];
  end: Piece;
}

const UNSPELLED: Spelling = {
  prefix: undefined,
  selector: "",
  style: "",
  qualified: "",
  starts: [],
  ends: [],
  end: new Piece(""),
};

/** The tags of one element name and type. */
export class Tags {
  /** The state of the writer's prefixes that `current` holds for. */
  version = -1;
  current = UNSPELLED;
  earlier: Spelling[] = [];

  constructor(
    readonly slot: Slot,
    readonly member: Member,
  ) {}
}

/** Whether a value's text depends on nothing but the value. */
export function standsAlone({ reference, codec }: FieldPlan): boolean {
  return reference ? !reference.paths && !reference.many : codec !== qname && !codec?.cdata;
}

/** How the values of one field are written. */
export class Children {
  readonly kind: "object" | "tree" | "simple" | "plain";
  /** Undefined where the values choose among several names or types. */
  readonly tags: Tags | undefined;
  /** The text of a simple element. */
  readonly leaf: FieldPlan | undefined;

  constructor(readonly field: FieldPlan) {
    const [slot, other] = field.slots;
    const type = slot.type?.kind;
    const isSimple = (type === "codec" || type === "reference") && slot.tag === undefined;
    if (field.kind === "map") this.kind = "plain";
    else if (other || type === "variants" || type === "object") this.kind = "object";
    else if (type === "any") this.kind = "tree";
    else this.kind = isSimple && standsAlone(slot.plan.text as FieldPlan) ? "simple" : "plain";
    this.tags = other || type === "variants" ? undefined : new Tags(slot, slot);
    this.leaf = this.kind === "simple" ? slot.plan.text : undefined;
  }
}

/** What all writings of one mapping share. */
export interface Writers {
  tagsOf(slot: Slot, member: Member): Tags;
  /** The tags of a value of a field, if its `$element` and `$type` say that it is an object of one type. */
  tagsFor(field: FieldPlan, value: Bag): Tags | undefined;
}
