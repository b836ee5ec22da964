const map = document.getElementById("map");
const caption = document.getElementById("picked");
const whole = map.getAttribute("viewBox").split(" ").map(Number);
const hint = caption.textContent;
const LABEL_PLACES = [[6, 4, "start"], [-6, 4, "end"], [0, -7, "middle"], [0, 15, "middle"]];
let picked = "";

function frame([x, y, width, height]) {
  // A margin would show the far side of a world that is drawn whole.
  const wide = Math.min(360, 1.14 * Math.max(width, 2 * height, 16));
  const high = Math.max(wide / 2, 1.05 * height);
  map.setAttribute("viewBox", [x + (width - wide) / 2, y + (height - high) / 2, wide, high].join(" "));
  map.style.setProperty("--k", 1 / map.getScreenCTM().a);
}

// The busiest ports come first, and a name with no free place is left to the tooltip.
function label() {
  const edge = map.getBoundingClientRect();
  const shown = [...map.querySelectorAll(".port:not(.other)")];
  const taken = shown.map((port) => port.querySelector("circle").getBoundingClientRect());
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  for (const text of map.querySelectorAll("text")) text.style.display = "none";
  for (const port of shown) {
    const text = port.querySelector("text");
    text.style.display = "";
    const fits = LABEL_PLACES.some(([x, y, anchor]) => {
      text.setAttribute("x", x);
      text.setAttribute("y", y);
      text.setAttribute("text-anchor", anchor);
      const box = text.getBoundingClientRect();
      return box.left > edge.left && box.right < edge.right && !taken.some((other) => meet(box, other));
    });
    if (fits) taken.push(text.getBoundingClientRect());
    else text.style.display = "none";
  }
}

function pick(number) {
  picked = number;
  for (const shape of map.querySelectorAll("[data-services]")) {
    const own = shape.dataset.services.split(" ").includes(number);
    shape.classList.toggle("picked", number !== "" && own);
    shape.classList.toggle("other", number !== "" && !own);
  }
  for (const button of document.querySelectorAll("[data-pick]")) {
    button.setAttribute("aria-pressed", button.dataset.pick === number);
  }
  const box = map.querySelector(".route.picked")?.getBBox();
  frame(box && box.width < 360 ? [box.x, box.y, box.width, box.height] : whole);
  label();
  const details = document.querySelector(`[data-service="${number}"]`);
  if (details) details.open = true;
  const parts = details ? [...details.querySelector("summary").childNodes] : [];
  caption.textContent = parts.map((part) => (part.className === "calls" ? ": " : "") + part.textContent).join("") || hint;
}

for (const button of document.querySelectorAll("[data-pick]")) {
  button.addEventListener("click", () => pick(button.dataset.pick));
}
map.addEventListener("click", (event) => pick(event.target.closest(".route")?.dataset.services ?? ""));
addEventListener("resize", () => pick(picked));
pick("");
