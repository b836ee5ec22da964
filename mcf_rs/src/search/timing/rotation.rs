//! One rotation with the deadlines that fall on it, and its best hours for each number of vessels.

use fastrand::Rng;

use super::speeds::{Fit, MOST_LEGS, Speeds, Stretch};
use crate::flow::priced::{Deadline, Deadlines};
use crate::problem::{PortId, Problem, Rules, Service, Timetable};
use crate::schedule::{Passage, Voyage, WEEK_HOURS};

#[derive(Default)]
pub struct Rotation {
    pub service: Service,
    voyage: Voyage,
    speeds: Speeds,
    /// The fewest vessels that can sail it in whole hours.
    pub fewest: u32,
    fits: Vec<(u32, Fit)>,
    /// Before each call, twice round the service: the least hours at sea, and the hours in port.
    before: Vec<(f32, f32)>,
    /// Per port, a bit for each call there.
    positions: Vec<u64>,
}

impl Rotation {
    /// Take a service's class, calls and routes. It has at most [`MOST_LEGS`] legs.
    pub fn reset(&mut self, problem: &Problem, service: Service) {
        self.positions.resize(problem.ports.len(), 0);
        self.service.calls.iter().for_each(|port| self.positions[port.index()] = 0);
        let class = &problem.classes[service.class];
        let passages = &mut self.speeds.passages;
        passages.clear();
        passages.extend(
            service.legs().map(|(from, to, via)| Passage::new(problem, class, from, to, via)),
        );
        passages.extend_from_within(..);
        self.before.clear();
        let mut sum = (0.0, 0.0);
        for (leg, &port) in passages.iter().zip(service.calls.iter().cycle()) {
            self.before.push(sum);
            sum = (sum.0 + leg.least_hours as f32, sum.1 + problem.stay_hours(port) as f32);
        }
        for (position, port) in service.calls.iter().enumerate() {
            self.positions[port.index()] |= 1 << position;
        }
        self.voyage = Voyage::new(problem, class, service.legs());
        let least_hours: f64 = self.speeds.legs().iter().map(|leg| leg.least_hours).sum();
        self.fewest = ((least_hours + self.voyage.port_hours) / WEEK_HOURS).ceil() as u32;
        self.service = service;
        self.speeds.stretches.clear();
        self.fits.clear();
    }

    /// The weeks of a round trip at a speed.
    pub fn weeks(&self, speed_knots: f64) -> f64 {
        (self.voyage.distance_nm / speed_knots + self.voyage.port_hours) / WEEK_HOURS
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.speeds.work)
    }

    /// The quickest ride between two ports, as positions twice round the service.
    #[inline(always)]
    fn ride(&self, from: PortId, to: PortId) -> Option<(usize, usize)> {
        let (mut boards, alights) = (self.positions[from.index()], self.positions[to.index()]);
        let alights = u128::from(alights) | u128::from(alights) << self.service.calls.len();
        let mut best = (f32::INFINITY, None);
        while boards != 0 && alights != 0 {
            let first = boards.trailing_zeros() as usize;
            let end = first + (alights >> first).trailing_zeros() as usize;
            let hours = self.before[end].0 + self.before[end].1
                - self.before[first].0
                - self.before[first].1;
            if hours < best.0 && end > first {
                best = (hours, Some((first, end)));
            }
            boards &= boards - 1;
        }
        best.1
    }

    /// Take a deadline on the ride between two ports, and say whether it can be met.
    #[inline(always)]
    fn require(&mut self, from: PortId, to: PortId, hours: f32, worth_usd: f32) -> bool {
        let Some((first, end)) = self.ride(from, to) else { return false };
        let hours = (hours - (self.before[end].1 - self.before[first + 1].1) + 1e-3).floor();
        let possible = hours >= self.before[end].0 - self.before[first].0;
        if possible {
            self.speeds.stretches.push(Stretch {
                first: first as u8,
                end: end as u8,
                hours,
                worth_usd,
            });
        }
        possible
    }

    /// Take those deadlines whose ports the rotation has, with their worth times `weight`.
    pub fn add_deadlines(&mut self, deadlines: &[Deadline], weight: f32) {
        self.speeds.work += deadlines.len() as u64 / 2;
        for deadline in deadlines {
            let Deadline { from, to, hours, waits, worth_usd, .. } = *deadline;
            self.require(from, to, hours - waits, weight * worth_usd);
        }
    }

    /// Take the limits of the cargo that could now go direct, from or to a port not in `old`.
    pub fn add_direct_cargo(
        &mut self,
        problem: &Problem,
        deadlines: &Deadlines,
        old: &[PortId],
        weight: f32,
    ) {
        let (calls, capacity_ffe) =
            (self.service.calls.clone(), problem.classes[self.service.class].capacity_ffe as f32);
        let is_first =
            |at: usize, port: PortId| self.positions[port.index()].trailing_zeros() as usize == at;
        let ports: Vec<_> = (0..)
            .zip(calls)
            .filter(|&(at, port)| is_first(at, port))
            .map(|(_, port)| (port, !old.contains(&port)))
            .collect();
        for (&(from, new_from), &(to, new_to)) in
            ports.iter().flat_map(|from| ports.iter().map(move |to| (from, to)))
        {
            let cargo = if new_from || new_to { deadlines.direct(from, to) } else { continue };
            if cargo.worth_usd > 0.0 && cargo.hours.is_finite() {
                let share = (capacity_ffe / cargo.ffe).min(1.0);
                self.require(from, to, cargo.hours, weight * share * cargo.worth_usd);
            }
        }
    }

    /// What the rotation costs at one speed, which no timetable beats.
    pub fn least_usd(&self, problem: &Problem, vessels: u32) -> f64 {
        self.voyage.sail(problem, &problem.classes[self.service.class], vessels).total_usd()
    }

    /// What the rotation costs with at least [`Rotation::fewest`] vessels, late cargo included.
    pub fn cost_usd(&mut self, problem: &Problem, vessels: u32, rng: &mut Rng) -> f64 {
        let fit = self.fit(vessels, rng);
        let even_usd = self.speeds.fuel_usd(&self.even(vessels));
        self.least_usd(problem, vessels) + fit.fuel_usd - even_usd + fit.late_usd
    }

    fn even(&self, vessels: u32) -> [f64; MOST_LEGS] {
        let total = self.voyage.sailing_hours(vessels);
        self.speeds.even(total, &[f64::INFINITY; MOST_LEGS]).expect("there are enough vessels")
    }

    fn fit(&mut self, vessels: u32, rng: &mut Rng) -> Fit {
        if let Some(known) = self.fits.iter().find(|fit| fit.0 == vessels) {
            return known.1;
        }
        let fit = self.speeds.fit(self.voyage.sailing_hours(vessels), self.even(vessels), rng);
        self.fits.push((vessels, fit));
        fit
    }

    /// The service with its timetable, and the worth of the deadlines that it meets.
    pub fn finish(&mut self, problem: &Problem, vessels: u32, rng: &mut Rng) -> (Service, f64) {
        let mut fit = self.fit(vessels, rng);
        self.speeds.finish(self.voyage.sailing_hours(vessels), &mut fit.hours);
        let hours = fit.hours[..self.service.calls.len()].to_vec();
        let start_hour = (problem.rules == Rules::Scheduled).then(|| rng.u8(..168).into());
        let all_usd: f32 = self.speeds.stretches.iter().map(|stretch| stretch.worth_usd).sum();
        let service =
            Service { vessels, timetable: Timetable { hours, start_hour }, ..self.service.clone() };
        (service, f64::from(all_usd) - fit.late_usd)
    }
}
