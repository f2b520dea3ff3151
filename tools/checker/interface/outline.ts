// Where exports are annotated, the cache comes from the target's own sources, and no check waits for another.
import type { Cache, SourceMentions } from "../formats/cache.ts";
import { Mounts } from "../inputs/mounts.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler, FileInterface } from "../program/compiler.ts";
import { isSkipped } from "../program/failures.ts";
import { statedBy } from "../program/flow.ts";
import { openUnit } from "../program/load.ts";
import { checkedSources, directTypes, namedTypes } from "../program/roots.ts";
import { headerOf, Layout } from "./layout.ts";

function shifted(shown: FileInterface, offset: number): number {
  const before = shown.edits.filter(({ end }) => end <= offset);
  const added = before.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  return headerOf(shown).length + offset + added;
}

export function outlineCache(unit: Unit, compiler: Compiler): Cache {
  const config = openUnit(unit, compiler);
  const sources = checkedSources(unit, config).map((path) => unit.sources.get(path)!);
  const outlined = compiler.outline(new Mounts(unit).tree(), config, sources);
  const layout = new Layout(unit, config, new Map(Array.from(outlined, ([path, { shown }]) => [path, shown])));
  const mentions: Record<string, SourceMentions> = {};

  for (const [path, { shown, suppressesErrors, ...mentioned }] of outlined) {
    if (layout.isShadowed(path)) continue;
    const references = shown.references.map((reference) => {
      const start = shifted(shown, reference.start);

      // Where the JSX is would change with every edit, and nothing there is rewritten.
      if (reference.kind === "jsx") return { ...reference, start: 0, end: 0 };
      return { ...reference, start, end: start + reference.end - reference.start };
    });
    layout.add(path, [], { references, isDoubtful: suppressesErrors || isSkipped(path, config) });
    mentions[layout.pathOf(path)] = mentioned;
  }
  return {
    ...layout.toCache(),
    isChecked: true,
    environment: { ...statedBy(config), libraries: config.libraries, typeEntries: {} },
    outline: {
      resolution: config.resolution,
      folder: config.folder,
      types: [...namedTypes(config), ...directTypes(unit, config)],
      mentions,
    },
  };
}
