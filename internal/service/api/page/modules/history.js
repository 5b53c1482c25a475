// Lists the revisions, compares them, and goes back to one.

import { get, reason } from "./api.js";
import { byId, field, fill, isTyping, link, make, offer, onSubmit, say } from "./dom.js";
import { capital, count, number, total, when } from "./format.js";
import { propose, showDifference } from "./proposal.js";
import { state, watch } from "./state.js";

/** Newest first. @type {import("./api.js").Revision[]} */
let revisions = [];
const mostChanges = 3;

/** @param {import("./api.js").Revision} revision */
function describe({ summary, changes, more_changes = 0 }) {
  const more = changes.length + more_changes - mostChanges;
  return changes.length === 0 ? summary : capital(changes.slice(0, mostChanges).join("; ")) + (more > 0 ? `; and ${number(more)} more` : "");
}

/** @param {number} revision @param {string} title */
const restore = (revision, title) => propose({ title, method: "POST", path: `revisions/${revision}/restore`, exact: true });

/** @param {number | string} from @param {number | string} to */
async function compare(from, to) {
  say("action-error", "");
  await get(`revisions/${to}/difference?from=${from}`).then(
    (difference) => showDifference(`From revision ${from} to ${to}`, "The cost", difference),
    (error) => say("action-error", reason(error)));
}

function undo() {
  if (!field("undo").disabled) restore(revisions[1].revision, "Undo: " + describe(revisions[0]));
}

watch(["stored"], async () => {
  field("undo").disabled = true;
  /** @type {{keep: number, revisions: import("./api.js").Revision[]} | undefined} */
  const history = await get("revisions").catch(() => undefined);
  if (!history || history.revisions[0].revision < (state.stored?.revision ?? 0)) return;
  revisions = history.revisions;
  const shared = Boolean(state.status?.shared);
  say("kept", `The last ${count(history.keep, "revision")} are kept.` + (shared ? " None can be restored, since the firms keep their own items." : ""));
  fill("revisions", revisions.map((r, i) => {
    const actions = make("span");
    if (i + 1 < revisions.length) actions.append(link("What moved", () => compare(r.revision - 1, r.revision)));
    if (i > 0 && !shared) actions.append(link("Restore", () => restore(r.revision, `Go back to revision ${r.revision}`)));
    return [[String(r.revision), "num"], [when(r.time), "muted"], [describe(r) + (r.status === "converged" ? "" : ` (${r.status})`)],
      [total(r.cost), "num"], [number(r.lots_moved), "num"], [actions]];
  }));
  /** @type {[string, number][]} */
  const numbers = revisions.map((r) => [`revision ${r.revision}`, r.revision]);
  offer("compare-from", numbers, revisions[1]?.revision);
  offer("compare-to", numbers);
  byId("compare-form").hidden = revisions.length < 2;
  field("undo").disabled = revisions.length < 2 || shared;
});

onSubmit("compare-form", () => compare(field("compare-from").value, field("compare-to").value));
byId("undo").addEventListener("click", undo);
addEventListener("keydown", (event) => {
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping(event)) undo();
});
