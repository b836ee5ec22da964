// What is picked is in the address: #service-3, #lane-4-7, #change-2, #changed or #empties. So a
// pick is an ordinary link, the browser's Back undoes it, and it can be sent to someone.

const panel = document.getElementById("picked");
const explorer = document.querySelector(".explorer");
const [fromPort, toPort] = document.querySelectorAll("#lane-picker select");
const copy = (selector) => [...document.querySelector(selector).cloneNode(true).children];

function serviceScene(number, old) {
  const now = DATA.services[number - 1];
  const labels = new Map();
  now?.ports.forEach((port, at) => labels.set(port, [...(labels.get(port) ?? []), at + 1]));
  const lines = old?.lines.filter((line) => !now?.lines.includes(line)) ?? [];
  const former = lines.length ? [{ lines, colour: "#3d4854", title: `${old.label}, before`, former: true }] : [];
  return {
    routes: [...(now ? [NETWORK[number - 1]] : []), ...former],
    ports: [...(now?.ports ?? []), ...(old?.ports ?? [])],
    labels: new Map([...labels].map(([port, calls]) => [port, `${calls.join(", ")} ${DATA.ports[port].name}`])),
  };
}

function pickService(number) {
  if (!DATA.services[number - 1]) return null;
  const change = DATA.changes.findIndex((each) => each.service === number);
  const changed = change < 0 ? [] : [element("div", { className: "change" }, ...copy(`[data-change="${change + 1}"]`))];
  return [serviceScene(number, DATA.changes[change]?.old), [...copy(`[data-service="${number}"]`), ...changed]];
}

function pickChange(number) {
  const change = DATA.changes[number - 1];
  if (!change || change.service) return pickService(change?.service);
  return [serviceScene(null, change.old), [element("div", { className: "change" }, ...copy(`[data-change="${number}"]`))]];
}

function pickChanged() {
  const scenes = DATA.changes.map((change) => serviceScene(change.service, change.old));
  const [routes, ports] = ["routes", "ports"].map((part) => scenes.flatMap((each) => each[part]));
  return scenes.length ? [{ routes, ports, whole: true }, []] : null;
}

function pickEmpties() {
  if (!DATA.empties) return null;
  const routes = DATA.empties.legs.map(({ service, line, ffe, share }) => {
    const own = NETWORK[service - 1];
    return { ...own, lines: [line], title: `${own.title}: ${ffe} FFE of empties`, width: 1.2 + 6 * share, partner: false };
  });
  const labels = new Map(DATA.empties.ports.map(([port, ffe]) => [port, `${DATA.ports[port].name} ${ffe}`]));
  return [{ routes, ports: [...labels.keys()], labels, whole: true }, copy("#empties-key")];
}

// The calls at which a ride leaves port, as positions in its service.
function callsOf([number, board, alight]) {
  const count = DATA.services[number - 1].ports.length;
  return Array.from({ length: (alight - board + count) % count || count }, (_, at) => (board - 1 + at) % count);
}

function rideItems(ride) {
  const [number, board, alight, waitHours] = ride;
  const { ports, label, times } = DATA.services[number - 1];
  const name = (call) => DATA.ports[ports[call]].name;
  const stop = (call, event) => [element("b", {}, name(call - 1)), times.length ? ` ${times[call - 1][event]}` : ""];
  const passed = callsOf(ride).slice(1).map(name);
  const sail = element(
    "li",
    { className: "ride" },
    element("a", { href: `#service-${number}` }, badge(number), label),
    element("span", {}, ...stop(board, 1), " → ", ...stop(alight, 0), element("small", {}, passed.length ? ` by ${passed.join(", ")}` : "")),
  );
  sail.style.borderColor = DATA.services[number - 1].colour;
  return waitHours ? [sail, element("li", { className: "wait" }, `Waits ${waitHours} hours at ${name(alight - 1)}`)] : [sail];
}

function demandParts([, , offered, carried, rate, limit, rejection, terms, margin, paths]) {
  const demand = `${offered} FFE a week are offered at USD ${rate} each${limit ? `, to arrive within ${limit} days` : ""}.`;
  return [
    ...(terms ? [element("h4", {}, terms)] : []),
    element("p", {}, `${demand} ${paths.length ? carried : "None"} are carried. `, element("span", { className: "bad" }, rejection)),
    ...(margin ? [element("p", {}, margin)] : []),
    ...paths.map(([ffe, days, late, rides]) =>
      element(
        "div",
        { className: "path" },
        element("p", {}, element("b", {}, `${ffe} FFE`), ` in ${days} days`, element("span", { className: "bad" }, late ? ", late" : "")),
        element("ol", {}, ...rides.flatMap(rideItems)),
      ),
    ),
  ];
}

function pickLane(from, to) {
  if (!DATA.ports[from] || !DATA.ports[to]) return null;
  const demands = DATA.demands.filter((demand) => demand[0] === from && demand[1] === to);
  const rides = new Map(demands.flatMap((demand) => demand.at(-1).flatMap((path) => path.at(-1))).map((ride) => [`${ride.slice(0, 3)}`, ride]));
  const routes = [...rides.values()].map((ride) => ({ ...NETWORK[ride[0] - 1], lines: callsOf(ride).map((call) => DATA.services[ride[0] - 1].lines[call]) }));
  const called = [...rides.values()].flatMap((ride) => callsOf(ride).map((call) => DATA.services[ride[0] - 1].ports[call]));
  fromPort.value = from;
  offerDestinations();
  toPort.value = to;
  return [
    { routes, ports: [from, to, ...called] },
    [
      element("h3", {}, `${DATA.ports[from].name} → ${DATA.ports[to].name}`),
      ...(demands.length ? demands.flatMap(demandParts) : [element("p", {}, "No cargo is offered on this lane.")]),
    ],
  ];
}

function offer(select, ports) {
  const named = [...new Set(ports)].map((port) => new Option(DATA.ports[port].name, port));
  select.replaceChildren(select.options[0], ...named.sort((a, b) => collator.compare(a.text, b.text)));
  select.value = "";
}

function offerDestinations() {
  offer(toPort, DATA.demands.filter(([from]) => `${from}` === fromPort.value).map(([, to]) => to));
  toPort.disabled = !fromPort.value;
}

const PICKS = new Map([["service", pickService], ["change", pickChange], ["changed", pickChanged], ["empties", pickEmpties], ["lane", pickLane]]);

function keepInView(legend) {
  const current = legend.querySelector("[aria-current=true]");
  if (!current) return;
  legend.scrollTop = clamp(legend.scrollTop, current.offsetTop + current.offsetHeight - legend.clientHeight, current.offsetTop);
  legend.scrollLeft = clamp(legend.scrollLeft, current.offsetLeft + current.offsetWidth - legend.clientWidth, current.offsetLeft);
}

function pick() {
  const [kind, ...numbers] = location.hash.slice(1).split("-");
  const found = PICKS.get(kind)?.(...numbers.map(Number));
  const [picked, parts] = found ?? [{ routes: [], ports: null }, []];
  const hadFocus = panel.contains(document.activeElement);
  panel.replaceChildren(...parts);
  panel.hidden = !parts.length;
  if (hadFocus) (parts.length ? panel : map).focus({ preventScroll: true });
  for (const link of document.querySelectorAll("#legend a")) link.setAttribute("aria-current", link.hash === (found ? location.hash : "#all"));
  keepInView(document.getElementById("legend"));
  document.getElementById("former-key").hidden = !picked.routes.some((route) => route.former);
  show(picked);
}

// A link from elsewhere in the page also brings the map into view, and the keyboard with it.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']") ?? (getSelection().isCollapsed && event.target.closest("tbody tr")?.querySelector("a"));
  if (!link || link.closest("#network") || !PICKS.has(link.hash.slice(1).split("-")[0])) return;
  event.preventDefault();
  location.hash = link.hash;
  pick();
  explorer.scrollIntoView();
  (panel.hidden ? map : panel).focus({ preventScroll: true });
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && scene.ports && event.target.closest("#network")) location.hash = "#all";
});
fromPort.addEventListener("change", offerDestinations);
toPort.addEventListener("change", () => toPort.value && (location.hash = `#lane-${fromPort.value}-${toPort.value}`));
addEventListener("hashchange", () => {
  pick();
  const { top } = explorer.getBoundingClientRect();
  const outOfSight = !panel.hidden && panel.getBoundingClientRect().top > innerHeight - 100;
  if (outOfSight && top > 0 && explorer.contains(document.activeElement)) explorer.scrollIntoView({ behavior: "smooth" });
});

let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));

offer(fromPort, DATA.demands.map(([from]) => from));
offerDestinations();
pick();
if (scene.ports) explorer.scrollIntoView();
