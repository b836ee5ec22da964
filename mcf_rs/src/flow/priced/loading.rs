//! Cargo on a network, and the sweep that improves it.

use multiversion::multiversion;

use super::cargo::Cargo;
use super::layout::{Hops, Layout, taken};
use super::legs::{Balance, Legs};
use super::market::{Block, Market};
use super::reach::Reach;
use super::shift::Shift;
use crate::flow::vector::LANES;
use crate::flow::{Path, Ride};
use crate::knob;
use crate::network::Service;
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct Loading {
    pub(super) layout: Layout,
    pub(super) legs: Legs,
    pub(super) cargo: Vec<Cargo>,
    /// What the carried cargo gains over rejecting it, overloads included.
    pub(super) worth_usd: f64,
    /// How much a leg's price rises per vessel load.
    pub(super) stiffness_usd: f32,
}

/// Working memory, reused between sweeps.
#[derive(Default)]
pub struct Scratch {
    pub(super) reach: Reach,
    shift: Shift,
    chosen: Vec<u32>,
    /// Grows by about one for every five nanoseconds of sweeping.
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
    pub fn new(problem: &Problem, market: &Market, services: &[Service], room: usize) -> Self {
        let mut layout = Layout::default();
        if room > 0 {
            // Slots that start at a multiple of the vector length are the quickest to load.
            layout.calls.resize(LANES, Default::default());
        }
        for (index, service) in services.iter().enumerate() {
            let capacity_ffe = problem.classes[service.class].capacity_ffe as f32;
            layout.add_slot(room.max(service.calls.len()));
            layout.fill(index, capacity_ffe, service.calls.iter().copied());
        }
        layout.sort();
        let mut legs = Legs::default();
        legs.resize(layout.calls.len());
        let cargo = market.blocks.iter().map(Cargo::rejected).collect();
        let stiffness_usd = knob!("STIFF", 0.14) as f32 * market.mean_margin_usd;
        let mut loading = Loading { layout, legs, cargo, worth_usd: 0.0, stiffness_usd };
        loading.recount(market);
        loading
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
        (0..market.blocks.len()).map(|block| sweep_block(self, market, block, scratch, effort)).sum()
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
        self.legs.adjust(&self.layout);
    }

    /// Sweep until the gap and the mispriced load are within `tolerance` of the worth.
    pub fn settle(&mut self, market: &Market, scratch: &mut Scratch, tolerance: f64) {
        let orders: usize = market.blocks.iter().map(|block| block.orders.len()).sum();
        let mut least_gain_usd = 0.0;
        for _ in 0..knob!("SWEEPS", 200.0) as usize {
            let gap_usd = self.sweep(market, scratch, Effort { passes: knob!("PASSES", 4.0) as usize, least_gain_usd });
            self.keep();
            let b = self.balance();
            if knob!("TRACE", 0.0) > 0.0 { eprintln!("{:.0} {gap_usd:.0} {:.0} {}", self.value_usd(&b), b.error_usd, scratch.work); }
            if knob!("GAPW", 0.1) * gap_usd + b.error_usd <= tolerance * self.worth_usd {
                break;
            }
            least_gain_usd = (knob!("LEAST", 1.0) * gap_usd / orders as f64) as f32;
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

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2", "x86_64+avx2+bmi1+bmi2"))]
fn sweep_block(
    loading: &mut Loading,
    market: &Market,
    index: usize,
    scratch: &mut Scratch,
    effort: Effort,
) -> f64 {
    let Loading { layout, legs, cargo, worth_usd, .. } = loading;
    let Scratch { reach, shift, chosen, work } = scratch;
    let (block, cargo): (&Block, _) = (&market.blocks[index], &mut cargo[index]);
    reach.set_prices(market, layout, &legs.pressure_usd);
    reach.spread(market.transshipment_usd.len(), layout, &block.origins, effort.passes);
    shift.resize(layout.calls.len());
    let least_gain = effort.least_gain_usd * reach.ticks_per_usd;
    let parcels = cargo.parcels().len();
    chosen.resize(chosen.len().max(parcels + block.orders.len() + 1), 0);

    // Choose without branching: first the parcels on dear paths, then the rejected cargo.
    let (mut count, mut gap) = (0, 0.0);
    let mut consider = |index: usize, gain: f32| {
        chosen[count] = index as u32;
        count += usize::from(gain > least_gain);
        gap += gain.max(0.0);
    };
    for (index, parcel) in cargo.parcels().iter().enumerate() {
        let order = &block.orders[parcel.order as usize];
        let best = reach.cheapest_ticks(order.cell).min(order.worth_usd * reach.ticks_per_usd);
        consider(index, parcel.ffe * (reach.path_ticks(&parcel.hops) - best));
    }
    for (index, (order, booking)) in block.orders.iter().zip(cargo.bookings()).enumerate() {
        let net = (order.worth_usd * reach.ticks_per_usd - reach.cheapest_ticks(order.cell)).max(0.0);
        consider(parcels + index, booking.rejected_ffe * net);
    }
    let calls: usize = layout.used().map(|slot| slot.len).sum();
    *work += (30 * count + 4 * calls + 2 * parcels + block.orders.len()) as u64;

    for index in chosen[..count].iter().map(|&index| index as usize) {
        let source = cargo.parcels()[..parcels].get(index).copied();
        let position = source.map_or_else(|| index - parcels, |parcel| parcel.order as usize);
        let order = &block.orders[position];
        let mut target = None;
        if reach.cheapest_ticks(order.cell) < order.worth_usd * reach.ticks_per_usd {
            target = reach.trace(layout, order.cell);
        }
        let mut gain_usd = 0.0;
        for (hops, weight) in [(source.map(|parcel| parcel.hops), -1.0), (target, 1.0)] {
            if let Some(hops) = &hops {
                shift.add(layout, hops, weight);
                gain_usd += weight * (order.worth_usd - boarding_usd(market, layout, hops));
            }
        }
        let most_ffe = source.map_or(cargo.bookings()[position].rejected_ffe, |parcel| parcel.ffe);
        let ffe = shift.apply(legs, gain_usd, most_ffe);
        if ffe > 0.0 {
            *worth_usd += f64::from(ffe) * f64::from(gain_usd);
            match source {
                Some(_) => cargo.parcel_mut(index).ffe -= ffe,
                None => cargo.booking_mut(position).rejected_ffe -= ffe,
            }
            match &target {
                Some(hops) => cargo.add(position, hops, ffe),
                None => cargo.booking_mut(position).rejected_ffe += ffe,
            }
        }
    }
    f64::from(gap / reach.ticks_per_usd)
}
