// pnpm's registries and credentials, which it has in YAML files as well as in .npmrc.
import { LockError } from "../../locks/model/project.ts";
import { type Fields, parseFile, parseYaml, settingAt } from "../../locks/readers/document.ts";
import { pnpmMajorOf, readPnpmWorkspace, settingsFolderOf } from "../../locks/readers/pnpm-workspace.ts";
import { npmLayers, readNpmrc } from "./npmrc.ts";
import { addressKey, entriesOf, expand, type Layer, layerOf, layerOfVariables, type Surroundings } from "./settings.ts";

const routeOf = (scope: string): string => (scope === "@" || scope === "default" ? "registry" : `${scope}:registry`);

/** `registries` is by scope in its older form, and by address in its newer. */
function fromYaml(settings: Fields | undefined, { variables }: Surroundings): Layer {
  const { registry, httpProxy, httpsProxy, proxy, noProxy, noproxy, strictSsl, fetchRetries } = settings ?? {};
  const named = entriesOf(settings?.namedRegistries).map(([name, address]) => [`${name}:named-registry`, address]);
  const declared = entriesOf(settings?.registries).flatMap(([key, value]) => {
    if (typeof value === "string") return [[routeOf(key), value]];
    const [scopes, prefix] = [[settingAt(value, "scopes") ?? []].flat(), settingAt(value, "prefix")];
    return [
      ...scopes.map((scope) => routeOf(String(scope))),
      ...(prefix ? [`${String(prefix)}:named-registry`] : []),
    ].map((route) => [route, key]);
  });
  const network = {
    "http-proxy": httpProxy,
    "https-proxy": httpsProxy,
    proxy,
    noproxy: noProxy ?? noproxy,
    "strict-ssl": strictSsl,
    "fetch-retries": fetchRetries,
  };
  const layer = layerOf({ registry, ...network, ...Object.fromEntries([...named, ...declared]) });
  return layer.map(([key, value]) => [key, expand(value, variables)]);
}

/** `_auth` has tokens by address and then by scope, and sends each scope to its address. */
function fromAuth(auth: unknown): Layer {
  return entriesOf(auth).flatMap(([address, scopes]) =>
    entriesOf(scopes).flatMap(([scope, credentials]) =>
      layerOf({
        [routeOf(scope)]: address,
        [`${addressKey(address)}:${scope === "@" ? "" : `${scope}:`}_authToken`]: settingAt(credentials, "authToken"),
      }),
    ),
  );
}

function parseAuth(text = "{}"): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new LockError("The variable pnpm_config__auth is not valid JSON. Repair it, or unset it.");
  }
}

export function pnpmLayers(around: Surroundings): Layer[] {
  const { variables, home } = around;
  const own = new Map(layerOfVariables(variables, "pnpm_config_"));
  const auth = parseAuth(own.get("_auth"));
  own.delete("_auth");

  const configs =
    variables.XDG_CONFIG_HOME || `${home}/${process.platform === "darwin" ? "Library/Preferences" : ".config"}`;
  const folder = variables.PNPM_CONFIG_HOME || `${configs}/pnpm`;
  const global = parseFile(around, `${folder}/config.yaml`, parseYaml);
  const npm = npmLayers(around, own.get("npmrc-auth-file") ?? (global?.npmrcAuthFile as string | undefined));

  // From version 11 on, pnpm passes over npm's variables. They still serve where nothing else is set.
  const readsNpmsVariables = (pnpmMajorOf(parseFile(around, "package.json", JSON.parse)) ?? 10) < 11;
  return [
    [["npmjs:named-registry", around.defaults.registry]],
    readsNpmsVariables ? [] : npm.environment,
    npm.machine[0]!,
    readNpmrc(around, `${folder}/rc`),
    npm.machine[1]!,
    readNpmrc(around, `${folder}/auth.ini`),
    fromYaml(global, around),
    readNpmrc(around, `${settingsFolderOf(around.project)}.npmrc`),
    npm.project,
    readsNpmsVariables ? npm.environment : [],
    fromYaml(readPnpmWorkspace(around), around),
    fromAuth(global?._auth),
    [...own],
    fromAuth(auth),
  ];
}
