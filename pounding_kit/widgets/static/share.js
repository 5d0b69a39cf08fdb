// Makes a link to the present scenario, and reports the link that this page was opened from.

function linkTo({ code, binder }) {
  if (!binder) return `${dashboardAddress("pounding")}?scenario=${code}`;
  return `${binder}?urlpath=${encodeURIComponent(`voila/render/notebooks/dashboards/pounding.ipynb?scenario=${code}`)}`;
}

function render({ model, el }) {
  el.innerHTML = `<button class="pk-button">Copy link</button> <input readonly hidden aria-label="Link to this scenario"><div class="pk-problem" role="alert"></div>`;
  const [button, field, problem] = el.children;
  button.onclick = () => model.send({});
  model.on("msg:custom", (answer) => {
    problem.textContent = answer.problem ?? "";
    field.hidden = Boolean(answer.problem);
    if (answer.problem) return;
    field.value = linkTo(answer);
    field.select();
    navigator.clipboard?.writeText(field.value).catch(() => {}); // the field is there to copy from
  });
  const opened = new URLSearchParams(window.location.search).get("scenario");
  if (opened !== null) model.send({ opened });
}

export default { initialize: catchUp, render };
