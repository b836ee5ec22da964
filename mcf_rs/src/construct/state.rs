//! A network so far, with the cargo and vessels that it leaves over.

use std::sync::Arc;

use super::precomputed::Precomputed;
use crate::account::Account;
use crate::cargo::{Model, NO_FFE, Resource};
use crate::problem::{Demand, Problem};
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
    /// Per lane, if there is any optional rule: its cargo that can do without each resource.
    pub(super) exempt_ffe: Vec<[f32; Resource::COUNT]>,
    pub(super) port_totals: Vec<PortTotals>,
    /// By `[class][port]`: the estimated gain of the best shuttle that can be sailed from there.
    shuttle_usd: Vec<Option<f32>>,
}

impl State {
    /// `account` must be that of a network on the same problem.
    pub fn new(precomputed: Arc<Precomputed>, account: &Account) -> Self {
        let (problem, ports) = (&*precomputed.problem, precomputed.ports);
        let mut lanes = vec![Lane::default(); ports * ports];
        let mut exempt_ffe = Vec::new();
        exempt_ffe
            .resize(if precomputed.rules.any() { lanes.len() } else { 0 }, [0.0; Resource::COUNT]);
        let boxes_usd = boxes_usd(problem, account);
        let carried = account.carried_ffe.iter().zip(&precomputed.margin_usd);
        for (at, (demand, (carried_ffe, &own_usd))) in
            problem.demands.iter().zip(carried).enumerate()
        {
            let ffe = (demand.ffe - carried_ffe).min(1e12) as f32;
            let margin_usd = own_usd + boxes_usd.get(at).unwrap_or(&0.0);
            if ffe > LEAST_FFE && own_usd.min(margin_usd) > 0.0 {
                let pair = precomputed.pair(demand.origin.index(), demand.destination.index());
                lanes[pair].add(Lane { ffe, usd: ffe * margin_usd, ..Lane::default() });
                for (exempt_ffe, resource) in
                    exempt_ffe.get_mut(pair).into_iter().flatten().zip(Resource::ALL)
                {
                    *exempt_ffe += if resource.is_used_by(Some(demand)) { 0.0 } else { ffe };
                }
            }
        }
        let mut spare: Vec<_> = problem.classes.iter().map(|c| f64::from(c.vessels)).collect();
        let mut services = vec![0; spare.len()];
        let mut loads_ffe = account.leg_load_ffe.iter();
        for service in &account.network.services {
            let class = service.class;
            for ((from, to, _), load_ffe) in service.legs().zip(&mut loads_ffe) {
                let capacity_ffe =
                    problem.capacity_ffe(&problem.classes[class], from, to).min(1e12) as f32;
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
            exempt_ffe,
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
        let worth_usd = |from, to| {
            let (lane, most_ffe) =
                (self.lane(from, to), self.most_ffe(class, precomputed.pair(from, to)));
            lane.usd * (capacity_ffe.min(most_ffe) / lane.ffe).min(1.0)
        };
        let estimates = &precomputed.shuttles
            [(class * precomputed.ports + port) * precomputed.ports..][..precomputed.ports];
        let gains = estimates.iter().enumerate().filter_map(|(other, estimate)| {
            let estimate = estimate
                .filter(|q| !precomputed.counts_vessels() || q.vessels <= self.spare[class])?;
            Some(worth_usd(port, other) + worth_usd(other, port) - estimate.cost_usd)
        });
        gains.reduce(f32::max)
    }

    pub(super) fn lane(&self, from: usize, to: usize) -> Lane {
        self.lanes[self.precomputed.pair(from, to)]
    }

    /// The most of a lane's cargo that the optional rules let a class carry directly.
    #[inline]
    pub(super) fn most_ffe(&self, class: usize, pair: usize) -> f32 {
        let Some(exempt_ffe) = self.exempt_ffe.get(pair) else { return f32::INFINITY };
        let limits_ffe = self.precomputed.shuttle_ffe[class * self.lanes.len() + pair];
        limits_ffe
            .iter()
            .zip(exempt_ffe)
            .map(|(limit, exempt)| limit + exempt)
            .fold(f32::INFINITY, f32::min)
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

/// Per demand, if empties count: what it gains by taking a box from where they pile up, or loses
/// by leaving one there.
///
/// That is the cost of the imbalance, or if less of the lifts that would bring the box back. They
/// pile up where the cargo so far leaves a surplus or, at a port in balance, where all demand would.
fn boxes_usd(problem: &Problem, account: &Account) -> Vec<f32> {
    let Some(imbalance_usd) = problem.parameters.imbalance_usd_per_ffe else { return Vec::new() };
    let mut offered_ffe = vec![0.0; problem.ports.len()];
    for demand in &problem.demands {
        offered_ffe[demand.origin.index()] -= demand.ffe;
        offered_ffe[demand.destination.index()] += demand.ffe;
    }
    let surplus_ffe = account.flow.surplus_ffe(problem, &Model::of(problem, &account.network));
    let piles_up = |port: usize| match surplus_ffe[port].abs() > f64::from(LEAST_FFE) {
        true => surplus_ffe[port] > 0.0,
        false => offered_ffe[port] > NO_FFE,
    };
    let box_usd = |demand: &Demand| {
        let ends = [demand.origin, demand.destination];
        let lifts_usd: f64 = ends.iter().map(|&port| problem.empty_lift_usd(port)).sum();
        let [from, to] = ends.map(|port| f32::from(piles_up(port.index())));
        (from - to) * imbalance_usd.min(lifts_usd) as f32
    };
    problem.demands.iter().map(box_usd).collect()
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
