//! One rotation with the deadlines that fall on it, and its best hours for each number of vessels.

use fastrand::Rng;

use super::arrivals::{Arrivals, Ride, Week};
use super::buffers::Buffers;
use super::speeds::{Fit, Hours, MOST_LEGS, Speeds, Stretch};
use crate::flow::priced::{Deadline, Deadlines, DirectCargo};
use crate::problem::{PortId, Problem, Service, Timetable};
use crate::schedule::{
    Connections, Voyage, WEEK, WEEK_HOURS, fewest_for_whole_hours, passages, round_hours, spread,
    timetable_of,
};
use crate::search::context::Context;
use crate::search::cooling::Scope;

#[derive(Default)]
pub struct Rotation {
    pub service: Service,
    voyage: Voyage,
    speeds: Speeds,
    /// Used where connections are weekly.
    week: Week,
    /// Given where delays are on.
    buffers: Option<Buffers>,
    connections: Option<Connections>,
    /// The fewest vessels that can sail it, and the fewest that can in whole hours. With fewer than
    /// those it sails at one speed and states no hours, which a timetable does not allow.
    pub fewest: u32,
    fewest_in_whole_hours: u32,
    fits: Vec<(u32, Fit)>,
    /// Before each call, twice round the service: the least hours at sea, and the hours in port.
    before: Vec<(f32, f32)>,
    /// Per port, a bit for each call there.
    positions: Vec<u64>,
    /// The search's settings of these names.
    usual_wait_hours: f32,
    hours_spread: f64,
}

impl Rotation {
    /// Take a service's class, calls, stays and routes. It has at most [`MOST_LEGS`] legs.
    pub fn reset(&mut self, context: &Context, service: Service, rng: &mut Rng) {
        let Context { problem, settings, .. } = context;
        (self.usual_wait_hours, self.hours_spread) =
            (settings.usual_wait_hours, settings.hours_spread);
        self.positions.resize(problem.ports.len(), 0);
        self.service.calls.iter().for_each(|port| self.positions[port.index()] = 0);
        let legs = &mut self.speeds.passages;
        legs.clear();
        legs.extend(passages(problem, &service));
        if context.has_delays {
            self.buffers.get_or_insert_default().reset(context, &service, legs, rng);
        }
        legs.extend_from_within(..);
        self.before.clear();
        let mut sum = (0.0, 0.0);
        for (leg, call) in legs.iter().zip((0..service.calls.len()).cycle()) {
            self.before.push(sum);
            sum =
                (sum.0 + leg.least_hours as f32, sum.1 + service.stay_hours(problem, call) as f32);
        }
        for (position, port) in service.calls.iter().enumerate() {
            self.positions[port.index()] |= 1 << position;
        }
        self.voyage = Voyage::of(problem, &service);
        self.connections = Some(Connections::new(problem)).filter(|connections| connections.weekly);
        let berths;
        (self.fewest, berths) = fewest_for_whole_hours(problem, &service, self.speeds.legs());
        self.fewest_in_whole_hours = self.fewest;
        // A draft is to get a timetable, for which its fleet must suffice.
        if berths.is_none() && context.scope != Scope::Draft {
            let class = &problem.classes[service.class];
            self.fewest = self.fewest.min(self.voyage.fewest_vessels(problem, class));
        }
        if let Some(berths) = berths {
            self.week.berths = berths;
            self.week.stays = service.visits(problem).map(|(_, hours)| hours as i32).collect();
            self.week.rides.clear();
        }
        self.service = service;
        self.speeds.stretches.clear();
        self.fits.clear();
    }

    /// The weeks of a round trip at a speed.
    pub fn weeks(&self, speed_knots: f64) -> f64 {
        self.voyage.hours_at(speed_knots) / WEEK_HOURS
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.speeds.work) + std::mem::take(&mut self.week.work)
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

    /// Take a deadline, if the rotation has its ports and could meet it.
    #[inline(always)]
    fn require(&mut self, deadline: &Deadline, weight: f32) {
        let Some((first, end)) = self.ride(deadline.from, deadline.to) else { return };
        let (stays, worth_usd) =
            (self.before[end].1 - self.before[first + 1].1, weight * deadline.worth_usd);
        let least = self.before[end].0 - self.before[first].0;
        let mut hours = (deadline.hours - deadline.waits - stays + 1e-3).floor();
        let ffe = weight.min(1.0) * deadline.ffe;
        if let Some(buffers) = &mut self.buffers {
            buffers.land(end % self.service.calls.len(), ffe);
        }
        if let Some(connections) = self.connections {
            let connection = connections.least_hours as i32;
            let in_week = |hour: u8, by: i32| (i32::from(hour) + by).rem_euclid(WEEK) as u8;
            let ends = i32::from(deadline.arrives.is_some()) + i32::from(deadline.leaves.is_some());
            let most = (deadline.hours.min(1e6) + 1e-3) as i32 - ends * connection;
            if (most as f32) < least + stays {
                return;
            }
            let ride = Ride {
                board: first as u8,
                alight: (end % self.service.calls.len()) as u8,
                hours: most,
                ready: deadline.arrives.map(|hour| in_week(hour, connection)),
                due: deadline.leaves.map(|hour| in_week(hour, -connection)),
                worth_usd,
            };
            self.week.rides.push(ride);
            if let Some(buffers) = &self.buffers {
                self.week.rides.extend(buffers.with_margins(ride, ffe));
            }
            // The waits will be chosen later, so speeds are set for a middling one.
            hours = most as f32
                - stays
                - (ends as f32 * self.usual_wait_hours)
                    .min(deadline.waits - (ends * connection) as f32);
        }
        if hours >= least {
            self.speeds.stretches.push(Stretch {
                first: first as u8,
                end: end as u8,
                hours,
                worth_usd,
            });
        }
    }

    /// Take some deadlines, with their worth times `weight`.
    pub fn add_deadlines(&mut self, deadlines: &[Deadline], weight: f32) {
        self.speeds.work += deadlines.len() as u64 / 2;
        deadlines.iter().for_each(|deadline| self.require(deadline, weight));
    }

    /// Take the limits of the cargo that could now go direct, from or to a port not in `old`.
    pub fn add_direct_cargo(
        &mut self,
        problem: &Problem,
        deadlines: &Deadlines,
        old: &[PortId],
        weight: f32,
    ) {
        let (calls, class) = (self.service.calls.clone(), &problem.classes[self.service.class]);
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
                let capacity_ffe = problem.capacity_ffe(class, from, to) as f32;
                let share = (capacity_ffe / cargo.ffe).min(1.0);
                let DirectCargo { hours, ffe, worth_usd } = cargo;
                let deadline = Deadline {
                    from,
                    to,
                    hours,
                    waits: 0.0,
                    arrives: None,
                    leaves: None,
                    worth_usd,
                    ffe: 0.5 * ffe,
                };
                self.require(&deadline, weight * share);
            }
        }
    }

    fn fixed_usd(&self, problem: &Problem, vessels: u32) -> f64 {
        self.voyage.fixed_usd(problem, &problem.classes[self.service.class], vessels)
    }

    /// What the rotation costs with no deadlines, which no timetable beats.
    pub fn least_usd(&self, problem: &Problem, vessels: u32) -> f64 {
        self.fixed_usd(problem, vessels) + self.speeds.fuel_usd(&self.even(vessels))
    }

    /// What the rotation costs with at least [`Rotation::fewest`] vessels, late cargo included.
    pub fn cost_usd(&mut self, problem: &Problem, vessels: u32, rng: &mut Rng) -> f64 {
        let fit = self.fit(vessels, rng);
        self.fixed_usd(problem, vessels) + fit.fuel_usd + fit.late_usd
    }

    fn even(&self, vessels: u32) -> Hours {
        let total = self.voyage.leg_hours(vessels);
        if vessels < self.fewest_in_whole_hours {
            let (legs, mut hours) = (self.speeds.legs(), [0.0; MOST_LEGS]);
            spread(legs, |_| (0.0, f64::INFINITY), total, &mut hours[..legs.len()]);
            return hours;
        }
        self.speeds.even(total, &[f64::INFINITY; MOST_LEGS]).expect("there are enough vessels")
    }

    fn fit(&mut self, vessels: u32, rng: &mut Rng) -> Fit {
        if let Some(known) = self.fits.iter().find(|fit| fit.0 == vessels) {
            return known.1;
        }
        let mut fit = self.speeds.fit(self.voyage.leg_hours(vessels), self.even(vessels), rng);
        if let Some(buffers) = &mut self.buffers {
            let (usd, work) = buffers.cost_usd(&fit.hours);
            fit.late_usd += usd - fit.fuel_usd;
            self.speeds.work += work;
        }
        self.fits.push((vessels, fit));
        fit
    }

    /// The service with its timetable. `old` are the services that it comes from.
    pub fn finish(
        &mut self,
        problem: &Problem,
        vessels: u32,
        old: &[&Service],
        rng: &mut Rng,
    ) -> Service {
        if vessels < self.fewest_in_whole_hours {
            return Service { vessels, timetable: Timetable::default(), ..self.service.clone() };
        }
        let (count, mut fit) = (self.service.calls.len(), self.fit(vessels, rng));
        self.speeds.finish(self.voyage.leg_hours(vessels), &mut fit.hours);
        let mut timetable = Timetable { hours: fit.hours[..count].to_vec(), start_hour: None };
        if self.connections.is_some() {
            self.week.hours = WEEK * vessels as i32;
            let inherited = self.inherited(vessels, old, rng);
            let (legs, week) = (self.speeds.legs(), &mut self.week);
            let mut best = (f64::INFINITY, [0; MOST_LEGS]);
            for hours in [inherited, Some(fit.hours)].into_iter().flatten() {
                let mut arrivals: Arrivals = [rng.i32(0..WEEK); MOST_LEGS];
                for call in 1..count {
                    arrivals[call] =
                        arrivals[call - 1] + week.stays[call - 1] + hours[call - 1] as i32;
                }
                week.place(legs, &mut arrivals);
                week.berths.keep(&mut arrivals[..count], week.hours);
                let cost_usd = week.cost_usd(legs, &arrivals);
                if cost_usd < best.0 {
                    best = (cost_usd, arrivals);
                }
            }
            week.descend(legs, &mut best.1, count, rng);
            timetable = timetable_of(problem, &self.service, &best.1[..count], week.hours);
        }
        Service { vessels, timetable, ..self.service.clone() }
    }

    /// The old hours on the legs that remain, so that their connections do too. The new legs and
    /// some beside them make up the difference.
    fn inherited(&self, vessels: u32, old: &[&Service], rng: &mut Rng) -> Option<Hours> {
        let (legs, total) = (self.speeds.legs(), self.voyage.leg_hours(vessels));
        let (count, mut kept) = (legs.len(), [None; MOST_LEGS]);
        let pace = self.voyage.sailing_hours(vessels) / (self.voyage.distance_nm + 1.0);
        let mut left = total;
        for (at, leg) in self.service.legs().enumerate() {
            let mut old =
                old.iter().flat_map(|service| service.legs().zip(&service.timetable.hours));
            kept[at] = old
                .find(|old| old.0 == leg)
                .map(|old| *old.1)
                .filter(|&hours| hours >= legs[at].least_hours);
            left -= kept[at].unwrap_or(pace * legs[at].distance_nm + legs[at].pilot_hours);
        }
        let mut at =
            kept[..count].iter().position(Option::is_none).unwrap_or_else(|| rng.usize(..count));
        let step = if rng.bool() { 1 } else { count - 1 };
        let mut wanted = left.abs() * self.hours_spread.powf(rng.f64());
        for _ in 0..count {
            if wanted > 0.5 {
                (kept[at], wanted) = (None, wanted - pace * legs[at].distance_nm);
                at = (at + step) % count;
            }
        }
        kept.iter().any(Option::is_some).then_some(())?;
        let mut hours = [0.0; MOST_LEGS];
        let bounds = |leg: usize| {
            kept[leg].map_or((legs[leg].least_hours, f64::INFINITY), |hours| (hours, hours))
        };
        spread(legs, bounds, total, &mut hours[..count]).then_some(())?;
        round_hours(&mut hours[..count], total);
        Some(hours)
    }
}
