// The site's front page. It plays the recorded opening case at once, and wakes the controls when Python is ready.

import { download, unpack } from "./pack.js";
import { Widgets } from "./widgets.js";

const [status, place] = ["pk-loading", "pk-dashboard"].map((id) => document.getElementById(id));
const [words, bar] = status.children;
const here = (name) => new URL(name, import.meta.url).href;

function fail(why) {
  document.body.dataset.site = "failed";
  words.textContent = `The controls cannot work. ${why}`;
  status.role = "alert";
  lock(true);
}

// Presenter and the player need no Python, so they stay alive.
function lock(locked) {
  for (const part of place.querySelectorAll(".pk-side, .pk-details")) part.inert = locked;
}

function hear({ kind, ...message }, widgets) {
  if (document.body.dataset.site === "failed") return;
  if (kind === "arrived") bar.value += message.bytes;
  else if (kind === "starting") (words.textContent = "Starting Python. The controls will work in a moment."), bar.removeAttribute("value");
  else if (kind === "ready") wake();
  else if (kind === "failed") fail(message.why);
  else if (kind === "done") widgets.done(message.number);
  else widgets.hear(kind, message.id, JSON.parse(message.json), message.buffers);
}

function wake() {
  document.body.dataset.site = "ready";
  lock(false);
  // It keeps the files for a visit without the internet. Browsers allow that only over https, or on this computer.
  navigator.serviceWorker?.register("offline.js").catch(() => {});
}

function widgetLibraries() {
  require.config({ baseUrl: here("."), waitSeconds: 0 });
  return new Promise((resolve, reject) => {
    const failed = () => reject(new Error("A script did not arrive. Check your connection, and reload the page."));
    require(["@jupyter-widgets/html-manager", "anywidget"], ({ HTMLManager }, anywidget) => resolve([HTMLManager, anywidget]), failed);
  });
}

async function start() {
  if (!globalThis.WebAssembly || !globalThis.DecompressionStream) throw new Error("This browser is too old, or has WebAssembly turned off.");
  const [libraries, recording] = await Promise.all([widgetLibraries(), download("opening.pack", { gzipped: true }).then(unpack)]);
  // Only now, so that Python's large files do not hold up the first screen on a slow connection.
  const worker = new Worker(here("worker.js"), { type: "module" });
  const widgets = new Widgets(...libraries, worker);
  worker.onmessage = ({ data }) => hear(data, widgets);
  worker.onerror = (error) => fail(error.message ?? "A script did not arrive. Check your connection, and reload the page.");
  await widgets.open(recording, place);
  const waiting = new MutationObserver(() => (document.body.dataset.site === "ready" ? waiting.disconnect() : lock(true)));
  waiting.observe(place, { childList: true, subtree: true }); // the page's parts arrive one by one
  lock(document.body.dataset.site !== "ready");
}

start().catch((error) => fail(error.message));
