//! The feasibility check, which also fills in routes and vessel counts that were left open.

use std::collections::{BTreeMap, HashMap};

use super::timetable::{after_pilotage, check_hours, check_timetable, speed_limit};
use crate::error::{Error, Result, require};
use crate::problem::{
    MAX_CALLS, Network, NetworkPlan, PortId, Problem, Rules, Service, ServicePlan, Timetable,
    VesselClass, Via,
};
use crate::schedule::{Voyage, allocate_open_counts};

/// Turn a written network into a feasible one, or list every rule that it breaks.
pub fn check_network(problem: &Problem, plan: &NetworkPlan) -> Result<Network> {
    let (services, mut violations) = match check(problem, &plan.services) {
        Err(Error::Infeasible(violations)) => (Vec::new(), violations),
        services => (services?, Vec::new()),
    };
    let (mut partners, mut calls) = (Vec::new(), services.iter().map(|s| s.calls.len()).sum());
    for name in &plan.partners {
        let Some(at) = problem.partners.iter().position(|partner| partner.name == *name) else {
            violations.push(format!("the network takes {name}, which is no partner's service"));
            continue;
        };
        let fault = problem.partners[at].fault.iter();
        violations.extend(fault.map(|fault| format!("the partner's service {name} {fault}")));
        calls += problem.partners[at].calls.len();
        partners.push(at);
    }
    check_size(calls)?;
    match violations.is_empty() {
        true => Ok(Network { services, partners }),
        false => Err(Error::Infeasible(violations)),
    }
}

fn check_size(calls: usize) -> Result<()> {
    require(calls <= MAX_CALLS, || {
        format!("the network has {calls} calls, but the limit is {MAX_CALLS}")
    })
}

/// The same for its own services alone.
pub fn check(problem: &Problem, plans: &[ServicePlan]) -> Result<Vec<Service>> {
    check_size(plans.iter().map(|plan| plan.calls.len()).sum())?;
    let codes: HashMap<&str, PortId> =
        problem.port_ids().map(|id| (problem.port(id).code.as_str(), id)).collect();
    let mut violations = Vec::new();
    let mut services = Vec::new();
    let mut needed = vec![0u64; problem.classes.len()];
    for (number, plan) in (1..).zip(plans) {
        let mut broken = Vec::new();
        let class = problem.classes.iter().position(|class| class.name == plan.vessel_class);
        let service = check_service(problem, &codes, class, plan, &mut broken);
        if let Some(class) = class {
            let vessels = service.as_ref().map(|service| service.vessels).or(plan.vessels);
            needed[class] += u64::from(vessels.unwrap_or(0));
        }
        services.extend(service);
        violations.extend(broken.into_iter().map(|rule| format!("service {number} {rule}")));
    }
    if problem.rules.counts_vessels() {
        for (class, needed) in problem.classes.iter().zip(needed) {
            if needed > class.vessels.into() {
                violations.push(format!(
                    "the network needs {needed} {} vessels, but the fleet has {}",
                    class.name, class.vessels
                ));
            }
        }
    }
    for port in problem.ports.iter().filter(|port| port.required_calls > 0) {
        let calls =
            plans.iter().flat_map(|plan| &plan.calls).filter(|code| **code == port.code).count();
        if calls < port.required_calls {
            violations.push(format!(
                "the network makes {} a week at {}, but must make {}",
                counted(calls, "call"),
                port.code,
                port.required_calls
            ));
        }
    }
    if !violations.is_empty() {
        return Err(Error::Infeasible(violations));
    }
    if problem.rules.counts_vessels() {
        let open = |at: usize, service: &Service| {
            plans[at].vessels.is_none() && service.timetable.hours.is_empty()
        };
        allocate_open_counts(problem, &mut services, open);
    }
    Ok(services)
}

/// Returns the service if its voyage is defined. An open count becomes the fewest feasible.
fn check_service(
    problem: &Problem,
    codes: &HashMap<&str, PortId>,
    class_index: Option<usize>,
    plan: &ServicePlan,
    broken: &mut Vec<String>,
) -> Option<Service> {
    if class_index.is_none() {
        broken.push(format!("uses the unknown vessel class {}", plan.vessel_class));
    }
    let class = class_index.map(|index| &problem.classes[index]);
    check_calls(problem, codes, class, &plan.calls, broken);
    let class = class?;
    let count = plan.calls.len();
    if plan.via.as_ref().is_some_and(|via| via.len() != count) {
        broken.push("does not name one route for each call".to_owned());
        return None;
    }
    let stays = plan.stays.clone().unwrap_or_default();
    if plan.stays.is_some() && stays.len() != count {
        broken.push("does not give the stay at each call".to_owned());
        return None;
    }
    if plan.stays.is_some() && problem.rules == Rules::Relaxed {
        broken.push("gives its own stays, which the relaxed rules cannot keep".to_owned());
    }
    let known: Vec<_> = plan.calls.iter().map(|code| codes.get(code.as_str()).copied()).collect();
    let mut via = Vec::with_capacity(count);
    for call in 0..count {
        let (Some(from), Some(to)) = (known[call], known[(call + 1) % count]) else { continue };
        let named = plan.via.as_ref().map(|via| via[call].as_str());
        if from != to {
            via.extend(choose_route(problem, class, from, to, named).map_err(|r| broken.push(r)));
        }
    }
    if via.len() != count || count < 2 {
        return None;
    }
    let calls = known.into_iter().flatten().collect();
    let mut service = Service { class: class_index?, calls, via, stays, ..Service::default() };
    if problem.rules.limits_transit() {
        let hours = plan.hours.clone().unwrap_or_default();
        service.timetable = Timetable { hours, start_hour: plan.start_hour };
    }
    if problem.rules == Rules::Scheduled {
        check_timetable(problem, &service, broken);
    }
    if !service.timetable.hours.is_empty() {
        check_hours(problem, plan, &mut service, broken);
    } else if problem.rules.counts_vessels() {
        let voyage = Voyage::of(problem, &service);
        let fewest = voyage.fewest_vessels(problem, class);
        service.vessels = plan.vessels.unwrap_or(fewest);
        if service.vessels < fewest {
            broken.push(too_few_vessels(problem, class, &voyage, count, service.vessels));
        }
    }
    Some(service)
}

fn check_calls(
    problem: &Problem,
    codes: &HashMap<&str, PortId>,
    class: Option<&VesselClass>,
    calls: &[String],
    broken: &mut Vec<String>,
) {
    if calls.len() < 2 {
        broken.push(format!("has {}, but needs at least two", counted(calls.len(), "call")));
    }
    if let Some(most) = problem.parameters.max_calls.filter(|&most| calls.len() > most) {
        broken.push(format!("has {} calls, but max_calls is {most}", calls.len()));
    }
    // Per port: how often it is called, and whether ever twice in a row.
    let mut visits: BTreeMap<&str, (usize, bool)> = BTreeMap::new();
    for (code, next) in calls.iter().zip(calls.iter().cycle().skip(1)) {
        let visit = visits.entry(code).or_default();
        *visit = (visit.0 + 1, visit.1 || (code == next && calls.len() > 1));
    }
    for (code, (times, back_to_back)) in visits {
        match (codes.get(code), class) {
            (None, _) => broken.push(format!("calls at the unknown port {code}")),
            (Some(&port), Some(class)) if !problem.admits(class, port) => broken.push(format!(
                "calls at {code}, whose draft is {} m, but {} {}",
                problem.port(port).draft_m,
                class.name,
                class.draws()
            )),
            _ => {}
        }
        if back_to_back {
            broken.push(format!("calls at {code} back to back"));
        } else if times > 1 && problem.rules == Rules::Relaxed {
            broken.push(format!(
                "calls at {code} {times} times, but the relaxed rules allow one call per port"
            ));
        }
    }
}

fn choose_route(
    problem: &Problem,
    class: &VesselClass,
    from: PortId,
    to: PortId,
    named: Option<&str>,
) -> std::result::Result<Via, String> {
    let leg = || format!("from {} to {}", problem.port(from).code, problem.port(to).code);
    let Some(name) = named else {
        let shortest = problem.shortest_route(class, from, to).map(|(via, _)| via);
        return shortest.ok_or_else(|| format!("has no route {} open to {}", leg(), class.name));
    };
    if let Some((via, _)) = problem.open_routes(class, from, to).find(|r| r.0.name() == name) {
        return Ok(via);
    }
    let via = Via::ALL.into_iter().find(|via| via.name() == name);
    let cause = match via.map(|via| problem.route(via, from, to)) {
        Some(route) if route.distance_nm.is_finite() && class.draft_m > route.draft_m => {
            format!("its draft is {} m and {} draws {} m", route.draft_m, class.name, class.draft_m)
        }
        Some(route) if route.distance_nm.is_finite() => format!("{} cannot pass", class.name),
        _ => "there is no such route".to_owned(),
    };
    Err(format!("sails {} via {name}, but {cause}", leg()))
}

fn too_few_vessels(
    problem: &Problem,
    class: &VesselClass,
    voyage: &Voyage,
    calls: usize,
    vessels: u32,
) -> String {
    let hours = voyage.sailing_hours(vessels);
    let pilotage = after_pilotage(voyage.pilot_hours);
    let fleet = counted(vessels as usize, "vessel");
    if hours <= 0.0 {
        return format!(
            "makes {calls} calls a week with {fleet}, which leaves no hours to sail{pilotage}"
        );
    }
    format!(
        "would sail at {:.2} knots with {fleet}{pilotage}, but {}",
        voyage.distance_nm / hours,
        speed_limit(problem, class)
    )
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
