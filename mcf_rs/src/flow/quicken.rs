//! Choosing among equally profitable flows: cargo moves to quicker paths that cost the same.

use super::paths::{Bounds, Pareto};
use crate::cargo::{Flow, Model, NO_FFE, Path, Room};
use crate::problem::Problem;

const MOST_ROUNDS: usize = 8;
/// Costs, hours and room that differ by less than this differ by the solver's rounding.
const ROUNDING: f64 = 1e-6;

/// The flow must be optimal, and `row_usd` its shadow prices. The profit does not change.
///
/// A path that could take the place of another costs the same at those prices. So one search from
/// each origin rules out most paths, and only the rest need a search among the legs with room.
pub fn quicken(problem: &Problem, model: &Model, row_usd: &[f64], flow: &mut Flow) {
    let (mut room, paths) = (Room::left_by(problem, model, flow), &mut flow.paths);
    let demand = |path: &Path| &problem.demands[path.demand];
    let start = |path: &Path| (model.group(problem, path), demand(path).origin);
    let mut order: Vec<_> = (0..paths.len()).collect();
    order.sort_by_key(|&index| start(&paths[index]));
    let (mut pareto, mut waiting) = (Pareto::default(), Vec::new());
    for alike in order.chunk_by(|&a, &b| start(&paths[a]) == start(&paths[b])) {
        let (group, origin) = start(&paths[alike[0]]);
        let bounds = Bounds::serving(alike.iter().map(|&index| demand(&paths[index])));
        pareto.search(model, &model.tolls(problem, group, row_usd), origin, bounds);
        waiting.extend(alike.iter().copied().filter(|&index| {
            let (path, demand) = (&paths[index], demand(&paths[index]));
            let cost_usd = model.price_usd(group, &path.rides, row_usd)
                - model.box_usd(origin, demand.destination, row_usd)
                + paid_usd(problem, model, path);
            let quickest = pareto.quickest(demand, cost_usd + 100.0 * ROUNDING);
            quickest.is_some_and(|label| label.hours < model.transit_hours(&path.rides) - ROUNDING)
        }));
    }
    for _ in 0..MOST_ROUNDS {
        let before = paths.len();
        for &index in &waiting {
            while paths[index].ffe > NO_FFE {
                let Some(new) = quicker(problem, model, &room, &paths[index], &mut pareto) else {
                    break;
                };
                let group = model.group(problem, &new);
                room.load(group, &paths[index].rides, -new.ffe);
                room.load(group, &new.rides, new.ffe);
                paths[index].ffe -= new.ffe;
                paths.push(new);
            }
        }
        // Each move frees room that an earlier path may have wanted.
        if paths.len() == before {
            break;
        }
        waiting.extend(before..paths.len());
    }
    paths.retain(|path| path.ffe > NO_FFE);
    paths.sort_by(|a, b| (a.demand, &a.rides).cmp(&(b.demand, &b.rides)));
    paths.dedup_by(|later, first| {
        let same = (later.demand, &later.rides) == (first.demand, &first.rides);
        first.ffe += if same { later.ffe } else { 0.0 };
        same
    });
}

/// What an FFE pays for taking this path and not another.
fn paid_usd(problem: &Problem, model: &Model, path: &Path) -> f64 {
    model.transshipment_usd(problem, &path.rides) + model.fees_usd(&path.rides)
}

/// As much of a path's cargo as fits on the quickest other path that costs no more.
fn quicker(
    problem: &Problem,
    model: &Model,
    room: &Room,
    old: &Path,
    pareto: &mut Pareto,
) -> Option<Path> {
    let (demand, group) = (&problem.demands[old.demand], model.group(problem, old));
    let mut freed = room.clone();
    freed.load(group, &old.rides, -old.ffe);
    let closed: Vec<_> =
        freed.ffe.iter().map(|&ffe| if ffe > ROUNDING { 0.0 } else { f64::INFINITY }).collect();
    let mut bounds = Bounds::serving([demand].into_iter());
    bounds.cost_usd = paid_usd(problem, model, old) + 1e-9;
    bounds.hours = model.transit_hours(&old.rides) - ROUNDING;
    pareto.search(model, &model.tolls(problem, group, &closed), demand.origin, bounds);
    let rides = pareto.rides(pareto.quickest(demand, bounds.cost_usd)?);
    let mut more = vec![0.0; closed.len()];
    model.visit_limits(group, &rides, |row| more[row] += 1.0);
    model.visit_limits(group, &old.rides, |row| more[row] -= 1.0);
    let fitting = room.ffe.iter().zip(more).filter(|(_, more)| *more > 0.0);
    let ffe = fitting.map(|(ffe, more)| ffe / more).fold(old.ffe, f64::min);
    (ffe > NO_FFE).then_some(Path { demand: old.demand, ffe, rides })
}
