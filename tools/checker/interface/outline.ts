// Where exports are annotated, the cache comes from the target's own sources, and no check waits for another.
import type { Cache, SourceMentions } from "../formats/cache.ts";
import { Mounts } from "../inputs/mounts.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler, Config, FileInterface } from "../program/compiler.ts";
import { isSkipped } from "../program/failures.ts";
import { statedBy } from "../program/flow.ts";
import { embedsDeclarations, hidesInternals } from "../program/forms.ts";
import { openUnit } from "../program/load.ts";
import { checkedSources, directTypes, namedTypes } from "../program/roots.ts";
import { type Details, HEADER, Layout } from "./layout.ts";

function detailsOf(path: string, shown: FileInterface, config: Config): Details {
  const references = shown.references.map(({ start, end, ...rest }) => ({
    ...rest,
    start: start + HEADER.length,
    end: end + HEADER.length,
  }));
  return { references, hidesErrors: isSkipped(path, config) || shown.suppressesErrors };
}

function declare(unit: Unit, config: Config, compiler: Compiler): Cache["files"] {
  const sources = checkedSources(unit, config).map((path) => unit.sources.get(path)!);
  const layout = new Layout(unit, config, new Map());
  const files = Array.from(compiler.isolatedDeclarations(new Mounts(unit).tree(), config, sources), ([path, shown]) => {
    const suppressesErrors = unit.sources.get(path)!.text.includes("@ts-");
    return layout.declared(path, shown, detailsOf(path, { ...shown, suppressesErrors }, config));
  });
  return Object.fromEntries(files.flat());
}

export function outlineDeclarations(unit: Unit, compiler: Compiler): Cache["files"] {
  const config = openUnit(unit, compiler, true);
  return embedsDeclarations(unit, config) ? {} : declare(unit, config, compiler);
}

export function outlineCache(unit: Unit, compiler: Compiler): Cache {
  const config = openUnit(unit, compiler, true);
  const sources = checkedSources(unit, config).map((path) => unit.sources.get(path)!);
  const outlined = compiler.outline(new Mounts(unit).tree(), config, sources);
  const layout = new Layout(unit, config, new Map(Array.from(outlined, ([path, { shown }]) => [path, shown])));
  const mentions: Record<string, SourceMentions> = {};

  for (const [path, { shown, ...mentioned }] of outlined) {
    if (layout.isShadowed(path)) continue;
    layout.add(path, detailsOf(path, shown, config));
    mentions[layout.pathOf(path)] = mentioned;
  }
  return {
    ...layout.toCache(),
    ...(embedsDeclarations(unit, config) && {
      declarations: declare(unit, config, compiler),
      hidesInternals: hidesInternals(unit, config),
    }),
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
