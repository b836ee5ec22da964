//! How late the cargo on a path is.
//!
//! Cargo is some whole weeks late, for the sailings that it has missed, and then as late as its
//! vessel. A vessel that is caught because it is late goes on being late, so that distribution is
//! carried along each ride. Two rides are taken to be on different vessels.

use std::collections::HashMap;

use super::lateness::sum;
use super::punctuality::Call;
use super::{GRACE_HOURS, HOURLY, Overrun, Punctuality};
use crate::cargo::{Model, Ride};
use crate::problem::{Network, PortId, Problem};
use crate::schedule::WEEK_HOURS;

type Lateness = super::Lateness<HOURLY>;

/// Cargo that is less likely than this to find its vessel late for it is taken to find it as usual.
const NEGLIGIBLE: f64 = 2e-4;

/// The punctuality of every loop of a [`Model`].
pub struct Reliability<'a> {
    problem: &'a Problem,
    network: &'a Network,
    model: &'a Model,
    loops: Vec<Punctuality<HOURLY>>,
    /// Per call: its loop, and its position in that.
    places: Vec<(usize, usize)>,
    /// Per call: the cargo that reaches it on its first ride.
    direct: Vec<Arrival>,
    /// The cargo that has changed vessel. Paths share these, so each is found once: by the one
    /// before it if there is one, the call at which that ended, and the ride.
    connected: Vec<Arrival>,
    steps: HashMap<(Option<usize>, usize, Ride), usize>,
}

/// How the cargo on a path arrives.
#[derive(Clone, Copy, Debug)]
pub struct Delivery {
    /// The mean time by which it passes its limit.
    pub late_hours: f64,
    /// The chances of being on time against its limit, and against the path's own transit time.
    pub on_time: f64,
    pub as_planned: f64,
}

/// How late cargo is at the end of a ride: per week, the chance of at most each whole hour.
struct Arrival(Vec<[f64; HOURLY]>);

impl Arrival {
    fn of(weeks: &[Lateness]) -> Self {
        let (mut sum, mut summed) = (0.0, weeks.iter().map(|week| week.0).collect::<Vec<_>>());
        for chance in summed.as_flattened_mut() {
            sum += *chance;
            *chance = sum;
        }
        Arrival(summed)
    }

    /// The week, the whole hours in that and the part of the next.
    #[inline(always)]
    fn place(&self, hours: f64) -> (usize, usize, f64) {
        let week = ((hours / WEEK_HOURS) as usize).min(self.0.len() - 1);
        let (whole, part) = Lateness::cells_within(hours - WEEK_HOURS * week as f64);
        (week, whole, part)
    }

    fn at_most(&self, hours: f64) -> f64 {
        let (week, whole, part) = self.place(hours);
        (1.0 - part) * self.0[week][whole] + part * self.0[week][whole + 1]
    }

    /// The chance of being in time for a vessel in each cell of lateness, with some hours to spare.
    fn in_time(&self, spare_hours: f64) -> [f64; HOURLY] {
        let (week, whole, part) = self.place(spare_hours + Lateness::hours(1));
        let (own, mut chances) = (&self.0[week], [self.0[week][HOURLY - 1]; HOURLY]);
        chances[0] = self.at_most(spare_hours);
        let (before, after) = chances[1..].split_at_mut(HOURLY - 1 - whole);
        let next = self.0.get(week + 1).map_or(&[][..], |next| next);
        for (chances, given) in [(before, &own[whole..]), (after, next)] {
            for (chance, pair) in chances.iter_mut().zip(given.windows(2)) {
                *chance = (1.0 - part) * pair[0] + part * pair[1];
            }
        }
        chances
    }

    /// The mean of the hours by which it passes some: the area above the chance, from there on.
    fn hours_beyond(&self, hours: f64) -> f64 {
        let ((week, whole, part), all) = (self.place(hours), self.at_most(f64::INFINITY));
        let area = |c: &[f64]| all * (c.len() - 1) as f64 - sum(c) + 0.5 * (c[0] + c[c.len() - 1]);
        let first = (1.0 - part) * (all - 0.5 * (self.at_most(hours) + self.0[week][whole + 1]));
        let later: f64 = self.0[week + 1..].iter().map(|week| area(week)).sum();
        (first + area(&self.0[week][whole + 1..]) + later).max(0.0)
    }
}

impl<'a> Reliability<'a> {
    /// The network must be feasible under the scheduled rules.
    pub fn new(
        problem: &'a Problem,
        network: &'a Network,
        model: &'a Model,
        overrun: impl Fn(PortId) -> Overrun,
    ) -> Self {
        let own = network.services.iter().map(|s| Punctuality::published(problem, s, &overrun));
        let partners = network.partners.iter().map(|&at| problem.partners[at].calls.len());
        let loops: Vec<_> = own.chain(partners.map(Punctuality::kept)).collect();
        let calls = loops.iter().map(|each| each.calls.len()).enumerate();
        let places = calls.flat_map(|(at, count)| (0..count).map(move |call| (at, call))).collect();
        let calls = loops.iter().flat_map(|each| &each.calls);
        let direct = calls.map(|call| Arrival::of(&[call.arrival])).collect();
        let (connected, steps) = Default::default();
        Reliability { problem, network, model, loops, places, direct, connected, steps }
    }

    /// Those of our own services.
    pub fn own_calls(&self) -> impl Iterator<Item = &Call<HOURLY>> {
        self.loops[..self.network.services.len()].iter().flat_map(|each| &each.calls)
    }

    fn call(&self, call: usize) -> &Call<HOURLY> {
        let (service, position) = self.places[call];
        &self.loops[service].calls[position]
    }

    /// The hours by which a connection is longer than it must be.
    pub fn spare_hours(&self, alight: usize, board: usize) -> f64 {
        self.model.connection_hours(alight, board) - self.problem.parameters.connection_hours
    }

    /// The chance that cargo which arrives on the sailing that it was booked on misses the next.
    pub fn missed(&self, alight: usize, board: usize) -> f64 {
        let mut made = self.direct[alight].in_time(self.spare_hours(alight, board));
        made.iter_mut().zip(&self.call(board).departure.0).for_each(|(made, p)| *made *= p);
        (1.0 - sum(&made)).max(0.0)
    }

    /// For a path of at least one ride, whose cargo may take so many hours.
    pub fn delivery(&mut self, rides: &[Ride], limit_hours: f64) -> Delivery {
        let mut at = None;
        for pair in rides.windows(2) {
            let step = (at, pair[0].alight, pair[1]);
            if !self.steps.contains_key(&step) {
                let arrived = at.map_or(&self.direct[step.1], |at| &self.connected[at]);
                let onward =
                    self.connect(arrived, self.spare_hours(step.1, pair[1].board), pair[1]);
                self.steps.insert(step, self.connected.len());
                self.connected.push(onward);
            }
            at = Some(self.steps[&step]);
        }
        let arrival = at.map_or(&self.direct[rides[0].alight], |at| &self.connected[at]);
        let spare_hours = limit_hours - self.model.transit_hours(rides);
        Delivery {
            late_hours: arrival.hours_beyond(spare_hours),
            on_time: arrival.at_most(spare_hours + GRACE_HOURS).min(1.0),
            as_planned: arrival.at_most(GRACE_HOURS).min(1.0),
        }
    }

    /// From the lateness of cargo at a port to that at the end of its next ride.
    fn connect(&self, arrived: &Arrival, spare_hours: f64, ride: Ride) -> Arrival {
        let (service, board) = self.places[ride.board];
        let (vessels, weeks) = (&self.loops[service], arrived.0.len());
        let legs = self.model.legs(std::slice::from_ref(&ride)).count();
        let (leaving, usual) = (&vessels.calls[board].departure, &self.call(ride.alight).arrival);
        let has_one_vessel = self.network.services.get(service).is_some_and(|s| s.vessels == 1);
        // Some cargo is in time for a sailing however late that is. The rest is by its lateness.
        let (mut sure, mut boarded) = (arrived.at_most(spare_hours), Lateness::NEVER);
        let mut onward = Vec::with_capacity(weeks + 1);
        for week in 0..=weeks {
            let from = spare_hours + WEEK_HOURS * week as f64;
            let (before, after) = (arrived.at_most(from), arrived.at_most(from + WEEK_HOURS));
            let mut missed = Lateness::NEVER;
            if after - before > NEGLIGIBLE {
                for (cell, (chance, ready)) in
                    leaving.0.iter().zip(arrived.in_time(from)).enumerate()
                {
                    boarded.0[cell] += chance * (ready - before);
                    missed.0[cell] = chance * (after - ready);
                }
            } else {
                sure += after - before;
            }
            let mut arrival = Lateness::NEVER;
            match boarded.total() {
                total if total > NEGLIGIBLE => arrival = vessels.arriving(&boarded, board, legs),
                total => sure += total,
            }
            arrival.add(sure, usual);
            onward.push(arrival);
            (sure, boarded) = match missed.total() {
                total if has_one_vessel && total > NEGLIGIBLE => {
                    (0.0, vessels.leaving_again(&missed, board))
                }
                total => (total, Lateness::NEVER),
            };
        }
        while onward.pop_if(|week| week.total() < 1e-12).is_some() {}
        Arrival::of(&onward)
    }
}
