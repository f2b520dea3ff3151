// Gets the files of one package, where Starlark cannot just copy a tarball. Says in outline.json what they import.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { isReadable } from "../../checker/basics/paths.ts";
import { MOST_PACKAGE_BYTES, type TarFiles, tooLarge, unpack, writeTar } from "../../checker/formats/tar.ts";
import { joinPaths, LockError } from "../../locks/model/project.ts";
import { type Call, type Lock, shownLock } from "../call.ts";
import { installCommandFor, requireInRepository } from "../fetch/local.ts";
import { Store, type StorePlace } from "../fetch/store.ts";
import { Tarballs } from "../fetch/tarballs.ts";
import { outlineOf } from "../needs/outline.ts";
import { isFromFile, isFromGit, type Origin, pinOf, specOf } from "../origin.ts";
import { asciiJson } from "../starlark.ts";

interface Request {
  /** An Origin, in JSON. */
  readonly origin: string;
  readonly store: StorePlace;
}

/** Follows no link to a folder: it may lead in a circle, or into Bazel's outputs. */
function filesIn(lock: Lock, folder: string, prefix = ""): string[] {
  const { project } = lock;
  const inner = project
    .subfolders(joinPaths(folder, prefix), false)
    .filter((name) => name !== "node_modules" && !name.startsWith("."))
    .flatMap((name) => filesIn(lock, folder, `${prefix}${name}/`));
  const own = project.files(joinPaths(folder, prefix)).filter(isReadable);
  return [...own.map((name) => prefix + name), ...inner];
}

function readFolder(lock: Lock, origin: Origin, folder: string): TarFiles {
  requireInRepository(lock, folder);
  const at = path.join(lock.folder, folder);
  if (!fs.statSync(at, { throwIfNoEntry: false })?.isDirectory()) {
    throw new LockError(
      `${shownLock(lock)} links to the folder ${folder}, which does not exist. Restore it, or run \`${installCommandFor(lock)}\`.`,
    );
  }
  const names = filesIn(lock, folder);
  const bytes = names.reduce((sum, name) => sum + fs.statSync(path.join(at, name)).size, 0);
  if (bytes > MOST_PACKAGE_BYTES) throw tooLarge(origin.name);
  return names.map((name) => [name, lock.project.bytes(joinPaths(folder, name))!]);
}

async function patched(lock: Lock, origin: Origin, original: TarFiles): Promise<TarFiles> {
  const { patchFiles } = await import("../patch.ts");
  const files = new Map(Array.from(original, ([name, content]) => [path.posix.join(".", name), content]));
  for (const { file, root } of origin.patches ?? []) {
    requireInRepository(lock, file);
    const [text, shown] = [lock.project.read(file), lock.project.shown(file)];
    if (text === undefined) throw new LockError(`The patch ${shown} does not exist. Restore it.`);
    patchFiles(files, text, { shown, root });
  }
  return files;
}

/** `tarball` is there if it holds just these files. */
export async function filesOf(
  call: Call,
  origin: Origin,
  store: StorePlace,
): Promise<{ files: TarFiles; tarball?: Buffer }> {
  const [lock, { folder, problem, patches }] = [call.locks[0]!, origin];
  if (problem !== undefined) throw new LockError(`In ${shownLock(lock)}, ${origin.name} ${problem}.`);
  const tarball = folder === undefined ? await new Tarballs(call, lock, new Store(store)).get(origin) : undefined;
  const files = tarball ? unpack(tarball, specOf(origin)) : readFolder(lock, origin, folder!);
  return patches ? { files: await patched(lock, origin, files) } : { files, tarball };
}

export async function run(call: Call, request: Request): Promise<object> {
  const origin = JSON.parse(request.origin) as Origin;
  const { files, tarball } = await filesOf(call, origin, request.store);
  const isFolder = origin.folder !== undefined;
  fs.writeFileSync("package.tgz", tarball ?? gzipSync(writeTar(files), { level: 1 }));
  fs.writeFileSync("outline.json", asciiJson(outlineOf(files, isFolder)));
  return { isFolder, isPinned: isFolder || isFromFile(origin) || isFromGit(origin) || pinOf(origin) !== undefined };
}
