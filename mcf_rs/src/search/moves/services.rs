//! Moves that open, close, join or re-equip whole services.

use super::{Edit, Mover, cut, growth};
use crate::problem::PortId;

/// Change nothing, so that the canals are chosen afresh for the fleet as it is now used.
pub fn reroute(m: &mut Mover) -> Option<Vec<Edit>> {
    Some(vec![m.service()?])
}

pub fn turn_around(m: &mut Mover) -> Option<Vec<Edit>> {
    let mut edit = m.service().filter(|edit| edit.calls.len() > 2)?;
    edit.calls.reverse();
    Some(vec![edit])
}

pub fn change_class(m: &mut Mover) -> Option<Vec<Edit>> {
    let edit = m.service()?;
    let class = m.class();
    (class != edit.class).then(|| vec![Edit { class, ..edit }])
}

pub fn swap_classes(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut one, mut other) = (m.service()?, m.service()?);
    std::mem::swap(&mut one.class, &mut other.class);
    (one.class != other.class).then(|| vec![one, other])
}

pub fn open(m: &mut Mover) -> Option<Vec<Edit>> {
    let (slot, class) = (m.subproblem.free?, m.class());
    Some(vec![new_service(m, slot, class)?])
}

pub fn close(m: &mut Mover) -> Option<Vec<Edit>> {
    Some(vec![Edit { calls: Vec::new(), ..m.service()? }])
}

/// Close a service and put its vessels on a new one.
pub fn reopen(m: &mut Mover) -> Option<Vec<Edit>> {
    let old = m.service()?;
    Some(vec![new_service(m, old.slot, old.class)?])
}

/// A service for some rejected cargo: between its two ports, or from one to a call nearby.
fn new_service(m: &mut Mover, slot: usize, class: usize) -> Option<Edit> {
    let mut lane = m.opportunities.rejected(m.rng)?;
    m.rng.shuffle(&mut lane);
    let mut edit = Edit::new(slot, class, lane.to_vec());
    let feeds = m.rng.bool();
    if feeds {
        let (trunk, position) = m.call_near(lane[0], &edit)?;
        edit.calls[1] = trunk.calls[position];
    }
    let share = m.context.settings.grown_share;
    if share > 0.0 && m.rng.f64() < share {
        return if feeds { growth::feeder(m, edit) } else { growth::trunk(m, edit) };
    }
    for _ in 0..m.rng.usize(..7) {
        let called = *m.rng.choice(&edit.calls)?;
        let lane =
            (0..8).find_map(|_| m.opportunities.rejected(m.rng).filter(|l| l.contains(&called)));
        let port = match lane {
            Some([from, to]) if m.rng.bool() => [from, to][usize::from(from == called)],
            _ => m.near(class, called)?,
        };
        if !edit.calls.contains(&port) {
            m.place(&mut edit, &[port]);
        }
    }
    Some(edit)
}

/// Open a service over some of the calls of another.
pub fn copy_stretch(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut model, position) = m.call()?;
    let count = m.rng.usize(2..=model.calls.len());
    let mut calls = cut(&mut model.calls, position, count);
    if m.rng.bool() {
        calls.retain(|_| m.rng.u8(..3) > 0);
    }
    if m.rng.bool() {
        calls.reverse();
    }
    Some(vec![Edit::new(m.subproblem.free?, m.class(), calls)])
}

/// Make a service of a stretch of calls, which meets the rest at a port.
pub fn split(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    edit.calls.rotate_left(position);
    let hub = edit.calls[0];
    let count = match edit.calls[1..].iter().position(|&port| port == hub) {
        Some(again) => again + 1,
        None if m.rng.bool() => m.few(6) + 1,
        None => m.rng.usize(1..edit.calls.len()),
    };
    let mut calls = cut(&mut edit.calls, 0, count);
    if m.rng.bool() {
        edit.calls.push(hub);
    } else {
        calls.push(*edit.calls.first()?);
    }
    let class = if m.rng.bool() { edit.class } else { m.class() };
    Some(vec![edit, Edit::new(m.subproblem.free?, class, calls)])
}

/// Two services, each turned to begin where they meet.
fn meeting(m: &mut Mover) -> Option<(Edit, Edit)> {
    let (mut one, here) = m.call()?;
    let (mut other, there) = m.call_near(one.calls[here], &one)?;
    one.calls.rotate_left(here);
    other.calls.rotate_left(there);
    Some((one, other))
}

pub fn merge(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut one, mut other) = meeting(m)?;
    if m.rng.bool() {
        one.calls.append(&mut other.calls);
    } else {
        for port in std::mem::take(&mut other.calls) {
            if !one.calls.contains(&port) {
                m.place(&mut one, &[port]);
            }
        }
    }
    Some(vec![one, other])
}

/// Exchange the stretches between two places where two services meet.
pub fn cross(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut one, mut other) = meeting(m)?;
    let (here, there) = parting(m, &one, &other)?;
    let given: Vec<_> = one.calls.splice(1..here, other.calls[1..there].iter().copied()).collect();
    let differs = given != other.calls[1..there];
    other.calls.splice(1..there, given);
    differs.then(|| vec![one, other])
}

/// Follow another service's calls between two places where they meet.
pub fn graft(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut one, mut other) = meeting(m)?;
    if m.rng.bool() {
        other.calls[1..].reverse();
    }
    let (here, there) = parting(m, &one, &other)?;
    let differs = one.calls[1..here] != other.calls[1..there];
    one.calls.splice(1..here, other.calls[1..there].iter().copied());
    differs.then(|| vec![one])
}

/// A position in each service where changing over from one to the other adds few miles.
fn parting(m: &mut Mover, one: &Edit, other: &Edit) -> Option<(usize, usize)> {
    let leg = |calls: &[PortId], end: usize| (calls[end - 1], calls[end % calls.len()]);
    let nm = |from, to| m.distances.nm(one.class, from, to);
    let here = m.rng.usize(1..=one.calls.len());
    let (a, b) = leg(&one.calls, here);
    let detours = (1..=other.calls.len()).map(|there| {
        let (c, d) = leg(&other.calls, there);
        let detour_nm = (nm(a, d) + nm(c, b) - nm(a, b) - nm(c, d)).max(0.0);
        ((detour_nm + 200.0) * (1.0 + 2.0 * m.rng.f32()), there)
    });
    let there = detours.filter(|d| d.0.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))?.1;
    Some((here, there))
}
