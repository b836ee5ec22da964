//! The arrivals of one service that cost least in fuel and in missed connections.
//!
//! With the other services fixed, each ride is on time for some arrivals at its two ends and late
//! for the rest. The service, or a block of its calls, is shifted by the number of hours that pays
//! best, again and again. This is block coordinate descent, and the shift is the cut of the modulo
//! network simplex method for periodic timetables (Nachtigall and Opitz, "Solving periodic
//! timetable optimisation problems by modulo simplex calculations", 2008).

use fastrand::Rng;

use super::speeds::MOST_LEGS;
use crate::schedule::{Berths, Passage, WEEK};

/// Outweighs any cargo.
const MISSED_WINDOW_USD: f64 = 1e11;

pub type Arrivals = [i32; MOST_LEGS];

/// Cargo between two calls, of which the second may lie in the next round trip.
#[derive(Clone, Copy, Debug)]
pub struct Ride {
    pub board: u8,
    pub alight: u8,
    /// The most hours for the ride, with the waits at its ends beyond the least connection.
    pub hours: i32,
    /// The hour of the week from which it can leave, and that by which it must arrive to go on.
    pub ready: Option<u8>,
    pub due: Option<u8>,
    pub worth_usd: f32,
}

#[derive(Default)]
pub struct Week {
    pub berths: Berths,
    pub stays: Vec<i32>,
    pub rides: Vec<Ride>,
    /// The hours of a round trip.
    pub hours: i32,
    pub work: u64,
}

impl Week {
    /// The hours that a ride has to spare, its wait before leaving, and its wait after arriving.
    #[inline(always)]
    fn spare(&self, ride: &Ride, arrivals: &Arrivals) -> (i32, i32, i32) {
        let (board, alight) = (usize::from(ride.board), usize::from(ride.alight));
        let departure = arrivals[board] + self.stays[board];
        let arrival = arrivals[alight] + if alight < board { self.hours } else { 0 };
        let before = ride.ready.map_or(0, |hour| (departure - i32::from(hour)).rem_euclid(WEEK));
        let after = ride.due.map_or(0, |hour| (i32::from(hour) - arrival).rem_euclid(WEEK));
        (ride.hours - (before + arrival - departure + after), before, after)
    }

    fn leg_hours(&self, arrivals: &Arrivals, leg: usize) -> i32 {
        let next =
            if leg + 1 == self.stays.len() { arrivals[0] + self.hours } else { arrivals[leg + 1] };
        next - arrivals[leg] - self.stays[leg]
    }

    /// The fuel, and the worth of the rides that are late.
    pub fn cost_usd(&self, legs: &[Passage], arrivals: &Arrivals) -> f64 {
        let fuel =
            (0..legs.len()).map(|leg| legs[leg].fuel_usd(self.leg_hours(arrivals, leg).into()));
        let late = self.rides.iter().filter(|ride| self.spare(ride, arrivals).0 < 0);
        fuel.sum::<f64>() + f64::from(late.map(|ride| ride.worth_usd).sum::<f32>())
    }

    /// Move the whole service to its best place in the week.
    pub fn place(&mut self, legs: &[Passage], arrivals: &mut Arrivals) {
        self.shift(legs, arrivals, 0, legs.len());
    }

    /// Shift blocks of calls, which mostly begin and end at long legs, since those have most play.
    pub fn descend(
        &mut self,
        legs: &[Passage],
        arrivals: &mut Arrivals,
        blocks: usize,
        rng: &mut Rng,
    ) {
        let count = legs.len();
        let weight = |leg: &Passage| leg.distance_nm + 300.0;
        let total: f64 = legs.iter().map(weight).sum();
        let mut leg = || {
            let mut left = rng.f64() * total;
            legs.iter()
                .position(|leg| {
                    left -= weight(leg);
                    left < 0.0
                })
                .unwrap_or(0)
        };
        for _ in 0..blocks {
            let (before, last) = (leg(), leg());
            let calls = ((last + count - before) % count).max(1);
            self.shift(legs, arrivals, (before + 1) % count, calls);
        }
    }

    /// Shift so many `calls` from the `first` on by the best number of hours.
    fn shift(&mut self, legs: &[Passage], arrivals: &mut Arrivals, first: usize, calls: usize) {
        let count = legs.len();
        let block = ((1u128 << calls) - 1) << first;
        let block = (block | block >> count) as u64;
        let moves = |call: usize| block >> call & 1 == 1;
        let ends = [(first + count - 1) % count, (first + calls - 1) % count];
        let [into, out] = ends.map(|leg| self.leg_hours(arrivals, leg));
        let (mut low, mut high) = (-WEEK / 2, WEEK / 2 - 1);
        if calls < count {
            low = low.max(legs[ends[0]].least_hours as i32 - into).min(0);
            high = high.min(out - legs[ends[1]].least_hours as i32).max(0);
        }
        // The change in the worth of the rides on time, from one shift to the next.
        let (span, mut steps) = (high - low + 1, [0.0f32; WEEK as usize + 1]);
        let mut earliest = *arrivals;
        (0..count).filter(|&call| moves(call)).for_each(|call| earliest[call] += low);
        self.work += 10 + span as u64 / 3 + self.rides.len() as u64 / 6;
        for ride in &self.rides {
            let (boards, alights) = (moves(ride.board.into()), moves(ride.alight.into()));
            if !(boards || alights) {
                continue;
            }
            self.work += 1;
            let (spare, before, after) = self.spare(ride, &earliest);
            // An end with a connection gains or loses a week at once, and any other hour by hour.
            let caught =
                if boards && ride.ready.is_some() { (WEEK - before).min(span) } else { span };
            let missed = if alights && ride.due.is_some() { (after + 1).min(span) } else { span };
            let slope = i32::from(boards && ride.ready.is_none())
                - i32::from(alights && ride.due.is_none());
            let cuts = [0, caught.min(missed), caught.max(missed), span];
            for (from, to) in [(cuts[0], cuts[1]), (cuts[1], cuts[2]), (cuts[2], cuts[3])] {
                let spare = spare + WEEK * (i32::from(from >= caught) - i32::from(from >= missed));
                let (from, to) = match slope {
                    1 => (from.max(-spare), to),
                    -1 => (from, to.min(spare + 1)),
                    _ => (from, if spare < 0 { from } else { to }),
                };
                if from < to {
                    steps[from as usize] += ride.worth_usd;
                    steps[to as usize] -= ride.worth_usd;
                }
            }
        }
        let windows: Vec<_> =
            (0..count).filter(|&call| moves(call) && self.berths.windows[call].is_some()).collect();
        let (mut met_usd, mut best) = (0.0, (f64::INFINITY, 0));
        for (by, step) in (low..=high).zip(steps) {
            met_usd += f64::from(step);
            let mut cost_usd = 0.1 * f64::from(by.abs()) - met_usd;
            if calls < count {
                cost_usd += legs[ends[0]].fuel_usd((into + by).into())
                    + legs[ends[1]].fuel_usd((out - by).into());
            }
            let missed =
                windows.iter().filter(|&&call| !self.berths.admit(call, arrivals[call] + by));
            cost_usd += MISSED_WINDOW_USD * missed.count() as f64;
            if cost_usd < best.0 {
                best = (cost_usd, by);
            }
        }
        (0..count).filter(|&call| moves(call)).for_each(|call| arrivals[call] += best.1);
    }
}
