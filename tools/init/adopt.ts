// The steps of one run: study the repository, write the files, and let the fixer add what only a check can find.
import { type Compiler, count, parentOf, ROOT } from "../checker/index.ts";
import type { Invocation } from "../commands/command.ts";
import { fix, type Outcome } from "../fix/rounds.ts";
import { readExisting } from "./existing.ts";
import { HiddenNeeds } from "./hidden-needs.ts";
import { lockIn, MODULE_FILE, readInstallation } from "./installation.ts";
import { findLeftOut } from "./left-out.ts";
import { fetchPackages, npmBasesOf } from "./npm-bases.ts";
import { type Plan, planBuildFiles } from "./plan.ts";
import { Repository } from "./repository.ts";
import { BASELINE, type Changes, setupChanges } from "./setup.ts";
import { type Study, study } from "./study.ts";
import { changesText, DRY_RUN, leftOutText, outcomeText } from "./summary.ts";
import { Writer } from "./writer.ts";
import { managedIn, readWritten } from "./written.ts";

export type Mode = "check" | "dry-run" | "write";

/** Takes the lock of each further package that has a file to check. */
export function studyWithLocks(compiler: Compiler, known: Pick<Study, "existing" | "repository" | "written">): Study {
  const { repository, existing } = known;
  for (const needed = new Set<string>(); ;) {
    const studied = study(compiler, { ...known, installation: readInstallation(repository, existing.links, needed) });
    const folders = new Set(Array.from(studied.sources.byPath.keys(), (path) => repository.packageOf(path)));
    const more = [...folders].filter(
      (folder) => !studied.installation.workspaces.has(folder) && !needed.has(folder) && lockIn(repository, folder),
    );
    if (more.length === 0) return studied;
    for (const folder of more) needed.add(folder);
  }
}

async function studyRepository(invocation: Invocation, compiler: Compiler): Promise<Study> {
  const { say, workspace } = invocation;
  say("Reading the repository...");
  const repository = new Repository(workspace);
  const { foreignNames } = repository;
  if (foreignNames.length > 0 && !(await invocation.bazel.opensAnyName())) repository.refuse(foreignNames);
  const written = readWritten(repository);
  const studied = studyWithLocks(compiler, { repository, written, existing: await readExisting(invocation, written) });
  if (studied.sources.byPath.size + managedIn(written).length > 0) return studied;
  throw new Error(
    `${workspace} has no TypeScript that a tsconfig includes. Look at the "include" of your tsconfig.json.`,
  );
}

/** MODULE.bazel must name the locks before Bazel can fetch from them, and a lock's label needs a BUILD file. */
async function studyWithBases(
  invocation: Invocation,
  compiler: Compiler,
  first: Study,
  setup: Changes,
  writer: Writer | undefined,
): Promise<Study> {
  const labels = npmBasesOf(first);
  const folders = [ROOT, ...first.installation.locks.map(({ path }) => parentOf(path))];
  const lacking = folders.filter((folder) => !first.repository.buildFiles.has(folder));
  const changes = [
    ...[...setup].filter(([path]) => path === MODULE_FILE),
    ...lacking.map((folder) => [`${folder}/BUILD.bazel`, ""] as const),
  ];
  if (labels.length === 0 || (changes.length > 0 && !writer)) return first;
  invocation.say(`Fetching what the tsconfigs extend: ${labels.join(", ")}...`);
  writer?.write(new Map(changes));
  return study(compiler, first, await fetchPackages(invocation, first, labels));
}

function compare({ say }: Invocation, studied: Study, plan: Plan, changes: Changes, mode: Mode): boolean {
  const leftOut = findLeftOut(studied, plan);
  const isUpToDate = changes.size === 0 && !leftOut.some(({ isFault }) => isFault);
  const verdict = isUpToDate
    ? "The targets are up to date, and have every file that a tsconfig includes and this check can read."
    : changes.size > 0
      ? "The targets are out of date. To update them: bazel run @rules_tscheck//tools/init"
      : "Some files that a tsconfig includes are in no target.";
  const isNew = (path: string): boolean => !studied.repository.has(path);
  const ending = mode === "check" ? ["", verdict] : DRY_RUN;
  for (const line of [...changesText(plan, changes, isNew, "Would write"), ...leftOutText(leftOut), ...ending])
    say(line);
  return mode !== "check" || isUpToDate;
}

async function setUp(
  invocation: Invocation,
  compiler: Compiler,
  first: Study,
  writer: Writer,
  mode: Mode,
): Promise<boolean> {
  const { bazel, say } = invocation;
  const { repository, installation, existing, written } = first;
  const setup = setupChanges(repository, installation, existing.labels.size > 0);

  // The fixer may edit any of these.
  const editable = [...written.values()].flatMap(({ path, text, rules }) =>
    rules.some(({ call }) => call.callee === "ts_library") ? [[path, text] as const] : [],
  );
  for (const path of [...setup.keys(), ...repository.buildFiles.values()]) writer.original(path);
  const studied = await studyWithBases(invocation, compiler, first, setup, mode === "write" ? writer : undefined);
  say(`Found ${count(studied.sources.byPath.size, "source")}.`);

  const hidden = new HiddenNeeds(studied);
  const makePlan = (): Plan => planBuildFiles(studied, hidden, setup.has(`${ROOT}/${BASELINE}`) ? [BASELINE] : []);
  let plan = makePlan();
  if (mode !== "write") return compare(invocation, studied, plan, new Map([...setup, ...plan.changes]), mode);

  let outcome: Outcome;
  for (;;) {
    const known = hidden.version;
    writer.write(new Map([...editable, ...setup, ...plan.changes]));
    outcome = await fix(invocation, {
      compiler,
      locks: installation.indexes,
      isDryRun: false,
      mayEdit: (target) => plan.targets.has(target) || plan.mended.has(target),
      mayAdd: (gap, dep) => hidden.isLoaded(plan, gap, dep),
      isMoot(orphans, gaps) {
        hidden.learnLoads(plan, orphans, gaps, compiler);
        return hidden.version !== known;
      },
    });
    if (hidden.version === known) hidden.learnLoads(plan, outcome.missing, outcome.gaps, compiler);
    hidden.learnLinks(plan, outcome);
    if (hidden.version === known) break;
    say("Some targets need declarations that no dep can bring. Planning again...");
    plan = makePlan();
  }
  if (plan.targets.size > 0 && outcome.reports.length === 0 && !outcome.isComplete)
    throw new Error(outcome.undecided.join("\n"));

  // The verdicts too, so that the user's next build finds all done.
  await bazel.build("check", ["//..."], outcome.flags);
  const leftOut = findLeftOut(studied, plan, outcome);
  const lines = [
    ...changesText(plan, writer.changes, (path) => writer.original(path) === undefined, "Wrote"),
    ...leftOutText(leftOut),
    ...outcomeText(studied, plan, leftOut, outcome),
  ];
  for (const line of lines) say(line);
  return outcome.undecided.length === 0;
}

/** Returns whether nothing is left to decide. */
export async function adopt(invocation: Invocation, compiler: Compiler, mode: Mode): Promise<boolean> {
  const first = await studyRepository(invocation, compiler);
  const writer = new Writer(first.repository);
  const takeBack = (): void => {
    if (writer.changes.size > 0) console.error("init took back what it had written.");
    writer.write(new Map());
  };
  process.on("exit", takeBack);
  const isDecided = await setUp(invocation, compiler, first, writer, mode);
  process.off("exit", takeBack);
  return isDecided;
}
