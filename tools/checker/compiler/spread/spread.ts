// Follows failures outwards, from declaration to declaration and from file to file. It goes by names, and so errs
// towards too much; it reads only the files around a failure, and so costs little in a large program.
import { append, memoized } from "../../basics/collections.ts";
import type { Failure, Program, ResolvedReference, Span, Spread, SpreadMap } from "../../program/compiler.ts";
import { targetsOf } from "../../program/loaded.ts";
import type { OpenProgram } from "../session/open-program.ts";
import { FileSpread } from "./file-spread.ts";
import { Taint } from "./taint.ts";

const NAMED_IMPORT = /\b(?:import|export)\s+(?:type\s*)?\{[^{}]*\}\s*from\s*$/;
const NAMESPACE_IMPORT = /\bimport\s+(?:type\s*)?\*\s*as\s+([\w$]+)\s+from\s*$/;
const LINE_OF_COMMENT = /^\s*(?:\/\/|\*(?= |$))(?!.*\*\/).*/gm;

/** Whether an import, given by where its specifier starts, may use the module without naming a member. */
function mayUseWhole(text: string, specifier: number): boolean {
  const clause = text.slice(Math.max(text.lastIndexOf("import ", specifier), 0), specifier);
  const name = NAMESPACE_IMPORT.exec(clause)?.[1]?.replaceAll("$", "\\$");
  if (name === undefined) return !NAMED_IMPORT.test(clause);
  const code = text.replace(clause, "").replace(LINE_OF_COMMENT, "");
  return new RegExp(`(?<![\\w$/]|[^.]\\.)${name}(?![\\w$]|\\s*\\.)`).test(code);
}

/** A failure without a place stands for a whole export of its file. */
export function failureForExport(file: string, name: string): Failure {
  return { span: { file, start: -1, end: -1 }, name, isMember: false };
}

export function spread(
  open: OpenProgram,
  program: Program,
  failures: readonly Failure[],
  map: SpreadMap,
): Spread & { visited: Set<string> } {
  const { tree, sources } = open.plan;
  const own = new Set(sources);
  const [globals, properties] = [new Taint(), new Taint()];
  const moduleOf = memoized<string, Taint>(() => new Taint());
  const byFile = new Map<string, Failure[]>();
  for (const failure of failures) {
    append(byFile, failure.span.file, failure);
    if (failure.span.start < 0) moduleOf(failure.span.file).member(failure.name).add([failure]);
  }

  const referencesOf = (file: string): readonly ResolvedReference[] =>
    map.references.get(file) ?? program.referencesOf([file]).get(file)!;
  const spreads = new Map<string, FileSpread>();
  const start = (file: string): FileSpread => {
    const references = new Map(referencesOf(file).map((found) => [found.start, found]));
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

  const usesWhole = (importer: string, file: string): boolean => {
    const text = tree.read(importer)!;
    const pinned = text.indexOf(`"${file}"`);
    const isPinnedOnce = !own.has(importer) && pinned >= 0 && pinned === text.lastIndexOf(`"${file}"`);
    if (isPinnedOnce) return mayUseWhole(text, pinned);
    const references = referencesOf(importer);
    return references.some((found) => targetsOf(found).includes(file) && mayUseWhole(text, found.start));
  };

  const pending = new Set(byFile.keys());
  const sizeOf = (...taints: Taint[]): number => taints.reduce((sum, taint) => sum + taint.all().length, 0);
  const mentions = (file: string, names: readonly string[]): boolean =>
    names.some((name) => tree.read(file)!.includes(name));
  for (const file of pending) {
    pending.delete(file);
    const module = moduleOf(file);
    const [before, globalBefore] = [spreads.has(file) ? sizeOf(module) : 0, sizeOf(globals, properties)];
    if (!spreads.has(file)) spreads.set(file, start(file));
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
        if (isUnnamed || mentions(importer, names) || usesWhole(importer, file)) pending.add(importer);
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
  const affected = new Set(sources.filter((source) => spreads.get(source)?.isAffected));
  return { reached, affected, visited: new Set(spreads.keys()) };
}
