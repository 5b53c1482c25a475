// Shows how the agents are, and crashes some on request.

import { call } from "./api.js";
import { action, byId, field, fill, say } from "./dom.js";
import { count, number } from "./format.js";
import { state, watch } from "./state.js";

/** @type {Record<string, string>} */
const tones = { plan: "good", change: "info", fault: "warn", crash: "warn", failure: "bad", converged: "good", degraded: "bad" };
const mostLosses = 5;
const mostWarnings = 3;

/** @param {string} text @param {string} tone */
export function showState(text, tone) {
  say("state", text);
  byId("state").className = "badge " + tone;
}

/** @param {import("./api.js").Status} status */
function troubles({ plan, store_error }) {
  /** Agents that were lost for one reason, as with their node, share a line. @type {Map<string, import("./api.js").Loss[]>} */
  const groups = new Map();
  for (const loss of plan?.lost ?? []) {
    const key = loss.role + " " + loss.reason;
    if (!groups.get(key)?.push(loss)) groups.set(key, [loss]);
  }
  const lines = [...groups.values()].slice(0, mostLosses).map((group) => {
    const [{ role, reason }] = group;
    const names = group.slice(0, mostLosses).map(({ item, resource, period }) => [item ?? resource, period && "period " + plan?.periods[period - 1]?.label].filter(Boolean).join(" in "));
    const more = group.length > mostLosses ? ` and ${number(group.length - mostLosses)} more` : "";
    return `The plan lacks the ${role}${group.length > 1 ? "s" : ""} of ${names.join(", ")}${more}: ${reason}`;
  });
  const unlisted = [...groups.values()].slice(mostLosses).flat().length;
  if (unlisted > 0) lines.push(`It lacks ${count(unlisted, "more agent")}.`);
  const warnings = plan?.warnings ?? [];
  lines.push(...warnings.slice(0, mostWarnings));
  if (warnings.length > mostWarnings) lines.push("More items cannot be made. The filter \"Late or unmet\" shows them.");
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
