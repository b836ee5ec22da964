//! Moves that rebuild several services at once, for instances of a few ports.
//!
//! There one call is a large part of the profit, so the networks between two good ones are all far
//! worse. But there are so few rotations that one drawn at random may well be good.

use super::{Edit, Move, Mover};
use crate::problem::PortId;

pub const MOVES: [Move; 2] = [redraw, two_moves];

/// Give up to three services any calls, or those of another service, or none.
fn redraw(m: &mut Mover) -> Option<Vec<Edit>> {
    let mut slots: Vec<_> = m.subproblem.used.iter().copied().chain(m.subproblem.free).collect();
    m.rng.shuffle(&mut slots);
    slots.truncate(m.rng.usize(1..=3));
    let mut edits: Vec<Edit> = Vec::new();
    for slot in slots {
        let old = &m.plan.services[slot];
        let class = if old.calls.is_empty() || m.rng.u8(..4) == 0 { m.class() } else { old.class };
        let calls = match m.rng.u8(..8) {
            0 => Vec::new(),
            1 => m.service()?.calls,
            2 if !edits.is_empty() => edits[0].calls.clone(),
            _ => any_calls(m),
        };
        let mut edit = Edit::new(slot, class, calls);
        m.legalise(&mut edit);
        edits.push(edit);
    }
    Some(edits)
}

fn any_calls(m: &mut Mover) -> Vec<PortId> {
    let ports = m.problem.ports.len();
    let count = m.rng.usize(2..=m.problem.most_calls().min(ports + 1));
    let mut port = m.rng.usize(..ports);
    let next = |_| {
        port = (port + m.rng.usize(1..ports)) % ports;
        PortId(port as u16)
    };
    (0..count).map(next).collect()
}

/// Two of the usual moves, on different services.
fn two_moves(m: &mut Mover) -> Option<Vec<Edit>> {
    let draw = |m: &mut Mover| Some(m.draw(&m.context.move_weights)?.1);
    let mut edits = (0..4).find_map(|_| draw(m))?;
    let is_apart = |more: &Vec<Edit>| more.iter().all(|a| edits.iter().all(|b| a.slot != b.slot));
    let more = (0..8).find_map(|_| draw(m).filter(is_apart))?;
    edits.extend(more);
    Some(edits)
}
