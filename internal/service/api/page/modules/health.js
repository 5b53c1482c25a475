// Shows how the agents are, and crashes some on request.

import { call } from "./api.js";
import { action, byId, field, fill, say } from "./dom.js";
import { count, number } from "./format.js";
import { state, watch } from "./state.js";

/** @type {Record<string, string>} */
const tones = { plan: "good", change: "info", fault: "warn", crash: "warn", failure: "bad", converged: "good", degraded: "bad" };
const mostLosses = 5;

/** @param {string} text @param {string} tone */
export function showState(text, tone) {
  say("state", text);
  byId("state").className = "badge " + tone;
}

/** @param {import("./api.js").Status} status */
function troubles({ plan, store_error }) {
  const lost = plan?.lost ?? [];
  const lines = lost.slice(0, mostLosses).map(({ role, item, period, reason }) =>
    `The plan lacks the ${role}${item ? " of " + item : ""}${period ? " in period " + plan?.periods[period - 1]?.label : ""}: ${reason}`);
  if (lost.length > mostLosses) lines.push(`It lacks ${count(lost.length - mostLosses, "more agent")}.`);
  if (store_error) lines.push("Nothing can change for now: " + store_error);
  return lines.join("\n");
}

watch(["status"], () => {
  const { status } = state;
  if (!status) return;
  if (!status.plan || status.planning) showState(status.plan ? "replanning" : "making the first plan", "info");
  else showState(status.plan.status, tones[status.plan.status] ?? "warn");
  say("trouble", troubles(status));
  fill("agents", status.agents.map((a) => [
    [a.role], [number(a.running), "num good"],
    [number(a.down), a.down ? "num warn" : "num muted"], [number(a.lost), a.lost ? "num bad" : "num muted"],
  ]));
  say("restarts", `${count(status.restarts, "restart")} since the service started.`);
  fill("events", status.events.map((e) => [[new Date(e.time).toLocaleTimeString(), "muted"], [e.kind, tones[e.kind]], [e.text]]));
  byId("faults").hidden = !status.faults_allowed;
});

byId("faults").addEventListener("submit", action("crash", "faults-error", () => {
  const fault = { kind: "crash", target: field("target").value, fraction: Number(field("fraction").value) };
  return call("faults", { method: "POST", body: JSON.stringify({ faults: [fault] }) });
}));
