// Whether pnpm-lock.yaml still says what the settings beside it say.
import { type Fields, fieldsOf, type LockFile, settingAt, textMapOf, textsOf } from "./document.ts";
import { type Manifest, outOfStep, overrideDifferences, patchDifferences, rangeInCatalog } from "./manifests.ts";
import { PNPM_SETTINGS, pnpmMajorOf } from "./pnpm-workspace.ts";
import { splitName } from "./sources.ts";

function catalogDifferences(content: Fields, settings: Fields | undefined): string[] {
  return Object.entries(fieldsOf(content.catalogs, "`catalogs`")).flatMap(([catalog, entries]) =>
    Object.entries(fieldsOf(entries, `the catalog ${catalog}`)).flatMap(([name, entry]) => {
      const [wanted, had] = [rangeInCatalog(settings, catalog, name), String(settingAt(entry, "specifier"))];
      return wanted === undefined || wanted === had ? [] : `${name} is required as ${wanted} but locked for ${had}`;
    }),
  );
}

export function requireSettingsInStep(lock: LockFile, content: Fields, settings?: Fields, manifest?: Fields): void {
  const refuse = (file: string, differences: string[]): void => {
    if (differences.length > 0) throw outOfStep(lock, file, differences);
  };
  refuse(PNPM_SETTINGS, catalogDifferences(content, settings));

  // A hook may change any setting, and so may a package of settings.
  if (content.pnpmfileChecksum !== undefined || settings?.configDependencies !== undefined) return;
  if (settingAt(manifest, "pnpm", "configDependencies") !== undefined) return;

  // From version 11 on, pnpm reads no settings in package.json. `resolutions` may be left over from Yarn.
  const major = pnpmMajorOf(manifest);
  const older = (major ?? 10) < 11 ? manifest : undefined;
  const source = (name: string): [file: string, value: Fields] =>
    settings?.[name] === undefined && older
      ? ["package.json", fieldsOf(settingAt(older, "pnpm", name), `\`pnpm.${name}\``)]
      : [PNPM_SETTINGS, fieldsOf(settings?.[name], `\`${name}\` in ${PNPM_SETTINGS}`)];

  const locked = textMapOf(content.overrides, "`overrides`");
  const [file, overrides] = source("overrides");
  const fallbacks = {
    ...fieldsOf(manifest?.resolutions, "`resolutions`"),
    ...(settingAt(manifest, "pnpm", "overrides") as Fields),
  };
  const mustApply = file === "package.json" && major !== undefined;
  const applied = Object.entries(fallbacks).filter(([selector]) => mustApply || locked.has(selector));
  refuse(file, overrideDifferences({ ...Object.fromEntries(applied), ...overrides }, Object.fromEntries(locked)));

  const [patchFile, patches] = source("patchedDependencies");
  const patched = Object.keys(fieldsOf(content.patchedDependencies, "`patchedDependencies`"));
  refuse(patchFile, patchDifferences([...Object.keys(patches), ...patched], patched));
}

/** Whether pnpm may have changed what a manifest says of a package before it locked it. */
export function exemptions(content: Fields, manifest: Manifest | undefined): (name: string) => boolean {
  const rewritesManifests = content.pnpmfileChecksum !== undefined;
  const selectors = Object.keys(fieldsOf(content.overrides, "`overrides`"));
  const overridden = new Set(selectors.map((selector) => splitName(selector.split(/(?<![ |@])>/).at(-1)!)[0]));
  const ignored = textsOf(content.ignoredOptionalDependencies, "`ignoredOptionalDependencies`") ?? [];
  return (name) => {
    const range = manifest?.ranges.get(name)?.[0];
    // `packageExtensions` adds dependencies, and so does a runtime in `devEngines`.
    const mayBeAdded = content.packageExtensionsChecksum !== undefined || ["node", "deno", "bun"].includes(name);
    const isLeftOut = range?.startsWith("link:") === true || ignored.includes(name);
    return rewritesManifests || overridden.has(name) || isLeftOut || (range === undefined && mayBeAdded);
  };
}
