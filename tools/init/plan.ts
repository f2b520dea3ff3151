// From a study of the repository to the text of its BUILD files.
import { ROOT } from "../checker/index.ts";
import { fatesOf } from "./fates.ts";
import type { Loadable } from "./loaded-elsewhere.ts";
import type { Link } from "./needs.ts";
import { Rules } from "./rules.ts";
import type { Changes } from "./setup.ts";
import type { Source } from "./sources.ts";
import { argument, entriesIn } from "./starlark/read.ts";
import type { Study } from "./study.ts";
import { planTargets, type Target } from "./targets.ts";
import { NO_FILE, Update } from "./update.ts";

export interface Plan {
  /** By label. */
  readonly targets: ReadonlyMap<string, Target>;
  /** The user's own targets whose deps it mends. */
  readonly mended: ReadonlySet<string>;
  /** The sources that are in no target. */
  readonly strays: readonly string[];
  readonly changes: Changes;
}

/** Needs that no import shows. */
export interface Hidden {
  readonly links: readonly Link[];
  /** By source, what it needs and its tsconfig does not name. */
  readonly loads: ReadonlyMap<Source, ReadonlyMap<string, Loadable>>;
}

/** `exported` are further files of the root that need a label. */
export function planBuildFiles(study: Study, hidden: Hidden, exported: readonly string[] = []): Plan {
  const { written } = study;
  const { targets, strays } = planTargets(study, hidden.links);
  const rules = new Rules(study, targets, hidden);
  for (const name of exported) rules.files.get(ROOT)!.exported.add(name);

  const fatesIn = fatesOf(study, rules.files);
  const changes = new Map<string, string | undefined>();
  const mended = new Set<string>();
  for (const folder of new Set([...rules.files.keys(), ...written.keys()])) {
    const before = written.get(folder);
    const fates = fatesIn(folder);
    const text = new Update(before ?? NO_FILE, fates).text(rules.files.get(folder));
    if (text === before?.text) continue;
    changes.set(before?.path ?? `${folder}/BUILD.bazel`, text);
    for (const rule of before?.rules.filter(({ call }) => call.callee === "ts_library") ?? []) {
      const deps = entriesIn(argument(rule.call.args, "deps"));
      if (deps.some(({ value }) => fates.of(rule, "deps", value) !== value)) mended.add(rule.label);
    }
  }
  return {
    targets: new Map(Array.from(rules.labels, ([target, label]) => [label, target])),
    mended,
    strays: [...strays, ...rules.excluded],
    changes,
  };
}
