//! Refusing required calls that no network can make, with the cause.

use super::required::{leg, required_ports};
use crate::error::{Error, Result};
use crate::problem::{HOURS_TOLERANCE, PortId, Problem, VesselClass};
use crate::schedule::WEEK_HOURS;

const MOST_LISTED: usize = 8;

/// What the required calls at one port ask of the fleet.
struct Need {
    port: PortId,
    /// Those that have vessels, and can sail to the port and from it.
    classes: Vec<usize>,
    /// The least that its stays and the legs that leave them take.
    own_hours: f64,
    /// The same with the stay and the leg before each, which are at some other port.
    alone_hours: f64,
}

/// Passing this does not prove that the calls can be made.
pub fn refuse(problem: &Problem) -> Result<()> {
    let (mut needs, mut causes) = (Vec::new(), Vec::new());
    for port in required_ports(problem) {
        match need(problem, port) {
            Ok(need) => needs.push(need),
            Err(cause) => causes.push(cause),
        }
    }
    if problem.rules.counts_vessels() {
        causes.extend(
            needs.iter().filter_map(|n| overdrawn(problem, &[n], n.alone_hours, &n.classes)),
        );
        let all: Vec<_> = (0..problem.classes.len()).collect();
        // Ports that only certain classes can serve share the hours of those classes' vessels.
        let together = needs.iter().map(|need| &need.classes).chain([&all]).find_map(|classes| {
            let within = |need: &&Need| need.classes.iter().all(|class| classes.contains(class));
            let group: Vec<_> = needs.iter().filter(within).collect();
            overdrawn(problem, &group, group.iter().map(|need| need.own_hours).sum(), classes)
        });
        causes.extend(together.filter(|_| causes.is_empty()));
    }
    if causes.is_empty() { Ok(()) } else { Err(Error::Infeasible(causes)) }
}

fn need(problem: &Problem, port: PortId) -> std::result::Result<Need, String> {
    let at = problem.port(port);
    let refusal = |cause: String, remedy: &str| {
        Err(format!(
            "no vessel can call at {}, {cause}: {remedy}, or set its required_calls to 0",
            at.code
        ))
    };
    let mut classes: Vec<_> = (0..problem.classes.len())
        .filter(|&class| problem.classes[class].vessels > 0 || !problem.rules.counts_vessels())
        .collect();
    let least_m = |class: &VesselClass| class.light_draft_m.unwrap_or(class.draft_m);
    let fleet = classes.iter().map(|&class| &problem.classes[class]);
    let Some(shallowest) = fleet.min_by(|a, b| least_m(a).total_cmp(&least_m(b))) else {
        return refusal("since the fleet has none".into(), "add one");
    };
    classes.retain(|&class| problem.admits(&problem.classes[class], port));
    if classes.is_empty() {
        let cause =
            format!("whose draft is {} m, since the shallowest {}", at.draft_m, shallowest.draws());
        return refusal(cause, "add a shallower vessel");
    }
    let hours = |class: usize, from, to| {
        let top_knots = problem.top_speed_knots(&problem.classes[class]);
        Some(leg(problem, class, from, to)?.1 / top_knots + problem.pilot_hours(from, to))
    };
    let leaving = |class| problem.port_ids().filter_map(move |to| hours(class, port, to));
    let coming = |class| {
        let from = move |from| Some(problem.stay_hours(from) + hours(class, from, port)?);
        problem.port_ids().filter_map(from)
    };
    classes.retain(|&class| leaving(class).next().is_some() && coming(class).next().is_some());
    let (Some(out), Some(back)) = (
        classes.iter().flat_map(|&class| leaving(class)).reduce(f64::min),
        classes.iter().flat_map(|&class| coming(class)).reduce(f64::min),
    ) else {
        let cause =
            "since those that can enter it have no route to another port that they can enter";
        return refusal(cause.into(), "open such a route");
    };
    let (calls, own) = (at.required_calls as f64, problem.stay_hours(port) + out);
    Ok(Need { port, classes, own_hours: calls * own, alone_hours: calls * (own + back) })
}

fn overdrawn(problem: &Problem, needs: &[&Need], hours: f64, classes: &[usize]) -> Option<String> {
    let vessels: f64 = classes.iter().map(|&class| f64::from(problem.classes[class].vessels)).sum();
    (hours > WEEK_HOURS * vessels + HOURS_TOLERANCE).then(|| {
        let ports: Vec<_> = needs.iter().map(|need| need.port).collect();
        format!(
            "the calls ({}) take at least {} hours a week in port and at sea, but the vessels that \
             can make them have {} in all: add vessels, or lower required_calls",
            listed(problem, &ports),
            hours.ceil(),
            WEEK_HOURS * vessels
        )
    })
}

/// Such as `2 at NLRTM, 1 at BEANR`.
pub fn listed(problem: &Problem, ports: &[PortId]) -> String {
    let first = ports.iter().take(MOST_LISTED).map(|&port| problem.port(port));
    let mut parts: Vec<_> =
        first.map(|at| format!("{} at {}", at.required_calls, at.code)).collect();
    if ports.len() > MOST_LISTED {
        parts.push(format!("and those at {} more", ports.len() - MOST_LISTED));
    }
    parts.join(", ")
}
