// @ts-check
// Solves an LP file with the WebAssembly build of HiGHS, and prints its log as the native one does.
// Usage: node highs.mjs MODEL SECONDS GAP
import { readFileSync } from "node:fs";
import loadHighs from "highs";

const [path, seconds, gap] = process.argv.slice(2);
const highs = await loadHighs({ print: console.log });
const model = highs.createModel({ format: "lp", data: readFileSync(path, "utf8") });
model.options.set({ output_flag: true, time_limit: Number(seconds), mip_rel_gap: Number(gap) });
model.run();
model.dispose();
