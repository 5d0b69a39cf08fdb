// The page has the attribute data-ask while the switch is on, and the class pk-asking while the result is hidden.

function render({ model, el }) {
  el.innerHTML = `<button class="pk-button" title="Hide each result until the room has made its prediction">Ask first</button>`;
  const [button] = el.children;
  const stop = new AbortController();
  let page = null;

  function hide(hidden) {
    page.classList.toggle("pk-asking", hidden);
    announce(model.get("clock"), hidden ? "hold" : "play", 0);
  }

  function turn(on) {
    page.toggleAttribute("data-ask", on);
    button.setAttribute("aria-pressed", on);
    if (on || page.classList.contains("pk-asking")) hide(on);
  }

  function reveal({ target }) {
    if (!target.closest(".pk-reveal")) return;
    hide(false);
    page.querySelector(".pk-play")?.focus(); // the button that had the focus is gone
  }

  const askAgain = () => page?.hasAttribute("data-ask") && hide(true);
  button.onclick = () => {
    turn(!page.hasAttribute("data-ask"));
    const others = window.location.search.slice(1).split("&").filter((part) => !/^ask(=|$)/.test(part));
    const query = joinQuery(...others, page.hasAttribute("data-ask") && "ask");
    if (hasOwnWindow()) history.replaceState(history.state, "", window.location.pathname + query);
  };
  model.on("change:case", askAgain);
  whenPlaced(el, (found) => {
    page = found;
    page.addEventListener("click", reveal, { signal: stop.signal });
    turn(Boolean(askInAddress()));
  });

  return () => {
    stop.abort();
    model.off("change:case", askAgain);
  };
}

export default { initialize: catchUp, render };
