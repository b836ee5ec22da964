//! Fleet deployment: sharing the vessels of one class among its services at least cost.
//!
//! This is marginal allocation (Fox, "Discrete optimization via marginal analysis", 1966). A vessel
//! moves from the service that misses it least to the one that gains most, until no move pays.

use crate::problem::{Problem, VesselClass};
use crate::schedule::Voyage;

/// A service's vessels, with its cost at that count and at the two counts beside it.
#[derive(Clone, Copy, Debug)]
pub struct Allocation {
    pub voyage: Voyage,
    pub vessels: u32,
    pub cost_usd: f64,
    /// What one more vessel saves.
    pub saving_usd: f64,
    /// What one fewer costs; infinite at the fewest that are feasible.
    pub loss_usd: f64,
}

impl Allocation {
    /// Start from `vessels`, or from the fewest feasible if that is more.
    pub fn new(problem: &Problem, class: &VesselClass, voyage: Voyage, vessels: u32) -> Self {
        let fewest = voyage.fewest_vessels(class);
        let vessels = vessels.max(fewest);
        let cost = |vessels| voyage.sail(problem, class, vessels).total_usd();
        let cost_usd = cost(vessels);
        let saving_usd = cost_usd - cost(vessels.saturating_add(1));
        let loss_usd = if vessels > fewest { cost(vessels - 1) - cost_usd } else { f64::INFINITY };
        Allocation { voyage, vessels, cost_usd, saving_usd, loss_usd }
    }

    /// A feasible count that [`allocate`] leaves as it is.
    pub fn fixed(problem: &Problem, class: &VesselClass, voyage: Voyage, vessels: u32) -> Self {
        let cost_usd = voyage.sail(problem, class, vessels).total_usd();
        Allocation {
            voyage,
            vessels,
            cost_usd,
            saving_usd: f64::NEG_INFINITY,
            loss_usd: f64::INFINITY,
        }
    }
}

/// Move vessels until no move saves money, and say whether `available` vessels are enough.
///
/// A service's cost is convex in its vessels, so this local optimum is the cheapest allocation.
pub fn allocate(
    problem: &Problem,
    class: &VesselClass,
    available: u32,
    allocations: &mut [Allocation],
) -> bool {
    const CENT: f64 = 0.01;
    let mut spare =
        i64::from(available) - allocations.iter().map(|s| i64::from(s.vessels)).sum::<i64>();
    let add = |allocation: &mut Allocation, vessels: i32| {
        let vessels = allocation.vessels.saturating_add_signed(vessels);
        *allocation = Allocation::new(problem, class, allocation.voyage, vessels);
    };
    while !allocations.is_empty() {
        let (mut taker, mut giver) = (0, 0);
        for (index, allocation) in allocations.iter().enumerate() {
            if allocation.saving_usd > allocations[taker].saving_usd {
                taker = index;
            }
            if allocation.loss_usd < allocations[giver].loss_usd {
                giver = index;
            }
        }
        let (saving, loss) = (allocations[taker].saving_usd, allocations[giver].loss_usd);
        if spare < 0 && !loss.is_finite() {
            return false;
        } else if spare < 0 || loss < 0.0 {
            add(&mut allocations[giver], -1);
            spare += 1;
        } else if spare > 0 && saving > CENT {
            add(&mut allocations[taker], 1);
            spare -= 1;
        } else if saving > loss + CENT && taker != giver {
            add(&mut allocations[giver], -1);
            add(&mut allocations[taker], 1);
        } else {
            break;
        }
    }
    true
}
