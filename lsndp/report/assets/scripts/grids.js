// Tables that sort and filter. The page comes with the first rows of each, and DATA.grids has all
// of them: a link, a service's number and then the cells, as they are printed.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function badge(service) {
  const made = element("span", { className: "badge" }, service);
  made.style.background = DATA.services[service - 1].colour;
  return made;
}

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
const amount = (text) => parseFloat(text.replaceAll(",", "").replace("−", "-"));
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function enliven(grid) {
  const all = DATA.grids[grid.dataset.grid].map((row) => row.flat());
  const headers = [...grid.querySelectorAll("thead th")];
  const [filter, count, more] = ["input", "[role=status]", ".more"].map((part) => grid.querySelector(part));
  const first = grid.querySelectorAll("tbody tr").length;
  const isNumber = (column) => headers[column].classList.contains("n");
  const texts = new Map();
  let [sorted, shown] = [all, first];

  // Each word must be in a cell of text. "A > B" asks for A in the first column and B in the second.
  function matching() {
    const parts = plain(filter?.value ?? "").split(">").map((part) => part.split(/\s+/).filter(Boolean));
    if (!parts.flat().length) return sorted;
    return sorted.filter((row) => {
      if (!texts.has(row)) texts.set(row, row.slice(2).filter((_, column) => !isNumber(column)).map(plain));
      const cells = parts.length > 1 ? texts.get(row) : [texts.get(row).join(" ")];
      return parts.every((words, at) => words.every((word) => cells[at]?.includes(word)));
    });
  }

  function line([link, service, ...cells]) {
    const lead = [...(service ? [badge(service)] : []), cells[0]];
    const contents = [link ? [element("a", { href: link }, ...lead)] : lead, ...cells.slice(1).map((cell) => [cell])];
    return element("tr", {}, ...contents.map((content, at) => element("td", { className: headers[at].className }, ...content)));
  }

  function fill() {
    const rows = matching();
    grid.querySelector("tbody").replaceChildren(...rows.slice(0, shown).map(line));
    for (const total of grid.querySelectorAll("tfoot")) total.hidden = rows.length < all.length;
    const [some, found, whole] = [Math.min(shown, rows.length), rows.length, all.length].map((n) => n.toLocaleString("en"));
    const filtered = rows.length < all.length ? ` that match, of ${whole}` : "";
    count.textContent = shown < rows.length || filtered ? `${some} of ${found} rows${filtered}` : "";
    if (shown >= rows.length && document.activeElement === more) grid.querySelector(".scroll").focus({ preventScroll: true });
    more.hidden = shown >= rows.length;
  }

  // Numbers start with the largest, and text with A. Empty cells stay last either way.
  function sortBy(header, column) {
    const before = header.getAttribute("aria-sort");
    const falling = before ? before === "ascending" : isNumber(column);
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", falling ? "descending" : "ascending");
    const compare = isNumber(column) ? (a, b) => a - b : collator.compare;
    const keyed = all.filter((row) => row[column + 2]).map((row) => [isNumber(column) ? amount(row[column + 2]) : row[column + 2], row]);
    keyed.sort(([a], [b]) => (falling ? compare(b, a) : compare(a, b)));
    sorted = [...keyed.map(([, row]) => row), ...all.filter((row) => !row[column + 2])];
    fill();
  }

  headers.forEach((header, column) => header.querySelector("button").addEventListener("click", () => sortBy(header, column)));
  filter?.addEventListener("input", fill);
  more.addEventListener("click", () => {
    shown = Math.max(50, 4 * shown);
    fill();
  });

  // Every service is printed, and of the lanes those that are shown.
  if (all[0][1]) {
    addEventListener("beforeprint", () => {
      const before = shown;
      shown = all.length;
      fill();
      shown = before;
    });
    addEventListener("afterprint", fill);
  }
}

document.querySelectorAll("[data-grid]").forEach(enliven);
