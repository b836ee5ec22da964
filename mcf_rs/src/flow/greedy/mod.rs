//! A feasible flow in which the best-paying demand goes first, on its cheapest paths with room.
//!
//! This is the heuristic of Dutta, Lin and Jin, "Liner shipping network design with reinforcement
//! learning" (2024). It never takes cargo off again, so it is far from optimal on a busy network.

mod direct;
mod finder;
mod on_time;

use crate::cargo::{Model, NO_FFE, Path};
use crate::problem::Problem;
use direct::Direct;
use finder::{Finder, change_labels};
use on_time::OnTime;

/// The problem must have none of the optional rules on cargo.
pub fn solve(problem: &Problem, model: &Model) -> Vec<Path> {
    let mut order: Vec<_> = (problem.demands.iter().enumerate())
        .map(|(index, demand)| (!(demand.revenue_usd_per_ffe + 0.0).to_bits(), index))
        .collect();
    order.sort_unstable();
    let mut room = model.limits_ffe.clone();
    let mut direct = Direct::new(model);
    let change = change_labels(problem, model, direct.width);
    let mut finders: Vec<Option<Finder>> = problem.ports.iter().map(|_| None).collect();
    let mut on_time = problem.rules.limits_transit().then(|| OnTime::new(problem, model));
    let mut open_arrivals: Vec<_> = model.at_port.iter().map(Vec::len).collect();
    let (mut paths, mut legs) = (Vec::with_capacity(order.len()), Vec::new());
    for (_, index) in order {
        let demand = &problem.demands[index];
        let (origin, goal) = (demand.origin.index(), demand.destination.index());
        let mut left = demand.ffe;
        while left > NO_FFE && open_arrivals[goal] > 0 {
            let finder = finders[origin].get_or_insert_with(|| Finder::new(origin, &change));
            let mut rides = finder.path(&mut direct, goal);
            if let Some(on_time) = &mut on_time
                && rides.as_ref().is_some_and(|rides| !model.allows(problem, demand, rides))
            {
                rides = on_time.path(problem, model, demand);
            }
            let Some(rides) = rides else { break };
            legs.clear();
            model.legs(&rides).for_each(|leg| legs.push(leg));
            let ffe = legs.iter().fold(left, |ffe, &leg| ffe.min(room[leg]));
            for &leg in &legs {
                room[leg] -= ffe;
                if room[leg] <= NO_FFE {
                    direct.close(leg);
                    on_time.iter_mut().for_each(|on_time| on_time.close(leg));
                    open_arrivals[model.port[model.next[leg]].index()] -= 1;
                }
            }
            left -= ffe;
            paths.push(Path { demand: index, ffe, rides });
        }
    }
    paths
}
