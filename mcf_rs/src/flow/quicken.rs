//! Choosing among equally profitable flows: cargo moves to quicker paths that cost the same.

use super::paths::{Bounds, Pareto};
use super::{Calls, NO_FFE, Path};
use crate::problem::Problem;

const MOST_ROUNDS: usize = 8;
/// Costs, hours and room that differ by less than this differ by the solver's rounding.
const ROUNDING: f64 = 1e-6;

/// `paths` must be optimal, and `leg_usd` their shadow prices. The profit does not change.
///
/// A path that could take the place of another costs the same at those prices. So one search from
/// each origin rules out most paths, and only the rest need a search among the legs with room.
pub fn quicken(problem: &Problem, calls: &Calls, leg_usd: &[f64], paths: &mut Vec<Path>) {
    let origin = |path: &Path| problem.demands[path.demand].origin;
    let mut waiting: Vec<_> = (0..paths.len()).collect();
    waiting.sort_by_key(|&index| origin(&paths[index]));
    let (mut pareto, mut searched) = (Pareto::default(), None);
    waiting.retain(|&index| {
        let Path { demand, rides, .. } = &paths[index];
        let from = origin(&paths[index]);
        if searched.replace(from) != Some(from) {
            pareto.search(problem, calls, from, leg_usd, Bounds::NONE);
        }
        let cost_usd = calls.legs(rides).map(|leg| leg_usd[leg]).sum::<f64>()
            + calls.transshipment_usd(problem, rides);
        let quickest =
            pareto.quickest(problem.demands[*demand].destination, cost_usd + 100.0 * ROUNDING);
        quickest.is_some_and(|label| label.hours < calls.transit_hours(rides) - ROUNDING)
    });
    let mut room_ffe = calls.loads_ffe(paths);
    room_ffe.iter_mut().zip(&calls.capacity_ffe).for_each(|(ffe, capacity)| *ffe = capacity - *ffe);
    for _ in 0..MOST_ROUNDS {
        let before = paths.len();
        for &index in &waiting {
            while paths[index].ffe > NO_FFE {
                let Some(new) = quicker(problem, calls, &room_ffe, &paths[index], &mut pareto)
                else {
                    break;
                };
                calls.legs(&paths[index].rides).for_each(|leg| room_ffe[leg] += new.ffe);
                calls.legs(&new.rides).for_each(|leg| room_ffe[leg] -= new.ffe);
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

/// As much of a path's cargo as fits on the quickest other path that costs no more.
fn quicker(
    problem: &Problem,
    calls: &Calls,
    room_ffe: &[f64],
    old: &Path,
    pareto: &mut Pareto,
) -> Option<Path> {
    let mut room_ffe = room_ffe.to_vec();
    calls.legs(&old.rides).for_each(|leg| room_ffe[leg] = f64::INFINITY);
    let closed: Vec<_> =
        room_ffe.iter().map(|&ffe| if ffe > ROUNDING { 0.0 } else { f64::INFINITY }).collect();
    let bounds = Bounds {
        cost_usd: calls.transshipment_usd(problem, &old.rides) + 1e-9,
        hours: calls.transit_hours(&old.rides) - ROUNDING,
    };
    let demand = &problem.demands[old.demand];
    pareto.search(problem, calls, demand.origin, &closed, bounds);
    let rides = pareto.rides(pareto.quickest(demand.destination, bounds.cost_usd)?);
    let ffe = calls.legs(&rides).fold(old.ffe, |ffe, leg| ffe.min(room_ffe[leg]));
    Some(Path { demand: old.demand, ffe, rides })
}
