//! Adding the calls that a network must make and does not.

use super::{Flows, Survivor, services, spare_vessels, with_at_least};
use crate::problem::{PortId, Problem, Rules, Service, Via, legs};
use crate::schedule::{Voyage, mile_usd};

/// How many of the nearest ports are tried as the other end of a shuttle or of a side trip.
const NEAREST: usize = 6;
/// For so many flows of the allowance, one of the cheapest ways to add a call is scored.
const FLOWS_PER_SCORED: usize = 8;
const RUNNERS_UP: usize = 3;

/// One way to make another call at a port.
pub struct Addition {
    /// The service that is changed, or the number of services for a new one.
    pub index: usize,
    /// The positions of its new calls.
    pub calls: std::ops::Range<usize>,
    /// With its fewest vessels.
    pub service: Service,
    /// How many more vessels the fleet is short of.
    pub excess: i64,
    /// For each required call that it makes.
    pub extra_usd: f64,
    pub extra_hours: f64,
}

/// How many more calls a week a port needs. Negative if it has some to spare.
pub fn lacking<'a>(
    problem: &Problem,
    services: impl IntoIterator<Item = &'a Service>,
    port: PortId,
) -> isize {
    let calls = services.into_iter().flat_map(|s| &s.calls).filter(|&&call| call == port);
    problem.port(port).required_calls as isize - calls.count() as isize
}

/// The same for all ports together.
pub fn missing_calls<'a>(
    problem: &Problem,
    services: impl IntoIterator<Item = &'a Service> + Clone,
) -> isize {
    required_ports(problem).iter().map(|&at| lacking(problem, services.clone(), at).max(0)).sum()
}

/// Fewest classes can enter the shallowest ports, so those come first.
pub fn required_ports(problem: &Problem) -> Vec<PortId> {
    let mut ports: Vec<_> =
        problem.port_ids().filter(|&port| problem.port(port).required_calls > 0).collect();
    ports.sort_by(|&a, &b| {
        let (a, b) = (problem.port(a), problem.port(b));
        a.draft_m.total_cmp(&b.draft_m).then(a.code.cmp(&b.code))
    });
    ports
}

/// Put each missing call on a service, or else on a new shuttle from another port.
///
/// A way that the fleet can sail comes first, then one that leaves locked services alone, and then
/// one that takes no vessel from another service. The result is the networks that the next best
/// ways to add the last call would have given.
pub fn add_required_calls(
    flows: &Flows,
    survivors: &mut Vec<Survivor>,
    by_profit: bool,
) -> Vec<Vec<Survivor>> {
    let (problem, mut others) = (flows.problem, Vec::new());
    for port in required_ports(problem) {
        while lacking(problem, services(survivors), port) > 0 {
            let least = |service: &Service| with_at_least(problem, service.clone(), 0);
            let fewest: Vec<_> = services(survivors).map(least).collect();
            let rank = |way: &Addition| {
                let old = survivors.get(way.index);
                let more = way.service.vessels.saturating_sub(old.map_or(0, |s| s.service.vessels));
                let spare = spare_vessels(problem, services(survivors), way.service.class);
                let borrows = problem.rules.counts_vessels() && i64::from(more) > spare.max(0);
                (way.excess, old.is_some_and(|old| old.locked), borrows, old.is_none())
            };
            let mut ways = additions(problem, &fewest, port);
            let first = ways.iter().map(rank).min();
            ways.retain(|way| Some(rank(way)) == first);
            ways.sort_by(|a, b| a.extra_usd.total_cmp(&b.extra_usd));
            ways.truncate(if by_profit { flows.allowance / FLOWS_PER_SCORED } else { 1 });
            let networks = ways.into_iter().map(|way| added(problem, survivors, way)).collect();
            let mut ranked = flows.ranked(networks).into_iter();
            let Some(best) = ranked.next() else { break };
            (*survivors, others) = (best, ranked.take(RUNNERS_UP).collect());
        }
    }
    others
}

fn added(problem: &Problem, survivors: &[Survivor], way: Addition) -> Vec<Survivor> {
    let mut network = survivors.to_vec();
    match network.get_mut(way.index) {
        None => network
            .push(Survivor { elastic: true, ..Survivor::default() }.sailing(problem, way.service)),
        Some(old) => {
            way.calls.for_each(|call| old.former.insert(call));
            *old = old.sailing(problem, with_at_least(problem, way.service, old.service.vessels));
        }
    }
    network
}

/// The ways to make one more call at a port. The `services` have their fewest vessels.
///
/// The call goes between two others, or on a side trip from a call and back to it, or on a shuttle.
pub fn additions(problem: &Problem, services: &[Service], port: PortId) -> Vec<Addition> {
    let is_lacking: Vec<_> = (problem.port_ids())
        .map(|at| problem.port(at).required_calls > 0 && lacking(problem, services, at) > 0)
        .collect();
    let nearby: Vec<_> =
        (0..problem.classes.len()).map(|class| nearby(problem, class, port, &is_lacking)).collect();
    let mut ways = Vec::new();
    let mut consider = |index: usize, old: &Service, call: usize, ports: &[PortId]| {
        let Some(service) = inserted(problem, old, call, ports) else { return };
        let spare = spare_vessels(problem, services, old.class);
        let more = i64::from(service.vessels) - i64::from(old.vessels);
        let excess = (more - spare).max(0) - (-spare).max(0);
        let made = ports.iter().filter(|port| is_lacking[port.index()]).count() as f64;
        let (before, after) = (burden(problem, old), burden(problem, &service));
        ways.push(Addition {
            index,
            calls: call..call + ports.len(),
            service,
            excess: if problem.rules.counts_vessels() { excess.max(0) } else { 0 },
            extra_usd: (after.0 - before.0) / made,
            extra_hours: (after.1 - before.1) / made,
        });
    };
    for (index, service) in services.iter().enumerate() {
        for (call, &before) in (1..).zip(&service.calls) {
            if before == port {
                for &other in &nearby[service.class] {
                    consider(index, service, call, &[other, port]);
                }
            } else {
                consider(index, service, call, &[port]);
                consider(index, service, call, &[port, before]);
            }
        }
    }
    for (class, nearby) in nearby.iter().enumerate() {
        for &hub in nearby {
            consider(services.len(), &Service { class, ..Service::default() }, 0, &[hub, port]);
        }
    }
    ways
}

/// What a round trip costs at the design speed, and its hours at the top speed.
pub fn burden(problem: &Problem, service: &Service) -> (f64, f64) {
    let class = &problem.classes[service.class];
    let voyage = Voyage::of(problem, service);
    let sailing_usd = voyage.distance_nm * mile_usd(problem, class);
    let hours = voyage.hours_at(problem.top_speed_knots(class));
    (sailing_usd + voyage.port_calls_usd + voyage.canal_fees_usd, hours)
}

/// The shortest route of a leg, if the class may sail it.
pub fn leg(problem: &Problem, class: usize, from: PortId, to: PortId) -> Option<(Via, f64)> {
    problem.shortest_leg(&problem.classes[class], from, to)
}

/// The hours from leaving a port to being back from another, at the top speed.
pub fn trip_hours(problem: &Problem, class: usize, port: PortId, other: PortId) -> Option<f64> {
    let miles = leg(problem, class, port, other)?.1 + leg(problem, class, other, port)?.1;
    let in_port = problem.stay_hours(other) + 2.0 * problem.pilot_hours(port, other);
    Some(miles / problem.top_speed_knots(&problem.classes[class]) + in_port)
}

/// The nearest ports, and the nearest of those that lack calls too.
fn nearby(problem: &Problem, class: usize, port: PortId, is_lacking: &[bool]) -> Vec<PortId> {
    let mut near: Vec<_> = (problem.port_ids())
        .filter_map(|other| Some((trip_hours(problem, class, port, other)?, other)))
        .collect();
    near.sort_by(|a, b| {
        a.0.total_cmp(&b.0).then(problem.port(a.1).code.cmp(&problem.port(b.1).code))
    });
    let near = near.into_iter().map(|(_, other)| other);
    let further = near.clone().skip(NEAREST).filter(|other| is_lacking[other.index()]);
    near.take(NEAREST).chain(further.take(NEAREST)).collect()
}

/// The service with more calls and its fewest vessels, if the rules and the limit on calls allow it.
fn inserted(problem: &Problem, old: &Service, call: usize, ports: &[PortId]) -> Option<Service> {
    let built = problem.parameters.most_built_calls.filter(|&most| old.calls.len() <= most);
    let count = old.calls.len() + ports.len();
    let too_long = [built, problem.parameters.max_calls].iter().flatten().any(|&most| count > most);
    let returns = ports.iter().any(|port| old.calls.contains(port));
    if too_long || (returns && problem.rules == Rules::Relaxed) {
        return None;
    }
    let mut service = old.clone();
    service.calls.splice(call..call, ports.iter().copied());
    service.via.splice(call..call, ports.iter().map(|_| Via::Open));
    if !service.stays.is_empty() {
        service.stays.splice(call..call, ports.iter().map(|&port| problem.stay_hours(port)));
    }
    let new_legs = legs(&service.calls).enumerate().skip(call.saturating_sub(1));
    for (at, (from, to)) in new_legs.take(ports.len() + 1) {
        service.via[at] = leg(problem, old.class, from, to)?.0;
    }
    Some(with_at_least(problem, service, 0))
}
