//! Growing a whole service in one move, by cheapest insertion with prizes.
//!
//! Where lanes are many and small, no service of a few calls pays, so single calls never lead to
//! one that does. Here each step adds the port whose rejected cargo is worth most beyond its detour.

use super::{Edit, Mover};
use crate::problem::{PortId, legs};
use crate::schedule::mile_usd;

/// A service for the rejected cargo among its own ports, beginning with a lane of it.
pub fn trunk(m: &mut Mover, edit: Edit) -> Option<Edit> {
    let opportunities = m.opportunities;
    let mut prizes_usd = vec![0.0; m.problem.ports.len()];
    grow(m, edit, &mut prizes_usd, |called, prizes_usd| {
        let between = prizes_usd.iter_mut().zip(opportunities.between_usd(called));
        between.for_each(|(prize_usd, usd)| *prize_usd += usd);
    })
}

/// A service for the rejected cargo that could go on by other services, which it must meet already.
pub fn feeder(m: &mut Mover, edit: Edit) -> Option<Edit> {
    let mut prizes_usd = m.opportunities.with_network_usd().to_vec();
    grow(m, edit, &mut prizes_usd, |_, _| {})
}

/// Add calls up to a random number. `note` is told of each port that is called at.
fn grow(
    m: &mut Mover,
    mut edit: Edit,
    prizes_usd: &mut [f32],
    note: impl Fn(PortId, &mut [f32]),
) -> Option<Edit> {
    let (problem, class) = (m.problem, &m.problem.classes[edit.class]);
    edit.calls.iter().all(|&port| m.distances.admits(edit.class, port)).then_some(())?;
    let most = m.context.room.min(problem.most_calls()) as f32;
    let calls = (3.0 * ((most + 1.0) / 3.0).powf(m.rng.f32())) as usize;
    // Not all of that cargo will fit or be on time, so a mile weighs more than it costs.
    let nm_usd = mile_usd(problem, class) as f32 * 8f32.powf(m.rng.f32());
    let nm = |from, to| m.distances.nm(edit.class, from, to);
    let mut open: Vec<_> = problem.port_ids().map(|port| (port, 0.5 + m.rng.f32())).collect();
    open.retain(|(port, _)| m.distances.admits(edit.class, *port) && !edit.calls.contains(port));
    edit.calls.iter().for_each(|&port| note(port, prizes_usd));
    while edit.calls.len() < calls {
        let mut best = (f32::NEG_INFINITY, None);
        for (at, &(port, noise)) in open.iter().enumerate() {
            let prize_usd = noise * prizes_usd[port.index()] - problem.call_usd(class, port) as f32;
            if prize_usd <= best.0 || prizes_usd[port.index()] == 0.0 {
                continue;
            }
            for (leg, (from, to)) in legs(&edit.calls).enumerate() {
                let gain_usd = prize_usd - nm_usd * (nm(from, port) + nm(port, to) - nm(from, to));
                if gain_usd > best.0 {
                    best = (gain_usd, Some((at, leg)));
                }
            }
        }
        let Some((at, leg)) = best.1 else { break };
        let (port, _) = open.swap_remove(at);
        edit.calls.insert(leg + 1, port);
        note(port, prizes_usd);
    }
    Some(edit)
}
