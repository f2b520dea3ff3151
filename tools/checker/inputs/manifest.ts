const RESOLUTION_FIELDS = ["name", "type", "exports", "imports", "main", "types", "typings", "typesVersions"];

/** The fields of a package.json that the compiler reads. Like the compiler, it takes a broken one for empty. */
export function readManifest(text: string | undefined): Readonly<Record<string, unknown>> {
  try {
    const manifest = JSON.parse(text ?? "{}") as Record<string, unknown>;
    return Object.fromEntries(RESOLUTION_FIELDS.filter((key) => key in manifest).map((key) => [key, manifest[key]]));
  } catch {
    return {};
  }
}
