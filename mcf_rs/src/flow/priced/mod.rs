//! A fast, nearly optimal flow, found by putting a price on each leg.
//!
//! This is the method of multipliers (Hestenes, "Multiplier and gradient methods", 1969). A leg's
//! price is the positive part of its augmented price, `multiplier + slope * (load - capacity)`,
//! where the slope is the penalty parameter. A sweep finds every origin's cheapest paths at those
//! prices and shifts cargo onto them, then each multiplier moves towards its price. The prices tend
//! to the duals of the linear programme and the loads to its optimum. A [`FlowState`] survives a
//! change to the network, which is what lets the search score a neighbour in a few sweeps.

mod cargo;
mod closing;
mod commodities;
mod deadlines;
mod labels;
mod layout;
mod margins;
mod on_time;
mod opportunities;
mod prices;
mod shift;
mod state;
mod sweep;
mod trial;
mod usage;

pub use closing::Closing;
pub use commodities::Commodities;
pub use deadlines::{Deadline, Deadlines, DirectCargo};
pub use layout::MAX_PLACES;
pub use margins::Margins;
pub use opportunities::Opportunities;
pub use state::{Effort, FlowState, Pricing, Scratch, times_that_count};
pub use trial::{ServiceChange, Trial};
pub use usage::Usage;

use crate::flow::{Calls, Path};
use crate::problem::{Problem, Service};

const PRICING: Pricing = Pricing { penalty: 0.5, momentum: 0.0 };
const TOLERANCE: f64 = 0.005;

/// A feasible flow, and the flow state that it was taken from.
///
/// `earlier` is such a flow state for all services but the last. Going on from it meets the same
/// tolerance in fewer sweeps.
pub fn solve(
    problem: &Problem,
    services: &[Service],
    calls: &Calls,
    earlier: Option<&FlowState>,
) -> (Vec<Path>, FlowState) {
    let commodities = Commodities::new(problem);
    let mut flow = match earlier {
        None => FlowState::new(problem, &commodities, services, 0, PRICING),
        Some(earlier) => {
            let mut flow = earlier.clone();
            flow.append(problem, &commodities, &services[services.len() - 1..], 0);
            flow
        }
    };
    flow.settle(&commodities, &mut Scratch::default(), TOLERANCE);
    let mut paths = flow.paths(&commodities);
    let mut ranked: Vec<_> =
        paths.drain(..).map(|path| (calls.worth_usd(problem, &path), path)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    paths.extend(ranked.into_iter().map(|(_, path)| path));
    calls.trim(problem, &mut paths);
    calls.top_up(problem, &mut paths);
    (paths, flow)
}

/// A flow that may overload legs a little. Sweeps end once the error is `tolerance` of its worth.
pub fn paths_near_optimum(problem: &Problem, services: &[Service], tolerance: f64) -> Vec<Path> {
    near_optimum(problem, services, tolerance).0
}

/// The same flow, with the multiplier of each leg.
pub fn near_optimum(
    problem: &Problem,
    services: &[Service],
    tolerance: f64,
) -> (Vec<Path>, Vec<f64>) {
    let commodities = Commodities::new(problem);
    let mut flow = FlowState::new(problem, &commodities, services, 0, PRICING);
    flow.settle(&commodities, &mut Scratch::default(), tolerance);
    paths_and_multipliers(&flow, &commodities)
}

fn paths_and_multipliers(flow: &FlowState, commodities: &Commodities) -> (Vec<Path>, Vec<f64>) {
    // Labels that have not settled can lead off a vessel and straight back on.
    let mut paths = flow.paths(commodities);
    paths.retain(|path| path.rides.windows(2).all(|pair| pair[0].alight != pair[1].board));
    let legs = flow.layout.slots.iter().flat_map(|slot| slot.calls());
    (paths, legs.map(|leg| flow.prices.multiplier_usd[leg].into()).collect())
}
