// Shows the plan's headline figures.

import { byId, say } from "./dom.js";
import { count, isFull, money, number, percent, sum, total } from "./format.js";
import { bestSaving } from "./heat.js";
import { woken } from "./outcome.js";
import { state, update, watch } from "./state.js";

/** @param {import("./api.js").Summary} plan */
function showDrift({ gap, replan, strategy }) {
  const full = replan?.full_gap ?? gap;
  byId("drift-tile").hidden = strategy !== "refined";
  byId("drift-tile").classList.toggle("drifted", Boolean(replan?.drifted));
  say("drift-title", replan?.drifted ? "The plan has drifted" : "Gap since the last full plan");
  say("drift", gap === undefined || full === undefined ? "unknown" : `${percent(full)} → ${percent(gap)}`);
}

/** Resources have units of their own, so of several it shows the tightest. @param {import("./api.js").Summary} plan */
function showUse({ periods }) {
  const sheet = state.stored;
  const [tightest, several] = sheet?.resources ?? [];
  say("use-title", several ? "Bottleneck" : "Capacity used");
  byId("bottleneck").hidden = !several;
  if (sheet && several) {
    say("use", `${tightest.name} at ${percent(tightest.use)}`);
    say("use-note", "");
    say("bottleneck", bestSaving(sheet, tightest) ? `more would save ${bestSaving(sheet, tightest)}` : "See the load by resource");
  } else {
    say("use", percent(sum(periods.map((p) => p.load)), sum(periods.map((p) => p.capacity))));
    say("use-note", `${count(periods.filter(isFull).length, "period")} full`);
  }
}

byId("bottleneck").addEventListener("click", () => {
  const tightest = state.stored?.resources[0];
  if (tightest) update({ cursor: { resource: tightest.name, t: tightest.best } });
  byId("grid").focus();
});

watch(["status"], () => {
  const plan = state.status?.plan;
  if (!plan) return;
  const { periods, cost } = plan;
  const kept = state.status?.durable ? "stored" : "in memory only";
  say("about", `${count(plan.items, "item")} over ${count(periods.length, "period")} · ${plan.strategy} strategy · revision ${plan.revision}, ${kept}`);
  say("cost", total(cost));
  if (cost.total === undefined) say("cost-note", "the firms have yet to answer");
  else if (cost.penalty) say("cost-note", `${money(cost.penalty)} of it is penalties`);
  else say("cost-note", plan.gap === undefined ? "no bound was proved" : `within ${percent(plan.gap)} of the optimum`);
  showUse(plan);
  say("late", plan.late === undefined ? "not shared" : number(plan.late));
  say("late-note", plan.unmet ? `${number(plan.unmet)} unmet` : "none unmet");
  byId("late-note").className = plan.unmet ? "bad" : "";
  say("woken", plan.revision > 1 ? count(plan.lots_moved, "lot") : "–");
  say("woken-note", plan.restored ? `back to revision ${plan.restored}` : woken(plan.replan) || "no replan yet");
  showDrift(plan);
});
