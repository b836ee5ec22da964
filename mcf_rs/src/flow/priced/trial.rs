//! Changing the services under a flow, so that cargo and prices carry over and can be put back.

use super::cargo::Cargo;
use super::commodities::Commodities;
use super::layout::{Hop, Hops, Layout, taken};
use super::prices::Prices;
use super::state::{FlowState, boarding_usd};
use crate::problem::PortId;
use crate::schedule::CallTime;

/// The new content of a slot. Without calls, it closes the service.
pub struct ServiceChange<'a> {
    pub slot: usize,
    pub capacity_ffe: f32,
    pub calls: &'a [PortId],
    /// Empty unless transit times are limited.
    pub times: Vec<CallTime>,
}

/// What a flow state was before [`Trial::begin`].
#[derive(Default)]
pub struct Trial {
    layout: Layout,
    prices: Prices,
    worth_usd: f64,
    slots: Vec<usize>,
    /// Per old call: whether its slot has changed.
    changed: Vec<bool>,
    /// Per old call of a changed slot: the new call that takes its place, or 0.
    replacement: Vec<u16>,
}

impl Trial {
    /// Lay out the changed services with their first prices, which is enough for a bound.
    pub fn begin<'a>(
        &mut self,
        flow: &mut FlowState,
        changes: impl Iterator<Item = ServiceChange<'a>>,
    ) {
        self.layout.copy_from(&flow.layout);
        self.prices.copy_from(&flow.prices);
        self.worth_usd = flow.worth_usd;
        self.slots.clear();
        for change in changes {
            self.slots.push(change.slot);
            flow.layout.fill(
                change.slot,
                change.capacity_ffe,
                change.calls.iter().copied(),
                &change.times,
            );
        }
        flow.layout.sort();
        for &slot in &self.slots {
            let place = flow.layout.slots[slot];
            for leg in place.calls() {
                let multiplier_usd = self.inherited_usd(&flow.layout, leg);
                flow.prices.step_usd[leg] = 0.0;
                flow.prices.reset(
                    leg,
                    multiplier_usd,
                    place.capacity_ffe,
                    flow.penalty_parameter_usd,
                );
            }
        }
    }

    pub fn undo(&mut self, flow: &mut FlowState) {
        std::mem::swap(&mut flow.layout, &mut self.layout);
        std::mem::swap(&mut flow.prices, &mut self.prices);
        flow.worth_usd = self.worth_usd;
        flow.cargo.iter_mut().for_each(Cargo::undo);
    }

    /// A new leg's first price: the sum of the legs that it skips, else half of each it touches.
    fn inherited_usd(&self, new: &Layout, leg: usize) -> f32 {
        let (old, multiplier) = (&self.layout, &self.prices.multiplier_usd);
        let from = counterpart(new, leg, old, &self.slots);
        let to = counterpart(new, new.calls[leg].next.into(), old, &self.slots);
        let before = usize::from(old.calls[to].previous);
        if from != 0 && to != 0 && usize::from(old.calls[from].next) == before {
            multiplier[from] + multiplier[before]
        } else {
            0.5 * (multiplier[from] + multiplier[before])
        }
    }

    /// Keep cargo on every ride that still exists and is on time, and reject the rest.
    pub fn carry_over(&mut self, flow: &mut FlowState, commodities: &Commodities) {
        self.changed.clear();
        self.changed.resize(self.layout.calls.len(), false);
        self.replacement.resize(self.layout.calls.len(), 0);
        for call in self.slots.iter().flat_map(|&slot| self.layout.slots[slot].calls()) {
            self.changed[call] = true;
            self.replacement[call] =
                counterpart(&self.layout, call, &flow.layout, &self.slots) as u16;
        }
        let FlowState { layout, prices, cargo, worth_usd, .. } = flow;
        let changed = |hop: &Hop| self.changed[usize::from(hop.board)];
        for (block, cargo) in commodities.blocks.iter().zip(cargo) {
            for index in 0..cargo.paths().len() {
                let path = &cargo.paths()[index];
                if !path.hops.iter().fold(false, |any, hop| any | changed(hop)) || path.ffe == 0.0 {
                    continue;
                }
                let (old, ffe, commodity) = (path.hops, path.ffe, path.commodity as usize);
                let on_time = |hops: &Hops| {
                    commodities.transit.as_ref().is_none_or(|transit| {
                        let cell = block.commodities[commodity].cell as usize;
                        layout.transit_hours(&transit.connections, hops)
                            <= block.allowed_hours[cell]
                    })
                };
                if let Some(hops) = self.follow(layout, &old).filter(on_time) {
                    for (hop, _) in taken(&hops).zip(&old).filter(|(_, old)| changed(old)) {
                        layout.walk(hop, |leg| prices.load(leg, ffe));
                    }
                    if hops != old {
                        cargo.path_mut(index).hops = hops;
                    }
                } else {
                    for hop in taken(&old).filter(|hop| !changed(hop)) {
                        layout.walk(hop, |leg| prices.load(leg, -ffe));
                    }
                    let net_usd = block.commodities[commodity].worth_usd
                        - boarding_usd(commodities, &self.layout, &old);
                    *worth_usd -= f64::from(ffe) * f64::from(net_usd);
                    cargo.path_mut(index).ffe = 0.0;
                    cargo.assignment_mut(commodity).rejected_ffe += ffe;
                }
            }
        }
    }

    /// The same rides, between the same ports, on the new services.
    fn follow(&self, new: &Layout, hops: &Hops) -> Option<Hops> {
        let mut hops = *hops;
        for hop in hops.iter_mut().filter(|hop| self.changed[usize::from(hop.board)]) {
            let (board, alight) = (usize::from(hop.board), hop.alight());
            let (on, off) =
                (usize::from(self.replacement[board]), usize::from(self.replacement[alight]));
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
fn counterpart(own: &Layout, call: usize, other: &Layout, slots: &[usize]) -> usize {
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
