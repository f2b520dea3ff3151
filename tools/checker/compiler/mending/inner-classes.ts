// To ask whether an object type stands for a class infers every type once more. Most programs can be spared that.
import { isDeclaration, isJson } from "../../basics/paths.ts";
import { scan } from "../../inputs/scan.ts";
import type { OpenProgram } from "../session/open-program.ts";

const CLASS = /\bclass\b(?=\s*(?:[^\s{<=:,;)]+\s*)?(?:[{<]|extends\b|implements\b|\/))/g;
const NAMED_STATEMENT =
  /(?<=(?:^|[;}]\s*\n|\*\/\s*\n|\n\s*\n)(?:export )?(?:default )?(?:declare )?(?:abstract )?)class (?!extends|implements)\w/y;

function mayHaveInnerClass(text: string): boolean {
  const offsets = Array.from(text.matchAll(CLASS), ({ index }) => index);
  if (offsets.length === 0) return false;
  const isStatement = (offset: number): boolean => {
    NAMED_STATEMENT.lastIndex = offset;
    return NAMED_STATEMENT.test(text);
  };
  if (!offsets.every(isStatement)) return true;
  const { outerBrackets } = scan(text);
  return offsets.some((offset) => outerBrackets.findLastIndex((bracket) => bracket < offset) % 2 === 0);
}

/** Whether a program may have a class that is no named statement at the top of its file. */
export function mayHaveInnerClasses({ files, plan }: OpenProgram): boolean {
  return [...files].some(
    (file) => !isDeclaration(file) && !isJson(file) && mayHaveInnerClass(plan.tree.read(file) ?? ""),
  );
}
