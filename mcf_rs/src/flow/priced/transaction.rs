//! Changing the services under a flow, so that cargo and prices carry over and can be put back.

use super::cargo::{Cargo, PathFlow};
use super::commodities::Commodities;
use super::layout::{Layout, PackedPath, PackedRide, taken};
use super::prices::Prices;
use super::state::{FlowState, boarding_usd};
use crate::cargo::{Group, Loop};

/// What a flow state was before [`Transaction::begin`].
#[derive(Default)]
pub struct Transaction {
    layout: Layout,
    prices: Prices,
    worth_usd: f64,
    slots: Vec<usize>,
    /// Per old call: whether its slot has changed.
    changed: Vec<bool>,
    /// Per old call of a changed slot: the new call that takes its place, or 0.
    replacement: Vec<u16>,
}

impl Transaction {
    /// Put loops in their slots with their first prices, which is enough for a bound. A loop with no
    /// calls empties its slot.
    pub fn begin(&mut self, flow: &mut FlowState, changes: impl Iterator<Item = (usize, Loop)>) {
        self.layout.copy_from(&flow.layout);
        self.prices.copy_from(&flow.prices);
        self.worth_usd = flow.worth_usd;
        self.slots.clear();
        for (slot, new) in changes {
            self.slots.push(slot);
            flow.layout.fill(slot, &new);
        }
        flow.layout.sort();
        let FlowState { layout, prices, .. } = flow;
        for slot in self.slots.iter().map(|&slot| &layout.slots[slot]) {
            for leg in slot.calls() {
                let replaced = counterpart(layout, leg, &self.layout, &self.slots);
                prices.multiplier_usd[leg] = self.inherited_usd(layout, leg, replaced);
                prices.step_usd[leg] = 0.0;
                prices.rows.inherit(leg, &self.prices.rows, replaced);
            }
            prices.reset(layout, slot, flow.penalty_parameter_usd);
        }
    }

    pub fn undo(&mut self, flow: &mut FlowState) {
        std::mem::swap(&mut flow.layout, &mut self.layout);
        std::mem::swap(&mut flow.prices, &mut self.prices);
        flow.worth_usd = self.worth_usd;
        flow.cargo.iter_mut().for_each(Cargo::undo);
        flow.empties.undo();
    }

    /// A new leg's first price: the sum of the legs that it skips, else half of each it touches.
    fn inherited_usd(&self, new: &Layout, leg: usize, from: usize) -> f32 {
        let (old, multiplier) = (&self.layout, &self.prices.multiplier_usd);
        let to = counterpart(new, new.calls[leg].next.into(), old, &self.slots);
        let before = usize::from(old.calls[to].previous);
        if from != 0 && to != 0 && usize::from(old.calls[from].next) == before {
            multiplier[from] + multiplier[before]
        } else {
            0.5 * (multiplier[from] + multiplier[before])
        }
    }

    /// Keep cargo on every ride that still exists and is allowed, and reject the rest.
    pub fn carry_over(&mut self, flow: &mut FlowState, commodities: &Commodities) {
        self.changed.clear();
        self.changed.resize(self.layout.calls.len(), false);
        self.replacement.resize(self.layout.calls.len(), 0);
        for call in self.slots.iter().flat_map(|&slot| self.layout.slots[slot].calls()) {
            self.changed[call] = true;
            self.replacement[call] =
                counterpart(&self.layout, call, &flow.layout, &self.slots) as u16;
        }
        let FlowState { layout, prices, cargo, empties, worth_usd, .. } = flow;
        for (block, cargo) in commodities.blocks.iter().zip(cargo) {
            for index in 0..cargo.paths().len() {
                if !self.touches(&cargo.paths()[index]) {
                    continue;
                }
                let path = cargo.paths()[index];
                let commodity = &block.commodities[path.commodity as usize];
                let is_allowed = |rides: &PackedPath| {
                    let allowed_hours = || block.allowed_hours[commodity.cell as usize];
                    (commodities.transit.as_ref()).is_none_or(|t| {
                        layout.transit_hours(&t.connections, rides) <= allowed_hours()
                    }) && !(commodities.rules.has_cabotage && is_barred(layout, rides))
                };
                let rides = self.follow(layout, &path.rides).filter(is_allowed);
                if rides != Some(path.rides) || commodities.is_ruled {
                    let net_usd = |layout, rides| {
                        commodity.worth_usd - boarding_usd(commodities, layout, rides)
                    };
                    let now_usd = rides.as_ref().map_or(0.0, |rides| net_usd(layout, rides));
                    *worth_usd += f64::from(path.ffe)
                        * f64::from(now_usd - net_usd(&self.layout, &path.rides));
                }
                self.reload(layout, prices, block.group, (cargo, index), rides);
            }
        }
        let Some(boxes) = &commodities.boxes else { return };
        for index in 0..empties.paths().len() {
            let path = empties.paths()[index];
            if self.touches(&path) {
                let rides = self.follow(layout, &path.rides);
                let now_usd = rides.map_or(0.0, |rides| boxes.cost_usd(layout, rides[0]));
                let saved_usd = boxes.cost_usd(&self.layout, path.rides[0]) - now_usd;
                *worth_usd += f64::from(path.ffe) * f64::from(saved_usd);
                self.reload(layout, prices, commodities.rules.group(None), (empties, index), rides);
            }
        }
    }

    #[inline(always)]
    fn is_changed(&self, ride: &PackedRide) -> bool {
        self.changed[usize::from(ride.board)]
    }

    #[inline(always)]
    fn touches(&self, path: &PathFlow) -> bool {
        path.rides.iter().fold(false, |any, ride| any | self.is_changed(ride)) && path.ffe != 0.0
    }

    /// Put a path's cargo on its new rides. If it has none, take it off those that are unchanged.
    #[inline(always)]
    fn reload(
        &self,
        layout: &Layout,
        prices: &mut Prices,
        group: Group,
        (cargo, index): (&mut Cargo, usize),
        rides: Option<PackedPath>,
    ) {
        let PathFlow { rides: old, ffe, commodity, .. } = cargo.paths()[index];
        if let Some(rides) = rides {
            for (ride, _) in taken(&rides).zip(&old).filter(|(_, old)| self.is_changed(old)) {
                prices.load(layout, group, ride, ffe);
            }
            if rides != old {
                cargo.path_mut(index).rides = rides;
            }
        } else {
            for ride in taken(&old).filter(|ride| !self.is_changed(ride)) {
                prices.load(layout, group, ride, -ffe);
            }
            if !prices.rows.boxes().is_empty() {
                prices.rows.move_boxes(self.layout.ends(&old), -ffe);
            }
            cargo.path_mut(index).ffe = 0.0;
            cargo.assignment_mut(commodity as usize).rejected_ffe += ffe;
        }
    }

    /// The same rides, between the same ports, on the new services.
    fn follow(&self, new: &Layout, rides: &PackedPath) -> Option<PackedPath> {
        let mut rides = *rides;
        for ride in rides.iter_mut().filter(|ride| self.is_changed(ride)) {
            let (board, alight) = (usize::from(ride.board), ride.alight());
            let (on, off) =
                (usize::from(self.replacement[board]), usize::from(self.replacement[alight]));
            if on == 0 || off == 0 {
                return None;
            }
            *ride = if new.calls[on].slot == new.calls[off].slot {
                PackedRide::new(on, off)
            } else if let Some(off) = new.find(on, new.calls[off].port, |call| call.next) {
                PackedRide::new(on, off)
            } else {
                PackedRide::new(new.find(off, new.calls[on].port, |call| call.previous)?, off)
            };
        }
        Some(rides)
    }
}

/// Whether a path is cabotage, or avoids that only by leaving a vessel and boarding it again.
fn is_barred(layout: &Layout, rides: &PackedPath) -> bool {
    let stays_on =
        |(later, earlier): (PackedRide, PackedRide)| usize::from(later.board) == earlier.alight();
    taken(rides).any(|ride| layout.is_cabotage(ride))
        || taken(rides).zip(taken(rides).skip(1)).any(stays_on)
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
