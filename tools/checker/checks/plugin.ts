import { InputError } from "../request/input-error.ts";
import type { Check, Finding } from "./check.ts";
import { contained, withDeadline } from "./plugin-guard.ts";
import { loadPlugin, type PluginCode } from "./plugin-loader.ts";

/** The part of a syntax node that locates it. //tools/plugin has the whole interface. */
interface Located {
  readonly end: number;
  getStart(): number;
  getSourceFile(): { readonly fileName: string };
}

function describe(error: unknown, { files }: PluginCode): string {
  if (!(error instanceof Error)) return String(error);

  // The lines are those of the JavaScript, so only the names of functions and files are worth showing.
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  const own = frames.filter((frame) => [...files.values()].some(({ shownPath }) => frame.includes(`${shownPath}:`)));
  return [String(error), ...own.map((frame) => frame.replace(/:\d+:\d+(\)?)$/, "$1"))].join("\n");
}

export function pluginCheck(label: string, code: PluginCode, seconds: number): Check {
  const name = label.replace(/^.*[:/]/, "");
  return async ({ unit, program }) => {
    const findings: Finding[] = [];
    const report = (node: Located, message: string, severity: unknown = "error"): void => {
      if (
        typeof node?.getSourceFile !== "function" ||
        typeof message !== "string" ||
        (severity !== "error" && severity !== "warning")
      ) {
        throw new TypeError('report takes a syntax node, a message, and optionally "error" or "warning".');
      }
      findings.push({
        severity,
        code: name,
        message,
        span: { file: node.getSourceFile().fileName, start: node.getStart(), end: node.end },
      });
    };
    const { context, modules } = program.pluginTools();
    const failure = (cause: string): string =>
      `The plugin ${label} failed on ${unit.label}: ${cause}\nRepair ${code.files.get(code.main)!.shownPath}, or take the plugin out of the aspect's plugins.`;
    const overdue = failure(`It did not finish in ${seconds} s. If it is only slow, raise its time_limit.`);
    const run = (): unknown => {
      const check = loadPlugin(code, { ...modules, "@rules_tscheck/plugin": {} });
      if (typeof check !== "function") throw new TypeError("Its default export is not a function.");
      return check({ ...context, label: unit.label, report });
    };
    try {
      await withDeadline(seconds, `${overdue}\n`, () => contained(run));
    } catch (error) {
      // If it is the compiler that died, this throws too, and the plugin is not to blame.
      program.optionDiagnostics();
      throw new InputError(failure(describe(error, code)));
    }
    return findings;
  };
}
