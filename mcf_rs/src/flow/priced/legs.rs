//! Leg prices.

use super::layout::Layout;
use crate::flow::vector::LANES;

/// The part of the way to its price that a base moves.
const STEP: f32 = 0.5;

#[derive(Clone, Debug, Default)]
pub struct Legs {
    /// The multiplier: the price at a load of exactly the capacity.
    pub base_usd: Vec<f32>,
    /// `base + slope * (load - capacity)`. The price is its positive part.
    pub pressure_usd: Vec<f32>,
    pub slope: Vec<f32>,
    /// How far the base moved at the last adjustment.
    pub drift_usd: Vec<f32>,
}

/// What the prices say about the loads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Balance {
    /// `sum(price * (load - capacity))`.
    pub excess_usd: f64,
    /// `sum(price * |load - capacity|)`, which is zero at the optimum.
    pub error_usd: f64,
    /// `sum((price - base)^2 / (2 slope))`.
    pub strain_usd: f64,
}

impl Legs {
    pub fn resize(&mut self, calls: usize) {
        let size = calls.next_multiple_of(LANES);
        self.base_usd.resize(size, 0.0);
        self.pressure_usd.resize(size, 0.0);
        self.slope.resize(size, 1.0);
        self.drift_usd.resize(size, 0.0);
    }

    pub fn copy_from(&mut self, other: &Legs) {
        self.base_usd.clone_from(&other.base_usd);
        self.pressure_usd.clone_from(&other.pressure_usd);
        self.slope.clone_from(&other.slope);
        self.drift_usd.clone_from(&other.drift_usd);
    }

    /// Make a leg empty. Its price rises by `stiffness_usd` per vessel load.
    pub fn reset(&mut self, leg: usize, base_usd: f32, capacity_ffe: f32, stiffness_usd: f32) {
        self.base_usd[leg] = base_usd;
        self.slope[leg] = stiffness_usd / capacity_ffe;
        self.pressure_usd[leg] = base_usd - stiffness_usd;
    }

    #[inline(always)]
    pub fn load(&mut self, leg: usize, ffe: f32) {
        self.pressure_usd[leg] += self.slope[leg] * ffe;
    }

    /// Move each base towards its price, and ever faster while that stays on the same side.
    /// Without this momentum, a slight overload of cargo with no other way stays underpriced.
    pub fn adjust(&mut self, layout: &Layout, momentum: f32) {
        for slot in layout.used() {
            let bases = self.base_usd[slot.calls()].iter_mut();
            let pressures = &mut self.pressure_usd[slot.calls()];
            let drifts = &mut self.drift_usd[slot.calls()];
            for ((base, pressure), drift) in bases.zip(pressures).zip(drifts) {
                let rise = pressure.max(0.0) - *base;
                let carried = if rise * *drift > 0.0 { momentum * *drift } else { 0.0 };
                *drift = (STEP * rise + carried).max(-*base);
                *base += *drift;
                *pressure += *drift;
            }
        }
    }

    #[inline(always)]
    pub fn balance(&self, layout: &Layout) -> Balance {
        let mut balance = Balance::default();
        for slot in layout.used() {
            let (mut excess, mut error, mut strain) = (0.0, 0.0, 0.0);
            let bases = &self.base_usd[slot.calls()];
            for (base, pressure) in bases.iter().zip(&self.pressure_usd[slot.calls()]) {
                let rise = pressure.max(0.0) - base;
                excess += pressure.max(0.0) * rise;
                error += pressure.max(0.0) * rise.abs();
                strain += 0.5 * rise * rise;
            }
            let slope = self.slope[slot.start];
            balance.excess_usd += f64::from(excess / slope);
            balance.error_usd += f64::from(error / slope);
            balance.strain_usd += f64::from(strain / slope);
        }
        balance
    }
}
