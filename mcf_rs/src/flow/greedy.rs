//! The flow of Dutta, Lin and Jin: the best-paying demand goes first, on its cheapest free path.

use crate::flow::tree::Tree;
use crate::flow::{Calls, NO_FFE, Path};
use crate::problem::Problem;

pub fn solve(problem: &Problem, calls: &Calls) -> Vec<Path> {
    let mut order: Vec<_> = (problem.demands.iter().enumerate())
        .map(|(index, demand)| (!(demand.revenue_usd_per_ffe + 0.0).to_bits(), index))
        .collect();
    order.sort_unstable();
    let mut room = calls.capacity_ffe.clone();
    let mut leg_usd = vec![0.0; room.len()];
    // Legs only ever close, so an old tree's path is still a cheapest one while it has room,
    // and a port that it does not reach stays out of reach.
    let mut trees: Vec<Option<Tree>> = problem.ports.iter().map(|_| None).collect();
    let mut paths = Vec::new();
    for (_, index) in order {
        let demand = &problem.demands[index];
        let known = &mut trees[demand.origin.index()];
        let mut left = demand.ffe;
        while left > NO_FFE {
            let tree =
                known.get_or_insert_with(|| Tree::grow(problem, calls, demand.origin, &leg_usd));
            if tree.cost_usd(demand.destination).is_infinite() {
                break;
            }
            let rides = tree.rides(calls, demand.destination);
            let ffe = calls.legs(&rides).fold(left, |ffe, leg| ffe.min(room[leg]));
            if ffe <= 0.0 {
                *known = None;
                continue;
            }
            for leg in calls.legs(&rides) {
                room[leg] -= ffe;
                if room[leg] <= NO_FFE {
                    (room[leg], leg_usd[leg]) = (0.0, f64::INFINITY);
                }
            }
            left -= ffe;
            paths.push(Path { demand: index, ffe, rides });
        }
    }
    paths
}
