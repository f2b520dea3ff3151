// The settings that decide where pnpm puts what its lock lists.
import ini from "ini";
import { layOutHoisted } from "../layouts/hoisted.ts";
import { layOutInStore, nameMatcher } from "../layouts/store.ts";
import type { Workspaces } from "../model/package.ts";
import { addLink, locationIn, type Tree } from "../model/tree.ts";
import { choiceOf, type Fields, type LockFile, parseFile, settingAt } from "./document.ts";
import { PNPM_SETTINGS, pnpmMajorOf } from "./pnpm-workspace.ts";

// Up to version 9, pnpm offered these to all code.
const PUBLIC_IN_9 = ["*eslint*", "*prettier*"];

function layOutFlat(workspaces: Workspaces, limit: string | undefined): Tree {
  const tree = layOutHoisted(workspaces, { identityOf: ({ id }) => id.replace(/\(.*/, ""), limitOf: () => limit });
  for (const { source: holder, dependencies } of workspaces) {
    for (const [name, { source }] of dependencies) {
      if (source.kind === "link") addLink(tree, locationIn(holder.folder, name), source.folder);
    }
  }
  return tree;
}

/** `settings` is pnpm-workspace.yaml, and `manifest` the package.json beside it. */
export function layOutAsPnpm(lock: LockFile, workspaces: Workspaces, settings?: Fields, manifest?: Fields): Tree {
  const major = pnpmMajorOf(manifest) ?? 10;
  // From version 11 on, .npmrc holds only registries and credentials.
  const npmrc = major < 11 ? parseFile(lock, ".npmrc", ini.parse) : undefined;
  const setting = (name: string): string[] | undefined => {
    const dashed = name.replaceAll(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const value = settingAt(settings, name) ?? settingAt(npmrc, dashed);
    return value === undefined || value === null ? undefined : [value].flat().map(String);
  };
  const is = (name: string, value: string): boolean => setting(name)?.[0] === value;

  // Each linker but one gives a package what the store would.
  const linker = settingAt(settings, "nodeLinker");
  const type = settingAt(linker, "type") ?? linker ?? setting("nodeLinker")?.[0];
  const file = linker === undefined ? ".npmrc" : PNPM_SETTINGS;
  if (choiceOf(lock, file, "nodeLinker", type, ["isolated", "hoisted", "pnp", "loaded"]) === "hoisted") {
    const limit = settingAt(linker, "hoistingLimits") ?? setting("hoistingLimits")?.[0];
    return layOutFlat(
      workspaces,
      choiceOf(lock, file, "hoistingLimits", limit, ["none", "workspaces", "dependencies"]),
    );
  }
  const offered = is("shamefullyHoist", "true") ? ["*"] : setting("publicHoistPattern");
  return layOutInStore(workspaces, {
    store: ".pnpm",
    isHoisted: nameMatcher(is("hoist", "false") ? [] : (setting("hoistPattern") ?? ["*"])),
    isPublic: nameMatcher(offered ?? (major < 10 ? PUBLIC_IN_9 : [])),
    hoistsWorkspaces: !is("hoistWorkspacePackages", "false"),
  });
}
