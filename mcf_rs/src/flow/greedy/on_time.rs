//! The cheapest path with room that is on time, and then the one with the fewest legs.

use crate::flow::paths::{Bounds, Pareto};
use crate::flow::{Calls, Ride};
use crate::problem::{Demand, Problem};

/// Too little to outweigh a difference in cost.
const LEG_USD: f64 = 1.0 / (1u32 << 24) as f64;

/// Legs only ever close, so an origin's search is kept until one of its paths meets a closed leg.
pub struct OnTime {
    leg_usd: Vec<f64>,
    searches: Vec<Option<Pareto>>,
}

impl OnTime {
    pub fn new(calls: &Calls) -> Self {
        let searches = calls.at_port.iter().map(|_| None).collect();
        OnTime { leg_usd: vec![LEG_USD; calls.port.len()], searches }
    }

    pub fn close(&mut self, leg: usize) {
        self.leg_usd[leg] = f64::INFINITY;
    }

    pub fn path(&mut self, problem: &Problem, calls: &Calls, demand: &Demand) -> Option<Vec<Ride>> {
        let kept = &mut self.searches[demand.origin.index()];
        let mut stale = kept.is_none();
        let search = kept.get_or_insert_default();
        loop {
            if stale {
                search.search(problem, calls, demand.origin, &self.leg_usd, Bounds::NONE);
            }
            let label = search.cheapest(demand.destination, problem.allowed_hours(demand))?;
            let rides = search.rides(label);
            stale = calls.legs(&rides).any(|leg| self.leg_usd[leg].is_infinite());
            if !stale {
                return Some(rides);
            }
        }
    }
}
