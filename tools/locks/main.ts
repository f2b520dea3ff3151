// What the `npm` extension runs for a lock that is not npm's. It answers in JSON, with `problem` if the fault is the user's.
//
//   read FOLDER SHOWN_FOLDER LOCK
//   patch FOLDER SHOWN_FOLDER PACKAGE_FOLDER PATCH...
import { patchFolder } from "./patch.ts";
import { LockError, Project, readLock } from "./read-lock.ts";

const [verb, folder = "", shownFolder = "", subject = "", ...patches] = process.argv.slice(2);
const project = new Project(folder, shownFolder);

function answer(): object {
  if (verb === "read") return { packages: Object.fromEntries(readLock(project, subject)) };
  for (const patch of patches) {
    const text = project.read(patch);
    if (text === undefined) throw new LockError(`The patch ${project.shown(patch)} does not exist. Restore it.`);
    patchFolder(subject, text, project.shown(patch));
  }
  return {};
}

function answerOrProblem(): object {
  try {
    return answer();
  } catch (error) {
    if (error instanceof LockError) return { problem: error.message };
    throw error;
  }
}

const result = answerOrProblem();
process.stdout.write(JSON.stringify({ ...result, files: [...project.filesRead], folders: [...project.foldersListed] }));
