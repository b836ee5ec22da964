//! The routes of a service that a move has changed.

use fastrand::Rng;

use crate::problem::{Via, legs};
use crate::search::context::Context;
use crate::search::deployment::Deployment;
use crate::search::edit::Edit;

/// A leg goes round a canal if the edited services went round it from or to one of its ports, and
/// otherwise takes the shortest route. `None` if a leg is forbidden.
pub fn routes(
    context: &Context,
    plan: &Deployment,
    edits: &[Edit],
    edit: &Edit,
    rng: &mut Rng,
) -> Option<Vec<Via>> {
    let Context { problem, distances, .. } = context;
    let route = |(from, to)| {
        let (distance_nm, shortest) = distances.shortest(edit.class, from, to);
        if shortest == Via::Open || distance_nm.is_infinite() {
            return distance_nm.is_finite().then_some(shortest);
        }
        let old = edits.iter().map(|edit| &plan.services[edit.slot]).flat_map(|service| {
            service
                .legs()
                .filter(|&(a, b, _)| distances.shortest(service.class, a, b).1 != Via::Open)
        });
        let shared = old.map(|(a, b, via)| (u8::from(a == from) + u8::from(b == to), via));
        let like = shared.filter(|leg| leg.0 > 0).max_by_key(|leg| leg.0).map(|leg| leg.1);
        let wanted = like.unwrap_or_else(|| if rng.u8(..4) == 0 { Via::Open } else { shortest });
        let mut open = problem.open_routes(&problem.classes[edit.class], from, to);
        Some(if open.any(|route| route.0 == wanted) { wanted } else { shortest })
    };
    legs(&edit.calls).map(route).collect()
}
