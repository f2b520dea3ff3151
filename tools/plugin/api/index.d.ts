import type * as ast from "typescript/ast";
import type * as sync from "typescript/sync";

/** The compiler's types for syntax nodes, and for types and symbols. */
export type { ast, sync };

/** What a plugin is given, once for each checked target. Nothing in it is of use after the plugin has returned. */
export interface PluginContext {
  /** The target, such as `//orders`. */
  readonly label: string;
  /** The target's own sources, sorted by path. */
  readonly files: readonly ast.SourceFile[];
  /** The type checker of the program that the built-in checks use. */
  readonly checker: sync.Checker;
  readonly program: sync.Program;
  /** All that `typescript/ast` and `typescript/sync` export: `isIfStatement`, `SyntaxKind`, `TypeFlags` and so on. */
  readonly ts: typeof ast & typeof sync;
  /** Records a finding, whose code is the name of the plugin's target. An error fails the build; a warning does not. */
  readonly report: (node: ast.Node, message: string, severity?: "error" | "warning") => void;
}

/** The default export of a plugin's module. */
export type Plugin = (context: PluginContext) => void | Promise<void>;
