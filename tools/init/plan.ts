// From a study of the repository to the text of its BUILD files.
import type { Buildozer } from "../commands/build-files.ts";
import { Grouper } from "./groups.ts";
import type { Link } from "./needs.ts";
import { Rules } from "./rules.ts";
import type { Changes } from "./setup.ts";
import type { Study } from "./study.ts";
import { planTargets, type Target } from "./targets.ts";

export interface Plan {
  /** By label. */
  readonly targets: ReadonlyMap<string, Target>;
  readonly strays: readonly string[];
  readonly changes: Changes;
}

/** Needs that no import shows. */
export interface Hidden {
  readonly links: readonly Link[];
  /** By source, the @types packages that it needs and its tsconfig does not name. */
  readonly types: ReadonlyMap<string, ReadonlySet<string>>;
}

/** `read` gives the text that a file had before the run. */
export function planBuildFiles(
  study: Study,
  hidden: Hidden,
  buildozer: Buildozer,
  read: (path: string) => string | undefined,
): Plan {
  const { repository, existing, layout, needs, projects, sources } = study;
  const links = [...[...needs.values()].flatMap((own) => own.links), ...hidden.links];
  const grouper = new Grouper(layout, [...sources.byPath.values()], links);
  const { targets, strays } = planTargets(grouper, links, projects.ranked, existing);
  const rules = new Rules(study, targets, hidden.types);
  const changes = [...rules.files].flatMap(([folder, file]) => {
    const path = repository.buildFiles.get(folder) ?? `${folder}/BUILD.bazel`;
    const text = file.text(read(path), buildozer);
    return text === read(path) ? [] : [[path, text] as const];
  });
  return {
    targets: new Map(Array.from(rules.labels, ([target, label]) => [label, target])),
    strays,
    changes: new Map(changes),
  };
}
