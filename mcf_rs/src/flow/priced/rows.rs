//! The prices that the optional rules add: of a box at each port, and of each further resource.
//!
//! They follow their loads as the legs' prices do. A box's price has a ceiling, the cost of leaving
//! it where it is, because a surplus is paid for and not forbidden.

use super::empties::Boxes;
use super::layout::{Layout, PackedRide, Slot};
use super::prices::{Balance, Seen, next_step};
use crate::cargo::{Group, Place, Resource};

const OTHERS: usize = Resource::COUNT - 1;
/// However low a limit is, its price rises no faster than for one of this part of the vessel.
const LEAST_SHARE: f32 = 0.05;

/// One with no limit has no slope, and so never has a price.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row {
    pub multiplier_usd: f32,
    pub augmented_usd: f32,
    pub slope: f32,
    pub ceiling_usd: f32,
    limit_ffe: f32,
    step_usd: f32,
}

impl Row {
    #[inline(always)]
    pub fn price_usd(&self, seen: Seen) -> f32 {
        match seen {
            Seen::Augmented => self.price_after(0.0),
            Seen::Multiplier => self.multiplier_usd,
        }
    }

    /// The price with so many more FFE.
    #[inline(always)]
    pub fn price_after(&self, ffe: f32) -> f32 {
        let usd = self.augmented_usd + self.slope * ffe;
        let usd = if usd > 0.0 { usd } else { 0.0 };
        if usd < self.ceiling_usd { usd } else { self.ceiling_usd }
    }

    #[inline(always)]
    pub fn load(&mut self, ffe: f32) {
        self.augmented_usd += self.slope * ffe;
    }
}

/// First the ports, if empties count. Then each call's resources, if any is limited.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    pub all: Vec<Row>,
    ports: usize,
    limited: Group,
}

impl Rows {
    pub fn new(limited: Group, boxes: Option<&Boxes>, penalty_parameter_usd: f32) -> Self {
        let rows = boxes.into_iter().flat_map(|boxes| {
            boxes.ports.iter().map(move |port| Row {
                multiplier_usd: port.first_usd,
                slope: penalty_parameter_usd / port.scale_ffe,
                ceiling_usd: boxes.imbalance_usd,
                limit_ffe: f32::INFINITY,
                ..Row::default()
            })
        });
        let all: Vec<_> = rows.collect();
        Rows { ports: all.len(), all, limited }
    }

    pub fn resize(&mut self, calls: usize) {
        let calls = if self.limited.is_plain() { 0 } else { calls };
        self.all.resize(self.ports + OTHERS * calls, Row::default());
    }

    pub fn copy_from(&mut self, other: &Rows) {
        self.all.clone_from(&other.all);
        (self.ports, self.limited) = (other.ports, other.limited);
    }

    /// Where a resource other than the slots is priced.
    #[inline(always)]
    pub fn at(&self, resource: Resource, call: usize) -> usize {
        self.ports + OTHERS * call + resource as usize - 1
    }

    pub fn boxes(&self) -> &[Row] {
        &self.all[..self.ports]
    }

    /// The rows of the ports, and those of the slots in use.
    fn spans<'a>(
        &self,
        layout: &'a Layout,
    ) -> impl Iterator<Item = std::ops::Range<usize>> + use<'a> {
        let (ports, is_plain) = (self.ports, self.limited.is_plain());
        let span = move |slot: &Slot| {
            ports + OTHERS * slot.start..ports + OTHERS * (slot.start + slot.len)
        };
        std::iter::once(0..ports).chain(layout.used().take_while(move |_| !is_plain).map(span))
    }

    /// Visit each row that an FFE uses on a ride.
    #[inline(always)]
    pub fn visit(
        &self,
        layout: &Layout,
        group: Group,
        ride: PackedRide,
        mut visit: impl FnMut(usize),
    ) {
        for resource in group.others() {
            let first = self.at(resource, 0);
            let mut at = |call: usize| visit(first + OTHERS * call);
            match resource.place() {
                Place::Leg => layout.walk(ride, at),
                Place::Call => [ride.board.into(), ride.alight()].into_iter().for_each(&mut at),
            }
        }
    }

    pub fn load(&mut self, layout: &Layout, group: Group, ride: PackedRide, ffe: f32) {
        let mut all = std::mem::take(&mut self.all);
        self.visit(layout, group, ride, |row| all[row].load(ffe));
        self.all = all;
    }

    /// Take boxes from one port to another, if they count.
    #[inline(always)]
    pub fn move_boxes(&mut self, [from, to]: [usize; 2], ffe: f32) {
        if self.ports > 0 {
            self.all[from].load(-ffe);
            self.all[to].load(ffe);
        }
    }

    pub fn reset_boxes(&mut self) {
        self.all[..self.ports].iter_mut().for_each(|row| row.augmented_usd = row.multiplier_usd);
    }

    /// Make a slot empty, at the multipliers that it has.
    pub fn reset(&mut self, layout: &Layout, slot: &Slot, penalty_parameter_usd: f32) {
        for resource in self.limited.others() {
            for call in slot.calls() {
                let limit_ffe = layout.terms[call].limits_ffe[resource as usize];
                let at = self.at(resource, call);
                let row = &mut self.all[at];
                if limit_ffe.is_finite() {
                    row.slope =
                        penalty_parameter_usd / limit_ffe.max(LEAST_SHARE * slot.capacity_ffe);
                    row.augmented_usd = row.multiplier_usd - row.slope * limit_ffe;
                    (row.ceiling_usd, row.limit_ffe) = (f32::INFINITY, limit_ffe);
                } else {
                    *row = Row::default();
                }
            }
        }
    }

    /// Give a new call the multipliers of the `old` call that it replaces, or none if that is 0.
    pub fn inherit(&mut self, call: usize, old: &Rows, replaced: usize) {
        for resource in self.limited.others() {
            let multiplier_usd = old.all[old.at(resource, replaced)].multiplier_usd;
            let at = self.at(resource, call);
            self.all[at] = Row { multiplier_usd, ..Row::default() };
        }
    }

    /// What the multipliers of a slot would earn at its limits.
    pub fn income_usd(&self, layout: &Layout, slot: &Slot) -> f32 {
        let mut income_usd = 0.0;
        for resource in self.limited.others() {
            for call in slot.calls() {
                let row = &self.all[self.at(resource, call)];
                if row.multiplier_usd > 0.0 {
                    income_usd +=
                        row.multiplier_usd * layout.terms[call].limits_ffe[resource as usize];
                }
            }
        }
        income_usd
    }

    pub fn adjust(&mut self, layout: &Layout, momentum: f32) {
        for span in self.spans(layout) {
            for row in &mut self.all[span] {
                let step_usd =
                    next_step(row.price_after(0.0), row.multiplier_usd, row.step_usd, momentum);
                row.step_usd = step_usd.min(row.ceiling_usd - row.multiplier_usd);
                row.multiplier_usd += row.step_usd;
                row.augmented_usd += row.step_usd;
            }
        }
    }

    pub fn add_to(&self, balance: &mut Balance, layout: &Layout, most_credit_usd: f32) {
        for row in self.spans(layout).flat_map(|span| &self.all[span]) {
            let price_usd = row.price_after(0.0);
            if row.slope == 0.0
                || (price_usd, row.multiplier_usd, row.ceiling_usd) == (0.0, 0.0, f32::INFINITY)
            {
                continue;
            }
            let over_ffe = (row.augmented_usd - row.multiplier_usd) / row.slope;
            let (charge_usd, error_usd) = match over_ffe < 0.0 {
                true => (price_usd.min(most_credit_usd), price_usd),
                false if row.ceiling_usd.is_finite() => (price_usd, row.ceiling_usd - price_usd),
                false => (price_usd, price_usd),
            };
            balance.excess_usd +=
                f64::from(charge_usd * over_ffe.max(-(over_ffe + row.limit_ffe).max(0.0)));
            balance.error_usd += f64::from(error_usd * over_ffe.abs());
            balance.quadratic_usd +=
                f64::from(0.5 * (price_usd - row.multiplier_usd).powi(2) / row.slope);
        }
    }
}
