//! What the cargo of a flow state asks of each service's timetable.

use super::commodities::{Block, Commodities, Commodity};
use super::layout::{Layout, PackedPath, taken};
use super::state::{FlowState, Scratch, boarding_usd};
use super::transit::Transit;
use crate::flow::vector::LANES;
use crate::problem::PortId;
use crate::schedule::WEEK_HOURS;

/// The part of its present price at which other cargo would take the room of cargo that is late.
const REPLACEMENT_SHARE: f32 = 0.7;
/// The parts of the worth of rejected cargo that a new direct ride, and a quicker one, may win.
const DIRECT_SHARE: f32 = 0.5;
const MISSED_SHARE: f32 = 0.6;
/// A path that is later than this part of its limit is not worth hurrying.
pub(super) const MOST_LATENESS: f32 = 0.25;

/// A ride that must be quick enough, or some cargo is late.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    pub from: PortId,
    pub to: PortId,
    /// What the rest of the path leaves for this ride and the connections at its two ends.
    pub hours: f32,
    /// What those connections take at present.
    pub waits: f32,
    /// The hours of the week at which the cargo arrives on an earlier ride, and leaves on a later.
    pub arrives: Option<u8>,
    pub leaves: Option<u8>,
    /// An estimate of what is lost if the cargo is late.
    pub worth_usd: f32,
    /// The cargo that is on board, or that a direct ride would win.
    pub ffe: f32,
}

/// Cargo between two ports that a direct ride would win, or would save a transshipment.
#[derive(Clone, Copy, Debug, Default)]
pub struct DirectCargo {
    pub hours: f32,
    pub ffe: f32,
    pub worth_usd: f32,
}

#[derive(Default)]
pub struct Deadlines {
    /// Per slot: those of the cargo on board.
    pub carried: Vec<Vec<Deadline>>,
    /// Per slot: those of cargo that a quicker ride would win, or would give a cheaper path.
    pub missed: Vec<Vec<Deadline>>,
    /// By `[from][to]`.
    direct: Vec<DirectCargo>,
    ports: usize,
}

impl Deadlines {
    pub fn direct(&self, from: PortId, to: PortId) -> DirectCargo {
        self.direct[from.index() * self.ports + to.index()]
    }

    /// List the deadlines of the cargo on board. This is quick enough to follow every change.
    pub fn update_carried(&mut self, flow: &FlowState, commodities: &Commodities) {
        let Some(transit) = &commodities.transit else { return };
        let layout = &flow.layout;
        self.carried.resize(layout.slots.len(), Vec::new());
        self.carried.iter_mut().for_each(Vec::clear);
        for (block, cargo) in commodities.blocks.iter().zip(&flow.cargo) {
            for path in cargo.paths().iter().filter(|path| path.ffe > 0.0) {
                let commodity = &block.commodities[path.commodity as usize];
                let worth_usd =
                    path.ffe * loss_usd(flow, commodities, block, commodity, &path.rides);
                let cell = commodity.cell as usize;
                list(
                    &mut self.carried,
                    transit,
                    layout,
                    block,
                    cell,
                    &path.rides,
                    (path.ffe, worth_usd),
                );
            }
        }
    }

    /// List the cargo that is missed, which takes about as long as a sweep.
    pub fn update_missed(
        &mut self,
        flow: &FlowState,
        commodities: &Commodities,
        scratch: &mut Scratch,
    ) {
        let Some(transit) = &commodities.transit else { return };
        let (layout, labels) = (&flow.layout, &mut scratch.labels);
        self.missed.resize(layout.slots.len(), Vec::new());
        self.missed.iter_mut().for_each(Vec::clear);
        self.ports = commodities.transshipment_usd.len();
        self.direct.clear();
        self.direct.resize(self.ports * self.ports, DirectCargo::default());
        for (index, (block, cargo)) in commodities.blocks.iter().zip(&flow.cargo).enumerate() {
            labels.compute_at_multipliers(commodities, (layout, &flow.prices), index, 3);
            let mut offer = |cell: u32, ffe: f32, usd_per_ffe: f32| {
                let (cell, ports) = (cell as usize, self.ports);
                let direct =
                    &mut self.direct[block.origins[cell % LANES].index() * ports + cell / LANES];
                direct.hours = block.allowed_hours[cell] as f32;
                direct.ffe += ffe;
                direct.worth_usd += ffe * usd_per_ffe;
            };
            for path in
                cargo.paths().iter().filter(|path| path.ffe > 0.0 && path.rides[1].board != 0)
            {
                let cell = block.commodities[path.commodity as usize].cell;
                let origin_usd =
                    commodities.transshipment_usd[block.origins[cell as usize % LANES].index()];
                offer(cell, path.ffe, boarding_usd(commodities, layout, &path.rides) - origin_usd);
            }
            for (commodity, assignment) in block.commodities.iter().zip(cargo.assignments()) {
                let worth_usd = labels.worth_usd::<true>(block, commodity).max(0.0);
                if assignment.rejected_ffe > 0.0 {
                    offer(commodity.cell, assignment.rejected_ffe, DIRECT_SHARE * worth_usd);
                }
                let (cell, scale) = (commodity.cell as usize, labels.ticks_per_usd);
                let now = labels.cheapest_ticks(commodity.cell).min(worth_usd * scale);
                let late = (0..transit.hour_ticks.len()).rev().find_map(|tree| {
                    labels.late_path(
                        commodities,
                        (layout, block),
                        (tree, cell),
                        0.97 * now,
                        MOST_LATENESS,
                    )
                });
                if let Some((rides, ticks)) = late {
                    let worth_usd = MISSED_SHARE * commodity.ffe * (now - ticks) / scale;
                    list(&mut self.missed, transit, layout, block, cell, &rides, (0.0, worth_usd));
                }
            }
            scratch.work += 10 * block.commodities.len() as u64;
        }
    }
}

/// What is lost with an FFE on a path, given that other cargo may take its room.
#[inline(always)]
pub(super) fn loss_usd(
    flow: &FlowState,
    commodities: &Commodities,
    block: &Block,
    commodity: &Commodity,
    rides: &PackedPath,
) -> f32 {
    let FlowState { layout, prices, .. } = flow;
    let mut net_usd = commodity.worth_usd - boarding_usd(commodities, layout, rides);
    let mut price_usd = 0.0;
    for ride in taken(rides) {
        layout.walk(ride, |leg| price_usd += prices.multiplier_usd[leg]);
        prices.rows.visit(layout, block.group, ride, |row| {
            price_usd += prices.rows.all[row].multiplier_usd
        });
    }
    if commodities.boxes.is_some() {
        let [from, to] = block.ends(commodity).map(|port| prices.rows.boxes()[port].multiplier_usd);
        net_usd = (net_usd + from - to).max(0.0);
    }
    net_usd - REPLACEMENT_SHARE * price_usd.min(net_usd)
}

/// Add a deadline for each ride of a path, as if the others stayed as they are.
#[inline]
fn list(
    lists: &mut [Vec<Deadline>],
    transit: &Transit,
    layout: &Layout,
    block: &Block,
    cell: usize,
    rides: &PackedPath,
    (ffe, worth_usd): (f32, f32),
) {
    let spare = block.allowed_hours[cell] - layout.transit_hours(&transit.connections, rides);
    if !spare.is_finite() {
        return;
    }
    let hour_of_week = |hours: f64| (hours as u64 % WEEK_HOURS as u64) as u8;
    for (index, ride) in taken(rides).enumerate() {
        let earlier = rides.get(index + 1).copied().filter(|ride| ride.board != 0);
        let later = index.checked_sub(1).map(|later| rides[later]);
        let wait = |earlier, later| layout.connection_hours(&transit.connections, earlier, later);
        let waits = earlier.map_or(0.0, |e| wait(e, ride)) + later.map_or(0.0, |l| wait(ride, l));
        let (board, alight) = (layout.calls[usize::from(ride.board)], layout.calls[ride.alight()]);
        lists[usize::from(board.slot)].push(Deadline {
            from: PortId(board.port),
            to: PortId(alight.port),
            hours: (spare + waits + layout.ride_hours(ride)) as f32,
            waits: waits as f32,
            arrives: earlier.map(|ride| hour_of_week(layout.times[ride.alight()].arrival)),
            leaves: later.map(|ride| hour_of_week(layout.times[usize::from(ride.board)].departure)),
            worth_usd,
            ffe,
        });
    }
}
