//! Cargo on a network, with its leg prices.

use super::cargo::Cargo;
use super::layout::{Hops, Layout, taken};
use super::legs::{Balance, Legs};
use super::market::Market;
use super::reach::Reach;
use super::shift::Shift;
use super::sweep::sweep_block;
use crate::flow::vector::LANES;
use crate::flow::{Path, Ride};
use crate::network::Service;
use crate::problem::Problem;

const MOST_SWEEPS: usize = 200;

#[derive(Clone, Debug)]
pub struct Loading {
    pub(super) layout: Layout,
    pub(super) legs: Legs,
    pub(super) cargo: Vec<Cargo>,
    /// What the carried cargo gains over rejecting it, overloads included.
    pub(super) worth_usd: f64,
    /// How much a leg's price rises per vessel load.
    pub(super) stiffness_usd: f32,
    momentum: f32,
}

/// How prices answer loads.
#[derive(Clone, Copy, Debug)]
pub struct Pricing {
    /// The rise in a leg's price per vessel load, in mean margins.
    pub stiffness: f32,
    /// The part of its last move that a base repeats.
    pub momentum: f32,
}

/// Working memory, reused between sweeps.
#[derive(Default)]
pub struct Scratch {
    pub(super) reach: Reach,
    pub(super) shift: Shift,
    pub(super) chosen: Vec<u32>,
    /// Grows roughly in step with the time spent, but is the same in every run.
    pub work: u64,
}

/// How thoroughly to sweep.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// See [`Reach::spread`].
    pub passes: usize,
    /// A shift that could gain no more than this is not tried.
    pub least_gain_usd: f32,
}

impl Loading {
    /// An empty network of `services`, each with room for at least `room` calls.
    pub fn new(
        problem: &Problem,
        market: &Market,
        services: &[Service],
        room: usize,
        pricing: Pricing,
    ) -> Self {
        let mut layout = Layout::default();
        if room > 0 {
            // Slots that start at a multiple of the vector length are the quickest to load.
            layout.calls.resize(LANES, Default::default());
        }
        let mut loading = Loading {
            layout,
            legs: Legs::default(),
            cargo: market.blocks.iter().map(Cargo::rejected).collect(),
            worth_usd: 0.0,
            stiffness_usd: pricing.stiffness * market.mean_margin_usd,
            momentum: pricing.momentum,
        };
        loading.append(problem, market, services, room);
        loading
    }

    /// Add services that carry nothing yet. The others keep their cargo and prices.
    pub fn append(
        &mut self,
        problem: &Problem,
        market: &Market,
        services: &[Service],
        room: usize,
    ) {
        let layout = &mut self.layout;
        for service in services {
            let capacity_ffe = problem.classes[service.class].capacity_ffe as f32;
            layout.add_slot(room.max(service.calls.len()));
            layout.fill(layout.slots.len() - 1, capacity_ffe, service.calls.iter().copied());
        }
        layout.sort();
        self.legs.resize(layout.calls.len());
        self.recount(market);
    }

    /// Rebuild the loads and the worth from the parcels, which clears rounding errors.
    pub fn recount(&mut self, market: &Market) {
        let Loading { layout, legs, .. } = self;
        for slot in layout.used() {
            for leg in slot.calls() {
                legs.reset(leg, legs.base_usd[leg], slot.capacity_ffe, self.stiffness_usd);
            }
        }
        self.worth_usd = 0.0;
        for (block, cargo) in market.blocks.iter().zip(&mut self.cargo) {
            cargo.tidy(block);
            for parcel in cargo.parcels() {
                let worth_usd = block.orders[parcel.order as usize].worth_usd;
                let boarding_usd = boarding_usd(market, layout, &parcel.hops);
                self.worth_usd += f64::from(parcel.ffe) * f64::from(worth_usd - boarding_usd);
                for hop in taken(&parcel.hops) {
                    layout.walk(hop, |leg| legs.load(leg, parcel.ffe));
                }
            }
        }
    }

    /// Shift cargo onto cheaper paths. Returns the gap: what doing so would have gained had the
    /// prices stood still.
    pub fn sweep(&mut self, market: &Market, scratch: &mut Scratch, effort: Effort) -> f64 {
        (0..market.blocks.len())
            .map(|block| sweep_block(self, market, block, scratch, effort))
            .sum()
    }

    pub fn balance(&self) -> Balance {
        self.legs.balance(&self.layout)
    }

    /// What all cargo would gain on its cheapest path at the base prices, plus what those prices
    /// would earn on full vessels. No flow on paths that `passes` finds is worth more.
    pub fn bound_usd(&self, market: &Market, scratch: &mut Scratch, passes: usize) -> f64 {
        let Scratch { reach, work, .. } = scratch;
        reach.set_prices(market, &self.layout, &self.legs.base_usd);
        let (mut bound_usd, mut calls) = (0.0, 0);
        for slot in self.layout.used() {
            let prices_usd: f32 = self.legs.base_usd[slot.calls()].iter().sum();
            bound_usd += f64::from(prices_usd * slot.capacity_ffe);
            calls += slot.len;
        }
        for block in &market.blocks {
            reach.spread(market.transshipment_usd.len(), &self.layout, &block.origins, passes);
            bound_usd += f64::from(reach.surplus_usd(block));
            *work += (2 * calls + block.orders.len() / 2) as u64;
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

    /// Move each leg's base towards its price.
    pub fn adjust(&mut self) {
        self.legs.adjust(&self.layout, self.momentum);
    }

    /// Sweep until the gap and the mispriced load are within `tolerance` of the worth.
    pub fn settle(&mut self, market: &Market, scratch: &mut Scratch, tolerance: f64) {
        let orders: usize = market.blocks.iter().map(|block| block.orders.len()).sum();
        let mut least_gain_usd = 0.0;
        for _ in 0..MOST_SWEEPS {
            let gap_usd = self.sweep(market, scratch, Effort { passes: 4, least_gain_usd });
            self.keep();
            if 0.1 * gap_usd + self.balance().error_usd <= tolerance * self.worth_usd {
                break;
            }
            least_gain_usd = (gap_usd / orders.max(100) as f64) as f32;
            self.adjust();
        }
    }

    /// The flow, with calls numbered as in [`crate::flow::Calls`]. There must be no spare room.
    pub fn paths(&self, market: &Market) -> Vec<Path> {
        let mut paths = Vec::new();
        for (block, cargo) in market.blocks.iter().zip(&self.cargo) {
            for parcel in cargo.parcels().iter().filter(|parcel| parcel.ffe > 0.0) {
                let mut rides: Vec<_> = taken(&parcel.hops)
                    .map(|hop| Ride { board: usize::from(hop.board) - 1, alight: hop.alight() - 1 })
                    .collect();
                rides.reverse();
                let demand = block.orders[parcel.order as usize].demand as usize;
                paths.push(Path { demand, ffe: parcel.ffe.into(), rides });
            }
        }
        paths
    }
}

#[inline(always)]
pub(super) fn boarding_usd(market: &Market, layout: &Layout, hops: &Hops) -> f32 {
    let port = |board: u16| usize::from(layout.calls[usize::from(board)].port);
    taken(hops).map(|hop| market.transshipment_usd[port(hop.board)]).sum()
}
