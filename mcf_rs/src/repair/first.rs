//! A first network, which makes the required calls within the fleet and does nothing else.
//!
//! Each call is put where it costs least. If that overdraws the fleet, some calls are taken out and
//! put back where they take least time, again and again. This is ruin and recreate (Schrimpf,
//! Schneider, Stamm-Wilbrandt and Dueck, "Record breaking optimization results using the ruin and
//! recreate principle", 2000).

use fastrand::Rng;

use super::impossible::listed;
use super::required::{Addition, additions, burden, lacking, leg, missing_calls, required_ports};
use super::{spare_vessels, with_at_least};
use crate::error::{Error, Result};
use crate::problem::{PortId, Problem, Service, legs};

/// The search ends after so many tries, or after weighing so many ways to add a call.
const TRIES: usize = 2_000;
const WAYS: usize = 400_000;
const TRIES_PER_START: usize = 100;
const MOST_CALLS_OUT: usize = 5;
/// A try is kept even if its round trips take this much longer.
const LENIENCE: f64 = 1.02;

/// Its services have their fewest vessels, and no timetable.
pub fn network(problem: &Problem) -> Result<Vec<Service>> {
    let (mut rng, mut ports) = (Rng::with_seed(0), required_ports(problem));
    let mut current = Vec::new();
    let mut weighed = fill(problem, &mut current, &ports, |way| way.extra_usd);
    for tries in 1..=TRIES {
        let (short, hours) = shortfall(problem, &current);
        if short == 0 {
            return Ok(current);
        } else if weighed > WAYS {
            break;
        }
        let afresh = tries % TRIES_PER_START == 0;
        let mut next = if afresh { Vec::new() } else { ruined(problem, current.clone(), &mut rng) };
        rng.shuffle(&mut ports);
        weighed += fill(problem, &mut next, &ports, |way| way.extra_hours * (1.0 + rng.f64()));
        if afresh || shortfall(problem, &next) <= (short, LENIENCE * hours) {
            current = next;
        }
    }
    Err(Error::Infeasible(vec![format!(
        "no way was found for the fleet to make all of them in a week ({}): add vessels, lower \
         required_calls, raise max_calls, or start from a network that makes them",
        listed(problem, &required_ports(problem))
    )]))
}

/// The vessels and calls that are missing, and the hours of all round trips at top speed.
fn shortfall(problem: &Problem, services: &[Service]) -> (i64, f64) {
    let classes = (0..problem.classes.len()).filter(|_| problem.rules.counts_vessels());
    let short: i64 = classes.map(|class| (-spare_vessels(problem, services, class)).max(0)).sum();
    let hours = services.iter().map(|service| burden(problem, service).1).sum();
    (short + missing_calls(problem, services) as i64, hours)
}

/// Add the missing calls, drop any that are then needless, and say how many ways were weighed.
fn fill(
    problem: &Problem,
    services: &mut Vec<Service>,
    ports: &[PortId],
    mut cost: impl FnMut(&Addition) -> f64,
) -> usize {
    let mut weighed = 0;
    for &port in ports {
        while lacking(problem, &*services, port) > 0 {
            let ways = additions(problem, services, port);
            weighed += ways.len();
            let ranked = ways.into_iter().map(|way| (way.excess, cost(&way), way));
            let Some((.., way)) = ranked.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
            else {
                break;
            };
            match services.get_mut(way.index) {
                Some(service) => *service = way.service,
                None => services.push(way.service),
            }
        }
    }
    for at in 0..services.len() {
        for call in (0..services[at].calls.len()).rev() {
            let mut calls = services[at].calls.clone();
            if lacking(problem, &*services, calls.remove(call)) < 0
                && let Some(shorter) = rotation(problem, services[at].class, calls)
                && shorter.vessels <= services[at].vessels
            {
                services[at] = shorter;
            }
        }
    }
    weighed
}

/// Close a service, change its class, or take some calls out of the network.
fn ruined(problem: &Problem, mut services: Vec<Service>, rng: &mut Rng) -> Vec<Service> {
    for _ in 0..rng.usize(1..=MOST_CALLS_OUT) {
        let Some(at) = rng.choice(0..services.len()) else { break };
        let Service { mut class, mut calls, .. } = services.swap_remove(at);
        match rng.usize(..8) {
            0 => calls.clear(),
            1 => class = rng.usize(..problem.classes.len()),
            _ => drop(calls.remove(rng.usize(..calls.len()))),
        }
        calls.dedup();
        calls.truncate(calls.len() - usize::from(calls.len() > 1 && calls.first() == calls.last()));
        services.extend(rotation(problem, class, calls));
    }
    services
}

/// A service by the shortest routes with its fewest vessels, if it can be sailed.
fn rotation(problem: &Problem, class: usize, calls: Vec<PortId>) -> Option<Service> {
    let via = legs(&calls).map(|(from, to)| Some(leg(problem, class, from, to)?.0));
    let via = via.collect::<Option<_>>().filter(|_| calls.len() > 1)?;
    Some(with_at_least(problem, Service { class, calls, via, ..Service::default() }, 0))
}
