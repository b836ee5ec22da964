//! How the cargo of a flow state uses each service, and what is left behind and why.

use super::commodities::Commodities;
use super::deadlines::{MOST_LATENESS, loss_usd};
use super::layout::taken;
use super::state::{FlowState, Scratch};
use crate::cargo::Resource;
use crate::problem::PortId;

/// Cargo with fewer hours to spare than these is counted as very tight, and as tight.
const TIGHT_HOURS: [f32; 2] = [24.0, 96.0];
/// Stands for no limit.
const MOST_SPARE_HOURS: f32 = 1000.0;
/// Only so many rides of a service are listed: those of the most worth.
const MOST_RIDES: usize = 24;

/// A call and the leg that leaves it. The worth of cargo is what would be lost without it.
#[derive(Clone, Copy, Debug, Default)]
pub struct CallUsage {
    pub price_usd: f32,
    /// What the leg offers, and what that and the plugs and crane moves are priced at.
    pub capacity_ffe: f32,
    pub income_usd: f32,
    pub load_ffe: f32,
    /// The worth of the cargo on the leg that has less than each of [`TIGHT_HOURS`] to spare.
    pub tight_usd: [f32; 2],
    pub handled_ffe: f32,
    /// The worth of the cargo that begins or ends here, and of that which is transshipped here.
    pub local_usd: f32,
    pub transshipped_usd: f32,
}

/// The cargo between two positions of a service.
#[derive(Clone, Copy, Debug, Default)]
pub struct RideUsage {
    pub board: usize,
    pub alight: usize,
    pub worth_usd: f32,
    /// The mean, by worth.
    pub spare_hours: f32,
}

#[derive(Clone, Debug, Default)]
pub struct ServiceUsage {
    pub calls: Vec<CallUsage>,
    pub rides: Vec<RideUsage>,
    pub worth_usd: f32,
    /// What a quicker ride on this service might win.
    pub missed_usd: f32,
}

/// The demand between two ports.
#[derive(Clone, Copy, Debug, Default)]
pub struct LaneUsage {
    pub ffe: f32,
    /// What an FFE would gain on a direct ride that had room.
    pub gain_usd: f32,
    pub allowed_hours: f32,
}

/// The worth of the cargo from and to a port.
#[derive(Clone, Copy, Debug, Default)]
pub struct PortUsage {
    /// What is rejected for want of a path, because its path is just too slow, and for want of room.
    pub rejected_usd: [f32; 3],
    /// What is carried pays this much in prices and transshipment.
    pub paid_usd: f32,
}

#[derive(Default)]
pub struct Usage {
    /// Per slot.
    pub services: Vec<ServiceUsage>,
    pub ports: Vec<PortUsage>,
    /// By `[from][to]`.
    lanes: Vec<LaneUsage>,
}

impl FlowState {
    /// The FFE that the cranes move at a call where that is limited, and the price of one more.
    pub fn moves(&self, slot: usize, position: usize) -> (f64, f64) {
        let (call, rows) = (self.layout.slots[slot].start + position, &self.prices.rows);
        let row = rows.all[rows.at(Resource::Moves, call)];
        let limit_ffe = self.layout.terms[call].limits_ffe[Resource::Moves as usize];
        let ffe = limit_ffe + (row.augmented_usd - row.multiplier_usd) / row.slope;
        (ffe.into(), row.multiplier_usd.into())
    }
}

impl Usage {
    pub fn lane(&self, from: PortId, to: PortId) -> LaneUsage {
        self.lanes[from.index() * self.ports.len() + to.index()]
    }

    /// Look at the cargo on board. This is quick enough to follow every change.
    pub fn update_carried(&mut self, flow: &FlowState, commodities: &Commodities) {
        let FlowState { layout, prices, .. } = flow;
        self.services.resize_with(layout.slots.len(), ServiceUsage::default);
        for (service, slot) in self.services.iter_mut().zip(&layout.slots) {
            service.calls.clear();
            service.calls.extend(slot.calls().map(|leg| {
                let (price_usd, augmented_usd) =
                    (prices.multiplier_usd[leg], prices.augmented_usd[leg]);
                let capacity_ffe = layout.leg_ffe(slot, leg);
                let load_ffe = capacity_ffe + (augmented_usd - price_usd) / prices.slope[leg];
                let mut income_usd = price_usd * capacity_ffe;
                for resource in commodities.rules.limited.others() {
                    let usd = prices.rows.all[prices.rows.at(resource, leg)].multiplier_usd;
                    let limit_ffe = layout.terms[leg].limits_ffe[resource as usize];
                    income_usd += if limit_ffe.is_finite() { usd * limit_ffe } else { 0.0 };
                }
                CallUsage { price_usd, capacity_ffe, income_usd, load_ffe, ..CallUsage::default() }
            }));
            service.rides.clear();
            service.rides.resize(slot.len * slot.len, RideUsage::default());
            service.worth_usd = 0.0;
        }
        for (block, cargo) in commodities.blocks.iter().zip(&flow.cargo) {
            for path in cargo.paths().iter().filter(|path| path.ffe > 0.0) {
                let commodity = &block.commodities[path.commodity as usize];
                let worth_usd =
                    path.ffe * loss_usd(flow, commodities, block, commodity, &path.rides);
                let spare_hours =
                    commodities.transit.as_ref().map_or(MOST_SPARE_HOURS, |transit| {
                        let hours = layout.transit_hours(&transit.connections, &path.rides);
                        let spare = block.allowed_hours[commodity.cell as usize] - hours;
                        if spare > 0.0 { (spare as f32).min(MOST_SPARE_HOURS) } else { 0.0 }
                    });
                let rides = taken(&path.rides).count();
                for (from_last, ride) in taken(&path.rides).enumerate() {
                    let slot = usize::from(layout.calls[ride.alight()].slot);
                    let (service, start) = (&mut self.services[slot], layout.slots[slot].start);
                    let (board, alight) = (usize::from(ride.board) - start, ride.alight() - start);
                    for (call, ends) in [(board, from_last + 1 == rides), (alight, from_last == 0)]
                    {
                        let call = &mut service.calls[call];
                        call.handled_ffe += path.ffe;
                        *if ends { &mut call.local_usd } else { &mut call.transshipped_usd } +=
                            worth_usd;
                    }
                    if let Some(level) = TIGHT_HOURS.iter().position(|&most| spare_hours < most) {
                        let calls = &mut service.calls;
                        layout.walk(ride, |leg| calls[leg - start].tight_usd[level] += worth_usd);
                    }
                    let ride = &mut service.rides[board * service.calls.len() + alight];
                    (ride.board, ride.alight) = (board, alight);
                    ride.worth_usd += worth_usd;
                    ride.spare_hours += worth_usd * spare_hours;
                    service.worth_usd += worth_usd;
                }
            }
        }
        for ServiceUsage { rides, .. } in &mut self.services {
            rides.retain(|ride| ride.worth_usd > 0.0);
            if rides.len() > MOST_RIDES {
                rides
                    .select_nth_unstable_by(MOST_RIDES, |a, b| b.worth_usd.total_cmp(&a.worth_usd));
                rides.truncate(MOST_RIDES);
            }
            rides.iter_mut().for_each(|ride| ride.spare_hours /= ride.worth_usd);
        }
    }

    /// Look at each demand's cheapest path, which takes about as long as a sweep.
    pub fn update_missed(
        &mut self,
        flow: &FlowState,
        commodities: &Commodities,
        scratch: &mut Scratch,
    ) {
        let (layout, labels) = (&flow.layout, &mut scratch.labels);
        let ports = commodities.transshipment_usd.len();
        self.services.resize_with(layout.slots.len(), ServiceUsage::default);
        self.services.iter_mut().for_each(|service| service.missed_usd = 0.0);
        self.ports.clear();
        self.ports.resize(ports, PortUsage::default());
        self.lanes.clear();
        self.lanes.resize(ports * ports, LaneUsage::default());
        let trees = commodities.transit.as_ref().map_or(1, |transit| transit.hour_ticks.len());
        for (index, (block, cargo)) in commodities.blocks.iter().zip(&flow.cargo).enumerate() {
            labels.compute_at_multipliers(commodities, (layout, &flow.prices), index, 3);
            for (commodity, assignment) in block.commodities.iter().zip(cargo.assignments()) {
                let (cell, scale) = (commodity.cell as usize, labels.ticks_per_usd);
                let [from, to] = block.ends(commodity);
                let cheapest = labels.cheapest_ticks(commodity.cell);
                let now_usd = labels.worth_usd::<true>(block, commodity).min(cheapest / scale);
                let gain_usd = (now_usd - commodities.transshipment_usd[from]).max(0.0);
                let lane = &mut self.lanes[from * ports + to];
                lane.ffe += commodity.ffe;
                lane.gain_usd += (gain_usd - lane.gain_usd) * commodity.ffe / lane.ffe;
                lane.allowed_hours = block.allowed_hours.get(cell).map_or(f32::MAX, |&h| h as f32);

                let is_rejected = assignment.rejected_ffe > 0.0;
                let late = is_rejected.then(|| {
                    let (fastest, most) = ((trees - 1, cell), now_usd * scale);
                    labels.late_path(commodities, (layout, block), fastest, most, MOST_LATENESS)
                });
                let late = late.flatten();
                let rejected_usd = assignment.rejected_ffe * gain_usd;
                for ride in late.iter().flat_map(|(rides, _)| taken(rides)) {
                    let slot = usize::from(layout.calls[ride.alight()].slot);
                    self.services[slot].missed_usd += rejected_usd;
                }
                let reason = if cheapest < f32::MAX { 2 } else { usize::from(late.is_some()) };
                for port in [from, to] {
                    self.ports[port].rejected_usd[reason] += rejected_usd;
                    self.ports[port].paid_usd += commodity.ffe * gain_usd - rejected_usd;
                }
            }
            scratch.work += 4 * block.commodities.len() as u64;
        }
    }
}
