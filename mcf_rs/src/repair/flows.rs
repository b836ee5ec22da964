//! Scoring networks by the priced flow, with an allowance that keeps a repair quick.
//!
//! The allowance counts flows and not seconds, so that a repair is the same on any machine.

use std::cell::Cell;

use super::{Survivor, services};
use crate::account::Account;
use crate::batch;
use crate::cargo::Model;
use crate::flow::priced;
use crate::problem::{Network, Problem, Service, ServicePlan};

/// A flow's work is about its calls times its demands. This much is a second or two.
const WORK: usize = 200_000_000;
const FEWEST_FLOWS: usize = 32;
const MOST_FLOWS: usize = 400;
/// How many times the work a flow is under transit limits.
const ON_TIME_FACTOR: usize = 4;

pub struct Flows<'a> {
    pub problem: &'a Problem,
    /// The flows that a repair should make do with.
    pub allowance: usize,
    /// The partners' services that every network takes.
    partners: &'a [usize],
    used: Cell<usize>,
    threads: usize,
}

impl<'a> Flows<'a> {
    pub fn new(
        problem: &'a Problem,
        plans: &[ServicePlan],
        partners: &'a [usize],
        threads: usize,
    ) -> Self {
        let calls: usize = plans.iter().map(|plan| plan.calls.len()).sum();
        let calls = partners.iter().fold(calls, |sum, &at| sum + problem.partners[at].calls.len());
        let factor = if problem.rules.limits_transit() { ON_TIME_FACTOR } else { 1 };
        let allowance = WORK / (factor * calls * problem.demands.len()).max(1);
        let allowance = allowance.clamp(FEWEST_FLOWS, MOST_FLOWS);
        Flows { problem, allowance, partners, used: Cell::new(0), threads }
    }

    pub fn left(&self) -> usize {
        self.allowance.saturating_sub(self.used.get())
    }

    /// A figure from the account of each network. The networks may overdraw the fleet.
    pub fn score<T: Send>(
        &self,
        networks: &[Vec<Service>],
        figure: impl Fn(Account) -> T + Sync,
    ) -> Vec<T> {
        let (problem, partners) = (self.problem, self.partners);
        self.used.set(self.used.get() + networks.len());
        batch::run(networks.len(), self.threads, |at| {
            let network = Network { services: networks[at].clone(), partners: partners.to_vec() };
            let model = Model::of(problem, &network);
            figure(Account::new(problem, network, &model, priced::solve(problem, &model, None).0))
        })
    }

    /// The networks by falling profit, or as they are once the allowance is spent.
    pub fn ranked(&self, networks: Vec<Vec<Survivor>>) -> Vec<Vec<Survivor>> {
        if networks.len() < 2 || self.left() == 0 {
            return networks;
        }
        let plain: Vec<_> = networks.iter().map(|each| services(each).cloned().collect()).collect();
        let usd = self.score(&plain, |account| account.costs.profit_usd());
        let mut scored: Vec<_> = usd.into_iter().zip(networks).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().map(|(_, network)| network).collect()
    }
}
