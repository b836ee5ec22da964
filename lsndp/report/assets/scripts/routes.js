// The services' lines, drawn in pixels for the map's present view.

// Routes that share a stretch of sea lie side by side, each to starboard of the lane.
function lanesOf(routes, gap, widest) {
  const sharing = new Map();
  const key = (a, b) => `${Math.round((((a[0] % WORLD) + WORLD) % WORLD) / 4)} ${a[1]} ${b[1]}`;
  routes.forEach((route, number) => {
    for (const points of route.lines.map((line) => LINES[line])) {
      for (let at = 1; at < points.length; at++) {
        const stretch = key(points[at - 1], points[at]);
        if (!sharing.has(stretch)) sharing.set(stretch, []);
        if (!sharing.get(stretch).includes(number)) sharing.get(stretch).push(number);
      }
    }
  });
  return (number, a, b) => {
    const together = sharing.get(key(a, b));
    return (together.indexOf(number) + 0.5) * Math.min(gap, widest / together.length);
  };
}

// A line in pixels, less the points too close to show, with each moved to starboard by its offset.
function offsetLine(points, turn, offsetOf) {
  const kept = [];
  points.forEach((point, at) => {
    const [x, y] = pixel(point[0] + turn, point[1]);
    const last = at === points.length - 1;
    if (at && Math.hypot(x - kept.at(-1).x, y - kept.at(-1).y) < 9) {
      if (!last) return;
      if (kept.length > 1) kept.pop();
    }
    kept.push({ x, y, offset: at && !last ? (offsetOf(points[at - 1], point) + offsetOf(point, points[at + 1])) / 2 : 0 });
  });
  return kept.map(({ x, y, offset }, at) => {
    if (!offset) return [x, y];
    const [dx, dy] = [kept[at + 1].x - kept[at - 1].x, kept[at + 1].y - kept[at - 1].y];
    const length = Math.hypot(dx, dy) || 1;
    return [x - (offset * dy) / length, y + (offset * dx) / length];
  });
}

const pair = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function rounded(points) {
  const towards = ([x, y], [tx, ty]) => {
    const share = Math.min(0.5, 14 / Math.hypot(tx - x, ty - y));
    return pair([x + share * (tx - x), y + share * (ty - y)]);
  };
  const corners = points.slice(1, -1).map((point, at) => `L${towards(point, points[at])}Q${pair(point)} ${towards(point, points[at + 2])}`);
  return `M${pair(points[0])}${corners.join("")}L${pair(points.at(-1))}`;
}

// An arrowhead halfway along the longest stretch of a leg, if that has room for one.
function arrow(points) {
  const stretches = points.slice(1).map(([x, y], at) => [x, y, x - points[at][0], y - points[at][1]]);
  const [x, y, dx, dy] = stretches.reduce((a, b) => (Math.hypot(b[2], b[3]) > Math.hypot(a[2], a[3]) ? b : a));
  const length = Math.hypot(dx, dy);
  if (length < 18) return "";
  const corner = (along, across) => pair([x - dx / 2 + (along * dx - across * dy) / length, y - dy / 2 + (along * dy + across * dx) / length]);
  return `M${corner(6, 0)}L${corner(-5, 5)}L${corner(-5, -5)}z`;
}

// Gives each route's shape, and its lines in pixels.
function drawRoutes(routes, kind, gap, widest) {
  const offsetOf = lanesOf(routes, gap, widest);
  const reach = view.width / 2 / view.scale;
  return routes.map((route, number) => {
    const drawn = route.lines.flatMap((line) => {
      const xs = LINES[line].map(([x]) => x);
      const nearest = turnTowards(xs[0], view.x);
      return [nearest - WORLD, nearest, nearest + WORLD]
        .filter((turn) => Math.max(...xs) + turn > view.x - reach && Math.min(...xs) + turn < view.x + reach)
        .map((turn) => offsetLine(LINES[line], turn, (a, b) => offsetOf(number, a, b)));
    });
    const d = drawn.map(rounded).join("");
    const parts = [shape("title", {}, route.title), shape("path", { class: "line", d, ...(route.width && { style: `stroke-width: ${route.width}` }) })];
    if (kind === "picked" && !route.former) parts.push(shape("path", { class: "arrows", d: drawn.map(arrow).join("") }));
    if (route.link) parts.push(shape("path", { class: "grip", d }));
    const attributes = { class: `route ${kind}${route.former ? " former" : ""}${route.partner ? " partner" : ""}`, color: route.colour };
    return { group: shape("g", route.link ? { ...attributes, "data-link": route.link } : attributes, ...parts), drawn };
  });
}
