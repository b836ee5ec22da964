//! Sharing the vessels of one class among its services at least cost.

use crate::cost::Voyage;
use crate::problem::{Problem, VesselClass};

/// A service's vessels, with its cost at that count and at the two counts beside it.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub voyage: Voyage,
    pub vessels: u32,
    pub cost_usd: f64,
    /// What one more vessel saves.
    pub saving_usd: f64,
    /// What one fewer costs; infinite at the fewest that are feasible.
    pub loss_usd: f64,
}

impl Share {
    /// Start from `vessels`, or from the fewest feasible if that is more.
    pub fn new(problem: &Problem, class: &VesselClass, voyage: Voyage, vessels: u32) -> Self {
        let fewest = voyage.vessels_at(class.max_speed_knots);
        let vessels = vessels.max(fewest);
        let cost = |vessels| voyage.sail(problem, class, vessels).total_usd();
        let cost_usd = cost(vessels);
        let saving_usd = cost_usd - cost(vessels.saturating_add(1));
        let loss_usd = if vessels > fewest { cost(vessels - 1) - cost_usd } else { f64::INFINITY };
        Share { voyage, vessels, cost_usd, saving_usd, loss_usd }
    }

    /// A feasible count that [`allocate`] leaves as it is.
    pub fn fixed(problem: &Problem, class: &VesselClass, voyage: Voyage, vessels: u32) -> Self {
        let cost_usd = voyage.sail(problem, class, vessels).total_usd();
        Share { voyage, vessels, cost_usd, saving_usd: f64::NEG_INFINITY, loss_usd: f64::INFINITY }
    }
}

/// Move vessels until no move saves money, and say whether `available` vessels are enough.
///
/// A service's cost is convex in its vessels, so this local optimum is the cheapest allocation.
pub fn allocate(
    problem: &Problem,
    class: &VesselClass,
    available: u32,
    shares: &mut [Share],
) -> bool {
    const CENT: f64 = 0.01;
    let mut spare = i64::from(available) - shares.iter().map(|s| i64::from(s.vessels)).sum::<i64>();
    let add = |share: &mut Share, vessels: i32| {
        let vessels = share.vessels.saturating_add_signed(vessels);
        *share = Share::new(problem, class, share.voyage, vessels);
    };
    while !shares.is_empty() {
        let (mut taker, mut giver) = (0, 0);
        for (index, share) in shares.iter().enumerate() {
            if share.saving_usd > shares[taker].saving_usd {
                taker = index;
            }
            if share.loss_usd < shares[giver].loss_usd {
                giver = index;
            }
        }
        let (saving, loss) = (shares[taker].saving_usd, shares[giver].loss_usd);
        if spare < 0 && !loss.is_finite() {
            return false;
        } else if spare < 0 || loss < 0.0 {
            add(&mut shares[giver], -1);
            spare += 1;
        } else if spare > 0 && saving > CENT {
            add(&mut shares[taker], 1);
            spare -= 1;
        } else if saving > loss + CENT && taker != giver {
            add(&mut shares[giver], -1);
            add(&mut shares[taker], 1);
        } else {
            break;
        }
    }
    true
}
