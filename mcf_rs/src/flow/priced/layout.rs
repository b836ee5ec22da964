//! Where each service's calls lie in the flat arrays of a flow state.

use crate::cargo::{Loop, Resource, is_cabotage};
use crate::schedule::{CallTime, Connections};

/// The most calls and spare places, a little under what 15 bits can number.
pub const MAX_PLACES: usize = 32_000;
/// The most rides in a path of the priced flow.
pub const MAX_RIDES: usize = 6;
/// Few paths have more rides than this.
pub const USUAL_RIDES: usize = 4;

/// A stay on board. The default, between two copies of the unused call 0, is no ride at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PackedRide {
    pub board: u16,
    /// Twice the alighting call, plus one if the ride passes the service's first call.
    pub end: u16,
}

impl PackedRide {
    pub fn new(board: usize, alight: usize) -> Self {
        PackedRide { board: board as u16, end: (2 * alight + usize::from(alight < board)) as u16 }
    }

    pub fn alight(self) -> usize {
        usize::from(self.end / 2)
    }
}

/// The rides of a path, last first, padded with defaults.
pub type PackedPath = [PackedRide; MAX_RIDES];

pub fn one_ride(ride: PackedRide) -> PackedPath {
    let mut rides = PackedPath::default();
    rides[0] = ride;
    rides
}

pub fn taken(rides: &PackedPath) -> impl Iterator<Item = PackedRide> + '_ {
    rides.iter().copied().take_while(|ride| ride.board != 0)
}

/// The place of one service, which may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub start: usize,
    pub len: usize,
    pub capacity_ffe: f32,
    /// What each FFE pays to board.
    pub fee_usd: f32,
}

impl Slot {
    pub fn calls(&self) -> std::ops::Range<usize> {
        self.start..self.start + self.len
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    pub port: u16,
    pub next: u16,
    pub previous: u16,
    pub slot: u16,
}

/// What the optional rules say of a call: see [`crate::cargo::Call`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms {
    pub limits_ffe: [f32; Resource::COUNT],
    pub zone: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub slots: Vec<Slot>,
    pub calls: Vec<Call>,
    /// The slots in use, smallest vessels first: the order in which most cargo meets them.
    pub order: Vec<u16>,
    /// Per call, where transit times are limited.
    pub times: Vec<CallTime>,
    /// Per call, where there is any optional rule.
    pub terms: Vec<Terms>,
}

impl Layout {
    /// One with no slots, whose first `unused` calls belong to none.
    pub fn new(unused: usize, is_timed: bool, is_ruled: bool) -> Self {
        Layout {
            calls: vec![Call::default(); unused],
            times: vec![CallTime::default(); if is_timed { unused } else { 0 }],
            terms: vec![Terms::default(); if is_ruled { unused } else { 0 }],
            ..Layout::default()
        }
    }

    pub fn copy_from(&mut self, other: &Layout) {
        fn copy_used<T: Copy>(to: &mut Vec<T>, from: &Vec<T>, layout: &Layout) {
            if to.len() != from.len() {
                to.clone_from(from);
            }
            for slot in layout.used().filter(|_| !from.is_empty()) {
                to[slot.calls()].copy_from_slice(&from[slot.calls()]);
            }
        }
        self.slots.clone_from(&other.slots);
        self.calls.clone_from(&other.calls);
        self.order.clone_from(&other.order);
        copy_used(&mut self.times, &other.times, other);
        copy_used(&mut self.terms, &other.terms, other);
    }

    #[inline(always)]
    pub fn slot_of(&self, call: usize) -> &Slot {
        &self.slots[usize::from(self.calls[call].slot)]
    }

    #[inline(always)]
    pub fn port(&self, call: usize) -> usize {
        self.calls[call].port.into()
    }

    /// The slots of the leg that leaves a call.
    #[inline(always)]
    pub fn leg_ffe(&self, slot: &Slot, leg: usize) -> f32 {
        let limit_ffe = |terms: &Terms| terms.limits_ffe[Resource::Slots as usize];
        self.terms.get(leg).map_or(slot.capacity_ffe, limit_ffe)
    }

    /// The ports at which a path begins and ends.
    #[inline(always)]
    pub fn ends(&self, rides: &PackedPath) -> [usize; 2] {
        let first = taken(rides).last().unwrap_or_default();
        [self.port(first.board.into()), self.port(rides[0].alight())]
    }

    /// Whether laden cargo may not take this ride.
    #[inline(always)]
    pub fn is_cabotage(&self, ride: PackedRide) -> bool {
        let zone = |call: usize| self.terms.get(call).map_or(0, |terms| terms.zone);
        is_cabotage(zone(ride.board.into()), zone(ride.alight()))
    }

    /// The first call at `port` that repeating `step` from call `from` meets.
    pub fn find(&self, from: usize, port: u16, step: impl Fn(&Call) -> u16) -> Option<usize> {
        let next = |&call: &usize| Some(usize::from(step(&self.calls[call])));
        std::iter::successors(next(&from), next)
            .take_while(|&call| call != from)
            .find(|&call| self.calls[call].port == port)
    }

    /// Add an empty slot for up to `room` calls.
    pub fn add_slot(&mut self, room: usize) {
        let call = Call { slot: self.slots.len() as u16, ..Call::default() };
        self.slots.push(Slot { start: self.calls.len(), len: 0, capacity_ffe: 1.0, fee_usd: 0.0 });
        let size = self.calls.len() + room;
        self.calls.resize(size, call);
        self.times.resize(if self.times.is_empty() { 0 } else { size }, CallTime::default());
        self.terms.resize(if self.terms.is_empty() { 0 } else { size }, Terms::default());
    }

    /// Put a loop in a slot that has room for it. [`Layout::sort`] must follow.
    pub fn fill(&mut self, index: usize, new: &Loop) {
        let (start, len) = (self.slots[index].start, new.calls.len());
        let (capacity_ffe, fee_usd) = (new.capacity_ffe as f32, new.fee_usd as f32);
        self.slots[index] = Slot { start, len, capacity_ffe, fee_usd };
        if !self.times.is_empty() {
            self.times[start..start + len].copy_from_slice(&new.times);
        }
        for (terms, call) in self.terms.iter_mut().skip(start).zip(&new.calls) {
            *terms = Terms { limits_ffe: call.limits_ffe.map(|ffe| ffe as f32), zone: call.zone };
        }
        for (position, given) in new.calls.iter().enumerate() {
            let call = &mut self.calls[start + position];
            call.port = given.port.0;
            call.next = (start + if position + 1 == len { 0 } else { position + 1 }) as u16;
            call.previous = (start + if position == 0 { len } else { position } - 1) as u16;
        }
    }

    pub fn sort(&mut self) {
        let slots = &self.slots;
        self.order.clear();
        self.order.extend((0..slots.len() as u16).filter(|&slot| slots[usize::from(slot)].len > 0));
        self.order
            .sort_unstable_by_key(|&slot| (slots[usize::from(slot)].capacity_ffe.to_bits(), slot));
    }

    pub fn used(&self) -> impl DoubleEndedIterator<Item = &Slot> + Clone {
        self.order.iter().map(|&slot| &self.slots[usize::from(slot)])
    }

    /// From the departure of a ride to its arrival.
    #[inline(always)]
    pub fn ride_hours(&self, ride: PackedRide) -> f64 {
        let hours =
            self.times[ride.alight()].arrival - self.times[usize::from(ride.board)].departure;
        if ride.end.is_multiple_of(2) {
            return hours;
        }
        let slot = self.slot_of(ride.alight()).calls();
        hours + self.times[slot.end - 1].next_arrival - self.times[slot.start].arrival
    }

    /// The wait between two rides.
    #[inline(always)]
    pub fn connection_hours(
        &self,
        connections: &Connections,
        earlier: PackedRide,
        later: PackedRide,
    ) -> f64 {
        let departure = self.times[usize::from(later.board)].departure;
        connections.hours(self.times[earlier.alight()].arrival, departure)
    }

    /// Infinite if the path leaves a call only to board it again, which is no connection.
    #[inline(always)]
    pub fn transit_hours(&self, connections: &Connections, rides: &PackedPath) -> f64 {
        let (mut hours, mut later) = (self.ride_hours(rides[0]), rides[0]);
        for ride in taken(rides).skip(1) {
            if ride.alight() == usize::from(later.board) {
                return f64::INFINITY;
            }
            hours += self.ride_hours(ride) + self.connection_hours(connections, ride, later);
            later = ride;
        }
        hours
    }

    /// Visit each leg of a ride, known by the call that it leaves.
    #[inline(always)]
    pub fn walk(&self, ride: PackedRide, mut visit: impl FnMut(usize)) {
        let (mut call, alight) = (usize::from(ride.board), ride.alight());
        while call != alight {
            visit(call);
            call = self.calls[call].next.into();
        }
    }
}
