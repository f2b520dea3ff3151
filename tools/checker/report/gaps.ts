// What a target names and cannot find. Only //tools/fix reads this, so it is no part of the public report.
import type { Finding } from "../checks/check.ts";
import type { ResolutionOptions } from "../inputs/cache.ts";
import { sortedSet } from "../inputs/names.ts";
import type { Query } from "../program/compiler.ts";
import { isUnresolved, type LoadedProgram } from "../program/loaded.ts";
import { loadsDirectTypes, typesQuery } from "../program/roots.ts";

export interface Gaps {
  readonly target: string;
  readonly resolution: ResolutionOptions;
  /** Whether adding an @types package to deps is enough to load it. */
  readonly loadsDirectTypes: boolean;
  readonly imports: readonly Query[];
  /** Globals, each with a file that uses it. */
  readonly globals: Readonly<Record<string, string>>;
}

const NAME_NOT_FOUND = new Set(
  [2304, 2503, 2552, 2580, 2581, 2582, 2584, 2591, 2592, 2593, 2867, 2868].map((code) => `TS${code}`),
);
const TYPES_NOT_FOUND = "TS7016";
const HELPERS_NOT_FOUND = "TS2354";

export function findGaps(loaded: LoadedProgram, findings: readonly Finding[]): Gaps {
  const { unit, config, references, typeEntries } = loaded;
  const untyped = new Set(
    findings.flatMap(({ code, span }) => (code === TYPES_NOT_FOUND ? `${span?.start} ${span?.file}` : [])),
  );
  const imports: Query[] = [];
  for (const [importer, all] of references) {
    for (const reference of all) {
      const { kind, mode, text, start } = reference;
      if (isUnresolved(reference) || untyped.has(`${start} ${importer}`))
        imports.push({ importer, reference: { kind, mode, text } });
    }
  }
  for (const [text, file] of typeEntries) {
    if (!file) imports.push(typesQuery(config.folder, text));
  }

  const globals = new Map<string, string>();
  for (const { code, span } of findings) {
    const text = span && unit.sources.get(span.file)?.text.slice(span.start, span.end);
    if (!span || !text) continue;
    if (NAME_NOT_FOUND.has(code) && !/^["']/.test(text)) globals.set(text, span.file);
    if (code === HELPERS_NOT_FOUND)
      imports.push({ importer: span.file, reference: { kind: "module", mode: "default", text: "tslib" } });
  }
  return {
    target: unit.label,
    resolution: config.resolution,
    loadsDirectTypes: loadsDirectTypes(config),
    imports,
    globals: Object.fromEntries(sortedSet(globals.keys()).map((name) => [name, globals.get(name)!])),
  };
}
