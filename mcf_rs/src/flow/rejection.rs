//! Why the exact flow leaves a demand behind, and the best transit time that it could get.

use super::paths::{Bounds, Pareto, origins};
use crate::cargo::{Model, Resource, Ride};
use crate::problem::{Demand, Problem};

/// Amounts that differ by less than this differ by the solver's rounding.
const ROUNDING_USD: f64 = 1e-6;

/// The first of these that holds is the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    NotServed,
    NoConnection,
    /// It would have a path, or one on time, but for this rule.
    Cabotage,
    TooManyTransshipments,
    TooSlow,
    /// Its cheapest allowed path, with the box that it moves, costs all that it earns and saves.
    Unprofitable,
    /// This has the highest price on its best path.
    Short(Resource),
}

impl Reason {
    pub fn name(self) -> &'static str {
        match self {
            Reason::NotServed => "port not served",
            Reason::NoConnection => "no connection",
            Reason::Cabotage => "cabotage",
            Reason::TooManyTransshipments => "too many transshipments",
            Reason::TooSlow => "too slow",
            Reason::Unprofitable => "unprofitable",
            Reason::Short(resource) => resource.shortage(),
        }
    }
}

/// Per demand: the reason if it is rejected, and the hours of its quickest path, full or not.
/// `row_usd` are the prices of the exact flow.
pub fn diagnose(problem: &Problem, model: &Model, row_usd: &[f64]) -> Vec<(Reason, Option<f64>)> {
    let mut found = vec![(Reason::NotServed, None); problem.demands.len()];
    let free = model.free_tolls(problem);
    let [mut lawful, mut any, mut priced] = std::array::from_fn(|_| Pareto::default());
    for (group, origins) in origins(problem, model) {
        let tolls = group.others().next().map(|_| model.tolls(problem, group, row_usd));
        for (origin, demands) in origins {
            let mut bounds = Bounds::serving(demands.iter().map(|&at| &problem.demands[at]));
            if let Some(tolls) = &tolls {
                priced.search(model, tolls, origin, bounds);
            }
            bounds.transshipments = None;
            lawful.search(model, &free, origin, bounds);
            if model.rules.has_cabotage {
                bounds.keeps_cabotage = false;
                any.search(model, &free, origin, bounds);
            }
            for index in demands {
                let demand = &problem.demands[index];
                let margin_usd =
                    problem.margin_usd(demand) - model.box_usd(origin, demand.destination, row_usd);
                let reason = match lawful.cheapest(problem, demand) {
                    None => {
                        let any = if model.rules.has_cabotage { &any } else { &lawful };
                        why_no_path(problem, model, demand, &lawful, any)
                    }
                    Some(label) if label.cost_usd + ROUNDING_USD >= margin_usd => {
                        Reason::Unprofitable
                    }
                    Some(_) => {
                        let best = tolls.as_ref().and_then(|_| priced.cheapest(problem, demand));
                        let rides = best.map(|label| priced.rides(label)).unwrap_or_default();
                        Reason::Short(dearest(model, demand, &rides, row_usd))
                    }
                };
                let quickest = lawful.quickest(demand, f64::INFINITY);
                found[index] = (reason, quickest.map(|label| label.hours));
            }
        }
    }
    found
}

/// The search of `any` path ignores cabotage, and that of the `lawful` ones does not.
fn why_no_path(
    problem: &Problem,
    model: &Model,
    demand: &Demand,
    lawful: &Pareto,
    any: &Pareto,
) -> Reason {
    let relayed = &Demand { max_transshipments: None, ..*demand };
    let reaches = |search: &Pareto, demand| search.quickest(demand, f64::INFINITY).is_some();
    let is_on_time = |search: &Pareto, demand| search.cheapest(problem, demand).is_some();
    if [demand.origin, demand.destination].iter().any(|p| model.at_port[p.index()].is_empty()) {
        Reason::NotServed
    } else if !reaches(any, relayed) {
        Reason::NoConnection
    } else if !reaches(lawful, relayed) || is_on_time(any, demand) {
        Reason::Cabotage
    } else if !reaches(lawful, demand) || is_on_time(lawful, relayed) {
        Reason::TooManyTransshipments
    } else {
        Reason::TooSlow
    }
}

fn dearest(model: &Model, demand: &Demand, rides: &[Ride], row_usd: &[f64]) -> Resource {
    let mut dearest = (Resource::Slots, 0.0);
    for resource in model.rules.group(Some(demand)).resources() {
        let mut price_usd = 0.0;
        model.visit_calls(resource.place(), rides, |call| {
            price_usd += model.row(resource, call).map_or(0.0, |row| row_usd[row]);
        });
        if price_usd > dearest.1 {
            dearest = (resource, price_usd);
        }
    }
    dearest.0
}
