// @ts-check
// Users' text only ever goes into textContent, and charts into images.

/**
 * @typedef {{total: number, penalty?: number}} Cost
 * @typedef {{agents: number, affected: number, changed: number}} Replan
 * @typedef {{label: string, capacity: number, load: number}} Period
 * @typedef {{revision: number, time: string, strategy: string, status: string, cost: Cost, gap?: number, replan?: Replan,
 *   stats: {seconds: number}, items: number, late?: number, unmet: number, frozen: number, periods: Period[]}} Summary
 * @typedef {{role: string, running: number, down: number, lost: number}} Agents
 * @typedef {{plan?: Summary, planning: boolean, durable: boolean, store_error?: string, restarts: number,
 *   faults_allowed: boolean, agents: Agents[], events: {time: string, kind: string, text: string}[]}} Status
 * @typedef {{item: string, quantity: number, from: number, to: number, unmet?: boolean}} Move
 * @typedef {{revision: number, cost: Cost, cost_before: number, replan?: Replan, moves?: Move[], more_moves?: number, chart?: string}} Answer
 * @typedef {[text: string, className?: string]} Cell
 */

const pollMs = 1000;
const redrawMs = 10000;
const nearlyFull = 0.99;
/** @type {Record<string, string>} */
const tones = { plan: "good", change: "info", fault: "warn", crash: "warn", failure: "bad" };

/** @type {Summary | undefined} */
let shown;
let costDrawnAt = 0;
/**
 * The change that was previewed. Its key makes a second click harmless.
 * @type {{query: string, body: string, key: string, revision: number} | undefined}
 */
let pending;

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const field = (/** @type {string} */ id) => /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));
const number = (/** @type {number} */ n) => n.toLocaleString("en", { maximumFractionDigits: 2 });
const money = (/** @type {number} */ n) => (n >= 1e7 ? number(Math.round(n)) : n.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 }));
const count = (/** @type {number} */ n, /** @type {string} */ noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
const percent = (/** @type {number} */ part, whole = 1) => (whole > 0 ? part / whole : 0).toLocaleString("en", { style: "percent", maximumSignificantDigits: part < 0.1 * whole ? 2 : 3 });
const sum = (/** @type {number[]} */ list) => list.reduce((a, b) => a + b, 0);

/** Shows text, or hides its element if there is none. @param {string} id @param {string} text */
function say(id, text) {
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
  element.hidden = text === "";
}

/** Fills a table, unless nothing differs: that would undo a reader's selection. @param {string} id @param {Cell[][]} rows */
function fill(id, rows) {
  const body = document.createElement("tbody");
  body.id = id;
  for (const cells of rows) {
    const row = body.insertRow();
    for (const [textContent, className = ""] of cells) Object.assign(row.insertCell(), { textContent, className });
  }
  if (!body.isEqualNode(byId(id))) byId(id).replaceWith(body);
}

/** @param {string} id @param {string} svg */
function paint(id, svg) {
  byId(id).setAttribute("src", "data:image/svg+xml," + encodeURIComponent(svg));
}

class Refusal extends Error {
  /** @param {{error: string, code: string, faults?: {cause: string}[]}} body */
  constructor(body) {
    super(body.faults?.map((fault) => fault.cause).join("\n") ?? body.error);
    this.code = body.code;
  }
}

/** @param {string} path @param {string} [body] @param {Record<string, string>} [headers] */
async function call(path, body, headers = {}) {
  const token = sessionStorage.getItem("token");
  if (token) headers.Authorization = "Bearer " + token;
  const read = { headers, signal: AbortSignal.timeout(redrawMs) };
  const response = await fetch("api/v1/" + path, body ? { method: "POST", body, headers } : read);
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

/** @param {string} text @param {string} tone */
function showState(text, tone) {
  say("state", text);
  byId("state").className = "badge " + tone;
}

/** @param {Status} status */
function showHealth(status) {
  const plan = status.plan;
  if (!plan || status.planning) showState(plan ? "replanning" : "making the first plan", "info");
  else showState(plan.status, { converged: "good", degraded: "bad" }[plan.status] ?? "warn");
  say("trouble", status.store_error ? "The last change was not applied: " + status.store_error : "");
  fill("agents", status.agents.map((a) => [
    [a.role], [number(a.running), "num good"],
    [number(a.down), a.down ? "num warn" : "num muted"], [number(a.lost), a.lost ? "num bad" : "num muted"],
  ]));
  say("restarts", `${count(status.restarts, "restart")} since the service started.`);
  fill("events", status.events.map((e) => [[new Date(e.time).toLocaleTimeString(), "muted"], [e.kind, tones[e.kind]], [e.text]]));
  byId("faults").hidden = !status.faults_allowed;
}

/** @param {Summary} plan @param {boolean} durable */
function showFigures(plan, durable) {
  const { periods, replan, cost } = plan;
  const kept = durable ? "stored" : "in memory only";
  say("about", `${count(plan.items, "item")} over ${count(periods.length, "period")} · ${plan.strategy} strategy · revision ${plan.revision}, ${kept}`);
  say("cost", money(cost.total));
  if (cost.penalty) say("cost-note", `${money(cost.penalty)} of it is penalties`);
  else say("cost-note", plan.gap === undefined ? "no bound was proved" : `within ${percent(plan.gap)} of the optimum`);
  say("use", percent(sum(periods.map((p) => p.load)), sum(periods.map((p) => p.capacity))));
  say("use-note", `${count(periods.filter((p) => p.load > 0 && p.load >= nearlyFull * p.capacity).length, "period")} full`);
  say("late", plan.late === undefined ? "not shared" : number(plan.late));
  say("late-note", plan.unmet ? `${number(plan.unmet)} unmet` : "none unmet");
  byId("late-note").className = plan.unmet ? "bad" : "";
  say("woken", replan ? percent(replan.affected, replan.agents) : "–");
  say("woken-note", replan ? `${number(replan.affected)} of ${count(replan.agents, "liquid")}, in ${number(plan.stats.seconds * 1000)} ms` : "no replan yet");
}

/** Lists the periods that can still change, and keeps the reader's choice. @param {Summary} plan */
function listPeriods(plan) {
  for (const select of [field("period"), field("through")]) {
    const chosen = Number(select.value);
    const options = plan.periods.map((p, t) => new Option(p.label === String(t + 1) ? "period " + p.label : p.label, String(t + 1), false, t + 1 === chosen));
    select.replaceChildren(...options.slice(plan.frozen));
  }
}

function describePeriod() {
  const period = shown?.periods[Number(field("period").value) - 1];
  say("period-note", period ? `Period ${period.label} now has a capacity of ${number(period.capacity)} and a load of ${number(period.load)}.` : "Every period is frozen.");
  field("capacity").setAttribute("placeholder", String(period?.capacity ?? ""));
}

/** @param {Summary} plan @param {boolean} durable */
async function showPlan(plan, durable) {
  const moved = plan.time !== shown?.time;
  if (moved) paint("load-chart", await (await call("charts/load.svg")).text());
  if (moved || Date.now() - costDrawnAt > redrawMs) {
    paint("cost-chart", await (await call("charts/cost.svg")).text());
    costDrawnAt = Date.now();
  }
  const choices = (/** @type {Summary | undefined} */ p) => JSON.stringify([p?.frozen, p?.periods.map((period) => period.label)]);
  if (choices(plan) !== choices(shown)) listPeriods(plan);
  shown = plan;
  showFigures(plan, durable);
  describePeriod();
  byId("stale").hidden = !pending || plan.revision <= pending.revision;
}

async function refresh() {
  try {
    /** @type {Status} */
    const status = await (await call("status")).json();
    if (status.plan) await showPlan(status.plan, status.durable);
    showHealth(status);
    byId("login").hidden = true;
    Object.assign(byId("plant"), { hidden: !status.plan, className: "" });
  } catch (error) {
    const locked = error instanceof Refusal && error.code === "unauthorized";
    showState(locked ? "locked" : "offline", locked ? "warn" : "bad");
    say("trouble", locked ? "" : "The service does not answer. The page keeps trying, and shows what it last heard.");
    if (locked && sessionStorage.getItem("token")) say("login-note", "The service did not accept that token.");
    byId("login").hidden = !locked;
    Object.assign(byId("plant"), { hidden: locked || !shown, className: "away" });
  }
}

async function poll() {
  const locked = !byId("login").hidden;
  if (!document.hidden && !locked) await refresh();
  setTimeout(poll, pollMs);
}

/** @param {Answer | Refusal} [answer] */
function showResult(answer) {
  byId("result").hidden = !answer;
  const chart = answer instanceof Refusal ? undefined : answer?.chart;
  if (chart) paint("preview-chart", chart);
  byId("apply").hidden = byId("discard").hidden = !pending;
  byId("previewing").hidden = byId("preview-chart").hidden = !chart;
  byId("load-chart").hidden = Boolean(chart);
  byId("moved").hidden = byId("stale").hidden = true;
  if (answer instanceof Refusal) say("result-text", `There is no preview (${answer.message}).`);
  else if (answer) showDifference(answer);
}

/** @param {Answer} answer */
function showDifference(answer) {
  const rise = answer.cost.total - answer.cost_before;
  const moves = answer.moves ?? [];
  const change = money(Math.abs(rise)) === money(0) ? "stays at" : `${rise > 0 ? "rises" : "falls"} by ${money(Math.abs(rise))} (${percent(Math.abs(rise), answer.cost_before)}) to`;
  const extent = answer.moves ? `, with ${count(moves.length + (answer.more_moves ?? 0), "move")}` : "";
  const cut = answer.more_moves ? ` The largest ${moves.length} follow.` : "";
  say("result-text", `${pending ? "If you apply this, the" : "Applied. The"} cost ${change} ${money(answer.cost.total)}${extent}.${cut}`);
  const end = (/** @type {Move} */ move, /** @type {number} */ period, /** @type {string} */ otherwise) =>
    shown?.periods[period - 1]?.label ?? (move.unmet ? "unmet" : otherwise);
  fill("moves", moves.map((m) => [[m.item], [number(m.quantity), "num"], [end(m, m.from, "new")], [end(m, m.to, "not needed")]]));
  byId("moved").hidden = moves.length === 0;
}

function discard() {
  pending = undefined;
  showResult();
}

function typedChange() {
  const change = { kind: "capacity", period: Number(field("period").value), through: Number(field("through").value), set: Number(field("capacity").value) };
  return { query: "changes?scope=" + field("scope").value, body: JSON.stringify({ changes: [change] }) };
}

async function preview() {
  discard();
  const change = typedChange();
  /** @type {Answer | Refusal} */
  const answer = await call(change.query + "&dry_run=true&chart=true", change.body).then((response) => response.json(), (error) => {
    // A plant with nodes has no dry runs, but takes the change.
    if (error instanceof Refusal && error.code === "refused") return error;
    throw error;
  });
  if (JSON.stringify(change) !== JSON.stringify(typedChange())) return;
  const revision = answer instanceof Refusal ? Infinity : answer.revision;
  pending = { ...change, revision, key: "page-" + crypto.getRandomValues(new Uint32Array(4)).join("-") };
  showResult(answer);
}

async function apply() {
  if (!pending) return;
  const answer = await (await call(pending.query, pending.body, { "Idempotency-Key": pending.key })).json();
  pending = undefined;
  await refresh();
  showResult(answer);
}

async function crash() {
  const fault = { kind: "crash", target: field("target").value, fraction: Number(field("fraction").value) };
  await call("faults", JSON.stringify({ faults: [fault] }));
  await refresh();
}

/** Makes a handler that holds its button while it works. @param {string} button @param {string} alert @param {() => Promise<void>} work */
function action(button, alert, work) {
  return async (/** @type {Event} */ event) => {
    event.preventDefault();
    say(alert, "");
    byId(button).toggleAttribute("disabled", true);
    await work().catch((error) => say(alert, error instanceof Refusal ? error.message : "The service did not answer. It is safe to try again."));
    byId(button).toggleAttribute("disabled", false);
  };
}

byId("change").addEventListener("submit", action("preview", "change-error", preview));
byId("change").addEventListener("input", discard);
byId("apply").addEventListener("click", action("apply", "change-error", apply));
byId("discard").addEventListener("click", discard);
byId("faults").addEventListener("submit", action("crash", "faults-error", crash));
byId("period").addEventListener("change", () => {
  field("through").value = field("period").value;
  describePeriod();
});
byId("login-form").addEventListener("submit", action("enter", "trouble", () => {
  sessionStorage.setItem("token", field("token").value.trim());
  return refresh();
}));
poll();
