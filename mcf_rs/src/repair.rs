//! Making a network feasible again after a disruption, touching as few services as it can.
//!
//! Calls that cannot be made are dropped, and a leg whose route is closed takes the shortest that
//! is open. A service that must sail further gets the vessels that it needs. If its class then has
//! too few, services sail faster with fewer, and where that is not enough those that earn least
//! are closed.

use std::cmp::Reverse;

use crate::account::Account;
use crate::batch;
use crate::error::{Error, Result};
use crate::flow::{Calls, priced};
use crate::problem::{PortId, Problem, Rules, Service, ServicePlan, Via, check, legs};
use crate::schedule::Voyage;

/// A feasible network, and the position that each of its services had before.
pub struct Repaired {
    pub services: Vec<Service>,
    pub positions: Vec<usize>,
}

/// A service that can still be sailed, given enough vessels.
struct Survivor {
    position: usize,
    service: Service,
    fewest: u32,
    locked: bool,
    touched: bool,
    /// Whether its vessels are to be shared out afresh.
    open: bool,
}

/// The `locked` services, by position, are the last to sail faster and the last to be closed.
pub fn repair(
    problem: &Problem,
    plans: &[ServicePlan],
    locked: &[usize],
    threads: usize,
) -> Result<Repaired> {
    match check(problem, plans) {
        Err(Error::Infeasible(_)) => {}
        checked => {
            return Ok(Repaired { services: checked?, positions: (0..plans.len()).collect() });
        }
    }
    let mut survivors = Vec::new();
    for (position, plan) in plans.iter().enumerate() {
        let Some(mut service) = reroute(problem, plan) else { continue };
        let class = &problem.classes[service.class];
        let fewest = Voyage::new(problem, class, service.legs()).fewest_vessels(class);
        service.vessels = service.vessels.max(fewest);
        let now = service.to_plan(problem);
        let touched = (&now.calls, now.vessels) != (&plan.calls, plan.vessels)
            || (plan.via.is_some() && now.via != plan.via);
        let locked = locked.contains(&position);
        survivors.push(Survivor { position, service, fewest, locked, touched, open: false });
    }
    if problem.rules != Rules::Relaxed {
        for class in 0..problem.classes.len() {
            close_until_the_fleet_suffices(problem, class, &mut survivors, threads);
            release_vessels(problem, class, &mut survivors);
        }
    }
    let plan = |survivor: &Survivor| {
        let plan = survivor.service.to_plan(problem);
        ServicePlan { vessels: plan.vessels.filter(|_| !survivor.open), ..plan }
    };
    let services = check(problem, &survivors.iter().map(plan).collect::<Vec<_>>())?;
    Ok(Repaired { services, positions: survivors.iter().map(|s| s.position).collect() })
}

/// Keep each leg that can still be sailed, with its canals. `None` if no rotation is left.
fn reroute(problem: &Problem, plan: &ServicePlan) -> Option<Service> {
    let index = problem.classes.iter().position(|class| class.name == plan.vessel_class)?;
    let class = &problem.classes[index];
    let written: Vec<_> = (plan.calls.iter())
        .map(|code| problem.port_ids().find(|&port| problem.port(port).code == *code))
        .collect();
    let admitted: Vec<_> =
        written.iter().flatten().copied().filter(|&port| problem.admits(class, port)).collect();
    let sails = |from, to| from != to && problem.shortest_route(class, from, to).is_some();
    let mut calls: Vec<PortId> = Vec::new();
    for &port in admitted.iter().filter(|&&port| admitted.iter().any(|&to| sails(port, to))) {
        let repeated = problem.rules == Rules::Relaxed && calls.contains(&port);
        if !repeated && calls.last().is_none_or(|&last| sails(last, port)) {
            calls.push(port);
        }
    }
    while !sails(*calls.last()?, calls[0]) {
        calls.pop();
    }
    let mut unused = 0..written.len();
    let route = |(from, to)| {
        let is_this = |&leg: &usize| {
            (written[leg], written[(leg + 1) % written.len()]) == (Some(from), Some(to))
        };
        let old = unused.clone().find(is_this).inspect(|leg| unused.start = leg + 1);
        let named = old.and_then(|leg| plan.via.as_ref()?.get(leg));
        let is_named = |route: &(Via, f64)| named.is_some_and(|name| name == route.0.name());
        let kept = problem.open_routes(class, from, to).find(is_named);
        kept.or_else(|| problem.shortest_route(class, from, to)).map(|route| route.0)
    };
    let via = legs(&calls).map(route).collect::<Option<_>>()?;
    Some(Service { class: index, calls, via, vessels: plan.vessels.unwrap_or(0) })
}

/// Close the service that loses least for each needed vessel that it frees, again and again.
fn close_until_the_fleet_suffices(
    problem: &Problem,
    class: usize,
    survivors: &mut Vec<Survivor>,
    threads: usize,
) {
    loop {
        let mut own: Vec<_> =
            (0..survivors.len()).filter(|&at| survivors[at].service.class == class).collect();
        let needed: u64 = own.iter().map(|&at| u64::from(survivors[at].fewest)).sum();
        let excess = needed.saturating_sub(problem.classes[class].vessels.into());
        if excess == 0 {
            return;
        }
        if own.iter().any(|&at| !survivors[at].locked) {
            own.retain(|&at| !survivors[at].locked);
        }
        let profits_usd = batch::run(own.len() + 1, threads, |choice| {
            let others = survivors.iter().enumerate().filter(|(at, _)| own.get(choice) != Some(at));
            let services = others.map(|(_, survivor)| survivor.service.clone()).collect();
            priced_account(problem, services).costs.profit_usd()
        });
        let loss_usd = |choice: usize| {
            let freed = excess.min(survivors[own[choice]].fewest.into());
            (profits_usd[own.len()] - profits_usd[choice]) / freed as f64
        };
        let least = (0..own.len()).min_by(|&a, &b| loss_usd(a).total_cmp(&loss_usd(b)));
        survivors.remove(own[least.expect("some service needs the vessels")]);
    }
}

fn priced_account(problem: &Problem, services: Vec<Service>) -> Account {
    let calls = Calls::new(problem, &services);
    let (paths, _) = priced::solve(problem, &services, &calls, None);
    Account::new(problem, services, &calls, paths)
}

/// Open the counts of the services that are touched anyway, and of as many others as it takes.
fn release_vessels(problem: &Problem, class: usize, survivors: &mut [Survivor]) {
    let mut own: Vec<_> = survivors.iter_mut().filter(|s| s.service.class == class).collect();
    let slack = |survivor: &Survivor| i64::from(survivor.service.vessels - survivor.fewest);
    let used: i64 = own.iter().map(|survivor| i64::from(survivor.service.vessels)).sum();
    let mut spare = i64::from(problem.classes[class].vessels) - used;
    own.sort_by_key(|survivor| (survivor.locked, !survivor.touched, Reverse(slack(survivor))));
    for survivor in own {
        if spare < 0 || (survivor.touched && !survivor.locked) {
            survivor.open = true;
            spare += slack(survivor);
        }
    }
}
