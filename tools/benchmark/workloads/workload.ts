/** A source tree that Bazel, `tsc -b` and whole-program `tsc` can all check. */
export interface Workload {
  name: string;
  /** Each is a folder, and each comes after its deps. The edits go into the first. */
  targets: Target[];
  /** The exact versions of the npm packages to install. */
  packages: Record<string, string>;
  compilerOptions: CompilerOptions;
  /** Where whole-program `tsc` finds the sources. */
  include: string[];
  /** The file of the first target that the edits change. */
  editedFile: string;
  /** A far larger one, if it has one. */
  largeFile?: string;
  /** Called once the packages are installed in `folder`. */
  writeSources(folder: string): void;
}

export interface CompilerOptions {
  paths?: Record<string, string[]>;
  [option: string]: unknown;
}

export interface Target {
  name: string;
  deps: string[];
  packages: string[];
  /** A pattern for Bazel's `glob`. */
  srcs: string;
}

export const COMMON_PACKAGES: Record<string, string> = { "@types/node": "22.20.8", typescript: "7.1.2" };

export const COMMON_OPTIONS: CompilerOptions = {
  strict: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  skipLibCheck: true,
  types: ["node"],
};
