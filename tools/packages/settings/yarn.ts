// The registries and credentials of Yarn 1, in .npmrc and .yarnrc, and of Berry, in .yarnrc.yml.
import path from "node:path";
import { parseSyml } from "@yarnpkg/parsers";
import { type Fields, parseFile, parseYaml, settingAt } from "../../locks/readers/document.ts";
import { npmLayers, pathIn, readNpmrc } from "./npmrc.ts";
import {
  addressKey,
  entriesOf,
  expand,
  foldersUpFrom,
  isYarnsRegistry,
  type Layer,
  layerOf,
  layerOfVariables,
  type Surroundings,
  withVariablesOf,
} from "./settings.ts";

/** Both look in the user's home, and in each folder from the project's up. */
const placesOf = (around: Surroundings, name: string): string[] =>
  [`${around.home}/`, ...foldersUpFrom(around.project)].map((folder) => folder + name);

export function classicLayers(around: Surroundings): Layer[] {
  const { machine, environment } = npmLayers(around);
  const parse = (text: string): unknown => parseSyml(`# yarn lockfile v1\n${text}\n`);
  return [
    ...placesOf(around, ".yarnrc").map((file) => layerOf(parseFile(around, file, parse) ?? {})),
    ...machine,
    ...placesOf(around, ".npmrc")
      .slice(1)
      .map((file) => readNpmrc(around, file)),
    layerOfVariables(around.variables, "yarn_"),
    environment,
  ];
}

/** A closer file overrides a further one field by field, at every depth. */
function merged(further: unknown, closer: unknown): unknown {
  if (typeof closer !== "object" || closer === null || Array.isArray(closer)) return closer ?? further;
  if (Object.hasOwn(closer, "onConflict")) {
    const { onConflict, value, ...others } = closer as Fields;
    return merged(onConflict === "extend" ? further : undefined, value ?? others);
  }
  const fields = entriesOf(closer).map(([key, value]) => [key, merged(settingAt(further, key), value)]);
  return Object.fromEntries([...entriesOf(further), ...fields]);
}

/** Paths start from the file that has them. */
function withFullPaths(value: unknown, resolve: (path: string) => string): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const fields = entriesOf(value).map(([key, each]) => [
    key,
    key.endsWith("FilePath") && typeof each === "string" ? resolve(each) : withFullPaths(each, resolve),
  ]);
  return Object.fromEntries(fields);
}

function readYarnrc(around: Surroundings): Fields {
  const files = placesOf(around, around.variables.YARN_RC_FILENAME ?? ".yarnrc.yml").map((file) => {
    const folder = path.dirname(pathIn(around, file));
    return withFullPaths(parseFile(around, file, parseYaml), (text) =>
      pathIn(around, expand(text, around.variables), folder),
    );
  });
  const fromVariables = layerOfVariables(around.variables, "yarn_").map(([key, value]) => [
    key.replaceAll(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    value,
  ]);
  return [...files, Object.fromEntries(fromVariables)].reduce(merged, {}) as Fields;
}

export function berryLayers(around: Surroundings): Layer[] {
  const settings = readYarnrc(around);
  const files = [settings.injectEnvironmentFiles ?? ".env.yarn"].flat().map((file) => String(file).replace(/\?$/, ""));
  const variables = withVariablesOf(around, files);
  const text = (fields: unknown, name: string): string | undefined => {
    const value = settingAt(fields, name);
    return (typeof value === "string" && expand(value, variables)) || undefined;
  };

  const credentials = (fields: unknown, address: string, scope: string): Layer => {
    const ident = text(fields, "npmAuthIdent");
    const url = `https:${addressKey(address)}`;
    const isPublic = URL.canParse(url) && isYarnsRegistry(new URL(url));
    return [address, ...(isPublic ? [around.defaults.registry] : [])].flatMap((each) => {
      const key = `${addressKey(each)}:${scope}`;
      return layerOf({
        [`${key}_authToken`]: text(fields, "npmAuthToken"),
        [`${key}_auth`]: ident?.includes(":") ? Buffer.from(ident).toString("base64") : ident,
      });
    });
  };
  // Without `npmAlwaysAuth`, Yarn signs in only for a package with a scope.
  const shared = (fields: unknown, address: string): Layer =>
    credentials(fields, address, /^(?:true|1)$/.test(text(fields, "npmAlwaysAuth") ?? "") ? "" : "@*:");

  const chosen = text(settings, "npmRegistryServer");
  const registry = chosen ?? around.defaults.registry;

  // A listed scope that names no registry has the public one, and not the chosen one.
  const scopes = entriesOf(settings.npmScopes).map(([name, fields]) => {
    return { scope: `@${name}:`, fields, address: text(fields, "npmRegistryServer") ?? around.defaults.registry };
  });
  const listed = entriesOf(settings.npmRegistries);
  const unlisted = [registry, ...scopes.map(({ address }) => address)].filter(
    (address) => !listed.some(([key]) => addressKey(key) === addressKey(address)),
  );
  const network = (fields: unknown, key: string): Layer =>
    layerOf({
      [`${key}http-proxy`]: text(fields, "httpProxy"),
      [`${key}https-proxy`]: text(fields, "httpsProxy"),
      [`${key}cafile`]: text(fields, "httpsCaFilePath") ?? text(fields, "caFilePath"),
      [`${key}certfile`]: text(fields, "httpsCertFilePath"),
      [`${key}keyfile`]: text(fields, "httpsKeyFilePath"),
      [`${key}strict-ssl`]: text(fields, "enableStrictSsl"),
    });

  // Berry reads no .npmrc. Its routes serve only while Berry has no registry of its own.
  const { machine, project, environment } = npmLayers(around);
  const ofNpm = [...machine, project, environment].map((layer) =>
    layer.filter(([key]) => !chosen || !/^@.*:registry$/.test(key)),
  );
  return [
    ...ofNpm,
    [
      ...layerOf({ registry: chosen }),
      ...scopes.flatMap(({ scope, fields, address }) =>
        layerOf({ [`${scope}registry`]: chosen ? address : text(fields, "npmRegistryServer") }),
      ),
      ...unlisted.flatMap((address) => shared(settings, address)),
      ...listed.flatMap(([address, fields]) => shared(fields, address)),
      ...scopes.flatMap(({ scope, fields, address }) => credentials(fields, address, scope)),
      ...network(settings, ""),
      ...entriesOf(settings.networkSettings).flatMap(([hosts, fields]) => network(fields, `hosts ${hosts}:`)),
    ],
  ];
}
