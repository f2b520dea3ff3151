import { Project } from "../../testing/project.ts";
import { Disagreement, listing, type Trial } from "../trial.ts";
import { disagreements } from "./agreement.ts";
import { generate } from "./generate.ts";
import { type Plan, planArbitrary } from "./plans.ts";

export const agreesWithTsc: Trial<Plan> = {
  cases: planArbitrary,
  async run({ folder, workers, oracle }, plan) {
    const generated = generate(plan);
    const project = new Project(generated.graph, folder);
    const build = await project.build(workers[0]).catch((error) => {
      throw new Disagreement([`crash: ${error.message}`], listing(generated.graph));
    });
    const problems = disagreements(generated, build, oracle.findings(generated, project));
    if (problems.length > 0) throw new Disagreement(problems, listing(generated.graph));
  },
};
