// What a file is for, by the conventions of its path. Paths start at the folder of the file's package.

/** Files of one package, one tsconfig and one role make a target. */
export type Role = "library" | "tests" | "tools" | "globals" | "test_globals" | "recheck";

const TEST_FOLDER = /^(?:__\w+__|tests?|tests?[-_]\w+|\w+-tests?|specs?|e2e|cypress|playwright)$/;
const TEST_SUFFIX = /\.(?:test|tests|spec|test-d|spec-d|e2e|e2e-spec|cy|bench|stories)\.[^.]+$/;
const TEST_SETUP =
  /(?:^|\/)(?:setup[-_.]?(?:tests?|vitest|jest)|(?:tests?|vitest|jest)[-_.]?(?:global[-_.]?)?setup)\.[^/]+$/i;
const TOOL = /^(?:scripts?|tools|examples?|demos?|bench(?:marks?)?|docs|\.[^/]+)\/|^[^/]*\.config\.[^/]+$/;

const testFolderOf = (path: string): string | undefined =>
  path
    .split("/")
    .slice(0, -1)
    .find((name) => TEST_FOLDER.test(name));

/** Such as ".test.ts". */
export const testSuffixOf = (path: string): string | undefined => TEST_SUFFIX.exec(path)?.[0];

export const isTest = (path: string): boolean =>
  Boolean(testFolderOf(path) ?? testSuffixOf(path)) || TEST_SETUP.test(path);
export const isTool = (path: string): boolean => TOOL.test(path);

/** The pattern that says why a file has its role, if its name does. */
export function conventionOf(path: string, role: Role): string | undefined {
  if (role === "tools") return /^[^/]*\.config\./.test(path) ? "*.config.*" : TOOL.exec(path)?.[0].slice(0, -1);
  const [folder, suffix] = [testFolderOf(path), testSuffixOf(path)];
  if (folder) return path.startsWith(`${folder}/`) ? folder : `**/${folder}`;
  return suffix && `**/*${suffix.replace(/\w+$/, "*")}`;
}

/** Whether it is `testonly`, and so may depend on anything. */
export const isForTests = (role: Role): boolean => ["tests", "test_globals", "recheck"].includes(role);
