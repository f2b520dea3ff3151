// Where exports are annotated, the cache comes from the target's own sources, and no check waits for another.
import type { Cache } from "../inputs/cache.ts";
import { Mounts } from "../inputs/mounts.ts";
import { sortedSet } from "../inputs/names.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler, FileInterface } from "../program/compiler.ts";
import { openUnit } from "../program/load.ts";
import { checkedSources, directTypes, namedTypes } from "../program/roots.ts";
import { headerOf, Layout } from "./layout.ts";

function shifted({ edits }: FileInterface, header: string, offset: number): number {
  const before = edits.filter(({ end }) => end <= offset);
  return before.reduce((sum, { start, end, text }) => sum + text.length - (end - start), header.length + offset);
}

export function outlineCache(unit: Unit, compiler: Compiler): Cache {
  const config = openUnit(unit, compiler);
  const sources = checkedSources(unit, config).map((path) => unit.sources.get(path)!);
  const outlined = compiler.outline(new Mounts(unit).tree(), config, sources);
  const layout = new Layout(unit, config, new Map(Array.from(outlined, ([path, [shown]]) => [path, shown])));
  const hiddenImports: Record<string, string[]> = {};

  for (const [path, [shown, specifiers]] of outlined) {
    const header = headerOf(shown, []);
    const references = shown.references.map((reference) => {
      const start = shifted(shown, header, reference.start);

      // Where the JSX is would change with every edit, and nothing there is rewritten.
      if (reference.kind === "jsx") return { ...reference, start: 0, end: 0 };
      return { ...reference, start, end: start + reference.end - reference.start };
    });
    layout.add(path, header, [], { names: shown.names.all, references });
    const hidden = specifiers.filter((text) => !references.some((reference) => reference.text === text));
    if (hidden.length > 0) hiddenImports[path] = sortedSet(hidden);
  }
  return {
    ...layout.toCache(),
    isChecked: true,
    outline: {
      resolution: config.resolution,
      deps: sortedSet([...unit.direct].filter((id) => id.endsWith(".tscache"))),
      folder: config.folder,
      types: [...namedTypes(config), ...directTypes(unit, config)],
      libraries: config.libraries,
      hiddenImports,
    },
  };
}
