//! Drawing a neighbour of a network.

mod calls;
mod growth;
mod leaps;
mod partners;
mod services;
mod stays;
mod timing;
mod undo;

use fastrand::Rng;

use super::context::Context;
use super::cooling::Scope;
use super::deployment::Deployment;
use super::distances::DistanceMatrix;
use super::edit::{Edit, Switch, tidy};
use super::edit_count::EditCount;
use super::reference::Reference;
use super::shaping::Shape;
use super::state::State;
use crate::flow::priced::{FlowState, Opportunities};
use crate::problem::{PortId, Problem, Rules, legs};
pub use stays::Stays;

type Move = fn(&mut Mover) -> Option<Vec<Edit>>;

pub const KINDS: usize = 28;
/// The kinds that open a service or change its class. They seldom pay, and then pay much, so a
/// screen would soon stop them all and never learn better.
const BOLD: [&str; 4] = ["change_class", "open", "copy_stretch", "reopen"];
/// Each move with how often it is drawn, relative to the others: without transit limits, under
/// the timed rules, under the scheduled rules, and when only hours may change. A saved edit policy
/// knows a move by its name.
const MOVES: [(&str, Move, [u32; 4]); KINDS] = [
    ("insert", calls::insert, [20, 20, 20, 0]),
    ("serve_rejected", calls::serve_rejected, [20, 20, 20, 0]),
    ("shorten_relay", calls::shorten_relay, [8, 8, 8, 0]),
    ("remove", calls::remove, [20, 20, 20, 0]),
    ("replace", calls::replace, [16, 16, 16, 0]),
    ("relocate", calls::relocate, [16, 16, 16, 0]),
    ("reverse_stretch", calls::reverse_stretch, [6, 6, 6, 0]),
    ("spur", calls::spur, [4, 4, 4, 0]),
    ("transfer", calls::transfer, [20, 20, 20, 0]),
    ("swap", calls::swap, [8, 8, 8, 0]),
    ("rebuild", calls::rebuild, [6, 6, 6, 0]),
    ("reroute", services::reroute, [2, 0, 0, 0]),
    ("turn_around", services::turn_around, [2, 2, 2, 0]),
    ("change_class", services::change_class, [2, 2, 2, 0]),
    ("swap_classes", services::swap_classes, [2, 2, 2, 0]),
    ("open", services::open, [6, 6, 6, 0]),
    ("copy_stretch", services::copy_stretch, [2, 2, 2, 0]),
    ("close", services::close, [1, 1, 1, 0]),
    ("reopen", services::reopen, [2, 2, 2, 0]),
    ("split", services::split, [4, 4, 4, 0]),
    ("merge", services::merge, [4, 4, 4, 0]),
    ("cross", services::cross, [12, 6, 6, 0]),
    ("graft", services::graft, [4, 4, 4, 0]),
    ("retime", timing::retime, [0, 4, 8, 8]),
    ("change_vessels", timing::change_vessels, [0, 4, 4, 0]),
    ("change_canal", timing::change_canal, [0, 4, 4, 0]),
    ("shift_hours", timing::shift_hours, [0, 4, 4, 4]),
    ("shift_in_week", timing::shift_in_week, [0, 0, 2, 2]),
];

/// The moves of the optional rules, then the leaps and the shapes, are numbered after those. An edit
/// policy does not judge them.
const STAY_MOVES: [Move; 4] = [stays::lengthen, stays::shorten, stays::trim, stays::rebalance];
const PARTNER_MOVES: [partners::Move; 4] =
    [partners::switch, partners::exchange, partners::stand_in, partners::with_any_move];
const FIRST_LEAP: usize = KINDS + STAY_MOVES.len() + PARTNER_MOVES.len();
pub const FIRST_SHAPE: usize = FIRST_LEAP + leaps::MOVES.len();
pub const ALL_KINDS: usize = FIRST_SHAPE + Shape::ALL.len();

/// The shares of those three in a search.
fn optional_shares(context: &Context) -> [f64; 3] {
    let has_choice = context.stays.as_ref().is_some_and(|stays| stays.has_choice);
    let partners = (context.open_partners.len() as f64 / 2.0).min(1.0);
    let stays =
        if has_choice && context.scope != Scope::Hours { context.settings.stay_share } else { 0.0 };
    let leaps = if context.is_tiny() { context.settings.leap_share } else { 0.0 };
    [stays, context.settings.partner_share * partners, leaps]
}

/// The share of the moves that are to come from [`Mover::draw_optional`].
pub fn optional_share(context: &Context) -> f64 {
    optional_shares(context).iter().sum()
}

/// How often each kind of move is drawn, relative to the others.
pub fn usual_weights(problem: &Problem, scope: Scope) -> [u32; KINDS] {
    let column = match problem.rules {
        _ if scope == Scope::Hours => 3,
        Rules::Standard | Rules::Relaxed => 0,
        Rules::Timed => 1,
        Rules::Scheduled => 2,
    };
    MOVES.map(|(_, _, weights)| weights[column])
}

/// The weights by which only these kinds are drawn.
pub fn weights_of(names: &[&str]) -> [u32; KINDS] {
    MOVES.map(|(name, ..)| names.contains(&name).into())
}

pub fn is_bold(kind: usize) -> bool {
    MOVES.get(kind).is_some_and(|(name, ..)| BOLD.contains(name))
}

pub fn move_names() -> [&'static str; KINDS] {
    MOVES.map(|(name, ..)| name)
}

/// The part of a network that a walk may change.
pub struct Subproblem {
    owned: Vec<usize>,
    pub used: Vec<usize>,
    pub free: Option<usize>,
    /// The slot and position of each call.
    calls: Vec<(usize, usize)>,
}

impl Subproblem {
    pub fn new(plan: &Deployment, owned: &[bool]) -> Self {
        let length = |slot: usize| plan.services[slot].calls.len();
        let owned: Vec<_> = (0..owned.len()).filter(|&slot| owned[slot]).collect();
        let (used, free): (Vec<usize>, Vec<usize>) = owned.iter().partition(|&&s| length(s) > 0);
        let calls = used.iter().flat_map(|&slot| (0..length(slot)).map(move |call| (slot, call)));
        Subproblem { calls: calls.collect(), free: free.first().copied(), used, owned }
    }
}

pub struct Mover<'a> {
    context: &'a Context,
    problem: &'a Problem,
    reference: Option<&'a Reference>,
    distances: &'a DistanceMatrix,
    hours_only: bool,
    plan: &'a Deployment,
    flow: &'a FlowState,
    call_edits: &'a EditCount,
    opportunities: &'a Opportunities,
    subproblem: &'a Subproblem,
    rng: &'a mut Rng,
}

impl<'a> Mover<'a> {
    pub fn new(
        context: &'a Context,
        state: &'a State,
        opportunities: &'a Opportunities,
        subproblem: &'a Subproblem,
        rng: &'a mut Rng,
    ) -> Self {
        let Context { problem, reference, distances, .. } = context;
        Mover {
            context,
            flow: &state.flow,
            problem,
            reference: reference.as_ref(),
            distances,
            hours_only: context.scope == Scope::Hours,
            plan: &state.plan,
            call_edits: &state.call_edits,
            opportunities,
            subproblem,
            rng,
        }
    }

    /// A kind of move, and edits that keep the rules on calls. The fleet may be too small for them.
    pub fn draw(&mut self, weights: &[u32; KINDS]) -> Option<(usize, Vec<Edit>)> {
        let (target, mut total) = (self.rng.u32(..weights.iter().sum::<u32>()), 0);
        let kind = weights.iter().position(|weight| {
            total += weight;
            total > target
        })?;
        let mut edits = MOVES[kind].1(self)?;
        for edit in edits.iter_mut().filter(|edit| edit.via.is_none()) {
            self.legalise(edit);
        }
        if let Some(reference) = self.reference
            && undo::is_due(self, reference, &mut edits)
        {
            undo::take_back(self, reference, &mut edits);
        } else if let Some(reference) = self.reference
            && self.rng.u8(..4) == 0
        {
            if self.rng.u8(..4) == 0 {
                edits.clear();
            }
            let edit = self.toggle(reference)?;
            edits.retain(|other| other.slot != edit.slot);
            edits.push(edit);
        }
        stays::complete(self, &mut edits);
        Some((kind, edits))
    }

    /// The same for a move of stays or of partners' services, or a leap.
    pub fn draw_optional(&mut self) -> Option<(usize, Vec<Edit>, Vec<Switch>)> {
        let [stays, partners, leaps] = optional_shares(self.context);
        let drawn = self.rng.f64() * (stays + partners + leaps);
        if drawn > stays + partners {
            let kind = self.rng.usize(..leaps::MOVES.len());
            let mut edits = leaps::MOVES[kind](self)?;
            stays::complete(self, &mut edits);
            return Some((FIRST_LEAP + kind, edits, Vec::new()));
        }
        if drawn < stays {
            let kind = self.rng.usize(..STAY_MOVES.len());
            return Some((KINDS + kind, STAY_MOVES[kind](self)?, Vec::new()));
        }
        let kind = self.rng.usize(..PARTNER_MOVES.len());
        let (mut edits, switches) = PARTNER_MOVES[kind](self)?;
        stays::complete(self, &mut edits);
        Some((KINDS + STAY_MOVES.len() + kind, edits, switches))
    }

    /// The edits for a shaped service. If it is one change too many, another is taken back.
    pub fn adopt(&mut self, edit: Edit) -> Vec<Edit> {
        let mut edits = vec![edit];
        if let Some(reference) = self.reference
            && reference.changes(&self.plan.services, &edits) > reference.most_changes
        {
            let mut changed = reference.changed_slots(&self.plan.services);
            changed.retain(|slot| *slot != edits[0].slot && self.subproblem.owned.contains(slot));
            edits.extend(
                self.rng.choice(changed).map(|slot| reference.restoring(slot, self.problem.rules)),
            );
        }
        stays::complete(self, &mut edits);
        edits
    }

    /// Put a changed service back as it was, or free the vessels and routes of an unchanged one.
    fn toggle(&mut self, reference: &Reference) -> Option<Edit> {
        let slot = *self.rng.choice(&self.subproblem.owned)?;
        let mut edit = self.plan.edit(slot);
        match reference.services.get(slot) {
            Some(_) if reference.kept_by(&self.plan.restoring(slot)).is_some() => {
                edit.stays = Some(self.plan.services[slot].stays.clone());
                edit.turn()
            }
            Some(service) => edit = Edit::keeping(slot, service, self.problem.rules),
            None if edit.calls.is_empty() => return None,
            None => edit.calls.clear(),
        }
        Some(edit)
    }

    fn legalise(&self, Edit { class, calls, .. }: &mut Edit) {
        calls.retain(|&port| self.distances.admits(*class, port));
        if self.problem.rules == Rules::Relaxed {
            for index in (1..calls.len()).rev() {
                if calls[..index].contains(&calls[index]) {
                    calls.remove(index);
                }
            }
        }
        tidy(calls);
    }

    /// Any call: a copy of its service, and its position there.
    fn call(&mut self) -> Option<(Edit, usize)> {
        let &(slot, position) = self.rng.choice(&self.subproblem.calls)?;
        Some((self.plan.edit(slot), position))
    }

    /// Any service, short or long.
    fn service(&mut self) -> Option<Edit> {
        Some(self.plan.edit(*self.rng.choice(&self.subproblem.used)?))
    }

    /// A call at `port`, on any service but that in slot `other_than`.
    fn call_at(&mut self, port: PortId, other_than: Option<usize>) -> Option<(Edit, usize)> {
        let (mut found, mut count) = (None, 0);
        for &slot in self.subproblem.used.iter().filter(|&&slot| Some(slot) != other_than) {
            for (position, &called) in self.plan.services[slot].calls.iter().enumerate() {
                if called == port {
                    count += 1;
                    if self.rng.u32(..count) == 0 {
                        found = Some((slot, position));
                    }
                }
            }
        }
        found.map(|(slot, position)| (self.plan.edit(slot), position))
    }

    /// A call of another service at or near `port`.
    fn call_near(&mut self, port: PortId, own: &Edit) -> Option<(Edit, usize)> {
        if self.rng.bool()
            && let Some(call) = self.call_at(port, Some(own.slot))
        {
            return Some(call);
        }
        (0..4).find_map(|_| {
            let near = self.near(own.class, port)?;
            self.call_at(near, Some(own.slot))
        })
    }

    fn near(&mut self, class: usize, port: PortId) -> Option<PortId> {
        self.distances.near(class, port, self.rng)
    }

    fn class(&mut self) -> usize {
        self.rng.usize(..self.problem.classes.len())
    }

    /// 1, or with a falling chance more, up to `most`.
    fn few(&mut self, most: usize) -> usize {
        (1..most).take_while(|_| self.rng.u8(..) < 90).count() + 1
    }

    /// Where `stretch` adds few miles to a rotation, and how many: the best of the legs, with noise.
    fn cheap_place(&mut self, edit: &Edit, stretch: &[PortId]) -> Option<(usize, f32)> {
        let (first, last) = (*stretch.first()?, *stretch.last()?);
        let nm = |from, to| self.distances.nm(edit.class, from, to);
        let mut best = (0, f32::INFINITY);
        for (leg, (from, to)) in legs(&edit.calls).enumerate() {
            if (from != first && to != last) || stretch.len() > 1 {
                let detour_nm = (nm(from, first) + nm(last, to) - nm(from, to)).max(0.0);
                let noisy_nm = (detour_nm + 200.0) * (1.0 + 2.0 * self.rng.f32());
                if noisy_nm < best.1 {
                    best = (leg + 1, noisy_nm);
                }
            }
        }
        best.1.is_finite().then_some(best)
    }

    fn place(&mut self, edit: &mut Edit, stretch: &[PortId]) -> Option<()> {
        let position = if edit.calls.len() < 2 { 0 } else { self.cheap_place(edit, stretch)?.0 };
        edit.calls.splice(position..position, stretch.iter().copied());
        Some(())
    }
}

/// Take `count` calls out of a rotation from `start` on. What is left begins just after them.
fn cut(calls: &mut Vec<PortId>, start: usize, count: usize) -> Vec<PortId> {
    calls.rotate_left(start);
    calls.drain(..count.min(calls.len())).collect()
}
