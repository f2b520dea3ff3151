// What the syntax of sources and tsconfigs says, before anything is resolved or checked. The fixer and init work from it.
import type { Ambient, Reference } from "../formats/cache.ts";

export interface Member {
  /** The interface, namespace or module specifier that it is added to. */
  readonly of: string;
  readonly name: string;
  /** The global, or the module in quotes, that it ends up in. Absent for a global. */
  readonly root?: string | undefined;
}

export interface FileSurvey {
  readonly references: readonly Pick<Reference, "kind" | "mode" | "text">[];
  /** The specifiers of imports that bind no name. */
  readonly effectImports: readonly string[];
  readonly ambient: Ambient | undefined;
  readonly members: readonly Member[];
  readonly isModule: boolean;
}

export interface ProjectSurvey {
  /** What `files`, `include` and `exclude` select. */
  readonly files: readonly string[];
  /** With absolute paths, and the defaults filled in. */
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** The files or folders that `references` names. */
  readonly references: readonly string[];
  /** The tsconfig's own JSON, without what it extends. */
  readonly written: Readonly<Record<string, unknown>>;
}
