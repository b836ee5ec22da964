//! How late the vessels of one service are in the long run, and what catching up costs.

use std::borrow::Cow;

use super::{GRACE_HOURS, HOURLY, Lateness, Overrun};
use crate::problem::{PortId, Problem, Service};
use crate::schedule::{CallTime, Passage, call_times, passages};

/// A service that can barely catch up forgets its past slowly, but never this slowly.
const MOST_VOYAGES: usize = 3000;

/// A call, and the leg that leaves it.
#[derive(Clone, Debug)]
pub struct Call<const N: usize> {
    pub arrival: Lateness<N>,
    pub departure: Lateness<N>,
    /// The hours that the leg can make up.
    pub buffer_hours: f64,
    pub recovery_fuel_usd: f64,
    overrun: Overrun,
}

impl<const N: usize> Call<N> {
    pub fn on_time(&self) -> f64 {
        self.arrival.at_most(GRACE_HOURS).min(1.0)
    }

    /// The mean of what a leg costs beyond its plan.
    fn recovery_usd(&self, leg: &Passage, hours: f64) -> f64 {
        let (chances, extra_usd) = (&self.departure.0, |made_up| leg.recovery_usd(hours, made_up));
        let (whole, part) = Lateness::<N>::cells_within(self.buffer_hours);
        let within = (1..=whole).map(|cell| chances[cell] * extra_usd(Lateness::<N>::hours(cell)));
        let last_hours = (whole as f64 + 0.5 * part) * Lateness::<N>::CELL_HOURS;
        let beyond = chances[whole + 1..].iter().sum::<f64>() - part * chances[whole + 1];
        within.sum::<f64>()
            + part * chances[whole + 1] * extra_usd(last_hours)
            + beyond * extra_usd(self.buffer_hours)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Punctuality<const N: usize> {
    pub calls: Vec<Call<N>>,
    /// Those that were sailed until the lateness repeated.
    pub voyages: usize,
}

impl Punctuality<HOURLY> {
    /// To the precision of every figure that is shown.
    pub fn published(
        problem: &Problem,
        service: &Service,
        overrun: impl Fn(PortId) -> Overrun,
    ) -> Self {
        Self::of(problem, service, overrun, 1e-5)
    }
}

impl<const N: usize> Punctuality<N> {
    /// That of a feasible service. `tolerance` bounds the error in a chance.
    pub fn of(
        problem: &Problem,
        service: &Service,
        overrun: impl Fn(PortId) -> Overrun,
        tolerance: f64,
    ) -> Self {
        let legs: Vec<_> = passages(problem, service).collect();
        let overruns = service.calls.iter().map(|&port| overrun(port));
        let (mut found, mut hours) = (Punctuality::default(), Cow::from(&service.timetable.hours));
        if hours.len() < legs.len() {
            hours = call_times(problem, service).iter().map(CallTime::leg_hours).collect();
        }
        found.sail(&legs, &hours, overruns, tolerance);
        found
    }

    /// That of a partner's service, which keeps its timetable.
    pub fn kept(calls: usize) -> Self {
        Punctuality { calls: vec![Self::punctual(Overrun::default(), 0.0); calls], voyages: 0 }
    }

    fn punctual(overrun: Overrun, buffer_hours: f64) -> Call<N> {
        let (arrival, departure) = (Lateness::PUNCTUAL, Lateness::PUNCTUAL);
        Call { arrival, departure, buffer_hours, recovery_fuel_usd: 0.0, overrun }
    }

    /// Sail some legs round and round until the lateness repeats.
    ///
    /// What is left of the start shrinks by nearly the same factor with each voyage, so every third
    /// voyage leaps to the end of that series (Aitken's method).
    pub fn sail(
        &mut self,
        legs: &[Passage],
        hours: &[f64],
        overruns: impl Iterator<Item = Overrun>,
        tolerance: f64,
    ) {
        let buffers = legs.iter().zip(hours).map(|(leg, &hours)| leg.buffer_hours(hours));
        self.calls.clear();
        self.calls.extend(overruns.zip(buffers).map(|(o, hours)| Self::punctual(o, hours)));
        let (mut start, mut last_change, mut voyages) = (self.guess(), f64::INFINITY, 0);
        let mut factor = 0.0;
        loop {
            let mut end = self.record_voyage(start);
            voyages += 1;
            let change: f64 = end.0.iter().zip(&start.0).map(|(a, b)| (a - b).abs()).sum();
            if voyages % 3 != 1 {
                factor = (change / last_change).min(0.999);
            }
            if change <= tolerance * (1.0 - factor) || voyages == MOST_VOYAGES {
                break;
            }
            if voyages % 3 == 0 {
                let leap = factor / (1.0 - factor);
                let ends = end.0.iter_mut().zip(&start.0);
                ends.for_each(|(end, start)| *end = (*end + leap * (*end - start)).max(0.0));
                let total = end.total();
                end.0.iter_mut().for_each(|chance| *chance /= total);
            }
            (start, last_change) = (end, change);
        }
        for ((call, leg), &hours) in self.calls.iter_mut().zip(legs).zip(hours) {
            call.recovery_fuel_usd = call.recovery_usd(leg, hours);
        }
        self.voyages = voyages;
    }

    /// The lateness of a random walk between two walls, with the drift and the spread of a voyage.
    fn guess(&self) -> Lateness<N> {
        let sum = |of: fn(&Call<N>) -> f64| self.calls.iter().map(of).sum::<f64>();
        let spare_hours = sum(|call| call.buffer_hours - call.overrun.expected_hours());
        let variance = sum(|call| call.overrun.variance());
        if variance == 0.0 {
            return Lateness::PUNCTUAL;
        }
        let decay = 2.0 * spare_hours / variance * Lateness::<N>::CELL_HOURS;
        let (factor, mut weight) = ((-decay.abs().min(100.0 / N as f64)).exp(), 1.0);
        let mut guess = Lateness::NEVER;
        for chance in &mut guess.0 {
            (*chance, weight) = (weight, weight * factor);
        }
        if decay < 0.0 {
            guess.0.reverse();
        }
        let total = guess.total();
        Lateness(guess.0.map(|chance| chance / total))
    }

    fn record_voyage(&mut self, mut lateness: Lateness<N>) -> Lateness<N> {
        for call in &mut self.calls {
            call.arrival = lateness;
            lateness.overrun(&call.overrun);
            call.departure = lateness;
            lateness = lateness.less(call.buffer_hours);
        }
        lateness
    }

    /// The lateness on arrival after so many legs, of a vessel that leaves a call with this one.
    pub fn arriving(&self, departure: &Lateness<N>, call: usize, legs: usize) -> Lateness<N> {
        let mut lateness = departure.less(self.calls[call].buffer_hours);
        for call in self.calls.iter().cycle().skip(call + 1).take(legs - 1) {
            lateness.overrun(&call.overrun);
            lateness = lateness.less(call.buffer_hours);
        }
        lateness
    }

    /// The lateness with which that vessel leaves the same call on its next voyage.
    pub fn leaving_again(&self, departure: &Lateness<N>, call: usize) -> Lateness<N> {
        let mut lateness = self.arriving(departure, call, self.calls.len());
        lateness.overrun(&self.calls[call].overrun);
        lateness
    }

    /// The arrivals of a week that are on time.
    pub fn on_time(&self) -> f64 {
        self.calls.iter().map(Call::on_time).sum()
    }

    pub fn recovery_fuel_usd(&self) -> f64 {
        self.calls.iter().map(|call| call.recovery_fuel_usd).sum()
    }
}
