//! The calls and routes of a service that a disruption leaves.

use crate::problem::{PortId, Problem, Rules, Service, ServicePlan, Via};

/// Keep each leg that can still be sailed, with its canals, and say which calls remain. `None` if
/// no rotation is left.
pub fn reroute(
    problem: &Problem,
    plan: &ServicePlan,
    is_dropped: impl Fn(usize) -> bool,
) -> Option<(Service, Vec<usize>)> {
    let index = problem.classes.iter().position(|class| class.name == plan.vessel_class)?;
    let class = &problem.classes[index];
    let admitted: Vec<(usize, PortId)> = (plan.calls.iter().enumerate())
        .filter_map(|(call, code)| Some((call, problem.port_named(code)?)))
        .filter(|&(call, port)| problem.admits(class, port) && !is_dropped(call))
        .collect();
    let sails = |from, to| from != to && problem.shortest_route(class, from, to).is_some();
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
    let (positions, calls) = kept.into_iter().unzip();
    Some((Service { class: index, calls, via, ..Service::default() }, positions))
}
