// Usage: node main.js COMPILER (@FLAGFILE | --persistent_worker)
import { readFileSync } from "node:fs";
import { Checker } from "./verbs/checker.ts";
import { serve } from "./worker/protocol.ts";

const [compilerPath, mode] = process.argv.slice(2);
if (compilerPath === undefined || mode === undefined) {
  console.error("Usage: main.js COMPILER (@FLAGFILE | --persistent_worker)");
  process.exit(2);
}

const checker = new Checker(compilerPath);
if (mode === "--persistent_worker") {
  await serve(process.stdin, process.stdout, (args, digests) => checker.handle(args, digests));
} else {
  const { exitCode, output } = await checker.handle(readFileSync(mode.slice(1), "utf8").split("\n").filter(Boolean));
  await new Promise((flushed) => process.stderr.write(output, flushed));
  process.exitCode = exitCode;
}
checker.close();

// A plugin may have left a timer running.
process.exit();
