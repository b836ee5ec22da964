//! Finding the combinations of [`Ways`] that earn most.
//!
//! Each way is scored once with the other services as they are. The sum of those figures is a quick
//! estimate for any combination, and a search on it proposes some, which are then scored whole.
//! Services affect each other, so this is repeated around the best while the allowance lasts.

use std::collections::{BTreeMap, BTreeSet};

use super::required::missing_calls;
use super::ways::{Choice, Ways};
use super::{Flows, Survivor, Terms};

const ROUNDS: usize = 4;
/// With this allowance of flows, a network is small enough for every way to be tried.
const THOROUGH_FLOWS: usize = 200;
/// For so many flows of the allowance, one choice is scored whole in a round, one has its neighbours
/// estimated in a round, and one is handed on for the exact flow.
const FLOWS_PER_PROPOSAL: usize = 4;
const FLOWS_PER_CENTRE: usize = 16;
const FLOWS_PER_FINALIST: usize = 32;
const FEWEST_FINALISTS: usize = 3;
/// So many services are scored again for each that leaves its class, whatever the allowance.
const FEWEST_RESCORED: usize = 3;
/// A missing call outweighs any profit and any lock.
const MISSING_CALL_USD: f64 = 1e14;

struct Search<'a> {
    flows: &'a Flows<'a>,
    ways: Ways<'a>,
    keeps_required: bool,
    /// Whether each count of vessels is scored by a flow of its own.
    times_count: bool,
    /// What the cargo earns, by the choice that stands for all with the same flow.
    cargo_usd: BTreeMap<Choice, f64>,
}

/// The best networks that the fleet can sail, the best first.
pub fn fit_fleet(flows: &Flows, survivors: &[Survivor], terms: Terms) -> Vec<Vec<Survivor>> {
    let problem = flows.problem;
    if !problem.rules.counts_vessels() {
        return vec![survivors.to_vec()];
    }
    let ways = Ways::new(problem, survivors, terms, flows.allowance >= THOROUGH_FLOWS);
    let count = ways.of.iter().map(|ways| ways.len() - 1).sum::<usize>();
    let times_count = problem.rules.limits_transit() && 2 * count <= flows.allowance;
    let keeps_required =
        terms.keeps_required && problem.ports.iter().any(|port| port.required_calls > 0);
    let mut search =
        Search { flows, ways, keeps_required, times_count, cargo_usd: BTreeMap::new() };
    let choices = match count {
        0 => Vec::from_iter(search.completed(vec![0; survivors.len()], None)),
        _ => search.run().unwrap_or_default(),
    };
    let network = |choice: &Choice| {
        let chosen = search.ways.chosen(choice).zip(survivors);
        let kept = chosen.filter_map(|(way, old)| Some((way.service.clone()?, old)));
        kept.map(|(service, old)| Survivor { service, ..old.clone() }).collect()
    };
    choices.iter().map(network).collect()
}

impl Search<'_> {
    fn run(&mut self) -> Option<Vec<Choice>> {
        let all: Vec<_> = (0..self.ways.of.len()).collect();
        let mut best = self.descend(&all)?;
        let mut scored: Vec<(f64, Choice)> = Vec::new();
        for round in 0..ROUNDS {
            if round > 0 {
                self.measure(&best, &all);
            }
            let known: BTreeSet<_> = scored.iter().map(|(_, choice)| choice).collect();
            let (proposals, are_all) = self.proposals(&best, &known);
            let profits_usd = self.profits_usd(&proposals);
            scored.extend(profits_usd.into_iter().zip(proposals));
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            let is_settled = round > 0 && scored[0].1 == best;
            best = scored[0].1.clone();
            if are_all || is_settled || self.flows.left() == 0 {
                break;
            }
        }
        // Of those with one flow, the cheapest is the best by any flow.
        let (mut flows, harm_usd) = (BTreeSet::new(), self.harm_usd(&best));
        let finalists = (scored.into_iter().map(|(_, choice)| choice))
            .filter(|choice| self.harm_usd(choice) == harm_usd)
            .filter(|choice| flows.insert(self.flow_of(choice, true)));
        Some(
            finalists
                .take((self.flows.allowance / FLOWS_PER_FINALIST).max(FEWEST_FINALISTS))
                .collect(),
        )
    }

    /// A first choice. Each service that leaves its class is scored again without those that left
    /// before it, since of two that share their cargo either seems to be worth little.
    fn descend(&mut self, all: &[usize]) -> Option<Choice> {
        let (mut choice, mut fresh) = (vec![0; all.len()], all.to_vec());
        self.measure(&choice, all);
        while let Some((at, way)) =
            self.ways.next_to_leave(&choice, None, &|choice, at| self.risk_usd(choice, at))
        {
            if fresh.contains(&at) || (self.flows.left() == 0 && fresh.len() >= FEWEST_RESCORED) {
                choice[at] = way;
                fresh.clear();
            } else {
                self.measure(&choice, &[at]);
                fresh.push(at);
            }
        }
        self.completed(choice, None)
    }

    /// The most promising choices that are not `known`, and whether there are no others. Half are
    /// next to the `centre`, where the estimates hold best.
    fn proposals(&self, centre: &Choice, known: &BTreeSet<&Choice>) -> (Vec<Choice>, bool) {
        let mut seen = BTreeSet::from([centre.clone()]);
        let mut found = vec![(f64::INFINITY, centre.clone())];
        let (mut near, mut visited) = (Vec::new(), BTreeSet::new());
        while visited.len() < self.flows.allowance / FLOWS_PER_CENTRE
            && let Some((_, from)) = found.iter().find(|(_, each)| !visited.contains(each)).cloned()
        {
            for (at, ways) in self.ways.of.iter().enumerate() {
                for way in (0..ways.len()).filter(|&way| way != from[at]) {
                    let mut choice = from.clone();
                    choice[at] = way;
                    if let Some(choice) = self.completed(choice, Some(at))
                        && seen.insert(choice.clone())
                    {
                        let usd = self.ways.estimate_usd(&choice) - self.missing_usd(&choice);
                        found.push((usd, choice));
                    }
                }
            }
            found.sort_by(|a, b| b.0.total_cmp(&a.0));
            if visited.is_empty() {
                near = found.clone();
            }
            visited.insert(from);
        }
        let most = self.flows.allowance / FLOWS_PER_PROPOSAL;
        let are_all = visited.len() == found.len() && found.len() <= most;
        let unknown = |all: Vec<(f64, Choice)>| {
            all.into_iter().map(|(_, choice)| choice).filter(|choice| !known.contains(choice))
        };
        let mut taken = BTreeSet::new();
        let both = unknown(near).take(most / 2).chain(unknown(found));
        (both.filter(|choice| taken.insert(choice.clone())).take(most).collect(), are_all)
    }

    fn completed(&self, choice: Choice, pinned: Option<usize>) -> Option<Choice> {
        self.ways.completed(choice, pinned, &|choice, at| self.risk_usd(choice, at))
    }

    /// Find the worth of each way of some services, with the others as they are in a choice.
    fn measure(&mut self, around: &Choice, services: &[usize]) {
        let places: Vec<_> = (services.iter().map(|&at| (at, self.ways.of[at].len())))
            .flat_map(|(at, ways)| (0..ways).map(move |way| (at, way)))
            .collect();
        let flow = |&(at, way): &(usize, usize)| {
            let mut choice = around.clone();
            choice[at] = way;
            self.flow_of(&choice, self.times_count)
        };
        let flows: Vec<_> = places.iter().map(flow).collect();
        for ((at, way), cargo_usd) in places.into_iter().zip(self.route(&flows)) {
            let of = &self.ways.of[at][way];
            self.ways.worth_usd[at][way] = cargo_usd - of.cost_usd - of.harm_usd;
        }
    }

    fn profits_usd(&mut self, choices: &[Choice]) -> Vec<f64> {
        let flows: Vec<_> = choices.iter().map(|choice| self.flow_of(choice, true)).collect();
        let cargo_usd = self.route(&flows);
        let profit_usd = |(choice, cargo_usd): (&Choice, f64)| {
            let cost_usd: f64 = self.ways.chosen(choice).map(|way| way.cost_usd).sum();
            cargo_usd - cost_usd - self.ways.lay_up_usd(choice) - self.harm_usd(choice)
        };
        choices.iter().zip(cargo_usd).map(profit_usd).collect()
    }

    /// The choice whose flow stands for this one's. Only under transit limits do speeds matter to it.
    fn flow_of(&self, choice: &Choice, times_count: bool) -> Choice {
        match times_count && self.flows.problem.rules.limits_transit() {
            true => choice.clone(),
            false => self.ways.chosen(choice).map(|way| way.usual).collect(),
        }
    }

    /// What the cargo earns under each choice.
    fn route(&mut self, choices: &[Choice]) -> Vec<f64> {
        let new: BTreeSet<_> =
            choices.iter().filter(|c| !self.cargo_usd.contains_key(*c)).collect();
        let networks: Vec<_> =
            new.iter().map(|c| self.ways.services(c).cloned().collect()).collect();
        let usd = self.flows.score(&networks, |account| account.costs.cargo_usd());
        self.cargo_usd.extend(new.into_iter().cloned().zip(usd));
        choices.iter().map(|choice| self.cargo_usd[choice]).collect()
    }

    fn harm_usd(&self, choice: &[usize]) -> f64 {
        self.ways.chosen(choice).map(|way| way.harm_usd).sum::<f64>() + self.missing_usd(choice)
    }

    fn missing_usd(&self, choice: &[usize]) -> f64 {
        let missing = || missing_calls(self.flows.problem, self.ways.services(choice));
        if self.keeps_required { MISSING_CALL_USD * missing() as f64 } else { 0.0 }
    }

    /// What the required calls that closing a service would lose are counted as.
    fn risk_usd(&self, choice: &[usize], at: usize) -> f64 {
        let mut closed = choice.to_vec();
        closed[at] = self.ways.of[at].len() - 1;
        self.missing_usd(&closed) - self.missing_usd(choice)
    }
}
