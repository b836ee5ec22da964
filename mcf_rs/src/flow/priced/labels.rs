//! Shortest-path labels from a block of origins at once, one origin per vector lane.
//!
//! Each pass scans every service in turn, as RAPTOR scans the lines of a transit network (Delling,
//! Pajor and Werneck, "Round-based public transit routing", 2012), so no queue is needed. A label
//! is a fixed-point cost in its high bits and the call last boarded in its low bits, so one integer
//! minimum updates both a distance and its predecessor.

use multiversion::multiversion;

use super::commodities::{Block, Commodities, Commodity};
use super::layout::{Hop, Hops, Layout, MAX_RIDES, USUAL_RIDES};
use super::on_time::{self, OnTime};
use crate::flow::vector::{LANES, lanes};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct LabelVector(pub [u32; LANES]);

/// One call's part in a label.
#[derive(Clone, Copy, Default)]
struct Step {
    port: u32,
    /// Added on boarding: the transshipment cost and this call's number.
    board: u32,
    /// Added on sailing the leg that leaves this call.
    sail: u32,
}

/// Has a place for every `u16`, so that looking one up needs no check.
struct Table(Box<[i32; 1 << 16]>);

impl Default for Table {
    fn default() -> Self {
        Table(vec![0; 1 << 16].try_into().expect("the length is right"))
    }
}

#[derive(Default)]
pub struct Labels {
    labels: Vec<LabelVector>,
    steps: Vec<Step>,
    /// A ride costs `to_end[hop.end] - to_board[hop.board]` ticks.
    to_board: Table,
    to_end: Table,
    call_bits: u32,
    /// Where transit times are limited, this finds the labels, and their low bits are its own.
    pub(super) on_time: OnTime,
    pub ticks_per_usd: f32,
}

/// The label of a port out of reach. Three such costs can be added without overflow.
pub const FAR: u32 = 1 << 30;

impl Labels {
    /// Take the times of the calls, which [`Labels::set_prices`] must follow.
    pub fn set_times(&mut self, commodities: &Commodities, layout: &Layout) {
        if let Some(transit) = &commodities.transit {
            self.on_time.set_times(transit, layout, commodities.transshipment_usd.len());
        }
    }

    /// The counted work of labelling a block.
    pub fn work(&self, calls: usize) -> usize {
        4 * calls + self.on_time.work()
    }

    /// Take the legs' prices, `max(0, augmented)`, in fixed point.
    #[inline(always)]
    pub fn set_prices(
        &mut self,
        commodities: &Commodities,
        layout: &Layout,
        augmented_usd: &[f32],
    ) {
        let size = layout.calls.len();
        self.call_bits = size.next_power_of_two().ilog2().max(12);
        self.ticks_per_usd = (FAR >> self.call_bits) as f32 / commodities.horizon_usd;
        if let Some(transit) = &commodities.transit {
            (self.call_bits, self.ticks_per_usd) = (on_time::HOUR_BITS, transit.ticks_per_usd);
        }
        self.steps.resize(size, Step::default());
        let (bits, scale) = (self.call_bits, self.ticks_per_usd);
        let ticks = |usd: f32| (usd.max(0.0).min(commodities.horizon_usd) * scale + 0.5) as i32;
        for slot in layout.used() {
            let mut sailed = 0;
            for call in slot.calls() {
                let port = layout.calls[call].port;
                // The extra tick keeps predecessors acyclic where transshipment is free.
                let board = ticks(commodities.transshipment_usd[usize::from(port)]) + 1;
                let sail = ticks(augmented_usd[call]);
                self.steps[call] = Step {
                    port: port.into(),
                    board: (board as u32) << bits | call as u32,
                    sail: (sail as u32) << bits,
                };
                if commodities.transit.is_some() {
                    self.on_time.set_price(call, board as u32, sail as u32);
                }
                self.to_board.0[call] = sailed - board;
                self.to_end.0[2 * call] = sailed;
                sailed += sail;
            }
            for call in slot.calls() {
                self.to_end.0[2 * call + 1] = self.to_end.0[2 * call] + sailed;
            }
        }
    }

    /// Label every port. Each pass follows all services, in alternating order, so `passes`
    /// finds every cheapest path of that many rides and most longer ones.
    pub fn compute(
        &mut self,
        commodities: &Commodities,
        layout: &Layout,
        block: &Block,
        passes: usize,
    ) {
        self.labels.clear();
        self.labels.resize(commodities.transshipment_usd.len(), LabelVector([FAR; LANES]));
        if let Some(transit) = &commodities.transit {
            return self.on_time.compute(transit, layout, block, passes, &mut self.labels);
        }
        for (lane, origin) in block.origins.iter().enumerate() {
            self.labels[origin.index()].0[lane] = 0;
        }
        relax(&mut self.labels, &self.steps, layout, u32::MAX << self.call_bits, passes);
    }

    #[inline(always)]
    fn label(&self, cell: usize) -> u32 {
        self.labels[cell / LANES].0[cell % LANES]
    }

    /// The cost of the cheapest path to a commodity's cell, or `f32::MAX` beyond the horizon.
    #[inline(always)]
    pub fn cheapest_ticks(&self, cell: u32) -> f32 {
        let label = self.label(cell as usize);
        if label < FAR { (label >> self.call_bits) as i32 as f32 } else { f32::MAX }
    }

    /// What a block's commodities gain on their cheapest paths.
    pub fn surplus_usd(&self, block: &Block) -> f32 {
        let gain = |commodity: &Commodity| {
            commodity.ffe
                * (commodity.worth_usd * self.ticks_per_usd - self.cheapest_ticks(commodity.cell))
                    .max(0.0)
        };
        block.commodities.iter().map(gain).sum::<f32>() / self.ticks_per_usd
    }

    #[inline(always)]
    pub fn path_ticks(&self, hops: &Hops) -> f32 {
        let ticks = |hop: &Hop| {
            self.to_end.0[usize::from(hop.end)]
                .wrapping_sub(self.to_board.0[usize::from(hop.board)])
        };
        let sum = |hops: &[Hop]| hops.iter().map(ticks).fold(0, i32::wrapping_add);
        let (usual, rare) = hops.split_at(USUAL_RIDES);
        sum(usual).wrapping_add(if rare[0].board == 0 { 0 } else { sum(rare) }) as f32
    }

    /// The cheapest path to a cell in reach, unless it has too many rides.
    #[inline(always)]
    pub fn trace(
        &self,
        commodities: &Commodities,
        layout: &Layout,
        block: &Block,
        cell: u32,
    ) -> Option<Hops> {
        if let Some(transit) = &commodities.transit {
            let cell = cell as usize;
            return self.on_time.trace(transit, layout, block, cell, self.label(cell));
        }
        let (mut port, lane) = (cell as usize / LANES, cell as usize % LANES);
        let mut hops = [Hop::default(); MAX_RIDES];
        for hop in &mut hops {
            let board = (self.labels[port].0[lane] & !(u32::MAX << self.call_bits)) as usize;
            let mut alight = usize::from(layout.calls[board].next);
            while usize::from(layout.calls[alight].port) != port {
                alight = layout.calls[alight].next.into();
            }
            *hop = Hop::new(board, alight);
            port = layout.calls[board].port.into();
            if self.labels[port].0[lane] == 0 {
                return Some(hops);
            }
        }
        None
    }
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq",
    "x86_64+avx2",
    "x86_64+sse4.1"
))]
fn relax(
    labels: &mut [LabelVector],
    steps: &[Step],
    layout: &Layout,
    cost_mask: u32,
    passes: usize,
) {
    relax_kernel(labels, steps, layout, cost_mask, passes);
}

#[inline(always)]
fn relax_kernel(
    labels: &mut [LabelVector],
    steps: &[Step],
    layout: &Layout,
    cost_mask: u32,
    passes: usize,
) {
    let count = layout.order.len();
    for pass in 0..passes {
        for position in usize::from(pass > 0)..count {
            let position = if pass % 2 == 0 { position } else { count - 1 - position };
            let steps = &steps[layout.slots[usize::from(layout.order[position])].calls()];
            let mut aboard = [FAR; LANES];
            for step in steps {
                let here = &mut labels[step.port as usize].0;
                let before = *here;
                *here = lanes(|lane| before[lane].min(aboard[lane]));
                aboard = lanes(|lane| {
                    aboard[lane].min((before[lane] & cost_mask) + step.board) + step.sail
                });
            }
            // Cargo still on board goes round once more.
            let mut sailed = 0;
            for step in &steps[..steps.len() - 1] {
                let here = &mut labels[step.port as usize].0;
                let before = *here;
                *here = lanes(|lane| before[lane].min(aboard[lane].wrapping_add(sailed)));
                sailed += step.sail;
                // This is nearly the horizon, and going on could overflow.
                if sailed >= FAR / 2 + FAR / 4 + FAR / 8 {
                    break;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests;
