//! Working out the features of an edit, from what the policy has observed of the network.

use super::features::Figure::*;
use super::features::{Features, Role};
use super::observation::{Observation, RoundTrip, mix};
use crate::problem::{PortId, legs};
use crate::search::context::Context;
use crate::search::edit::Edit;
use crate::search::state::State;

/// The hours over which a ride goes from on time to surely late.
const LATE_HOURS: f32 = 48.0;

/// Marks that say in constant time what the services of the edit in hand hold.
pub struct Describer {
    ports: usize,
    stamp: u32,
    /// By `[from][to]`: the stamp of the last old service with that leg, and one more if the new
    /// service has it too.
    legs: Vec<u32>,
    /// Per port: the stamp of the last old and new service there, and its first and last position.
    old: Vec<u32>,
    new: [Vec<(u32, [u16; 2])>; 2],
    arrivals: [Vec<f32>; 2],
    prices_usd: Vec<f32>,
}

impl Describer {
    pub fn new(ports: usize) -> Self {
        Describer {
            ports,
            stamp: 0,
            legs: vec![0; ports * ports],
            old: vec![0; ports],
            new: [0, 1].map(|_| vec![(0, [0; 2]); ports]),
            arrivals: Default::default(),
            prices_usd: Vec::new(),
        }
    }

    /// The features, not yet finished. `None` if a leg is forbidden or the edit changes nothing.
    #[inline(always)]
    pub fn describe(
        &mut self,
        context: &Context,
        state: &State,
        seen: &Observation,
        kind: usize,
        edits: &[Edit],
    ) -> Option<Features> {
        if self.stamp > u32::MAX - 64 {
            *self = Describer::new(self.ports);
        }
        let mut features = Features::new(kind, edits.first()?.slot, edits[0].class);
        // A third edit only puts a service of the reference network back, or frees it.
        let mut stamps = [0; 2];
        for (index, edit) in edits.iter().enumerate().rev() {
            self.stamp += 2;
            let place = index.min(1);
            stamps[place] = self.stamp;
            let pace = add_costs(context, state, seen, edit, &mut features)?;
            seen.arrivals(
                context,
                edit.class,
                (&edit.calls, edit.stays()),
                pace,
                &mut self.arrivals[place],
            );
            self.add_differences(state, seen, edit, place, &mut features);
        }
        if features.signature == 0 {
            let vessel_count = edits[0].vessels.map_or(0, u64::from);
            features.signature =
                mix(seen.services[edits[0].slot].key, vessel_count << 8 | seen.move_keys[kind]);
        } else {
            let places = &stamps[..edits.len().min(2)];
            edits.iter().for_each(|edit| self.add_rides(state, seen, edit, places, &mut features));
        }
        if let Some(reference) = &context.reference {
            let left = (reference.most_changes - state.changes).min(8) as f32;
            features.add(changes_left, 1.0 + left - features.get(changes));
        }
        Some(features)
    }

    /// The legs and calls that an edit adds and removes.
    #[inline(always)]
    fn add_differences(
        &mut self,
        state: &State,
        seen: &Observation,
        edit: &Edit,
        place: usize,
        features: &mut Features,
    ) {
        let (old, used) = (&state.plan.services[edit.slot], &seen.usage.services[edit.slot]);
        let (class, old_class) = (&seen.classes[edit.class], &seen.classes[old.class]);
        let (stamp, ports) = (self.stamp, self.ports);
        let leg = |from: PortId, to: PortId| from.index() * ports + to.index();
        let (mut price_usd, mut fullest_ffe) = (0.0, 0.0f32);
        for ((from, to), call) in legs(&old.calls).zip(&used.calls) {
            (self.legs[leg(from, to)], self.old[from.index()]) = (stamp, stamp);
            (price_usd, fullest_ffe) = (price_usd + call.price_usd, fullest_ffe.max(call.load_ffe));
        }
        if edit.class != old.class && !old.calls.is_empty() && !edit.calls.is_empty() {
            features.add(class_changes, 1.0);
            features.add(added_places, price_usd * (class.capacity_ffe - old_class.capacity_ffe));
            features.add(overload, (fullest_ffe / class.capacity_ffe - 1.0).max(0.0));
            let key = mix(seen.services[edit.slot].key, class.key);
            features.signature = features.signature.wrapping_add(key);
        }
        let mut adds_calls = false;
        for (position, (from, to)) in legs(&edit.calls).enumerate() {
            let (mark, at) = &mut self.new[place][from.index()];
            *at = [if *mark == stamp { at[0] } else { position as u16 }, position as u16];
            *mark = stamp;
            adds_calls |= self.old[from.index()] != stamp;
            let mark = &mut self.legs[leg(from, to)];
            if *mark >= stamp {
                *mark = stamp + 1;
                continue;
            }
            features.add_part(Role::AddedLeg, [from, to], edit.class);
            let key = mix(seen.leg_key(from, to), class.key);
            features.signature = features.signature.wrapping_add(key);
        }
        for ((from, to), call) in legs(&old.calls).zip(&used.calls) {
            if self.legs[leg(from, to)] > stamp {
                continue;
            }
            features.add_part(Role::RemovedLeg, [from, to], old.class);
            let key = mix(seen.leg_key(from, to), old_class.key);
            features.signature = features.signature.wrapping_sub(key);
            features.add(very_tight, call.tight_usd[0]);
            features.add(tight, call.tight_usd[1]);
            features.add(removed_places, call.income_usd);
            let load = call.load_ffe / call.capacity_ffe;
            features.add(removed_load, (load - features.get(removed_load)).max(0.0));
            if self.new[place][from.index()].0 != stamp {
                let port = from.index();
                features.add_part(Role::DroppedCall, [from; 2], old.class);
                features.add(dropped_local, call.local_usd);
                features.add(dropped_transshipped, call.transshipped_usd);
                features
                    .add(dropped_alone, call.local_usd * f32::from(seen.port_calls[port] < 2.0));
                features.add(dropped_loads, call.handled_ffe / old_class.capacity_ffe);
                features.add(calls_at_dropped, seen.port_calls[port]);
            }
        }
        if adds_calls {
            self.add_new_calls(state, seen, edit, place, features);
        }
    }

    /// The cargo that calls at new ports may win.
    #[inline(always)]
    fn add_new_calls(
        &mut self,
        state: &State,
        seen: &Observation,
        edit: &Edit,
        place: usize,
        features: &mut Features,
    ) {
        let (old, used) = (&state.plan.services[edit.slot], &seen.usage.services[edit.slot]);
        let (class, arrivals, count) =
            (&seen.classes[edit.class], &self.arrivals[place], edit.calls.len());
        // Each old leg's price goes to the leg that now leaves its port.
        self.prices_usd.clear();
        self.prices_usd.resize(count + 1, 0.0);
        for (port, call) in old.calls.iter().zip(&used.calls) {
            let (mark, at) = self.new[place][port.index()];
            if mark == self.stamp {
                self.prices_usd[usize::from(at[0]) + 1] = call.price_usd;
            }
        }
        (0..count).for_each(|leg| self.prices_usd[leg + 1] += self.prices_usd[leg]);
        let span = |totals: &[f32], from: usize, to: usize| {
            totals[to] - totals[from] + if to < from { totals[count] } else { 0.0 }
        };
        let is_new = |position: usize| self.old[edit.calls[position].index()] != self.stamp;
        for here in (0..count).filter(|&position| is_new(position)) {
            let port = edit.calls[here].index();
            features.add_part(Role::AddedCall, [edit.calls[here]; 2], edit.class);
            let cargo = seen.usage.ports[port];
            features.add(rejected_no_path, cargo.rejected_usd[0]);
            features.add(rejected_too_slow, cargo.rejected_usd[1]);
            features.add(rejected_no_room, cargo.rejected_usd[2]);
            features.add(paid, cargo.paid_usd);
            features.add(calls_at_added, seen.port_calls[port]);
            let (mut priced_usd, mut free_usd, mut late_usd) = (0.0, 0.0, 0.0);
            for there in (0..count).filter(|&there| there < here || !is_new(there)) {
                for (from, to) in [(here, there), (there, here)] {
                    let lane = seen.usage.lane(edit.calls[from], edit.calls[to]);
                    let (origin, destination) = (edit.calls[from], edit.calls[to]);
                    let stay = edit
                        .stays()
                        .get(from)
                        .map_or(seen.stay_hours[origin.index()], |&h| h as f32);
                    let hours = span(arrivals, from, to) - stay;
                    let ffe = lane.ffe.min(class.lane_ffe(origin, destination));
                    let on_time_ffe = ffe * f32::from(hours <= lane.allowed_hours);
                    let price_usd = span(&self.prices_usd, from, to);
                    priced_usd += on_time_ffe * (lane.gain_usd - price_usd).max(0.0);
                    free_usd += on_time_ffe * lane.gain_usd;
                    late_usd += (ffe - on_time_ffe) * lane.gain_usd;
                }
            }
            features.add(direct, priced_usd);
            features.add(direct_free, free_usd);
            features.add(direct_late, late_usd);
        }
    }

    /// What becomes of the main rides of an old service, on the quickest of the new ones.
    #[inline(always)]
    fn add_rides(
        &self,
        state: &State,
        seen: &Observation,
        edit: &Edit,
        stamps: &[u32],
        features: &mut Features,
    ) {
        let span = |arrivals: &[f32], from: usize, to: usize| {
            arrivals[to] - arrivals[from]
                + if to < from { arrivals[arrivals.len() - 1] } else { 0.0 }
        };
        let (ports, old) = (&state.plan.services[edit.slot].calls, &seen.services[edit.slot]);
        let (mut broken_usd, mut late_usd, mut nearly_usd) = (0.0, 0.0, 0.0);
        for ride in &seen.usage.services[edit.slot].rides {
            let mut hours = f32::INFINITY;
            for ((new, arrivals), &stamp) in self.new.iter().zip(&self.arrivals).zip(stamps) {
                let (on, off) = (new[ports[ride.board].index()], new[ports[ride.alight].index()]);
                if on.0 == stamp && off.0 == stamp {
                    let ends = |on: u16, off: u16| span(arrivals, on.into(), off.into());
                    hours = hours.min(ends(on.1[0], off.1[0]));
                    if on.1[0] != on.1[1] || off.1[0] != off.1[1] {
                        let others = ends(on.1[1], off.1[0]).min(ends(on.1[0], off.1[1]));
                        hours = hours.min(others).min(ends(on.1[1], off.1[1]));
                    }
                }
            }
            if hours.is_infinite() {
                broken_usd += ride.worth_usd;
                continue;
            }
            let extra = hours - span(&old.arrivals, ride.board, ride.alight);
            late_usd += ride.worth_usd * ((extra - ride.spare_hours) / LATE_HOURS).clamp(0.0, 1.0);
            nearly_usd +=
                ride.worth_usd * (extra / (ride.spare_hours + LATE_HOURS)).clamp(-1.0, 1.0);
        }
        features.add(broken, broken_usd);
        features.add(late, late_usd);
        features.add(nearly_late, nearly_usd);
    }
}

/// What an edit does to a service's cost, speed and vessels. Returns its hours for a mile.
#[inline(always)]
fn add_costs(
    context: &Context,
    state: &State,
    seen: &Observation,
    edit: &Edit,
    features: &mut Features,
) -> Option<f32> {
    let (service, old) = (&state.plan.services[edit.slot], &seen.services[edit.slot]);
    let (class, used) = (&seen.classes[edit.class], &seen.usage.services[edit.slot]);
    let mut trip = seen.round_trip(context, edit.class, (&edit.calls, edit.stays()));
    trip.nm.is_finite().then_some(())?;
    let is_alike = !service.calls.is_empty() && (0.7..1.4).contains(&(trip.nm / old.trip.nm));
    if is_alike {
        let RoundTrip { nm, fixed_usd, .. } = old.detour;
        trip = RoundTrip { nm: trip.nm + nm, fixed_usd: trip.fixed_usd + fixed_usd, ..trip };
    }
    let knots = if is_alike { (1.0 / old.pace).min(class.top_knots) } else { class.design_knots };
    let (weeks, least_weeks) = (class.weeks(&trip, knots), class.weeks(&trip, class.top_knots));
    let count = match edit.vessels {
        Some(count) => count as f32,
        None if is_alike => old.vessels.max(least_weeks.ceil()),
        None => weeks.round().max(least_weeks.ceil()),
    };
    let held = if service.class == edit.class { old.vessels } else { 0.0 };
    let spare = seen.spare_vessels[edit.class];
    features.add(cost, class.cost_usd(&trip, count) - old.cost_usd);
    features.add(cost_at_speed, class.cost_usd(&trip, weeks) - old.cost_usd);
    features.add(services_worth, used.worth_usd);
    features.add(services_missed, used.missed_usd);
    features.add(services_cost, old.cost_usd);
    features.add(services, 1.0);
    features.add(calls, 0.1 * edit.calls.len() as f32);
    features.add(extra_weeks, 4.0 * (weeks - old.vessels));
    features.add(spare_weeks, 4.0 * (held.max(1.0) - least_weeks));
    features.add(speed, 4.0 * (knots / class.design_knots - 1.0));
    features.add(new_speed, 4.0 * (class.knots(&trip, count) / class.design_knots - 1.0));
    features.add(vessels, 0.25 * old.vessels);
    features.add(extra_vessels, count - old.vessels);
    features.add(spare_vessels, spare.min(4.0));
    features.add(lacking_vessels, (count - held - spare).max(0.0));
    features.add(tries, 0.01 * old.tries);
    if let Some(reference) = &context.reference {
        let is_kept = match reference.services.get(edit.slot) {
            Some(service) => !edit.is_open() && edit.describes(service),
            None => edit.calls.is_empty(),
        };
        let more = f32::from(old.is_kept) - f32::from(is_kept);
        features.add(changes, more);
        features.add(change_penalty, more * reference.change_usd as f32);
    }
    Some(1.0 / knots)
}
