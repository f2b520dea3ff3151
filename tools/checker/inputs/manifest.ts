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

const BLANKS: Readonly<Record<string, unknown>> = { boolean: true, number: 0, string: "" };

/** A package.json with the same type when it is imported, and no value but those that the compiler reads. */
export function blankedManifest(text: string): string {
  try {
    const blanked = JSON.parse(text, (_, value: unknown) => BLANKS[typeof value] ?? value) as object;
    return JSON.stringify({ ...blanked, ...readManifest(text) });
  } catch {
    return text;
  }
}

function fieldOf(text: string | undefined, name: string): object {
  try {
    return Object((JSON.parse(text ?? "{}") as Record<string, unknown>)[name]) as object;
  } catch {
    return {};
  }
}

export const peerNamesIn = (text: string | undefined): string[] => Object.keys(fieldOf(text, "peerDependencies"));

export const shippedIn = (text: string): unknown[] => Object.values(fieldOf(text, "files"));

export const dependencyNamesIn = (text: string | undefined): string[] =>
  ["dependencies", "peerDependencies", "optionalDependencies"].flatMap((name) => Object.keys(fieldOf(text, name)));
