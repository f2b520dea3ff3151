// The steps of one run: study the repository, write the files, and let the fixer add what only a check can find.
import { type Compiler, count, parentOf } from "../checker/index.ts";
import { Buildozer } from "../commands/build-files.ts";
import type { Invocation } from "../commands/command.ts";
import { countErrors } from "../commands/outputs.ts";
import { fix, type Outcome } from "../fix/rounds.ts";
import { readExisting } from "./existing.ts";
import { HiddenNeeds } from "./hidden-needs.ts";
import { readInstallation } from "./installation.ts";
import { fetchPackages, npmBasesOf } from "./npm-bases.ts";
import { type Plan, planBuildFiles } from "./plan.ts";
import { Repository } from "./repository.ts";
import { ASPECT_FILE, baselineChanges, type Changes, MODULE_FILE, setupChanges } from "./setup.ts";
import { type Study, study } from "./study.ts";
import { DRY_RUN, outcomeText, planText } from "./summary.ts";
import { Writer } from "./writer.ts";

async function studyRepository(invocation: Invocation, compiler: Compiler): Promise<Study> {
  const { say, workspace } = invocation;
  say("Reading the repository...");
  const repository = new Repository(workspace);
  const existing = await readExisting(invocation, repository);
  const installation = readInstallation(repository, repository.read(MODULE_FILE) ?? "", existing.links);
  const studied = study(compiler, { repository, installation, existing });
  if (studied.sources.byPath.size > 0) return studied;
  throw new Error(
    `${workspace} has no TypeScript that a tsconfig includes. Look at the "include" of your tsconfig.json.`,
  );
}

/** MODULE.bazel must name the locks before Bazel can fetch from them, and a lock's label needs a BUILD file. */
async function studyWithBases(
  invocation: Invocation,
  compiler: Compiler,
  first: Study,
  writer: Writer,
  setup: Changes,
): Promise<Study> {
  const labels = npmBasesOf(first);
  if (labels.length === 0) return first;
  invocation.say(`Fetching what the tsconfigs extend: ${labels.join(", ")}...`);
  const folders = first.installation.locks.map(({ path }) => parentOf(path));
  const lacking = [parentOf(MODULE_FILE), ...folders].filter((folder) => !first.repository.buildFiles.has(folder));
  writer.write(new Map([...setup, ...lacking.map((folder) => [`${folder}/BUILD.bazel`, ""] as const)]));
  return study(compiler, first, await fetchPackages(invocation, first, labels));
}

async function setUp(
  invocation: Invocation,
  compiler: Compiler,
  first: Study,
  writer: Writer,
  isDryRun: boolean,
): Promise<boolean> {
  const { say, scratch, variable } = invocation;
  const { repository, installation, existing } = first;
  const setup = setupChanges(repository, installation);
  for (const path of setup.keys()) writer.original(path);
  const studied = isDryRun ? first : await studyWithBases(invocation, compiler, first, writer, setup);
  say(`Found ${count(studied.sources.byPath.size, "source")}.`);

  const buildozer = new Buildozer(variable("TSCHECK_BUILDOZER"), scratch);
  const hidden = new HiddenNeeds(studied);
  const makePlan = (): Plan => planBuildFiles(studied, hidden, buildozer, (path) => writer.original(path));
  const summarize = (plan: Plan, more: Changes, ending: readonly string[]): void => {
    const paths = new Set([setup, plan.changes, more].flatMap((changes) => [...changes.keys()]));
    const files = Array.from(paths, (path) => ({ path, isNew: writer.original(path) === undefined }));
    for (const line of [...planText(studied, plan, files, isDryRun), ...ending]) say(line);
  };
  const writeAndFix = (plan: Plan): Promise<Outcome> => {
    writer.write(new Map([...setup, ...plan.changes]));
    return fix(invocation, {
      compiler,
      hubPackages: installation.packages.filter((found) => !existing.links.includes(found)),
      isDryRun: false,
      mayEdit: (target) => plan.targets.has(target),
      mayAdd: (gap, dep) => hidden.isLoaded(plan, gap, dep),
    });
  };

  let plan = makePlan();
  if (isDryRun) {
    summarize(plan, new Map(), DRY_RUN);
    return true;
  }
  let outcome = await writeAndFix(plan);
  while (hidden.learn(plan, outcome)) {
    say("Some targets need declarations that no dep can bring. Planning again...");
    outcome = await writeAndFix((plan = makePlan()));
  }

  if (plan.targets.size > 0 && outcome.reports.length === 0 && outcome.undecided.length > 0)
    throw new Error(outcome.undecided.join("\n"));

  const offersBaseline = countErrors(outcome.reports) > 0 && setup.has(ASPECT_FILE);
  const baseline = offersBaseline ? baselineChanges(repository, installation) : new Map();
  writer.amend(baseline);
  summarize(plan, baseline, outcomeText(plan, outcome));
  return outcome.undecided.length === 0;
}

/** Returns whether nothing is left to decide. */
export async function adopt(invocation: Invocation, compiler: Compiler, isDryRun: boolean): Promise<boolean> {
  const first = await studyRepository(invocation, compiler);
  const writer = new Writer(first.repository);

  // A second run edits no target that exists, so it could not finish those of a run that failed or was interrupted.
  const takeBack = (): void => {
    if (writer.hasWritten) console.error("init took back what it had written.");
    writer.write(new Map());
  };
  process.on("exit", takeBack);
  const isDecided = await setUp(invocation, compiler, first, writer, isDryRun);
  process.off("exit", takeBack);
  return isDecided;
}
