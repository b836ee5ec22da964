//! Moves that keep a service's calls, and change its vessels, routes or hours.

use super::{Edit, Mover};
use crate::problem::Via;
use crate::schedule::{WEEK_HOURS, call_times, passages, round_hours, spread};

/// Any service, with its present routes.
fn routed(m: &mut Mover) -> Option<Edit> {
    let (edit, _) = m.call()?;
    Some(Edit { via: Some(m.plan.services[edit.slot].via.clone()), ..edit })
}

/// Time a service afresh for the cargo as it now lies.
pub fn retime(m: &mut Mover) -> Option<Vec<Edit>> {
    let edit = routed(m)?;
    let vessels = (m.hours_only || m.rng.bool()).then_some(m.plan.services[edit.slot].vessels);
    Some(vec![Edit { vessels, ..edit }])
}

pub fn change_vessels(m: &mut Mover) -> Option<Vec<Edit>> {
    let edit = routed(m)?;
    let vessels =
        m.plan.services[edit.slot].vessels.checked_add_signed(if m.rng.bool() { 1 } else { -1 });
    Some(vec![Edit { vessels: Some(vessels?), ..edit }])
}

/// Take another route on one leg, or on every leg that shares its canal.
pub fn change_canal(m: &mut Mover) -> Option<Vec<Edit>> {
    let edit = routed(m)?;
    let (service, class) = (&m.plan.services[edit.slot], &m.problem.classes[edit.class]);
    let others = |(leg, (from, to, via))| {
        m.problem
            .open_routes(class, from, to)
            .filter(move |route| route.0 != via)
            .map(move |route| (leg, route.0))
    };
    let choices: Vec<(usize, Via)> = service.legs().enumerate().flat_map(others).collect();
    let (&(chosen, route), all) = (m.rng.choice(&choices)?, m.rng.u8(..4) == 0);
    let mut via = service.via.clone();
    for &(leg, other) in &choices {
        if other == route && (leg == chosen || all && service.via[leg] == service.via[chosen]) {
            via[leg] = route;
        }
    }
    Some(vec![Edit { via: Some(via), ..edit }])
}

/// Move some hours from one stretch of legs to the next, whatever the deadlines say. This is how
/// one service comes to leave more of a transit time to another.
pub fn shift_hours(m: &mut Mover) -> Option<Vec<Edit>> {
    let (edit, first) = m.call()?;
    let mut service = m.plan.services[edit.slot].clone();
    let count = service.calls.len();
    let mut passages: Vec<_> = passages(m.problem, &service).collect();
    let mut old: Vec<_> =
        call_times(m.problem, &service).iter().map(|time| time.leg_hours()).collect();
    passages.rotate_left(first);
    old.rotate_left(first);
    let middle = m.few(4).min(count - 1);
    let end = if m.rng.bool() { count } else { (middle + m.few(4)).min(count) };
    let by = 48f64.powf(m.rng.f64()).floor() * if m.rng.bool() { 1.0 } else { -1.0 };
    let mut hours = old.clone();
    for (legs, by) in [(0..middle, by), (middle..end, -by)] {
        let (passages, old) = (&passages[legs.clone()], &old[legs.clone()]);
        let bounds = |leg: usize| {
            let (least, now) = (passages[leg].least_hours, old[leg].max(passages[leg].least_hours));
            if by > 0.0 { (now, f64::INFINITY) } else { (least, now) }
        };
        spread(passages, bounds, old.iter().sum::<f64>() + by, &mut hours[legs]).then_some(())?;
    }
    let stays: f64 = service.visits(m.problem).map(|(_, hours)| hours).sum();
    round_hours(&mut hours, WEEK_HOURS * f64::from(service.vessels) - stays);
    hours.iter().zip(&passages).all(|(&hours, leg)| hours >= leg.least_hours).then_some(())?;
    // The call at `first` keeps its time, so the service's own first call may move.
    let moved: f64 = (0..(count - first) % count).map(|leg| hours[leg] - old[leg]).sum();
    hours.rotate_right(first);
    service.timetable.hours = hours;
    service.timetable.start_hour =
        service.timetable.start_hour.map(|hour| (hour + moved).rem_euclid(WEEK_HOURS).abs());
    Some(vec![Edit::fixed(edit.slot, service)])
}

/// Sail a whole service some hours earlier or later in the week.
pub fn shift_in_week(m: &mut Mover) -> Option<Vec<Edit>> {
    let slot = m.service()?.slot;
    let mut service = m.plan.services[slot].clone();
    let by = 84f64.powf(m.rng.f64()).floor() * if m.rng.bool() { 1.0 } else { -1.0 };
    service.timetable.start_hour =
        Some((service.timetable.start_hour? + by).rem_euclid(WEEK_HOURS).abs());
    Some(vec![Edit::fixed(slot, service)])
}
