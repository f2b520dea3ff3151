// One target as its own files describe it. Only the fixer reads this, so it is no part of the public report.
import type { ResolutionOptions } from "../formats/cache.ts";
import type { Query } from "../program/compiler.ts";
import type { Member } from "../program/survey.ts";
import type { Declaration } from "./remedies.ts";

export interface Survey extends Declaration {
  /** The label to list in deps. It differs from `target` where a macro wraps the rule. */
  readonly rule: string;
  /** The `rule` of the nearest TypeScript targets that it depends on. */
  readonly below: readonly string[];
  readonly isChecked: boolean;
  /** Whether other targets can list it in deps. */
  readonly isLibrary: boolean;
  readonly isTestOnly: boolean;
  readonly resolution: ResolutionOptions;
  /** Whether adding an @types package to deps is enough to load it. */
  readonly loadsDirectTypes: boolean;
  readonly sources: readonly string[];
  /** The paths under which dependents find its files. */
  readonly files: readonly string[];
  /** Where a compiler would have written declarations, and the file that stands for them. */
  readonly aliases: Readonly<Record<string, string>>;
  /** The text of its package.json files, by path. */
  readonly manifests: Readonly<Record<string, string>>;
  readonly globals: readonly string[];
  /** The patterns of its `declare module` blocks. */
  readonly modules: readonly string[];
  readonly members: readonly Member[];
  /** The imports that lead neither to its own files nor to an npm package that it has. */
  readonly imports: readonly Query[];
  /** Only in a sketch, which reads no generated file: the paths of those. A directory's ends in a slash. */
  readonly unbuilt?: readonly string[];
}
