// Shows the plant's nodes, and retires a firm on request.

import { byId, fill, link } from "./dom.js";
import { number } from "./format.js";
import { propose } from "./proposal.js";
import { state, watch } from "./state.js";

/** @type {Record<string, string>} */
const tones = { up: "good", suspect: "warn", released: "muted" };

/** A lost node's goes by minutes, since a row that is redrawn each second would miss clicks. @param {import("./api.js").PlantNode} node */
function silence({ lost, state: health, silence_seconds: seconds }) {
  if (lost) return seconds < 60 ? "under 1 min" : `${number(Math.floor(seconds / 60))} min`;
  return health === "suspect" ? `${number(Math.round(seconds))} s` : "–";
}

/** @param {string} name */
const retire = (name) => propose({
  title: "Retire " + name, method: "POST", path: `nodes/${encodeURIComponent(name)}/retire`, exact: true,
  blind: "Its items leave the plan, and their demand no longer counts as unmet. It may join again.",
});

watch(["status"], () => {
  const nodes = state.status?.nodes ?? [];
  byId("nodes-section").hidden = nodes.length === 0;
  fill("nodes", nodes.map((n) => [
    [n.name], [n.firm ? "firm" : "buffers", "muted"], n.lost ? ["lost", "bad"] : [n.state, tones[n.state]],
    [silence(n), "num"],
    [n.effect], [n.firm && n.lost ? link("Retire…", () => retire(n.name)) : ""],
  ]));
});
