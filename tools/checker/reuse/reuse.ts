// Loads a target so that only the files which an edit can affect are checked again. Outputs are those of a fresh run.
import type { Unit } from "../inputs/unit.ts";
import type { Compiler, ProgramPlan } from "../program/compiler.ts";
import { isPrelude } from "../program/flow-files.ts";
import { type LoadOptions, loadProgram } from "../program/load.ts";
import type { LoadedProgram } from "../program/loaded.ts";
import { contextKey, scopeKey } from "./keys.ts";
import type { SourceRecord, TargetRecord } from "./record.ts";
import { ReusingProgram } from "./reusing-program.ts";
import { complete, isTooMuch, keptResults } from "./revise.ts";
import type { Store } from "./store.ts";

export interface TargetOptions extends Omit<LoadOptions, "open"> {
  readonly isChecked: boolean;
  /** Tells the target's record from all others. */
  readonly key: string;
}

export interface OpenTarget {
  readonly loaded: LoadedProgram;
  /** To call when all has been asked of the program. It returns the step that stores the results. */
  finish(): () => void;
}

export function openTarget(
  unit: Unit,
  compiler: Compiler,
  store: Store | undefined,
  options: TargetOptions,
): OpenTarget {
  if (!store) {
    const loaded = loadProgram(unit, compiler, { ...options, open: (plan) => compiler.load(plan) });
    return { loaded, finish: () => () => {} };
  }
  const stored = store.read(options.key);
  const records = new Map<string, SourceRecord>();
  let context: string | undefined;
  const recordFor = (plan: ProgramPlan): TargetRecord | undefined =>
    stored?.context === (context ??= contextKey(plan)) ? stored : undefined;
  const open = (plan: ProgramPlan): ReusingProgram =>
    new ReusingProgram(plan, compiler.load(plan), recordFor(plan)?.sources ?? {}, records);
  const loaded = loadProgram(unit, compiler, { ...options, open });

  const program = loaded.program as ReusingProgram;
  const { plan, compiled, versionOf } = program;
  const files = [...program.files].filter((file) => !isPrelude(file));
  const others = files.filter((file) => plan.tree.files.has(file) && !loaded.references.has(file));
  const now = {
    layout: program.layout,
    scope: scopeKey(loaded, plan),
    files,
    others: Object.fromEntries(others.map((file) => [file, versionOf(file)])),
  };
  const before = recordFor(plan);
  const isChecked =
    before !== undefined && options.isChecked && compiled.syntaxDiagnostics(loaded.sources).length === 0;
  const kept = before && keptResults({ loading: loaded, before, now, versionOf });
  if (kept && !(isChecked && isTooMuch(loaded, kept))) {
    // A whole check starts as a fresh run does, with an unused type checker.
    if (complete(loaded, compiled, kept, isChecked)) program.results = kept;
    else program.compiled = compiler.load(plan);
  }

  const finish = (): (() => void) => {
    const sources = loaded.sources.map(
      (source) => [source, { ...records.get(source)!, results: program.results.get(source) ?? {} }] as const,
    );

    // After a syntax error no types are checked, and the last record is of more use than this one.
    if (before && options.isChecked && sources.some(([, { results }]) => !results.diagnostics)) return () => {};
    const record = {
      ...now,
      context: context!,
      dependsOnOrder: program.dependsOnOrder,
      sources: Object.fromEntries(sources),
    };
    return () => store.write(options.key, record);
  };
  return { loaded, finish };
}
