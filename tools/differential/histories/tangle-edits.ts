// Histories of a tangle, whose edits test what a worker reuses within one target.
import fc from "fast-check";
import { below, oneOf, rarely } from "../chance.ts";
import { PARTS } from "../graphs/code.ts";
import type { Trial } from "../trial.ts";
import { DEFINITIONS, LOOPS, READERS, WRITERS } from "./lines.ts";
import { replay, type Turn, turnArbitrary } from "./replay.ts";
import { graphOf, type Line, type Module, MODULES, OPTIONS, partnerOf, SIDE_FILES, type Tangle } from "./tangles.ts";

const BUILDS = 6;
const CODE_PARTS = 2;

const lineOf = (kinds: object): fc.Arbitrary<Line> =>
  fc.record({ kind: oneOf(Object.keys(kinds)), other: below(MODULES) });

// A worker reuses least where there are errors and circles, so most tangles start with few.
const moduleArbitrary: fc.Arbitrary<Module> = fc.record({
  place: rarely(8, "file", fc.constant("folder")),
  isString: rarely(40, false, fc.constant(true)),
  isKeyString: fc.constant(false),
  padding: fc.constant(0),
  revision: fc.constant(0),
  isReversed: fc.constant(false),
  definitions: fc.record(Object.fromEntries(Object.entries(DEFINITIONS).map(([name, ways]) => [name, lineOf(ways)]))),
  loop: rarely(8, "none", oneOf(Object.keys(LOOPS))),
  readers: fc.array(lineOf(READERS), { maxLength: 4, size: "max" }),
  writers: rarely(12, [], fc.tuple(lineOf(WRITERS))),
});

const tangleArbitrary: fc.Arbitrary<Tangle> = fc.record({
  modules: fc.array(moduleArbitrary, { minLength: MODULES, maxLength: MODULES }),
  sides: fc.record({ "routes.ts": rarely(3, 0, below(3)) }),
  code: fc.record({
    isJavaScript: fc.constant(false),
    parts: fc.array(PARTS.ts, { minLength: CODE_PARTS, maxLength: CODE_PARTS }),
  }),
  options: rarely(3, 0, below(OPTIONS.length)),
  mode: rarely(6, "checked", oneOf(["annotated", "unchecked"] as const)),
});

/** `earlier` is the tangle of the build before last. */
type Edit = (tangle: Tangle, earlier: Tangle) => Tangle;

function changed(tangle: Tangle, index: number, change: Partial<Module>): Tangle {
  return { ...tangle, modules: tangle.modules.with(index, { ...tangle.modules[index], ...change }) };
}

function editModule<Value>(
  values: fc.Arbitrary<Value>,
  change: (module: Module, value: Value) => Partial<Module>,
): fc.Arbitrary<Edit> {
  return fc.tuple(below(MODULES), values).map(
    ([index, value]) =>
      (tangle) =>
        changed(tangle, index, change(tangle.modules[index], value)),
  );
}

const nothing = fc.constant(undefined);
const loops = oneOf(Object.keys(LOOPS).slice(1));
const definitions = fc.oneof(...Object.entries(DEFINITIONS).map(([name, ways]) => fc.record({ [name]: lineOf(ways) })));

const EDITS: [weight: number, fc.Arbitrary<Edit>][] = [
  [2, editModule(nothing, ({ revision }) => ({ revision: revision + 1 }))],
  [2, editModule(nothing, ({ padding }) => ({ padding: padding + 1 }))],
  [2, editModule(nothing, ({ isReversed }) => ({ isReversed: !isReversed }))],
  [
    3,
    editModule(lineOf({ bonus: 0, bonusType: 0, defaultExport: 0, jsxNamespace: 0 }), ({ writers }, line) => ({
      writers: [...writers, line],
    })),
  ],
  [5, editModule(nothing, ({ isString }) => ({ isString: !isString }))],
  [4, editModule(nothing, ({ isKeyString }) => ({ isKeyString: !isKeyString }))],
  [2, editModule(definitions, (module, one) => ({ definitions: { ...module.definitions, ...one } }))],
  [1, editModule(lineOf(READERS), ({ readers }, line) => ({ readers: [line, ...readers] }))],
  [9, editModule(lineOf(WRITERS), ({ writers }, line) => ({ writers: [...writers, line] }))],
  [1, editModule(nothing, () => ({ readers: [], writers: [] }))],
  [2, editModule(oneOf(["absent", "file", "folder", "shadowed"] as const), (_, place) => ({ place }))],
  [
    1,
    fc.tuple(below(MODULES), loops, loops).map(
      ([index, loop, other]) =>
        (tangle) =>
          changed(changed(tangle, index, { loop }), partnerOf(index), { loop: other }),
    ),
  ],
  [
    3,
    fc.tuple(oneOf(Object.keys(SIDE_FILES)), below(3)).map(([name, step]) => (tangle) => ({
      ...tangle,
      sides: { ...tangle.sides, [name]: (tangle.sides[name] ?? 0) + step + 1 },
    })),
  ],
  [
    3,
    fc.tuple(below(CODE_PARTS), PARTS.ts).map(([index, part]) => (tangle) => ({
      ...tangle,
      code: { ...tangle.code, parts: tangle.code.parts.with(index, part) },
    })),
  ],
  [1, below(OPTIONS.length).map((options) => (tangle) => ({ ...tangle, options }))],
  [4, fc.constant((_, earlier) => earlier)],
];

const editArbitrary = fc.oneof(...EDITS.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const stepArbitrary = fc.tuple(
  editArbitrary,
  rarely<Edit>(4, (tangle) => tangle, editArbitrary),
  turnArbitrary,
);

export const editedTangleEqualsFresh: Trial<[Tangle, [Edit, Edit, Turn][]]> = {
  cases: fc.tuple(tangleArbitrary, fc.array(stepArbitrary, { minLength: BUILDS, maxLength: BUILDS })),
  run(bench, [first, edits]) {
    let [earlier, tangle] = [first, first];
    const steps = edits.map(([edit, second, turn]) => {
      [earlier, tangle] = [tangle, second(edit(tangle, earlier), earlier)];
      return { ...turn, graph: graphOf(tangle) };
    });
    return replay(bench, graphOf(first), steps);
  },
};
