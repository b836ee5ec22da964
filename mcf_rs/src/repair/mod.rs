//! Making a network feasible again after a disruption, doing only what is forced.
//!
//! [`calls`] drops the calls that cannot be made, and [`required`] adds those that must be. If a
//! class then has too few vessels, [`ways`] lists what each of its services could do, and [`choice`]
//! looks for the combinations that earn most by the priced flow. The caller picks among those by
//! the exact flow. A timetable keeps as many of its times as it can, and a call keeps its stay.

mod calls;
mod choice;
mod first;
mod flows;
mod hours;
mod impossible;
mod required;
mod ways;

use crate::error::{Error, Result};
use crate::problem::{Problem, Service, ServicePlan, check};
use crate::schedule::fewest_vessels;
use choice::fit_fleet;
use flows::Flows;
use hours::Former;
use required::{add_required_calls, missing_calls};

/// Closing a service may lose a required call, and adding that again may overdraw the fleet.
const ROUNDS: usize = 3;

/// A feasible network, and the position that each of its services had before, if any.
pub struct Repaired {
    pub services: Vec<Service>,
    pub positions: Vec<Option<usize>>,
}

/// A service that can still be sailed, given enough vessels.
#[derive(Clone, Default)]
struct Survivor {
    position: Option<usize>,
    /// With the vessels that it had, or with more if it needs them.
    service: Service,
    /// The position that each of its calls had.
    kept: Vec<usize>,
    former: Former,
    locked: bool,
    /// Whether it may take spare vessels that it can do without, having had no count for this route.
    elastic: bool,
    /// Whether it must stay, because no other way to make the required calls was found.
    essential: bool,
}

impl Survivor {
    /// Take over a rotation that has at least its fewest vessels, and give it a timetable.
    fn sailing(&self, problem: &Problem, service: Service) -> Self {
        let service = Service { timetable: self.former.timetable(problem, &service), ..service };
        Survivor { service, ..self.clone() }
    }
}

/// What a repair may do.
#[derive(Clone, Copy)]
struct Terms {
    substitutes: bool,
    /// Whether a class's other services are all closed before a locked one is touched.
    keeps_locks: bool,
    /// Whether a required call goes where it earns most, and not where it costs least.
    adds_by_profit: bool,
    /// Whether closing a service that makes a required call is the last resort.
    keeps_required: bool,
}

/// The best repairs by the priced flow, beside the `partners` that are taken. There is at least one.
///
/// The `locked` services, by position, are touched last. With `substitutes`, a service may change
/// to a class that has vessels to spare. It fails only if the required calls cannot be made.
pub fn repair(
    problem: &Problem,
    plans: &[ServicePlan],
    partners: &[usize],
    locked: &[usize],
    substitutes: bool,
    threads: usize,
) -> Result<Vec<Repaired>> {
    match check(problem, plans) {
        Err(Error::Infeasible(_)) => {}
        checked => {
            let positions = (0..plans.len()).map(Some).collect();
            return Ok(vec![Repaired { services: checked?, positions }]);
        }
    }
    impossible::refuse(problem)?;
    let flows = &Flows::new(problem, plans, partners, threads);
    let survivors = calls::survivors(flows, plans, locked, substitutes);
    let terms =
        Terms { substitutes, keeps_locks: true, adds_by_profit: true, keeps_required: true };
    let thrifty = Terms { adds_by_profit: false, ..terms };
    let attempts = [terms, thrifty, Terms { keeps_locks: false, ..thrifty }];
    let mut attempts = (attempts.into_iter().filter(|_| !plans.is_empty()))
        .map(|terms| mended(flows, survivors.clone(), terms, ROUNDS));
    let mut found = match attempts.find(|found| !found.is_empty()) {
        Some(found) => found,
        None => around_first_network(flows, &survivors, terms)?,
    };
    let least = found.iter().map(|network| harm_to_locks(&survivors, network)).min();
    found.retain(|network| Some(harm_to_locks(&survivors, network)) == least);
    let checked = |network: &Vec<Survivor>| {
        let plans: Vec<_> = network.iter().map(|each| each.service.to_plan(problem)).collect();
        let positions = network.iter().map(|each| each.position).collect();
        Ok(Repaired { services: check(problem, &plans)?, positions })
    };
    found.iter().map(checked).collect()
}

/// Networks that make the required calls within the fleet. There are none if no way is found.
fn mended(
    flows: &Flows,
    mut survivors: Vec<Survivor>,
    terms: Terms,
    rounds: usize,
) -> Vec<Vec<Survivor>> {
    let problem = flows.problem;
    let is_whole = |network: &Vec<Survivor>| missing_calls(problem, services(network)) == 0;
    let others = add_required_calls(flows, &mut survivors, terms.adds_by_profit);
    if rounds == 0 || !is_whole(&survivors) {
        return Vec::new();
    }
    let (mut found, lacking): (Vec<_>, Vec<_>) =
        fit_fleet(flows, &survivors, terms).into_iter().partition(is_whole);
    let closes = found.first().is_none_or(|best| best.len() < survivors.len());
    let fits = |network: &Vec<Survivor>| {
        let mut classes = (0..problem.classes.len()).filter(|_| problem.rules.counts_vessels());
        classes.all(|class| spare_vessels(problem, services(network), class) >= 0)
    };
    found.extend(others.into_iter().filter(|network| is_whole(network) && fits(network)));
    if rounds > 1 && closes && problem.ports.iter().any(|port| port.required_calls > 0) {
        // It may cost less to close a service whose required calls others can take over.
        let bold = fit_fleet(flows, &survivors, Terms { keeps_required: false, ..terms });
        for network in bold.into_iter().take(1).filter(|network| !is_whole(network)) {
            let kept = network.len();
            found.extend(mended(flows, network, terms, 1).into_iter().filter(|n| n.len() >= kept));
        }
    }
    match lacking.into_iter().next() {
        Some(network) if found.is_empty() => mended(flows, network, terms, rounds - 1),
        _ => found,
    }
}

/// The last resort: open services for the required calls alone, and keep what fits beside them.
fn around_first_network(
    flows: &Flows,
    survivors: &[Survivor],
    terms: Terms,
) -> Result<Vec<Vec<Survivor>>> {
    let essential = Survivor { essential: true, ..Survivor::default() };
    let first = first::network(flows.problem)?;
    let opened = first.into_iter().map(|service| essential.sailing(flows.problem, service));
    let all: Vec<_> = survivors.iter().cloned().chain(opened).collect();
    Ok(fit_fleet(flows, &all, terms))
}

/// How many locked services are closed, and how many others are altered.
fn harm_to_locks(before: &[Survivor], after: &[Survivor]) -> (usize, usize) {
    let (mut closed, mut altered) = (0, 0);
    for old in before.iter().filter(|old| old.locked) {
        match after.iter().find(|new| new.position == old.position) {
            None => closed += 1,
            Some(new) => altered += usize::from(new.service != old.service),
        }
    }
    (closed, altered)
}

fn services(survivors: &[Survivor]) -> impl Iterator<Item = &Service> + Clone {
    survivors.iter().map(|survivor| &survivor.service)
}

/// The vessels of a class that these services leave. Negative if they need more than it has.
fn spare_vessels<'a>(
    problem: &Problem,
    services: impl IntoIterator<Item = &'a Service>,
    class: usize,
) -> i64 {
    let own = services.into_iter().filter(|service| service.class == class);
    i64::from(problem.classes[class].vessels) - own.map(|s| i64::from(s.vessels)).sum::<i64>()
}

/// The service with the fewest vessels that the rules allow, but at least `vessels`.
fn with_at_least(problem: &Problem, service: Service, vessels: u32) -> Service {
    Service { vessels: vessels.max(fewest_vessels(problem, &service)), ..service }
}
