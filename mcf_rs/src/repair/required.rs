//! Adding the calls that a network must make and does not.

use super::Survivor;
use super::hours::fewest_vessels;
use crate::problem::{PortId, Problem, Rules, Service, Via, legs};
use crate::schedule::{Voyage, mile_usd};

/// How many more calls a week a port needs. Negative if it has some to spare.
pub fn lacking(problem: &Problem, survivors: &[Survivor], port: PortId) -> isize {
    let calls = survivors.iter().flat_map(|s| &s.service.calls).filter(|&&call| call == port);
    problem.port(port).required_calls as isize - calls.count() as isize
}

/// Put each missing call where it adds least: on a service, or on a new shuttle from another port.
/// A way that the fleet can sail comes first, and then one that leaves locked services alone.
pub fn add_required_calls(problem: &Problem, survivors: &mut Vec<Survivor>) {
    // Fewest classes can enter the shallowest ports, so those choose first.
    let mut ports: Vec<_> = problem.port_ids().collect();
    ports.sort_by(|&a, &b| problem.port(a).draft_m.total_cmp(&problem.port(b).draft_m));
    for port in ports {
        for _ in 0..lacking(problem, survivors, port) {
            let Some((index, call, service)) = cheapest_way(problem, survivors, port) else {
                break;
            };
            if index == survivors.len() {
                survivors.push(Survivor::default());
            }
            let survivor = &mut survivors[index];
            survivor.former.insert(call);
            survivor.fewest = service.vessels;
            (survivor.touched, survivor.open) = (true, survivor.position.is_none());
            survivor.service =
                Service { vessels: service.vessels.max(survivor.service.vessels), ..service };
            survivor.service.timetable = survivor.former.timetable(problem, &survivor.service);
        }
    }
}

/// The survivor to change, or their number for a new one; the new call's position; and the service
/// with its fewest vessels.
fn cheapest_way(
    problem: &Problem,
    survivors: &[Survivor],
    port: PortId,
) -> Option<(usize, usize, Service)> {
    let mut ways = Vec::new();
    for (index, Survivor { service, .. }) in survivors.iter().enumerate() {
        let has_room = problem.parameters.max_calls.is_none_or(|most| service.calls.len() < most);
        let may_return = problem.rules != Rules::Relaxed || !service.calls.contains(&port);
        for call in (1..=service.calls.len()).filter(|_| has_room && may_return) {
            let mut service = service.clone();
            service.calls.insert(call, port);
            service.via.insert(call, service.via[call - 1]);
            ways.push((index, call, service));
        }
    }
    for (class, hub) in
        (0..problem.classes.len()).flat_map(|c| problem.port_ids().map(move |p| (c, p)))
    {
        let via = vec![Via::Open; 2];
        ways.push((
            survivors.len(),
            1,
            Service { class, calls: vec![hub, port], via, ..Service::default() },
        ));
    }
    let rank = |(index, call, mut service): (usize, usize, Service)| {
        let class = &problem.classes[service.class];
        for (leg, (from, to)) in legs(&service.calls).enumerate().skip(call - 1).take(2) {
            (from != to && problem.admits(class, from) && problem.admits(class, to))
                .then_some(())?;
            service.via[leg] = problem.shortest_route(class, from, to)?.0;
        }
        service.vessels = fewest_vessels(problem, &service);
        let others = survivors
            .iter()
            .enumerate()
            .filter(|(at, s)| *at != index && s.service.class == service.class);
        let needed =
            others.fold(service.vessels, |sum, (_, other)| sum.saturating_add(other.fewest));
        let excess =
            needed.saturating_sub(class.vessels) * u32::from(problem.rules.counts_vessels());
        let cost_usd = |service: &Service| {
            let voyage = Voyage::new(problem, class, service.legs());
            voyage.distance_nm * mile_usd(problem, class)
                + voyage.port_calls_usd
                + voyage.canal_fees_usd
        };
        let old = survivors.get(index);
        let extra_usd = cost_usd(&service) - old.map_or(0.0, |old| cost_usd(&old.service));
        Some(((excess, old.is_some_and(|old| old.locked)), extra_usd, (index, call, service)))
    };
    let least =
        ways.into_iter().filter_map(rank).min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    least.map(|way| way.2)
}
