/** A source tree that both Bazel and `tsc` can check. */
export interface Workload {
  name: string;
  /** Each is a folder, and each comes after its deps. The edits go into the first. */
  targets: Target[];
  /** The exact versions of the npm packages to install. */
  packages: Record<string, string>;
  compilerOptions: CompilerOptions;
  /** Where whole-program `tsc` finds the sources. Without it, each target is a pnpm workspace with a tsconfig. */
  include?: string[];
  /** The file of the first target that the edits change. */
  editedFile: string;
  /** A far larger one, if it has one. */
  largeFile?: string;
  /** A file of a target that no other depends on, if it has apps. */
  appFile?: string;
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
  /** What the tsconfig of a workspace adds. */
  options?: CompilerOptions;
}

export const tsconfigOf = ({ name, options }: Target): string =>
  options ? `${name}/tsconfig.json` : "tsconfig.base.json";

export const COMPILER_PACKAGE: string = `@typescript/typescript-${process.platform}-${process.arch}`;

export const COMMON_PACKAGES: Record<string, string> = { "@types/node": "22.20.8", typescript: "7.1.2" };

export const COMMON_OPTIONS: CompilerOptions = {
  strict: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  skipLibCheck: true,
  types: ["node"],
};
