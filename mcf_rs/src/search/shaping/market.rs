//! A service's prospects by pair of ports, and what a rotation would earn from them.

use super::guess::Guess;
use crate::flow::priced::Prospect;
use crate::flow::vector::bits;
use crate::problem::{PortId, SERVICE_CALLS};

/// One value for each [`crate::flow::priced::Source`].
pub type BySource = [f32; 4];
/// Cargo is loaded in so many grades of worth, the best first.
const GRADES: usize = 16;
const LEAST_PLAY_HOURS: f32 = 6.0;

/// The cargo between two ports. The part that is on time falls evenly as the ride gets slower.
#[derive(Clone, Copy, Default)]
struct Trade {
    ffe: BySource,
    usd: BySource,
    /// The hours by which none is on time, and the part that each hour less adds. Until the trade is
    /// complete they hold the sums of the limits and of their squares, by worth.
    last_hours: BySource,
    per_hour: BySource,
    grades: [u8; 4],
    all_usd: f32,
}

/// Cargo that is on time.
#[derive(Clone, Copy)]
struct Ride {
    trade: u32,
    legs: u32,
    share: BySource,
}

#[derive(Default)]
pub struct Market {
    ports: usize,
    /// By `[from][to]`: a position among the trades, of which the first is empty.
    positions: Vec<u32>,
    trades: Vec<Trade>,
    rides: Vec<Ride>,
    /// Per grade: the legs, the FFE and the worth of cargo that competes for room.
    waiting: [Vec<(u32, f32, f32)>; GRADES],
}

/// When a rotation leaves each call, and when it reaches each, twice round.
pub struct Times {
    pub departures: [f32; SERVICE_CALLS],
    pub arrivals: [f32; 2 * SERVICE_CALLS],
}

impl Market {
    pub fn fill(&mut self, ports: usize, prospects: &[Prospect], guess: &Guess) {
        self.ports = ports;
        self.positions.clear();
        self.positions.resize(ports * ports, 0);
        self.trades.clear();
        self.trades.push(Trade::default());
        let (mut all_ffe, mut all_usd) = (1e-6, 1e-6);
        for &Prospect { ports: [from, to], source, ffe, usd_per_ffe, hours, .. } in prospects {
            let position = &mut self.positions[from * ports + to];
            if *position == 0 {
                *position = self.trades.len() as u32;
                self.trades.push(Trade::default());
            }
            let (trade, at) = (&mut self.trades[*position as usize], source as usize);
            let usd = guess.weights[at] * ffe * usd_per_ffe.max(1.0);
            trade.ffe[at] += ffe;
            trade.usd[at] += usd;
            trade.last_hours[at] += usd * hours;
            trade.per_hour[at] += usd * hours * hours;
            (all_ffe, all_usd) = (all_ffe + ffe, all_usd + usd);
        }
        let per_usd = GRADES as f32 / 3.0 * all_ffe / all_usd;
        for trade in &mut self.trades[1..] {
            for at in 0..4 {
                let usd = trade.usd[at] + 1e-6;
                let mean = trade.last_hours[at] / usd;
                let spread = (3.0 * (trade.per_hour[at] / usd - mean * mean)).max(0.0).sqrt();
                let play = LEAST_PLAY_HOURS + guess.play * mean;
                trade.last_hours[at] = mean + spread + 1.3 * play;
                trade.per_hour[at] = 0.5 / (spread + play);
                trade.grades[at] =
                    (per_usd * usd / (trade.ffe[at] + 1e-3)).min(GRADES as f32 - 1.0) as u8;
            }
            trade.all_usd = trade.usd.iter().sum();
        }
    }

    /// The worth of the cargo between two ports, either way.
    pub fn between_usd(&self, one: usize, other: usize) -> f32 {
        let usd = |from, to| self.trades[self.positions[from * self.ports + to] as usize].all_usd;
        usd(one, other) + usd(other, one)
    }

    /// What a rotation would earn with room for all that is on time. [`Market::left_usd`] may follow.
    pub fn offered_usd(&mut self, calls: &[PortId], times: &Times) -> f32 {
        let count = calls.len();
        let (mut ports, mut repeats) = ([0; 2 * SERVICE_CALLS], [0u32; SERVICE_CALLS]);
        // Per place, twice round: how many places back its port was last called at.
        let mut since = [count; 2 * SERVICE_CALLS];
        for (at, port) in calls.iter().enumerate() {
            (ports[at], ports[at + count]) = (port.index(), port.index());
            for before in (0..at).filter(|&before| calls[before] == *port) {
                since[at] = since[at].min(at - before);
                since[before] = since[before].min(count + before - at);
                (repeats[at], repeats[before]) =
                    (repeats[at] | 1 << before, repeats[before] | 1 << at);
            }
        }
        since.copy_within(..count, count);
        self.rides.clear();
        let mut usd = [0.0; 4];
        for board in 0..count {
            let positions = &self.positions[ports[board] * self.ports..][..self.ports];
            for alight in (board + 1..board + count).take_while(|&at| ports[at] != ports[board]) {
                let position = positions[ports[alight]];
                if position == 0 || since[alight] < alight - board {
                    continue;
                }
                let trade = &self.trades[position as usize];
                let hours = times.arrivals[alight] - times.departures[board];
                let end = if alight < count { alight } else { alight - count };
                let part = match (repeats[board], repeats[end]) {
                    (0, _) | (_, 0) => 1.0,
                    (from, to) => 1.0 / turns(from | 1 << board, to | 1 << end),
                };
                let share: BySource = std::array::from_fn(|at| {
                    let share = (trade.last_hours[at] - hours) * trade.per_hour[at];
                    let share = if share > 0.0 { share } else { 0.0 };
                    part * if share < 1.0 { share } else { 1.0 }
                });
                (0..4).for_each(|at| usd[at] += share[at] * trade.usd[at]);
                let legs = (1u64 << alight) - (1 << board);
                self.rides.push(Ride {
                    trade: position,
                    legs: ((legs | legs >> count) & ((1 << count) - 1)) as u32,
                    share,
                });
            }
        }
        usd.iter().sum()
    }

    /// The worth of the part of that for which there is no room, if the best is loaded first.
    pub fn left_usd(&mut self, capacity_ffe: f32) -> f32 {
        let mut loads = [0.0f32; SERVICE_CALLS + 1];
        for &Ride { trade, legs, share } in &self.rides {
            let ffe: f32 = (0..4).map(|at| share[at] * self.trades[trade as usize].ffe[at]).sum();
            let legs = u64::from(legs);
            bits(legs & !(legs << 1)).for_each(|leg| loads[leg] += ffe);
            bits(!legs & legs << 1).for_each(|leg| loads[leg] -= ffe);
        }
        let (mut full, mut load) = (0u32, 0.0);
        for (leg, rise) in loads[..SERVICE_CALLS].iter().enumerate() {
            load += rise;
            full |= u32::from(load > capacity_ffe) << leg;
        }
        if full == 0 {
            return 0.0;
        }
        for &Ride { trade, legs, share } in self.rides.iter().filter(|ride| ride.legs & full != 0) {
            let Trade { ffe, usd, grades, .. } = &self.trades[trade as usize];
            for at in (0..4).filter(|&at| share[at] * ffe[at] > 0.0) {
                let cargo = (legs & full, share[at] * ffe[at], share[at] * usd[at]);
                self.waiting[usize::from(grades[at])].push(cargo);
            }
        }
        let (mut room, mut left_usd, mut filled) = ([capacity_ffe; SERVICE_CALLS], 0.0, 0);
        for (legs, ffe, usd) in self.waiting.iter_mut().rev().flat_map(|cargo| cargo.drain(..)) {
            if legs & filled != 0 {
                left_usd += usd;
                continue;
            }
            let loaded = bits(legs.into())
                .fold(ffe, |ffe, leg| if room[leg] < ffe { room[leg] } else { ffe });
            for leg in bits(legs.into()) {
                room[leg] -= loaded;
                filled |= u32::from(room[leg] <= 0.0) << leg;
            }
            left_usd += usd * (1.0 - loaded / ffe);
        }
        left_usd
    }
}

/// How often a rotation goes from one set of its calls to another.
fn turns(from: u32, to: u32) -> f32 {
    let is_from = |call: usize| from >> call & 1 == 1;
    let mut was_from = is_from((from | to).ilog2() as usize);
    let turn = |&call: &usize| std::mem::replace(&mut was_from, is_from(call)) && !is_from(call);
    bits((from | to).into()).filter(turn).count() as f32
}
