// The patches that patch-package applies from an install script. No lock records them.
import { joinPaths, type Project } from "../model/project.ts";
import { isInstalled, locate, type Tree } from "../model/tree.ts";
import { type LockFile, parseFile, settingAt } from "./document.ts";

const INSTALL_SCRIPTS = ["preinstall", "install", "postinstall", "prepare"];
const CALL = /(?<![\w-])patch-package(?![\w-])([^&|;\n]*)/g;

/** The text of the install scripts, and of the scripts and files that those name. */
function installSteps(project: Project, folder: string, scripts: unknown): string[] {
  const words = new Set(INSTALL_SCRIPTS);
  const steps: string[] = [];
  for (const word of words) {
    const script = settingAt(scripts, word);
    const file = joinPaths(folder, word);
    if (typeof script === "string") {
      steps.push(script);
      for (const next of script.split(/[\s"'&|;()]+/)) words.add(next);
    } else if (/\.(?:[cm]?[jt]s|sh)$/.test(word) && project.holds(file) && !isInstalled(file)) {
      steps.push(project.read(file) ?? "");
    }
  }
  return steps;
}

function patchFiles(project: Project, folder: string): string[] {
  const inner = project.subfolders(folder, false).flatMap((name) => patchFiles(project, joinPaths(folder, name)));
  const own = project.files(folder).flatMap((name) => (name.endsWith(".patch") ? joinPaths(folder, name) : []));
  return [...own, ...inner];
}

/** `a+1.0.0.patch` is for a; `@s+a++b+1.0.0+001+fix.patch` is the first for the b inside @s/a. */
function patchedNames(file: string): string[] {
  const steps = file.slice(file.lastIndexOf("/") + 1).split("++");
  const last = /^((?:@[^+]+\+)?[^+]+)\+\d+\.\d+\.\d+/.exec(steps.pop()!)?.[1];
  if (last === undefined) return [];
  return [...steps, last].map((step) => /^(?:@[^+]+\+)?[^+]*/.exec(step)![0].replace("+", "/"));
}

export function addScriptPatches(lock: LockFile, tree: Tree): void {
  const { project } = lock;
  for (const folder of [...tree.keys()].filter((location) => !isInstalled(location) && project.holds(location))) {
    const manifest = parseFile(lock, joinPaths(folder, "package.json"), JSON.parse);
    const calls = installSteps(project, folder, manifest?.scripts).flatMap((step) => [...step.matchAll(CALL)]);
    const folders = calls.map(([, flags]) => /--patch-dir[= ]+["']?([^\s"'`]+)/.exec(flags!)?.[1] ?? "patches");
    for (const file of [...new Set(folders)].flatMap((name) => patchFiles(project, joinPaths(folder, name)))) {
      const names = patchedNames(file);
      const location = names.reduce<string | undefined>(
        (importer, name) => (importer === undefined ? undefined : locate(tree, importer, name)),
        folder,
      );
      const entry = names.length > 0 && location !== undefined ? tree.get(location) : undefined;
      const root = names.map((name) => `node_modules/${name}/`).join("");
      if (entry) tree.set(location!, { ...entry, patches: [...(entry.patches ?? []), { file, root }] });
    }
  }
}
