// What init says of its work.
import { count, errorsOf, type ReportedFinding, virtualPath, workspacePath } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { countErrors } from "../commands/outputs.ts";
import { fewOf } from "../fix/causes.ts";
import type { Outcome } from "../fix/rounds.ts";
import { checkedFiles, describeLeftOut, type LeftOut } from "./left-out.ts";
import type { Plan } from "./plan.ts";
import type { Changes } from "./setup.ts";
import type { Study } from "./study.ts";
import { isRecheck, type Target } from "./targets.ts";

const MOST_LINES = 15;

function section(heading: string, lines: readonly string[], most = MOST_LINES): string[] {
  if (lines.length === 0) return [];
  const rest = lines.length > most ? [`and ${lines.length - most} more`] : [];
  return ["", heading, ...[...lines.slice(0, most), ...rest].map((line) => line.replace(/^/gm, "  "))];
}

function cycleText(label: string, { groups, project, closingLinks }: Target): string[] {
  if (groups.length < 2) return [];
  const members = [...new Set(groups.map(({ home }) => workspacePath(home) || "."))].sort();
  const what = groups[0].role === "tests" ? "The tests of" : "The sources of";
  const imports = closingLinks.map(([first, ...rest]) => {
    const { from, to, name } = first!;
    return `${workspacePath(from)} needs ${name} (${workspacePath(to)})${rest.length > 0 ? `, and ${rest.length} more like it` : ""}`;
  });
  const hasOwnOptions = groups.some((group) => group.project !== project);
  const options = hasOwnOptions ? `, under ${workspacePath(project.tsconfig!)}` : "";
  return section(
    `${what} ${members.join(", ")} form a cycle, so they are checked as one target, ${label}${options}. These close it:`,
    imports,
  );
}

const recheckText = (label: string, { project: { tsconfig, args }, sources }: Target): string =>
  `${label}: ${count(sources.length, "file")} under ${[workspacePath(tsconfig!), ...args].join(" ")}`;

export const DRY_RUN = [
  "",
  "Dry run: no file was changed. A check may yet add deps, or join targets that need each other's globals.",
];

/** `isNew` says whether a file did not exist before. */
export function changesText(plan: Plan, changes: Changes, isNew: (path: string) => boolean, verb: string): string[] {
  if (changes.size === 0) return ["", "There was nothing to write."];
  const files = Array.from(
    changes,
    ([path, text]) => workspacePath(path) + (isNew(path) ? "" : text === undefined ? " (removed)" : " (updated)"),
  );
  const targets = [...plan.targets.values()].filter(({ sources }) => sources.length > 0);
  return [
    ...section(`${verb} ${count(targets.length, "target")}, in:`, files.sort()),
    ...[...plan.targets].flatMap(([label, target]) => cycleText(label, target)),
    ...section(
      "These check files again, under another tsconfig that applies to them:",
      [...plan.targets].flatMap(([label, target]) => (isRecheck(target) ? recheckText(label, target) : [])),
    ),
  ];
}

export const leftOutText = (leftOut: readonly LeftOut[]): string[] =>
  section("Not checked:", leftOut.map(describeLeftOut));

const CAUSES = {
  unreadable: "from files that this check cannot read",
  generated: "from generated files that are not there",
  unlisted: "from packages that a package.json does not list",
  import: "from other imports that lead nowhere",
  config: "in a tsconfig or in JSON",
  deps: "in the deps of a target",
  code: "in the code itself",
};

/** What a name or a parameter gets whose type an import should have brought. */
const IMPLICITLY_ANY = /^TS(?:70\d\d|18046)$/;

function causesText({ missing, reports }: Outcome): string[] {
  const lost = groupBy(
    missing.filter(({ gap }) => gap.kind === "import" && gap.isError),
    ({ gap }) => gap.file,
  );
  const causeOf = ({ code, help = "", location, message }: ReportedFinding): keyof typeof CAUSES => {
    const inFile = lost.get(virtualPath(location?.file ?? "")) ?? [];
    const isNamed = ({ gap }: (typeof inFile)[number]): boolean =>
      "reference" in gap && ["'", '"'].some((quote) => message.includes(quote + gap.reference.text + quote));
    const name = inFile.find(isNamed) ?? (IMPLICITLY_ANY.test(code) ? inFile[0] : undefined);
    if (help.includes("cannot read")) return "unreadable";
    if (name) return name.cause?.kind ?? "import";
    if (code.endsWith("-deps")) return "deps";
    return location === undefined || location.file.endsWith(".json") ? "config" : "code";
  };
  const byCause = groupBy(reports.flatMap(errorsOf), causeOf);
  return Object.entries(CAUSES).flatMap(([cause, text]) => {
    const errors = byCause.get(cause as keyof typeof CAUSES) ?? [];
    const byFile = [...groupBy(errors, ({ location }) => location?.file ?? "")].sort(
      ([, a], [, b]) => b.length - a.length,
    );
    const files = byFile.map(([file]) => file).filter(Boolean);
    return errors.length === 0 ? [] : `  ${errors.length} ${text}${files.length > 0 ? `: ${fewOf(files)}` : ""}`;
  });
}

export function outcomeText({ sources }: Study, plan: Plan, leftOut: readonly LeftOut[], outcome: Outcome): string[] {
  const { undecided, reports, isComplete } = outcome;
  const errors = countErrors(reports);
  const failing = reports.filter((report) => countErrors([report]) > 0);
  const checked = [...checkedFiles(outcome)].filter((path) => sources.byPath.get(path)?.survey);
  const omitted = leftOut.reduce((sum, { files }) => sum + files.length, 0);
  const isClean = isComplete && undecided.length === 0 && !leftOut.some(({ isFault }) => isFault);
  const verdict =
    errors > 0
      ? `${count(errors, "error")} in ${failing.length} of them`
      : isClean
        ? "no errors"
        : "they pass, but see above for what is left";
  return [
    ...section("Undecided:", undecided),
    "",
    `Files: ${checked.length} checked, ${omitted} left out.`,
    `Checked ${count(reports.length, "target")}: ${verdict}.`,
    ...causesText(outcome),
    `${errors > 0 || !isComplete ? "To see what fails" : "From now on, check with"}: bazel build //...`,
    ...(failing.some(({ target }) => !plan.targets.has(target))
      ? ["To add the deps that other targets lack: bazel run @rules_tscheck//tools/fix"]
      : []),
    ...(errors > 0
      ? ["To accept the errors for now, and fail only for new ones: bazel run @rules_tscheck//tools/baseline"]
      : []),
  ];
}
