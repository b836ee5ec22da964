//! The flow state: the path flows on a network, with its leg prices.

use super::cargo::Cargo;
use super::commodities::Commodities;
use super::labels::Labels;
use super::layout::{Hops, Layout, taken};
use super::prices::{Balance, Prices};
use super::shift::Shift;
use super::sweep::sweep_block;
use crate::flow::vector::LANES;
use crate::flow::{Path, Ride};
use crate::problem::{Problem, Service};
use crate::schedule::{CallTime, call_times};

const MOST_SWEEPS: usize = 200;

#[derive(Clone, Debug)]
pub struct FlowState {
    pub(super) layout: Layout,
    pub(super) prices: Prices,
    pub(super) cargo: Vec<Cargo>,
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

impl FlowState {
    /// An empty network of `services`, each with room for at least `room` calls.
    pub fn new(
        problem: &Problem,
        commodities: &Commodities,
        services: &[Service],
        room: usize,
        pricing: Pricing,
    ) -> Self {
        let mut layout = Layout::default();
        if room > 0 {
            // Slots that start at a multiple of the vector length are the quickest to load.
            layout.calls.resize(LANES, Default::default());
        }
        let mut flow = FlowState {
            layout,
            prices: Prices::default(),
            cargo: commodities.blocks.iter().map(Cargo::rejected).collect(),
            worth_usd: 0.0,
            penalty_parameter_usd: pricing.penalty * commodities.mean_margin_usd,
            momentum: pricing.momentum,
            most_credit_usd: commodities.ordinary.map_or(f32::INFINITY, |o| o.highest_usd as f32),
        };
        flow.append(problem, commodities, services, room);
        flow
    }

    /// Add services that carry nothing yet. The others keep their cargo and prices.
    pub fn append(
        &mut self,
        problem: &Problem,
        commodities: &Commodities,
        services: &[Service],
        room: usize,
    ) {
        let layout = &mut self.layout;
        for service in services {
            let capacity_ffe = problem.classes[service.class].capacity_ffe as f32;
            layout.add_slot(room.max(service.calls.len()));
            let times = times_that_count(problem, service);
            layout.fill(
                layout.slots.len() - 1,
                capacity_ffe,
                service.calls.iter().copied(),
                &times,
            );
        }
        layout.sort();
        self.prices.resize(layout.calls.len());
        self.recount(commodities);
    }

    /// Rebuild the loads and the worth from the paths, which clears rounding errors.
    pub fn recount(&mut self, commodities: &Commodities) {
        let FlowState { layout, prices, .. } = self;
        for slot in layout.used() {
            for leg in slot.calls() {
                prices.reset(
                    leg,
                    prices.multiplier_usd[leg],
                    slot.capacity_ffe,
                    self.penalty_parameter_usd,
                );
            }
        }
        self.worth_usd = 0.0;
        for (block, cargo) in commodities.blocks.iter().zip(&mut self.cargo) {
            cargo.tidy(block);
            for path in cargo.paths() {
                let worth_usd = block.commodities[path.commodity as usize].worth_usd;
                let boarding_usd = boarding_usd(commodities, layout, &path.hops);
                self.worth_usd += f64::from(path.ffe) * f64::from(worth_usd - boarding_usd);
                for hop in taken(&path.hops) {
                    layout.walk(hop, |leg| prices.load(leg, path.ffe));
                }
            }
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
        (0..commodities.blocks.len())
            .map(|block| sweep_block(self, commodities, block, scratch, effort))
            .sum()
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
        let Scratch { labels, work, .. } = scratch;
        labels.set_times(commodities, &self.layout);
        labels.set_prices(commodities, &self.layout, &self.prices.multiplier_usd);
        let (mut bound_usd, mut calls) = (0.0, 0);
        for slot in self.layout.used() {
            let prices_usd: f32 = self.prices.multiplier_usd[slot.calls()].iter().sum();
            bound_usd += f64::from(prices_usd * slot.capacity_ffe);
            calls += slot.len;
        }
        for block in &commodities.blocks {
            labels.compute(commodities, &self.layout, block, passes);
            bound_usd += f64::from(labels.surplus_usd(block));
            *work += (labels.work(calls) / 2 + block.commodities.len() / 2) as u64;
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
        let mut least_gain_usd = 0.0;
        for _ in 0..most_sweeps {
            let gap_usd = self.sweep(commodities, scratch, Effort { passes: 4, least_gain_usd });
            self.keep();
            let worth_usd =
                commodities.ordinary.map_or(self.worth_usd, |o| o.worth_usd.min(self.worth_usd));
            if 0.1 * gap_usd + self.balance().error_usd <= tolerance * worth_usd {
                break;
            }
            least_gain_usd = (gap_usd / count.max(100) as f64) as f32;
            self.adjust();
        }
    }

    /// The flow, with calls numbered as in [`crate::flow::Calls`]. There must be no spare room.
    pub fn paths(&self, commodities: &Commodities) -> Vec<Path> {
        let mut paths = Vec::new();
        for (block, cargo) in commodities.blocks.iter().zip(&self.cargo) {
            for path in cargo.paths().iter().filter(|path| path.ffe > 0.0) {
                let mut rides: Vec<_> = taken(&path.hops)
                    .map(|hop| Ride { board: usize::from(hop.board) - 1, alight: hop.alight() - 1 })
                    .collect();
                rides.reverse();
                let demand = block.commodities[path.commodity as usize].demand as usize;
                paths.push(Path { demand, ffe: path.ffe.into(), rides });
            }
        }
        paths
    }
}

#[inline(always)]
pub(super) fn boarding_usd(commodities: &Commodities, layout: &Layout, hops: &Hops) -> f32 {
    let port = |board: u16| usize::from(layout.calls[usize::from(board)].port);
    taken(hops).map(|hop| commodities.transshipment_usd[port(hop.board)]).sum()
}

/// The times of a service's calls, or none under rules that do not limit transit.
pub fn times_that_count(problem: &Problem, service: &Service) -> Vec<CallTime> {
    let count = problem.rules.limits_transit() && !service.calls.is_empty();
    if count { call_times(problem, service) } else { Vec::new() }
}
