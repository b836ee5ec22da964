//! The cooling schedule: the temperature, and the number of networks kept, as the budget is spent.
//!
//! The temperature falls geometrically. Several networks cool side by side and the worse half is
//! dropped at intervals, as in successive halving (Karnin, Koren and Somekh, "Almost optimal
//! exploration in multi-armed bandits", 2013).

use super::context::Context;
use crate::problem::SERVICE_CALLS;

/// The first and last temperatures, in weeks of an average vessel.
const HOT: f64 = 0.35;
const COLD: f64 = 0.008;
/// With fewer commodities than this, good structures differ by less than a warm network's noise. So
/// more networks are cooled, and compared only when they are cold.
const FEW_COMMODITIES: u64 = 500;
const SMALL: Population = Population { cooling_work: 800.0, culling: (0.8, 0.95) };
const LARGE: Population = Population { cooling_work: 2000.0, culling: (0.4, 0.9) };
const MILD_SHARE: f64 = 0.3;
const LIMITED_CHAINS: usize = 8;
/// A further network is searched only if there are this many sweeps for each.
const CHAIN_SWEEPS: f64 = 200.0;

/// The first temperature when only hours change.
const HOURS_HOT: f64 = 0.2;
/// How many times the work a network needs to cool under transit limits.
const TIMED_WORK: f64 = 3.0;

/// The most calls in a service at first, and the part of a round by which that limit has gone.
const FIRST_CALLS: f64 = 8.0;
const GROWING_SHARE: f64 = 0.6;

struct Population {
    /// The work that one network needs to cool well, per commodity and pair of ports.
    cooling_work: f64,
    /// The parts of a round at which networks begin and cease to be dropped.
    culling: (f64, f64),
}

/// How far the search may stray from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// There is no start worth keeping.
    Afresh,
    Far,
    /// Only hours and start hours change.
    Hours,
    /// Only what plainly pays is changed.
    Near,
    /// Changes are limited, or have a cost.
    Limited,
}

/// One cooling, from the best network so far.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    /// The part of the budget that is spent when the round begins, and when it ends.
    begin: f64,
    pub end: f64,
    hot_usd: f64,
    cold_usd: f64,
    /// The networks at the start. The worse half is dropped at intervals, down to one.
    chains: usize,
    culling: (f64, f64),
    /// Whether the network is built up from nothing, under transit limits.
    grows: bool,
}

/// The rounds of a search that can afford about `work`.
pub fn rounds(context: &Context, work: f64) -> Vec<Round> {
    let (hot_usd, cold_usd) = (HOT * context.vessel_usd, COLD * context.vessel_usd);
    let ports = context.problem.ports.len() as f64;
    let Population { cooling_work, culling } =
        if context.commodity_count < FEW_COMMODITIES { SMALL } else { LARGE };
    let work_factor = if context.problem.rules.limits_transit() { TIMED_WORK } else { 1.0 };
    let cooling_work =
        work_factor * cooling_work * ports * ports * (context.commodity_count as f64 + 100.0);
    let power_of_two = |count: f64| 1usize << count.clamp(1.0, 256.0).log2() as u32;
    let at_least = |least: usize| {
        power_of_two(work / cooling_work)
            .max(least)
            .min(power_of_two(context.sweeps / CHAIN_SWEEPS))
    };
    let chains = at_least(1);
    let hot = Round { begin: 0.0, end: 1.0, hot_usd, cold_usd, chains, culling, grows: false };
    // Heat would undo a good start, so it is first improved as it stands.
    let mild = Round { end: MILD_SHARE, hot_usd: (hot_usd * cold_usd).sqrt(), chains: 1, ..hot };
    match context.scope {
        Scope::Afresh => vec![Round { grows: context.problem.rules.limits_transit(), ..hot }],
        Scope::Hours => {
            vec![Round { hot_usd: HOURS_HOT * context.vessel_usd, chains: at_least(2), ..hot }]
        }
        Scope::Far => vec![mild, Round { begin: mild.end, ..hot }],
        Scope::Near => vec![Round { hot_usd: 2.0 * cold_usd, chains: 1, ..hot }],
        // Which services to change is settled early, so several networks each make that choice.
        Scope::Limited => vec![
            Round { end: 1.0 - MILD_SHARE, chains: at_least(LIMITED_CHAINS), ..hot },
            Round { begin: 1.0 - MILD_SHARE, end: 1.0, ..mild },
        ],
    }
}

impl Round {
    fn elapsed(&self, spent: f64) -> f64 {
        ((spent - self.begin) / (self.end - self.begin)).clamp(0.0, 1.0)
    }

    pub fn temperature_usd(&self, spent: f64) -> f64 {
        self.hot_usd * (self.cold_usd / self.hot_usd).powf(self.elapsed(spent))
    }

    /// The most calls to which a move may lengthen a service, under transit limits.
    ///
    /// Adding a call is a far easier step than opening a service. Unchecked, the first services
    /// take all the ports and all the vessels, and later ones find no place.
    pub fn most_calls(&self, spent: f64) -> usize {
        let grown = self.elapsed(spent) / GROWING_SHARE;
        let calls = FIRST_CALLS * (SERVICE_CALLS as f64 / FIRST_CALLS).powf(grown);
        if self.grows { calls as usize } else { usize::MAX }
    }

    pub fn chains(&self, spent: f64) -> usize {
        let (first, last) = self.culling;
        let culled = (self.elapsed(spent) - first) / (last - first);
        let halvings = (culled * f64::from(self.chains.ilog2())).ceil() as u32;
        (self.chains >> halvings.min(self.chains.ilog2())).max(1)
    }
}
