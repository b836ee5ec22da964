//! Changing the services under a loading, so that cargo and prices carry over and can be put back.

use super::cargo::Cargo;
use super::layout::{Hop, Hops, Layout, taken};
use super::legs::Legs;
use super::loading::{Loading, boarding_usd};
use super::market::Market;
use crate::problem::PortId;

/// The new content of a slot. Without calls, it closes the service.
#[derive(Clone, Copy)]
pub struct Reline<'a> {
    pub slot: usize,
    pub capacity_ffe: f32,
    pub calls: &'a [PortId],
}

/// What a loading was before [`Trial::begin`].
#[derive(Default)]
pub struct Trial {
    layout: Layout,
    legs: Legs,
    worth_usd: f64,
    slots: Vec<usize>,
    /// Per old call: whether its slot has changed.
    changed: Vec<bool>,
    /// Per old call of a changed slot: the new call that takes its place, or 0.
    heir: Vec<u16>,
}

impl Trial {
    /// Lay out the changed services with their first prices, which is enough for a bound.
    pub fn begin<'a>(&mut self, loading: &mut Loading, changes: impl Iterator<Item = Reline<'a>>) {
        self.layout.copy_from(&loading.layout);
        self.legs.copy_from(&loading.legs);
        self.worth_usd = loading.worth_usd;
        self.slots.clear();
        for change in changes {
            self.slots.push(change.slot);
            loading.layout.fill(change.slot, change.capacity_ffe, change.calls.iter().copied());
        }
        loading.layout.sort();
        for &slot in &self.slots {
            let place = loading.layout.slots[slot];
            for leg in place.calls() {
                let base_usd = self.inherited_usd(&loading.layout, leg);
                loading.legs.drift_usd[leg] = 0.0;
                loading.legs.reset(leg, base_usd, place.capacity_ffe, loading.stiffness_usd);
            }
        }
    }

    pub fn undo(&mut self, loading: &mut Loading) {
        std::mem::swap(&mut loading.layout, &mut self.layout);
        std::mem::swap(&mut loading.legs, &mut self.legs);
        loading.worth_usd = self.worth_usd;
        loading.cargo.iter_mut().for_each(Cargo::undo);
    }

    /// A new leg's first price: the sum of the legs that it skips, else half of each it touches.
    fn inherited_usd(&self, new: &Layout, leg: usize) -> f32 {
        let (old, base) = (&self.layout, &self.legs.base_usd);
        let from = twin(new, leg, old, &self.slots);
        let to = twin(new, new.calls[leg].next.into(), old, &self.slots);
        let before = usize::from(old.calls[to].previous);
        if from != 0 && to != 0 && usize::from(old.calls[from].next) == before {
            base[from] + base[before]
        } else {
            0.5 * (base[from] + base[before])
        }
    }

    /// Keep cargo on every ride that still exists, and reject the rest.
    pub fn carry_over(&mut self, loading: &mut Loading, market: &Market) {
        self.changed.clear();
        self.changed.resize(self.layout.calls.len(), false);
        self.heir.resize(self.layout.calls.len(), 0);
        for call in self.slots.iter().flat_map(|&slot| self.layout.slots[slot].calls()) {
            self.changed[call] = true;
            self.heir[call] = twin(&self.layout, call, &loading.layout, &self.slots) as u16;
        }
        let Loading { layout, legs, cargo, worth_usd, .. } = loading;
        let changed = |hop: &Hop| self.changed[usize::from(hop.board)];
        for (block, cargo) in market.blocks.iter().zip(cargo) {
            for index in 0..cargo.parcels().len() {
                let parcel = &cargo.parcels()[index];
                if !parcel.hops.iter().fold(false, |any, hop| any | changed(hop))
                    || parcel.ffe == 0.0
                {
                    continue;
                }
                let (old, ffe, order) = (parcel.hops, parcel.ffe, parcel.order as usize);
                if let Some(hops) = self.follow(layout, &old) {
                    for (hop, _) in taken(&hops).zip(&old).filter(|(_, old)| changed(old)) {
                        layout.walk(hop, |leg| legs.load(leg, ffe));
                    }
                    if hops != old {
                        cargo.parcel_mut(index).hops = hops;
                    }
                } else {
                    for hop in taken(&old).filter(|hop| !changed(hop)) {
                        layout.walk(hop, |leg| legs.load(leg, -ffe));
                    }
                    let net_usd =
                        block.orders[order].worth_usd - boarding_usd(market, &self.layout, &old);
                    *worth_usd -= f64::from(ffe) * f64::from(net_usd);
                    cargo.parcel_mut(index).ffe = 0.0;
                    cargo.booking_mut(order).rejected_ffe += ffe;
                }
            }
        }
    }

    /// The same rides, between the same ports, on the new services.
    fn follow(&self, new: &Layout, hops: &Hops) -> Option<Hops> {
        let mut hops = *hops;
        for hop in hops.iter_mut().filter(|hop| self.changed[usize::from(hop.board)]) {
            let (board, alight) = (usize::from(hop.board), hop.alight());
            let (on, off) = (usize::from(self.heir[board]), usize::from(self.heir[alight]));
            if on == 0 || off == 0 {
                return None;
            }
            *hop = if new.calls[on].slot == new.calls[off].slot {
                Hop::new(on, off)
            } else if let Some(off) = new.find(on, new.calls[off].port, |call| call.next) {
                Hop::new(on, off)
            } else {
                Hop::new(new.find(off, new.calls[on].port, |call| call.previous)?, off)
            };
        }
        Some(hops)
    }
}

/// The call in `slots` of `other` that is most like a call of `own`, or 0 if none is at its port.
fn twin(own: &Layout, call: usize, other: &Layout, slots: &[usize]) -> usize {
    let port = |layout: &Layout, call: u16| layout.calls[usize::from(call)].port;
    let this = own.calls[call];
    let (mut best, mut best_likeness) = (0, 0);
    for candidate in slots.iter().flat_map(|&slot| other.slots[slot].calls()) {
        let that = other.calls[candidate];
        if that.port == this.port {
            let likeness = 100
                + 100 * usize::from(that.slot == this.slot)
                + 200 * usize::from(port(other, that.next) == port(own, this.next))
                + 200 * usize::from(port(other, that.previous) == port(own, this.previous))
                - candidate.abs_diff(call).min(99);
            if likeness > best_likeness {
                (best, best_likeness) = (candidate, likeness);
            }
        }
    }
    best
}
