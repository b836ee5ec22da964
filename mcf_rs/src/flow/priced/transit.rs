//! How hours enter a label: the priced sum in its high bits, and the whole hours in its low ones.

use crate::problem::Problem;
use crate::schedule::{CallTime, Connections};

/// Each tree's price of an hour, as a multiple of the average FFE's margin over its limit.
pub const HOUR_PRICES: &[f64] = &[0.0, 0.7, 5.0];
/// These miss more paths, but a search with many commodities gains more from the time that they save.
pub const FEW_HOUR_PRICES: &[f64] = &[0.2, 2.5];
pub const HOUR_BITS: u32 = 12;
pub const HOURS: u32 = (1 << HOUR_BITS) - 1;
/// The label of a call out of reach. No step is more than a quarter of it.
pub const FAR: u32 = 1 << 31;
pub const LONGEST_STEP: u32 = FAR / 4;

#[derive(Clone, Debug)]
pub struct Transit {
    pub connections: Connections,
    pub ticks_per_usd: f32,
    /// Each tree's price of an hour, in ticks.
    pub hour_ticks: Vec<u32>,
}

impl Transit {
    /// `hours_usd` has each tree's price of an hour, the highest last.
    pub fn new(problem: &Problem, horizon_usd: f32, hours_usd: &[f64], longest_hours: f64) -> Self {
        let connections = Connections::new(problem);
        let hours = (longest_hours + connections.least_hours).min(HOURS.into());
        let dearest_usd = f64::from(horizon_usd) + hours_usd[hours_usd.len() - 1] * hours;
        let room = 0.9 * f64::from(LONGEST_STEP >> HOUR_BITS);
        let ticks_per_usd = room / dearest_usd;
        Transit {
            connections,
            ticks_per_usd: ticks_per_usd as f32,
            hour_ticks: hours_usd.iter().map(|usd| (usd * ticks_per_usd).ceil() as u32).collect(),
        }
    }

    /// What some hours add to a label of a tree.
    #[inline(always)]
    pub fn step(&self, tree: usize, hours: u32) -> u32 {
        (self.hour_ticks[tree] * hours).min(LONGEST_STEP >> HOUR_BITS) << HOUR_BITS | hours
    }

    /// The cost and the hours in a label of a tree, unless it is out of reach.
    pub fn split(&self, tree: usize, label: u32) -> Option<(u32, u32)> {
        let hours = label & HOURS;
        (label < FAR)
            .then(|| ((label >> HOUR_BITS).wrapping_sub(self.hour_ticks[tree] * hours), hours))
    }

    /// The whole hours of a connection, a call's stay and its leg, none ever rounded up in all.
    #[inline(always)]
    pub fn whole_hours(&self, time: &CallTime) -> [u32; 3] {
        let between = |from: f64, to: f64| (whole(to) - whole(from)).min(HOURS);
        let least = whole(self.connections.least_hours).min(HOURS);
        [least, between(time.arrival, time.departure), between(time.departure, time.next_arrival)]
    }
}

#[inline(always)]
pub fn whole(hours: f64) -> u32 {
    (hours + 1e-7) as u32
}

/// A limit as a label counts it. Every boarding is charged a connection, even the first.
pub fn limit_ticks(allowed_hours: f64, connections: &Connections) -> u32 {
    (allowed_hours + connections.least_hours.floor()).min(HOURS.into()) as u32
}
