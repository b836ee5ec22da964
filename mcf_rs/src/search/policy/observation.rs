//! What the edit policy sees of a network, kept up to date as the search moves.

use super::table::move_key;
use super::{ACTIONS, action_names};
use crate::cargo::{Loop, Resource};
use crate::flow::priced::Usage;
use crate::problem::{PortId, Problem, VesselClass, Via, legs};
use crate::schedule::{Voyage, WEEK_HOURS};
use crate::search::context::Context;
use crate::search::state::{ScratchSpace, State};

/// The cargo that is missed is looked at again after so many changes.
const CHANGES_PER_LOOK: u32 = 4;

/// The calls of a service, and any stays of its own.
type Visits<'a> = (&'a [PortId], &'a [f64]);

/// A class's figures, in the form that is quickest to use.
pub struct ClassFigures {
    pub key: u64,
    pub capacity_ffe: f32,
    pub week_usd: f32,
    pub design_knots: f32,
    pub top_knots: f32,
    least_knots: f32,
    /// The fuel for a mile at one knot. It goes with the square of the speed.
    mile_usd: f32,
    fees_usd: [f32; 4],
    /// Per port.
    calls_usd: Vec<f32>,
    /// Per pair of ports, if there is any optional rule: the most that they let one lane load.
    lanes_ffe: Vec<f32>,
}

impl ClassFigures {
    /// The most that one lane is thought to load between two of its calls.
    #[inline]
    pub fn lane_ffe(&self, from: PortId, to: PortId) -> f32 {
        let pair = from.index() * self.calls_usd.len() + to.index();
        self.lanes_ffe.get(pair).copied().unwrap_or(0.5 * self.capacity_ffe)
    }

    fn new(problem: &Problem, class: &VesselClass, is_ruled: bool) -> Self {
        let mut lanes_ffe = Vec::new();
        for from in problem.port_ids().filter(|_| is_ruled) {
            lanes_ffe.extend(problem.port_ids().map(|to| {
                let limits_ffe = Loop::shuttle_ffe(problem, class, [from, to]);
                let others = Resource::ALL.into_iter().filter(|each| each.is_used_by(None));
                let half_ffe = 0.5 * limits_ffe[Resource::Slots as usize];
                others.fold(half_ffe, |ffe, each| ffe.min(limits_ffe[each as usize])) as f32
            }));
        }
        ClassFigures {
            lanes_ffe,
            key: key(&class.name),
            capacity_ffe: class.capacity_ffe as f32,
            week_usd: 7.0 * class.daily_rate_usd as f32,
            design_knots: class.design_speed_knots as f32,
            top_knots: problem.top_speed_knots(class) as f32,
            least_knots: class.min_speed_knots as f32,
            mile_usd: (problem.fuel_usd(class.burn_tonnes_per_day(1.0)) / 24.0) as f32,
            fees_usd: Via::ALL.map(|via| class.fee_usd(via).unwrap_or(0.0) as f32),
            calls_usd: problem
                .port_ids()
                .map(|port| problem.call_usd(class, port) as f32)
                .collect(),
        }
    }

    /// The speed of a round trip, which may be above the top speed.
    pub fn knots(&self, trip: &RoundTrip, vessels: f32) -> f32 {
        trip.nm / (WEEK_HOURS as f32 * vessels - trip.stay_hours).max(1.0)
    }

    /// The vessels that a round trip needs at a speed, not rounded.
    pub fn weeks(&self, trip: &RoundTrip, knots: f32) -> f32 {
        (trip.nm / knots + trip.stay_hours) / WEEK_HOURS as f32
    }

    pub fn cost_usd(&self, trip: &RoundTrip, vessels: f32) -> f32 {
        let knots = self.knots(trip, vessels).max(self.least_knots).min(self.top_knots);
        trip.fixed_usd + vessels * self.week_usd + trip.nm * self.mile_usd * knots * knots
    }
}

#[derive(Clone, Copy, Default)]
pub struct RoundTrip {
    pub nm: f32,
    /// With the pilotage.
    pub stay_hours: f32,
    /// Port calls and canals.
    pub fixed_usd: f32,
}

#[derive(Clone, Default)]
pub struct ServiceFigures {
    /// By the shortest routes, and what the service's own routes add to that.
    pub trip: RoundTrip,
    pub detour: RoundTrip,
    pub vessels: f32,
    pub cost_usd: f32,
    /// The hours of a mile.
    pub pace: f32,
    /// At that pace by the shortest routes: the arrival at each call, and at the first again.
    pub arrivals: Vec<f32>,
    /// The same for any service with this class and these legs.
    pub key: u64,
    /// Whether it is still as in the reference network.
    pub is_kept: bool,
    /// The edits of it that were tried since it last changed.
    pub tries: f32,
}

pub struct Observation {
    pub usage: Usage,
    pub classes: Vec<ClassFigures>,
    pub spare_vessels: Vec<f32>,
    /// Per slot.
    pub services: Vec<ServiceFigures>,
    pub move_keys: [u64; ACTIONS],
    /// Per port.
    pub port_keys: Vec<u64>,
    /// Those of the partners' services that are taken count too.
    pub port_calls: Vec<f32>,
    pub stay_hours: Vec<f32>,
    /// Both ways.
    pilot_hours: Vec<f32>,
    changes: u32,
}

impl Observation {
    pub fn new(context: &Context) -> Self {
        let problem = &*context.problem;
        Observation {
            usage: Usage::default(),
            classes: problem
                .classes
                .iter()
                .map(|c| ClassFigures::new(problem, c, context.commodities.rules.any()))
                .collect(),
            spare_vessels: Vec::new(),
            services: vec![ServiceFigures::default(); context.slots],
            move_keys: action_names().map(move_key),
            port_keys: problem.ports.iter().map(|port| key(&port.code)).collect(),
            port_calls: vec![0.0; problem.ports.len()],
            stay_hours: problem.port_ids().map(|port| problem.stay_hours(port) as f32).collect(),
            pilot_hours: problem.ports.iter().map(|port| 2.0 * port.pilot_hours as f32).collect(),
            changes: 0,
        }
    }

    /// Look at a state afresh.
    pub fn begin(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        self.changes = 0;
        self.follow(context, state, scratch);
    }

    /// Look at a state that differs by one move from the last.
    pub fn follow(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        let Context { problem, commodities, reference, .. } = context;
        if self.changes.is_multiple_of(CHANGES_PER_LOOK) {
            self.usage.update_missed(&state.flow, commodities, &mut scratch.sweep);
        }
        self.changes += 1;
        self.usage.update_carried(&state.flow, commodities);
        scratch.spend(4 * context.commodity_count);
        self.spare_vessels = problem.classes.iter().map(|class| class.vessels as f32).collect();
        self.port_calls.fill(0.0);
        for port in state.plan.partners.iter().flat_map(|&at| &problem.partners[at].calls) {
            self.port_calls[port.index()] += 1.0;
        }
        for (slot, service) in state.plan.services.iter().enumerate() {
            let mut figures = std::mem::take(&mut self.services[slot]);
            let (class, calls) = (&self.classes[service.class], &service.calls);
            let trip = self.round_trip(context, service.class, (calls, &service.stays));
            let nm = Voyage::of(problem, service);
            let own = RoundTrip {
                nm: nm.distance_nm as f32,
                fixed_usd: (service.legs())
                    .map(|(from, _, via)| {
                        class.calls_usd[from.index()] + class.fees_usd[via as usize]
                    })
                    .sum(),
                ..trip
            };
            let (nm, fixed_usd) = (own.nm - trip.nm, own.fixed_usd - trip.fixed_usd);
            (figures.trip, figures.detour) = (trip, RoundTrip { nm, fixed_usd, stay_hours: 0.0 });
            figures.vessels = state.plan.vessels(slot) as f32;
            figures.cost_usd = class.cost_usd(&own, figures.vessels);
            figures.pace = 1.0 / class.knots(&own, figures.vessels).max(class.least_knots);
            self.arrivals(
                context,
                service.class,
                (calls, &service.stays),
                figures.pace,
                &mut figures.arrivals,
            );
            let key = legs(calls)
                .fold(class.key, |key, (from, to)| key.wrapping_add(self.leg_key(from, to)));
            if key != std::mem::replace(&mut figures.key, key) {
                figures.tries = 0.0;
            }
            figures.is_kept = reference.as_ref().is_some_and(|r| match r.services.get(slot) {
                Some(old) => old == service,
                None => calls.is_empty(),
            });
            self.spare_vessels[service.class] -= figures.vessels;
            calls.iter().for_each(|port| self.port_calls[port.index()] += 1.0);
            self.services[slot] = figures;
        }
    }

    /// By the shortest routes. It is infinitely long if a leg is forbidden.
    #[inline]
    pub fn round_trip(&self, context: &Context, class: usize, (calls, stays): Visits) -> RoundTrip {
        let (figures, mut trip) = (&self.classes[class], RoundTrip::default());
        for (call, (from, to)) in legs(calls).enumerate() {
            let (nm, via) = context.distances.shortest(class, from, to);
            trip.nm += nm;
            trip.stay_hours += self.port_hours(from, stays.get(call));
            trip.fixed_usd += figures.calls_usd[from.index()] + figures.fees_usd[via as usize];
        }
        trip
    }

    #[inline]
    pub fn arrivals(
        &self,
        context: &Context,
        class: usize,
        (calls, stays): Visits,
        pace: f32,
        arrivals: &mut Vec<f32>,
    ) {
        let mut hours = 0.0;
        arrivals.clear();
        arrivals.push(hours);
        arrivals.extend(legs(calls).enumerate().map(|(call, (from, to))| {
            hours += self.port_hours(from, stays.get(call))
                + pace * context.distances.nm(class, from, to);
            hours
        }));
    }

    #[inline]
    fn port_hours(&self, port: PortId, stay: Option<&f64>) -> f32 {
        let stay = stay.map_or(self.stay_hours[port.index()], |&hours| hours as f32);
        stay + self.pilot_hours[port.index()]
    }

    #[inline]
    pub fn leg_key(&self, from: PortId, to: PortId) -> u64 {
        mix(self.port_keys[from.index()].rotate_left(23), self.port_keys[to.index()])
    }
}

/// A hash of a name, which is part of the checkpoint's format: FNV-1a, mixed.
pub fn key(name: &str) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    mix(name.bytes().fold(0xcbf2_9ce4_8422_2325, step), 0)
}

#[inline]
pub fn mix(one: u64, other: u64) -> u64 {
    let product = (one ^ other).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
