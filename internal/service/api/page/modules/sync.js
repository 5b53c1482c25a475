// Keeps the page's state in step with the service.

import { Refusal, call, get } from "./api.js";
import { action, byId, field, say } from "./dom.js";
import { showState } from "./health.js";
import { Sheet } from "./sheet.js";
import { state, update } from "./state.js";

const pollMs = 1000;
let loadedAt = "";
let latest = Promise.resolve();

/** Returns nothing if the plan moved on between the answers. @param {boolean} shared */
async function load(shared) {
  const answers = await Promise.all(["problem", "plan", "resources"].map((path) => call(path)));
  const [tag, other] = new Set(answers.map((answer) => answer.headers.get("ETag") ?? ""));
  if (other) return;
  const [problem, plan, { resources }] = await Promise.all(answers.map((answer) => answer.json()));
  return new Sheet({ problem, plan, resources }, Number(tag.replace(/\D/g, "")), shared);
}

async function fetchState() {
  try {
    /** @type {import("./api.js").Status} */
    const status = await get("status");
    const stored = status.plan && status.plan.time !== loadedAt ? await load(status.shared) : undefined;
    byId("login").hidden = true;
    byId("plant").hidden = byId("actions").hidden = !status.plan;
    byId("plant").className = "";
    if (stored) loadedAt = status.plan?.time ?? "";
    update(stored ? { status, stored } : { status });
  } catch (error) {
    const locked = error instanceof Refusal && error.code === "unauthorized";
    showState(locked ? "locked" : "offline", locked ? "warn" : "bad");
    say("trouble", locked ? "" : "The service does not answer. The page keeps trying, and shows what it last heard.");
    if (locked && sessionStorage.getItem("token")) say("login-note", "The service did not accept that token.");
    byId("login").hidden = !locked;
    byId("plant").hidden = byId("actions").hidden = locked || !state.stored;
    byId("plant").className = "away";
    byId("nodes-section").hidden = true;
    if (locked) byId("token").focus();
  }
}

/** Refreshes take turns, so that an old answer never follows a new one. */
export const refresh = () => (latest = latest.then(fetchState));

export async function poll() {
  const locked = !byId("login").hidden;
  if (!document.hidden && !locked) await refresh();
  setTimeout(poll, pollMs);
}

byId("login-form").addEventListener("submit", action("enter", "trouble", () => {
  sessionStorage.setItem("token", field("token").value.trim());
  return refresh();
}));
