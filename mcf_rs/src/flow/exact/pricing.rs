//! The paths and the rides of empties that gain at some prices of the model's rows.

use super::ENTRY_USD;
use crate::cargo::{Model, Path, Ride};
use crate::flow::paths::{Bounds, Origins, Pareto, Tree};
use crate::problem::Problem;

/// Each demand's best path, if it gains and nets more than `best_usd`.
///
/// That is nearly always its cheapest. Only where the model does not allow that one is the slower
/// search made, for the cheapest that it does.
pub fn paths(
    problem: &Problem,
    model: &Model,
    origins: &Origins,
    row_usd: &[f64],
    best_usd: &[f64],
) -> Vec<Path> {
    let (mut found, mut pareto) = (Vec::new(), Pareto::default());
    for (&group, origins) in origins {
        let tolls = model.tolls(problem, group, row_usd);
        for (&origin, demands) in origins {
            let (mut tree, mut barred) = (Tree::new(model, origin), Vec::new());
            for &index in demands.iter().filter(|&&index| problem.demands[index].ffe > 0.0) {
                let demand = &problem.demands[index];
                let most_usd = problem.margin_usd(demand)
                    - model.box_usd(origin, demand.destination, row_usd)
                    - (best_usd[index].max(0.0) + ENTRY_USD);
                tree.reach(model, &tolls, demand.destination);
                if tree.cost_usd(demand.destination) < most_usd {
                    let rides = tree.rides(model, demand.destination);
                    match model.allows(problem, demand, &rides) {
                        true => found.push(Path { demand: index, ffe: 0.0, rides }),
                        false => barred.push((index, demand, most_usd)),
                    }
                }
            }
            if barred.is_empty() {
                continue;
            }
            let mut bounds = Bounds::serving(barred.iter().map(|each| each.1));
            bounds.cost_usd = barred.iter().map(|each| each.2).fold(0.0, f64::max);
            bounds.hours = barred.iter().map(|b| problem.allowed_hours(b.1)).fold(0.0, f64::max);
            pareto.search(model, &tolls, origin, bounds);
            for (index, demand, most_usd) in barred {
                let label = pareto.cheapest(problem, demand);
                if let Some(label) = label.filter(|label| label.cost_usd < most_usd) {
                    found.push(Path { demand: index, ffe: 0.0, rides: pareto.rides(label) });
                }
            }
        }
    }
    found
}

/// From each call, the ride on which empties gain most, if they gain.
pub fn empty_rides(problem: &Problem, model: &Model, row_usd: &[f64]) -> Vec<Ride> {
    if model.rules.imbalance_usd.is_none() {
        return Vec::new();
    }
    let tolls = model.tolls(problem, model.rules.group(None), row_usd);
    let best_from = |board: usize| {
        let (mut best, mut call, mut toll_usd) = ((ENTRY_USD, None), board, tolls.board_usd[board]);
        while model.next[call] != board {
            toll_usd += tolls.sail_usd[call];
            call = model.next[call];
            let ride = Ride { board, alight: call };
            let gain_usd = -model.box_usd(model.port[board], model.port[call], row_usd)
                - model.empty_lifts_usd(problem, ride)
                - (toll_usd + tolls.alight_usd[call]);
            if gain_usd > best.0 {
                best = (gain_usd, Some(ride));
            }
        }
        best.1
    };
    (0..model.port.len()).filter_map(best_from).collect()
}
