// Every change is previewed, and then applied or discarded.

import { Refusal, call, reason } from "./api.js";
import { calmQuery, listFirm, resetCalm } from "./calm.js";
import { action, byId, field, make, onSubmit, say } from "./dom.js";
import { costChange, outcome } from "./outcome.js";
import { flagsOf, queryOf } from "./reading.js";
import { Sheet } from "./sheet.js";
import { state, update, watch } from "./state.js";
import { refresh } from "./sync.js";

/**
 * @typedef {object} Proposal
 * @property {string} title
 * @property {string} method
 * @property {string} path
 * @property {BodyInit} [body]
 * @property {[string, string][]} [query]
 * @property {string} [scope]
 * @property {boolean} [exact] It replans nothing, and so has no settings.
 * @property {string} [blind] What to say in place of a preview.
 * @property {() => void} [applied]
 */

/**
 * The proposal in hand. Once it has been previewed, its key makes a second click harmless.
 * @type {{proposal: Proposal, query: [string, string][], stop: AbortController, key?: string, revision?: number, refused?: boolean} | undefined}
 */
let open;
const repeatable = /^(where|ignore_.*|stock_column)$/;

/** @param {string} title @param {string} text @param {Node[]} details */
function showPanel(title, text, details = []) {
  say("result-title", title);
  say("result-text", text);
  for (const id of ["stale", "change-error"]) say(id, "");
  byId("choices").replaceChildren();
  byId("outcome").replaceChildren(...details);
  byId("apply").hidden = !open?.key;
  byId("calm").hidden = !open || Boolean(open.proposal.exact);
  const query = open?.proposal.query ?? [];
  byId("reading-form").hidden = query[0]?.[0] !== "file";
  field("reading").value = flagsOf(query);
  say("discard", open ? "Discard" : "Close");
  Object.assign(byId("result"), { hidden: false, className: "" });
  byId("cell").hidden = true;
  byId("desk").scrollIntoView({ block: "nearest" });
  byId(open?.key ? "apply" : "result").focus({ preventScroll: true });
}

function drop() {
  open?.stop.abort();
  open = undefined;
  if (state.preview) update({ preview: undefined });
}

/** Shows a difference that is not there to be applied. @param {string} title @param {string} lead @param {import("./api.js").Difference} difference */
export function showDifference(title, lead, difference, inGrid = false) {
  drop();
  showPanel(title, `${lead} ${costChange(difference)}`, outcome(difference, inGrid));
}

/** Gives the panel back to the cell, unless a preview is under way or waits to be applied. */
export function dismiss() {
  if ((open && !open.refused) || byId("result").hidden) return;
  drop();
  byId("result").hidden = true;
  byId("cell").hidden = false;
}

function discard() {
  drop();
  dismiss();
  byId("grid").focus();
}

/** @param {Proposal} proposal @param {unknown} error */
function showRefusal(proposal, error) {
  const choices = error instanceof Refusal ? error.choices : [];
  showPanel(proposal.title, choices.length ? "The table leaves a question open. Nothing has changed." : "That cannot be done. Nothing has changed.");
  say("change-error", reason(error));
  byId("calm").hidden ||= choices.length > 0;
  byId("choices").append(...choices.map((choice) => {
    const answers = [...new URLSearchParams(choice.query)];
    const kept = (proposal.query ?? []).filter(([name]) => repeatable.test(name) || !answers.some(([other]) => other === name));
    const onclick = () => preview({ ...proposal, query: [...kept, ...answers] });
    return make("button", { onclick }, answers.map(([name, value]) => `${name.replaceAll("_", " ")}: ${value}`).join(", "), make("small", {}, "Reads " + choice.reads));
  }));
}

/** Returns why there is no preview, if there is none. @param {Proposal} proposal */
async function preview(proposal) {
  open?.stop.abort();
  const { title, method, path, body } = proposal;
  /** @type {NonNullable<typeof open>} */
  const mine = (open = { proposal, query: [...(proposal.query ?? []), ...(proposal.exact ? [] : calmQuery())], stop: new AbortController() });
  const key = "page-" + crypto.getRandomValues(new Uint32Array(4)).join("-");
  showPanel(title, "Working out what this would do…");
  if (proposal.blind || (state.status?.shared && path === "changes")) {
    mine.key = key;
    return void showPanel(title, proposal.blind ?? "There is no preview, since that needs the costs which the firms keep.");
  }
  try {
    const url = `${path}?${new URLSearchParams(mine.query)}&dry_run=true&plan=true&problem=true&resources=true&chart=true`;
    /** @type {Required<import("./api.js").Answer>} */
    const answer = await (await call(url, { method, body, signal: mine.stop.signal })).json();
    if (answer.revision !== state.stored?.revision) await refresh();
    if (open !== mine) return;
    const sheet = new Sheet(answer, answer.revision, false);
    Object.assign(mine, { key, revision: answer.revision });
    update({ preview: { sheet, chart: answer.chart } });
    listFirm(sheet);
    showPanel(title, `If you apply this, the cost ${costChange(answer)}`, outcome(answer, true));
  } catch (error) {
    if (open !== mine) return;
    mine.refused = true;
    update({ preview: undefined });
    showRefusal(proposal, error);
    return reason(error);
  }
}

/** @param {Proposal} proposal */
export function propose(proposal) {
  resetCalm(proposal.scope);
  if (state.stored) listFirm(state.stored);
  return preview(proposal);
}

/** @param {string} title @param {object[]} changes @param {Partial<Proposal>} [more] */
export const proposeChanges = (title, changes, more) => propose({ title, method: "POST", path: "changes", body: JSON.stringify({ changes }), ...more });

async function apply() {
  if (!open?.key) return;
  const { proposal, query, key, revision } = open;
  const headers = { "Idempotency-Key": key, "If-Match": revision ? `"${revision}"` : "*" };
  try {
    const answer = await (await call(`${proposal.path}?${new URLSearchParams(query)}`, { method: proposal.method, body: proposal.body, headers })).json();
    proposal.applied?.();
    await refresh();
    showDifference(proposal.title, "Applied. The cost", answer, true);
    byId("result").className = "applied";
    byId("grid").focus({ preventScroll: true });
  } catch (error) {
    if (!(error instanceof Refusal && error.code === "stale")) throw error;
    await preview(proposal);
    say("stale", "Someone changed the plan meanwhile, so nothing was applied. This is a new preview.");
  }
}

watch(["stored"], () => {
  const moved = open?.revision && state.stored && state.stored.revision > open.revision && byId("apply").ariaBusy !== "true";
  if (moved) say("stale", "The plan has moved on since this preview. Apply will show a new one first.");
});

byId("apply").addEventListener("click", action("apply", "change-error", apply));
byId("discard").addEventListener("click", discard);
onSubmit("calm-form", () => open && preview(open.proposal));
onSubmit("reading-form", () => open && preview({ ...open.proposal, query: [...(open.proposal.query ?? []).slice(0, 1), ...queryOf(field("reading").value)] }));
// What is applied must be what was previewed.
for (const id of ["calm-form", "reading-form"]) byId(id).addEventListener("input", () => (byId("apply").hidden = true));
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !byId("result").hidden && !document.querySelector("dialog[open]")) discard();
});
