//! The cargo that one service could carry between any two ports, with the rest of the network as it
//! is and at its prices.
//!
//! Cargo may go direct, or change to or from the other services at one of a few hubs. Each lane is
//! given to the one hub that suits it best, so that what a service could earn is a sum over the pairs
//! of its ports.

use multiversion::multiversion;

use super::cargo::PathFlow;
use super::commodities::{Block, Commodities};
use super::hub_paths::{ByHub, FAR, HubPaths, Label};
use super::layout::{PackedPath, taken};
use super::state::{FlowState, boarding_usd};
use crate::problem::PortId;

/// Stands for no limit on transit.
const ANY_HOURS: f64 = 1e4;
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
    /// The hours of the week at which it arrives on an earlier ride and leaves on a later, if known.
    pub connections: [Option<u8>; 2],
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

#[derive(Default)]
pub struct Prospects {
    paths: HubPaths,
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
    prospects.paths.find(flow, commodities, new);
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
            let (hours, label) = (lane.hours - other_hours as f32, &self.paths.onward[ports[1]]);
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
                connections: [None; 2],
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
        // The ride to or from a hub. In place of its worth it has what the whole path costs.
        let relay = |label: &Label, end: usize| {
            let (port, other) = (lane.ends[end], lane.ends[1 - end]);
            (!new.is_called[other]).then_some(())?;
            let hub = label.best_hub(&new.hub_nm[port], hours, &new.terms)?;
            let (mut ports, mut connections) = (lane.ends, [None; 2]);
            ports[1 - end] = Some(new.hubs[hub].index()).filter(|&hub| hub != other)?;
            connections[1 - end] = Some(label.hour_of_week(hub));
            let (usd, hours) =
                (label.usd(hub, &new.terms) + board_usd(ports[0]), hours - label.hours[hub]);
            Some(Prospect {
                ports,
                source: Source::Relayed,
                ffe: 0.0,
                usd_per_ffe: usd,
                hours,
                connections,
            })
        };
        let relays = [relay(&self.paths.onward[to], 0), relay(&self.paths.inward[from], 1)];
        for (ffe, usd, [relayed, direct]) in [
            (parts.lost_ffe, lane.usd_per_ffe, [Source::Relayed, Source::Direct]),
            (parts.carried_ffe, carried_usd, [Source::Diverted; 2]),
        ] {
            if ffe <= LEAST_FFE {
                continue;
            }
            let (mut usd_per_ffe, mut source) = (usd - board_usd(from), direct);
            for relay in relays.iter().flatten().filter(|relay| usd > relay.usd_per_ffe + 1.0) {
                let gain_usd = usd - relay.usd_per_ffe;
                self.found.push(Prospect { source: relayed, ffe, usd_per_ffe: gain_usd, ..*relay });
                // A direct ride then adds only what it saves.
                (usd_per_ffe, source) = (usd_per_ffe - gain_usd, Source::Diverted);
            }
            if usd_per_ffe > 1.0 {
                let (ports, connections) = (lane.ends, [None; 2]);
                self.found.push(Prospect { ports, source, ffe, usd_per_ffe, hours, connections });
            }
        }
    }
}
