//! The flow state: the path flows on a network, with its leg prices.

use super::cargo::Cargo;
use super::commodities::Commodities;
use super::empties::sweep_empties;
use super::labels::Labels;
use super::layout::{Layout, PackedPath, PackedRide, taken};
use super::prices::{Balance, Prices};
use super::rows::Rows;
use super::shift::Shift;
use super::sweep::sweep_block;
use crate::cargo::{Empties, Flow, Loop, Model, Path, Ride};
use crate::flow::vector::LANES;
use crate::problem::PortId;

const MOST_SWEEPS: usize = 200;

#[derive(Clone, Debug)]
pub struct FlowState {
    pub(super) layout: Layout,
    pub(super) prices: Prices,
    pub(super) cargo: Vec<Cargo>,
    pub(super) empties: Cargo,
    /// What the carried cargo gains over rejecting it, overloads included.
    pub(super) worth_usd: f64,
    /// How much a leg's price rises per vessel load.
    pub(super) penalty_parameter_usd: f32,
    momentum: f32,
    /// A price that cargo which must be carried drove up takes long to fall. If empty places were
    /// credited at it, the search would add empty legs for ever.
    most_credit_usd: f32,
}

/// How prices answer loads.
#[derive(Clone, Copy, Debug)]
pub struct Pricing {
    /// The rise in a leg's price per vessel load, in mean margins.
    pub penalty: f32,
    /// The part of its last move that a multiplier repeats.
    pub momentum: f32,
}

/// Working memory, reused between sweeps.
#[derive(Default)]
pub struct Scratch {
    pub(super) labels: Labels,
    pub(super) shift: Shift,
    pub(super) chosen: Vec<u32>,
    /// Grows roughly in step with the time spent, but is the same in every run.
    pub work: u64,
}

/// How thoroughly to sweep.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// See [`Labels::compute`].
    pub passes: usize,
    /// A shift that could gain no more than this is not tried.
    pub least_gain_usd: f32,
}

/// A block's gap at its last sweep, and the sweeps since then.
#[derive(Clone, Copy)]
struct Turn {
    gap_usd: f64,
    waited: f64,
}

impl Turn {
    const FIRST: Turn = Turn { gap_usd: f64::INFINITY, waited: 0.0 };
    const MOST_WAIT: f64 = 4.0;
}

impl FlowState {
    /// An empty network of `loops`, each with room for at least `room` calls.
    pub fn new(commodities: &Commodities, loops: &[Loop], room: usize, pricing: Pricing) -> Self {
        // Slots that start at a multiple of the vector length are the quickest to load.
        let unused = if room > 0 { LANES } else { 1 };
        let penalty_parameter_usd = pricing.penalty * commodities.mean_margin_usd;
        let Commodities { blocks, boxes, rules, .. } = commodities;
        let rows = Rows::new(rules.limited, boxes.as_ref(), penalty_parameter_usd);
        let mut flow = FlowState {
            layout: Layout::new(unused, commodities.transit.is_some(), commodities.is_ruled),
            prices: Prices { rows, ..Prices::default() },
            cargo: blocks.iter().map(|block| Cargo::rejected(&block.commodities)).collect(),
            empties: Cargo::rejected(boxes.as_ref().map_or(&[], |boxes| &boxes.commodities)),
            worth_usd: 0.0,
            penalty_parameter_usd,
            momentum: pricing.momentum,
            most_credit_usd: commodities.ordinary.map_or(f32::INFINITY, |o| o.highest_usd as f32),
        };
        flow.append(commodities, loops, room);
        flow
    }

    /// Add loops that carry nothing yet. The others keep their cargo and prices.
    pub fn append(&mut self, commodities: &Commodities, loops: &[Loop], room: usize) {
        let layout = &mut self.layout;
        for each in loops {
            layout.add_slot(room.max(each.calls.len()));
            layout.fill(layout.slots.len() - 1, each);
        }
        layout.sort();
        self.prices.resize(layout.calls.len());
        self.recount(commodities);
    }

    /// Rebuild the loads and the worth from the paths, which clears rounding errors.
    pub fn recount(&mut self, commodities: &Commodities) {
        let FlowState { layout, prices, .. } = self;
        layout.used().for_each(|slot| prices.reset(layout, slot, self.penalty_parameter_usd));
        prices.rows.reset_boxes();
        self.worth_usd = 0.0;
        for (block, cargo) in commodities.blocks.iter().zip(&mut self.cargo) {
            cargo.tidy(&block.commodities);
            for path in cargo.paths() {
                let commodity = &block.commodities[path.commodity as usize];
                let boarding_usd = boarding_usd(commodities, layout, &path.rides);
                self.worth_usd +=
                    f64::from(path.ffe) * f64::from(commodity.worth_usd - boarding_usd);
                taken(&path.rides)
                    .for_each(|ride| prices.load(layout, block.group, ride, path.ffe));
                if commodities.boxes.is_some() {
                    prices.rows.move_boxes(block.ends(commodity), path.ffe);
                }
            }
        }
        let Some(boxes) = &commodities.boxes else { return };
        self.empties.tidy(&boxes.commodities);
        for path in self.empties.paths() {
            self.worth_usd -=
                f64::from(path.ffe) * f64::from(boxes.cost_usd(layout, path.rides[0]));
            prices.load(layout, commodities.rules.group(None), path.rides[0], path.ffe);
            prices.rows.move_boxes(layout.ends(&path.rides), path.ffe);
        }
    }

    /// Shift cargo onto cheaper paths. Returns the gap: what doing so would have gained had the
    /// prices stood still.
    pub fn sweep(
        &mut self,
        commodities: &Commodities,
        scratch: &mut Scratch,
        effort: Effort,
    ) -> f64 {
        scratch.labels.set_times(commodities, &self.layout);
        let sweep = |block| sweep_block(self, commodities, block, scratch, effort);
        let gap_usd: f64 = (0..commodities.blocks.len()).map(sweep).sum();
        gap_usd + sweep_empties(self, commodities, scratch, effort.least_gain_usd)
    }

    /// The same where labels cost most of a sweep. A block with little to gain waits for some sweeps,
    /// and counts with its last gap.
    fn sweep_in_turns(
        &mut self,
        commodities: &Commodities,
        scratch: &mut Scratch,
        effort: Effort,
        turns: &mut [Turn],
    ) -> f64 {
        if turns.first().is_some_and(|turn| turn.gap_usd.is_infinite()) {
            scratch.labels.set_times(commodities, &self.layout);
        }
        let gap_usd = |turns: &[Turn]| turns.iter().map(|turn| turn.gap_usd).sum::<f64>();
        let mean_usd = gap_usd(turns) / turns.len() as f64;
        for (block, turn) in turns.iter_mut().enumerate() {
            turn.waited += 1.0;
            if turn.gap_usd * turn.waited >= mean_usd || turn.waited >= Turn::MOST_WAIT {
                let gap_usd = sweep_block(self, commodities, block, scratch, effort);
                *turn = Turn { gap_usd, waited: 0.0 };
            }
        }
        gap_usd(turns) + sweep_empties(self, commodities, scratch, effort.least_gain_usd)
    }

    pub fn balance(&self) -> Balance {
        self.prices.balance(&self.layout, self.most_credit_usd)
    }

    /// What all cargo would gain on its cheapest path with the multipliers as prices, plus what
    /// those would earn on full vessels. This is the Lagrangian bound: no flow on paths that
    /// `passes` finds is worth more.
    pub fn bound_usd(
        &self,
        commodities: &Commodities,
        scratch: &mut Scratch,
        passes: usize,
    ) -> f64 {
        let (Scratch { labels, work, .. }, FlowState { layout, prices, .. }) = (scratch, self);
        let (mut bound_usd, mut calls) = (0.0, 0);
        for slot in layout.used() {
            bound_usd += f64::from(if commodities.is_ruled {
                let leg_usd = |leg| prices.multiplier_usd[leg] * layout.leg_ffe(slot, leg);
                slot.calls().map(leg_usd).sum::<f32>() + prices.rows.income_usd(layout, slot)
            } else {
                prices.multiplier_usd[slot.calls()].iter().sum::<f32>() * slot.capacity_ffe
            });
            calls += slot.len;
        }
        for (index, block) in commodities.blocks.iter().enumerate() {
            labels.compute_at_multipliers(commodities, (layout, prices), index, passes);
            bound_usd += f64::from(match commodities.is_ruled {
                false => labels.surplus_usd::<false>(block),
                true => labels.surplus_usd::<true>(block),
            });
            *work += (labels.work(calls) / 2 + block.commodities.len() / 2) as u64;
        }
        if let Some(boxes) = &commodities.boxes {
            bound_usd += f64::from(boxes.bound_usd(self, commodities.rules.group(None)));
            *work += 2 * calls as u64;
        }
        bound_usd
    }

    /// The worth with each overload charged, and each empty place credited, at its leg's price.
    pub fn value_usd(&self, balance: &Balance) -> f64 {
        self.worth_usd - balance.excess_usd
    }

    /// Forget how to undo the changes so far.
    pub fn keep(&mut self) {
        self.cargo.iter_mut().for_each(Cargo::keep);
        self.empties.keep();
    }

    /// Move each leg's multiplier towards its price.
    pub fn adjust(&mut self) {
        self.prices.adjust(&self.layout, self.momentum);
    }

    /// Sweep until the gap and the mispriced load are within `tolerance` of the worth.
    pub fn settle(&mut self, commodities: &Commodities, scratch: &mut Scratch, tolerance: f64) {
        self.settle_within(commodities, scratch, tolerance, MOST_SWEEPS);
    }

    /// The same, unless the sweeps run out first.
    pub fn settle_within(
        &mut self,
        commodities: &Commodities,
        scratch: &mut Scratch,
        tolerance: f64,
        most_sweeps: usize,
    ) {
        let count: usize = commodities.blocks.iter().map(|block| block.commodities.len()).sum();
        let (mut least_gain_usd, mut turns) = (0.0, vec![Turn::FIRST; commodities.blocks.len()]);
        for _ in 0..most_sweeps {
            let effort = Effort { passes: 4, least_gain_usd };
            let gap_usd = match commodities.in_rounds {
                true => self.sweep_in_turns(commodities, scratch, effort, &mut turns),
                false => self.sweep(commodities, scratch, effort),
            };
            self.keep();
            let balance = self.balance();
            // What boxes cost is no part of the worth.
            let worth_usd =
                if commodities.boxes.is_some() { self.value_usd(&balance) } else { self.worth_usd };
            let worth_usd = commodities.ordinary.map_or(worth_usd, |o| o.worth_usd.min(worth_usd));
            if 0.1 * gap_usd + balance.error_usd <= tolerance * worth_usd {
                break;
            }
            least_gain_usd = (gap_usd / count.max(100) as f64) as f32;
            self.adjust();
        }
    }

    /// The calls in use, in the order in which a [`Model`] of the loops numbers them.
    fn calls(&self) -> impl Iterator<Item = usize> {
        self.layout.slots.iter().flat_map(|slot| slot.calls())
    }

    /// The flow over that model. It may pass the limits a little.
    pub fn flow(&self, commodities: &Commodities) -> Flow {
        let mut numbers = vec![0; self.layout.calls.len()];
        self.calls().enumerate().for_each(|(number, call)| numbers[call] = number);
        let unpack = |ride: PackedRide| Ride {
            board: numbers[usize::from(ride.board)],
            alight: numbers[ride.alight()],
        };
        let mut flow = Flow::default();
        flow.paths.reserve(self.cargo.iter().map(|cargo| cargo.paths().len()).sum());
        for (block, cargo) in commodities.blocks.iter().zip(&self.cargo) {
            for path in cargo.paths().iter().filter(|path| path.ffe > 0.0) {
                let rides = &path.rides[..taken(&path.rides).count()];
                let rides = rides.iter().rev().copied().map(unpack).collect();
                let demand = block.commodities[path.commodity as usize].demand as usize;
                flow.paths.push(Path { demand, ffe: path.ffe.into(), rides });
            }
        }
        for path in self.empties.paths().iter().filter(|path| path.ffe > 0.0) {
            flow.empties.push(Empties { ride: unpack(path.rides[0]), ffe: path.ffe.into() });
        }
        flow
    }

    /// The multiplier of each row of that model.
    pub fn multipliers_usd(&self, model: &Model) -> Vec<f64> {
        let (mut row_usd, rows) = (vec![0.0; model.limits_ffe.len()], &self.prices.rows);
        let mut set = |row: Option<usize>, usd: f32| row.map(|row| row_usd[row] = usd.into());
        for (number, call) in self.calls().enumerate() {
            set(Some(number), self.prices.multiplier_usd[call]);
            for resource in model.rules.limited.others() {
                set(model.row(resource, number), rows.all[rows.at(resource, call)].multiplier_usd);
            }
        }
        for (port, row) in (0..).zip(rows.boxes()) {
            set(model.port_row(PortId(port)), row.multiplier_usd);
        }
        row_usd
    }
}

/// What an FFE pays for boarding: each port's transshipment cost, and each partner's fee.
#[inline(always)]
pub(super) fn boarding_usd(commodities: &Commodities, layout: &Layout, rides: &PackedPath) -> f32 {
    let boards = || taken(rides).map(|ride| usize::from(ride.board));
    let usd = boards().map(|call| commodities.transshipment_usd[layout.port(call)]).sum();
    if commodities.is_ruled {
        boards().fold(usd, |usd, call| usd + layout.slot_of(call).fee_usd)
    } else {
        usd
    }
}
