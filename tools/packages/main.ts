// What the `npm` extension and its repositories run, each in its own folder. The one argument is a request in JSON.
// It writes answer.json, with `problem` if the fault is the user's, and `watched` for what Bazel is to watch.
import fs from "node:fs";
import { InputError } from "../checker/request/input-error.ts";
import { LockError } from "../locks/model/project.ts";
import { Call } from "./call.ts";

// A verb loads only what it needs, since one of them runs many times.
const VERBS = {
  declare: () => import("./verbs/declare.ts"),
  hub: () => import("./verbs/hub.ts"),
  needs: () => import("./verbs/needs.ts"),
  package: () => import("./verbs/package.ts"),
};

const request = JSON.parse(process.argv[2]!) as ConstructorParameters<typeof Call>[0] & { verb: keyof typeof VERBS };
const call = new Call(request);
const { run } = await VERBS[request.verb]();

const answer = await run(call, request as never).catch((error: unknown) => {
  if (error instanceof LockError || error instanceof InputError) return { problem: error.message };
  throw error;
});

fs.writeFileSync("answer.json", JSON.stringify({ ...answer, watched: call.watched() }));

// After a problem, downloads may still be under way.
process.exit();
