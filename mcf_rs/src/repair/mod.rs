//! Making a network feasible again after a disruption, touching as few services as it can.
//!
//! Calls that cannot be made are dropped, and a leg whose route is closed takes the shortest that
//! is open. Required calls that are missing are added. A service that must sail further gets the vessels that it needs. If its class then has
//! too few, services sail faster with fewer, and where that is not enough those that earn least
//! are closed. A timetable keeps as many of its times as it can.

mod calls;
mod hours;
mod required;

use std::cmp::Reverse;

use crate::account::Account;
use crate::batch;
use crate::error::{Error, Result};
use crate::flow::{Calls, priced};
use crate::problem::{Problem, Service, ServicePlan, check};
use crate::schedule::allocate_open_counts;
use calls::reroute;
use hours::{Former, fewest_vessels};
use required::{add_required_calls, lacking};

/// Closing a service may lose a required call, and adding that again may overdraw the fleet.
const ATTEMPTS: usize = 4;

/// A feasible network, and the position that each of its services had before, if any.
pub struct Repaired {
    pub services: Vec<Service>,
    pub positions: Vec<Option<usize>>,
}

/// A service that can still be sailed, given enough vessels.
#[derive(Default)]
struct Survivor {
    position: Option<usize>,
    service: Service,
    /// The position that each of its calls had.
    kept: Vec<usize>,
    former: Former,
    fewest: u32,
    locked: bool,
    touched: bool,
    /// Whether its vessels are to be shared out afresh.
    open: bool,
}

/// The `locked` services, by position, are the last to sail faster and the last to be closed.
/// It fails only if it finds no way to make the required calls.
pub fn repair(
    problem: &Problem,
    plans: &[ServicePlan],
    locked: &[usize],
    threads: usize,
) -> Result<Repaired> {
    match check(problem, plans) {
        Err(Error::Infeasible(_)) => {}
        checked => {
            return Ok(Repaired {
                services: checked?,
                positions: (0..plans.len()).map(Some).collect(),
            });
        }
    }
    let surplus = surplus_calls(problem, &survivors(problem, plans, locked, &[]));
    let mut survivors = survivors(problem, plans, locked, &surplus);
    let classes = if problem.rules.counts_vessels() { problem.classes.len() } else { 0 };
    for _ in 0..ATTEMPTS {
        add_required_calls(problem, &mut survivors);
        for class in 0..classes {
            close_until_the_fleet_suffices(problem, class, &mut survivors, threads);
        }
    }
    (0..classes).for_each(|class| release_vessels(problem, class, &mut survivors));
    let mut services: Vec<_> = survivors.iter().map(|survivor| survivor.service.clone()).collect();
    if problem.rules.counts_vessels() {
        for (service, survivor) in services.iter_mut().zip(&survivors).filter(|pair| pair.1.open) {
            service.vessels = survivor.fewest;
        }
        allocate_open_counts(problem, &mut services, |at, _| survivors[at].open);
    }
    for (service, survivor) in services.iter_mut().zip(&survivors) {
        service.timetable = survivor.former.timetable(problem, service);
    }
    let plans: Vec<_> = services.iter().map(|service| service.to_plan(problem)).collect();
    let positions = survivors.iter().map(|survivor| survivor.position).collect();
    Ok(Repaired { services: check(problem, &plans)?, positions })
}

fn survivors(
    problem: &Problem,
    plans: &[ServicePlan],
    locked: &[usize],
    dropped: &[(usize, usize)],
) -> Vec<Survivor> {
    let survivor = |(position, plan): (usize, &ServicePlan)| {
        let (mut service, kept) =
            reroute(problem, plan, |call| dropped.contains(&(position, call)))?;
        let former = Former::new(problem, plan, &kept);
        let fewest = fewest_vessels(problem, &service);
        service.vessels = plan.vessels.or(former.vessels()).unwrap_or(0).max(fewest);
        service.timetable = former.timetable(problem, &service);
        let now = service.to_plan(problem);
        let touched = (&now.calls, now.vessels) != (&plan.calls, plan.vessels)
            || (plan.via.is_some() && now.via != plan.via);
        let locked = locked.contains(&position);
        Some(Survivor {
            position: Some(position),
            service,
            kept,
            former,
            fewest,
            locked,
            touched,
            open: false,
        })
    };
    plans.iter().enumerate().filter_map(survivor).collect()
}

/// The calls beyond `max_calls` at which least cargo is handled, each as its service's and its own
/// position in the plans.
fn surplus_calls(problem: &Problem, survivors: &[Survivor]) -> Vec<(usize, usize)> {
    let most = problem.parameters.max_calls.unwrap_or(usize::MAX);
    if survivors.iter().all(|survivor| survivor.kept.len() <= most) {
        return Vec::new();
    }
    let account = priced_account(problem, survivors.iter().map(|s| s.service.clone()).collect());
    let mut handled_ffe = vec![0.0; account.leg_load_ffe.len()];
    for path in &account.paths {
        for call in path.rides.iter().flat_map(|ride| [ride.board, ride.alight]) {
            handled_ffe[call] += path.ffe;
        }
    }
    let (mut handled_ffe, mut surplus) = (handled_ffe.into_iter(), Vec::new());
    for Survivor { position, kept, .. } in survivors {
        let mut calls: Vec<(_, f64)> = kept.iter().zip(&mut handled_ffe).collect();
        calls.sort_by(|a, b| b.1.total_cmp(&a.1));
        surplus.extend(calls.iter().skip(most).filter_map(|call| Some(((*position)?, *call.0))));
    }
    surplus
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
        let protection = |at: usize| {
            let Survivor { service, locked, .. } = &survivors[at];
            (service.calls.iter().any(|&port| lacking(problem, survivors, port) >= 0), *locked)
        };
        let least = own.iter().map(|&at| protection(at)).min();
        own.retain(|&at| Some(protection(at)) == least);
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
/// Under transit limits no count is opened without need, since the cheapest may make cargo late.
fn release_vessels(problem: &Problem, class: usize, survivors: &mut [Survivor]) {
    let mut own: Vec<_> = survivors.iter_mut().filter(|s| s.service.class == class).collect();
    let slack = |survivor: &Survivor| i64::from(survivor.service.vessels - survivor.fewest);
    let used: i64 = own.iter().map(|survivor| i64::from(survivor.service.vessels)).sum();
    let mut spare = i64::from(problem.classes[class].vessels) - used;
    own.sort_by_key(|survivor| (survivor.locked, !survivor.touched, Reverse(slack(survivor))));
    for survivor in own {
        if spare < 0 || (survivor.touched && !survivor.locked && !problem.rules.limits_transit()) {
            survivor.open = true;
            spare += slack(survivor);
        }
    }
}
