//! A network so far, with the cargo and vessels that it leaves over.

use std::sync::Arc;

use super::stage::Stage;
use crate::account::Account;
use crate::cost::Voyage;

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
pub(super) struct Quay {
    pub outbound: Lane,
    pub inbound: Lane,
    /// The rejected cargo, out and in, whose other end has a service.
    pub linked_ffe: [f32; 2],
}

pub struct State {
    pub stage: Arc<Stage>,
    pub profit_usd: f64,
    /// Per class: the vessels that no service needs; negative beyond a relaxed fleet.
    pub spare: Vec<f64>,
    /// Per class.
    pub(super) services: Vec<usize>,
    pub(super) lanes: Vec<Lane>,
    pub(super) quays: Vec<Quay>,
    /// By `[class][port]`: the estimated gain of the best shuttle that can be sailed from there.
    shuttle_usd: Vec<Option<f32>>,
}

impl State {
    /// `account` must be that of a network on the stage's problem.
    pub fn new(stage: Arc<Stage>, account: &Account) -> Self {
        let (problem, ports) = (&*stage.problem, stage.ports);
        let mut lanes = vec![Lane::default(); ports * ports];
        let carried = account.carried_ffe.iter().zip(&stage.margin_usd);
        for (demand, (carried_ffe, margin_usd)) in problem.demands.iter().zip(carried) {
            let ffe = (demand.ffe - carried_ffe).min(1e12) as f32;
            if ffe > LEAST_FFE && *margin_usd > 0.0 {
                let lane = Lane { ffe, usd: ffe * margin_usd, ..Lane::default() };
                lanes[stage.pair(demand.origin.index(), demand.destination.index())].add(lane);
            }
        }
        let mut spare: Vec<_> = problem.classes.iter().map(|c| f64::from(c.vessels)).collect();
        let mut services = vec![0; spare.len()];
        let mut loads_ffe = account.leg_load_ffe.iter();
        for service in &account.services {
            let (class, capacity_ffe) = (service.class, stage.capacity_ffe(service.class));
            for ((from, to, _), load_ffe) in service.legs().zip(&mut loads_ffe) {
                let room_ffe = (capacity_ffe - *load_ffe as f32).max(0.0);
                let lane = Lane { capacity_ffe, room_ffe, ..Lane::default() };
                lanes[stage.pair(from.index(), to.index())].add(lane);
            }
            let voyage = Voyage::new(problem, &problem.classes[class], service.legs());
            spare[class] -= stage.vessels(class, voyage);
            services[class] += 1;
        }
        let (quays, profit_usd) = (quays(&lanes, ports), account.costs.profit_usd());
        let mut state =
            State { stage, profit_usd, spare, services, lanes, quays, shuttle_usd: Vec::new() };
        state.shuttle_usd = (0..state.spare.len() * ports)
            .map(|index| state.best_shuttle_usd(index / ports, index % ports))
            .collect();
        state
    }

    fn best_shuttle_usd(&self, class: usize, port: usize) -> Option<f32> {
        let stage = &*self.stage;
        let capacity_ffe = stage.capacity_ffe(class);
        let worth_usd = |lane: Lane| lane.usd * (capacity_ffe / lane.ffe).min(1.0);
        let quotes = &stage.shuttles[(class * stage.ports + port) * stage.ports..][..stage.ports];
        let gains = quotes.iter().enumerate().filter_map(|(other, quote)| {
            let quote = quote.filter(|q| !stage.is_standard() || q.vessels <= self.spare[class])?;
            let (out, back) = (self.lane(port, other), self.lane(other, port));
            Some(worth_usd(out) + worth_usd(back) - quote.cost_usd)
        });
        gains.reduce(f32::max)
    }

    pub(super) fn lane(&self, from: usize, to: usize) -> Lane {
        self.lanes[self.stage.pair(from, to)]
    }

    /// `None` if the class cannot begin a service at the port.
    pub(super) fn shuttle_usd(&self, class: usize, port: usize) -> Option<f32> {
        self.shuttle_usd[class * self.stage.ports + port]
    }

    /// The gain of the class's best shuttle; `None` if it can sail no service.
    pub(super) fn class_usd(&self, class: usize) -> Option<f32> {
        (0..self.stage.ports).filter_map(|port| self.shuttle_usd(class, port)).reduce(f32::max)
    }

    pub(super) fn service_count(&self) -> usize {
        self.services.iter().sum()
    }

    /// Whether no service can be added, or none could carry more.
    pub fn is_final(&self) -> bool {
        self.service_count() >= self.stage.most_services
            || self.quays.iter().all(|quay| quay.outbound.ffe == 0.0)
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

fn quays(lanes: &[Lane], ports: usize) -> Vec<Quay> {
    let mut quays = vec![Quay::default(); ports];
    let pairs = || (0..ports).flat_map(|from| (0..ports).map(move |to| (from, to))).zip(lanes);
    for ((from, to), &lane) in pairs() {
        quays[from].outbound.add(lane);
        quays[to].inbound.add(lane);
    }
    for ((from, to), lane) in pairs() {
        for (way, port, other) in [(0, from, to), (1, to, from)] {
            if quays[other].outbound.capacity_ffe > 0.0 {
                quays[port].linked_ffe[way] += lane.ffe;
            }
        }
    }
    quays
}
