// Follows failures outwards, from declaration to declaration and from file to file. It goes by names, and so errs
// towards too much; it reads only the files around a failure, and so costs little in a large program.
import { append, memoized } from "../../inputs/collections.ts";
import type { Failure, Program, Span, Spread, SpreadMap } from "../../program/compiler.ts";
import { targetsOf } from "../../program/loaded.ts";
import type { OpenProgram } from "../open-program.ts";
import { FileSpread } from "./file-spread.ts";
import { Taint } from "./taint.ts";

/** Whether a file may use a module without naming any of its members. */
function mayUseWhole(text: string): boolean {
  if (/\bexport\s*(?:type\s*)?\*|\b(?:import|require)\s*\(/.test(text)) return true;
  return Array.from(text.matchAll(/^import\b.*\*\s*as\s+([\w$]+)/gm), ([, name]) => name!).some((name) =>
    new RegExp(`(?<![\\w$/"']|\\bas\\s+)${name.replaceAll("$", "\\$")}(?![\\w$]|\\s*\\.)`).test(text),
  );
}

export function spread(open: OpenProgram, program: Program, failures: readonly Failure[], map: SpreadMap): Spread {
  const { tree, sources } = open.plan;
  const own = new Set(sources);
  const [globals, properties] = [new Taint(), new Taint()];
  const moduleOf = memoized<string, Taint>(() => new Taint());
  const byFile = new Map<string, Failure[]>();
  for (const failure of failures) append(byFile, failure.span.file, failure);

  const spreads = new Map<string, FileSpread>();
  const start = (file: string): FileSpread => {
    const references = new Map(
      program
        .referencesOf([file])
        .get(file)!
        .map((found) => [found.start, found]),
    );
    return new FileSpread(open.parsed([file])[0]!, {
      checker: open.program.getProject().checker,
      failures: byFile.get(file) ?? [],
      module: moduleOf(file),
      globals,
      properties,
      isStandard: (name) => program.declarersOf([name])[0]!.some((declarer) => !tree.files.has(declarer)),
      importAt(offset) {
        const found = new Taint();
        const reference = references.get(offset);

        // What an npm package lacks matters only by way of a dependency. Imported directly, it is as `tsc` has it.
        for (const target of reference ? targetsOf(reference) : [])
          if (tree.files.has(target) || !own.has(file)) found.merge(moduleOf(target));
        return found;
      },
    });
  };

  const pending = new Set(byFile.keys());
  const sizeOf = (...taints: Taint[]): number => taints.reduce((sum, taint) => sum + taint.all().length, 0);
  const mentions = (file: string, names: readonly string[]): boolean =>
    names.some((name) => tree.read(file)!.includes(name));
  for (const file of pending) {
    pending.delete(file);
    if (!spreads.has(file)) spreads.set(file, start(file));
    const module = moduleOf(file);
    const [before, globalBefore] = [sizeOf(module), sizeOf(globals, properties)];
    let size: number;
    do {
      size = sizeOf(module, globals, properties);
      spreads.get(file)!.run();
      module.trim();
    } while (sizeOf(module, globals, properties) > size);
    if (sizeOf(module) > before) {
      const names = module.names();
      const isUnnamed = module.failures.size > 0 || names.includes("default");
      for (const importer of map.importersOf(file)) {
        if (isUnnamed || mentions(importer, names) || mayUseWhole(tree.read(importer)!)) pending.add(importer);
      }
    }
    if (sizeOf(globals, properties) > globalBefore) {
      const names = [...globals.names(), ...properties.names()];
      for (const other of map.firstParty) if (mentions(other, names)) pending.add(other);
    }
  }

  const reached = new Map<Failure, Span>();
  for (const source of sources) {
    for (const [span, met] of spreads.get(source)?.contacts() ?? []) {
      for (const failure of met) if (!reached.has(failure)) reached.set(failure, span);
    }
  }
  return { reached, affected: new Set(sources.filter((source) => spreads.get(source)?.isAffected)) };
}
