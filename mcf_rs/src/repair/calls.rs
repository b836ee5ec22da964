//! The calls and routes of a service that a disruption leaves.

use super::{Flows, Former, Survivor, services, spare_vessels, with_at_least};
use crate::problem::{PortId, Problem, Rules, Service, ServicePlan, Via};
use crate::schedule::allowed_stay_hours;

/// What is left of each service, whatever the size of the fleet. With `substitutes`, one whose class
/// cannot make all its calls changes to a spare class that makes more of them, if that earns more.
pub fn survivors(
    flows: &Flows,
    plans: &[ServicePlan],
    locked: &[usize],
    substitutes: bool,
) -> Vec<Survivor> {
    let problem = flows.problem;
    let left = |position: usize, class: usize, dropped: &[(usize, usize)]| {
        let is_dropped = |call| dropped.contains(&(position, call));
        let found = survivor(problem, &plans[position], class, is_dropped)?;
        Some(Survivor { position: Some(position), locked: locked.contains(&position), ..found })
    };
    let own_class = |plan: &ServicePlan| {
        problem.classes.iter().position(|class| class.name == plan.vessel_class)
    };
    let in_own_classes = |dropped: &[(usize, usize)]| -> Vec<_> {
        (0..plans.len()).filter_map(|at| left(at, own_class(&plans[at])?, dropped)).collect()
    };
    let surplus = surplus_calls(flows, &in_own_classes(&[]));
    let mut survivors = in_own_classes(&surplus);
    let most = problem.parameters.max_calls.unwrap_or(usize::MAX);
    for position in (0..plans.len()).filter(|_| substitutes) {
        let place = survivors.partition_point(|each| each.position < Some(position));
        let own = survivors.get(place).filter(|each| each.position == Some(position));
        let made = own.map_or(0, |own| own.kept.len());
        let is_spare = |Survivor { service, .. }: &Survivor| {
            !problem.rules.counts_vessels()
                || spare_vessels(problem, services(&survivors), service.class)
                    >= service.vessels.into()
        };
        let networks = (0..problem.classes.len())
            .filter(|_| made < plans[position].calls.len())
            .filter_map(|class| left(position, class, &surplus))
            .filter(|other| (made + 1..=most).contains(&other.kept.len()) && is_spare(other))
            .map(|other| {
                let mut network = survivors.clone();
                network.splice(place..place + usize::from(own.is_some()), [other]);
                network
            });
        let networks: Vec<_> = networks.collect();
        if !networks.is_empty() {
            survivors = flows.ranked([vec![survivors], networks].concat()).swap_remove(0);
        }
    }
    survivors
}

/// The same calls with another class, on the same routes where those are open to it.
pub fn in_class(problem: &Problem, service: &Service, class: usize) -> Option<Service> {
    let (other, kept) = reroute(problem, &service.to_plan(problem), class, |_| false)?;
    (kept.len() == service.calls.len()).then_some(other)
}

fn survivor(
    problem: &Problem,
    plan: &ServicePlan,
    class: usize,
    is_dropped: impl Fn(usize) -> bool,
) -> Option<Survivor> {
    let (service, kept) = reroute(problem, plan, class, is_dropped)?;
    let former = Former::new(problem, plan, &kept);
    let vessels = plan.vessels.or(former.vessels());
    let is_diverted = |(leg, via): (usize, &Via)| {
        let (call, next) = (kept[leg], kept[(leg + 1) % kept.len()]);
        let named = plan.via.as_ref().and_then(|via| via.get(call));
        (call + 1) % plan.calls.len() == next && named.is_some_and(|n| n != via.name())
    };
    let elastic = vessels.is_none() || service.via.iter().enumerate().any(is_diverted);
    let service = with_at_least(problem, service, vessels.unwrap_or(0));
    Some(Survivor { kept, former, elastic, ..Survivor::default() }.sailing(problem, service))
}

/// The calls beyond `max_calls` at which least cargo is handled, each as its service's and its own
/// position in the plans. Calls at a port that requires some go last.
fn surplus_calls(flows: &Flows, survivors: &[Survivor]) -> Vec<(usize, usize)> {
    let problem = flows.problem;
    let most = problem.parameters.max_calls.unwrap_or(usize::MAX);
    if survivors.iter().all(|survivor| survivor.kept.len() <= most) {
        return Vec::new();
    }
    let account = flows.score(&[services(survivors).cloned().collect()], |all| all).remove(0);
    let mut handled_ffe = vec![0.0; account.leg_load_ffe.len()];
    for path in &account.flow.paths {
        for call in path.rides.iter().flat_map(|ride| [ride.board, ride.alight]) {
            handled_ffe[call] += path.ffe;
        }
    }
    let (mut handled_ffe, mut surplus) = (handled_ffe.into_iter(), Vec::new());
    for Survivor { position, kept, service, .. } in survivors {
        let required = service.calls.iter().map(|&port| problem.port(port).required_calls > 0);
        let mut calls: Vec<(_, (bool, f64))> =
            kept.iter().zip(required.zip(&mut handled_ffe)).collect();
        calls.sort_by(|(_, a), (_, b)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
        surplus.extend(calls.iter().skip(most).filter_map(|call| Some(((*position)?, *call.0))));
    }
    surplus
}

/// Keep each leg that can still be sailed, with its canals, and each call with its stay. Say which
/// calls remain. `None` if no rotation is left.
fn reroute(
    problem: &Problem,
    plan: &ServicePlan,
    index: usize,
    is_dropped: impl Fn(usize) -> bool,
) -> Option<(Service, Vec<usize>)> {
    let class = &problem.classes[index];
    let admitted: Vec<(usize, PortId)> = (plan.calls.iter().enumerate())
        .filter_map(|(call, code)| Some((call, problem.port_named(code)?)))
        .filter(|&(call, port)| problem.admits(class, port) && !is_dropped(call))
        .collect();
    let sails = |from, to| problem.shortest_leg(class, from, to).is_some();
    let mut kept: Vec<(usize, PortId)> = Vec::new();
    for &(call, port) in admitted.iter().filter(|a| admitted.iter().any(|b| sails(a.1, b.1))) {
        let repeated = problem.rules == Rules::Relaxed && kept.iter().any(|call| call.1 == port);
        if !repeated && kept.last().is_none_or(|last| sails(last.1, port)) {
            kept.push((call, port));
        }
    }
    while !sails(kept.last()?.1, kept[0].1) {
        kept.pop();
    }
    let route = |(&(call, from), &(next, to)): (&(usize, PortId), &(usize, PortId))| {
        let whole = (call + 1) % plan.calls.len() == next;
        let named = plan.via.as_ref().and_then(|via| via.get(call)).filter(|_| whole);
        let is_named = |route: &(Via, f64)| named.is_some_and(|name| name == route.0.name());
        let old = problem.open_routes(class, from, to).find(is_named);
        old.or_else(|| problem.shortest_route(class, from, to)).map(|route| route.0)
    };
    let via = kept.iter().zip(kept.iter().cycle().skip(1)).map(route).collect::<Option<_>>()?;
    let given = plan.stays.as_ref().filter(|stays| stays.len() == plan.calls.len());
    let stay =
        |&(call, port): &(usize, PortId)| Some(allowed_stay_hours(problem, port, given?[call]));
    let stays = kept.iter().filter_map(stay).collect();
    let (positions, calls) = kept.into_iter().unzip();
    Some((Service { class: index, calls, via, stays, ..Service::default() }, positions))
}
