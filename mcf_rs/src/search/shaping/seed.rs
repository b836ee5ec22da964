//! Where the shaping of a service begins: its slot, its class, its first calls and its hubs.

use std::cmp::Reverse;

use fastrand::Rng;

use super::Shape;
use crate::flow::priced::{MOST_HUBS, Opportunities};
use crate::problem::{PortId, Service};
use crate::search::context::Context;
use crate::search::deployment::Deployment;
use crate::search::edit::tidy;
use crate::search::moves::Subproblem;

pub struct Seed {
    pub shape: Shape,
    pub slot: usize,
    pub class: usize,
    pub calls: Vec<PortId>,
    /// Where cargo may change to or from other services.
    pub hubs: Vec<PortId>,
    /// Whether the cargo on board keeps its rides, or must find its way again.
    pub keeps_cargo: bool,
}

pub struct Seeder<'a> {
    pub context: &'a Context,
    pub plan: &'a Deployment,
    pub opportunities: &'a Opportunities,
    pub subproblem: &'a Subproblem,
    /// Services from whose calls a new one may begin.
    pub models: &'a [Service],
    pub rng: &'a mut Rng,
}

impl Seeder<'_> {
    pub fn draw(&mut self, shape: Shape) -> Option<Seed> {
        let Context { problem, distances, .. } = self.context;
        let slot = if shape == Shape::Open { self.subproblem.free? } else { self.used_slot()? };
        let old = &self.plan.services[slot];
        let is_same = shape == Shape::Alter || shape == Shape::Reopen && self.rng.u8(..4) > 0;
        let class = if is_same { old.class } else { self.rng.usize(..problem.classes.len()) };
        (shape != Shape::Reclass || class != old.class).then_some(())?;
        let has_vessels = is_same || self.plan.spare_vessels(problem, class) > 0;
        (has_vessels || self.rng.u8(..4) == 0).then_some(())?;

        let mut met = vec![0; problem.ports.len()];
        let others = self.plan.services.iter().enumerate().filter(|each| each.0 != slot);
        others.flat_map(|each| &each.1.calls).for_each(|port| met[port.index()] += 1);
        let goes_on = matches!(shape, Shape::Alter | Shape::Reclass);
        let mut calls = match self.rng.choice(self.models) {
            _ if goes_on => old.calls.clone(),
            Some(model) if self.rng.f64() < self.context.settings.model_share => {
                model.calls.clone()
            }
            _ => self.first_calls(class, old, &met)?,
        };
        calls.retain(|&port| distances.admits(class, port));
        tidy(&mut calls);
        (2..=self.context.room.min(problem.most_calls())).contains(&calls.len()).then_some(())?;

        let mut hubs = calls.clone();
        if self.rng.bool() {
            let port = *self.rng.choice(&calls)?;
            hubs.extend(self.hub_near(class, port, &met));
        }
        hubs.retain(|port| met[port.index()] > 0);
        hubs.sort_unstable_by_key(|&port| (Reverse(met[port.index()]), port));
        hubs.dedup();
        hubs.truncate(MOST_HUBS);
        let keeps_cargo = goes_on && self.rng.u8(..4) > 0;
        Some(Seed { shape, slot, class, calls, hubs, keeps_cargo })
    }

    /// Where changes are limited, one that is changed already is as likely as all the others.
    fn used_slot(&mut self) -> Option<usize> {
        let (used, services) = (&self.subproblem.used, &self.plan.services);
        let Some(reference) = &self.context.reference else {
            return self.rng.choice(used).copied();
        };
        let mut changed = reference.changed_slots(services);
        changed.retain(|slot| used.contains(slot));
        let slots = if changed.is_empty() || self.rng.bool() { used } else { &changed };
        self.rng.choice(slots).copied().filter(|slot| !reference.locked.contains(slot))
    }

    /// Two ports of the old service or of some rejected cargo, and hubs near them.
    fn first_calls(&mut self, class: usize, old: &Service, met: &[u32]) -> Option<Vec<PortId>> {
        let admits = |port: PortId| self.context.distances.admits(class, port);
        let mut lane = match self.rng.choice(&old.calls) {
            Some(&port) if self.rng.u8(..3) > 0 => [port, *self.rng.choice(&old.calls)?],
            _ => (0..8).find_map(|_| {
                self.opportunities
                    .rejected(self.rng)
                    .filter(|lane| lane.iter().copied().any(admits))
            })?,
        };
        self.rng.shuffle(&mut lane);
        lane.sort_by_key(|&port| !admits(port));
        let mut calls = vec![lane[0], self.hub_near(class, lane[0], met)?];
        if self.rng.bool() {
            calls.push(self.hub_near(class, lane[1], met)?);
            calls.extend(self.rng.bool().then_some(lane[1]));
        }
        Some(calls)
    }

    /// Of a port and a few near it, the one at which other services make most calls.
    fn hub_near(&mut self, class: usize, port: PortId, met: &[u32]) -> Option<PortId> {
        let distances = &self.context.distances;
        let near = (0..self.rng.usize(2..9)).filter_map(|_| distances.near(class, port, self.rng));
        let admitted = near.chain([port]).filter(|&port| distances.admits(class, port));
        admitted.max_by_key(|port| met[port.index()])
    }
}
