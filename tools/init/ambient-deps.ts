// `tsc` shows a project's globals and ambient modules to all its files. A target gets them wherever that makes no cycle.
import { closure, matchesModulePattern } from "../checker/index.ts";
import type { Group, Grouper } from "./groups.ts";
import { isForTests } from "./roles.ts";
import type { Source } from "./sources.ts";

interface Node {
  readonly groups: readonly Group[];
  /** A string is the label of a target that exists. */
  readonly deps: Set<Node | string>;
}

const below = (node: Node | string): Iterable<Node | string> => (typeof node === "string" ? [] : node.deps);

/** Whether a file has a `declare module` block for an import of the group that leads to no source. */
function declaresModuleFor({ survey }: Source, { sources }: Group): boolean {
  return (survey?.ambient?.modules ?? []).some((pattern) =>
    sources.some(({ imports }) =>
      imports.some(({ file, reference }) => !file && matchesModulePattern(pattern, reference.text)),
    ),
  );
}

export function addAmbientDeps(
  targets: readonly Node[],
  groups: readonly Group[],
  { ambient }: Grouper,
  ownerOf: (path: string) => Node | string | undefined,
): void {
  const optional = new Map(targets.map((target) => [target, new Set<Node | string>()]));
  for (const { home, role, sources } of groups) {
    for (const source of sources.filter((own) => own.survey?.ambient ?? ambient.has(own))) {
      const owner = ownerOf(source.path);
      if (owner === undefined) continue;
      const isServed = (user: Group): boolean => {
        if (!user.project.files.has(source.path) || user.role.endsWith("globals")) return false;
        if (user.role === "recheck" && user.sources.some(({ path }) => path === source.path)) return false;
        if (isForTests(role)) return isForTests(user.role) && ambient.has(source);
        return role === "globals" || (role === "library" && user.home === home) || declaresModuleFor(source, user);
      };
      const reached = closure([owner], below);
      for (const user of targets.filter((target) => !reached.has(target) && target.groups.some(isServed))) {
        if (user.groups.some((group) => declaresModuleFor(source, group))) optional.get(user)!.delete(owner);
        else if (!user.deps.has(owner)) optional.get(user)!.add(owner);
        user.deps.add(owner);
      }
    }
  }

  // Globals flow up the graph, so only an import needs a direct dep.
  for (const [{ deps }, owners] of optional) {
    if (owners.size === 0) continue;
    const indirect = closure(
      [...deps].flatMap((dep) => [...below(dep)]),
      below,
    );
    for (const owner of owners) if (indirect.has(owner)) deps.delete(owner);
  }
}
