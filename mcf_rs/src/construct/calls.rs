//! Describing each port as the next call of a rotation.

use super::rotation::Rotation;
use super::state::State;
use super::{flag, squash};
use crate::cargo::{Call, Loop, Place, Resource, is_cabotage};
use crate::problem::{PortId, SERVICE_CALLS};

pub const CALL_FEATURES: [&str; 24] = [
    "closes",
    "calls",
    "gain",
    "shortfall",
    "profit",
    "added_cost",
    "added_worth",
    "share_of_spare",
    "part_week",
    "room_home",
    "visits",
    "leg",
    "home",
    "worth_to_rotation",
    "worth_from_rotation",
    "fill_to_rotation",
    "fill_from_rotation",
    "trade_with_rotation",
    "room_on_leg",
    "rejected_out",
    "rejected_in",
    "linked_out",
    "linked_in",
    "capacity_calling",
];
const GAIN: usize = 2;
const SHORTFALL: usize = 3;
/// Where the features of a voyage, those of a port's part in it, and those of a port begin.
const GROUPS: [usize; 3] = [4, 10, 19];
const UNIT_NM: f32 = 500.0;

pub type Features = [f32; CALL_FEATURES.len()];

/// The rejected cargo that a cycle could carry directly, loaded by falling margin.
pub(super) struct Stowage<'a> {
    state: &'a State,
    class: usize,
    calls: &'a [usize],
    pub worth_usd: f32,
    /// Per call: on the leg that leaves it.
    room_ffe: [f32; SERVICE_CALLS],
    /// Per call: the first call at its port.
    twin: [usize; SERVICE_CALLS],
    /// Between the first calls at two ports.
    loaded_ffe: [[f32; SERVICE_CALLS]; SERVICE_CALLS],
}

impl<'a> Stowage<'a> {
    pub fn new(state: &'a State, class: usize, calls: &'a [usize]) -> Self {
        Self::of_rides(state, class, calls, |_, _| true)
    }

    /// Without the cargo that would be late if the cycle were sailed at this pace.
    fn on_time(state: &'a State, class: usize, calls: &'a [usize], hours_per_nm: f64) -> Self {
        let (precomputed, count) = (&*state.precomputed, calls.len());
        let (mut arrival, mut departure) = ([0.0; SERVICE_CALLS], [0.0; SERVICE_CALLS]);
        let mut hour = 0.0;
        for (call, &port) in calls.iter().enumerate() {
            let next = calls[(call + 1) % count];
            (arrival[call], departure[call]) = (hour, hour);
            if next != port {
                let (from, to) = (PortId(port as u16), PortId(next as u16));
                departure[call] += precomputed.problem.stay_hours(from);
                hour = departure[call]
                    + hours_per_nm * precomputed.leg(class, port, next).distance_nm
                    + precomputed.problem.pilot_hours(from, to);
            }
        }
        Self::of_rides(state, class, calls, |on, off| {
            let transit = arrival[off] - departure[on] + if off < on { hour } else { 0.0 };
            transit as f32 <= precomputed.allowed_hours[precomputed.pair(calls[on], calls[off])]
        })
    }

    /// `allowed` says whether cargo may ride from one call to another.
    fn of_rides(
        state: &'a State,
        class: usize,
        calls: &'a [usize],
        allowed: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let count = calls.len();
        let mut twin = [0; SERVICE_CALLS];
        let mut rides = Vec::new();
        for (on, &port) in calls.iter().enumerate() {
            twin[on] = calls.iter().position(|&other| other == port).unwrap_or(on);
            for legs in (1..count).take_while(|legs| calls[(on + legs) % count] != port) {
                let off = (on + legs) % count;
                let lane = state.lane(port, calls[off]);
                if lane.ffe > 0.0 && allowed(on, off) {
                    rides.push((lane.margin_usd(), legs, on, lane.ffe));
                }
            }
        }
        rides.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let mut room_ffe = [state.precomputed.capacity_ffe(class); SERVICE_CALLS];
        let (mut loaded_ffe, mut worth_usd) = ([[0.0; SERVICE_CALLS]; SERVICE_CALLS], 0.0);
        let mut limits = state.precomputed.rules.any().then(|| Limits::new(state, class, calls));
        for (room_ffe, call) in room_ffe.iter_mut().zip(limits.iter().flat_map(|each| &each.0)) {
            *room_ffe = room_ffe.min(call.limits_ffe[Resource::Slots as usize] as f32);
        }
        for (margin_usd, legs, on, offered_ffe) in rides {
            let sailed = || (on..count).chain(0..on).take(legs);
            let loaded = &mut loaded_ffe[twin[on]][twin[(on + legs) % count]];
            let mut ffe =
                sailed().fold(offered_ffe - *loaded, |ffe: f32, leg| ffe.min(room_ffe[leg]));
            if let Some(limits) = limits.as_mut().filter(|_| ffe > 0.0) {
                ffe = limits.load(state, (on, legs), ffe);
            }
            if ffe > 0.0 {
                sailed().for_each(|leg| room_ffe[leg] -= ffe);
                *loaded += ffe;
                worth_usd += ffe * margin_usd;
            }
        }
        Stowage { state, class, calls, worth_usd, room_ffe, twin, loaded_ffe }
    }

    /// The cargo still ashore between the cycle and a port called after its last call.
    fn prospect(&self, port: usize) -> Prospect {
        let (precomputed, count) = (&*self.state.precomputed, self.calls.len());
        let own = self.calls.iter().position(|&other| other == port);
        let mut prospect = Prospect::default();
        let mut room_ffe = self.room_ffe;
        for way in [TO_PORT, FROM_PORT] {
            let (mut free_ffe, mut seen) = (self.room_ffe[count - 1], 0u64);
            let mut taken_ffe = [0.0; SERVICE_CALLS];
            for step in 0..count {
                let call = if way == TO_PORT { count - 1 - step } else { step };
                if step > 0 {
                    free_ffe = free_ffe.min(room_ffe[if way == TO_PORT { call } else { call - 1 }]);
                }
                let (other, twin) = (self.calls[call], self.twin[call]);
                if seen & (1 << twin) != 0 {
                    continue;
                }
                seen |= 1 << twin;
                let (pair, loaded_ffe) = if way == TO_PORT {
                    (
                        precomputed.pair(other, port),
                        own.map_or(0.0, |own| self.loaded_ffe[twin][own]),
                    )
                } else {
                    (
                        precomputed.pair(port, other),
                        own.map_or(0.0, |own| self.loaded_ffe[own][twin]),
                    )
                };
                let lane = self.state.lanes[pair];
                let (ashore_ffe, margin_usd) = (lane.ffe - loaded_ffe, lane.margin_usd());
                let most_ffe = self.state.most_ffe(self.class, pair) - loaded_ffe;
                taken_ffe[call] = ashore_ffe.min(free_ffe).min(most_ffe).max(0.0);
                free_ffe -= taken_ffe[call];
                prospect.fitting_usd += taken_ffe[call] * margin_usd;
                prospect.ffe[way] += ashore_ffe;
                prospect.usd[way] += ashore_ffe * margin_usd;
                prospect.trade_ffe += precomputed.demand_ffe[pair];
            }
            let mut aboard_ffe = 0.0;
            for (room_ffe, taken_ffe) in room_ffe.iter_mut().zip(taken_ffe).take(count) {
                aboard_ffe += taken_ffe;
                *room_ffe -= aboard_ffe;
            }
        }
        prospect
    }
}

/// The calls of a cycle under the optional rules, with what is left of each resource but the slots.
struct Limits(Vec<Call>);

impl Limits {
    fn new(state: &State, class: usize, calls: &[usize]) -> Self {
        let problem = &*state.precomputed.problem;
        let ports: Vec<_> = calls.iter().map(|&port| PortId(port as u16)).collect();
        let stay_hours = |call: usize| problem.stay_hours(ports[call]);
        Limits(Loop::calls(problem, &problem.classes[class], &ports, stay_hours))
    }

    /// Load what fits of a lane's cargo, from a call and over so many legs, and say how much.
    fn load(&mut self, state: &State, (on, legs): (usize, usize), wanted_ffe: f32) -> f32 {
        let (calls, precomputed) = (&mut self.0, &*state.precomputed);
        let (count, off) = (calls.len(), (on + legs) % calls.len());
        if is_cabotage(calls[on].zone, calls[off].zone) {
            return 0.0;
        }
        let exempt_ffe =
            state.exempt_ffe[precomputed.pair(calls[on].port.index(), calls[off].port.index())];
        let used_at = |resource: Resource| {
            let (end, step) = match resource.place() {
                Place::Leg => (legs, 1),
                Place::Call => (legs + 1, legs),
            };
            (on..on + end).step_by(step).map(move |call| (call % count, resource as usize))
        };
        let uses = || precomputed.rules.limited.others().flat_map(used_at);
        let most_ffe = uses().map(|(call, at)| calls[call].limits_ffe[at] as f32 + exempt_ffe[at]);
        let ffe = most_ffe.fold(wanted_ffe, f32::min).max(0.0);
        uses().for_each(|(call, at)| {
            calls[call].limits_ffe[at] -= f64::from(ffe - exempt_ffe[at]).max(0.0)
        });
        ffe
    }
}

const TO_PORT: usize = 0;
const FROM_PORT: usize = 1;

#[derive(Default)]
struct Prospect {
    /// The worth of the part that there is room for.
    fitting_usd: f32,
    ffe: [f32; 2],
    usd: [f32; 2],
    /// All demand, whether carried or not.
    trade_ffe: f32,
}

impl Rotation {
    /// What `calls` could carry, which are those so far with any that `choice` adds.
    fn stowage<'a>(&'a self, calls: &'a [usize], choice: usize) -> Stowage<'a> {
        let (state, precomputed, class) = (&*self.state, &*self.state.precomputed, self.class);
        if self.restows && calls.len() > 1 && precomputed.problem.rules.limits_transit() {
            let pace = precomputed.hours_per_nm(class, self.voyage(choice), state.spare[class]);
            Stowage::on_time(state, class, calls, pace)
        } else {
            Stowage::new(state, class, calls)
        }
    }

    /// The worth of what the rotation could carry with one more call.
    fn worth_with_usd(&self, port: usize) -> f32 {
        let (mut calls, count) = ([port; SERVICE_CALLS], self.calls.len());
        calls[..count].copy_from_slice(&self.calls);
        self.stowage(&calls[..=count], port).worth_usd
    }

    /// Append, for each choice, whether it is offered and its features, which are zero if not.
    ///
    /// `gain` estimates what the choice adds to the profit: the direct cargo that fits, less the
    /// added cost. For a first call it is that of the port's best shuttle.
    ///
    /// A rotation that `restows` also counts the cargo that a call displaces or makes late.
    pub fn describe(&self, mask: &mut Vec<bool>, features: &mut Vec<Features>) {
        let (state, precomputed, class) = (&*self.state, &*self.state.precomputed, self.class);
        let (unit_usd, capacity_ffe) =
            (0.25 * precomputed.vessel_usd as f32, precomputed.capacity_ffe(class));
        let usd = |value: f32| squash(value / unit_usd);
        let ffe = |value: f32| squash(value / capacity_ffe);
        let miles = |from, to| match precomputed.leg(class, from, to).distance_nm as f32 {
            f32::INFINITY => 0.0,
            distance_nm => squash(distance_nm / UNIT_NM),
        };
        let (count, closing, spare) = (self.calls.len(), self.closing(), state.spare[class]);
        let stowage = self.stowage(&self.calls, closing);
        let so_far =
            (count > 1).then(|| precomputed.estimate(class, self.voyage(closing), spare)).flatten();
        let cost_usd = so_far.map_or(0.0, |estimate| estimate.cost_usd);

        let (begin, mut best_usd) = (features.len(), f32::MIN);
        for choice in 0..=closing {
            let mut row = Features::default();
            let gain_usd = if count == 0 {
                (choice < closing).then(|| state.shuttle_usd(class, choice)).flatten()
            } else {
                self.estimate(choice).map(|estimate| {
                    let mut added_usd = 0.0;
                    if choice < closing {
                        let (prospect, last) = (stowage.prospect(choice), self.calls[count - 1]);
                        added_usd = if self.restows {
                            self.worth_with_usd(choice) - stowage.worth_usd
                        } else {
                            prospect.fitting_usd
                        };
                        row[GROUPS[1]..GROUPS[2]].copy_from_slice(&[
                            squash(self.calls.iter().filter(|&&port| port == choice).count() as f32),
                            miles(last, choice),
                            miles(choice, self.calls[0]),
                            0.5 * usd(prospect.usd[FROM_PORT]),
                            0.5 * usd(prospect.usd[TO_PORT]),
                            ffe(prospect.ffe[FROM_PORT]),
                            ffe(prospect.ffe[TO_PORT]),
                            ffe(prospect.trade_ffe),
                            ffe(state.lane(last, choice).room_ffe),
                        ]);
                    }
                    row[GROUPS[0]..GROUPS[1]].copy_from_slice(&[
                        0.5 * usd(stowage.worth_usd + added_usd - estimate.cost_usd),
                        usd(estimate.cost_usd - cost_usd),
                        usd(added_usd),
                        (estimate.vessels / spare.max(estimate.vessels).max(1e-9)) as f32,
                        precomputed.weeks(class, self.voyage(choice)).fract() as f32,
                        stowage.room_ffe[count - 1] / capacity_ffe,
                    ]);
                    added_usd - (estimate.cost_usd - cost_usd)
                })
            };
            if let Some(gain_usd) = gain_usd {
                best_usd = best_usd.max(gain_usd);
                let length = squash(count as f32 / 4.0);
                row[..GROUPS[0]].copy_from_slice(&[flag(choice == closing), length, gain_usd, 0.0]);
                if let Some(totals) = state.port_totals.get(choice) {
                    row[GROUPS[2]..].copy_from_slice(&[
                        ffe(totals.outbound.ffe),
                        ffe(totals.inbound.ffe),
                        ffe(totals.linked_ffe[0]),
                        ffe(totals.linked_ffe[1]),
                        ffe(totals.outbound.capacity_ffe),
                    ]);
                }
            }
            mask.push(gain_usd.is_some());
            features.push(row);
        }
        let offered = &mask[mask.len() - closing - 1..];
        for (row, _) in features[begin..].iter_mut().zip(offered).filter(|(_, offered)| **offered) {
            (row[GAIN], row[SHORTFALL]) = (usd(row[GAIN]), usd(best_usd - row[GAIN]));
        }
    }
}
