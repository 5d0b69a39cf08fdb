// The title bar. With no title it shows nothing, and only brings the styles.

const PAGES = onSite()
  ? { pounding: "Pounding", lessons: "Lessons", others: "Other dashboards" }
  : { index: "All dashboards", pounding: "Pounding", records: "Records", design: "Gaps and dampers", capacity: "Pushover" };
const PATIENCE_MS = 4000; // a kernel that takes longer to hand the case over may have ended

const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

// A page that closes ends its kernel with a request that must quote the server's _xsrf cookie. On JupyterLab's
// server, Voila's pages do not set that cookie, but JupyterLab's own page does.
function fetchCookie() {
  const [server, notebook] = window.location.pathname.split("/voila/render/");
  if (!notebook || /\b_xsrf=/.test(document.cookie)) return;
  globalThis.poundingCookie ??= fetch(`${server}/lab`).catch(() => {});
}

class TitleBar {
  constructor(model, el) {
    Object.assign(this, { model, el, opening: false, presenter: false, caseQuery: caseInAddress() });
    el.classList.add("pk-heading");
    add(el, "h1", { textContent: model.get("title"), title: model.get("title") });
    const nav = add(el, "nav", { ariaLabel: "Dashboards" });
    for (const [name, label] of Object.entries(PAGES)) {
      const link = this.link(nav, name, label);
      if (name === dashboardHere()) link.setAttribute("aria-current", "page");
      link.onclick = (click) => this.follow(click, name);
      // "Open in a new tab" takes the address as it stands, so bring it up to date beforehand.
      link.onpointerenter = link.onfocus = () => this.fetchCase().catch(() => {});
    }
    this.switch = add(nav, "button", { className: "pk-button", textContent: "Presenter", title: "Large type, for a projector" });
    this.switch.onclick = () => {
      this.present(!this.presenter);
      this.remember(caseInAddress());
    };
    this.warning = add(el, "div", { className: "pk-held-up", role: "alert" });
    model.on("msg:custom", (answer) => answer.dashboard && this.leave(answer.dashboard, caseQuery(answer)));
  }

  // Under Voila a link replaces the page, which ends its kernel. In JupyterLab it must leave the notebook open.
  link(parent, dashboard, label) {
    const link = add(parent, "a", { textContent: label, target: hasOwnWindow() ? "_self" : "_blank" });
    link.dataset.dashboard = dashboard;
    aim(link, this.caseQuery, this.presenter);
    return link;
  }

  async start(page) {
    this.page = page;
    this.present(new URLSearchParams(window.location.search).has("presenter"));
    this.opening = Boolean(this.model.get("takes_case") && this.caseQuery);
    page.classList.toggle("pk-opening", this.opening);
    if (this.opening) await openCase(this.model);
    this.opening = false;
    page.classList.remove("pk-opening");
  }

  present(on) {
    this.presenter = on;
    this.page.classList.toggle("pk-presenter", on);
    this.switch.setAttribute("aria-pressed", on);
    this.aimLinks();
  }

  aimLinks() {
    for (const link of this.page.querySelectorAll("nav [data-dashboard], .pk-cards a")) aim(link, this.caseQuery, this.presenter);
  }

  // Writes the case and Presenter into this page's own address, for Reload and Back.
  remember(caseQuery) {
    const others = window.location.search.slice(1).split("&").filter((part) => !/^(scenario|stored|presenter)(=|$)/.test(part));
    const query = joinQuery(caseQuery, ...others, this.presenter && "presenter");
    if (hasOwnWindow() && query !== window.location.search) history.replaceState(history.state, "", window.location.pathname + query);
  }

  // Only a page that has taken its case, and whose Python has loaded, can have changed it.
  get asksKernel() {
    return this.model.get("takes_case") && !this.opening && (!onSite() || document.body.dataset.site === "ready");
  }

  async fetchCase() {
    if (this.asksKernel) this.caseQuery = await caseQuery(await askForCase(this.model));
    this.aimLinks();
    return this.caseQuery;
  }

  follow(click, dashboard) {
    if (!this.asksKernel || click.ctrlKey || click.metaKey || click.shiftKey) return;
    click.preventDefault();
    this.leave(dashboard, this.fetchCase().then((query) => (this.remember(query), query)));
  }

  async leave(dashboard, comingQuery) {
    const warn = (words, label) => {
      this.warning.textContent = `${words} `;
      return this.link(this.warning, dashboard, label);
    };
    const without = `Go to ${PAGES[dashboard]} without the latest changes.`;
    const slow = setTimeout(() => warn("The server has not handed over the case yet.", without), PATIENCE_MS);
    try {
      const address = dashboardAddress(dashboard) + joinQuery(await comingQuery, askInAddress(), this.presenter && "presenter");
      this.warning.textContent = "";
      if (hasOwnWindow()) window.location.assign(address);
      else if (!window.open(address)) warn("The browser did not open a new tab.", `Go to ${PAGES[dashboard]}.`).href = address;
    } catch (error) {
      warn(`The case cannot go along. ${error.message}`, without);
    }
    clearTimeout(slow);
  }
}

function initialize(context) {
  catchUp(context);
  fetchCookie();
}

function drawBar(model, el) {
  el.style.display = "";
  const bar = new TitleBar(model, el);
  whenPlaced(el, (page) => bar.start(page));
  if (document.body.dataset.voila) window.onpageshow = ({ persisted }) => persisted && window.location.reload(); // Back finds no kernel
  if (hasOwnWindow()) document.title = `${model.get("title")} · pounding-kit`;
}

// A widget that loads late learns its title only when it has caught up with the kernel.
function render({ model, el }) {
  const draw = () => model.get("title") && !el.firstChild && drawBar(model, el);
  el.style.display = "none";
  model.on("change:title", draw);
  draw();
  return () => model.off("change:title", draw);
}

export default { initialize, render };
