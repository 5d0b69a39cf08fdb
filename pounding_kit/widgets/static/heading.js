// The title bar. With no title it shows nothing, and only brings the styles.

const PAGES = { index: "All dashboards", pounding: "Pounding", records: "Records", design: "Gaps and dampers", capacity: "Pushover" };

// A page that closes ends its kernel with a request that must quote the server's _xsrf cookie. On JupyterLab's
// server, Voila's pages do not set that cookie, but JupyterLab's own page does.
function initialize() {
  const [server, notebook] = window.location.pathname.split("/voila/render/");
  if (!notebook || /\b_xsrf=/.test(document.cookie)) return;
  globalThis.poundingCookie ??= fetch(`${server}/lab`).catch(() => {});
}

function render({ model, el }) {
  if (!model.get("title")) return void (el.style.display = "none");
  el.classList.add("pk-heading");
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  add(el, "h1", { textContent: model.get("title") });
  const links = add(el, "nav", {});
  const inLab = !document.body.dataset.voila; // under Voila a link replaces the page, which ends its kernel
  for (const [name, label] of Object.entries(PAGES)) {
    add(links, "a", { textContent: label, href: dashboardAddress(name), target: inLab ? "_blank" : "_self" });
  }
  const presenter = add(links, "button", { className: "pk-button", textContent: "Presenter", title: "Large type, for a projector" });
  const present = (on) => {
    el.closest(".pk-page")?.classList.toggle("pk-presenter", on);
    presenter.setAttribute("aria-pressed", on);
  };
  presenter.onclick = () => present(presenter.getAttribute("aria-pressed") !== "true");
  // The heading is not in the page until this function has returned.
  const placed = new ResizeObserver(() => {
    if (!el.closest(".pk-page")) return;
    placed.disconnect();
    present(new URLSearchParams(window.location.search).has("presenter"));
  });
  placed.observe(el);
  if (!inLab) window.onpageshow = ({ persisted }) => persisted && window.location.reload(); // Back finds no kernel
  if (!inLab) document.title = `${model.get("title")} · pounding-kit`;
  return () => placed.disconnect();
}

export default { initialize, render };
