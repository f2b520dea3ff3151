import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { NativeCompiler } from "../checker/compiler/native-compiler.ts";
import { printable } from "../checker/text/printable.ts";
import { Bazel } from "./bazel.ts";
import { Draft } from "./build-files.ts";
import { HELP, type Options, readOptions } from "./options.ts";
import { fromIndex, type IndexEntry } from "./packages.ts";
import { fix } from "./rounds.ts";
import { readJson } from "./workspace.ts";

function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Start the fixer with: bazel run @rules_tscheck//tools/fix`);
  return value;
}

async function run(options: Options): Promise<boolean> {
  const scratch = mkdtempSync(join(tmpdir(), "tscheck-fix-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  const bazel = new Bazel(variable("BUILD_WORKING_DIRECTORY"), scratch);

  // A handler runs between synchronous steps, so never in the middle of saving a round.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      bazel.interrupt();
      console.error("Interrupted. Run the fixer again to go on.");
      process.exit(130);
    });
  }
  const compiler = new NativeCompiler(variable("TSCHECK_COMPILER"));
  try {
    return await fix(
      {
        bazel,
        compiler,
        hubPackages: readJson<IndexEntry[]>(variable("TSCHECK_NPM_INDEX")).map(fromIndex),
        newDraft: () => new Draft(variable("TSCHECK_BUILDOZER"), variable("BUILD_WORKSPACE_DIRECTORY"), scratch),
        say: (line) => console.log(printable(line)),
      },
      options,
    );
  } finally {
    compiler.close();
  }
}

const options = readOptions(process.argv.slice(2));
try {
  if (options.wantsHelp) console.log(HELP);
  else process.exitCode = (await run(options)) ? 0 : 1;
} catch (error) {
  console.error(printable(error instanceof Error ? error.message : String(error)));
  process.exitCode = 2;
}
