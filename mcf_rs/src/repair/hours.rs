//! A timetable for a repaired service that keeps as many of its former times as it can.

use crate::problem::{HOURS_TOLERANCE, Problem, Rules, Service, ServicePlan, Timetable};
use crate::schedule::{
    Passage, Voyage, WEEK, WEEK_HOURS, berths, call_times, missed_windows, passages, round_hours,
    spread, timetable_of,
};

/// The former timetable, seen from the calls that remain.
#[derive(Clone, Default)]
pub struct Former {
    /// From each departure to the next remaining arrival. Empty if there were none.
    hours: Vec<f64>,
    start_hour: Option<f64>,
    weeks: f64,
}

impl Former {
    pub fn new(problem: &Problem, plan: &ServicePlan, kept: &[usize]) -> Self {
        let hours = plan.hours.as_ref().filter(|hours| hours.len() == plan.calls.len());
        let Some(hours) = hours.filter(|_| problem.rules.limits_transit()) else {
            return Former::default();
        };
        let count = plan.calls.len();
        let stay = |call: usize| {
            let own = plan.stays.as_ref().and_then(|stays| stays.get(call % count).copied());
            let usual = || Some(problem.stay_hours(problem.port_named(&plan.calls[call % count])?));
            own.or_else(usual).unwrap_or(problem.parameters.call_hours)
        };
        let elapsed =
            |from, to| (from..to).map(|call| stay(call) + hours[call % count]).sum::<f64>();
        let ends = kept[1..].iter().copied().chain([kept[0] + count]);
        let between = |(&from, to)| hours[from] + elapsed(from + 1, to);
        Former {
            hours: kept.iter().zip(ends).map(between).collect(),
            start_hour: plan.start_hour.map(|hour| (hour + elapsed(0, kept[0])) % WEEK_HOURS),
            weeks: elapsed(0, count) / WEEK_HOURS,
        }
    }

    /// Take note of a new call, which splits the leg before it into two that had no hours.
    pub fn insert(&mut self, call: usize) {
        if !self.hours.is_empty() {
            self.hours.splice(call - 1..call, [f64::NEG_INFINITY; 2]);
        }
    }

    /// Those that the former hours imply.
    pub fn vessels(&self) -> Option<u32> {
        (!self.hours.is_empty()).then(|| self.weeks.round() as u32)
    }

    /// The service must have at least its fewest vessels.
    pub fn timetable(&self, problem: &Problem, service: &Service) -> Timetable {
        let timed = Service { timetable: self.like_before(problem, service), ..service.clone() };
        if missed_windows(problem, &timed).is_empty() {
            return timed.timetable;
        }
        let times = call_times(problem, &timed);
        let mut arrivals: Vec<_> = times.iter().map(|time| time.arrival as i32).collect();
        let hours = WEEK.saturating_mul(service.vessels as i32);
        berths(problem, service).keep(&mut arrivals, hours);
        timetable_of(problem, service, &arrivals, hours)
    }

    fn like_before(&self, problem: &Problem, service: &Service) -> Timetable {
        let old = &self.hours;
        let whole = problem.rules == Rules::Scheduled;
        let start_hour =
            if whole { Some(self.start_hour.unwrap_or(0.0).floor()) } else { self.start_hour };
        if old.is_empty() && !whole {
            return Timetable { hours: Vec::new(), start_hour };
        }
        let total = Voyage::of(problem, service).leg_hours(service.vessels);
        let legs: Vec<_> = passages(problem, service).collect();
        let stands =
            |(leg, &hours): (&Passage, &f64)| leg.allows(hours) && !(whole && hours.fract() != 0.0);
        let adds_up = (old.iter().sum::<f64>() - total).abs() <= HOURS_TOLERANCE;
        if !old.is_empty() && adds_up && legs.iter().zip(old).all(stands) {
            return Timetable { hours: old.clone(), start_hour };
        }
        // The legs that can keep their hours do so, or else only gain speed, or else only lose it.
        let mut hours = vec![0.0; legs.len()];
        let found = [(true, true), (false, true), (true, false), (false, false)].iter().any(
            |&(floor, cap)| {
                let bounds = |leg: usize| {
                    let least = legs[leg].fewest_whole_hours();
                    let old = old.get(leg).copied().filter(|&old| old >= least);
                    (
                        old.filter(|_| floor).unwrap_or(least),
                        old.filter(|_| cap).unwrap_or(f64::INFINITY),
                    )
                };
                spread(&legs, bounds, total, &mut hours)
            },
        );
        // Without room for whole hours, the timed rules still allow one speed throughout.
        hours.truncate(if found { legs.len() } else { 0 });
        round_hours(&mut hours, total);
        Timetable { hours, start_hour }
    }
}
