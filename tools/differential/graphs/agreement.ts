import type { Build } from "../../testing/project.ts";
import { isProbe } from "./code.ts";
import type { Generated } from "./generate.ts";

const fileOf = (finding: string): string => finding.slice(0, finding.indexOf(":"));

/** In a probe the types that a message spells out must agree too. */
export function withMessage(finding: string, message: string): string {
  return isProbe(fileOf(finding)) ? `${finding} ${message.split("\n")[0].replace(/"[^"]*\/([^"]*)"/g, "$1")}` : finding;
}

/** Each way in which a build breaks the promise, given the oracle's findings. */
export function disagreements({ graph, expectations }: Generated, { reports }: Build, oracle: string[]): string[] {
  const problems: string[] = [];
  for (const { name, planted, lacking, doubtful } of expectations) {
    if (graph.targets[name].unchecked) continue;
    const warnings = reports[name].findings.filter(({ code }) => code === "unresolved-type");
    const found = reports[name].findings
      // Missing annotations are findings of ours alone.
      .filter(({ code }) => code !== "unresolved-type" && !/^TS90\d\d$/.test(code))
      .map(({ location, code, message }) =>
        withMessage(`${location?.file ?? name}:${location?.range?.line ?? 0} ${code}`, message),
      )
      .filter((finding) => !lacking.includes(fileOf(finding)));

    // The oracle lacks the same things, so in a doubtful file the truth is what was planted.
    const isDoubtful = (finding: string): boolean => doubtful.includes(fileOf(finding));
    const isOwn = (finding: string): boolean => finding.startsWith(`${name}/`) || !finding.includes("/");
    const expected = [
      ...oracle.filter((finding) => isOwn(finding) && !isDoubtful(finding) && !lacking.includes(fileOf(finding))),
      ...planted.filter(isDoubtful),
    ];
    for (const finding of planted) if (!expected.includes(finding)) problems.push(`planted in vain: ${finding}`);

    for (const finding of expected) {
      const index = found.indexOf(finding);
      if (index >= 0) found.splice(index, 1);
      else if (!isDoubtful(finding)) problems.push(`missed: ${finding}`);
      else if (warnings.length === 0) problems.push(`missed without a warning: ${finding}`);
    }
    problems.push(...found.map((finding) => `false: ${finding}`));
    if (doubtful.length + lacking.length === 0) {
      problems.push(...warnings.map(({ message }) => `needless warning: ${name}: ${message}`));
    }
  }
  return problems;
}
