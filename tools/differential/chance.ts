import fc from "fast-check";

export const oneOf = <Value>(values: readonly Value[]): fc.Arbitrary<Value> => fc.noBias(fc.constantFrom(...values));

export const below = (limit: number): fc.Arbitrary<number> => fc.noBias(fc.nat(limit - 1));

/** `usual` in all but one case of `odds`. */
export function rarely<Value>(odds: number, usual: Value, rare: fc.Arbitrary<Value>): fc.Arbitrary<Value> {
  return fc.oneof({ withCrossShrink: true }, { weight: odds - 1, arbitrary: fc.constant(usual) }, rare);
}
