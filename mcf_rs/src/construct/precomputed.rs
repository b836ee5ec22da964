//! What stays the same throughout an episode.

use std::sync::Arc;

use crate::cargo::{CargoRules, Loop, Resource};
use crate::flow::priced::Commodities;
use crate::problem::{MAX_CALLS, SERVICE_CALLS, Service};
use crate::problem::{PortId, Problem, Via};
use crate::schedule::{Voyage, WEEK_HOURS, mile_usd, vessel_usd};

/// A port hears from itself, its three nearest ports and its four largest other trading partners.
pub const NEIGHBOURS: usize = 8;
const NEAREST: usize = 4;

/// The cheapest route for a class. It is infinitely long if the leg is forbidden.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub via: Via,
    pub distance_nm: f64,
    fee_usd: f64,
}

/// What a voyage takes from the fleet and is expected to cost.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub vessels: f64,
    pub cost_usd: f32,
}

/// Tables of port pairs are indexed by [`Precomputed::pair`].
pub struct Precomputed {
    pub problem: Arc<Problem>,
    /// The unit of money: a week of the average vessel.
    pub vessel_usd: f64,
    /// The unit of cargo: the capacity of the average vessel.
    pub(super) vessel_ffe: f32,
    pub(super) ports: usize,
    pub(super) most_services: usize,
    pub(super) rules: CargoRules,
    legs: Vec<Leg>,
    /// By `[class][pair]`, if there is any optional rule: see [`Loop::shuttle_ffe`].
    pub(super) shuttle_ffe: Vec<[f32; Resource::COUNT]>,
    /// By `[class][pair]`: the service that calls at just those two ports.
    pub(super) shuttles: Vec<Option<Estimate>>,
    /// The shortest leg of any class.
    pub(super) distance_nm: Vec<f32>,
    /// Per demand; zero if it loses money, or if no vessel can reach one of its ends.
    pub(super) margin_usd: Vec<f32>,
    pub(super) demand_ffe: Vec<f32>,
    /// The longest transit that any of a pair's demands allows.
    pub(super) allowed_hours: Vec<f32>,
    pub(super) neighbours: Vec<[usize; NEIGHBOURS]>,
}

impl Precomputed {
    pub fn new(problem: Arc<Problem>) -> Self {
        let (ports, classes) = (problem.ports.len(), problem.classes.len());
        let count = |class: &crate::problem::VesselClass| f64::from(class.vessels.max(1));
        let fleet_ffe: f64 = problem.classes.iter().map(|c| count(c) * c.capacity_ffe).sum();
        let mut precomputed = Precomputed {
            vessel_usd: vessel_usd(&problem, Commodities::new(&problem).mean_margin_usd.into()),
            vessel_ffe: (fleet_ffe / problem.classes.iter().map(count).sum::<f64>()) as f32,
            ports,
            most_services: (2 * ports).min(MAX_CALLS / SERVICE_CALLS),
            rules: CargoRules::of(&problem),
            shuttle_ffe: Vec::new(),
            legs: cheapest_legs(&problem),
            shuttles: Vec::new(),
            distance_nm: vec![f32::INFINITY; ports * ports],
            margin_usd: Vec::new(),
            demand_ffe: vec![0.0; ports * ports],
            allowed_hours: vec![0.0; ports * ports],
            neighbours: Vec::new(),
            problem,
        };
        let mut reachable = vec![false; ports];
        precomputed.shuttles = vec![None; classes * ports * ports];
        for (index, leg) in precomputed.legs.iter().enumerate() {
            let (class, pair) = (index / (ports * ports), index % (ports * ports));
            let (from, to) = (pair / ports, pair % ports);
            precomputed.distance_nm[pair] =
                precomputed.distance_nm[pair].min(leg.distance_nm as f32);
            let out = precomputed.extend(Voyage::default(), class, from, to);
            let fleet = precomputed.problem.classes[class].vessels.into();
            precomputed.shuttles[index] =
                precomputed.estimate(class, precomputed.extend(out, class, to, from), fleet);
            reachable[from] |= precomputed.shuttles[index].is_some();
            if precomputed.rules.any() {
                let (problem, ends) =
                    (&*precomputed.problem, [from, to].map(|at| PortId(at as u16)));
                let limits_ffe = Loop::shuttle_ffe(problem, &problem.classes[class], ends);
                precomputed.shuttle_ffe.push(limits_ffe.map(|ffe| ffe.min(1e12) as f32));
            }
        }
        let mut trade_usd = vec![0.0; ports * ports];
        for demand in &precomputed.problem.demands {
            let (from, to) = (demand.origin.index(), demand.destination.index());
            let margin_usd = precomputed.problem.margin_usd(demand).clamp(0.0, 1e12) as f32;
            let margin_usd = if reachable[from] && reachable[to] { margin_usd } else { 0.0 };
            precomputed.margin_usd.push(margin_usd);
            precomputed.demand_ffe[from * ports + to] += demand.ffe.min(1e12) as f32;
            let hours = &mut precomputed.allowed_hours[from * ports + to];
            *hours = hours.max(precomputed.problem.allowed_hours(demand) as f32);
            for pair in [from * ports + to, to * ports + from] {
                trade_usd[pair] += margin_usd * demand.ffe.min(1e12) as f32;
            }
        }
        precomputed.neighbours =
            (0..ports).map(|port| precomputed.neighbours_of(port, &trade_usd)).collect();
        precomputed
    }

    fn neighbours_of(&self, port: usize, trade_usd: &[f32]) -> [usize; NEIGHBOURS] {
        let mut others: Vec<_> = (0..self.ports).filter(|&other| other != port).collect();
        let (distance, trade) = (
            |other: &usize| self.distance_nm[self.pair(port, *other)],
            |other: &usize| trade_usd[self.pair(port, *other)],
        );
        others.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let nearest = others.len().min(NEAREST - 1);
        others[nearest..].sort_by(|a, b| trade(b).total_cmp(&trade(a)));
        let mut neighbours = [port; NEIGHBOURS];
        neighbours[1..].iter_mut().zip(others).for_each(|(place, other)| *place = other);
        neighbours
    }

    pub(super) fn pair(&self, from: usize, to: usize) -> usize {
        from * self.ports + to
    }

    pub(super) fn counts_vessels(&self) -> bool {
        self.problem.rules.counts_vessels()
    }

    pub(super) fn capacity_ffe(&self, class: usize) -> f32 {
        self.problem.classes[class].capacity_ffe.min(1e12) as f32
    }

    pub(super) fn leg(&self, class: usize, from: usize, to: usize) -> Leg {
        self.legs[class * self.ports * self.ports + self.pair(from, to)]
    }

    /// The voyage with one more call, and the leg that leaves it.
    pub(super) fn extend(&self, voyage: Voyage, class: usize, from: usize, to: usize) -> Voyage {
        let (problem, leg) = (&*self.problem, self.leg(class, from, to));
        let ports = (PortId(from as u16), PortId(to as u16));
        voyage.and(problem, &problem.classes[class], ports, leg.distance_nm, leg.fee_usd)
    }

    /// Under the standard rules, the fewest that can sail the voyage.
    pub(super) fn vessels(&self, class: usize, voyage: Voyage) -> f64 {
        if self.counts_vessels() {
            voyage.fewest_vessels(&self.problem, &self.problem.classes[class]).into()
        } else {
            self.weeks(class, voyage)
        }
    }

    /// The length of the voyage at design speed.
    pub(super) fn weeks(&self, class: usize, voyage: Voyage) -> f64 {
        let knots = self.problem.classes[class].design_speed_knots;
        voyage.hours_at(knots) / WEEK_HOURS
    }

    /// `None` if a leg is forbidden or, where the fleet is a hard limit, `spare` is too few.
    pub(super) fn estimate(&self, class: usize, voyage: Voyage, spare: f64) -> Option<Estimate> {
        let vessels = self.vessels(class, voyage);
        if !voyage.distance_nm.is_finite() || (self.counts_vessels() && vessels > spare) {
            return None;
        }
        let sail = |count: f64| {
            let count = count.min(spare).max(vessels) as u32;
            voyage.sail(&self.problem, &self.problem.classes[class], count)
        };
        let cost_usd = if self.counts_vessels() {
            let weeks = self.weeks(class, voyage);
            sail(weeks.floor()).total_usd().min(sail(weeks.ceil()).total_usd())
        } else {
            // A vessel in use also forgoes its income as a spare one.
            let sailing = sail(0.0);
            sailing.total_usd() + sailing.charter_usd
        };
        Some(Estimate { vessels, cost_usd: cost_usd.clamp(-1e30, 1e30) as f32 })
    }

    /// The pace of a voyage, with any waiting, on the number of spare vessels that costs least.
    pub(super) fn hours_per_nm(&self, class: usize, voyage: Voyage, spare: f64) -> f64 {
        let cost_usd = |count: f64| {
            voyage.sail(&self.problem, &self.problem.classes[class], count as u32).total_usd()
        };
        let mut count = self.vessels(class, voyage);
        while count + 1.0 <= spare && cost_usd(count + 1.0) < cost_usd(count) {
            count += 1.0;
        }
        voyage.sailing_hours(count as u32) / voyage.distance_nm.max(1.0)
    }

    /// The service of a closed [`super::Rotation`], with no vessels allocated.
    pub fn service(&self, class: usize, calls: &[usize]) -> Service {
        let legs = calls.iter().zip(calls.iter().cycle().skip(1));
        Service {
            class,
            calls: calls.iter().map(|&port| PortId(port as u16)).collect(),
            via: legs.map(|(&from, &to)| self.leg(class, from, to).via).collect(),
            ..Service::default()
        }
    }
}

fn cheapest_legs(problem: &Problem) -> Vec<Leg> {
    let forbidden = Leg { via: Via::Open, distance_nm: f64::INFINITY, fee_usd: 0.0 };
    let mut legs = Vec::new();
    for class in &problem.classes {
        let mile_usd = mile_usd(problem, class);
        let cost_usd = |leg: &Leg| leg.fee_usd + mile_usd * leg.distance_nm;
        for from in problem.port_ids() {
            for to in problem.port_ids() {
                let allowed = problem.admits_leg(class, from, to);
                let routes =
                    problem.open_routes(class, from, to).filter_map(|(via, distance_nm)| {
                        Some(Leg {
                            via,
                            distance_nm,
                            fee_usd: class.fee_usd(via).filter(|_| allowed)?,
                        })
                    });
                let cheapest = routes.min_by(|a, b| cost_usd(a).total_cmp(&cost_usd(b)));
                legs.push(cheapest.unwrap_or(forbidden));
            }
        }
    }
    legs
}
