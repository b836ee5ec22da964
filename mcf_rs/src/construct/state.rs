//! A network so far, with the cargo and vessels that it leaves over.

use std::sync::Arc;

use super::precomputed::Precomputed;
use crate::account::Account;
use crate::schedule::Voyage;

/// Less rejected cargo than this is not worth describing.
const LEAST_FFE: f32 = 1e-3;

/// The cargo between two ports.
#[derive(Clone, Copy, Default)]
pub(super) struct Lane {
    /// What is rejected, though it is worth carrying, and what carrying it would gain.
    pub ffe: f32,
    pub usd: f32,
    /// The legs that join the ports directly: their capacity, and the unused part of it.
    pub capacity_ffe: f32,
    pub room_ffe: f32,
}

impl Lane {
    fn add(&mut self, other: Lane) {
        self.ffe += other.ffe;
        self.usd += other.usd;
        self.capacity_ffe += other.capacity_ffe;
        self.room_ffe += other.room_ffe;
    }

    pub fn margin_usd(&self) -> f32 {
        if self.ffe > 0.0 { self.usd / self.ffe } else { 0.0 }
    }
}

/// The sums of a port's lanes.
#[derive(Clone, Copy, Default)]
pub(super) struct PortTotals {
    pub outbound: Lane,
    pub inbound: Lane,
    /// The rejected cargo, out and in, whose other end has a service.
    pub linked_ffe: [f32; 2],
}

pub struct State {
    pub precomputed: Arc<Precomputed>,
    pub profit_usd: f64,
    /// Per class: the vessels that no service needs; negative beyond a relaxed fleet.
    pub spare: Vec<f64>,
    /// Per class.
    pub(super) services: Vec<usize>,
    pub(super) lanes: Vec<Lane>,
    pub(super) port_totals: Vec<PortTotals>,
    /// By `[class][port]`: the estimated gain of the best shuttle that can be sailed from there.
    shuttle_usd: Vec<Option<f32>>,
}

impl State {
    /// `account` must be that of a network on the same problem.
    pub fn new(precomputed: Arc<Precomputed>, account: &Account) -> Self {
        let (problem, ports) = (&*precomputed.problem, precomputed.ports);
        let mut lanes = vec![Lane::default(); ports * ports];
        let carried = account.carried_ffe.iter().zip(&precomputed.margin_usd);
        for (demand, (carried_ffe, margin_usd)) in problem.demands.iter().zip(carried) {
            let ffe = (demand.ffe - carried_ffe).min(1e12) as f32;
            if ffe > LEAST_FFE && *margin_usd > 0.0 {
                let lane = Lane { ffe, usd: ffe * margin_usd, ..Lane::default() };
                lanes[precomputed.pair(demand.origin.index(), demand.destination.index())]
                    .add(lane);
            }
        }
        let mut spare: Vec<_> = problem.classes.iter().map(|c| f64::from(c.vessels)).collect();
        let mut services = vec![0; spare.len()];
        let mut loads_ffe = account.leg_load_ffe.iter();
        for service in &account.network.services {
            let (class, capacity_ffe) = (service.class, precomputed.capacity_ffe(service.class));
            for ((from, to, _), load_ffe) in service.legs().zip(&mut loads_ffe) {
                let room_ffe = (capacity_ffe - *load_ffe as f32).max(0.0);
                let lane = Lane { capacity_ffe, room_ffe, ..Lane::default() };
                lanes[precomputed.pair(from.index(), to.index())].add(lane);
            }
            let voyage = Voyage::of(problem, service);
            spare[class] -= precomputed.vessels(class, voyage);
            services[class] += 1;
        }
        let (port_totals, profit_usd) = (port_totals(&lanes, ports), account.costs.profit_usd());
        let mut state = State {
            precomputed,
            profit_usd,
            spare,
            services,
            lanes,
            port_totals,
            shuttle_usd: Vec::new(),
        };
        state.shuttle_usd = (0..state.spare.len() * ports)
            .map(|index| state.best_shuttle_usd(index / ports, index % ports))
            .collect();
        state
    }

    fn best_shuttle_usd(&self, class: usize, port: usize) -> Option<f32> {
        let precomputed = &*self.precomputed;
        let capacity_ffe = precomputed.capacity_ffe(class);
        let worth_usd = |lane: Lane| lane.usd * (capacity_ffe / lane.ffe).min(1.0);
        let estimates = &precomputed.shuttles
            [(class * precomputed.ports + port) * precomputed.ports..][..precomputed.ports];
        let gains = estimates.iter().enumerate().filter_map(|(other, estimate)| {
            let estimate = estimate
                .filter(|q| !precomputed.counts_vessels() || q.vessels <= self.spare[class])?;
            let (out, back) = (self.lane(port, other), self.lane(other, port));
            Some(worth_usd(out) + worth_usd(back) - estimate.cost_usd)
        });
        gains.reduce(f32::max)
    }

    pub(super) fn lane(&self, from: usize, to: usize) -> Lane {
        self.lanes[self.precomputed.pair(from, to)]
    }

    /// `None` if the class cannot begin a service at the port.
    pub(super) fn shuttle_usd(&self, class: usize, port: usize) -> Option<f32> {
        self.shuttle_usd[class * self.precomputed.ports + port]
    }

    /// The gain of the class's best shuttle; `None` if it can sail no service.
    pub(super) fn class_usd(&self, class: usize) -> Option<f32> {
        (0..self.precomputed.ports)
            .filter_map(|port| self.shuttle_usd(class, port))
            .reduce(f32::max)
    }

    pub(super) fn service_count(&self) -> usize {
        self.services.iter().sum()
    }

    /// Whether no service can be added, or none could carry more.
    pub fn is_final(&self) -> bool {
        self.service_count() >= self.precomputed.most_services
            || self.port_totals.iter().all(|totals| totals.outbound.ffe == 0.0)
            || self.shuttle_usd.iter().all(Option::is_none)
    }

    /// The classes that can sail some service, then whether the episode may stop.
    pub fn class_mask(&self) -> impl Iterator<Item = bool> {
        let is_final = self.is_final();
        (0..self.spare.len())
            .map(move |class| !is_final && self.class_usd(class).is_some())
            .chain([is_final || self.service_count() > 0])
    }
}

fn port_totals(lanes: &[Lane], ports: usize) -> Vec<PortTotals> {
    let mut port_totals = vec![PortTotals::default(); ports];
    let pairs = || (0..ports).flat_map(|from| (0..ports).map(move |to| (from, to))).zip(lanes);
    for ((from, to), &lane) in pairs() {
        port_totals[from].outbound.add(lane);
        port_totals[to].inbound.add(lane);
    }
    for ((from, to), lane) in pairs() {
        for (way, port, other) in [(0, from, to), (1, to, from)] {
            if port_totals[other].outbound.capacity_ffe > 0.0 {
                port_totals[port].linked_ffe[way] += lane.ffe;
            }
        }
    }
    port_totals
}
