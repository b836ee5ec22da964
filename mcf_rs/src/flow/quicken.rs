//! Choosing among equally profitable flows: cargo moves to quicker paths that cost the same.

use super::paths::{Bounds, Pareto};
use super::{Calls, NO_FFE, Path};
use crate::problem::Problem;

const ROUNDS: usize = 4;
/// Prices are rounded to this, so that their sums are exact and equal costs are seen as equal.
const GRAIN_USD: f64 = 1.0 / 65_536.0;

/// `paths` must be optimal, and `leg_usd` their shadow prices. Any path that could take the place
/// of one is then among the cheapest at those prices. The profit does not change.
pub fn quicken(problem: &Problem, calls: &Calls, leg_usd: &[f64], paths: &mut Vec<Path>) {
    let mut loads = calls.loads_ffe(paths);
    let mut prices: Vec<_> =
        leg_usd.iter().map(|usd| (usd / GRAIN_USD).round() * GRAIN_USD).collect();
    let origin = |path: &Path| problem.demands[path.demand].origin;
    let mut waiting: Vec<_> = (0..paths.len()).collect();
    waiting.sort_by_key(|&index| origin(&paths[index]));
    let (mut pareto, bounds) = (Pareto::default(), Bounds { cheapest_only: true, ..Bounds::NONE });
    for _ in 0..ROUNDS {
        let mut searched = None;
        waiting.retain(|&index| {
            let from = origin(&paths[index]);
            if searched.replace(from) != Some(from) {
                pareto.search(problem, calls, from, &prices, bounds);
            }
            let old = &paths[index];
            let label = pareto.quickest(problem.demands[old.demand].destination);
            let Some(label) = label.filter(|l| l.hours < calls.transit_hours(&old.rides) - 1e-6)
            else {
                return false;
            };
            let mut new = Path { rides: pareto.rides(label), ..*old };
            if calls.worth_usd(problem, &new) < calls.worth_usd(problem, old) - 1e-9 {
                return true;
            }
            let added =
                calls.legs(&new.rides).filter(|&leg| calls.legs(&old.rides).all(|l| l != leg));
            new.ffe = added.fold(old.ffe, |ffe, leg| ffe.min(calls.capacity_ffe[leg] - loads[leg]));
            if new.ffe > 1e3 * NO_FFE {
                calls.legs(&old.rides).for_each(|leg| loads[leg] -= new.ffe);
                calls.legs(&new.rides).for_each(|leg| loads[leg] += new.ffe);
                paths[index].ffe -= new.ffe;
                paths.push(new);
            }
            paths[index].ffe > NO_FFE
        });
        // What still waits is blocked, so the next round goes round the legs that are full.
        for (leg, price) in prices.iter_mut().enumerate() {
            if calls.capacity_ffe[leg] - loads[leg] <= 1e3 * NO_FFE {
                *price += GRAIN_USD;
            }
        }
    }
    paths.retain(|path| path.ffe > NO_FFE);
    paths.sort_by(|a, b| (a.demand, &a.rides).cmp(&(b.demand, &b.rides)));
    paths.dedup_by(|later, first| {
        let same = (later.demand, &later.rides) == (first.demand, &first.rides);
        first.ffe += if same { later.ffe } else { 0.0 };
        same
    });
}
