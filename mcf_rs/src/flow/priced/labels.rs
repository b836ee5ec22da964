//! Shortest-path labels from a block of origins at once, one origin per vector lane.
//!
//! Each pass scans every service in turn, as RAPTOR scans the lines of a transit network (Delling,
//! Pajor and Werneck, "Round-based public transit routing", 2012), so no queue is needed. A label
//! is a fixed-point cost in its high bits and the call last boarded in its low bits, so one integer
//! minimum updates both a distance and its predecessor.

use multiversion::multiversion;

use super::commodities::{Block, Commodities, Commodity};
use super::layout::{Layout, MAX_RIDES, PackedPath, PackedRide, USUAL_RIDES};
use super::on_time::OnTime;
use super::prices::{Prices, Seen};
use super::rounds::{self, Rounds};
use super::transit::HOUR_BITS;
use crate::cargo::Group;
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
    /// A ride costs `to_end[ride.end] - to_board[ride.board]` ticks.
    to_board: Table,
    to_end: Table,
    call_bits: u32,
    /// Where transit times are limited, this finds the labels, and their low bits are its own.
    on_time: OnTime,
    /// Under some optional rules this does instead, whether or not transit times are limited.
    rounds: Rounds,
    /// Per port, where empties count: what it costs to leave a box there.
    box_usd: Vec<f32>,
    pub ticks_per_usd: f32,
}

/// The label of a port out of reach. Three such costs can be added without overflow.
pub const FAR: u32 = 1 << 30;

impl Labels {
    /// Take the times of the calls, which [`Labels::set_prices`] must follow.
    pub fn set_times(&mut self, commodities: &Commodities, layout: &Layout) {
        let ports = commodities.transshipment_usd.len();
        match &commodities.transit {
            transit if commodities.in_rounds => {
                self.rounds.set_times(transit.as_ref(), layout, ports)
            }
            Some(transit) => self.on_time.set_times(transit, layout, ports),
            None => {}
        }
    }

    /// The counted work of labelling a block.
    pub fn work(&self, calls: usize) -> usize {
        4 * calls + self.on_time.work() + self.rounds.work()
    }

    /// Label a block with the multipliers as prices. The blocks must be taken in their order.
    pub fn compute_at_multipliers(
        &mut self,
        commodities: &Commodities,
        (layout, prices): (&Layout, &Prices),
        index: usize,
        passes: usize,
    ) {
        let block = &commodities.blocks[index];
        if index == 0 {
            self.set_times(commodities, layout);
        }
        if index == 0 || commodities.blocks[index - 1].group != block.group {
            let (group, seen) = (block.group, Seen::Multiplier);
            match commodities.is_ruled {
                false => self.take_prices::<false>(commodities, layout, prices, group, seen),
                true => self.take_prices::<true>(commodities, layout, prices, group, seen),
            }
        }
        self.compute(commodities, layout, block, passes);
    }

    /// Take the prices that a group of cargo pays, in fixed point.
    #[inline(always)]
    pub fn take_prices<const RULED: bool>(
        &mut self,
        commodities: &Commodities,
        layout: &Layout,
        prices: &Prices,
        group: Group,
        seen: Seen,
    ) {
        let legs_usd = prices.legs_usd(seen);
        if RULED {
            self.box_usd.clear();
            self.box_usd.extend(prices.rows.boxes().iter().map(|row| row.price_usd(seen)));
        }
        let size = layout.calls.len();
        self.call_bits = size.next_power_of_two().ilog2().max(12);
        self.ticks_per_usd = (FAR >> self.call_bits) as f32 / commodities.horizon_usd;
        if let Some(transit) = &commodities.transit {
            (self.call_bits, self.ticks_per_usd) = (HOUR_BITS, transit.ticks_per_usd);
        } else if commodities.in_rounds {
            (self.call_bits, self.ticks_per_usd) =
                (HOUR_BITS, rounds::HORIZON_TICKS / commodities.horizon_usd);
        }
        self.steps.resize(size, Step::default());
        let (bits, scale) = (self.call_bits, self.ticks_per_usd);
        let ticks = |usd: f32| (usd.max(0.0).min(commodities.horizon_usd) * scale + 0.5) as i32;
        for slot in layout.used() {
            let mut sailed = 0;
            for call in slot.calls() {
                let port = layout.calls[call].port;
                let mut board_usd = commodities.transshipment_usd[usize::from(port)];
                let [mut sail_usd, mut move_usd] = [legs_usd[call], 0.0];
                if RULED {
                    [sail_usd, move_usd] = prices.tolls_usd(group, call, seen);
                    board_usd += slot.fee_usd + move_usd;
                }
                // The extra tick keeps predecessors acyclic where transshipment is free.
                let (board, sail) = (ticks(board_usd) + 1, ticks(sail_usd));
                let alight = if RULED { ticks(move_usd) } else { 0 };
                self.steps[call] = Step {
                    port: port.into(),
                    board: (board as u32) << bits | call as u32,
                    sail: (sail as u32) << bits,
                };
                if RULED && commodities.in_rounds {
                    self.rounds.set_price(call, [board, sail, alight].map(|ticks| ticks as u32));
                } else if commodities.transit.is_some() {
                    self.on_time.set_price(call, board as u32, sail as u32);
                }
                self.to_board.0[call] = sailed - board;
                self.to_end.0[2 * call] = sailed + alight;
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
        if commodities.in_rounds {
            return self.rounds.compute(layout, block, passes + 1, &mut self.labels);
        } else if let Some(transit) = &commodities.transit {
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

    /// What an FFE gains before it pays for its path: its worth, less what moving its box costs.
    #[inline(always)]
    pub fn worth_usd<const RULED: bool>(&self, block: &Block, commodity: &Commodity) -> f32 {
        if RULED && !self.box_usd.is_empty() {
            let [from, to] = block.ends(commodity);
            return commodity.worth_usd + self.box_usd[from] - self.box_usd[to];
        }
        commodity.worth_usd
    }

    #[inline(always)]
    pub fn worth_ticks<const RULED: bool>(&self, block: &Block, commodity: &Commodity) -> f32 {
        self.worth_usd::<RULED>(block, commodity) * self.ticks_per_usd
    }

    /// What a block's commodities gain on their cheapest paths.
    pub fn surplus_usd<const RULED: bool>(&self, block: &Block) -> f32 {
        let gain = |commodity: &Commodity| {
            let worth = self.worth_ticks::<RULED>(block, commodity);
            commodity.ffe * (worth - self.cheapest_ticks(commodity.cell)).max(0.0)
        };
        block.commodities.iter().map(gain).sum::<f32>() / self.ticks_per_usd
    }

    /// The path of a tree to a cell, if it costs less than `most_ticks` and is late by no more than
    /// `lateness` of the limit, with its cost.
    pub fn late_path(
        &self,
        commodities: &Commodities,
        (layout, block): (&Layout, &Block),
        (tree, cell): (usize, usize),
        most_ticks: f32,
        lateness: f32,
    ) -> Option<(PackedPath, f32)> {
        let (transit, limit) = (commodities.transit.as_ref()?, block.limit_ticks[cell]);
        let near = |label: u32| {
            let (ticks, hours) = transit.split(tree, label)?;
            let is_near = hours > limit && hours as f32 <= limit as f32 * (1.0 + lateness);
            (is_near && (ticks as f32) < most_ticks).then_some(ticks as f32)
        };
        match commodities.in_rounds {
            true => self.rounds.best_of_tree(layout, block, (tree, cell), near),
            false => self.on_time.best_of_tree(transit, layout, (tree, cell), near),
        }
    }

    #[inline(always)]
    pub fn path_ticks(&self, rides: &PackedPath) -> f32 {
        let ticks = |ride: &PackedRide| {
            self.to_end.0[usize::from(ride.end)]
                .wrapping_sub(self.to_board.0[usize::from(ride.board)])
        };
        let sum = |rides: &[PackedRide]| rides.iter().map(ticks).fold(0, i32::wrapping_add);
        let (usual, rare) = rides.split_at(USUAL_RIDES);
        sum(usual).wrapping_add(if rare[0].board == 0 { 0 } else { sum(rare) }) as f32
    }

    /// The cheapest path to a cell in reach, unless it has too many rides or, in full precision, is late.
    #[inline(always)]
    pub fn trace(
        &self,
        commodities: &Commodities,
        layout: &Layout,
        block: &Block,
        cell: u32,
    ) -> Option<PackedPath> {
        let (transit, at) = (commodities.transit.as_ref(), cell as usize);
        let is_on_time = |rides: &PackedPath| {
            transit.is_none_or(|t| {
                layout.transit_hours(&t.connections, rides) <= block.allowed_hours[at]
            })
        };
        if commodities.in_rounds {
            return self.rounds.trace(layout, block, at, self.label(at)).filter(is_on_time);
        } else if let Some(transit) = transit {
            return self
                .on_time
                .trace(transit, layout, block, at, self.label(at))
                .filter(is_on_time);
        }
        let (mut port, lane) = (cell as usize / LANES, cell as usize % LANES);
        let mut rides = [PackedRide::default(); MAX_RIDES];
        for ride in &mut rides {
            let board = (self.labels[port].0[lane] & !(u32::MAX << self.call_bits)) as usize;
            let mut alight = usize::from(layout.calls[board].next);
            while usize::from(layout.calls[alight].port) != port {
                alight = layout.calls[alight].next.into();
            }
            *ride = PackedRide::new(board, alight);
            port = layout.calls[board].port.into();
            if self.labels[port].0[lane] == 0 {
                return Some(rides);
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
