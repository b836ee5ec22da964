//! Why the exact flow would leave a demand behind, and the best transit time that it could get.

use super::Calls;
use super::paths::{Bounds, Pareto, by_origin};
use crate::problem::Problem;

/// The first of these that holds is the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    NotServed,
    NoConnection,
    TooSlow,
    /// Its lifts and its cheapest transshipments cost at least its revenue and the penalty saved.
    Unprofitable,
    NoRoom,
}

impl Reason {
    pub fn name(self) -> &'static str {
        ["port not served", "no connection", "too slow", "unprofitable", "no room"][self as usize]
    }
}

/// Per demand: the reason if it is rejected, and the hours of its quickest path, full or not.
pub fn diagnose(problem: &Problem, calls: &Calls) -> Vec<(Reason, Option<f64>)> {
    let mut found = vec![(Reason::NotServed, None); problem.demands.len()];
    let (free, mut pareto) = (vec![0.0; calls.port.len()], Pareto::default());
    for (origin, demands) in by_origin(problem) {
        pareto.search(problem, calls, origin, &free, Bounds::NONE);
        for index in demands {
            let demand = &problem.demands[index];
            let to = demand.destination;
            let quickest = pareto.quickest(to, f64::INFINITY).map(|label| label.hours);
            let reason = match pareto.cheapest(to, problem.allowed_hours(demand)) {
                Some(label) if label.cost_usd < problem.margin_usd(demand) => Reason::NoRoom,
                Some(_) => Reason::Unprofitable,
                None if quickest.is_some() => Reason::TooSlow,
                None if [origin, to].iter().any(|p| calls.at_port[p.index()].is_empty()) => {
                    Reason::NotServed
                }
                None => Reason::NoConnection,
            };
            found[index] = (reason, quickest);
        }
    }
    found
}
