//! Shifting empty boxes onto the rides that gain at the prices, and off those that lose.
//!
//! A ride gains the price of a box where it begins, less that where it ends. Boxes that change vessel
//! are two rides, which the price at the port between them keeps in step.

use super::commodities::{Commodities, Commodity};
use super::layout::{Layout, PackedRide, Slot, one_ride};
use super::margins::LARGEST;
use super::prices::{Prices, Seen};
use super::state::{FlowState, Scratch};
use crate::cargo::Group;
use crate::problem::Problem;

/// A box's price rises as a leg's does on a vessel that holds this part of the port's cargo.
const SCALE_SHARE: f64 = 0.25;

#[derive(Debug)]
pub struct Boxes {
    pub imbalance_usd: f32,
    pub ports: Vec<BoxPort>,
    /// One for each port at which empties may board, with no limit on its amount.
    pub commodities: Vec<Commodity>,
}

#[derive(Clone, Copy, Debug)]
pub struct BoxPort {
    lift_usd: f32,
    inbound_ffe: f32,
    pub scale_ffe: f32,
    /// The first guess at the price.
    pub first_usd: f32,
}

impl Boxes {
    pub fn new(problem: &Problem, imbalance_usd: f64) -> Self {
        let mut ffe = vec![[0.0; 2]; problem.ports.len()];
        for demand in &problem.demands {
            ffe[demand.destination.index()][0] += demand.ffe.min(LARGEST);
            ffe[demand.origin.index()][1] += demand.ffe.min(LARGEST);
        }
        let least_ffe = problem.classes.iter().map(|c| c.capacity_ffe).fold(f64::MAX, f64::min);
        let imbalance_usd = imbalance_usd.min(LARGEST) as f32;
        let ports =
            problem.port_ids().zip(ffe).map(|(port, [inbound_ffe, outbound_ffe])| BoxPort {
                lift_usd: problem.empty_lift_usd(port) as f32,
                inbound_ffe: inbound_ffe as f32,
                scale_ffe: (SCALE_SHARE * (inbound_ffe + outbound_ffe)).max(least_ffe) as f32,
                first_usd: if inbound_ffe > outbound_ffe { imbalance_usd } else { 0.0 },
            });
        let any = Commodity { cell: 0, ffe: LARGEST as f32, worth_usd: 0.0, demand: 0 };
        Boxes { imbalance_usd, ports: ports.collect(), commodities: vec![any; problem.ports.len()] }
    }

    /// The lifts and the fee of one FFE.
    pub fn cost_usd(&self, layout: &Layout, ride: PackedRide) -> f32 {
        let lift_usd = |call: usize| self.ports[layout.port(call)].lift_usd;
        lift_usd(ride.board.into())
            + lift_usd(ride.alight())
            + layout.slot_of(ride.alight()).fee_usd
    }

    /// Visit the best ride from each call of a slot, with its gain per FFE, if it gains.
    fn visit_best(
        &self,
        (layout, prices, seen): (&Layout, &Prices, Seen),
        group: Group,
        slot: &Slot,
        mut visit: impl FnMut(PackedRide, f32),
    ) {
        let box_usd = |call: usize| prices.rows.boxes()[layout.port(call)].price_usd(seen);
        // The best end for a box that is on board on leaving a call, going backwards twice round.
        let (mut best_usd, mut alight, mut landing) =
            (f32::NEG_INFINITY, 0, (f32::NEG_INFINITY, 0));
        for (step, call) in slot.calls().chain(slot.calls()).rev().enumerate() {
            let [sail_usd, move_usd] = prices.tolls_usd(group, call, seen);
            if landing.0 >= best_usd {
                (best_usd, alight) = landing;
            }
            best_usd -= sail_usd;
            let handling_usd = move_usd + self.ports[layout.port(call)].lift_usd;
            let gain_usd = box_usd(call) - handling_usd - slot.fee_usd + best_usd;
            if step >= slot.len && gain_usd > 0.0 && alight != call {
                visit(PackedRide::new(call, alight), gain_usd);
            }
            landing = (-box_usd(call) - handling_usd, call);
        }
    }

    /// About the most that could move on a ride.
    fn most_ffe(&self, layout: &Layout, ride: PackedRide) -> f32 {
        let port = self.ports[layout.port(ride.board.into())];
        layout.slot_of(ride.alight()).capacity_ffe.min(port.inbound_ffe.max(port.scale_ffe))
    }

    /// What empties could gain with the multipliers as prices.
    pub fn bound_usd(&self, flow: &FlowState, group: Group) -> f32 {
        let (layout, mut bound_usd) = (&flow.layout, 0.0);
        for slot in layout.used() {
            self.visit_best((layout, &flow.prices, Seen::Multiplier), group, slot, |ride, usd| {
                bound_usd += usd * self.most_ffe(layout, ride);
            });
        }
        bound_usd
    }
}

/// Returns the empties' part of the gap.
pub fn sweep_empties(
    flow: &mut FlowState,
    commodities: &Commodities,
    scratch: &mut Scratch,
    least_gain_usd: f32,
) -> f64 {
    let Some(boxes) = &commodities.boxes else { return 0.0 };
    let FlowState { layout, prices, empties, worth_usd, .. } = flow;
    let (Scratch { shift, work, .. }, group) = (scratch, commodities.rules.group(None));
    shift.resize(layout.calls.len(), prices.rows.all.len());
    let mut gap_usd = 0.0;
    // Load (`weight` 1) or unload (-1) a ride for as long as that gains.
    let mut shifted = |prices: &mut Prices, ride: PackedRide, weight: f32, most_ffe: f32| {
        let (rides, gain_usd) = (one_ride(ride), -weight * boxes.cost_usd(layout, ride));
        shift.add(layout, &rides, weight);
        shift.add_rows(layout, &prices.rows, group, &rides, weight);
        let ffe = shift.apply::<true>(prices, gain_usd, most_ffe);
        *worth_usd += f64::from(ffe) * f64::from(gain_usd);
        *work += 30;
        ffe
    };
    for index in 0..empties.paths().len() {
        let (ride, ffe) = (empties.paths()[index].rides[0], empties.paths()[index].ffe);
        if ffe == 0.0 {
            continue;
        }
        let [from, to] = layout.ends(&one_ride(ride)).map(|port| prices.rows.boxes()[port]);
        let loss_usd = boxes.cost_usd(layout, ride)
            + prices.ride_usd(layout, group, ride, Seen::Augmented)
            + (to.price_after(0.0) - from.price_after(0.0));
        gap_usd += ffe * loss_usd.max(0.0);
        if ffe * loss_usd > least_gain_usd {
            let ffe = shifted(prices, ride, -1.0, ffe);
            empties.path_mut(index).ffe -= ffe;
        }
    }
    let mut gaining = Vec::new();
    for slot in layout.used() {
        boxes.visit_best((layout, prices, Seen::Augmented), group, slot, |ride, gain_usd| {
            gaining.push((ride, gain_usd));
        });
    }
    gaining.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
    for (ride, gain_usd) in gaining {
        let most_ffe = boxes.most_ffe(layout, ride);
        if gain_usd * most_ffe > least_gain_usd {
            let ffe = shifted(prices, ride, 1.0, most_ffe);
            if ffe > 0.0 {
                empties.add(layout.port(ride.board.into()), &one_ride(ride), ffe);
                gap_usd += gain_usd * ffe;
            }
        }
    }
    gap_usd.into()
}
