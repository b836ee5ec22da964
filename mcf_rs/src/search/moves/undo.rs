//! Taking back an edit of a call, so that a move can spend it elsewhere.

use super::{Edit, Mover};
use crate::problem::call_edits::is_same;
use crate::problem::{PortId, legs};
use crate::search::reference::Reference;

/// Whether to take an edit back: in place of the move, which is cleared, or to make room for it.
pub fn is_due(m: &mut Mover, reference: &Reference, edits: &mut Vec<Edit>) -> bool {
    if m.call_edits.total == 0 {
        return false;
    }
    if m.rng.f64() < m.context.settings.undo_alone {
        edits.clear();
        return true;
    }
    reference.most_edits.is_some_and(|most| {
        m.rng.f64() < m.context.settings.undo_for_room
            && m.call_edits.after(reference, &m.plan.services, edits) > most
    })
}

/// Add to a move the return of one service, or of its calls at one port, to the reference.
///
/// At the limit on edits no move that adds one is allowed, so this is how the search goes on.
pub fn take_back(m: &mut Mover, reference: &Reference, edits: &mut Vec<Edit>) {
    let slots = &m.plan.services;
    let is_edited = |&slot: &usize| !is_same(reference.calls(slot), &slots[slot].calls);
    let edited: Vec<_> = m.subproblem.owned.iter().copied().filter(is_edited).collect();
    let Some(slot) = m.rng.choice(edited) else { return };
    let (old, now) = (reference.calls(slot), &slots[slot].calls);
    let moved = edits.iter().position(|edit| edit.slot == slot).map(|at| edits.remove(at));
    let is_moved = moved.is_some();
    let Edit { class, mut calls, .. } = moved.unwrap_or_else(|| m.plan.edit(slot));

    let count = |calls: &[PortId], port| calls.iter().filter(|&&called| called == port).count();
    let mut ports: Vec<_> = old.iter().chain(now).copied().collect();
    ports.retain(|&port| count(old, port) != count(now, port));
    if ports.is_empty() {
        let sailed: Vec<_> = legs(old).collect();
        let new_legs = legs(now).filter(|leg| !sailed.contains(leg));
        ports.extend(new_legs.map(|leg| leg.0));
    }
    let in_part = !old.is_empty() && !calls.is_empty() && (is_moved || m.rng.u8(..4) > 0);
    if let Some(port) = m.rng.choice(ports).filter(|_| in_part) {
        restore(old, &mut calls, port);
        if !is_same(old, &calls) {
            let mut edit = Edit::new(slot, class, calls);
            m.legalise(&mut edit);
            return edits.push(edit);
        }
    }
    edits.push(reference.restoring(slot, m.problem.rules));
}

/// Make the calls at `port` those of `old`, each after the nearest earlier call that remains.
fn restore(old: &[PortId], calls: &mut Vec<PortId>, port: PortId) {
    calls.retain(|&called| called != port);
    for at in (0..old.len()).filter(|&at| old[at] == port) {
        let earlier = old[..at].iter().rev().chain(old[at..].iter().rev());
        let mut found = earlier.filter_map(|before| calls.iter().position(|call| call == before));
        let position = found.next().map_or(0, |before| before + 1);
        calls.insert(position, port);
    }
}
