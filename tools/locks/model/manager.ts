/** `yarn` is Yarn 1, and `berry` any later one. */
export type Manager = "berry" | "bun" | "npm" | "pnpm" | "yarn";

export function managerOf(lockName: string, text: string): Manager {
  if (/\.ya?ml$/.test(lockName)) return "pnpm";
  if (lockName.endsWith("bun.lock")) return "bun";
  if (lockName.endsWith("yarn.lock")) return /^"?__metadata"?:/m.test(text) ? "berry" : "yarn";
  return "npm";
}

export function installCommandOf(manager: Manager): string {
  return `${manager === "berry" ? "yarn" : manager} install`;
}
