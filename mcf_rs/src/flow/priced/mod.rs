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

/// A feasible flow, and the loading that it was taken from.
///
/// `earlier` is such a loading for all services but the last. Going on from it meets the same
/// tolerance in fewer sweeps.
pub fn solve(
    problem: &Problem,
    services: &[Service],
    calls: &Calls,
    earlier: Option<&Loading>,
) -> (Vec<Path>, Loading) {
    let market = Market::new(problem);
    let mut loading = match earlier {
        None => Loading::new(problem, &market, services, 0, PRICING),
        Some(earlier) => {
            let mut loading = earlier.clone();
            loading.append(problem, &market, &services[services.len() - 1..], 0);
            loading
        }
    };
    loading.settle(&market, &mut Scratch::default(), TOLERANCE);
    let mut paths = loading.paths(&market);
    let mut ranked: Vec<_> =
        paths.drain(..).map(|path| (calls.worth_usd(problem, &path), path)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    paths.extend(ranked.into_iter().map(|(_, path)| path));
    calls.trim(problem, &mut paths);
    calls.top_up(problem, &mut paths);
    (paths, loading)
}

/// A flow that may overload legs a little. Sweeps end once the error is `tolerance` of its worth.
pub fn paths_near_optimum(problem: &Problem, services: &[Service], tolerance: f64) -> Vec<Path> {
    let market = Market::new(problem);
    let mut loading = Loading::new(problem, &market, services, 0, PRICING);
    loading.settle(&market, &mut Scratch::default(), tolerance);
    loading.paths(&market)
}
