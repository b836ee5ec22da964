//! Whether a service can be sailed, and with how few hours and vessels.
//!
//! The feasibility check, the search, a repair and the agent all ask here. A leg is limited by its
//! [`Passage`], a call by its [`Windows`], and a round trip by its [`Voyage`] and its [`Berths`].

use super::{Berths, CallTime, Passage, Voyage, WEEK, WEEK_HOURS, Windows, call_times};
use crate::problem::{PortId, Problem, Rules, Service};

/// The legs of a service, which must be open to its class.
pub fn passages<'a>(
    problem: &'a Problem,
    service: &'a Service,
) -> impl Iterator<Item = Passage> + 'a {
    let class = &problem.classes[service.class];
    service.legs().map(move |(from, to, via)| Passage::new(problem, class, from, to, via))
}

/// The calls of a service with a timetable that are not within their ports' windows.
pub fn missed_windows(problem: &Problem, service: &Service) -> Vec<(PortId, CallTime)> {
    let windows = || service.visits(problem).map(|(port, stay)| Windows::of(problem, port, stay));
    if windows().all(|windows| windows.is_none()) {
        return Vec::new();
    }
    let calls = service.calls.iter().copied().zip(call_times(problem, service)).zip(windows());
    let is_missed = |time: &CallTime, windows: Windows| !windows.admit(time.arrival as i32);
    let missed = calls.filter(|((_, time), windows)| windows.is_some_and(|w| is_missed(time, w)));
    missed.map(|(call, _)| call).collect()
}

/// The nearest stay that the rules allow. A timetable rounds it up to whole hours, and cuts it to
/// the port's longest window.
pub fn allowed_stay_hours(problem: &Problem, port: PortId, hours: f64) -> f64 {
    if problem.rules != Rules::Scheduled {
        return hours;
    }
    let shorter = (0..WEEK).rev().map(f64::from).filter(|&shorter| shorter < hours);
    let mut stays = [hours.ceil()].into_iter().chain(shorter);
    stays.find(|&stay| Windows::hold(problem, port, stay)).unwrap_or(0.0)
}

/// What restricts a service's arrivals, if each leg may take the fewest whole hours that it allows.
pub fn berths(problem: &Problem, service: &Service) -> Berths {
    Berths::new(problem, service, passages(problem, service).map(|leg| leg.fewest_whole_hours()))
}

/// The fewest vessels with which the rules let a service sail. Its stays must be allowed.
pub fn fewest_vessels(problem: &Problem, service: &Service) -> u32 {
    let class = &problem.classes[service.class];
    let fewest = Voyage::of(problem, service).fewest_vessels(problem, class);
    match problem.rules {
        Rules::Scheduled => fewest.max(berths(problem, service).fewest_weeks().unwrap_or(u32::MAX)),
        _ => fewest,
    }
}

/// The same if each leg is to have its [`Passage::least_hours`], with the berths of any timetable.
/// No fleet has enough if a stay fits no window.
pub fn fewest_for_whole_hours(
    problem: &Problem,
    service: &Service,
    legs: &[Passage],
) -> (u32, Option<Berths>) {
    let least_hours = legs.iter().map(|leg| leg.least_hours);
    if problem.rules == Rules::Scheduled {
        let berths = Berths::new(problem, service, least_hours);
        return (berths.fewest_weeks().unwrap_or(u32::MAX), Some(berths));
    }
    let stays: f64 = service.visits(problem).map(|(_, hours)| hours).sum();
    (((least_hours.sum::<f64>() + stays) / WEEK_HOURS).ceil() as u32, None)
}
