//! The cargo that one service could carry between any two ports, with the rest of the network as it
//! is and at its prices.
//!
//! Cargo may go direct, or change to or from the other services at one of a few hubs. Each lane is
//! given to the one hub that suits it best, so that what a service could earn is a sum over the pairs
//! of its ports.

use multiversion::multiversion;

use super::cargo::PathFlow;
use super::commodities::{Block, Commodities};
use super::layout::{PackedPath, taken};
use super::state::{FlowState, boarding_usd};
use crate::flow::vector::{LANES, lanes};
use crate::problem::PortId;

pub const MOST_HUBS: usize = LANES;
/// One value for each hub.
pub type ByHub = [f32; MOST_HUBS];
const FAR: f32 = 1e20;
/// Stands for no limit on transit.
const ANY_HOURS: f64 = 1e4;
/// A leg counts as partly full once less than this part of it is empty.
const NEARLY_FULL: f32 = 0.25;
/// Less cargo than this is left out.
const LEAST_FFE: f32 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is on board now.
    Aboard,
    /// It is rejected now, and would go direct.
    Direct,
    /// It is rejected now, and would change at a hub.
    Relayed,
    /// It has a dearer path now.
    Diverted,
}

#[derive(Clone, Copy, Debug)]
pub struct Prospect {
    pub ports: [usize; 2],
    pub source: Source,
    pub ffe: f32,
    pub usd_per_ffe: f32,
    /// The most that the ride may take.
    pub hours: f32,
}

/// The service whose prospects are wanted.
pub struct Candidate<'a> {
    /// The service there is left out of the network.
    pub slot: usize,
    /// Whether that one's cargo keeps its rides, or counts as rejected.
    pub keeps_cargo: bool,
    /// Per port: whether it is called at to begin with.
    pub is_called: &'a [bool],
    pub hubs: &'a [PortId],
    /// Per port: the miles to each hub, which are infinite if it cannot sail there.
    pub hub_nm: &'a [ByHub],
    pub terms: Terms,
}

/// What is assumed about a candidate, and about the other services.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// The part of its present cargo for which they have room, where they could take it.
    pub elsewhere_share: f32,
    /// The part of their prices at which other cargo would take the room of that cargo.
    pub replacement_share: f32,
    /// What further cargo pays for a full leg of theirs beyond its price, which it would raise.
    pub full_leg_usd: f32,
    /// What a ride is expected to take, and an FFE on it to cost, for each mile to a hub.
    pub hours_per_nm: f32,
    pub usd_per_nm: f32,
    /// What a connection is expected to take, and the price of an hour when paths are compared.
    pub connection_hours: f32,
    pub hour_usd: f32,
}

/// A path between a port and each hub: its cost with its hours at their price, and those hours.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Label {
    priced: ByHub,
    hours: ByHub,
}

impl Label {
    const NONE: Label = Label { priced: [FAR; LANES], hours: [0.0; LANES] };

    #[inline(always)]
    fn usd(&self, hub: usize, terms: &Terms) -> f32 {
        self.priced[hub] - terms.hour_usd * self.hours[hub]
    }

    #[inline(always)]
    fn plus(self, (priced, hours): (f32, f32)) -> Label {
        Label {
            priced: lanes(|l| self.priced[l] + priced),
            hours: lanes(|l| self.hours[l] + hours),
        }
    }

    #[inline(always)]
    fn least(self, other: Label) -> Label {
        let pick = |l: usize, a: ByHub, b: ByHub| {
            if self.priced[l] <= other.priced[l] { a[l] } else { b[l] }
        };
        Label {
            priced: lanes(|l| pick(l, self.priced, other.priced)),
            hours: lanes(|l| pick(l, self.hours, other.hours)),
        }
    }
}

#[derive(Default)]
pub struct Prospects {
    /// Per port: the way from each hub, and the way to it.
    onward: Vec<Label>,
    inward: Vec<Label>,
    /// Per call: the multipliers of its service's legs before it, and of all of them.
    sailed_usd: Vec<(f32, f32)>,
    /// Per commodity of a block.
    parts: Vec<Parts>,
    pub found: Vec<Prospect>,
}

impl Prospects {
    /// Fill [`Prospects::found`], and return the work done.
    pub fn find(&mut self, flow: &FlowState, commodities: &Commodities, new: &Candidate) -> u64 {
        find(self, flow, commodities, new);
        let calls: usize = flow.layout.used().map(|slot| slot.len).sum();
        let paths: usize = flow.cargo.iter().map(|cargo| cargo.paths().len()).sum();
        (3 * calls + 2 * paths + 2 * self.found.len()) as u64
    }

    /// Follow each other service twice round, with and against its direction, and then all again.
    #[inline(always)]
    fn label_ports(&mut self, flow: &FlowState, commodities: &Commodities, new: &Candidate) {
        let FlowState { layout, prices, .. } = flow;
        for labels in [&mut self.onward, &mut self.inward] {
            labels.clear();
            labels.resize(commodities.transshipment_usd.len(), Label::NONE);
            for (lane, hub) in new.hubs.iter().enumerate() {
                labels[hub.index()].priced[lane] = 0.0;
            }
        }
        let step = |usd: f32, hours: f32| (usd + new.terms.hour_usd * hours, hours);
        let leg_usd = |call: usize| {
            let over = (prices.augmented_usd[call] - prices.multiplier_usd[call])
                / flow.penalty_parameter_usd;
            prices.multiplier_usd[call]
                + new.terms.full_leg_usd * (1.0 + over / NEARLY_FULL).clamp(0.0, 1.0)
        };
        let steps = |call: usize| {
            let (stay, sail) = layout.times.get(call).map_or((0.0, 0.0), |time| {
                (time.departure - time.arrival, time.next_arrival - time.departure)
            });
            [
                step(commodities.transshipment_usd[layout.port(call)], new.terms.connection_hours),
                step(0.0, stay as f32),
                step(leg_usd(call), sail as f32),
            ]
        };
        let own = layout.slots[new.slot].start;
        for slot in layout.used().rev().chain(layout.used()).filter(|slot| slot.start != own) {
            let (mut outbound, mut inbound) = (Label::NONE, Label::NONE);
            for _ in 0..2 {
                for (ahead, behind) in slot.calls().zip(slot.calls().rev()) {
                    let ([board, stay, sail], here) =
                        (steps(ahead), &mut self.onward[layout.port(ahead)]);
                    let ashore = *here;
                    *here = ashore.least(outbound);
                    outbound = outbound.plus(stay).least(ashore.plus(board)).plus(sail);
                    let ([board, stay, sail], here) =
                        (steps(behind), &mut self.inward[layout.port(behind)]);
                    let (ashore, leaving) = (*here, inbound.plus(sail));
                    *here = ashore.least(leaving.plus(board));
                    inbound = leaving.plus(stay).least(ashore);
                }
            }
        }
    }

    #[inline(always)]
    fn add_up_prices(&mut self, FlowState { layout, prices, .. }: &FlowState) {
        self.sailed_usd.resize(layout.calls.len(), (0.0, 0.0));
        for slot in layout.used() {
            let (mut usd, all_usd) = (0.0, prices.multiplier_usd[slot.calls()].iter().sum());
            for call in slot.calls() {
                self.sailed_usd[call] = (usd, all_usd);
                usd += prices.multiplier_usd[call];
            }
        }
    }

    /// What a path pays for the legs of all services but one, and whether it uses that one.
    #[inline(always)]
    fn others_usd(&self, rides: &PackedPath, own: &std::ops::Range<usize>) -> (f32, bool) {
        taken(rides).fold((0.0, false), |(usd, uses), ride| {
            let (board, alight) = (usize::from(ride.board), ride.alight());
            let ((before, all), (after, _)) = (self.sailed_usd[board], self.sailed_usd[alight]);
            match own.contains(&board) {
                true => (usd, true),
                false => (usd + after - before + if alight < board { all } else { 0.0 }, uses),
            }
        })
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn find(prospects: &mut Prospects, flow: &FlowState, commodities: &Commodities, new: &Candidate) {
    prospects.label_ports(flow, commodities, new);
    prospects.add_up_prices(flow);
    prospects.found.clear();
    for (block, cargo) in commodities.blocks.iter().zip(&flow.cargo) {
        prospects.parts.clear();
        let rejected = cargo.assignments().iter().map(|each| each.rejected_ffe);
        prospects.parts.extend(rejected.map(|lost_ffe| Parts { lost_ffe, ..Parts::default() }));
        let lane = |at: usize| Lane::new(flow, block, at);
        for path in cargo.paths().iter().filter(|path| path.ffe > 0.0) {
            prospects.add_path(flow, commodities, new, path, || lane(path.commodity as usize));
        }
        for at in 0..block.commodities.len() {
            prospects.add_lane(commodities, new, lane(at), prospects.parts[at]);
        }
    }
}

/// A commodity's ports, the worth of an FFE of it, and its limit.
#[derive(Clone, Copy)]
struct Lane {
    ends: [usize; 2],
    usd_per_ffe: f32,
    hours: f32,
}

impl Lane {
    #[inline(always)]
    fn new(flow: &FlowState, block: &Block, at: usize) -> Self {
        let (commodity, boxes) = (&block.commodities[at], flow.prices.rows.boxes());
        let ends = block.ends(commodity);
        let [from_usd, to_usd] =
            ends.map(|port| boxes.get(port).map_or(0.0, |row| row.multiplier_usd));
        let limit = block.allowed_hours.get(commodity.cell as usize);
        let hours = limit.map_or(ANY_HOURS, |hours| hours.min(ANY_HOURS)) as f32;
        Lane { ends, usd_per_ffe: commodity.worth_usd + from_usd - to_usd, hours }
    }
}

/// A commodity's FFE with no way but the candidate, those that have another, and what those pay.
#[derive(Clone, Copy, Default)]
struct Parts {
    lost_ffe: f32,
    carried_ffe: f32,
    paid_usd: f32,
}

impl Prospects {
    /// Count a path's cargo among its commodity's parts, or list it if it keeps its rides.
    #[inline(always)]
    fn add_path(
        &mut self,
        flow: &FlowState,
        commodities: &Commodities,
        new: &Candidate,
        path: &PathFlow,
        lane: impl Fn() -> Lane,
    ) {
        let (layout, terms, own) = (&flow.layout, &new.terms, flow.layout.slots[new.slot].calls());
        let (legs_usd, is_own) = self.others_usd(&path.rides, &own);
        let boarding_usd = boarding_usd(commodities, layout, &path.rides);
        let parts = &mut self.parts[path.commodity as usize];
        if !is_own {
            parts.carried_ffe += path.ffe;
            parts.paid_usd += path.ffe * (legs_usd + boarding_usd);
            return;
        } else if !new.keeps_cargo {
            parts.lost_ffe += path.ffe;
            return;
        }
        let (lane, rides) =
            (lane(), || taken(&path.rides).filter(|ride| own.contains(&ride.board.into())));
        let net_usd = lane.usd_per_ffe - boarding_usd - terms.replacement_share * legs_usd;
        let net_usd = net_usd / rides().count() as f32;
        for ride in rides() {
            let other_hours = commodities.transit.as_ref().map_or(0.0, |transit| {
                layout.transit_hours(&transit.connections, &path.rides) - layout.ride_hours(ride)
            });
            let ports = [layout.port(ride.board.into()), layout.port(ride.alight())];
            let (hours, label) = (lane.hours - other_hours as f32, &self.onward[ports[1]]);
            let hub = new.hubs.iter().position(|hub| hub.index() == ports[0]);
            let hub = hub.filter(|&hub| label.hours[hub] - terms.connection_hours <= hours);
            let elsewhere_usd = hub
                .map_or(FAR, |hub| label.usd(hub, terms) - commodities.transshipment_usd[ports[0]]);
            let usd_per_ffe = net_usd - terms.elsewhere_share * (net_usd - elsewhere_usd).max(0.0);
            self.found.push(Prospect {
                ports,
                source: Source::Aboard,
                ffe: path.ffe,
                usd_per_ffe,
                hours,
            });
        }
    }

    /// List the rides that would win a commodity's parts: to a hub, from a hub, and direct.
    #[inline(always)]
    fn add_lane(&mut self, commodities: &Commodities, new: &Candidate, lane: Lane, parts: Parts) {
        let Lane { ends: [from, to], hours, .. } = lane;
        let board_usd = |port: usize| commodities.transshipment_usd[port];
        let carried_usd = parts.paid_usd / parts.carried_ffe.max(1e-6);
        if parts.lost_ffe <= LEAST_FFE && carried_usd <= board_usd(from) + 1.0 {
            return;
        }
        // A hub for the cargo of a port, what the rest of its way costs, and the hours that are left.
        let relay = |label: &Label, port: usize, other: usize| {
            (!new.is_called[other]).then_some(())?;
            let hub = best_hub(label, &new.hub_nm[port], hours, &new.terms)?;
            let way = (new.hubs[hub].index(), label.usd(hub, &new.terms), hours - label.hours[hub]);
            (way.0 != other).then_some(way)
        };
        let relays = [
            relay(&self.onward[to], from, to)
                .map(|(hub, usd, left)| ([from, hub], usd + board_usd(from), left)),
            relay(&self.inward[from], to, from)
                .map(|(hub, usd, left)| ([hub, to], usd + board_usd(hub), left)),
        ];
        for (ffe, usd, [relayed, direct]) in [
            (parts.lost_ffe, lane.usd_per_ffe, [Source::Relayed, Source::Direct]),
            (parts.carried_ffe, carried_usd, [Source::Diverted; 2]),
        ] {
            let mut offer = |ports, source, usd_per_ffe: f32, hours| {
                let pays = ffe > LEAST_FFE && usd_per_ffe > 1.0;
                self.found.extend(pays.then_some(Prospect {
                    ports,
                    source,
                    ffe,
                    usd_per_ffe,
                    hours,
                }));
                pays
            };
            let (mut direct_usd, mut source) = (usd - board_usd(from), direct);
            for &(ports, cost_usd, hours) in relays.iter().flatten() {
                if offer(ports, relayed, usd - cost_usd, hours) {
                    // A direct ride then adds only what it saves.
                    (direct_usd, source) = (direct_usd - (usd - cost_usd), Source::Diverted);
                }
            }
            offer([from, to], source, direct_usd, hours);
        }
    }
}

/// Of the hubs by which cargo could be on time, the one by which it costs least.
#[inline(always)]
fn best_hub(label: &Label, hub_nm: &ByHub, hours: f32, terms: &Terms) -> Option<usize> {
    let ranks: [u32; LANES] = lanes(|hub| {
        let usd = label.priced[hub] + terms.usd_per_nm * hub_nm[hub];
        let is_on_time = label.hours[hub] + terms.hours_per_nm * hub_nm[hub] <= hours;
        if is_on_time & (usd < FAR) {
            usd.to_bits() & !(LANES as u32 - 1) | hub as u32
        } else {
            u32::MAX
        }
    });
    let best = ranks.into_iter().fold(u32::MAX, u32::min);
    (best != u32::MAX).then_some(best as usize % LANES)
}
