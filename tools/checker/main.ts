// Usage: node main.js COMPILER (@FLAGFILE | --persistent_worker [--no-reuse])
import { readFileSync } from "node:fs";
import { Checker } from "./verbs/checker.ts";
import { identityOf, storeFolder } from "./worker/home.ts";
import { serve } from "./worker/protocol.ts";

const [compilerPath, mode, ...extras] = process.argv.slice(2);
if (compilerPath === undefined || mode === undefined || extras.some((flag) => flag !== "--no-reuse")) {
  console.error("Usage: main.js COMPILER (@FLAGFILE | --persistent_worker [--no-reuse])");
  process.exit(2);
}

const isWorker = mode === "--persistent_worker";
const checker =
  isWorker && extras.length === 0
    ? new Checker(compilerPath, storeFolder(import.meta.dirname), identityOf(import.meta.dirname, compilerPath))
    : new Checker(compilerPath);
if (isWorker) {
  await serve(process.stdin, process.stdout, (args, digests) => checker.handle(args, digests));
} else {
  const { exitCode, output } = await checker.handle(readFileSync(mode.slice(1), "utf8").split("\n").filter(Boolean));
  await new Promise((flushed) => process.stderr.write(output, flushed));
  process.exitCode = exitCode;
}
checker.close();

// A plugin may have left a timer running.
process.exit();
