//! Cheap paths that are on time, from a block of origins at once, one origin per vector lane.
//!
//! The limit is relaxed in Lagrange's way (Handler and Zang, "A dual algorithm for the constrained
//! shortest path problem", 1980). A few shortest-path trees each minimise cost plus hours at a
//! price of their own. Every arrival of every tree at a destination is then a candidate, and the
//! cheapest that is on time wins. That can miss the best path, but it never gives a late one.
//!
//! A label has the priced sum in its high bits and the hours in its low bits, so one integer
//! minimum carries both. It has no room for a predecessor: a path is traced by finding the
//! boarding that explains its label.
//!
//! Where each connection has a wait of its own, a port's connections grow with the square of its
//! calls. So cargo at a busy port waits on a quay, which has a label for each hour of the week.

use multiversion::multiversion;

use super::commodities::Block;
use super::labels::{self, LabelVector};
use super::layout::{Layout, MAX_RIDES, PackedPath, PackedRide};
use super::transit::{FAR, HOUR_BITS, HOURS, Transit, whole};
use crate::flow::vector::{LANES, lanes};
use crate::schedule::WEEK;

/// A winning candidate is known by its tree and by its place among the calls at its port.
const PLACE_BITS: u32 = 10;
/// A port with more calls than this has a quay, if connections are weekly.
const BUSY_CALLS: usize = 40;
const QUAY_HOURS: usize = WEEK as usize;

/// One call's part in the labels of one tree.
#[derive(Clone, Copy, Default)]
struct Step {
    port: u32,
    board: u32,
    stay: u32,
    sail: u32,
}

/// The labels of one tree.
#[derive(Default)]
struct Tree {
    /// Per call: what time alone adds, and what time and money do.
    timed: Vec<Step>,
    steps: Vec<Step>,
    /// What an hour's wait adds.
    hour: u32,
    /// Per connection of [`Network::transfers`]: the arriving call, and what the wait adds.
    waits: Vec<(u32, u32)>,
    /// Per call: the best arrival. Then, per quay and hour: the best cargo that is ready to leave.
    arrivals: Vec<LabelVector>,
    /// Per port: the best arrival if labels are by port, and zero at the origin.
    ports: Vec<LabelVector>,
}

/// Which calls meet.
#[derive(Default)]
struct Network {
    /// Whether a label on a port can stand for all arrivals there.
    by_port: bool,
    at_port: Vec<Vec<u16>>,
    /// Per call, unless labels are by port: the range of its incoming connections.
    transfers: Vec<(u32, u32)>,
    /// Where the quays begin among the arrivals.
    first_quay: usize,
    /// Each call at a busy port, with the quay's label that its cargo joins.
    landings: Vec<(u32, u32)>,
}

#[derive(Default)]
pub struct OnTime {
    network: Network,
    trees: Vec<Tree>,
    work: usize,
}

impl OnTime {
    pub fn work(&self) -> usize {
        self.work
    }

    pub fn set_times(&mut self, transit: &Transit, layout: &Layout, ports: usize) {
        let OnTime { network, trees, work } = self;
        let size = layout.calls.len();
        trees.resize_with(transit.hour_ticks.len(), Tree::default);
        network.at_port.resize(ports, Vec::new());
        network.at_port.iter_mut().for_each(Vec::clear);
        network.transfers.resize(size, (0, 0));
        for (index, tree) in trees.iter_mut().enumerate() {
            tree.hour = transit.step(index, 1);
            tree.timed.resize(size, Step::default());
            tree.steps.resize(size, Step::default());
            tree.waits.clear();
        }
        let calls = || layout.used().flat_map(|slot| slot.calls());
        network.by_port = transit.connections.keep_order(calls().map(|call| &layout.times[call]));
        *work = 0;
        for call in calls() {
            let (port, time) = (layout.calls[call].port, layout.times[call]);
            network.at_port[usize::from(port)].push(call as u16);
            let [least, stay, sail] = transit.whole_hours(&time);
            for (index, tree) in trees.iter_mut().enumerate() {
                let step = |hours| transit.step(index, hours);
                tree.timed[call] = Step {
                    port: port.into(),
                    board: step(least),
                    stay: step(stay),
                    sail: step(sail),
                };
            }
            *work += 2 * trees.len();
        }
        let is_busy = |calls: &[u16]| transit.connections.weekly && calls.len() > BUSY_CALLS;
        let mut labels = size;
        network.first_quay = size;
        network.landings.clear();
        for calls in network.at_port.iter().filter(|calls| is_busy(calls)) {
            let on_quay = |hour: f64| (labels + whole(hour) as usize % QUAY_HOURS) as u32;
            for &call in calls {
                let (time, first) = (layout.times[usize::from(call)], trees[0].waits.len() as u32);
                let ready = time.arrival + transit.connections.least_hours;
                network.landings.push((call.into(), on_quay(ready)));
                trees.iter_mut().for_each(|tree| tree.waits.push((on_quay(time.departure), 0)));
                network.transfers[usize::from(call)] = (first, first + 1);
            }
            labels += QUAY_HOURS;
            *work += 3 * QUAY_HOURS + 2 * calls.len();
        }
        trees.iter_mut().for_each(|tree| tree.arrivals.resize(labels, LabelVector([FAR; LANES])));
        for call in calls().filter(|_| !network.by_port) {
            let first = trees[0].waits.len() as u32;
            let others = &network.at_port[usize::from(layout.calls[call].port)];
            if is_busy(others) {
                continue;
            }
            for &other in others.iter().filter(|&&other| usize::from(other) != call) {
                let arrival = layout.times[usize::from(other)].arrival;
                let hours = transit.connections.hours(arrival, layout.times[call].departure);
                let wait = (hours - transit.connections.least_hours) as u32;
                for (index, tree) in trees.iter_mut().enumerate() {
                    tree.waits.push((other.into(), transit.step(index, wait)));
                }
                *work += 1;
            }
            network.transfers[call] = (first, trees[0].waits.len() as u32);
        }
    }

    /// Take the ticks that boarding at a call costs, and those of the leg that leaves it.
    #[inline(always)]
    pub fn set_price(&mut self, call: usize, board: u32, sail: u32) {
        for Tree { timed, steps, .. } in &mut self.trees {
            let timed = timed[call];
            let (board, sail) =
                (timed.board + (board << HOUR_BITS), timed.sail + (sail << HOUR_BITS));
            steps[call] = Step { board, sail, ..timed };
        }
    }

    /// Lower each cell of `best` to the cost of its cheapest candidate, above that one's name.
    pub fn compute(
        &mut self,
        transit: &Transit,
        layout: &Layout,
        block: &Block,
        passes: usize,
        best: &mut [LabelVector],
    ) {
        for (index, tree) in self.trees.iter_mut().enumerate() {
            tree.ports.clear();
            tree.ports.resize(best.len(), LabelVector([FAR; LANES]));
            for (lane, origin) in block.origins.iter().enumerate() {
                tree.ports[origin.index()].0[lane] = 0;
            }
            grow(tree, &self.network, layout, passes);
            choose(
                tree,
                &self.network,
                transit.hour_ticks[index],
                index as u32,
                &block.limit_ticks,
                best,
            );
        }
    }

    /// The path behind a label of [`OnTime::compute`], unless it has too many rides.
    #[inline]
    pub fn trace(
        &self,
        transit: &Transit,
        layout: &Layout,
        block: &Block,
        cell: usize,
        label: u32,
    ) -> Option<PackedPath> {
        let (tree, place) = ((label & HOURS) >> PLACE_BITS, label % (1 << PLACE_BITS));
        let call = self.network.at_port[cell / LANES][place as usize].into();
        let tree = &self.trees[tree as usize];
        self.follow(transit, layout, tree, call, cell % LANES, block.limit_ticks[cell])
    }

    /// The best path of one tree to a cell, on time or not, if `wanted` gives its label a value.
    pub fn best_of_tree(
        &self,
        transit: &Transit,
        layout: &Layout,
        (tree, cell): (usize, usize),
        wanted: impl Fn(u32) -> Option<f32>,
    ) -> Option<(PackedPath, f32)> {
        let (tree, lane) = (&self.trees[tree], cell % LANES);
        let arrivals = self.network.at_port[cell / LANES].iter().map(|&call| usize::from(call));
        let (label, call) = arrivals.map(|call| (tree.arrivals[call].0[lane], call)).min()?;
        let value = wanted(label)?;
        Some((self.follow(transit, layout, tree, call, lane, label & HOURS)?, value))
    }

    /// Go back from an arrival to the origin, within so many hours.
    #[inline(always)]
    fn follow(
        &self,
        transit: &Transit,
        layout: &Layout,
        tree: &Tree,
        mut alight: usize,
        lane: usize,
        mut hours: u32,
    ) -> Option<PackedPath> {
        let arrival = |call: usize| tree.arrivals[call].0[lane];
        let mut rides = [PackedRide::default(); MAX_RIDES];
        for ride in &mut rides {
            let (target, mut board, mut aboard) = (arrival(alight), alight, 0u32);
            let (label, from) = loop {
                board = layout.calls[board].previous.into();
                let step = &tree.steps[board];
                aboard += step.sail;
                if board == alight || aboard > target {
                    return None;
                }
                let (mut label, mut from) = (tree.ports[step.port as usize].0[lane], None);
                if !self.network.by_port {
                    let (first, last) = self.network.transfers[board];
                    for &(other, wait) in &tree.waits[first as usize..last as usize] {
                        if arrival(other as usize) + wait < label {
                            (label, from) = (arrival(other as usize) + wait, Some(other as usize));
                        }
                    }
                }
                let total = label.saturating_add(step.board).saturating_add(aboard);
                if total <= target && total & HOURS <= hours {
                    hours = hours.saturating_sub((step.board + aboard) & HOURS);
                    break (label, from);
                }
                aboard += step.stay;
            };
            *ride = PackedRide::new(board, alight);
            if label == 0 {
                return Some(rides);
            }
            let calls = self.network.at_port[tree.steps[board].port as usize].iter();
            let mut others = calls.map(|&call| usize::from(call)).filter(|&call| call != board);
            alight = match from {
                None => others.find(|&call| arrival(call) <= label)?,
                Some(call) if call < self.network.first_quay => call,
                Some(_) => others.min_by_key(|&call| {
                    let (connections, times) = (&transit.connections, &layout.times);
                    let hours = connections.hours(times[call].arrival, times[board].departure);
                    let wait = (hours - connections.least_hours) as u64;
                    u64::from(arrival(call)) + wait * u64::from(tree.hour)
                })?,
            };
        }
        None
    }
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq",
    "x86_64+avx2",
    "x86_64+sse4.1"
))]
fn grow(tree: &mut Tree, network: &Network, layout: &Layout, passes: usize) {
    grow_kernel(tree, network, layout, passes);
}

/// Each pass follows all services, in alternating order.
#[inline(always)]
fn grow_kernel(tree: &mut Tree, network: &Network, layout: &Layout, passes: usize) {
    let count = layout.order.len();
    if !network.by_port {
        layout.used().for_each(|slot| tree.arrivals[slot.calls()].fill(LabelVector([FAR; LANES])));
    }
    for pass in 0..passes {
        fill_quays(tree, network);
        for position in 0..count {
            let position = if pass % 2 == 0 { position } else { count - 1 - position };
            let calls = layout.slots[usize::from(layout.order[position])].calls();
            if !network.by_port {
                scan_calls(tree, network, calls);
            } else if pass + 1 < passes {
                scan_ports::<false>(tree, calls);
            } else {
                scan_ports::<true>(tree, calls);
            }
        }
    }
}

/// Land the arrivals so far at the busy ports, and let their cargo wait for up to a week.
#[inline(always)]
fn fill_quays(tree: &mut Tree, network: &Network) {
    tree.arrivals[network.first_quay..].fill(LabelVector([FAR; LANES]));
    for &(call, hour) in &network.landings {
        let (landed, ready) = (tree.arrivals[call as usize].0, tree.arrivals[hour as usize].0);
        tree.arrivals[hour as usize].0 = lanes(|lane| ready[lane].min(landed[lane]));
    }
    for quay in tree.arrivals[network.first_quay..].as_chunks_mut::<QUAY_HOURS>().0 {
        let mut waiting = [FAR; LANES];
        for hour in (0..QUAY_HOURS).chain(0..QUAY_HOURS - 1) {
            waiting = lanes(|lane| quay[hour].0[lane].min(waiting[lane] + tree.hour));
            quay[hour].0 = waiting;
        }
    }
}

/// Follow a service round, boarding from its ports' labels. Only the last pass keeps the arrivals.
#[inline(always)]
fn scan_ports<const KEEP: bool>(tree: &mut Tree, calls: std::ops::Range<usize>) {
    let (steps, arrivals) = (&tree.steps[calls.clone()], &mut tree.arrivals[calls]);
    let mut aboard = [FAR; LANES];
    for (step, arrival) in steps.iter().zip(arrivals.iter_mut()) {
        let here = &mut tree.ports[step.port as usize].0;
        let before = *here;
        *here = lanes(|lane| before[lane].min(aboard[lane]));
        if KEEP {
            arrival.0 = aboard;
        }
        aboard = lanes(|l| aboard[l].min(FAR));
        aboard = lanes(|l| (aboard[l] + step.stay).min(before[l] + step.board) + step.sail);
    }
    // Cargo still on board goes round once more.
    let mut sailed = 0;
    aboard = lanes(|lane| aboard[lane].min(FAR));
    for (step, arrival) in steps[..steps.len() - 1].iter().zip(arrivals) {
        let here = &mut tree.ports[step.port as usize].0;
        let (before, now): (_, [u32; LANES]) = (*here, lanes(|lane| aboard[lane] + sailed));
        *here = lanes(|lane| before[lane].min(now[lane]));
        if KEEP {
            let before = arrival.0;
            arrival.0 = lanes(|lane| before[lane].min(now[lane]));
        }
        sailed = (sailed + step.stay + step.sail).min(FAR - 1);
    }
}

/// Follow a service round, boarding from each other arrival at its ports with that one's own wait.
#[inline(always)]
fn scan_calls(tree: &mut Tree, network: &Network, calls: std::ops::Range<usize>) {
    let mut aboard = [FAR; LANES];
    for call in calls.clone() {
        let (step, (first, last)) = (tree.steps[call], network.transfers[call]);
        let mut ashore = tree.ports[step.port as usize].0;
        for &(other, wait) in &tree.waits[first as usize..last as usize] {
            let arrival = tree.arrivals[other as usize].0;
            ashore = lanes(|lane| ashore[lane].min(arrival[lane] + wait));
        }
        let before = tree.arrivals[call].0;
        let now: [u32; LANES] = lanes(|lane| before[lane].min(aboard[lane]));
        tree.arrivals[call].0 = now;
        aboard = lanes(|lane| (now[lane] + step.stay).min(ashore[lane] + step.board) + step.sail);
    }
    for call in calls.start..calls.end - 1 {
        let (step, before) = (tree.steps[call], tree.arrivals[call].0);
        let now: [u32; LANES] = lanes(|lane| before[lane].min(aboard[lane]));
        tree.arrivals[call].0 = now;
        aboard = lanes(|lane| now[lane] + step.stay + step.sail);
    }
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq",
    "x86_64+avx2",
    "x86_64+sse4.1"
))]
fn choose(
    tree: &Tree,
    network: &Network,
    hour_ticks: u32,
    index: u32,
    limits: &[u32],
    best: &mut [LabelVector],
) {
    choose_kernel(tree, network, hour_ticks, index, limits, best);
}

/// Offer each arrival of a tree to its port.
#[inline(always)]
fn choose_kernel(
    tree: &Tree,
    network: &Network,
    hour_ticks: u32,
    index: u32,
    limits: &[u32],
    best: &mut [LabelVector],
) {
    let limits = limits.as_chunks::<LANES>().0;
    for ((calls, limits), best) in network.at_port.iter().zip(limits).zip(best) {
        let mut least = best.0;
        for (name, &call) in (index << PLACE_BITS..(index + 1) << PLACE_BITS).zip(calls) {
            let arrival = tree.arrivals[usize::from(call)].0;
            least = lanes(|lane| {
                least[lane].min(candidate(arrival[lane], hour_ticks, limits[lane], name))
            });
        }
        best.0 = least;
    }
}

/// The cost of an arrival above its name, or the worst of labels if it is late or out of reach.
#[inline(always)]
pub fn candidate(arrival: u32, hour_ticks: u32, limit: u32, name: u32) -> u32 {
    const TOO_DEAR: u32 = labels::FAR >> HOUR_BITS;
    let hours = arrival & HOURS;
    let ticks = (arrival >> HOUR_BITS).wrapping_sub(hour_ticks.wrapping_mul(hours));
    let refused = (hours as i32 > limit as i32) | ((arrival as i32) < 0);
    ticks.min(TOO_DEAR) << HOUR_BITS | name | if refused { u32::MAX } else { 0 }
}

#[cfg(test)]
mod tests;
