// A slider with a box to type in. It reports only what the user does, and never rounds the value it is given.

function render({ model, el }) {
  el.classList.add("pk-slider");
  el.innerHTML = `<span class="widget-label"></span><input type="range"><input type="number" class="widget-readout" step="any">`;
  const [label, range, readout] = el.children;
  const log = model.get("log");
  const place = (value) => (log ? Math.log10(value) : value);

  function show() {
    const [value, step] = [model.get("value"), model.get("step")];
    label.textContent = range.ariaLabel = model.get("description");
    readout.ariaLabel = `${model.get("description")}, typed`;
    Object.assign(range, { min: place(model.get("min")), max: place(model.get("max")), step: log ? 0.01 : step });
    range.value = place(value);
    range.ariaValueText = readout.value = Number(value.toPrecision(value >= 1000 ? 7 : 4));
    readout.step = model.get("whole") ? 1 : "any";
  }

  function choose(value) {
    if (Number.isFinite(value)) {
      if (!model.get("open_ended")) value = Math.min(Math.max(value, model.get("min")), model.get("max"));
      model.set("value", model.get("whole") && !model.get("open_ended") ? Math.round(value) : value);
      model.save_changes();
    }
    show();
  }

  range.oninput = () => choose(log ? Number((10 ** range.valueAsNumber).toPrecision(3)) : range.valueAsNumber);
  readout.onchange = () => choose(readout.valueAsNumber);
  // In JupyterLab, Enter fires no change. A box that still holds the rounded value on show is left alone.
  readout.onkeyup = ({ key }) => key === "Enter" && readout.value !== range.ariaValueText && readout.onchange();
  for (const name of ["value", "min", "max", "description"]) model.on(`change:${name}`, show);
  show();
}

export default { initialize: catchUp, render };
