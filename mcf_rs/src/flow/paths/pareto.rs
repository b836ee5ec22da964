//! Every path from one port that no other beats in both cost and hours.
//!
//! The cheapest path within a time limit is a resource-constrained shortest path. This is the
//! label-setting method of Martins, "On a multicriteria shortest path problem" (1984). Labels
//! leave a queue in order of cost, so one is kept only if it is quicker than all before it. They
//! sit on calls and not on ports, because a connection's hours depend on the arriving call.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::flow::{Calls, Ride};
use crate::problem::{PortId, Problem};
use crate::schedule::WEEK;

const ORIGIN: u32 = u32::MAX;

/// An arrival at a call.
#[derive(Clone, Copy)]
pub struct Label {
    pub cost_usd: f64,
    pub hours: f64,
    ride: Ride,
    /// The label at which the ride before ended.
    parent: u32,
}

/// No path beyond these is looked for.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub cost_usd: f64,
    pub hours: f64,
}

impl Bounds {
    pub const NONE: Bounds = Bounds { cost_usd: f64::INFINITY, hours: f64::INFINITY };
}

#[derive(Default)]
pub struct Pareto {
    labels: Vec<Label>,
    /// Per port: its labels, by rising cost and falling hours.
    fronts: Vec<Vec<u32>>,
    /// Per port, where connections are weekly: the hours and the time of arrival of each label
    /// that has been offered the other calls there.
    landed: Vec<Vec<(f64, i32)>>,
    /// Per call: the hours that a label must beat, and the cheapest label that has been queued.
    quickest: Vec<f64>,
    cheapest: Vec<(f64, f64)>,
    /// The bits of a non-negative float sort as it does.
    queue: BinaryHeap<Reverse<(u64, u64, u32)>>,
}

impl Pareto {
    /// A path pays its transshipments and `leg_usd`, which is non-negative, and infinite on a leg
    /// that it may not take.
    pub fn search(
        &mut self,
        problem: &Problem,
        calls: &Calls,
        origin: PortId,
        leg_usd: &[f64],
        bounds: Bounds,
    ) {
        self.labels.clear();
        self.fronts.resize(calls.at_port.len(), Vec::new());
        self.fronts.iter_mut().for_each(Vec::clear);
        self.landed.resize(calls.at_port.len(), Vec::new());
        self.landed.iter_mut().for_each(Vec::clear);
        self.quickest.clear();
        self.quickest.resize(calls.port.len(), bounds.hours.next_up());
        self.cheapest.clear();
        self.cheapest.resize(calls.port.len(), (f64::INFINITY, f64::INFINITY));
        let keep_order = calls.connections.keep_order(problem);
        let sail = |search: &mut Self, call: usize, board, parent, cost_usd: f64, hours: f64| {
            let ride = Ride { board, alight: calls.next[call] };
            let (cost_usd, hours) =
                (cost_usd + leg_usd[call], hours + calls.times[call].leg_hours());
            if cost_usd < bounds.cost_usd
                && calls.port[ride.alight] != origin
                && ride.alight != board
            {
                search.offer(Label { cost_usd, hours, ride, parent });
            }
        };
        for &board in &calls.at_port[origin.index()] {
            sail(self, board, board, ORIGIN, 0.0, 0.0);
        }
        while let Some(Reverse((_, _, index))) = self.queue.pop() {
            let Label { cost_usd, hours, ride, parent } = self.labels[index as usize];
            let (call, port) = (ride.alight, calls.port[ride.alight]);
            if hours >= self.quickest[call] {
                continue;
            }
            self.quickest[call] = hours;
            let front = &mut self.fronts[port.index()];
            let leads = front.last().is_none_or(|&last| hours < self.labels[last as usize].hours);
            if leads {
                front.push(index);
            }
            sail(self, call, ride.board, parent, cost_usd, hours + calls.times[call].stay_hours());
            let may_gain = match calls.connections.weekly {
                true => self.lands(port, hours, calls.times[call].arrival as i32),
                false => leads || !keep_order,
            };
            if may_gain {
                let cost_usd = cost_usd + problem.port(port).transshipment_usd_per_ffe;
                for &board in calls.at_port[port.index()].iter().filter(|&&board| board != call) {
                    let hours = hours + calls.connection_hours(call, board);
                    sail(self, board, board, index, cost_usd, hours);
                }
            }
        }
    }

    /// Note an arrival, unless an earlier label could wait for its hour of the week and be no later.
    /// That one costs no more, and so does as well on every connection.
    fn lands(&mut self, port: PortId, hours: f64, arrival: i32) -> bool {
        let landed = &mut self.landed[port.index()];
        let is_later =
            |&(other, at): &(f64, i32)| other + f64::from((arrival - at).rem_euclid(WEEK)) > hours;
        let is_new = landed.iter().all(is_later);
        landed.extend(is_new.then_some((hours, arrival)));
        is_new
    }

    #[inline]
    fn offer(&mut self, label: Label) {
        let call = label.ride.alight;
        let (cost_usd, hours) = self.cheapest[call];
        if label.hours >= self.quickest[call]
            || (label.cost_usd >= cost_usd && label.hours >= hours)
        {
            return;
        }
        if label.cost_usd <= cost_usd {
            self.cheapest[call] = (label.cost_usd, label.hours);
        }
        let index = self.labels.len() as u32;
        self.labels.push(label);
        self.queue.push(Reverse((label.cost_usd.to_bits(), label.hours.to_bits(), index)));
    }

    /// The cheapest path to a port that takes at most `hours`, and of those the quickest.
    pub fn cheapest(&self, to: PortId, hours: f64) -> Option<&Label> {
        self.front(to).find(|label| label.hours <= hours)
    }

    /// The quickest path to a port that costs at most `cost_usd`.
    pub fn quickest(&self, to: PortId, cost_usd: f64) -> Option<&Label> {
        self.front(to).rfind(|label| label.cost_usd <= cost_usd)
    }

    fn front(&self, to: PortId) -> impl DoubleEndedIterator<Item = &Label> {
        self.fronts[to.index()].iter().map(|&index| &self.labels[index as usize])
    }

    pub fn rides(&self, label: &Label) -> Vec<Ride> {
        let earlier = |label: &&Label| self.labels.get(label.parent as usize);
        let mut rides: Vec<_> =
            std::iter::successors(Some(label), earlier).map(|l| l.ride).collect();
        rides.reverse();
        rides
    }
}
