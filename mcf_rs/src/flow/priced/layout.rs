//! Where each service's calls lie in the flat arrays of a flow state.

use crate::problem::PortId;
use crate::schedule::{CallTime, Connections};

/// The most calls and spare places, a little under what 15 bits can number.
pub const MAX_PLACES: usize = 32_000;
/// The most rides in a path of the priced flow.
pub const MAX_RIDES: usize = 6;
/// Few paths have more rides than this.
pub const USUAL_RIDES: usize = 4;

/// A stay on board. The default, between two copies of the unused call 0, is no ride at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hop {
    pub board: u16,
    /// Twice the alighting call, plus one if the ride passes the service's first call.
    pub end: u16,
}

impl Hop {
    pub fn new(board: usize, alight: usize) -> Self {
        Hop { board: board as u16, end: (2 * alight + usize::from(alight < board)) as u16 }
    }

    pub fn alight(self) -> usize {
        usize::from(self.end / 2)
    }
}

/// The rides of a path, last first, padded with defaults.
pub type Hops = [Hop; MAX_RIDES];

pub fn taken(hops: &Hops) -> impl Iterator<Item = Hop> + '_ {
    hops.iter().copied().take_while(|hop| hop.board != 0)
}

/// The place of one service, which may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub start: usize,
    pub len: usize,
    pub capacity_ffe: f32,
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

#[derive(Clone, Debug)]
pub struct Layout {
    pub slots: Vec<Slot>,
    pub calls: Vec<Call>,
    /// The slots in use, smallest vessels first: the order in which most cargo meets them.
    pub order: Vec<u16>,
    /// Per call, where transit times are limited.
    pub times: Vec<CallTime>,
}

impl Default for Layout {
    fn default() -> Self {
        Layout {
            slots: Vec::new(),
            calls: vec![Call::default()],
            order: Vec::new(),
            times: Vec::new(),
        }
    }
}

impl Layout {
    pub fn copy_from(&mut self, other: &Layout) {
        self.slots.clone_from(&other.slots);
        self.calls.clone_from(&other.calls);
        self.order.clone_from(&other.order);
        if self.times.len() != other.times.len() {
            self.times.clone_from(&other.times);
        }
        for slot in other.used().filter(|_| !other.times.is_empty()) {
            self.times[slot.calls()].copy_from_slice(&other.times[slot.calls()]);
        }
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
        self.slots.push(Slot { start: self.calls.len(), len: 0, capacity_ffe: 1.0 });
        self.calls.resize(self.calls.len() + room, call);
    }

    /// Put a service in a slot. [`Layout::sort`] must follow.
    pub fn fill(
        &mut self,
        index: usize,
        capacity_ffe: f32,
        ports: impl ExactSizeIterator<Item = PortId>,
        times: &[CallTime],
    ) {
        let (start, len) = (self.slots[index].start, ports.len());
        self.slots[index] = Slot { start, len, capacity_ffe };
        if !times.is_empty() {
            self.times.resize(self.calls.len(), CallTime::default());
            self.times[start..start + len].copy_from_slice(times);
        }
        for (position, port) in ports.enumerate() {
            let call = &mut self.calls[start + position];
            call.port = port.0;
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
    pub fn ride_hours(&self, hop: Hop) -> f64 {
        let hours = self.times[hop.alight()].arrival - self.times[usize::from(hop.board)].departure;
        if hop.end.is_multiple_of(2) {
            return hours;
        }
        let slot = self.slots[usize::from(self.calls[hop.alight()].slot)].calls();
        hours + self.times[slot.end - 1].next_arrival - self.times[slot.start].arrival
    }

    /// The wait between two rides.
    #[inline(always)]
    pub fn connection_hours(&self, connections: &Connections, earlier: Hop, later: Hop) -> f64 {
        let departure = self.times[usize::from(later.board)].departure;
        connections.hours(self.times[earlier.alight()].arrival, departure)
    }

    /// Infinite if the path leaves a call only to board it again, which is no connection.
    #[inline(always)]
    pub fn transit_hours(&self, connections: &Connections, hops: &Hops) -> f64 {
        let (mut hours, mut later) = (self.ride_hours(hops[0]), hops[0]);
        for hop in taken(hops).skip(1) {
            if hop.alight() == usize::from(later.board) {
                return f64::INFINITY;
            }
            hours += self.ride_hours(hop) + self.connection_hours(connections, hop, later);
            later = hop;
        }
        hours
    }

    /// Visit each leg of a ride, known by the call that it leaves.
    #[inline(always)]
    pub fn walk(&self, hop: Hop, mut visit: impl FnMut(usize)) {
        let (mut call, alight) = (usize::from(hop.board), hop.alight());
        while call != alight {
            visit(call);
            call = self.calls[call].next.into();
        }
    }
}
