// Reads a manager's settings from all the places where it keeps them.
import os from "node:os";
import { installCommandOf, type Manager } from "../../locks/model/manager.ts";
import type { Project } from "../../locks/model/project.ts";
import { npmLayers } from "./npmrc.ts";
import {
  addressKey,
  type Layer,
  type NpmDefaults,
  type Settings,
  type Surroundings,
  type Variables,
} from "./settings.ts";

const CREDENTIAL = /^(?:_auth|_authToken|_password|username|tokenHelper)$/;

/** The later layer wins. */
async function layersOf(manager: Manager, around: Surroundings): Promise<Layer[]> {
  if (manager === "pnpm") return (await import("./pnpm.ts")).pnpmLayers(around);
  if (manager === "bun") return (await import("./bun.ts")).bunLayers(around);
  if (manager === "yarn") return (await import("./yarn.ts")).classicLayers(around);
  if (manager === "berry") return (await import("./yarn.ts")).berryLayers(around);
  const { machine, project, environment } = npmLayers(around);
  return [...machine, project, environment];
}

export async function readSettings(
  manager: Manager,
  project: Project,
  defaults: NpmDefaults,
  variables: Variables,
): Promise<Settings> {
  const home = variables.HOME ?? os.homedir();
  const settings = new Map([["registry", defaults.registry]]);
  for (const layer of await layersOf(manager, {
    project,
    command: installCommandOf(manager),
    variables,
    home,
    defaults,
  })) {
    for (const [key, value] of layer) if (!CREDENTIAL.test(key)) settings.set(key, value);

    // Credentials with no address are for the registry that was in force where they stand, and follow no later one.
    const address = addressKey(settings.get("registry")!);
    for (const [key, value] of layer) if (CREDENTIAL.test(key)) settings.set(`${address}:${key}`, value);
  }
  return settings;
}
