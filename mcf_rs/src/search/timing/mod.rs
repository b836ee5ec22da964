//! Giving the services of a move their routes, vessels and hours, where transit is limited.
//!
//! A change of calls alters the transit time of all the cargo on a service, and most such changes
//! would fail on cargo that they make just late. So each changed service is timed afresh for the
//! deadlines of the cargo that it carries or just misses. Vessels come from, or go to, the other
//! services of the class that care least or gain most, and those are timed afresh too. All this
//! rests on estimates. The flow then judges the move as a whole.

mod arrivals;
mod rotation;
mod speeds;

use fastrand::Rng;

use super::context::Context;
use super::deployment::Deployment;
use super::edit::Edit;
use super::state::{ScratchSpace, State};
use crate::flow::priced::Deadlines;
use crate::problem::{Service, Via, legs};
use crate::schedule::{lay_up_usd, sailing};
use rotation::Rotation;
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
        // The worth of a deadline is a rough guess, so each move makes its own.
        let mut weight =
            || (crate::knob!("WLO", 0.25) * crate::knob!("WSPAN", 8.0).powf(rng.f64())) as f32;
        let (carried, missed) = (weight(), weight());
        let mut vessels: Vec<_> = edits.iter().map(|edit| edit.vessels.unwrap_or(0)).collect();
        let mut extra_usd = vec![0.0; edits.len()];
        for &at in &open {
            let (edit, rotation) = (&edits[at], &mut self.rotations[at]);
            let (old, class) = (&plan.services[edit.slot], &problem.classes[edit.class]);
            (edit.calls.len() <= MOST_LEGS).then_some(())?;
            let via = edit.via.clone().or_else(|| routes(context, plan, edits, edit, rng))?;
            rotation.reset(
                problem,
                Service { class: edit.class, calls: edit.calls.clone(), via, ..Service::default() },
            );
            (rotation.fewest <= class.vessels).then_some(())?;
            for other in edits.iter() {
                let share =
                    if other.slot == edit.slot { 1.0 } else { crate::knob!("OTHER", 0.3) as f32 };
                rotation.add_deadlines(&self.deadlines.carried[other.slot], share * carried);
            }
            rotation.add_deadlines(&self.deadlines.missed[edit.slot], missed);
            rotation.add_direct_cargo(problem, &self.deadlines, &old.calls, missed);
            let (mut speed_knots, mut urgency) =
                (class.design_speed_knots, crate::knob!("URG", 1.0) * rng.f64());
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
            self.look_at(context, plan, slot, (carried, missed));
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
    ) {
        self.other.reset(&context.problem, plan.services[slot].clone());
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
                let noise = 1.0 + crate::knob!("VNOISE", 0.5) * (rng.f64() - 0.5);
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
            (crate::knob!("MW", 0.7) as f32, crate::knob!("MW", 0.7) as f32),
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

/// The vessels of one class that a move can draw on.
struct Fleet {
    class: usize,
    /// Those that the edited services had, and those that no service had.
    held: i64,
    spare: i64,
    /// The slots that may give or take one.
    others: Vec<usize>,
    /// Those that can give one, and those that gain by taking one, each by rising cost.
    offers: Option<[Vec<(f64, usize)>; 2]>,
}

impl Fleet {
    fn new(
        context: &Context,
        plan: &Deployment,
        others: &[usize],
        edits: &[Edit],
        class: usize,
    ) -> Self {
        let vessels = |slot: usize| {
            Some(&plan.services[slot])
                .filter(|s| s.class == class)
                .map_or(0, |s| i64::from(s.vessels))
        };
        let may_change = |&slot: &usize| {
            vessels(slot) > 0
                && plan.services[slot].calls.len() <= MOST_LEGS
                && edits.iter().all(|edit| edit.slot != slot)
                && context
                    .reference
                    .as_ref()
                    .is_none_or(|reference| reference.may_retime(&plan.services, slot))
        };
        Fleet {
            class,
            held: edits.iter().map(|edit| vessels(edit.slot)).sum(),
            spare: i64::from(context.problem.classes[class].vessels)
                - (0..plan.services.len()).map(vessels).sum::<i64>(),
            others: others.iter().copied().filter(may_change).collect(),
            offers: None,
        }
    }

    /// Whether other services give (-1) or take (1) vessels, and how many. They are offered none
    /// if some were spare already, since they have not taken those.
    fn needed(&self, used: i64) -> (i32, usize) {
        match used - self.held {
            more if more > self.spare => (-1, (more - self.spare) as usize),
            more if more < 0 && self.spare == 0 => (1, -more as usize),
            _ => (1, 0),
        }
    }

    fn trades(&self, used: i64) -> (i32, &[(f64, usize)]) {
        let (step, count) = self.needed(used);
        let offers = self.offers.as_ref().map_or(&[][..], |offers| &offers[usize::from(step > 0)]);
        (step, &offers[..count.min(offers.len())])
    }
}

/// A leg goes round a canal if the edited services went round it from or to one of its ports, and
/// otherwise takes the shortest route. `None` if a leg is forbidden.
fn routes(
    context: &Context,
    plan: &Deployment,
    edits: &[Edit],
    edit: &Edit,
    rng: &mut Rng,
) -> Option<Vec<Via>> {
    let Context { problem, distances, .. } = context;
    let route = |(from, to)| {
        let (distance_nm, shortest) = distances.shortest(edit.class, from, to);
        if shortest == Via::Open || distance_nm.is_infinite() {
            return distance_nm.is_finite().then_some(shortest);
        }
        let old = edits.iter().map(|edit| &plan.services[edit.slot]).flat_map(|service| {
            service
                .legs()
                .filter(|&(a, b, _)| distances.shortest(service.class, a, b).1 != Via::Open)
        });
        let shared = old.map(|(a, b, via)| (u8::from(a == from) + u8::from(b == to), via));
        let like = shared.filter(|leg| leg.0 > 0).max_by_key(|leg| leg.0).map(|leg| leg.1);
        let wanted = like.unwrap_or_else(|| if rng.u8(..4) == 0 { Via::Open } else { shortest });
        let mut open = problem.open_routes(&problem.classes[edit.class], from, to);
        Some(if open.any(|route| route.0 == wanted) { wanted } else { shortest })
    };
    legs(&edit.calls).map(route).collect()
}
