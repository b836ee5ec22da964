//! Moves that change a few calls.

use super::{Edit, Mover, cut};
use crate::problem::PortId;

pub fn insert(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    let port = m.near(edit.class, edit.calls[position])?;
    m.place(&mut edit, &[port])?;
    Some(vec![edit])
}

/// Call at one end of some rejected cargo, or at both.
pub fn serve_rejected(m: &mut Mover) -> Option<Vec<Edit>> {
    let mut lane = m.opportunities.rejected(m.rng)?;
    m.rng.shuffle(&mut lane);
    if m.rng.u8(..4) == 0 {
        return link(m, lane);
    }
    let mut edit = passing(m, lane[0], None)?;
    m.place(&mut edit, &lane[..1])?;
    if m.rng.u8(..4) == 0 {
        let port = if m.rng.bool() { lane[1] } else { m.near(edit.class, lane[0])? };
        m.place(&mut edit, &[port])?;
    }
    Some(vec![edit])
}

/// Give transshipped cargo a direct ride.
pub fn shorten_relay(m: &mut Mover) -> Option<Vec<Edit>> {
    let mut lane = m.opportunities.relayed(m.rng)?;
    m.rng.shuffle(&mut lane);
    link(m, lane)
}

/// Take a service that calls at one port to the other too.
fn link(m: &mut Mover, [called, wanted]: [PortId; 2]) -> Option<Vec<Edit>> {
    let (mut edit, _) = m.call_at(called, None)?;
    m.place(&mut edit, &[wanted])?;
    Some(vec![edit])
}

/// Of a few services, the one that passes closest to `port`.
fn passing(m: &mut Mover, port: PortId, other_than: Option<usize>) -> Option<Edit> {
    let mut best: Option<(f32, Edit)> = None;
    for _ in 0..m.rng.usize(2..10) {
        let (edit, _) = m.call()?;
        if Some(edit.slot) != other_than
            && let Some((_, detour_nm)) = m.cheap_place(&edit, &[port])
            && best.as_ref().is_none_or(|best| detour_nm < best.0)
        {
            best = Some((detour_nm, edit));
        }
    }
    best.map(|best| best.1)
}

pub fn remove(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    let count = m.few(5);
    cut(&mut edit.calls, position, count);
    Some(vec![edit])
}

pub fn replace(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    let port = m.near(edit.class, edit.calls[position])?;
    if m.rng.bool() {
        edit.calls[position] = port;
    } else {
        edit.calls.remove(position);
        m.place(&mut edit, &[port])?;
    }
    Some(vec![edit])
}

/// Move some calls to another part of their service.
pub fn relocate(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    let count = m.few(5);
    let mut stretch = cut(&mut edit.calls, position, count);
    if m.rng.bool() {
        stretch.reverse();
    }
    let ends = edit.calls.len();
    let (position, _) =
        (0..3).find_map(|_| m.cheap_place(&edit, &stretch).filter(|p| p.0 < ends))?;
    edit.calls.splice(position..position, stretch);
    Some(vec![edit])
}

pub fn reverse_stretch(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    let calls = edit.calls.len();
    let count = if m.rng.bool() { 1 + m.few(4) } else { m.rng.usize(2..=calls) };
    edit.calls.rotate_left(position);
    edit.calls.get_mut(..count).filter(|_| calls > 2)?.reverse();
    Some(vec![edit])
}

/// Sail out from a call and back to it.
pub fn spur(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut edit, position) = m.call()?;
    let hub = edit.calls[position];
    let port = m.near(edit.class, hub)?;
    edit.calls.splice(position..position, [hub, port]);
    Some(vec![edit])
}

/// Hand some calls to another service.
pub fn transfer(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut giver, position) = m.call()?;
    let count = m.few(4);
    let mut stretch = cut(&mut giver.calls, position, count);
    if m.rng.bool() {
        stretch.reverse();
    }
    let mut taker = passing(m, stretch[0], Some(giver.slot))?;
    m.place(&mut taker, &stretch)?;
    Some(vec![giver, taker])
}

/// Exchange two nearby calls of different services.
pub fn swap(m: &mut Mover) -> Option<Vec<Edit>> {
    let (mut one, here) = m.call()?;
    let port = m.near(one.class, one.calls[here])?;
    let (mut other, there) = m.call_at(port, Some(one.slot))?;
    if m.rng.bool() {
        std::mem::swap(&mut one.calls[here], &mut other.calls[there]);
    } else {
        let (given, taken) = (one.calls.remove(here), other.calls.remove(there));
        m.place(&mut one, &[taken])?;
        m.place(&mut other, &[given])?;
    }
    Some(vec![one, other])
}

/// Spend the time of one call on a port elsewhere along the service.
pub fn rebuild(m: &mut Mover) -> Option<Vec<Edit>> {
    let mut edit = if m.rng.bool() { insert(m) } else { serve_rejected(m) }?.pop()?;
    edit.calls.remove(m.rng.usize(..edit.calls.len()));
    Some(vec![edit])
}
