import { alternativesOf } from "../mapping/definitions.js";
import { mappingError } from "../mapping/inheritance.js";
import type { ObjectDefinition, Reference } from "../mapping/model.js";
import type { FieldPlan, Plan, Planner, ReferencePlan } from "./plan.js";

/** The plan of a reference. Its targets are looked at lazily, since they usually lead back to it. */
export class LazyReference implements ReferencePlan {
  readonly paths: boolean;
  readonly separator: string;
  readonly resolved: boolean;
  readonly many: boolean;
  readonly external: boolean;
  private targets: { types: Set<ObjectDefinition>; keys: FieldPlan[]; spaces: (string | object)[] } | undefined;
  private lastAccepted: Plan | undefined;
  private readonly verdicts = new Map<Plan, boolean>();

  constructor(
    private readonly mapping: Planner,
    private readonly definition: Reference,
  ) {
    this.paths = definition.paths;
    this.separator = definition.separator ?? "/";
    this.resolved = definition.resolved === true;
    this.many = definition.many;
    this.external = definition.external;
  }

  get keys(): FieldPlan[] {
    return this.compile().keys;
  }

  get spaces(): (string | object)[] {
    return this.compile().spaces;
  }

  accepts(plan: Plan): boolean {
    if (plan === this.lastAccepted) return true;
    let verdict = this.verdicts.get(plan);
    if (verdict === undefined) {
      verdict = plan.lineage.some((type) => this.compile().types.has(type));
      this.verdicts.set(plan, verdict);
    }
    if (verdict) this.lastAccepted = plan;
    return verdict;
  }

  private compile(): NonNullable<LazyReference["targets"]> {
    if (this.targets) return this.targets;
    const types = new Set(
      this.definition
        .targets()
        .flatMap((target) => alternativesOf(target))
        .flatMap(({ type }) => (type.kind === "object" ? [type] : [])),
    );
    const all = [...types].flatMap((type) => this.mapping.planOf(type).key ?? []);
    if (all.length === 0)
      mappingError("A reference points to a type without a key. Mark one of its fields with .key().");
    const keys = [...new Map(all.map((key) => [key.property, key])).values()];
    this.targets = {
      types,
      keys,
      spaces: [...new Set(all.map((key) => key.definition.key?.space as string | object))],
    };
    return this.targets;
  }
}
