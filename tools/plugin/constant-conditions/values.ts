// Which kinds of value a type allows.
import type { PluginContext, sync } from "@rules_tscheck/plugin";

export type Question = "truthy" | "nullish" | "null" | "undefined";

const TRUTHY = 1;
/** `false`, `0`, `""` and their kin. */
const FALSY = 2;
const NULL = 4;
const UNDEFINED = 8;
const ANYTHING = TRUTHY | FALSY | NULL | UNDEFINED;

const YES: Record<Question, number> = { truthy: TRUTHY, nullish: NULL | UNDEFINED, null: NULL, undefined: UNDEFINED };

/** The answer, if all the kinds of value give the same one. */
export function answerFor(question: Question, kinds: number): boolean | undefined {
  const [canBeYes, canBeNo] = [(kinds & YES[question]) !== 0, (kinds & ~YES[question]) !== 0];
  return canBeYes === canBeNo ? undefined : canBeYes;
}

export class Values {
  readonly #checker: sync.Checker;
  readonly #flags: typeof sync.TypeFlags;
  readonly #known = new Map<number, number>();
  #falsyTypes: sync.Type[] | undefined;

  constructor({ checker, ts }: PluginContext) {
    this.#checker = checker;
    this.#flags = ts.TypeFlags;
  }

  /** A bit set of kinds, for `answerFor`. */
  of(type: sync.Type): number {
    if (!this.#known.has(type.id)) this.#known.set(type.id, this.#kindsOf(type));
    return this.#known.get(type.id)!;
  }

  #kindsOf(type: sync.Type): number {
    const flags = this.#flags;
    const is = (mask: sync.TypeFlags): boolean => (type.flags & mask) !== 0;
    if (is(flags.Never)) return 0;
    if (is(flags.Null)) return NULL;
    if (is(flags.Undefined)) return UNDEFINED;
    if (is(flags.Boolean)) return TRUTHY | FALSY;
    if (type.isUnionType()) return type.getTypes().reduce((kinds, member) => kinds | this.of(member), 0);
    if (type.isIntersectionType()) return this.#kindsOfIntersection(type.getTypes());
    if (type.isLiteralType()) return type.value ? TRUTHY : FALSY;
    if (type.isTemplateLiteralType() && type.texts.some(Boolean)) return TRUTHY;
    if (is(flags.StringLike | flags.NumberLike | flags.BigIntLike)) return TRUTHY | FALSY;
    if (is(flags.ESSymbolLike | flags.NonPrimitive)) return TRUTHY;
    if (is(flags.Object)) return this.#admitsFalsyPrimitive(type) ? TRUTHY | FALSY : TRUTHY;
    const constraint = is(flags.Instantiable) ? this.#checker.getBaseConstraintOfType(type) : undefined;
    return constraint && constraint.id !== type.id ? this.of(constraint) : ANYTHING;
  }

  /** The object part of a branded primitive says nothing of its values. */
  #kindsOfIntersection(members: readonly sync.Type[]): number {
    const { Object, Instantiable, NonPrimitive } = this.#flags;
    const isPrimitive = (type: sync.Type): boolean => {
      const base = (type.flags & Instantiable && this.#checker.getBaseConstraintOfType(type)) || type;
      return !(base.flags & (Object | NonPrimitive));
    };
    const isBranded = members.some(isPrimitive) && !members.some(({ flags }) => flags & NonPrimitive);
    return members.reduce(
      (kinds, member) => kinds & (isBranded && member.flags & Object ? TRUTHY | FALSY : this.of(member)),
      ANYTHING,
    );
  }

  /** As `{}` and `{ length: number }` do. */
  #admitsFalsyPrimitive(type: sync.Type): boolean {
    const checker = this.#checker;
    this.#falsyTypes ??= [checker.getStringType(), checker.getNumberType(), checker.getBooleanType()];
    return this.#falsyTypes.some((falsy) => checker.isTypeAssignableTo(falsy, type));
  }
}
