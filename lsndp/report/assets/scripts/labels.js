// The ports' names. Each takes the nearest free place round its port, with a leader line if that
// is not beside it, and of those the one that hides least of the routes. The most important come
// first, and one with no free place is left out.

const ruler = document.createElement("canvas").getContext("2d");
const LONGEST_LABEL = 36;
const CELL = 6;
const BEARINGS = [0, 180, 270, 90, 320, 40, 220, 140].map((degrees) => (degrees * Math.PI) / 180);

const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const around = (x, y, reach) => ({ left: x - reach, right: x + reach, top: y - reach, bottom: y + reach });

// The places for a name at one distance from its port, each with the points of its leader line.
function placesAt({ x, y }, width, height, distance, radius) {
  return BEARINGS.map((bearing) => {
    const [dx, dy] = [Math.cos(bearing), Math.sin(bearing)];
    const [endX, endY] = [x + distance * dx, y + distance * dy];
    const left = endX + (width / 2) * (Math.sign(Math.round(dx)) - 1);
    const top = endY + (height / 2) * (Math.sign(Math.round(dy)) - 1);
    const leader = [];
    for (let along = radius + 4; along < distance; along += 3) leader.push(around(x + along * dx, y + along * dy, 1));
    return { left, top, right: left + width, bottom: top + height, endX, endY, leader, slanted: Math.abs(dx * dy) > 0.1 };
  });
}

// Gives how many cells of a grid under a place are crossed by one of the lines.
function hiding(lines) {
  const crossed = new Set();
  const cell = (x, y) => Math.floor(x / CELL) * 4096 + Math.floor(y / CELL);
  for (const points of lines) {
    for (let at = 1; at < points.length; at++) {
      const [[x, y], [toX, toY]] = [points[at - 1], points[at]];
      if (Math.max(x, toX) < 0 || Math.min(x, toX) > view.width) continue;
      const step = CELL / Math.hypot(toX - x, toY - y);
      for (let share = 0; share < 1; share += step) crossed.add(cell(x + share * (toX - x), y + share * (toY - y)));
    }
  }
  return ({ left, right, top, bottom }) => {
    let count = 0;
    for (let x = left + 2; x < right; x += CELL) for (let y = top + 2; y < bottom; y += CELL) count += crossed.has(cell(x, y));
    return count;
  };
}

function label(spots, radius, lines) {
  const size = spots.length > 40 || view.width < 500 ? 10.5 : 12;
  const layer = document.getElementById("labels");
  layer.style.fontSize = `${size}px`;
  ruler.font = `${getComputedStyle(layer).fontWeight} ${size}px ${getComputedStyle(layer).fontFamily}`;
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = ruler.measureText("M");
  const dots = spots.map(({ x, y }) => around(x, y, radius + 1));
  const controls = document.getElementById("zoom");
  const names = view.printing ? [] : [{ left: view.width - controls.offsetWidth - 12, right: view.width, top: view.height - controls.offsetHeight - 12, bottom: view.height }];
  const leaders = [];
  const [drawn, halos] = [[], []];
  const hidden = hiding(lines);
  const free = (place) =>
    place.left > radius && place.right < view.width - radius && place.top > radius && place.bottom < view.height - radius &&
    ![names, dots, leaders].some((taken) => taken.some((other) => meet(place, other))) &&
    !place.leader.some((point) => names.some((other) => meet(point, other)));

  // Ports with close neighbours have least choice, so on a map with room for all they go first.
  const crowd = ({ x, y }) => spots.filter((other) => Math.hypot(other.x - x, other.y - y) < 45).length;
  const roomy = spots.length <= view.width / 30;
  for (const [rank, spot] of (roomy ? [...spots].sort((a, b) => crowd(b) - crowd(a)) : spots).entries()) {
    const letters = [...spot.text];
    const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : spot.text;
    const width = ruler.measureText(text).width + 4;
    const distances = roomy || rank < view.width / 60 ? [3, 14, 26, 40] : rank < view.width / 20 ? [3, 12] : [3];
    const choices = distances.flatMap((distance) => placesAt(spot, width, ascent + descent + 1, radius + distance, radius)).filter(free);
    if (!choices.length) continue;
    // A name that is right beside another port could be taken for that port's.
    const others = spots.filter((other) => Math.hypot(other.x - spot.x, other.y - spot.y) > 3 * radius).map(({ x, y }) => around(x, y, radius + 5));
    const misleads = (choice) => others.some((other) => meet(choice, other));
    const costs = choices.map((choice) => hidden(choice) + 4 * choice.leader.length + 2 * choice.slanted + 20 * misleads(choice));
    const place = choices[costs.indexOf(Math.min(...costs))];
    names.push(place);
    leaders.push(...place.leader);
    if (place.leader.length) {
      const d = `M${spot.x} ${spot.y}L${place.endX} ${place.endY}`;
      halos.push(shape("path", { class: "halo", d }));
      drawn.push(shape("path", { d }));
    }
    drawn.push(shape("text", { x: place.left + 2, y: place.top + ascent + 0.5, class: spot.served ? "" : "unserved" }, text));
  }
  layer.replaceChildren(...drawn);
  document.getElementById("ports").prepend(...halos);
}
