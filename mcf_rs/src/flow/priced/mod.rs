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
mod empties;
mod hub_paths;
mod labels;
mod lateness;
mod layout;
mod margins;
mod on_time;
mod opportunities;
mod prices;
mod prospects;
mod rounds;
mod rows;
mod shift;
mod state;
mod sweep;
mod transaction;
mod transit;
mod usage;

pub use closing::Closing;
pub use commodities::Commodities;
pub use deadlines::{Deadline, Deadlines, DirectCargo};
pub use hub_paths::{ByHub, MOST_HUBS};
pub use layout::MAX_PLACES;
pub use margins::Margins;
pub use opportunities::Opportunities;
pub use prices::Balance;
pub use prospects::{Candidate, Prospect, Prospects, Source, Terms};
pub use state::{Effort, FlowState, Pricing, Scratch};
pub use transaction::Transaction;
pub use transit::{FEW_HOUR_PRICES, HOUR_PRICES};
pub use usage::Usage;

use crate::cargo::{Flow, Model, Path};
use crate::problem::Problem;

const PRICING: Pricing = Pricing { penalty: 0.5, momentum: 0.0 };
const TOLERANCE: f64 = 0.005;
/// Where labels count rides, a sweep costs several times as much.
const TOLERANCE_IN_ROUNDS: f64 = 0.016;

/// A feasible flow, and the flow state that it was taken from.
///
/// `earlier` is such a flow state for all loops but the last. Going on from it meets the same
/// tolerance in fewer sweeps.
pub fn solve(problem: &Problem, model: &Model, earlier: Option<&FlowState>) -> (Flow, FlowState) {
    let commodities = Commodities::new(problem);
    let mut state = match earlier {
        None => FlowState::new(&commodities, &model.loops, 0, PRICING),
        Some(earlier) => {
            let mut state = earlier.clone();
            state.append(&commodities, &model.loops[model.loops.len() - 1..], 0);
            state
        }
    };
    let tolerance = if commodities.in_rounds { TOLERANCE_IN_ROUNDS } else { TOLERANCE };
    state.settle(&commodities, &mut Scratch::default(), tolerance);
    let (mut flow, row_usd) = (state.flow(&commodities), state.multipliers_usd(model));
    let worth_usd = |path: &Path, row_usd: &[f64]| {
        let demand = &problem.demands[path.demand];
        model.worth_usd(problem, Some(demand), &path.rides)
            - model.box_usd(demand.origin, demand.destination, row_usd)
    };
    // Whole numbers sort much faster than paths do.
    let rank = |(at, path): (usize, &Path)| {
        let bits = (worth_usd(path, &row_usd).max(0.0) as f32).to_bits();
        u64::from(!bits) << 32 | at as u64
    };
    let mut ranks: Vec<_> = flow.paths.iter().enumerate().map(rank).collect();
    ranks.sort_unstable();
    let take = |&rank: &u64| std::mem::take(&mut flow.paths[rank as u32 as usize]);
    flow.paths = ranks.iter().map(take).collect();
    let room = flow.trim(problem, model);
    flow.top_up(problem, room, |path| worth_usd(path, &row_usd) > 0.0);
    (flow, state)
}

/// A flow that may pass the limits a little, and an estimate of the price of each row.
pub struct Estimate {
    pub flow: Flow,
    pub row_usd: Vec<f64>,
}

impl Estimate {
    /// That of a start for the exact flow. Sweeps cost less than the pivots that they save, and the
    /// more so the more demands there are: an error that is left splits more of them.
    pub fn tolerance(problem: &Problem) -> f64 {
        0.001 * (4000.0 / problem.demands.len() as f64).min(1.0).powi(2)
    }

    /// Sweeps end once the error is `tolerance` of the flow's worth.
    pub fn new(problem: &Problem, model: &Model, tolerance: f64) -> Self {
        let commodities = Commodities::new(problem);
        let mut state = FlowState::new(&commodities, &model.loops, 0, PRICING);
        state.settle(&commodities, &mut Scratch::default(), tolerance);
        Estimate::of(&state, &commodities, model)
    }

    fn of(state: &FlowState, commodities: &Commodities, model: &Model) -> Self {
        // Labels that have not settled can lead off a vessel and straight back on.
        let mut flow = state.flow(commodities);
        flow.paths.retain(|path| path.rides.windows(2).all(|pair| pair[0].alight != pair[1].board));
        Estimate { flow, row_usd: state.multipliers_usd(model) }
    }
}
