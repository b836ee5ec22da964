//! Every allowed path from one port that no other beats in cost, hours and transshipments.
//!
//! The cheapest path within limits is a resource-constrained shortest path. This is the
//! label-setting method of Martins, "On a multicriteria shortest path problem" (1984). Labels
//! leave a queue in order of cost, so one is kept only if it beats each before it in something else.
//! They sit on calls and not on ports, because a connection's hours depend on the arriving call.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::cargo::{Model, Ride, Tolls, is_cabotage};
use crate::problem::{Demand, PortId, Problem};
use crate::schedule::WEEK;

const ORIGIN: u32 = u32::MAX;

/// An arrival at a call.
#[derive(Clone, Copy)]
pub struct Label {
    pub cost_usd: f64,
    pub hours: f64,
    /// The two calls of the last ride.
    board: u16,
    alight: u16,
    /// The label at which the ride before ended.
    parent: u32,
    /// Counted up to [`Bounds::counted`].
    transshipments: u16,
    /// The cabotage zone in which the ride began.
    zone: u16,
    /// Whether the cost includes being discharged.
    is_ashore: bool,
}

impl Label {
    /// Whether cargo that has come this far can go on, aboard, in every way that `other` can.
    #[inline(always)]
    fn covers(&self, other: &Label) -> bool {
        self.hours <= other.hours
            && self.transshipments <= other.transshipments
            && (self.zone == 0 || self.zone == other.zone)
    }
}

/// No path beyond these is looked for.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub cost_usd: f64,
    pub hours: f64,
    pub transshipments: Option<u16>,
    /// Paths with this many transshipments or more are not told apart by their number.
    counted: u16,
    pub keeps_cabotage: bool,
}

impl Bounds {
    pub const NONE: Bounds = Bounds {
        cost_usd: f64::INFINITY,
        hours: f64::INFINITY,
        transshipments: None,
        counted: 0,
        keeps_cabotage: true,
    };

    /// What it takes to find each of these demands' paths, in any time and at any cost.
    pub fn serving<'a>(demands: impl Iterator<Item = &'a Demand>) -> Self {
        let mut bounds = Bounds { transshipments: Some(0), ..Bounds::NONE };
        for most in demands.map(|demand| demand.max_transshipments) {
            bounds.counted = bounds.counted.max(most.map_or(0, |most| most.saturating_add(1)));
            bounds.transshipments = bounds.transshipments.zip(most).map(|(a, b)| a.max(b));
        }
        bounds
    }
}

#[derive(Default)]
pub struct Pareto {
    labels: Vec<Label>,
    /// Per port: the labels that no cheaper one beats, by rising cost.
    fronts: Vec<Vec<u32>>,
    /// Per port: the labels that have been offered the other calls there.
    landed: Vec<Vec<u32>>,
    /// Per call: the hours that any label must beat, and the labels that only some must.
    quickest: Vec<f64>,
    settled: Vec<Vec<Label>>,
    /// Per call: the cheapest label that has been queued.
    cheapest: Vec<Option<Label>>,
    /// The bits of a non-negative float sort as it does.
    queue: BinaryHeap<Reverse<(u64, u64, u32)>>,
}

impl Pareto {
    pub fn search(&mut self, model: &Model, tolls: &Tolls, origin: PortId, bounds: Bounds) {
        self.clear(model, bounds);
        let may_return = model.rules.calls_differ();
        let sail = |search: &mut Self, call: usize, mut label: Label| {
            let next = model.next[call];
            label.alight = next as u16;
            label.cost_usd += tolls.sail_usd[call];
            label.hours += model.times[call].leg_hours();
            if label.cost_usd < bounds.cost_usd
                && (may_return || model.port[next] != origin)
                && label.alight != label.board
            {
                search.offer(label);
            }
        };
        let board = |search: &mut Self, call: usize, mut label: Label| {
            label.cost_usd += tolls.board_usd[call];
            label.zone = if bounds.keeps_cabotage { model.zone[call] } else { 0 };
            sail(search, call, Label { board: call as u16, is_ashore: false, ..label });
        };
        let start = Label {
            cost_usd: 0.0,
            hours: 0.0,
            board: 0,
            alight: 0,
            parent: ORIGIN,
            transshipments: 0,
            zone: 0,
            is_ashore: true,
        };
        model.at_port[origin.index()].iter().for_each(|&call| board(self, call, start));
        while let Some(Reverse((_, _, index))) = self.queue.pop() {
            let label = self.labels[index as usize];
            let call = usize::from(label.alight);
            let port = model.port[call];
            if !label.is_ashore {
                if !self.settles(&label) {
                    continue;
                }
                let hours = label.hours + model.times[call].stay_hours();
                sail(self, call, Label { hours, ..label });
                if port == origin || is_cabotage(label.zone, model.zone[call]) {
                    continue;
                } else if tolls.alight_usd[call] > 0.0 {
                    let cost_usd = label.cost_usd + tolls.alight_usd[call];
                    if cost_usd < bounds.cost_usd {
                        self.push(Label { cost_usd, is_ashore: true, ..label });
                    }
                    continue;
                }
            }
            let beats = |&other: &u32| {
                let other = &self.labels[other as usize];
                other.hours <= label.hours && other.transshipments <= label.transshipments
            };
            if !self.fronts[port.index()].iter().rev().any(beats) {
                self.fronts[port.index()].push(index);
            }
            if bounds.transshipments.is_none_or(|most| label.transshipments < most)
                && self.lands(model, index)
            {
                let cost_usd = label.cost_usd + tolls.transshipment_usd[port.index()];
                let transshipments = label.transshipments.saturating_add(1).min(bounds.counted);
                for &other in model.at_port[port.index()].iter().filter(|&&other| other != call) {
                    let hours = label.hours + model.connection_hours(call, other);
                    board(
                        self,
                        other,
                        Label { cost_usd, hours, parent: index, transshipments, ..label },
                    );
                }
            }
        }
    }

    fn clear(&mut self, model: &Model, bounds: Bounds) {
        let (ports, calls) = (model.at_port.len(), model.port.len());
        self.labels.clear();
        for lists in [&mut self.fronts, &mut self.landed] {
            lists.resize(ports, Vec::new());
            lists.iter_mut().for_each(Vec::clear);
        }
        self.settled.resize(calls, Vec::new());
        self.settled.iter_mut().for_each(Vec::clear);
        self.quickest.clear();
        self.quickest.resize(calls, bounds.hours.next_up());
        self.cheapest.clear();
        self.cheapest.resize(calls, None);
    }

    #[inline(always)]
    fn is_beaten(&self, label: &Label) -> bool {
        let call = usize::from(label.alight);
        label.hours >= self.quickest[call]
            || self.settled[call].iter().any(|other| other.covers(label))
    }

    /// Note a label on board, unless a cheaper one covers it.
    #[inline(always)]
    fn settles(&mut self, label: &Label) -> bool {
        let (call, is_new) = (usize::from(label.alight), !self.is_beaten(label));
        if is_new && (label.transshipments, label.zone) == (0, 0) {
            self.quickest[call] = label.hours;
        } else if is_new {
            self.settled[call].push(*label);
        }
        is_new
    }

    /// Note an arrival, unless an earlier label does as well on every connection. That one costs no
    /// more, is no later if it waits for this one's hour of the week, and may stay on its own vessel.
    fn lands(&mut self, model: &Model, index: u32) -> bool {
        let (label, weekly) = (&self.labels[index as usize], model.connections.weekly);
        let arrival = |label: &Label| model.times[usize::from(label.alight)].arrival as i32;
        let landed = &mut self.landed[model.port[usize::from(label.alight)].index()];
        let beats = |&other: &u32| {
            let other = &self.labels[other as usize];
            let wait = if weekly { (arrival(label) - arrival(other)).rem_euclid(WEEK) } else { 0 };
            other.hours + f64::from(wait) <= label.hours
                && other.transshipments <= label.transshipments
        };
        let is_new = !landed.iter().rev().any(beats);
        if is_new && label.zone == 0 && (weekly || model.keeps_order) {
            landed.push(index);
        }
        is_new
    }

    #[inline]
    fn offer(&mut self, label: Label) {
        let call = usize::from(label.alight);
        let cheapest = self.cheapest[call].as_ref();
        if cheapest.is_some_and(|other| other.cost_usd <= label.cost_usd && other.covers(&label))
            || self.is_beaten(&label)
        {
            return;
        }
        if cheapest.is_none_or(|other| label.cost_usd <= other.cost_usd) {
            self.cheapest[call] = Some(label);
        }
        self.push(label);
    }

    #[inline]
    fn push(&mut self, label: Label) {
        let index = self.labels.len() as u32;
        self.labels.push(label);
        self.queue.push(Reverse((label.cost_usd.to_bits(), label.hours.to_bits(), index)));
    }

    /// A demand's cheapest allowed path, and of those the quickest.
    pub fn cheapest(&self, problem: &Problem, demand: &Demand) -> Option<&Label> {
        let hours = problem.allowed_hours(demand);
        self.front(demand).find(|label| label.hours <= hours)
    }

    /// Its quickest path that costs at most `cost_usd`, which may be too slow for it.
    pub fn quickest(&self, demand: &Demand, cost_usd: f64) -> Option<&Label> {
        let cheap = self.front(demand).filter(|label| label.cost_usd <= cost_usd);
        cheap.min_by(|a, b| a.hours.total_cmp(&b.hours))
    }

    fn front(&self, demand: &Demand) -> impl Iterator<Item = &Label> {
        let (labels, most) =
            (self.fronts[demand.destination.index()].iter(), demand.max_transshipments);
        (labels.map(|&index| &self.labels[index as usize]))
            .filter(move |label| most.is_none_or(|most| label.transshipments <= most))
    }

    pub fn rides(&self, label: &Label) -> Vec<Ride> {
        let earlier = |label: &&Label| self.labels.get(label.parent as usize);
        let ride = |label: &Label| Ride { board: label.board.into(), alight: label.alight.into() };
        let mut rides: Vec<_> = std::iter::successors(Some(label), earlier).map(ride).collect();
        rides.reverse();
        rides
    }
}
