//! The stays of the calls that a move makes, and the moves that change only stays.
//!
//! A call that remains keeps its stay. Stays are chosen only where the cranes' moves are limited,
//! in whole hours, by the price that the flow puts on a move there.

use super::{Edit, Mover};
use crate::problem::{PortId, Problem, Service};
use crate::schedule::{WEEK_HOURS, passages};

pub struct Stays {
    /// Whether some port limits its moves.
    pub has_choice: bool,
    /// Per port: its own stay, or the shortest that was given there if that is less.
    shortest_hours: Vec<f64>,
    /// Per port: the demand from it and to it.
    trade_ffe: Vec<f64>,
    /// Per slot: the service that it had at first.
    given: Vec<Service>,
}

impl Stays {
    /// `None` if every call will have its port's stay.
    pub fn new(problem: &Problem, given: &[Service], start: &[Service]) -> Option<Self> {
        let has_choice = problem.ports.iter().any(|port| port.moves_per_hour.is_some());
        let services = || given.iter().chain(start);
        (has_choice || services().any(|service| !service.stays.is_empty())).then_some(())?;
        let mut shortest_hours: Vec<_> =
            problem.port_ids().map(|port| problem.stay_hours(port)).collect();
        for (port, hours) in services().flat_map(|service| service.visits(problem)) {
            shortest_hours[port.index()] = shortest_hours[port.index()].min(hours);
        }
        let mut trade_ffe = vec![0.0; problem.ports.len()];
        for demand in &problem.demands {
            trade_ffe[demand.origin.index()] += demand.ffe;
            trade_ffe[demand.destination.index()] += demand.ffe;
        }
        Some(Stays { has_choice, shortest_hours, trade_ffe, given: given.to_vec() })
    }

    /// Stays that are all the ports' own are left out, unless the slot's service stated them.
    fn written(&self, problem: &Problem, edit: &Edit, mut hours: Vec<f64>) -> Option<Vec<f64>> {
        let is_usual = |(&port, &hours): (&PortId, &f64)| hours == problem.stay_hours(port);
        let was_stated = self.given.get(edit.slot).is_some_and(|old| !old.stays.is_empty());
        if !was_stated && edit.calls.iter().zip(&hours).all(is_usual) {
            hours.clear();
        }
        Some(hours)
    }
}

/// Give stays to the edits that have none.
pub fn complete(m: &mut Mover, edits: &mut [Edit]) {
    let Some(stays) = &m.context.stays else {
        return edits.iter_mut().for_each(|edit| _ = edit.stays.get_or_insert_default());
    };
    let slots = &m.plan.services;
    let open: Vec<_> = (0..edits.len()).filter(|&at| edits[at].stays.is_none()).collect();
    // Each old call goes on as at most one new one, and the pairs that are most alike come first.
    let mut pairs = Vec::new();
    for (&at, slot) in open.iter().flat_map(|at| open.iter().map(move |&of| (at, of))) {
        let slot = edits[slot].slot;
        let (new, old) = (&edits[at].calls, &slots[slot].calls);
        for (call, port) in new.iter().enumerate() {
            for before in (0..old.len()).filter(|&before| old[before] == *port) {
                let sides = sides(new, call).into_iter().zip(sides(old, before));
                let likeness = 8 * usize::from(slot == edits[at].slot)
                    + 2 * sides.filter(|(one, other)| one == other).count()
                    + usize::from(call == before);
                pairs.push((std::cmp::Reverse(likeness), (at, call), (slot, before)));
            }
        }
    }
    pairs.sort_unstable();
    let mut kept: Vec<_> = edits.iter().map(|edit| vec![None; edit.calls.len()]).collect();
    let mut taken = Vec::new();
    for (_, (at, call), old) in pairs {
        if kept[at][call].is_none() && !taken.contains(&old) {
            kept[at][call] = Some(slots[old.0].stay_hours(m.problem, old.1));
            taken.push(old);
        }
    }
    for at in open {
        let (edit, calls) = (&edits[at], edits[at].calls.iter().zip(&kept[at]));
        let hours = calls.map(|(&port, kept)| kept.unwrap_or_else(|| of_new(m, stays, edit, port)));
        let hours = hours.collect();
        edits[at].stays = stays.written(m.problem, edit, hours);
    }
}

/// The ports before and after a call.
fn sides(calls: &[PortId], call: usize) -> [PortId; 2] {
    [calls.len() - 1, 1].map(|by| calls[(call + by) % calls.len()])
}

/// A call that comes back has the stay that it was given. Another has its port's, or where moves
/// are limited perhaps the time for a part of the port's trade.
fn of_new(m: &mut Mover, stays: &Stays, edit: &Edit, port: PortId) -> f64 {
    let is_only = edit.calls.iter().filter(|&&called| called == port).count() == 1;
    let given = stays.given.get(edit.slot).filter(|_| is_only);
    let given = given.and_then(|old| old.visits(m.problem).find(|visit| visit.0 == port));
    let usual = given.map_or(m.problem.stay_hours(port), |visit| visit.1);
    match m.problem.port(port).moves_per_hour {
        Some(rate) if m.rng.bool() => {
            let most_ffe = 2.0 * m.problem.classes[edit.class].capacity_ffe;
            let ffe = m.rng.f64() * stays.trade_ffe[port.index()].min(most_ffe);
            usual.max((ffe / rate).ceil().min(WEEK_HOURS))
        }
        _ => usual,
    }
}

/// A call whose moves are limited.
#[derive(Clone, Copy)]
struct Call {
    slot: usize,
    position: usize,
    hours: f64,
    /// The least that it may have, and what its cargo needs, which is no less.
    shortest_hours: f64,
    needed_hours: f64,
    /// Enough to discharge the whole vessel and fill it again.
    longest_hours: f64,
    /// What the cargo would pay for another hour.
    hour_usd: f64,
}

fn limited(m: &Mover, slot: usize, position: usize) -> Option<Call> {
    let service = &m.plan.services[slot];
    let (port, hours) = (service.calls[position], service.stay_hours(m.problem, position));
    let rate = m.problem.port(port).moves_per_hour.filter(|&rate| rate > 0.0)?;
    let shortest_hours = m.context.stays.as_ref()?.shortest_hours[port.index()];
    let (ffe, price_usd) = m.flow.moves(slot, position);
    Some(Call {
        slot,
        position,
        hours,
        shortest_hours,
        needed_hours: (ffe / rate - 0.01).ceil().min(hours).max(shortest_hours),
        longest_hours: (2.0 * m.problem.classes[service.class].capacity_ffe / rate).ceil(),
        hour_usd: price_usd * rate,
    })
}

/// Of a few limited calls, the one with the highest key, if that is above zero.
fn best(m: &mut Mover, key: impl Fn(&Call) -> f64) -> Option<Call> {
    let candidates = m.context.settings.stay_candidates;
    let mut drawn = || {
        let &(slot, position) = m.rng.choice(&m.subproblem.calls)?;
        limited(m, slot, position).filter(|call| key(call) > 0.0)
    };
    (0..candidates).filter_map(|_| drawn()).max_by(|a, b| key(a).total_cmp(&key(b)))
}

fn of_service(m: &Mover, slot: usize) -> Vec<Call> {
    (0..m.plan.services[slot].calls.len()).filter_map(|at| limited(m, slot, at)).collect()
}

/// A whole number of hours up to `most`. Each doubling is equally likely.
fn some_hours(m: &mut Mover, most: f64) -> f64 {
    (most + 1.0).powf(m.rng.f64()).floor()
}

fn longer(call: &Call, by: f64) -> (usize, f64) {
    (call.position, (call.hours + by).ceil().min(call.longest_hours).max(call.hours))
}

/// Give more time to a call whose cranes turn cargo away.
pub fn lengthen(m: &mut Mover) -> Option<Vec<Edit>> {
    let call = best(m, |call| call.hour_usd)?;
    let by = some_hours(m, call.hours.max(12.0));
    with_stays(m, call.slot, [longer(&call, by)])
}

/// Take time from a call, whatever cargo that costs.
pub fn shorten(m: &mut Mover) -> Option<Vec<Edit>> {
    let call = best(m, |call| (call.hours - call.shortest_hours) / (1.0 + call.hour_usd))?;
    let by = some_hours(m, call.hours - call.shortest_hours);
    with_stays(m, call.slot, [(call.position, (call.hours - by).floor().max(call.shortest_hours))])
}

/// Take from a service's calls the time in which their cranes are idle.
pub fn trim(m: &mut Mover) -> Option<Vec<Edit>> {
    let slot = best(m, |call| call.hours - call.needed_hours)?.slot;
    let calls = of_service(m, slot);
    with_stays(m, slot, calls.iter().map(|call| (call.position, call.needed_hours)))
}

/// Trim a service, and lengthen all its calls whose cranes turn cargo away, the dearest most. Cargo
/// often needs more time at both of its ends.
pub fn rebalance(m: &mut Mover) -> Option<Vec<Edit>> {
    let first = best(m, |call| call.hour_usd)?;
    let (calls, by) = (of_service(m, first.slot), some_hours(m, first.hours.max(12.0)));
    let stay = |call: &Call| match call.hour_usd > 0.0 {
        true => longer(call, by * (call.hour_usd / first.hour_usd).min(1.0)),
        false => (call.position, call.needed_hours),
    };
    with_stays(m, first.slot, calls.iter().map(stay))
}

/// A service with some new stays, by position. `None` if they are the old ones.
fn with_stays(
    m: &mut Mover,
    slot: usize,
    changes: impl IntoIterator<Item = (usize, f64)>,
) -> Option<Vec<Edit>> {
    let (problem, service) = (m.problem, &m.plan.services[slot]);
    let old: Vec<_> = service.visits(problem).map(|(_, hours)| hours).collect();
    let mut new = old.clone();
    changes.into_iter().for_each(|(position, hours)| new[position] = hours);
    (new != old).then_some(())?;
    let mut edit = m.plan.edit(slot);
    edit.stays = m.context.stays.as_ref()?.written(problem, &edit, new.clone());
    if problem.rules.limits_transit() {
        edit.via = Some(service.via.clone());
        // The legs that leave those calls may make up the difference, so that no arrival moves.
        let legs = service.timetable.hours.iter().zip(old.iter().zip(&new));
        let hours: Vec<_> = legs.map(|(leg, (old, new))| leg + (old - new)).collect();
        let fits = passages(problem, service).zip(&hours).all(|(leg, &h)| h >= leg.least_hours);
        if !hours.is_empty() && fits && m.rng.bool() {
            let mut timetable = service.timetable.clone();
            timetable.hours = hours;
            (edit.vessels, edit.timetable) = (Some(service.vessels), Some(timetable));
        }
    }
    Some(vec![edit])
}
