//! The multiplier and the augmented price of each leg, and the update of the multipliers.

use super::layout::{Layout, PackedRide, Slot};
use super::rows::Rows;
use crate::cargo::Group;
use crate::flow::vector::LANES;

/// The part of the way to its price that a multiplier moves.
const STEP: f32 = 0.5;

#[derive(Clone, Debug, Default)]
pub struct Prices {
    /// The multiplier: the price at a load of exactly the capacity.
    pub multiplier_usd: Vec<f32>,
    /// `multiplier + slope * (load - capacity)`. The price is its positive part.
    pub augmented_usd: Vec<f32>,
    pub slope: Vec<f32>,
    /// How far the multiplier moved at the last adjustment.
    pub step_usd: Vec<f32>,
    /// The prices of all else. There are none without optional rules.
    pub rows: Rows,
}

/// The price of each leg and row that cargo sees.
#[derive(Clone, Copy)]
pub enum Seen {
    Augmented,
    Multiplier,
}

/// What the prices say about the loads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Balance {
    /// `sum(price * (load - capacity))`.
    pub excess_usd: f64,
    /// `sum(price * |load - capacity|)`, which is zero at the optimum.
    pub error_usd: f64,
    /// `sum((price - multiplier)^2 / (2 slope))`.
    pub quadratic_usd: f64,
}

impl Prices {
    pub fn resize(&mut self, calls: usize) {
        let size = calls.next_multiple_of(LANES);
        self.multiplier_usd.resize(size, 0.0);
        self.augmented_usd.resize(size, 0.0);
        self.slope.resize(size, 1.0);
        self.step_usd.resize(size, 0.0);
        self.rows.resize(calls);
    }

    pub fn copy_from(&mut self, other: &Prices) {
        self.multiplier_usd.clone_from(&other.multiplier_usd);
        self.augmented_usd.clone_from(&other.augmented_usd);
        self.slope.clone_from(&other.slope);
        self.step_usd.clone_from(&other.step_usd);
        self.rows.copy_from(&other.rows);
    }

    pub fn legs_usd(&self, seen: Seen) -> &[f32] {
        match seen {
            Seen::Augmented => &self.augmented_usd,
            Seen::Multiplier => &self.multiplier_usd,
        }
    }

    /// What an FFE pays to sail the leg that leaves a call, and to be loaded or discharged there.
    #[inline(always)]
    pub fn tolls_usd(&self, group: Group, call: usize, seen: Seen) -> [f32; 2] {
        let mut tolls_usd = [self.legs_usd(seen)[call].max(0.0), 0.0];
        for resource in group.others() {
            let row = &self.rows.all[self.rows.at(resource, call)];
            tolls_usd[resource.place() as usize] += row.price_usd(seen);
        }
        tolls_usd
    }

    /// What it pays for all that it uses on a ride.
    #[inline(always)]
    pub fn ride_usd(&self, layout: &Layout, group: Group, ride: PackedRide, seen: Seen) -> f32 {
        let (legs_usd, mut usd) = (self.legs_usd(seen), 0.0);
        layout.walk(ride, |leg| usd += legs_usd[leg].max(0.0));
        self.rows.visit(layout, group, ride, |row| usd += self.rows.all[row].price_usd(seen));
        usd
    }

    /// Make a slot empty, at the multipliers that it has. A price rises by `penalty_parameter_usd`
    /// per vessel load.
    pub fn reset(&mut self, layout: &Layout, slot: &Slot, penalty_parameter_usd: f32) {
        for leg in slot.calls() {
            let share = layout.leg_ffe(slot, leg) / slot.capacity_ffe;
            self.slope[leg] = penalty_parameter_usd / slot.capacity_ffe;
            self.augmented_usd[leg] = self.multiplier_usd[leg] - penalty_parameter_usd * share;
        }
        self.rows.reset(layout, slot, penalty_parameter_usd);
    }

    /// Put cargo on a ride, or take it off. The boxes at its ends are not counted.
    #[inline(always)]
    pub fn load(&mut self, layout: &Layout, group: Group, ride: PackedRide, ffe: f32) {
        layout.walk(ride, |leg| self.augmented_usd[leg] += self.slope[leg] * ffe);
        if !group.is_plain() {
            self.rows.load(layout, group, ride, ffe);
        }
    }

    /// Move each multiplier towards its price, and ever faster while that stays on the same side.
    /// Without this momentum, a slight overload of cargo with no other way stays underpriced.
    pub fn adjust(&mut self, layout: &Layout, momentum: f32) {
        for slot in layout.used() {
            let multipliers = self.multiplier_usd[slot.calls()].iter_mut();
            let augmented_prices = &mut self.augmented_usd[slot.calls()];
            let steps = &mut self.step_usd[slot.calls()];
            for ((multiplier, augmented), step) in multipliers.zip(augmented_prices).zip(steps) {
                *step = next_step(augmented.max(0.0), *multiplier, *step, momentum);
                *multiplier += *step;
                *augmented += *step;
            }
        }
        self.rows.adjust(layout, momentum);
    }

    /// An empty place counts towards the excess at no more than `most_credit_usd`, and no more of
    /// them count than there is cargo that pays the price. A search would otherwise earn without
    /// limit by adding empty legs, which inherit the prices of those that they replace.
    #[inline(always)]
    pub fn balance(&self, layout: &Layout, most_credit_usd: f32) -> Balance {
        let mut balance = Balance::default();
        for slot in layout.used() {
            let (mut excess, mut error, mut quadratic) = (0.0, 0.0, 0.0);
            let multipliers = &self.multiplier_usd[slot.calls()];
            let slope = self.slope[slot.start];
            let prices = multipliers.iter().zip(&self.augmented_usd[slot.calls()]);
            for (leg, (multiplier, augmented)) in slot.calls().zip(prices) {
                let rise = augmented.max(0.0) - multiplier;
                let most_usd = if rise < 0.0 { most_credit_usd } else { f32::INFINITY };
                let load = (rise + slope * layout.leg_ffe(slot, leg)).max(0.0);
                excess += augmented.max(0.0).min(most_usd) * rise.max(-load);
                error += augmented.max(0.0) * rise.abs();
                quadratic += 0.5 * rise * rise;
            }
            balance.excess_usd += f64::from(excess / slope);
            balance.error_usd += f64::from(error / slope);
            balance.quadratic_usd += f64::from(quadratic / slope);
        }
        self.rows.add_to(&mut balance, layout, most_credit_usd);
        balance
    }
}

#[inline(always)]
pub fn next_step(price_usd: f32, multiplier_usd: f32, last_usd: f32, momentum: f32) -> f32 {
    let rise = price_usd - multiplier_usd;
    let carried = if rise * last_usd > 0.0 { momentum * last_usd } else { 0.0 };
    (STEP * rise + carried).max(-multiplier_usd)
}
