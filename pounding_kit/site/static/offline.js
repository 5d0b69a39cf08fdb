// A service worker: it keeps the dashboard in the browser's cache, and each lesson once it has been read.

const { app, files } = $settings; // the build fills this in
const PATIENCE_MS = 2000; // for a page from the server, when the cache has one too
// Several sites can share one host, as on GitHub Pages, and so one store of caches.
const [FAMILY, CACHE] = [`${registration.scope} `, `${registration.scope} ${app}`];

oninstall = (event) => {
  const fresh = files.map((file) => new Request(file, { cache: file.startsWith(app) ? "default" : "no-cache" }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(fresh)).then(() => skipWaiting()));
};

onactivate = (event) => {
  const forget = (names) => names.filter((name) => name.startsWith(FAMILY) && name !== CACHE).map((name) => caches.delete(name));
  event.waitUntil(caches.keys().then((names) => Promise.all([...forget(names), clients.claim()])));
};

// The app's folder is named after its contents, so a kept copy is never stale. A page may have been published anew.
async function answer(request) {
  const cache = await caches.open(CACHE);
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  const name = address.slice(registration.scope.length);
  const kept = await cache.match(address);
  if (kept && name.startsWith(app)) return kept;
  const fetched = fetch(request).then((response) => {
    if (response.ok && !response.redirected && name.startsWith("lessons/")) cache.put(address, response.clone());
    return response;
  });
  if (!kept) return fetched;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fetched.then((response) => (response.ok ? response : kept), () => kept), late]);
}

onfetch = (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(registration.scope)) event.respondWith(answer(event.request));
};
