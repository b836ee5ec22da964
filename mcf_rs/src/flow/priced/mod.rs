//! A fast, nearly optimal flow, found by putting a price on each leg.
//!
//! This is the method of multipliers. A leg's price is `max(0, base + slope * (load - capacity))`.
//! A sweep finds every origin's cheapest paths at those prices and shifts cargo onto them, then
//! each base moves towards its price. The prices tend to the duals of the linear programme and
//! the loads to its optimum. A [`Loading`] survives a change to the network, which is what lets
//! the search score a neighbour in a few sweeps.

mod cargo;
mod layout;
mod legs;
mod loading;
mod market;
mod reach;
mod shift;
mod survey;
mod sweep;
mod trial;

pub use layout::MAX_PLACES;
pub use loading::{Effort, Loading, Pricing, Scratch};
pub use market::Market;
pub use survey::Survey;
pub use trial::{Reline, Trial};

use crate::flow::{Calls, Path};
use crate::network::Service;
use crate::problem::Problem;

const PRICING: Pricing = Pricing { stiffness: 0.5, momentum: 0.0 };
const TOLERANCE: f64 = 0.005;

/// A feasible flow.
pub fn solve(problem: &Problem, services: &[Service], calls: &Calls) -> Vec<Path> {
    let mut paths = paths_near_optimum(problem, services, TOLERANCE);
    let mut ranked: Vec<_> =
        paths.drain(..).map(|path| (calls.worth_usd(problem, &path), path)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    paths.extend(ranked.into_iter().map(|(_, path)| path));
    calls.trim(problem, &mut paths);
    calls.top_up(problem, &mut paths);
    paths
}

/// A flow that may overload legs a little. Sweeps end once the error is `tolerance` of its worth.
pub fn paths_near_optimum(problem: &Problem, services: &[Service], tolerance: f64) -> Vec<Path> {
    let market = Market::new(problem);
    let mut loading = Loading::new(problem, &market, services, 0, PRICING);
    loading.settle(&market, &mut Scratch::default(), tolerance);
    loading.paths(&market)
}
