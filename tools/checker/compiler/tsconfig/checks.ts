// Sorts options by what they do to the findings.
import type { Checks } from "../../program/compiler.ts";
import type { Options } from "./options.ts";

/** Those of the `strict` family that change inference. */
export const STRICT_OPTIONS = [
  "noImplicitAny",
  "noImplicitThis",
  "strictBindCallApply",
  "strictBuiltinIteratorReturn",
  "strictFunctionTypes",
  "strictNullChecks",
  "useUnknownInCatchVariables",
] as const;

const STRICT_FAMILY = [...STRICT_OPTIONS, "strictPropertyInitialization"] as const;
const STRICTER_TYPES = ["exactOptionalPropertyTypes", "noUncheckedIndexedAccess"] as const;

const CHECKS_IF_ON = [
  "checkJs",
  "erasableSyntaxOnly",
  "isolatedDeclarations",
  "isolatedModules",
  "noFallthroughCasesInSwitch",
  "noImplicitOverride",
  "noImplicitReturns",
  "noPropertyAccessFromIndexSignature",
  "noUnusedLocals",
  "noUnusedParameters",
  "verbatimModuleSyntax",
] as const;

const CHECKS_IF_OFF = ["allowUnreachableCode", "allowUnusedLabels"] as const;

/** These say what is written or printed, and where. */
const ABOUT_OUTPUT = [
  "configFilePath",
  "declarationDir",
  "declarationMap",
  "diagnostics",
  "emitBOM",
  "emitDeclarationOnly",
  "explainFiles",
  "extendedDiagnostics",
  "forceConsistentCasingInFileNames",
  "incremental",
  "inlineSourceMap",
  "inlineSources",
  "listEmittedFiles",
  "listFiles",
  "mapRoot",
  "newLine",
  "noEmit",
  "noEmitHelpers",
  "noEmitOnError",
  "noErrorTruncation",
  "outDir",
  "plugins",
  "preserveConstEnums",
  "preserveWatchOutput",
  "pretty",
  "removeComments",
  "rootDir",
  "sourceMap",
  "sourceRoot",
  "stripInternal",
  "tsBuildInfoFile",
];

const ACCOUNTED_FOR: ReadonlySet<string> = new Set([
  ...STRICT_FAMILY,
  ...STRICTER_TYPES,
  ...CHECKS_IF_ON,
  ...CHECKS_IF_OFF,
  ...ABOUT_OUTPUT,
  "composite",
  "declaration",
  "skipLibCheck",
  "strict",
]);

export function checksOf(options: Options): Checks {
  const others = Object.entries({ ...options, lib: options.lib?.toSorted(), types: options.types?.toSorted() })
    .filter(([name, value]) => value !== undefined && !ACCOUNTED_FOR.has(name))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const otherOptions = JSON.stringify(others);
  if (options.noCheck) return { strict: [], further: [], otherOptions };
  return {
    strict: [
      ...STRICT_FAMILY.filter((name) => options[name] ?? options.strict ?? true),
      ...STRICTER_TYPES.filter((name) => options[name]),
    ],
    further: [
      ...CHECKS_IF_ON.filter((name) => options[name]),
      ...CHECKS_IF_OFF.filter((name) => options[name] === false),
      ...(options.declaration || options.composite ? ["declaration"] : []),
      ...(options.skipLibCheck ? [] : ["skipLibCheck"]),
    ],
    otherOptions,
  };
}
