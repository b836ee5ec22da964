// The map. Shapes are held in the page's units and drawn in pixels, so that lines and names keep
// their size at any zoom. The world repeats to east and west.

const WORLD = 360 * DATA.unitsPerDegree;
const NARROWEST = 5 * DATA.unitsPerDegree;
const NARROWEST_FIT = 9 * DATA.unitsPerDegree;
const PRINTED_WIDTH = 900;

const map = document.getElementById("map");
const view = { x: 0, y: 0, scale: 1, width: 0, height: 0, moved: false, printing: false };

// What is picked. A route is { lines, colour, title, link, former, partner, width }. The ports are
// the positions of those to name, most important first, or null if nothing is picked. `labels` may
// give them other texts than their names, and `whole` keeps the whole network in view.
let scene = { routes: [], ports: null };

const LINES = DATA.lines.map((steps) => {
  const points = [[steps[0], steps[1]]];
  for (let at = 2; at < steps.length; at += 2) {
    const [x, y] = points.at(-1);
    points.push([x + steps[at], y + steps[at + 1]]);
  }
  return points;
});

const NETWORK = DATA.services.map((service, at) => ({
  lines: service.lines,
  colour: service.colour,
  title: service.label,
  partner: service.partner,
  link: `#service-${at + 1}`,
}));

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const turnTowards = (x, target) => WORLD * Math.round((target - x) / WORLD);
const pixel = (x, y) => [(x - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];

// The left, top, width and height of what is picked, with each line joined to the one before.
function sceneBox() {
  if (!scene.ports || scene.whole) return DATA.box;
  const points = [];
  const add = (line, near) => {
    const turn = turnTowards(line[0][0], near ?? line[0][0]);
    points.push(...line.map(([x, y]) => [x + turn, y]));
  };
  for (const route of scene.routes) {
    // A route starts from the port at which an earlier one called, if there is such a port.
    const [x, y] = LINES[route.lines[0]][0];
    const joined = points.find((point) => point[1] === y && Math.abs(point[0] - x - turnTowards(x, point[0])) < 2) ?? points[0];
    route.lines.forEach((line, at) => add(LINES[line], (at ? points.at(-1) : joined)?.[0]));
  }
  if (!points.length) for (const port of scene.ports) add([DATA.ports[port].at], DATA.box[0] + DATA.box[2] / 2);
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  return width > 0.95 * WORLD ? [DATA.box[0], top, DATA.box[2], height] : [left, top, width, height];
}

function scaleFor([, , width, height]) {
  const [across, down] = [Math.min(130, 0.16 * view.width), Math.min(64, 0.12 * view.height)];
  const fitted = Math.min((view.width - across) / Math.max(width, NARROWEST_FIT), (view.height - down) / height);
  return Math.max(fitted, view.width / WORLD);
}

function measure() {
  const width = view.printing ? PRINTED_WIDTH : map.parentNode.clientWidth;
  const tallest = view.printing ? 700 : clamp(0.72 * innerHeight, 320, 640);
  const natural = (width * DATA.box[3]) / DATA.box[2] + 48;
  Object.assign(view, { width, height: Math.round(clamp(natural, Math.min(0.75 * width, 460, tallest), tallest)) });
  map.setAttribute("viewBox", `0 0 ${view.width} ${view.height}`);
}

function fit() {
  measure();
  const box = sceneBox();
  Object.assign(view, { x: box[0] + box[2] / 2, y: box[1] + box[3] / 2, scale: scaleFor(box), moved: false });
  paint();
}

// Shift the view by some pixels, and zoom it about a point that is given from its middle.
function move(dx, dy, factor = 1, [px, py] = [0, 0]) {
  const [left, top, width, height] = DATA.box;
  const scale = clamp(view.scale * factor, Math.min(view.scale, scaleFor(DATA.box)), Math.max(view.scale, view.width / NARROWEST));
  const [x, y] = [view.x + (px + dx) / view.scale - px / scale, view.y + (py + dy) / view.scale - py / scale];
  const home = x + turnTowards(x, left + width / 2);
  Object.assign(view, { x: clamp(home, left, left + width), y: clamp(y, top, top + height), scale, moved: true });
  cancelAnimationFrame(view.frame);
  view.frame = requestAnimationFrame(paint);
}

function show(picked) {
  scene = picked;
  fit();
}

function drawPorts(lines) {
  const named = scene.ports ?? DATA.busiest;
  const dots = [];
  const spots = new Map();
  const radius = view.width < 500 && named.length > 30 ? 2 : named.length > 60 ? 2.6 : 3.6;
  for (const port of [...DATA.busiest].reverse()) {
    const { at, name, code, served } = DATA.ports[port];
    const [x, y] = pixel(at[0] + turnTowards(at[0], view.x), at[1]);
    const picked = named.includes(port);
    const kind = `port${served ? "" : " unserved"}${picked ? "" : " other"}`;
    dots.push(shape("circle", { class: kind, cx: x, cy: y, r: picked ? radius : 2 }, shape("title", {}, `${name} (${code})`)));
    if (picked && x > 0 && x < view.width && y > 0 && y < view.height) spots.set(port, { x, y, text: scene.labels?.get(port) ?? name, served });
  }
  document.getElementById("ports").replaceChildren(...dots);
  label([...new Set(named)].filter((port) => spots.has(port)).map((port) => spots.get(port)), radius, lines);
}

function paint() {
  const [x, y] = pixel(turnTowards(0, view.x), 0);
  document.getElementById("lands").setAttribute("transform", `translate(${x} ${y}) scale(${view.scale})`);
  const dense = NETWORK.length > 15 || view.width < 500;
  map.classList.toggle("dense", dense);
  const all = drawRoutes(NETWORK, scene.ports ? "other" : "", dense ? 1.5 : 2.3, dense ? 4 : 7);
  const picked = drawRoutes(scene.routes, "picked", scene.whole ? 3 : 4, 8);
  document.getElementById("routes").replaceChildren(...[...all, ...picked].map((route) => route.group));
  drawPorts((scene.ports ? picked : all).flatMap((route) => route.drawn));
}

// A drag moves the map, and a click on a line picks its service. A finger scrolls the page, unless
// the map has been zoomed.
let drag = null;
map.addEventListener("pointerdown", (event) => {
  drag = { x: event.clientX, y: event.clientY, far: false, link: event.target.closest("[data-link]")?.dataset.link };
  map.setPointerCapture(event.pointerId);
});
map.addEventListener("pointermove", (event) => {
  if (!drag || (event.pointerType === "touch" && !view.moved)) return;
  const [dx, dy] = [drag.x - event.clientX, drag.y - event.clientY];
  if (!drag.far && Math.hypot(dx, dy) < 4) return;
  Object.assign(drag, { x: event.clientX, y: event.clientY, far: true });
  move(dx, dy);
});
map.addEventListener("pointerup", () => {
  if (drag?.link && !drag.far) location.hash = drag.link;
  drag = null;
});
map.addEventListener("pointercancel", () => (drag = null));
map.addEventListener("touchmove", (event) => view.moved && event.preventDefault(), { passive: false });

function fromMiddle(event) {
  const { left, top } = map.getBoundingClientRect();
  return [event.clientX - left - view.width / 2, event.clientY - top - view.height / 2];
}

map.addEventListener("dblclick", (event) => move(0, 0, 2, fromMiddle(event)));
map.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  move(0, 0, 2 ** clamp(-event.deltaY / 100, -0.5, 0.5), fromMiddle(event));
}, { passive: false });

const KEYS = {
  ArrowLeft: () => move(-80, 0),
  ArrowRight: () => move(80, 0),
  ArrowUp: () => move(0, -80),
  ArrowDown: () => move(0, 80),
  "+": () => move(0, 0, 1.6),
  "=": () => move(0, 0, 1.6),
  "-": () => move(0, 0, 1 / 1.6),
  0: fit,
};
map.addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
for (const button of document.querySelectorAll("[data-key]")) button.addEventListener("click", KEYS[button.dataset.key]);

// A phone's bars come and go as it scrolls, which changes only the height.
addEventListener("resize", () => view.printing || map.parentNode.clientWidth === view.width || fit());
for (const [name, printing] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(name, () => {
    view.printing = printing;
    fit();
  });
}
