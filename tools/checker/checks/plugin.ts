import { setImmediate } from "node:timers/promises";
import { InputError } from "../request/request.ts";
import type { Check, Finding } from "./check.ts";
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

/** Turns what would end the whole worker, and name nobody, into a rejection. */
async function contained(run: () => unknown): Promise<void> {
  const { exit } = process;
  let fail!: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  process.on("uncaughtException", fail).on("unhandledRejection", fail);
  process.exit = () => {
    throw new Error("It called process.exit. To fail the build, call report.");
  };
  try {
    // One more turn of the event loop lets promises settle that the plugin did not await.
    const finished = Promise.resolve()
      .then(run)
      .then(() => setImmediate());
    await Promise.race([finished, failure]);
  } finally {
    process.exit = exit;
    process.off("uncaughtException", fail).off("unhandledRejection", fail);
  }
}

export function pluginCheck(label: string, code: PluginCode): Check {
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
    try {
      await contained(() => {
        const check = loadPlugin(code, { ...modules, "@rules_tscheck/plugin": {} });
        if (typeof check !== "function") throw new TypeError("Its default export is not a function.");
        return check({ ...context, label: unit.label, report });
      });
    } catch (error) {
      // If it is the compiler that died, this throws too, and the plugin is not to blame.
      program.optionDiagnostics();
      throw new InputError(
        `The plugin ${label} failed on ${unit.label}: ${describe(error, code)}\nRepair ${code.files.get(code.main)!.shownPath}, or take the plugin out of the aspect's plugins.`,
      );
    }
    return findings;
  };
}
