//! How far to shift cargo between two paths: a line search, on a vector of legs at a time.
//!
//! The gain from one more FFE falls piecewise linearly as the prices answer the loads. Newton's
//! method, kept within a bracket, finds where it reaches zero.

use super::layout::{Layout, PackedPath, taken};
use super::prices::Prices;
use super::rows::{Row, Rows};
use crate::cargo::Group;
use crate::flow::vector::{LANES, lanes, total};

type Vector = [f32; LANES];

/// Some legs in a row, whose loads a shift changes by `weight` per FFE shifted.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Run {
    weight: Vector,
    augmented_usd: Vector,
    /// The rise in the augmented price per FFE shifted.
    rate: Vector,
}

#[derive(Default)]
pub struct Shift {
    runs: Vec<Run>,
    touched: Vec<usize>,
    is_touched: Vec<bool>,
    /// Per one of the [`Rows`]: how much the shift adds to its load per FFE.
    row_weights: Vec<f32>,
    touched_rows: Vec<usize>,
    /// Those whose weights have not cancelled.
    rows: Vec<(usize, f32, Row)>,
}

impl Shift {
    pub fn resize(&mut self, calls: usize, rows: usize) {
        self.runs.resize(calls.div_ceil(LANES), Run::default());
        self.is_touched.resize(self.runs.len(), false);
        self.row_weights.resize(rows, 0.0);
    }

    /// What [`Shift::add`] does for the legs, for all else that a path uses.
    #[inline(always)]
    pub fn add_rows(
        &mut self,
        layout: &Layout,
        rows: &Rows,
        group: Group,
        rides: &PackedPath,
        weight: f32,
    ) {
        let mut add = |row: usize, weight: f32| {
            self.row_weights[row] += weight;
            self.touched_rows.push(row);
        };
        taken(rides).for_each(|ride| rows.visit(layout, group, ride, |row| add(row, weight)));
        if !rows.boxes().is_empty() {
            let [from, to] = layout.ends(rides);
            add(from, -weight);
            add(to, weight);
        }
    }

    /// What the next FFE pays in the rows once `ffe` have shifted, and how fast that rises.
    #[inline(always)]
    fn rows_usd(&self, ffe: f32) -> (f32, f32) {
        self.rows.iter().fold((0.0, 0.0), |(paid, fall), (_, weight, row)| {
            let price_usd = row.price_after(weight * ffe);
            let moves = (price_usd > 0.0) & (price_usd < row.ceiling_usd);
            (
                paid + weight * price_usd,
                fall + if moves { weight * weight * row.slope } else { 0.0 },
            )
        })
    }

    /// Note that the shift loads (`weight` 1) or unloads (-1) a path.
    #[inline(always)]
    pub fn add(&mut self, layout: &Layout, rides: &PackedPath, weight: f32) {
        for ride in taken(rides) {
            let (board, alight) = (usize::from(ride.board), ride.alight());
            let slot = layout.slot_of(board).calls();
            // A ride that passes the first call is two stretches; any other has an empty second.
            let (first_end, second_end) =
                if board < alight { (alight, slot.start) } else { (slot.end, alight) };
            let stretches = [board, first_end, slot.start, second_end].map(|leg| leg as i32);
            for index in slot.start / LANES..slot.end.div_ceil(LANES) {
                if !std::mem::replace(&mut self.is_touched[index], true) {
                    self.touched.push(index);
                }
                let weights = &mut self.runs[index].weight;
                let before = *weights;
                *weights = lanes(|lane| {
                    let leg = (index * LANES) as i32 + lane as i32;
                    let [a, b, c, d] = stretches;
                    let sailed = (a <= leg) & (leg < b) | (c <= leg) & (leg < d);
                    before[lane] + if sailed { weight } else { 0.0 }
                });
            }
        }
    }

    /// Shift up to `most_ffe`, until the prices cancel `gain_usd` per FFE. Returns the amount.
    #[inline(always)]
    pub fn apply<const RULED: bool>(
        &mut self,
        prices: &mut Prices,
        gain_usd: f32,
        most_ffe: f32,
    ) -> f32 {
        if RULED {
            self.rows.clear();
            for at in self.touched_rows.drain(..) {
                let (weight, row) =
                    (std::mem::take(&mut self.row_weights[at]), prices.rows.all[at]);
                if weight != 0.0 && row.slope > 0.0 {
                    self.rows.push((at, weight, row));
                }
            }
        }
        let augmented_prices = prices.augmented_usd.as_chunks_mut::<LANES>().0;
        let slopes = prices.slope.as_chunks::<LANES>().0;
        let (mut at_none, mut at_most) = ([0.0; LANES], [0.0; LANES]);
        for &index in &self.touched {
            let run = &mut self.runs[index];
            let (weight, augmented, slope) = (run.weight, augmented_prices[index], slopes[index]);
            let rate: Vector = lanes(|lane| weight[lane] * slope[lane]);
            (run.augmented_usd, run.rate) = (augmented, rate);
            at_none = lanes(|lane| at_none[lane] + weight[lane] * price(augmented[lane]));
            at_most = lanes(|lane| {
                at_most[lane] + weight[lane] * price(augmented[lane] + rate[lane] * most_ffe)
            });
        }
        let (mut at_none, mut at_most) = (gain_usd - total(at_none), gain_usd - total(at_most));
        if RULED {
            at_none -= self.rows_usd(0.0).0;
            at_most -= self.rows_usd(most_ffe).0;
        }
        let ffe = match (at_none > 0.0, at_most >= 0.0) {
            (false, _) => 0.0,
            (true, true) => most_ffe,
            (true, false) => self.root::<RULED>(gain_usd, (0.0, at_none), (most_ffe, at_most)),
        };
        for index in self.touched.drain(..) {
            let run = &mut self.runs[index];
            let (augmented, rate) = (run.augmented_usd, run.rate);
            augmented_prices[index] = lanes(|lane| augmented[lane] + rate[lane] * ffe);
            run.weight = [0.0; LANES];
            self.is_touched[index] = false;
        }
        if RULED {
            self.rows.iter().for_each(|&(at, weight, _)| prices.rows.all[at].load(weight * ffe));
        }
        ffe
    }

    /// Where the net gain, which falls piecewise linearly, is zero: Newton within a bracket.
    #[inline(always)]
    fn root<const RULED: bool>(
        &self,
        gain_usd: f32,
        mut low: (f32, f32),
        mut high: (f32, f32),
    ) -> f32 {
        let secant = |a: (f32, f32), b: (f32, f32)| a.0 + (b.0 - a.0) * a.1 / (a.1 - b.1);
        let close_usd = 0.05 * low.1;
        let mut ffe = secant(low, high);
        for _ in 0..8 {
            let (mut paid, mut fall) = ([0.0; LANES], [0.0; LANES]);
            for &index in &self.touched {
                let Run { weight, augmented_usd, rate } = self.runs[index];
                let augmented: Vector = lanes(|lane| augmented_usd[lane] + rate[lane] * ffe);
                let priced: Vector = lanes(|l| if augmented[l] > 0.0 { weight[l] } else { 0.0 });
                paid = lanes(|lane| paid[lane] + priced[lane] * augmented[lane]);
                fall = lanes(|lane| fall[lane] + priced[lane] * rate[lane]);
            }
            let (rows_usd, rows_fall) = if RULED { self.rows_usd(ffe) } else { (0.0, 0.0) };
            let net = gain_usd - total(paid) - rows_usd;
            if net.abs() <= close_usd {
                return ffe;
            }
            *(if net > 0.0 { &mut low } else { &mut high }) = (ffe, net);
            let newton = ffe + net / (total(fall) + rows_fall);
            ffe = if low.0 < newton && newton < high.0 { newton } else { secant(low, high) };
        }
        low.0
    }
}

#[inline(always)]
fn price(augmented_usd: f32) -> f32 {
    if augmented_usd > 0.0 { augmented_usd } else { 0.0 }
}

#[cfg(test)]
mod tests;
