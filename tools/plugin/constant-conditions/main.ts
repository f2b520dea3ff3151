// Reports conditions that their types make always true or always false, and the code that therefore never runs.
import type { Plugin } from "@rules_tscheck/plugin";
import { conditionsIn } from "./conditions.ts";
import { Doubts } from "./doubts.ts";
import { answerFor, Values } from "./values.ts";

const ANSWERS = {
  truthy: ["always falsy", "always truthy"],
  nullish: ["never null or undefined", "always null or undefined"],
  null: ["never null", "always null"],
  undefined: ["never undefined", "always undefined"],
} as const;

const constantConditions: Plugin = (context) => {
  const { files, checker, program, ts, report } = context;

  // Without it, any value may be null whatever its type says.
  const { strictNullChecks, strict } = program.getCompilerOptions();
  if (!(strictNullChecks ?? strict ?? true)) return;

  // The types of JavaScript are partly guessed.
  const sources = files.filter((file) => /\.(?:[cm]?ts|tsx)$/.test(file.fileName) && !file.isDeclarationFile);
  const conditions = sources.flatMap((file) => conditionsIn(file, ts));
  if (conditions.length === 0) return;

  // One request for all. Only the few that look constant cost more.
  const types = checker.getTypeAtLocation(conditions.map(({ subject }) => subject));
  const values = new Values(context);
  const doubts = new Doubts(context);
  conditions.forEach(({ subject, question, consequences }, index) => {
    const type = doubts.ownType(subject, question) ?? types[index]!;
    const answer = answerFor(question, values.of(type));
    if (answer === undefined || doubts.isUnreliable(subject)) return;
    const declared = doubts.typeBeforeStaleNarrowing(subject);
    if (declared && answerFor(question, values.of(declared)) !== answer) return;

    const fact = `This is ${ANSWERS[question][answer ? 1 : 0]}: its type is '${checker.typeToString(type)}'.`;
    report(subject, `${fact} ${consequences[answer ? "ifYes" : "ifNo"] ?? ""}`.trim());
  });
};

export default constantConditions;
