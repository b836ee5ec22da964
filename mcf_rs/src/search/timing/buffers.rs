//! What delays ask of a rotation that is being timed: a vessel more, and hours in the right places.
//!
//! These are rough guides with random weights. The search judges the result by its expected profit.

use fastrand::Rng;

use super::arrivals::Ride;
use super::speeds::Hours;
use crate::delays::{COARSE, Overrun, Punctuality};
use crate::problem::Service;
use crate::schedule::{Passage, WEEK};
use crate::search::context::Context;
use crate::search::delays::CALL_WORK;

const TOLERANCE: f64 = 0.1;

#[derive(Default)]
pub struct Buffers {
    /// Per call. The legs are not padded.
    legs: Vec<Passage>,
    overruns: Vec<Overrun>,
    landed_ffe: Vec<f32>,
    /// The hours that a connection should have to spare, and what they save an FFE.
    margin_hours: i32,
    margin_usd: f32,
    /// For an FFE and an hour that its vessel is late, and for an arrival that is not on time.
    hour_usd: f64,
    arrival_usd: f64,
    punctuality: Punctuality<COARSE>,
}

impl Buffers {
    /// Take a service, and pad its legs: a short one needs more than its share of the spare hours.
    pub fn reset(
        &mut self,
        context: &Context,
        service: &Service,
        legs: &mut [Passage],
        rng: &mut Rng,
    ) {
        let Context { problem, settings, .. } = context;
        self.legs.clear();
        self.legs.extend_from_slice(legs);
        self.overruns.clear();
        self.overruns.extend(service.calls.iter().map(|&port| problem.overrun(port)));
        self.landed_ffe.clear();
        self.landed_ffe.resize(legs.len(), 0.0);
        let padding = 2.0 * settings.leg_padding * rng.f64();
        for (leg, overrun) in legs.iter_mut().zip(&self.overruns) {
            *leg = leg.padded(padding * overrun.expected_hours());
        }
        let mean_hours =
            self.overruns.iter().map(Overrun::expected_hours).sum::<f64>() / legs.len() as f64;
        let margin =
            settings.least_margin + (settings.most_margin - settings.least_margin) * rng.f64();
        self.margin_hours = ((margin * mean_hours) as i32).min(WEEK / 2);
        self.margin_usd = problem.late_usd(settings.margin_saves_hours) as f32;
        self.hour_usd = problem.late_usd(settings.late_cargo_share);
        self.arrival_usd = settings.floor_weight * context.floor_usd;
    }

    #[inline]
    pub fn land(&mut self, call: usize, ffe: f32) {
        self.landed_ffe[call] += ffe;
    }

    /// The same ride with a margin at each connection, if it has any.
    #[inline]
    pub fn with_margins(&self, ride: Ride, ffe: f32) -> Option<Ride> {
        let ends = i32::from(ride.ready.is_some()) + i32::from(ride.due.is_some());
        let moved = |hour: u8, by: i32| (i32::from(hour) + by).rem_euclid(WEEK) as u8;
        (ends > 0 && ffe > 0.0).then(|| Ride {
            hours: ride.hours - ends * self.margin_hours,
            ready: ride.ready.map(|hour| moved(hour, self.margin_hours)),
            due: ride.due.map(|hour| moved(hour, -self.margin_hours)),
            worth_usd: ffe * self.margin_usd,
            ..ride
        })
    }

    /// What some hours cost in fuel, recovery included, and in lateness. Also the work done.
    pub fn cost_usd(&mut self, hours: &Hours) -> (f64, u64) {
        self.punctuality.sail(&self.legs, hours, self.overruns.iter().copied(), TOLERANCE);
        let Punctuality { calls, voyages } = &self.punctuality;
        let mut usd = 0.0;
        for (at, call) in calls.iter().enumerate() {
            usd += self.legs[at].fuel_usd(hours[at])
                + call.recovery_fuel_usd
                + self.hour_usd * f64::from(self.landed_ffe[at]) * call.arrival.mean_hours()
                + self.arrival_usd * (1.0 - call.on_time());
        }
        (usd, (CALL_WORK * calls.len() * (voyages + 2)) as u64)
    }
}
