//! Labels found one ride at a time, for the rules that depend on where and how often cargo boards.
//!
//! Round `k` finds the best arrival at each call after exactly `k + 1` rides, as RAPTOR does (Delling,
//! Pajor and Werneck, 2012). So a limit on transshipments is kept by looking at only the first rounds.
//! Cargo on board is told apart by the cabotage zone in which it boarded, and pays to alight.
//! The labels and the trees are those of [`super::on_time`]. With no limit on transit there is one tree.

use multiversion::multiversion;

use super::commodities::Block;
use super::labels::LabelVector;
use super::layout::{Layout, MAX_RIDES, PackedPath, PackedRide};
use super::on_time::candidate;
use super::transit::{FAR, HOUR_BITS, HOURS, LONGEST_STEP, Transit};
use crate::cargo::is_cabotage;
use crate::flow::vector::{LANES, lanes};

/// The cost of the dearest path that is looked for, where transit is not limited.
pub const HORIZON_TICKS: f32 = 0.9 * (LONGEST_STEP >> HOUR_BITS) as f32;
const UNREACHED: [u32; LANES] = [FAR; LANES];

/// One call's part in the labels of one tree.
#[derive(Clone, Copy, Default)]
struct Step {
    board: u32,
    stay: u32,
    sail: u32,
    alight: u32,
}

#[derive(Default)]
struct Tree {
    hour_ticks: u32,
    /// Per call: what time alone adds, and what time and money do.
    timed: Vec<Step>,
    steps: Vec<Step>,
    /// For each two calls of each port, by `[boarded][left]`: what a weekly connection adds.
    waits: Vec<u32>,
    /// By `[round][call]`.
    arrivals: Vec<LabelVector>,
}

/// The calls at a port.
#[derive(Clone, Default)]
struct Meeting {
    calls: Vec<u16>,
    first_wait: usize,
}

#[derive(Default)]
pub struct Rounds {
    ports: Vec<Meeting>,
    /// Per slot: its highest zone.
    zones: Vec<u16>,
    trees: Vec<Tree>,
    /// Per call: the best cargo that can board in this round.
    ready: Vec<LabelVector>,
    /// Per zone of the slot being followed.
    aboard: Vec<LabelVector>,
    count: usize,
    work: usize,
}

impl Rounds {
    pub fn work(&self) -> usize {
        self.work
    }

    pub fn set_times(&mut self, transit: Option<&Transit>, layout: &Layout, ports: usize) {
        let size = layout.calls.len();
        self.ports.resize(ports, Meeting::default());
        self.ports.iter_mut().for_each(|port| port.calls.clear());
        self.ready.resize(size, LabelVector(UNREACHED));
        self.trees
            .resize_with(transit.map_or(1, |transit| transit.hour_ticks.len()), Tree::default);
        self.zones.clear();
        self.zones.extend(layout.slots.iter().map(|slot| {
            layout.terms[slot.calls()].iter().map(|terms| terms.zone).max().unwrap_or(0)
        }));
        for tree in &mut self.trees {
            tree.timed.resize(size, Step::default());
            tree.steps.resize(size, Step::default());
            tree.waits.clear();
        }
        self.work = 0;
        for call in layout.used().flat_map(|slot| slot.calls()) {
            self.ports[layout.port(call)].calls.push(call as u16);
            self.work += 4 * self.trees.len();
            let Some(transit) = transit else { continue };
            let hours = transit.whole_hours(&layout.times[call]);
            for (index, tree) in self.trees.iter_mut().enumerate() {
                let [board, stay, sail] = hours.map(|hours| transit.step(index, hours));
                (tree.timed[call], tree.hour_ticks) =
                    (Step { board, stay, sail, alight: 0 }, transit.hour_ticks[index]);
            }
        }
        let Some(transit) = transit.filter(|transit| transit.connections.weekly) else { return };
        for Meeting { calls, first_wait } in &mut self.ports {
            *first_wait = self.trees[0].waits.len();
            self.work += calls.len().pow(2);
            let times = || calls.iter().map(|&call| (call, &layout.times[usize::from(call)]));
            for ((boarded, later), (left, earlier)) in
                times().flat_map(|b| times().map(move |l| (b, l)))
            {
                let hours = transit.connections.hours(earlier.arrival, later.departure);
                let wait = (hours - transit.connections.least_hours) as u32;
                for (index, tree) in self.trees.iter_mut().enumerate() {
                    tree.waits.push(if left == boarded {
                        FAR - 1
                    } else {
                        transit.step(index, wait)
                    });
                }
            }
        }
    }

    /// Take the ticks of boarding at a call, of sailing on from it and of alighting there.
    #[inline(always)]
    pub fn set_price(&mut self, call: usize, ticks: [u32; 3]) {
        let [board, sail, alight] = ticks.map(|ticks| ticks << HOUR_BITS);
        for Tree { timed, steps, .. } in &mut self.trees {
            let timed = timed[call];
            steps[call] =
                Step { board: timed.board + board, sail: timed.sail + sail, alight, ..timed };
        }
    }

    /// Lower each cell of `best` to the cost of its cheapest allowed candidate of up to so many
    /// rides, above that one's tree and round.
    pub fn compute(
        &mut self,
        layout: &Layout,
        block: &Block,
        rides: usize,
        best: &mut [LabelVector],
    ) {
        let allowed = block.most_rides.iter().copied().max().unwrap_or(0);
        self.count = rides.min(allowed as usize);
        grow(self, layout, block, best);
    }

    fn arrival(&self, tree: &Tree, round: usize, call: usize, lane: usize) -> u32 {
        tree.arrivals[round * self.ready.len() + call].0[lane]
    }

    /// The path behind a label of [`Rounds::compute`].
    pub fn trace(
        &self,
        layout: &Layout,
        block: &Block,
        cell: usize,
        label: u32,
    ) -> Option<PackedPath> {
        let name = label & HOURS;
        let (tree, round) = (&self.trees[name as usize / MAX_RIDES], name as usize % MAX_RIDES);
        let explains = |&call: &usize| {
            let arrival = self.arrival(tree, round, call, cell % LANES);
            candidate(arrival, tree.hour_ticks, block.limit_ticks[cell], name) == label
        };
        let call = self.ports[cell / LANES].calls.iter().map(|&call| call.into()).find(explains)?;
        self.follow(layout, block, tree, (round, call, cell % LANES))
    }

    /// The best path of one tree to a cell, on time or not, if `wanted` gives its label a value.
    pub fn best_of_tree(
        &self,
        layout: &Layout,
        block: &Block,
        (tree, cell): (usize, usize),
        wanted: impl Fn(u32) -> Option<f32>,
    ) -> Option<(PackedPath, f32)> {
        let (tree, lane, calls) =
            (&self.trees[tree], cell % LANES, &self.ports[cell / LANES].calls);
        let rounds = 0..self.count.min(block.most_rides[cell] as usize);
        let ends = rounds.flat_map(|round| calls.iter().map(move |&call| (round, call.into())));
        let (label, round, call) =
            ends.map(|(round, call)| (self.arrival(tree, round, call, lane), round, call)).min()?;
        let value = wanted(label)?;
        Some((self.follow(layout, block, tree, (round, call, lane))?, value))
    }

    /// Go back from an arrival to the origin.
    fn follow(
        &self,
        layout: &Layout,
        block: &Block,
        tree: &Tree,
        (last, mut alight, lane): (usize, usize, usize),
    ) -> Option<PackedPath> {
        let mut rides = PackedPath::default();
        for (ride, round) in rides.iter_mut().zip((0..=last).rev()) {
            let mut left =
                self.arrival(tree, round, alight, lane).checked_sub(tree.steps[alight].alight)?;
            let mut board = alight;
            alight = loop {
                board = layout.calls[board].previous.into();
                let step = &tree.steps[board];
                left = left.checked_sub(step.sail).filter(|_| board != alight)?;
                *ride = PackedRide::new(board, alight);
                let ready = left.checked_sub(step.board).filter(|_| !layout.is_cabotage(*ride));
                let source = ready.and_then(|ready| match round {
                    0 => (layout.port(board) == block.origins[lane].index()).then_some(0),
                    _ => self.source(layout, tree, (round - 1, board, lane), ready),
                });
                if let Some(call) = source {
                    break call;
                }
                left = left.checked_sub(step.stay)?;
            };
        }
        Some(rides)
    }

    /// The arrival of a round from which cargo is ready to board a call with this label.
    fn source(
        &self,
        layout: &Layout,
        tree: &Tree,
        (round, board, lane): (usize, usize, usize),
        ready: u32,
    ) -> Option<usize> {
        let Meeting { calls, first_wait } = &self.ports[layout.port(board)];
        let mut waits: &[u32] = &[];
        if !tree.waits.is_empty() {
            let place = calls.iter().position(|&call| usize::from(call) == board)?;
            waits = &tree.waits[first_wait + place * calls.len()..];
        }
        calls.iter().map(|&call| usize::from(call)).enumerate().find_map(|(place, call)| {
            let label = self.arrival(tree, round, call, lane) + waits.get(place).unwrap_or(&0);
            (label == ready && call != board).then_some(call)
        })
    }
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq",
    "x86_64+avx2",
    "x86_64+sse4.1"
))]
fn grow(rounds: &mut Rounds, layout: &Layout, block: &Block, best: &mut [LabelVector]) {
    grow_kernel(rounds, layout, block, best);
}

#[inline(always)]
fn grow_kernel(rounds: &mut Rounds, layout: &Layout, block: &Block, best: &mut [LabelVector]) {
    let Rounds { ports, zones, trees, ready, aboard, count, .. } = rounds;
    let size = ready.len();
    for (index, tree) in trees.iter_mut().enumerate() {
        tree.arrivals.resize(tree.arrivals.len().max(*count * size), LabelVector(UNREACHED));
        layout.used().for_each(|slot| ready[slot.calls()].fill(LabelVector(UNREACHED)));
        for (lane, origin) in block.origins.iter().enumerate() {
            ports[origin.index()]
                .calls
                .iter()
                .for_each(|&call| ready[usize::from(call)].0[lane] = 0);
        }
        for (round, arrivals) in tree.arrivals.chunks_mut(size).take(*count).enumerate() {
            for &slot in &layout.order {
                let (calls, zones) =
                    (layout.slots[usize::from(slot)].calls(), zones[usize::from(slot)]);
                let (steps, ready) = (&tree.steps[calls.clone()], &ready[calls.clone()]);
                if zones == 0 {
                    ride(steps, ready, &mut arrivals[calls]);
                } else {
                    aboard.clear();
                    aboard.resize(usize::from(zones) + 1, LabelVector(UNREACHED));
                    let terms = &layout.terms[calls.clone()];
                    ride_zones(steps, |at| terms[at].zone, ready, aboard, &mut arrivals[calls]);
                }
            }
            let name = (index * MAX_RIDES + round) as u32;
            offer(ports, block, (tree.hour_ticks, round as u32, name), arrivals, best);
            if round + 1 < *count {
                connect(ports, &tree.waits, arrivals, ready);
            }
        }
    }
}

/// No label that is kept is beyond [`FAR`], so that steps can be added to it.
#[inline(always)]
fn plus(labels: [u32; LANES], step: u32) -> [u32; LANES] {
    lanes(|lane| (labels[lane] + step).min(FAR))
}

#[inline(always)]
fn least(one: [u32; LANES], other: [u32; LANES]) -> [u32; LANES] {
    lanes(|lane| one[lane].min(other[lane]))
}

/// Follow a loop round, and then once more with the cargo that is still on board.
#[inline(always)]
fn ride(steps: &[Step], ready: &[LabelVector], arrivals: &mut [LabelVector]) {
    let mut aboard = UNREACHED;
    for ((step, ready), arrival) in steps.iter().zip(ready).zip(arrivals.iter_mut()) {
        arrival.0 = aboard;
        let ready = ready.0;
        aboard = plus(lanes(|l| (aboard[l] + step.stay).min(ready[l] + step.board)), step.sail);
    }
    for (step, arrival) in steps.iter().zip(arrivals) {
        arrival.0 = plus(least(arrival.0, aboard), step.alight);
        aboard = plus(aboard, step.stay + step.sail);
    }
}

/// The same where cabotage binds.
#[inline(always)]
fn ride_zones(
    steps: &[Step],
    zone: impl Fn(usize) -> u16,
    ready: &[LabelVector],
    aboard: &mut [LabelVector],
    arrivals: &mut [LabelVector],
) {
    for is_first_lap in [true, false] {
        for (at, (step, arrival)) in steps.iter().zip(arrivals.iter_mut()).enumerate() {
            let (mut landed, here) = (if is_first_lap { UNREACHED } else { arrival.0 }, zone(at));
            for (boarded, LabelVector(aboard)) in (0..).zip(aboard.iter_mut()) {
                let before = *aboard;
                if !is_cabotage(boarded, here) {
                    landed = least(landed, before);
                }
                let mut leaving = lanes(|lane| before[lane] + step.stay);
                if is_first_lap && boarded == here {
                    leaving = least(leaving, lanes(|lane| ready[at].0[lane] + step.board));
                }
                *aboard = plus(leaving, step.sail);
            }
            arrival.0 = if is_first_lap { landed } else { plus(landed, step.alight) };
        }
    }
}

/// Offer the arrivals of a round to their ports.
#[inline(always)]
fn offer(
    ports: &[Meeting],
    block: &Block,
    (hour_ticks, round, name): (u32, u32, u32),
    arrivals: &[LabelVector],
    best: &mut [LabelVector],
) {
    let limits = block.limit_ticks.as_chunks::<LANES>().0.iter();
    let limits = limits.zip(block.most_rides.as_chunks::<LANES>().0);
    for ((port, (limits, most_rides)), best) in ports.iter().zip(limits).zip(best) {
        let limits: [u32; LANES] =
            lanes(|l| if round < most_rides[l] { limits[l] } else { u32::MAX });
        let mut found = best.0;
        for &call in &port.calls {
            let arrival = arrivals[usize::from(call)].0;
            found = lanes(|l| found[l].min(candidate(arrival[l], hour_ticks, limits[l], name)));
        }
        best.0 = found;
    }
}

/// Make each call ready for the best arrival at any other call of its port.
#[inline(always)]
fn connect(ports: &[Meeting], waits: &[u32], arrivals: &[LabelVector], ready: &mut [LabelVector]) {
    for Meeting { calls, first_wait } in ports {
        let positions = || calls.iter().map(|&call| usize::from(call));
        if waits.is_empty() {
            let (mut before, mut after) = (UNREACHED, UNREACHED);
            for call in positions() {
                (ready[call].0, before) = (before, least(before, arrivals[call].0));
            }
            for call in positions().rev() {
                (ready[call].0, after) =
                    (least(ready[call].0, after), least(after, arrivals[call].0));
            }
            continue;
        }
        for (place, call) in positions().enumerate() {
            let mut found = UNREACHED;
            for (other, &wait) in positions().zip(&waits[first_wait + place * calls.len()..]) {
                let arrival = arrivals[other].0;
                found = lanes(|lane| found[lane].min(arrival[lane] + wait));
            }
            ready[call].0 = found;
        }
    }
}

#[cfg(test)]
mod tests;
