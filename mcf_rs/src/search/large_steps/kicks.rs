//! The changes with which a large step begins.

use fastrand::Rng;

use crate::problem::Service;
use crate::search::context::Context;
use crate::search::deployment::Deployment;
use crate::search::edit::Edit;

/// Two services of one class that are more alike than this count as the same.
const SAME: f64 = 0.9;
/// The noise in a likeness by which services are ranked, and what a shared class adds to it.
const NOISE: f64 = 0.3;
const SAME_CLASS: f64 = 0.2;
/// A service with more vessels than this is expected to be able to give one up.
const FEW_VESSELS: u32 = 5;

/// The part of two services' calls that are at ports of both.
fn likeness(one: &Service, other: &Service) -> f64 {
    let shared = |a: &Service, b: &Service| a.calls.iter().filter(|p| b.calls.contains(p)).count();
    (shared(one, other) + shared(other, one)) as f64 / (one.calls.len() + other.calls.len()) as f64
}

/// The positions of the services that sail, those most like any of `to` first.
pub fn related(services: &[Service], to: &[&Service], rng: &mut Rng) -> Vec<usize> {
    let sailing = services.iter().enumerate().filter(|each| !each.1.calls.is_empty());
    let mut ranked: Vec<_> = sailing
        .map(|(at, own)| {
            let like = |other: &&Service| {
                likeness(own, other) + if own.class == other.class { SAME_CLASS } else { 0.0 }
            };
            (to.iter().map(like).fold(0.0, f64::max) + NOISE * rng.f64(), at)
        })
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|each| each.1).collect()
}

fn closing(plan: &Deployment, slot: usize) -> Edit {
    Edit::new(slot, plan.services[slot].class, Vec::new())
}

/// Close a service, and sometimes one like it too.
pub fn ruin(plan: &Deployment, used: &[usize], rng: &mut Rng) -> Option<Vec<Edit>> {
    let (first, count) = (&plan.services[*rng.choice(used)?], rng.usize(1..3));
    let slots = related(&plan.services, &[first], rng).into_iter().take(count);
    Some(slots.map(|slot| closing(plan, slot)).collect())
}

/// Take a few related services from another network. They replace those that are most like them,
/// and as many more as the fleet requires.
pub fn graft(
    context: &Context,
    plan: &Deployment,
    donor: &[Service],
    rng: &mut Rng,
) -> Option<Vec<Edit>> {
    let own = &plan.services;
    let is_new = |new: &&Service| {
        new.calls.len() <= context.room
            && own.iter().all(|old| old.class != new.class || likeness(old, new) < SAME)
    };
    let first = rng.choice(donor.iter().filter(is_new).collect::<Vec<_>>())?;
    let (count, ranked) = (rng.usize(1..4), related(donor, &[first], rng));
    let taken: Vec<_> =
        ranked.into_iter().map(|at| &donor[at]).filter(is_new).take(count).collect();
    let mut closed = Vec::new();
    for &new in &taken {
        let most_alike = related(own, &[new], rng).into_iter().find(|slot| !closed.contains(slot));
        closed.extend(most_alike.filter(|&slot| likeness(&own[slot], new) > 0.3 + 0.4 * rng.f64()));
    }
    for (class, fleet) in context.problem.classes.iter().enumerate() {
        let wanted: u32 =
            taken.iter().filter(|new| new.class == class).map(|new| new.vessels).sum();
        let mut others = related(own, &taken, rng);
        others.retain(|slot| own[*slot].class == class && !closed.contains(slot));
        let needed =
            |&slot: &usize| plan.vessels(slot) - u32::from(plan.vessels(slot) > FEW_VESSELS);
        while !others.is_empty() && wanted + others.iter().map(needed).sum::<u32>() > fleet.vessels
        {
            closed.push(others.remove(0));
        }
    }
    let free = (0..own.len()).filter(|&slot| own[slot].calls.is_empty());
    let places = closed.iter().copied().chain(free).zip(taken);
    let mut edits: Vec<_> =
        places.map(|(slot, new)| Edit::keeping(slot, new, context.problem.rules)).collect();
    edits.extend(closed.iter().skip(edits.len()).map(|&slot| closing(plan, slot)));
    Some(edits)
}
