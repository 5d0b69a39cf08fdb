// Where the dashboards are, seen from this page.

// The site has the main dashboard alone. Its other two pages hold the lessons, and the way to the other dashboards.
const SITE_PAGES = { pounding: "./", lessons: "lessons/", others: "others.html" };
const onSite = () => "site" in document.body.dataset;
const hasOwnWindow = () => onSite() || Boolean(document.body.dataset.voila); // in a notebook, it has not

function dashboardAddress(name) {
  if (onSite()) return new URL(SITE_PAGES[name], window.location).href;
  const { origin, pathname } = window.location;
  const lab = /^(.*?)\/(?:lab|doc)(?:\/workspaces\/[^/]+)?(?:\/tree\/(.*))?$/.exec(pathname);
  if (pathname.includes("/voila/render/") || !lab) {
    // `pounding-kit dashboard` serves the main one at / and all of them under voila/render/.
    const folder = pathname.includes("/voila/render/") ? pathname.replace(/[^/]*$/, "") : `${pathname.replace(/\/$/, "")}/voila/render/`;
    return `${origin}${folder}${name}.ipynb`;
  }
  const folder = (lab[2] ?? "").replace(/[^/]*\.ipynb$/, "").replace(/dashboards\/?$/, "").replace(/([^/])$/, "$1/");
  return `${origin}${lab[1]}/voila/render/${folder}dashboards/${name}.ipynb`;
}

// The dashboard that this page is, if its address tells.
function dashboardHere() {
  const notebook = /([^/]+)\.ipynb$/.exec(window.location.pathname)?.[1];
  return notebook ?? (hasOwnWindow() ? "pounding" : null);
}

// The part of this page's address that names a case: scenario=CODE holds it, and stored=KEY finds it in the browser.
function caseInAddress() {
  const query = new URLSearchParams(window.location.search);
  const key = ["scenario", "stored"].find((key) => query.has(key));
  return key ? `${key}=${encodeURIComponent(query.get(key))}` : "";
}

function joinQuery(...parts) {
  return parts.some(Boolean) ? `?${parts.filter(Boolean).join("&")}` : "";
}

// "Ask first" stays on while the lecturer visits another dashboard.
const askInAddress = () => new URLSearchParams(window.location.search).has("ask") && "ask";

// Points a link at its dashboard, with a case and with Presenter.
function aim(link, caseQuery, presenter) {
  const large = presenter || link.hasAttribute("data-presenter");
  link.href = dashboardAddress(link.dataset.dashboard) + joinQuery(caseQuery, askInAddress(), large && "presenter");
}
