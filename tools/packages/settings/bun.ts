// Bun's registries and credentials, in bunfig.toml and .npmrc.
import { parse as parseToml } from "smol-toml";
import { parseFile, settingAt } from "../../locks/readers/document.ts";
import { npmLayers, pathIn } from "./npmrc.ts";
import {
  addressKey,
  entriesOf,
  type Layer,
  layerOf,
  type Surroundings,
  type Variables,
  withVariablesOf,
} from "./settings.ts";

/** A registry is an address, or has `url` and credentials. `$NAME` stands for a variable. */
function registryLayer(registry: unknown, scope: string, variables: Variables, otherwise: string): Layer {
  const field = (name: string): string | undefined => {
    const value = name === "url" && typeof registry === "string" ? registry : settingAt(registry, name);
    if (typeof value !== "string") return undefined;
    return value.replace(/^\$\{?(\w+)\}?/, (_, variable: string) => variables[variable] ?? `\${${variable}}`);
  };
  const [url, username, password] = [field("url"), field("username"), field("password")];
  const key = `${addressKey(url ?? otherwise)}:${scope}`;
  return layerOf({
    [`${scope}registry`]: url,
    [`${key}_authToken`]: field("token"),
    [`${key}_auth`]: username && password && Buffer.from(`${username}:${password}`).toString("base64"),
  });
}

export function bunLayers(outer: Surroundings): Layer[] {
  const around = { ...outer, variables: withVariablesOf(outer, [".env", ".env.production", ".env.local"]) };
  const { variables, home, defaults } = around;
  const { machine, project, environment } = npmLayers(around);
  let registry = new Map([...machine, project].flat()).get("registry") ?? defaults.registry;
  const bunfigs = [`${variables.XDG_CONFIG_HOME || home}/.bunfig.toml`, "bunfig.toml"].map((file): Layer => {
    const install = settingAt(parseFile(around, file, parseToml), "install");
    const main = registryLayer(settingAt(install, "registry"), "", variables, registry);
    registry = new Map(main).get("registry") ?? registry;
    const cafile = settingAt(install, "cafile");
    return [
      ...main,
      ...entriesOf(settingAt(install, "scopes")).flatMap(([name, fields]) =>
        registryLayer(fields, `@${name.replace(/^@/, "")}:`, variables, registry),
      ),
      ...layerOf({
        ca: settingAt(install, "ca"),
        cafile: typeof cafile === "string" ? pathIn(around, cafile) : undefined,
      }),
    ];
  });
  const token = variables.BUN_CONFIG_TOKEN ?? variables.NPM_CONFIG_TOKEN;
  return [
    ...machine,
    project,
    ...bunfigs,
    environment,
    layerOf({ registry: variables.BUN_CONFIG_REGISTRY, _authToken: token }),
  ];
}
