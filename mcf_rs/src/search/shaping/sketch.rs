//! Annealing one service's calls and vessels against a [`Market`].

use fastrand::Rng;

use super::guess::Guess;
use super::market::{Market, Times};
use crate::problem::{PortId, SERVICE_CALLS, legs};
use crate::schedule::{WEEK_HOURS, mile_usd};
use crate::search::context::Context;
use crate::search::edit::tidy;

/// The profit of calls that cannot be sailed, from which any that can are a gain.
const IMPOSSIBLE_USD: f32 = -1e15;

/// A service that sails all its legs at one speed, by the shortest routes.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub calls: Vec<PortId>,
    pub vessels: u32,
    speed_knots: f32,
    pub profit_usd: f32,
}

pub struct Sketcher<'a> {
    pub context: &'a Context,
    pub guess: &'a Guess,
    pub market: &'a mut Market,
    pub class: usize,
    pub most_calls: usize,
    /// By their number: what its vessels cost. It can have no more.
    pub vessels_usd: Vec<f32>,
    /// The calls that it goes on from, if its other legs are to pay for being new.
    pub old: &'a [PortId],
    pub rng: &'a mut Rng,
    pub work: &'a mut u64,
}

impl Sketcher<'_> {
    /// Some calls, with the vessels that sail them at about this speed.
    pub fn begin(&mut self, calls: Vec<PortId>, speed_knots: f64) -> Sketch {
        let mut sketch = Sketch { calls, speed_knots: speed_knots as f32, ..Sketch::default() };
        sketch.profit_usd = self.profit_usd(&mut sketch, 0.0, f32::MIN).unwrap_or(IMPOSSIBLE_USD);
        sketch
    }

    /// The best sketch within the steps, as the temperature falls evenly to nothing.
    pub fn anneal(&mut self, mut now: Sketch) -> Sketch {
        let Guess { steps, hot_usd, .. } = *self.guess;
        let (mut best, mut next) = (now.clone(), Sketch::default());
        let mut prizes_usd = vec![0.0; self.context.problem.ports.len()];
        self.add_prizes(&mut prizes_usd, &now.calls, &[], 1.0);
        for step in 0..steps {
            next.calls.clone_from(&now.calls);
            next.speed_knots = now.speed_knots;
            let Some(weeks) = self.alter(&mut next.calls, &prizes_usd) else { continue };
            let temperature_usd = hot_usd * (1.0 - step as f32 / steps as f32);
            let least_usd = now.profit_usd + temperature_usd * (1.0 - self.rng.f32()).ln();
            let Some(profit_usd) = self.profit_usd(&mut next, weeks, least_usd) else { continue };
            next.profit_usd = profit_usd;
            self.add_prizes(&mut prizes_usd, &next.calls, &now.calls, 1.0);
            self.add_prizes(&mut prizes_usd, &now.calls, &next.calls, -1.0);
            std::mem::swap(&mut now, &mut next);
            if now.profit_usd > best.profit_usd {
                best.clone_from(&now);
            }
        }
        best
    }

    /// Add each port's cargo with the ports that are in `calls` and not in `others`.
    fn add_prizes(
        &mut self,
        prizes_usd: &mut [f32],
        calls: &[PortId],
        others: &[PortId],
        sign: f32,
    ) {
        for (at, called) in calls.iter().enumerate() {
            if !others.contains(called) && !calls[..at].contains(called) {
                for (port, prize_usd) in prizes_usd.iter_mut().enumerate() {
                    *prize_usd += sign * self.market.between_usd(called.index(), port);
                }
                *self.work += prizes_usd.len() as u64 / 4;
            }
        }
    }

    /// Change the calls, and say by what part of a week the round trip should be lengthened.
    fn alter(&mut self, calls: &mut Vec<PortId>, prizes_usd: &[f32]) -> Option<f32> {
        *self.work += 12;
        let (count, at) = (calls.len(), self.rng.usize(..calls.len()));
        calls.rotate_left(at);
        match self.rng.u8(..20) {
            0..6 => self.insert(calls, prizes_usd)?,
            6..8 => {
                self.insert(calls, prizes_usd)?;
                self.insert(calls, prizes_usd)?;
            }
            8..11 => drop(calls.remove(0)),
            11 => drop(calls.drain(..self.rng.usize(2..5).min(count))),
            12..15 => {
                self.insert(calls, prizes_usd)?;
                calls.remove(self.rng.usize(..calls.len()));
            }
            15..17 => {
                let port = calls.remove(0);
                self.place(calls, port)?;
            }
            17..19 => {
                let most = if self.rng.bool() { count } else { count.min(4) };
                calls[..self.rng.usize(2..=most)].reverse();
            }
            _ => return Some(if self.rng.bool() { 1.0 } else { -1.0 }),
        }
        tidy(calls);
        (2..=self.most_calls).contains(&calls.len()).then(|| 0.8 * (self.rng.f32() - 0.5))
    }

    /// Of a few ports, near or far, add one whose cargo could pay for its detour.
    fn insert(&mut self, calls: &mut Vec<PortId>, prizes_usd: &[f32]) -> Option<()> {
        let Context { problem, distances, .. } = self.context;
        let mut best = (0.0, None);
        let is_near = self.rng.u8(..3) > 0;
        for _ in 0..if is_near { 3 } else { 8 } {
            let port = match is_near {
                true => {
                    distances.near(self.class, calls[self.rng.usize(..calls.len())], self.rng)?
                }
                false => PortId(self.rng.usize(..prizes_usd.len()) as u16),
            };
            let usd = prizes_usd[port.index()]
                * self.rng.f32()
                * if calls.contains(&port) { 0.2 } else { 1.0 };
            if usd > best.0 && distances.admits(self.class, port) {
                best = (usd, Some(port));
            }
        }
        let (port, class) = (best.1?, &problem.classes[self.class]);
        let detour_usd = 0.5 * mile_usd(problem, class) as f32 * self.place(calls, port)?;
        (prizes_usd[port.index()] > 0.5 * (detour_usd + problem.call_usd(class, port) as f32))
            .then_some(())
    }

    /// Put a port where it adds few miles, and say how many.
    fn place(&mut self, calls: &mut Vec<PortId>, port: PortId) -> Option<f32> {
        let nm = |from, to| self.context.distances.nm(self.class, from, to);
        let mut best = (f32::INFINITY, None);
        for (leg, (from, to)) in
            legs(calls).enumerate().filter(|(_, leg)| leg.0 != port && leg.1 != port)
        {
            let detour_nm = (nm(from, port) + nm(port, to) - nm(from, to)).max(0.0);
            let noisy_nm = (detour_nm + 200.0) * (1.0 + 2.0 * self.rng.f32());
            if noisy_nm < best.0 {
                best = (noisy_nm, Some((leg, detour_nm)));
            }
        }
        *self.work += calls.len() as u64 / 2;
        let (leg, detour_nm) = best.1?;
        calls.insert(leg + 1, port);
        Some(detour_nm)
    }

    fn new_legs(&self, calls: &[PortId]) -> usize {
        let is_old = |(from, to)| {
            let (old, last) = (self.old, self.old.len() - 1);
            (old[last], old[0]) == (from, to) || old.windows(2).any(|leg| leg == [from, to])
        };
        if self.old.is_empty() { 0 } else { legs(calls).filter(|&leg| !is_old(leg)).count() }
    }

    /// Give a sketch the vessels for its speed and so many `weeks` more. Say what it then earns, if
    /// that is at least `least_usd`.
    fn profit_usd(&mut self, sketch: &mut Sketch, weeks: f32, least_usd: f32) -> Option<f32> {
        let Context { problem, distances, .. } = self.context;
        let (class, count) = (&problem.classes[self.class], sketch.calls.len());
        // Per call: its stay, the hours of its leg that cover no miles, and the miles.
        let mut parts = [(0.0, 0.0, 0.0); SERVICE_CALLS];
        let (mut all_nm, mut fixed_hours, mut cost_usd) = (1.0, 0.0, 0.0);
        for (part, (from, to)) in parts.iter_mut().zip(legs(&sketch.calls)) {
            let (nm, via) = distances.shortest(self.class, from, to);
            let mut held_hours = problem.pilot_hours(from, to) as f32;
            if self.guess.padding > 0.0 {
                held_hours += self.guess.padding * problem.overrun(from).expected_hours() as f32;
            }
            *part = (problem.stay_hours(from) as f32, held_hours, nm);
            (all_nm, fixed_hours) = (all_nm + nm, fixed_hours + part.0 + part.1);
            cost_usd += problem.call_usd(class, from) + class.fee_usd(via)?;
        }
        all_nm.is_finite().then_some(())?;
        let weeks_at = |knots: f32| (all_nm / knots + fixed_hours) / WEEK_HOURS as f32;
        // Each leg may lose an hour by being rounded up.
        let least_weeks =
            weeks_at(problem.top_speed_knots(class) as f32) + count as f32 / WEEK_HOURS as f32;
        let fewest = least_weeks as usize + 1;
        let most = self.vessels_usd.len() - 1;
        (fewest <= most).then_some(())?;
        let vessels = ((weeks_at(sketch.speed_knots) + weeks + 0.5) as usize).clamp(fewest, most);
        let trip_hours = vessels as f32 * WEEK_HOURS as f32;
        let knots = (all_nm / (trip_hours - fixed_hours)).max(class.min_speed_knots as f32);
        (sketch.vessels, sketch.speed_knots) = (vessels as u32, knots);
        let sea_days = f64::from(all_nm / knots) / 24.0;
        let tonnes = sea_days * class.burn_tonnes_per_day(knots.into())
            + (7.0 * vessels as f64 - sea_days) * class.idle_burn_tonnes_per_day;
        let cost_usd = (cost_usd + problem.fuel_usd(tonnes)) as f32
            + self.vessels_usd[vessels]
            + self.guess.new_leg_usd * self.new_legs(&sketch.calls) as f32;

        let mut times =
            Times { departures: [0.0; SERVICE_CALLS], arrivals: [0.0; 2 * SERVICE_CALLS] };
        let (mut hours, pace) = (0.0, (trip_hours - fixed_hours) / all_nm);
        for (call, (stay, held, nm)) in parts[..count].iter().enumerate() {
            (times.arrivals[call], times.arrivals[call + count]) = (hours, hours + trip_hours);
            times.departures[call] = hours + stay;
            hours += stay + held + pace * nm;
        }
        *self.work += (10 + count * count / 7) as u64;
        let most_usd = self.market.offered_usd(&sketch.calls, &times) - cost_usd;
        (most_usd >= least_usd).then_some(())?;
        *self.work += (count * count / 4) as u64;
        Some(most_usd - self.market.left_usd(class.capacity_ffe as f32))
            .filter(|&usd| usd >= least_usd)
    }
}
