//! The multiplier and the augmented price of each leg, and the update of the multipliers.

use super::layout::Layout;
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
    }

    pub fn copy_from(&mut self, other: &Prices) {
        self.multiplier_usd.clone_from(&other.multiplier_usd);
        self.augmented_usd.clone_from(&other.augmented_usd);
        self.slope.clone_from(&other.slope);
        self.step_usd.clone_from(&other.step_usd);
    }

    /// Make a leg empty. Its price rises by `penalty_parameter_usd` per vessel load.
    pub fn reset(
        &mut self,
        leg: usize,
        multiplier_usd: f32,
        capacity_ffe: f32,
        penalty_parameter_usd: f32,
    ) {
        self.multiplier_usd[leg] = multiplier_usd;
        self.slope[leg] = penalty_parameter_usd / capacity_ffe;
        self.augmented_usd[leg] = multiplier_usd - penalty_parameter_usd;
    }

    #[inline(always)]
    pub fn load(&mut self, leg: usize, ffe: f32) {
        self.augmented_usd[leg] += self.slope[leg] * ffe;
    }

    /// Move each multiplier towards its price, and ever faster while that stays on the same side.
    /// Without this momentum, a slight overload of cargo with no other way stays underpriced.
    pub fn adjust(&mut self, layout: &Layout, momentum: f32) {
        for slot in layout.used() {
            let multipliers = self.multiplier_usd[slot.calls()].iter_mut();
            let augmented_prices = &mut self.augmented_usd[slot.calls()];
            let steps = &mut self.step_usd[slot.calls()];
            for ((multiplier, augmented), step) in multipliers.zip(augmented_prices).zip(steps) {
                let rise = augmented.max(0.0) - *multiplier;
                let carried = if rise * *step > 0.0 { momentum * *step } else { 0.0 };
                *step = (STEP * rise + carried).max(-*multiplier);
                *multiplier += *step;
                *augmented += *step;
            }
        }
    }

    /// An empty place counts towards the excess at no more than `most_credit_usd`.
    #[inline(always)]
    pub fn balance(&self, layout: &Layout, most_credit_usd: f32) -> Balance {
        let mut balance = Balance::default();
        for slot in layout.used() {
            let (mut excess, mut error, mut quadratic) = (0.0, 0.0, 0.0);
            let multipliers = &self.multiplier_usd[slot.calls()];
            for (multiplier, augmented) in multipliers.iter().zip(&self.augmented_usd[slot.calls()])
            {
                let rise = augmented.max(0.0) - multiplier;
                let most_usd = if rise < 0.0 { most_credit_usd } else { f32::INFINITY };
                excess += augmented.max(0.0).min(most_usd) * rise;
                error += augmented.max(0.0) * rise.abs();
                quadratic += 0.5 * rise * rise;
            }
            let slope = self.slope[slot.start];
            balance.excess_usd += f64::from(excess / slope);
            balance.error_usd += f64::from(error / slope);
            balance.quadratic_usd += f64::from(quadratic / slope);
        }
        balance
    }
}
