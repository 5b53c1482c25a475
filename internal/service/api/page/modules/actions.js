// The page's smaller actions: freezing, uploading, downloading and curing drift.

import { call } from "./api.js";
import { action, byId, dialog, field, make, offer, onSubmit } from "./dom.js";
import { propose, proposeChanges } from "./proposal.js";
import { state, watch } from "./state.js";

const keepDownloadMs = 60000;

byId("open-freeze").addEventListener("click", () => {
  if (state.stored) offer("freeze-through", state.stored.options(state.stored.frozen));
  dialog("freeze").showModal();
});

onSubmit("freeze-form", () => {
  const t = Number(field("freeze-through").value);
  dialog("freeze").close();
  proposeChanges(`Freeze through ${state.stored?.name(t)}`, [{ kind: "freeze", through: state.stored?.key(t) }]);
});

for (const button of document.querySelectorAll("[data-close]")) button.addEventListener("click", () => button.closest("dialog")?.close());

byId("upload").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", action("upload", "action-error", async () => {
  const file = field("file").files?.[0];
  if (!file) return;
  // The bytes are kept, so that what is applied is what was previewed even if the file is saved again.
  const body = await file.arrayBuffer();
  field("file").value = "";
  await propose({ title: "Take " + file.name, method: "PUT", path: "problem", body, query: /\.(json|ya?ml)$/i.test(file.name) ? [] : [["file", file.name]] });
}));

// A plain link could not send the token.
byId("download").addEventListener("click", action("download", "action-error", async () => {
  const response = await call("plan.xlsx", {});
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `plan-${response.headers.get("ETag")?.replace(/\D/g, "")}.xlsx` }).click();
  setTimeout(() => URL.revokeObjectURL(href), keepDownloadMs);
}));

byId("cure").addEventListener("click", () => proposeChanges("Let every lot move", [], { scope: "full" }));

watch(["stored"], () => {
  const shared = Boolean(state.status?.shared);
  for (const id of ["upload", "download"]) Object.assign(field(id), { disabled: shared, title: shared ? "The firms keep their own demand and costs." : "" });
  byId("cure").textContent = shared ? "Let every lot move…" : "See what a full replan saves";
  field("open-freeze").disabled = state.stored?.frozen === state.stored?.periods.length;
});
