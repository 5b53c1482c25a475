// @ts-check
// Solves an LP file with HiGHS, and prints the result as JSON.
// Usage: node highs.mjs MODEL SECONDS GAP
import { readFileSync } from "node:fs";
import loadHighs from "highs";

const [path, seconds, gap] = process.argv.slice(2);
const highs = await loadHighs();
const model = highs.createModel({ format: "lp", data: readFileSync(path, "utf8") });
model.options.set({ output_flag: false, time_limit: Number(seconds), mip_rel_gap: Number(gap) });
model.run();

const feasible = 2;
const solved = model.info.get("primal_solution_status") === feasible;
console.log(JSON.stringify({
  cost: solved ? model.getObjectiveValue() : null,
  bound: model.info.get("mip_dual_bound"),
  finished: model.getModelStatus() === highs.constants.modelStatus.optimal,
}));
model.dispose();
