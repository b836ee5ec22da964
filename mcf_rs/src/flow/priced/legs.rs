//! Leg prices, and how far to shift cargo between two paths under them.

use super::layout::{Hops, Layout, taken};

#[derive(Clone, Debug, Default)]
pub struct Legs {
    /// The multiplier: the price at a load of exactly the capacity.
    pub base_usd: Vec<f32>,
    /// `base + slope * (load - capacity)`. The price is its positive part.
    pub pressure_usd: Vec<f32>,
    pub slope: Vec<f32>,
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
    pub fn resize(&mut self, size: usize) {
        self.base_usd.resize(size, 0.0);
        self.pressure_usd.resize(size, 0.0);
        self.slope.resize(size, 1.0);
    }

    pub fn copy_from(&mut self, other: &Legs) {
        self.base_usd.clone_from(&other.base_usd);
        self.pressure_usd.clone_from(&other.pressure_usd);
        self.slope.clone_from(&other.slope);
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

    pub fn overload_ffe(&self, leg: usize) -> f32 {
        (self.pressure_usd[leg] - self.base_usd[leg]) / self.slope[leg]
    }

    /// Move each base `step` of the way to its price.
    #[inline(always)]
    pub fn adjust(&mut self, layout: &Layout, step: f32) {
        for slot in layout.used() {
            let bases = &mut self.base_usd[slot.calls()];
            for (base, pressure) in bases.iter_mut().zip(&mut self.pressure_usd[slot.calls()]) {
                let change = step * (pressure.max(0.0) - *base);
                *base += change;
                *pressure += change;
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

/// A leg whose load a shift changes by `weight` per FFE shifted.
#[derive(Clone, Copy)]
struct Change {
    leg: usize,
    weight: f32,
}

#[derive(Default)]
pub struct Shift {
    weights: Vec<f32>,
    changes: Vec<Change>,
}

impl Shift {
    pub fn resize(&mut self, size: usize) {
        self.weights.resize(size, 0.0);
    }

    /// Note that the shift loads (`weight` 1) or unloads (-1) a path.
    #[inline(always)]
    pub fn add(&mut self, layout: &Layout, hops: &Hops, weight: f32) {
        for hop in taken(hops) {
            layout.walk(hop, |leg| {
                self.weights[leg] += weight;
                self.changes.push(Change { leg, weight });
            });
        }
    }

    /// Shift up to `most_ffe`, until the prices cancel `gain_usd` per FFE. Returns the amount.
    #[inline(always)]
    pub fn apply(&mut self, legs: &mut Legs, gain_usd: f32, most_ffe: f32) -> f32 {
        let (mut at_none, mut at_most) = (gain_usd, gain_usd);
        for change in &mut self.changes {
            // A leg on both paths keeps its load.
            change.weight = std::mem::take(&mut self.weights[change.leg]);
            let pressure = legs.pressure_usd[change.leg];
            let shifted = pressure + change.weight * legs.slope[change.leg] * most_ffe;
            at_none -= change.weight * pressure.max(0.0);
            at_most -= change.weight * shifted.max(0.0);
        }
        let ffe = match (at_none > 0.0, at_most >= 0.0) {
            (false, _) => 0.0,
            (true, true) => most_ffe,
            (true, false) => self.root(legs, gain_usd, (0.0, at_none), (most_ffe, at_most)),
        };
        for change in self.changes.drain(..) {
            legs.load(change.leg, change.weight * ffe);
        }
        ffe
    }

    /// Where the net gain, which falls piecewise linearly, is zero: Newton within a bracket.
    #[inline(always)]
    fn root(&self, legs: &Legs, gain_usd: f32, mut low: (f32, f32), mut high: (f32, f32)) -> f32 {
        let secant = |a: (f32, f32), b: (f32, f32)| a.0 + (b.0 - a.0) * a.1 / (a.1 - b.1);
        let close_usd = 0.05 * low.1;
        let mut ffe = secant(low, high);
        for _ in 0..8 {
            let (mut net, mut fall) = (gain_usd, 0.0);
            for change in &self.changes {
                let rate = change.weight * legs.slope[change.leg];
                let pressure = legs.pressure_usd[change.leg] + rate * ffe;
                net -= change.weight * pressure.max(0.0);
                fall += if pressure > 0.0 { change.weight * rate } else { 0.0 };
            }
            if net.abs() <= close_usd {
                return ffe;
            }
            *(if net > 0.0 { &mut low } else { &mut high }) = (ffe, net);
            let newton = ffe + net / fall;
            ffe = if low.0 < newton && newton < high.0 { newton } else { secant(low, high) };
        }
        low.0
    }
}
