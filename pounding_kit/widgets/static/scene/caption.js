// The lines under the scenes: the time, the magnification and the legend. They are on the canvas, so a video has them.

// The legend names what could happen to these buildings, not what does, so it never gives the result away.
function legendOf(film) {
  const any = (test) => film.buildings.some(test);
  const worst = Math.max(...film.buildings.map((building) => building.frame?.worst_state ?? 0));
  const hinges = STATES.slice(1, worst + 1).map(({ words }, i) => ({
    words: i ? words : "hinge has yielded",
    mark: (pen, point, size) => drawHinges(pen, [point], i + 1, film.state_colours[i + 1], 0.36 * size),
  }));
  const swatch = (pen, [x, y], size) => {
    pen.beginPath();
    pen.rect(x - 0.5 * size, y - 0.45 * size, size, 0.9 * size);
    hatch(pen, x);
    stroke(pen, SOFT_INK, 1);
  };
  const dash = (pen, [x, y], size) => stroke(pen, INK, 2, [[x - size / 2, y], [x + size / 2, y]]);
  const planned = any((building) => building.plan);
  return [
    any((building) => building.can_yield) && { words: "story has yielded", mark: swatch },
    ...hinges,
    planned && { words: "mass centre", mark: (pen, point, size) => drawMassCentre(pen, point, 0.36 * size) },
    planned && { words: "most damaged frame, seen from the side", mark: dash },
    !planned && any((building) => building.frame?.one_of_several) && { words: "most damaged frames shown" },
  ].filter(Boolean);
}

// Places the items as words are placed in a paragraph. The legend takes a line of its own if it does not fit whole.
function flowCaption(pen, film, width, size) {
  const [space, lineHeight] = [0.9 * size, 1.3 * size];
  const measured = (item) => {
    const words = item.bold ? `${"0".repeat(film.duration_s.toFixed(2).length)} s · ${item.words}` : item.words;
    return { ...item, width: Math.min(width, textWidth(pen, words, { size, bold: item.bold }) + (item.mark ? 1.3 * size : 0)) };
  };
  const [twists, alone] = [film.buildings.some((building) => building.plan), film.scenes.every(({ joints }) => !joints.length)];
  const magnified = twists ? (alone ? "Sway and twist" : "Sway, twist, gap") : alone ? "Sway" : "Sway and gap";
  const scales = `${magnified} ×${film.magnification}, ground not to scale`;
  const first = [{ words: cutShort(film.record, 60), bold: true }, { words: scales }].map(measured);
  const legend = legendOf(film).map(measured);
  const legendWidth = legend.reduce((sum, item) => sum + item.width + space, -space);
  let [x, line] = [0, 0];
  const items = [...first, ...legend].map((item) => {
    if (x && x + (item === legend[0] && !line ? legendWidth : item.width) > width) [x, line] = [0, line + 1];
    x += item.width + space;
    return { ...item, x: x - item.width - space, y: (line + 1) * lineHeight };
  });
  return { items, size, legend: legend.map((item) => item.words), lines: line + 1, height: (line + 1.25) * lineHeight };
}

// Smaller type is used only where it saves a line for the scenes.
function layOutCaption(pen, film, width, typeSize) {
  const choices = [0.85, 0.8, 0.75].map((share) => flowCaption(pen, film, width, Math.max(10.5, share * typeSize)));
  return largest(choices, ({ lines }) => -Math.max(lines, 2));
}

function drawCaption(pen, { items, size }, top, time) {
  for (const { words, mark, bold, x, y, width } of items) {
    const indent = mark ? 1.3 * size : 0;
    mark?.(pen, [x + 0.55 * size, top + y - 0.35 * size], size);
    const style = { size, bold, align: "left", colour: bold || mark ? INK : SOFT_INK, most: width - indent + 1 };
    label(pen, bold ? `${time.toFixed(2)} s · ${words}` : words, x + indent, top + y, style);
  }
}

// What the canvas shows, for someone who cannot see it.
function describe(film, scenes, time) {
  const sentences = scenes.map(({ impacts, hinges, hatched, column }, index) => {
    const { title, buildings, joints } = film.scenes[index];
    const facts = [
      joints.length && `impacts so far: ${impacts}`,
      buildings.some((building) => building.can_yield) && `stories yielded: ${hatched.flat().length}`,
      buildings.some((building) => building.frame) && `hinges yielded: ${hinges.length}`,
      hinges.length && `the worst is ${STATES[largest(hinges, (mark) => mark.state).state].words}`,
      column?.words.join(", "),
      ...buildings.map(({ name, collapse_time_s }) => (collapse_time_s ?? Infinity) <= time && `${name} has collapsed`),
    ];
    return [title, ...facts.filter(Boolean)].join(", ");
  });
  return `Buildings swaying in the earthquake, at ${time.toFixed(2)} s. ${sentences.join(". ")}.`;
}
