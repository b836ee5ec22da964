//! The cheapest path with room that is on time, and then the one with the fewest legs.

use crate::cargo::{Model, Ride, Tolls};
use crate::flow::paths::{Bounds, Pareto};
use crate::problem::{Demand, Problem};

/// Too little to outweigh a difference in cost.
const LEG_USD: f64 = 1.0 / (1u32 << 24) as f64;

/// Legs only ever close, so an origin's search is kept until one of its paths meets a closed leg.
pub struct OnTime {
    tolls: Tolls,
    searches: Vec<Option<Pareto>>,
}

impl OnTime {
    pub fn new(problem: &Problem, model: &Model) -> Self {
        let searches = model.at_port.iter().map(|_| None).collect();
        let sail_usd = vec![LEG_USD; model.port.len()];
        OnTime { tolls: Tolls { sail_usd, ..model.free_tolls(problem) }, searches }
    }

    pub fn close(&mut self, leg: usize) {
        self.tolls.sail_usd[leg] = f64::INFINITY;
    }

    pub fn path(&mut self, problem: &Problem, model: &Model, demand: &Demand) -> Option<Vec<Ride>> {
        let kept = &mut self.searches[demand.origin.index()];
        let mut stale = kept.is_none();
        let search = kept.get_or_insert_default();
        loop {
            if stale {
                search.search(model, &self.tolls, demand.origin, Bounds::NONE);
            }
            let label = search.cheapest(problem, demand)?;
            let rides = search.rides(label);
            stale = model.legs(&rides).any(|leg| self.tolls.sail_usd[leg].is_infinite());
            if !stale {
                return Some(rides);
            }
        }
    }
}
