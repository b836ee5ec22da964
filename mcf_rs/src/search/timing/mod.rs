//! Giving the services of a move their routes, vessels and hours, where transit is limited.
//!
//! A change of calls alters the transit time of all the cargo on a service, and most such changes
//! would fail on cargo that they make just late. So each changed service is timed afresh for the
//! deadlines of the cargo that it carries or just misses. Vessels come from, or go to, the other
//! services of the class that care least or gain most, and those are timed afresh too. All this
//! rests on estimates. The flow then judges the move as a whole.

mod arrivals;
mod buffers;
mod fleet;
mod polish;
mod rotation;
mod routes;
mod speeds;

use fastrand::Rng;

use super::context::Context;
use super::deployment::Deployment;
use super::edit::Edit;
use super::state::{Evidence, ScratchSpace, State};
use crate::flow::priced::{Deadline, Deadlines};
use crate::problem::{PortId, legs};
use crate::schedule::{lay_up_usd, mile_usd, sailing};
use fleet::Fleet;
pub use polish::polish;
use rotation::Rotation;
use routes::routes;
use speeds::MOST_LEGS;

/// Stands for the cost of a vessel that no service can give up.
const NO_VESSEL_USD: f64 = 1e15;

/// What an unchanged service would lose with a vessel fewer, and save with one more.
#[derive(Clone, Copy)]
struct Margins {
    loss_usd: f64,
    saving_usd: f64,
}

#[derive(Default)]
pub struct Timing {
    deadlines: Deadlines,
    /// Per slot. They are worked out when first needed, and forgotten when the service changes.
    margins: Vec<Option<Margins>>,
    /// One for each edit of a move, and one for any other service.
    rotations: Vec<Rotation>,
    other: Rotation,
    /// The deadlines of the cargo that the next move hopes to win, if it knows them.
    pub hoped: Vec<Deadline>,
}

impl Timing {
    /// Look at a state afresh.
    pub fn begin(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        self.deadlines.update_missed(&state.flow, &context.commodities, &mut scratch.sweep);
        self.margins.clear();
        self.margins.resize(context.slots, None);
        self.follow(context, state, &[], scratch);
    }

    /// Take note of edits that have been made.
    pub fn follow(
        &mut self,
        context: &Context,
        state: &State,
        edits: &[Edit],
        scratch: &mut ScratchSpace,
    ) {
        self.deadlines.update_carried(&state.flow, &context.commodities);
        scratch.spend(4 * context.commodity_count);
        edits.iter().for_each(|edit| self.margins[edit.slot] = None);
    }

    pub fn take_work(&mut self) -> u64 {
        self.rotations.iter_mut().chain([&mut self.other]).map(Rotation::take_work).sum()
    }

    /// What can be told of a move from its calls alone.
    pub fn evidence(
        &self,
        context: &Context,
        plan: &Deployment,
        edits: &[Edit],
        allowance_usd: f64,
    ) -> Evidence {
        let Context { problem, distances, .. } = context;
        let cost_usd = |class: usize, calls: &[PortId], stays: &[f64]| {
            let (vessel, mile_usd) =
                (&problem.classes[class], mile_usd(problem, &problem.classes[class]));
            let leg_usd = |(call, (from, to))| {
                let stay =
                    stays.get(call).map_or_else(|| problem.stay_hours(from), |hours: &f64| *hours);
                let miles = f64::from(distances.nm(class, from, to))
                    + (stay + problem.pilot_hours(from, to)) * vessel.design_speed_knots * 0.7;
                miles * mile_usd + problem.call_usd(vessel, from)
            };
            legs(calls).enumerate().map(leg_usd).sum::<f64>()
        };
        let (mut wanted_usd, mut displaced_usd, mut attracted_usd) = (-allowance_usd, 0.0, 0.0);
        for edit in edits {
            let old = &plan.services[edit.slot];
            wanted_usd += cost_usd(edit.class, &edit.calls, edit.stays())
                - cost_usd(old.class, &old.calls, &old.stays);
            for &port in old.calls.iter().filter(|port| !edit.calls.contains(port)) {
                let handled = self.deadlines.carried[edit.slot]
                    .iter()
                    .filter(|d| d.from == port || d.to == port);
                displaced_usd += handled.map(|deadline| deadline.worth_usd).sum::<f32>();
            }
            for &port in edit.calls.iter().filter(|port| !old.calls.contains(port)) {
                let direct = |&other: &PortId| {
                    self.deadlines.direct(port, other).worth_usd
                        + self.deadlines.direct(other, port).worth_usd
                };
                attracted_usd += edit.calls.iter().map(direct).sum::<f32>();
            }
        }
        Evidence::Calls {
            wanted_usd,
            displaced_usd: displaced_usd.into(),
            attracted_usd: attracted_usd.into(),
        }
    }

    /// Fix everything that the edits leave open, and add edits of any services in `others` whose
    /// vessels change. `None` if they cannot sail.
    pub fn complete(
        &mut self,
        context: &Context,
        plan: &Deployment,
        others: &[usize],
        edits: &mut Vec<Edit>,
        rng: &mut Rng,
    ) -> Option<()> {
        let problem = &*context.problem;
        let open: Vec<_> = (0..edits.len()).filter(|&at| edits[at].is_open()).collect();
        self.rotations.resize_with(self.rotations.len().max(edits.len()), Rotation::default);
        let mut weight = || {
            (context.settings.least_weight * context.settings.weight_range.powf(rng.f64())) as f32
        };
        let (carried, missed) = (weight(), weight());
        let mut vessels: Vec<_> = edits.iter().map(|edit| edit.vessels.unwrap_or(0)).collect();
        let mut extra_usd = vec![0.0; edits.len()];
        for &at in &open {
            let (edit, rotation) = (&edits[at], &mut self.rotations[at]);
            let (old, class) = (&plan.services[edit.slot], &problem.classes[edit.class]);
            (edit.calls.len() <= MOST_LEGS).then_some(())?;
            let via = edit.via.clone().or_else(|| routes(context, plan, edits, edit, rng))?;
            rotation.reset(context, edit.routed(via), rng);
            (rotation.fewest <= class.vessels).then_some(())?;
            for other in edits.iter() {
                let share =
                    if other.slot == edit.slot { 1.0 } else { context.settings.others_weight };
                rotation.add_deadlines(&self.deadlines.carried[other.slot], share * carried);
            }
            if self.hoped.is_empty() {
                rotation.add_deadlines(&self.deadlines.missed[edit.slot], missed);
                rotation.add_direct_cargo(problem, &self.deadlines, &old.calls, missed);
            }
            rotation.add_deadlines(&self.hoped, missed);
            let (mut speed_knots, mut urgency) = (class.design_speed_knots, rng.f64());
            if edit.calls.iter().filter(|port| old.calls.contains(port)).count() * 2
                > edit.calls.len()
            {
                (speed_knots, urgency) = (sailing(problem, old).speed_knots, 0.0);
            }
            // Cargo that a new service could win by transshipment has no deadline here yet.
            extra_usd[at] = urgency * 14.0 * class.daily_rate_usd;
            vessels[at] = match edit.vessels {
                Some(count) => Some(count).filter(|&count| count >= rotation.fewest)?,
                None => (rotation.weeks(speed_knots).round() as u32).max(rotation.fewest),
            };
        }
        let mut classes: Vec<_> =
            edits.iter().flat_map(|e| [e.class, plan.services[e.slot].class]).collect();
        classes.sort_unstable();
        classes.dedup();
        let mut traded = Vec::new();
        for class in classes {
            let mut fleet = Fleet::new(context, plan, others, edits, class);
            let members: Vec<_> = (0..edits.len())
                .filter(|&at| edits[at].class == class && !edits[at].calls.is_empty())
                .collect();
            let free: Vec<_> =
                members.iter().copied().filter(|&at| edits[at].vessels.is_none()).collect();
            let used =
                |vessels: &[u32]| members.iter().map(|&at| i64::from(vessels[at])).sum::<i64>();
            // Descend by a vessel more or fewer on one service at a time.
            for &at in &free {
                for step in [-1, 1] {
                    let before = vessels[at];
                    loop {
                        let (now, next) = (vessels[at], vessels[at].saturating_add_signed(step));
                        if next < self.rotations[at].fewest {
                            break;
                        }
                        let [now_usd, next_usd] = [0, step].map(|by| {
                            self.others_usd(
                                context,
                                plan,
                                &mut fleet,
                                used(&vessels) + i64::from(by),
                                rng,
                            )
                        });
                        let (rotation, rise_usd) = (
                            &mut self.rotations[at],
                            next_usd - now_usd + f64::from(step) * extra_usd[at],
                        );
                        if rise_usd > -0.5 * NO_VESSEL_USD {
                            if rise_usd > 0.5 * NO_VESSEL_USD {
                                break;
                            }
                            let most_usd = rotation.cost_usd(problem, now, rng) - rise_usd;
                            if rotation.least_usd(problem, next) >= most_usd
                                || rotation.cost_usd(problem, next, rng) >= most_usd
                            {
                                break;
                            }
                        }
                        vessels[at] = next;
                    }
                    if vessels[at] != before {
                        break;
                    }
                }
            }
            if self.others_usd(context, plan, &mut fleet, used(&vessels), rng) > 0.5 * NO_VESSEL_USD
            {
                return None;
            }
            let (step, chosen) = fleet.trades(used(&vessels));
            traded.extend(
                chosen.iter().map(|&(_, slot)| {
                    (slot, plan.services[slot].vessels.saturating_add_signed(step))
                }),
            );
        }
        for &at in &open {
            let mut old: Vec<_> = edits.iter().map(|edit| &plan.services[edit.slot]).collect();
            old.swap(0, at);
            edits[at] = Edit::fixed(
                edits[at].slot,
                self.rotations[at].finish(problem, vessels[at], &old, rng),
            );
        }
        for (slot, vessels) in traded {
            self.look_at(context, plan, slot, (carried, missed), rng);
            edits.push(Edit::fixed(
                slot,
                self.other.finish(problem, vessels, &[&plan.services[slot]], rng),
            ));
        }
        Some(())
    }

    fn look_at(
        &mut self,
        context: &Context,
        plan: &Deployment,
        slot: usize,
        (carried, missed): (f32, f32),
        rng: &mut Rng,
    ) {
        self.other.reset(context, plan.services[slot].clone(), rng);
        self.other.add_deadlines(&self.deadlines.carried[slot], carried);
        self.other.add_deadlines(&self.deadlines.missed[slot], missed);
    }

    /// What the other services of a class lose if the edited ones use so many vessels.
    fn others_usd(
        &mut self,
        context: &Context,
        plan: &Deployment,
        fleet: &mut Fleet,
        used: i64,
        rng: &mut Rng,
    ) -> f64 {
        let (step, count) = fleet.needed(used);
        if count > 0 && fleet.offers.is_none() {
            let (mut givers, mut takers) = (Vec::new(), Vec::new());
            for &slot in &fleet.others {
                let margins = self.margins(context, plan, slot, rng);
                let noise = 1.0 + context.settings.offer_noise * (rng.f64() - 0.5);
                givers.extend(
                    margins
                        .loss_usd
                        .is_finite()
                        .then_some((noise * margins.loss_usd.max(0.0), slot)),
                );
                takers.extend(
                    (margins.saving_usd > 0.0).then_some((-noise * margins.saving_usd, slot)),
                );
            }
            for offers in [&mut givers, &mut takers] {
                offers.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            fleet.offers = Some([givers, takers]);
        }
        let chosen = fleet.trades(used).1;
        let lacking = if step < 0 { count - chosen.len() } else { 0 };
        let class = &context.problem.classes[fleet.class];
        let spare = fleet.spare + fleet.held - used - i64::from(step) * chosen.len() as i64;
        let lay_up_usd =
            lay_up_usd(&context.problem, class, (i64::from(class.vessels) - spare) as f64);
        chosen.iter().map(|offer| offer.0).sum::<f64>()
            + lay_up_usd
            + lacking as f64 * NO_VESSEL_USD
    }

    fn margins(
        &mut self,
        context: &Context,
        plan: &Deployment,
        slot: usize,
        rng: &mut Rng,
    ) -> Margins {
        if let Some(known) = self.margins[slot] {
            return known;
        }
        self.look_at(
            context,
            plan,
            slot,
            (context.settings.usual_weight, context.settings.usual_weight),
            rng,
        );
        let (problem, rotation, vessels) =
            (&*context.problem, &mut self.other, plan.services[slot].vessels);
        let [fewer, now, more] = [vessels - 1, vessels, vessels + 1].map(|vessels| {
            if vessels < rotation.fewest {
                f64::INFINITY
            } else {
                rotation.cost_usd(problem, vessels, rng)
            }
        });
        let saving_usd = if now.is_finite() { now - more } else { 0.0 };
        *self.margins[slot].insert(Margins { loss_usd: fewer - now, saving_usd })
    }
}
