//! When each call is made, and how long cargo waits between two vessels.

use super::{Voyage, WEEK_HOURS, sailing};
use crate::problem::{HOURS_TOLERANCE, Problem, Rules, Service, Timetable};

/// The times of one call of one vessel, in hours from the Monday of its first call.
#[derive(Clone, Copy, Debug, Default)]
pub struct CallTime {
    pub arrival: f64,
    pub departure: f64,
    /// The arrival at the next call.
    pub next_arrival: f64,
}

impl CallTime {
    pub fn stay_hours(&self) -> f64 {
        self.departure - self.arrival
    }

    pub fn leg_hours(&self) -> f64 {
        self.next_arrival - self.departure
    }
}

/// The times of a feasible service's calls.
///
/// A leg with no hours of its own takes its pilotage, and its share of the rest by miles. Where
/// transit is not limited, that is its miles at the service's speed. Any waiting is then not
/// counted, so the calls may take less than the vessels' weeks.
pub fn call_times(problem: &Problem, service: &Service) -> Vec<CallTime> {
    let (class, timetable) = (&problem.classes[service.class], &service.timetable);
    let (mut per_nm, mut per_leg) = (0.0, 0.0);
    if timetable.hours.is_empty() {
        let voyage = Voyage::of(problem, service);
        let at_sea = voyage.sailing_hours(service.vessels);
        if !problem.rules.limits_transit() {
            per_nm = 1.0 / voyage.sail(problem, class, service.vessels).speed_knots;
        } else if voyage.distance_nm > 0.0 {
            per_nm = at_sea / voyage.distance_nm;
        } else {
            per_leg = at_sea / service.calls.len() as f64;
        }
    }
    let mut now = timetable.start_hour.unwrap_or(0.0);
    let times = service.legs().enumerate().map(|(leg, (from, to, via))| {
        let shared = || {
            let distance_nm = problem.route(via, from, to).distance_nm;
            per_leg + per_nm * distance_nm + problem.pilot_hours(from, to)
        };
        let (arrival, departure) = (now, now + service.stay_hours(problem, leg));
        now = departure + timetable.hours.get(leg).copied().unwrap_or_else(shared);
        CallTime { arrival, departure, next_arrival: now }
    });
    times.collect()
}

/// The timetable of a round trip of `hours` with these arrivals.
pub fn timetable_of(
    problem: &Problem,
    service: &Service,
    arrivals: &[i32],
    hours: i32,
) -> Timetable {
    let next = arrivals[1..].iter().copied().chain([arrivals[0] + hours]);
    let leg = |(call, next): (usize, i32)| {
        f64::from(next - arrivals[call]) - service.stay_hours(problem, call)
    };
    Timetable {
        hours: next.enumerate().map(leg).collect(),
        start_hour: Some(f64::from(arrivals[0]).rem_euclid(WEEK_HOURS).abs()),
    }
}

/// The same service, written from another of its calls.
pub fn begun_at(problem: &Problem, service: &Service, call: usize) -> Service {
    let mut turned = service.clone();
    turned.calls.rotate_left(call);
    turned.via.rotate_left(call);
    turned.stays.rotate_left(call.min(service.stays.len()));
    let Timetable { hours, start_hour } = &mut turned.timetable;
    let legs = hours.len();
    hours.rotate_left(call.min(legs));
    *start_hour = start_hour.map(|_| call_times(problem, service)[call].arrival % WEEK_HOURS);
    turned
}

/// A leg as it is reported. Its hours count from the Monday of the service's first call.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::IntoPyObject))]
pub struct SailedLeg {
    pub distance_nm: f64,
    pub hours: f64,
    pub speed_knots: f64,
    pub departure_hour: f64,
    pub arrival_hour: f64,
    /// At the call that it leaves.
    pub stay_hours: f64,
}

pub fn sailed_legs(problem: &Problem, service: &Service) -> Vec<SailedLeg> {
    let slowest_knots = problem.classes[service.class].min_speed_knots;
    let one_speed =
        service.timetable.hours.is_empty().then(|| sailing(problem, service).speed_knots);
    let legs = service.legs().zip(call_times(problem, service)).map(|((from, to, via), time)| {
        let (distance_nm, hours) = (problem.route(via, from, to).distance_nm, time.leg_hours());
        let sailing_hours = hours - problem.pilot_hours(from, to);
        SailedLeg {
            distance_nm,
            hours,
            speed_knots: one_speed.unwrap_or(slowest_knots.max(distance_nm / sailing_hours)),
            departure_hour: time.departure,
            arrival_hour: time.next_arrival,
            stay_hours: time.stay_hours(),
        }
    });
    legs.collect()
}

/// The rule for the time from one vessel's arrival to the next one's departure.
#[derive(Clone, Copy, Debug)]
pub struct Connections {
    pub least_hours: f64,
    /// Whether cargo then waits for the next weekly departure.
    pub weekly: bool,
}

impl Connections {
    pub fn new(problem: &Problem) -> Self {
        let (hours, weekly) =
            (problem.parameters.connection_hours, problem.rules == Rules::Scheduled);
        // A timetable is in whole hours, so rounding up changes no connection.
        Connections { least_hours: if weekly { hours.ceil() } else { hours }, weekly }
    }

    #[inline]
    pub fn hours(&self, arrival: f64, departure: f64) -> f64 {
        if !self.weekly {
            return self.least_hours;
        }
        let spare = (departure - arrival - self.least_hours) as i64;
        self.least_hours + spare.rem_euclid(WEEK_HOURS as i64) as f64
    }

    /// Whether cargo that reaches a port sooner can leave it sooner, by whichever vessel.
    pub fn keep_order<'a>(&self, mut times: impl Iterator<Item = &'a CallTime>) -> bool {
        !self.weekly && times.all(|time| time.stay_hours() <= self.least_hours + HOURS_TOLERANCE)
    }
}
