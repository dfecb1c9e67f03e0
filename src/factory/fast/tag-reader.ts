import type { ScannedName } from "../../xmlio/scan/names.js";
import { type Puller, Stop } from "../../xmlio/scan/puller.js";
import type { FieldPlan } from "../plan/plan.js";
import type { Context } from "../read/context.js";
import { Failure, parseValue } from "../read/values.js";
import { Action, type TagShape } from "./tag-shape.js";

/** The fast path of reading the attributes of a start tag, and of turning texts into values. */
export class TagReader {
  /** The values of the current start tag, and where those of its references start. */
  readonly values: unknown[] = [""];
  readonly starts: number[] = [];
  /** Whether the last start tag was left at what may be `xsi:type`. */
  metSelector = false;

  constructor(
    private readonly puller: Puller,
    private readonly context: Context,
  ) {}

  /**
   * Takes the attributes into `values`. Codecs run once the whole tag is known to be supported, so that none runs twice.
   * A prefix is looked up again if `epoch` has changed since it last was.
   */
  read(first: TagShape, epoch: number): TagShape | undefined {
    const { puller, values } = this;
    let shape = first;
    let unconverted = 0;
    for (;;) {
      let { next } = shape;
      const name = puller.attribute(next?.name);
      if (name === undefined) break;
      if (next === undefined || next.name !== name || (next.uri !== "" && next.epoch !== epoch))
        next = this.follow(shape, name, epoch);
      if (next === undefined || next.action === Action.bailOut) {
        this.metSelector = name.local === "type";
        return undefined;
      }
      shape = next;
      const { action, index } = next;
      if (action === Action.double) {
        const number = puller.number();
        values[index] = number;
        if (!Number.isNaN(number)) continue;
      } else if (action === Action.boolean) {
        values[index] = puller.boolean();
        if (values[index] !== undefined) continue;
      }
      values[index] = puller.value();
      if (action === Action.reference) this.starts[index] = puller.base + puller.attributeStart;
      else if (action !== Action.raw && action <= Action.codec && !(action === Action.id && puller.isName()))
        unconverted |= 1 << index;
    }
    if (puller.stop === Stop.bailOut) return undefined;
    return unconverted === 0 || this.convertAll(shape, unconverted) ? shape : undefined;
  }

  private follow(shape: TagShape, name: ScannedName, epoch: number): TagShape | undefined {
    const uri = name.prefix === "" ? "" : this.puller.scope.lookup(name.prefix);
    const next = uri === undefined ? undefined : shape.followedBy(name, uri, this.context);
    if (next) next.epoch = epoch;
    return next;
  }

  private convertAll({ path }: TagShape, unconverted: number): boolean {
    const { values } = this;
    for (let index = 0; unconverted >> index !== 0; index++) {
      if ((unconverted & (1 << index)) === 0) continue;
      values[index] = this.convert(path[index].field as FieldPlan, values[index] as string);
      if (values[index] !== undefined) continue;
      for (let done = 0; done < index; done++)
        if (unconverted & (1 << done)) this.context.outcomes?.set(path[done].field as FieldPlan, values[done]);
      return false;
    }
    return true;
  }

  /** A value, or undefined if there is a problem. The general reader reports that, and does not run the codec again. */
  convert(field: FieldPlan, text: string): unknown {
    const { context } = this;
    const outcome = parseValue(field, text, context);
    if (outcome !== undefined && !(outcome instanceof Failure)) return outcome;
    context.outcomes = new Map([[field, outcome]]);
    return undefined;
  }
}
