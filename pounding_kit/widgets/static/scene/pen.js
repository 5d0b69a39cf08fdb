// Small drawing tools. A pen is a canvas's 2D context, and a point is [x, y] in pixels, with y downward.

const INK = "#222B33";
const SOFT_INK = "#56616C";
const ALARM = "#D55E00";
const ALARM_INK = "#A63D00"; // dark enough for words

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const between = (from, to, share) => from.map((value, axis) => value + share * (to[axis] - value));
const largest = (items, measure) => items.reduce((best, item) => (measure(item) > measure(best) ? item : best), items[0]);
const kilonewtons = (force) => `${Math.round(force).toLocaleString("en")} kN`;

function trace(pen, points) {
  pen.moveTo(...points[0]);
  for (const point of points.slice(1)) pen.lineTo(...point);
}

// Strokes the path that the pen holds, or a new one through `points`.
function stroke(pen, colour, width, points) {
  if (points) pen.beginPath(), trace(pen, points);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke();
}

function fill(pen, colour, points) {
  if (points) pen.beginPath(), trace(pen, points), pen.closePath();
  pen.fillStyle = colour;
  pen.fill();
}

function setType(pen, { size, bold }) {
  pen.font = `${bold ? "600 " : ""}${size}px system-ui, sans-serif`;
}

function textWidth(pen, words, style) {
  setType(pen, style);
  return pen.measureText(words).width;
}

// Words that are wider than `most` get smaller type, and are then squeezed.
function label(pen, words, x, y, { colour = INK, align = "center", most, size, bold }) {
  const fit = most ? clamp(most / textWidth(pen, words, { size, bold }), 0.75, 1) : 1;
  setType(pen, { size: Math.round(2 * fit * size) / 2, bold });
  Object.assign(pen, { textAlign: align, fillStyle: colour });
  pen.fillText(words, x, y, most);
}

// A name that the user gave can have any length. Numbers are never cut.
const cutShort = (words, letters) => (words.length > letters ? `${words.slice(0, Math.max(1, letters - 1))}…` : words);

const CROSS = [[0, -0.45], [0.7, -1.15], [1.15, -0.7], [0.45, 0], [1.15, 0.7], [0.7, 1.15]];

// The damage states of HINGE_STATES. Each has the shape that STATE_MARKERS gives it in the plots, in radii.
const STATES = [
  { words: "elastic" },
  { words: "yielded" },
  { words: "past minimum damage", corners: [[0, -1.4], [1.25, 0], [0, 1.4], [-1.25, 0]] },
  { words: "past safety limit", corners: [[0, -1.5], [1.4, 1], [-1.4, 1]] },
  { words: "past collapse limit", corners: [...CROSS, ...CROSS.map(([x, y]) => [-x, -y])] },
];

// Marks that are all in one state. They make one path, which is much quicker to draw than many.
function drawHinges(pen, points, state, colour, radius) {
  const { corners } = STATES[state];
  pen.beginPath();
  for (const [x, y] of points) {
    if (corners) trace(pen, corners.map(([dx, dy]) => [x + radius * dx, y + radius * dy])), pen.closePath();
    else pen.moveTo(x + 0.85 * radius, y), pen.arc(x, y, 0.85 * radius, 0, 2 * Math.PI);
  }
  fill(pen, corners ? colour : "white");
  if (corners) stroke(pen, INK, Math.min(0.8, radius / 5));
  else stroke(pen, colour, radius / 2);
}

let hatching;

// Hatches the inside of the path that the pen holds. The lines move with `x`.
function hatch(pen, x) {
  if (!hatching) {
    const tile = Object.assign(document.createElement("canvas"), { width: 7, height: 7 }).getContext("2d");
    for (const start of [-7, 0, 7]) stroke(tile, "#A63D0090", 1.2, [[start - 1, 8], [start + 8, -1]]);
    hatching = pen.createPattern(tile.canvas, "repeat");
  }
  hatching.setTransform(new DOMMatrix([1, 0, 0, 1, Math.round(x), 0]));
  fill(pen, hatching);
}

function drawDamper(pen, from, to, thickness) {
  stroke(pen, SOFT_INK, Math.max(1, thickness / 3), [from, to]);
  stroke(pen, INK, thickness, [between(from, to, 0.34), between(from, to, 0.62)]);
}

function drawStar(pen, [x, y], radius) {
  const rays = Array.from({ length: 16 }, (_, ray) => [radius * (ray % 2 ? 0.45 : 1), (ray * Math.PI) / 8]);
  fill(pen, ALARM, rays.map(([reach, angle]) => [x + reach * Math.cos(angle), y + reach * Math.sin(angle)]));
}

function drawRing(pen, [x, y], radius, colour, width) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  stroke(pen, colour, width);
}

// The usual sign: a circle with two dark quarters.
function drawMassCentre(pen, [x, y], radius) {
  for (const quarter of [0, 1, 2, 3]) {
    pen.beginPath();
    pen.moveTo(x, y);
    pen.arc(x, y, radius, (quarter * Math.PI) / 2, ((quarter + 1) * Math.PI) / 2);
    fill(pen, quarter % 2 ? INK : "white");
  }
  drawRing(pen, [x, y], radius, INK, 1);
}
