//! The cooling schedule: the temperature, and the number of networks kept, as the budget is spent.
//!
//! The temperature falls geometrically. Several networks cool side by side. A copy of a good one
//! now and then replaces the worst, and the worse half is dropped at intervals,
//! as in successive halving (Karnin, Koren and Somekh, "Almost optimal
//! exploration in multi-armed bandits", 2013).

use super::context::Context;
use super::settings::Settings;
use crate::problem::SERVICE_CALLS;

/// How far the search may stray from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// There is no start worth keeping.
    Afresh,
    /// The same, but it ends while still warm, for a network that has yet to get its timetable.
    Draft,
    /// It goes on from where a draft ended.
    Warm,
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
    /// The parts of the round at which networks begin and cease to be dropped.
    culling: (f64, f64),
    /// Whether the network is built up from nothing, under transit limits.
    grows: bool,
    /// Whether it takes large steps from one network, in place of single moves.
    pub takes_large_steps: bool,
}

/// The rounds of a search that can afford about `work`.
pub fn rounds(context: &Context, work: f64) -> Vec<Round> {
    let settings = &context.settings;
    let (hot_usd, cold_usd) =
        (settings.hot * context.vessel_usd, settings.cold * context.vessel_usd);
    let ports = context.problem.ports.len() as f64;
    let size = ports * ports * (context.commodity_count as f64 + 100.0);
    let work_factor =
        if context.problem.rules.limits_transit() { settings.timed_work } else { 1.0 };
    // How many networks there is time to give a rough shape.
    let rough_networks = work / (work_factor * settings.rough_work * size);
    let (wanted, culling) = match context.commodity_count < settings.few_commodities {
        true => (
            (work / (work_factor * settings.small_cooling_work * size)).max(rough_networks.sqrt()),
            (settings.small_first_culling, settings.small_last_culling),
        ),
        false => {
            (rough_networks.sqrt(), (settings.large_first_culling, settings.large_last_culling))
        }
    };
    let power_of_two = |count: f64| 1usize << count.clamp(1.0, 256.0).log2() as u32;
    let at_least = |least: usize| {
        power_of_two(wanted).max(least).min(power_of_two(context.sweeps / settings.chain_sweeps))
    };
    let hot = Round {
        begin: 0.0,
        end: 1.0,
        hot_usd,
        cold_usd,
        chains: at_least(1),
        culling,
        grows: false,
        takes_large_steps: false,
    };
    // Heat would undo a good start, so it is first improved as it stands.
    let mild =
        Round { end: settings.mild_share, hot_usd: (hot_usd * cold_usd).sqrt(), chains: 1, ..hot };
    let tiny_usd = settings.tiny_hot * context.vessel_usd;
    let hot = if context.is_tiny() { Round { hot_usd: tiny_usd, ..hot } } else { hot };
    // Where there is time, a cooling stops while still warm for large steps from its best network.
    let finished = |round: Round| {
        if rough_networks < settings.step_networks || settings.step_share == 0.0 {
            return vec![round];
        }
        let step_usd = (settings.step_heat * context.vessel_usd).min(round.hot_usd);
        let part = |share: f64| round.end - share * (round.end - round.begin);
        let (begin, end) =
            (part(settings.step_share + settings.chill_share), part(settings.chill_share));
        let chill = Round { begin: end, hot_usd: step_usd, chains: 1, grows: false, ..round };
        let steps = Round { begin, end, cold_usd: step_usd, takes_large_steps: true, ..chill };
        vec![Round { end: begin, cold_usd: step_usd, ..round }, steps, chill]
    };
    match context.scope {
        Scope::Afresh => finished(Round { grows: context.problem.rules.limits_transit(), ..hot }),
        Scope::Draft => {
            let cold_usd = settings.draft_cold * context.vessel_usd;
            vec![Round { cold_usd, grows: true, ..hot }]
        }
        Scope::Warm => {
            let chains = power_of_two(wanted * settings.warm_chains).min(hot.chains);
            finished(Round { hot_usd: settings.warm * context.vessel_usd, chains, ..hot })
        }
        Scope::Hours => {
            vec![Round {
                hot_usd: settings.hours_hot * context.vessel_usd,
                chains: at_least(2),
                ..hot
            }]
        }
        // Heat pays only where there is time to cool again.
        Scope::Far if rough_networks < settings.reheat_networks => {
            finished(Round { end: 1.0, ..mild })
        }
        Scope::Far => [vec![mild], finished(Round { begin: mild.end, ..hot })].concat(),
        Scope::Near => vec![Round { hot_usd: 2.0 * cold_usd, chains: 1, ..hot }],
        // Which services to change is settled early, so several networks each make that choice.
        Scope::Limited => vec![
            Round {
                end: 1.0 - settings.mild_share,
                chains: at_least(settings.limited_chains),
                ..hot
            },
            Round { begin: 1.0 - settings.mild_share, end: 1.0, ..mild },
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
    pub fn most_calls(&self, settings: &Settings, spent: f64) -> usize {
        let grown = self.elapsed(spent) / settings.growing_share;
        let calls =
            settings.first_calls * (SERVICE_CALLS as f64 / settings.first_calls).powf(grown);
        if self.grows { calls as usize } else { usize::MAX }
    }

    /// Whether networks have taken enough shape for a good one to replace the worst.
    pub fn selects(&self, settings: &Settings, spent: f64) -> bool {
        self.elapsed(spent) > settings.first_selection * self.culling.0
    }

    /// The part of the budget between two such replacements.
    pub fn selection_gap(&self, settings: &Settings, chains: usize) -> f64 {
        (self.end - self.begin) / (settings.selections * chains as f64)
    }

    pub fn chains(&self, spent: f64) -> usize {
        let (first, last) = self.culling;
        let culled = (self.elapsed(spent) - first) / (last - first);
        let halvings = (culled * f64::from(self.chains.ilog2())).ceil() as u32;
        (self.chains >> halvings.min(self.chains.ilog2())).max(1)
    }
}
