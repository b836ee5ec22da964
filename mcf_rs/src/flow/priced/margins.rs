//! The margins that the priced flow works with, which tame the rates that mean "must carry".
//!
//! Planners force cargo on board by giving it an enormous rate. Taken as it is, that rate would set
//! the scale of every price, and its rounding errors would outweigh all other cargo. So it is cut to
//! what still outbids the other cargo and pays for a service of its own.

use crate::problem::{Demand, Problem};
use crate::schedule::vessel_usd;

/// Quantities and margins are cut to this, so that their products fit in single precision.
pub const LARGEST: f64 = 1e12;
/// A margin means "must carry" if it is more than this many times the next lower one.
const GAP: f64 = 3.0;
/// No margin means that unless a vessel full of it pays for [`GAP`] times this many vessels.
const ORDINARY_VESSELS: f64 = 10.0;
/// One FFE that must be carried is worth this many of the best ordinary ones.
const OUTBID: f64 = 32.0;
/// It counts as this many in the scale of prices, which must be able to rise to meet it.
const SCALING: f64 = 4.0;
/// All of a demand that must be carried pays for at least this many vessels.
const OWN_VESSELS: f64 = 100.0;

/// The scale of the cargo whose rates are ordinary.
#[derive(Clone, Copy, Debug)]
pub struct Ordinary {
    pub highest_usd: f64,
    /// What all cargo is worth with no margin above the highest.
    pub worth_usd: f64,
}

pub struct Margins<'a> {
    problem: &'a Problem,
    /// The highest margin that does not mean "must carry".
    highest_usd: f64,
    vessel_usd: f64,
}

impl<'a> Margins<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let margins = || {
            let offered = problem.demands.iter().filter(|demand| demand.ffe > 0.0);
            offered.map(|demand| problem.margin_usd(demand))
        };
        let best_up_to = |usd: f64| margins().filter(|&margin| margin <= usd).fold(0.0, f64::max);
        let vessel_usd = vessel_usd(problem, 0.0);
        let least_ffe = problem.classes.iter().map(|c| c.capacity_ffe).fold(f64::MAX, f64::min);
        let floor_usd = (ORDINARY_VESSELS * vessel_usd / least_ffe)
            .max(problem.parameters.rejection_usd_per_ffe);
        let mut highest_usd = best_up_to(GAP * floor_usd);
        while best_up_to(GAP * highest_usd) > highest_usd {
            highest_usd = best_up_to(GAP * highest_usd);
        }
        // Where every margin is enormous, none stands out.
        let highest_usd = if highest_usd > 0.0 { highest_usd } else { f64::INFINITY };
        Margins { problem, highest_usd, vessel_usd }
    }

    pub fn must_carry(&self, demand: &Demand) -> bool {
        demand.ffe > 0.0 && self.problem.margin_usd(demand) > self.highest_usd
    }

    /// The rest of the cargo, if some must be carried.
    pub fn ordinary(&self) -> Option<Ordinary> {
        let Margins { problem, highest_usd, .. } = *self;
        let demands = problem.demands.iter().map(|d| (d.ffe, problem.margin_usd(d)));
        problem.demands.iter().any(|demand| self.must_carry(demand)).then(|| Ordinary {
            highest_usd,
            worth_usd: demands.map(|(ffe, usd)| ffe * usd.clamp(0.0, highest_usd)).sum(),
        })
    }

    /// What one FFE counts for in the priced flow.
    pub fn usd(&self, demand: &Demand) -> f64 {
        let enough_usd =
            (OUTBID * self.highest_usd).max(OWN_VESSELS * self.vessel_usd / demand.ffe);
        self.problem.margin_usd(demand).min(enough_usd).min(LARGEST)
    }

    /// What it counts for in the scale of prices.
    pub fn scale_usd(&self, demand: &Demand) -> f64 {
        self.usd(demand).min(SCALING * self.highest_usd)
    }
}
