//! One thread's walk through neighbouring networks at a fixed temperature.

mod openings;
mod shaped;

use std::time::Instant;

use fastrand::Rng;

use super::chain::{Chain, Step};
use super::context::Context;
use super::large_steps::Detour;
use super::moves::{FIRST_SHAPE, KINDS, Mover, Subproblem, is_bold, optional_share};
use super::policy::{DRAW_WORK, Guide};
use super::screen::Screen;
use super::shaping::{Shape, Shaper};
use super::state::{Proposal, ScratchSpace, State, allowance_usd};
use super::timing::Timing;
use crate::flow::priced::Opportunities;
use crate::problem::Service;
pub use openings::Opening;

/// The work of drawing and costing a move.
pub const MOVE_WORK: u64 = 200;
/// So many changes to the model of a shaped service count as one move.
const STEPS_PER_MOVE: u64 = 16;

/// When a walk ends.
#[derive(Clone, Copy)]
pub enum End {
    /// At whichever comes first, and so at the same point in every run.
    Counted { work: u64, moves: u64 },
    /// At the same moment on every thread.
    Timed(Instant),
}

impl End {
    /// Whether so many moves and so much work end a walk, which has at least one move if it may.
    pub fn is_reached(self, moves: u64, work: u64) -> bool {
        match self {
            End::Counted { work: most, .. } => moves >= self.moves() || moves > 0 && work >= most,
            End::Timed(end) => moves > 0 && Instant::now() >= end,
        }
    }

    pub fn moves(self) -> u64 {
        match self {
            End::Counted { moves, .. } => moves,
            End::Timed(_) => u64::MAX,
        }
    }
}

/// A worker's part in an epoch.
pub struct Task {
    pub temperature_usd: f64,
    /// No move lengthens a service beyond this.
    pub most_calls: usize,
    pub end: End,
    /// The best profit so far, for the one walk from each chain that tests records.
    pub record_usd: Option<f64>,
    /// Per slot, whether this walk may change it.
    pub owned: Vec<bool>,
    /// Services from whose calls new ones may be shaped.
    pub models: Vec<Service>,
}

pub struct Worker {
    pub scratch: ScratchSpace,
    pub rng: Rng,
    screen: Screen,
    pub opportunities: Opportunities,
    pub timing: Timing,
    shaper: Shaper,
    /// Per shape: the work done by which it is next due.
    shapes_due: [u64; Shape::ALL.len()],
    pub detour: Option<Detour>,
    /// Given if an edit policy chooses the moves.
    pub guide: Option<Guide>,
    /// The work done, apart from catching up with other walks.
    pub own_work: u64,
    /// A network that beat the record.
    pub record: Option<State>,
    /// In work done: when a record may next be tested, and when the estimate was last refined.
    next_record: u64,
    refined: u64,
}

impl Worker {
    pub fn new(context: &Context, rng: Rng) -> Self {
        Worker {
            scratch: ScratchSpace::default(),
            rng,
            screen: Screen::new(context.settings),
            opportunities: Opportunities::default(),
            timing: Timing::default(),
            shaper: Shaper::default(),
            shapes_due: [0; Shape::ALL.len()],
            detour: None,
            guide: None,
            own_work: 0,
            record: None,
            next_record: 0,
            refined: 0,
        }
    }

    /// Go on from a chain, and say how many moves were drawn.
    pub fn walk(&mut self, context: &Context, from: &Chain, task: &Task) -> (Chain, u64) {
        let temperature_usd = task.temperature_usd;
        let mut chain = Chain::new(from.catch_up(context, &mut self.scratch, temperature_usd));
        let began = self.scratch.work();
        if let Some(record_usd) = task.record_usd
            && began >= self.next_record
        {
            self.test_record(context, &mut chain.state, record_usd, temperature_usd);
        }
        self.opportunities.update(&chain.state.flow, &context.commodities);
        let timed = context.problem.rules.limits_transit();
        if timed {
            self.timing.begin(context, &chain.state, &mut self.scratch);
        }
        if let Some(guide) = &mut self.guide {
            guide.begin(context, &chain.state, &mut self.scratch);
        }
        let mut subproblem = Subproblem::new(&chain.state.plan, &task.owned);
        let mut moves = 0;
        while !task.end.is_reached(moves, self.scratch.work() - began) {
            self.scratch.spend(if self.guide.is_some() { DRAW_WORK } else { MOVE_WORK });
            let step = self.step(context, &mut chain.state, &subproblem, task);
            let steps = std::mem::take(&mut self.shaper.steps);
            moves = task.end.moves().min(moves + 1 + steps / STEPS_PER_MOVE);
            if let Some(step) = step {
                if let Some(record_usd) = task.record_usd.filter(|_| context.is_tiny()) {
                    self.test_record(context, &mut chain.state, record_usd, temperature_usd);
                }
                if timed {
                    self.timing.follow(
                        context,
                        &chain.state,
                        &step.proposal.edits,
                        &mut self.scratch,
                    );
                }
                if let Some(guide) = &mut self.guide {
                    guide.follow(context, &chain.state, &mut self.scratch);
                }
                chain.taken.push(step);
                subproblem = Subproblem::new(&chain.state.plan, &task.owned);
                self.refined = self.scratch.work();
            } else if self.scratch.work()
                > self.refined + context.settings.idle_work * (context.commodity_count + 100)
            {
                chain.state.polish(context, &mut self.scratch, 3, temperature_usd);
                self.refined = self.scratch.work();
            }
        }
        self.own_work += self.scratch.work() - began;
        (chain, moves)
    }

    fn step(
        &mut self,
        context: &Context,
        state: &mut State,
        subproblem: &Subproblem,
        task: &Task,
    ) -> Option<Step> {
        let (now, is_used) = (self.scratch.work(), |shape: &Shape| shape.share(context) > 0.0);
        let mut shapes = Shape::ALL.into_iter().filter(is_used);
        if let Some(shape) = shapes.find(|&shape| self.shapes_due[shape as usize] <= now) {
            let step = self.shaped_step(context, state, subproblem, task, shape);
            let (work, due) =
                (MOVE_WORK + self.scratch.work() - now, &mut self.shapes_due[shape as usize]);
            // Time spent on other things, such as records, is not made up for.
            *due = now.saturating_sub(10 * work).max(*due)
                + (work as f64 / shape.share(context)) as u64;
            return step;
        }
        let Worker { rng, opportunities, guide, .. } = self;
        let share = optional_share(context)
            * if guide.is_some() { context.settings.guided_share } else { 1.0 };
        if share > 0.0 && rng.f64() < share {
            let (kind, edits, switches) =
                Mover::new(context, state, opportunities, subproblem, rng).draw_optional()?;
            let allowance_usd = allowance_usd(task.temperature_usd, rng);
            state.may_take(context, (&edits, &switches), task.most_calls).then_some(())?;
            let drawn = (kind, Proposal { edits, switches, allowance_usd });
            return self.attempt(context, state, subproblem, task, drawn);
        }
        let Some(guide) = guide else {
            let (kind, edits) = Mover::new(context, state, opportunities, subproblem, rng)
                .draw(&context.move_weights)?;
            let allowance_usd = allowance_usd(task.temperature_usd, rng);
            state.may_take(context, (&edits, &[]), task.most_calls).then_some(())?;
            let drawn = (kind, Proposal::of(edits, allowance_usd));
            return self.attempt(context, state, subproblem, task, drawn);
        };
        let drawn = guide.draw(context, state, (opportunities, subproblem), task, rng)?;
        let began = self.scratch.work();
        let step = self.attempt(context, state, subproblem, task, drawn);
        let gain = step.as_ref().map(|step| (step.gain_usd / task.temperature_usd) as f32);
        self.guide.as_mut()?.learn(gain, self.scratch.work() - began, &mut self.rng);
        step
    }

    /// Time a move and route its cargo, as far as the screen lets it go.
    fn attempt(
        &mut self,
        context: &Context,
        state: &mut State,
        subproblem: &Subproblem,
        task: &Task,
        (kind, mut proposal): (usize, Proposal),
    ) -> Option<Step> {
        let Worker { scratch, rng, screen, timing, guide, .. } = self;
        let Proposal { edits, allowance_usd, .. } = &mut proposal;
        // Neither a policy's choice nor an optional move is judged by its calls.
        let is_chosen = guide.is_some() || kind >= KINDS;
        let chance = match kind {
            FIRST_SHAPE.. => context.settings.shaped_least_chance,
            _ if is_bold(kind) => {
                context.settings.bold_commodities / context.commodity_count.max(1) as f32
            }
            _ => 0.0,
        };
        screen.begin(kind, chance.max(context.settings.screen_least_chance), task.temperature_usd);
        if context.problem.rules.limits_transit() {
            let timed = (is_chosen
                || screen
                    .admits(timing.evidence(context, &state.plan, edits, *allowance_usd), rng))
                && timing.complete(context, &state.plan, &subproblem.used, edits, rng).is_some();
            scratch.spend(timing.take_work());
            if !timed {
                screen.learn(None);
                return None;
            }
        }
        let before = edits.iter().map(|edit| state.plan.restoring(edit.slot)).collect();
        let promising = |evidence| screen.admits(evidence, rng);
        let gain_usd = state.attempt(context, scratch, &proposal, task.temperature_usd, promising);
        screen.learn(gain_usd);
        Some(Step { before, proposal, gain_usd: gain_usd? })
    }

    /// Give a chain that is ending its last chance at the record.
    pub fn finish(
        &mut self,
        context: &Context,
        chain: &Chain,
        record_usd: f64,
        temperature_usd: f64,
    ) {
        let mut state = chain.catch_up(context, &mut self.scratch, temperature_usd);
        self.test_record(context, &mut state, record_usd, temperature_usd);
    }

    /// An estimate that sets a record may owe that to its error, so it is refined first.
    fn test_record(
        &mut self,
        context: &Context,
        state: &mut State,
        record_usd: f64,
        temperature_usd: f64,
    ) {
        let record_usd = self.record.as_ref().map_or(record_usd, |own| own.record_usd(context));
        let began = self.scratch.work();
        if state.record_usd(context) > record_usd {
            state.delays.check_floor(context, &state.plan.services);
            // Prices take longer to rise to the worth of cargo that must be carried.
            let rounds = context.settings.record_rounds
                * if context.commodities.ordinary.is_some() { 3 } else { 1 };
            let rounds =
                rounds.min((context.sweeps / context.settings.sweeps_per_round).ceil() as usize);
            let stands = (0..rounds).all(|_| {
                state.polish(context, &mut self.scratch, 5, temperature_usd);
                state.record_usd(context) > record_usd
            });
            if stands {
                self.record = Some(state.clone());
            }
            self.next_record =
                began + context.settings.record_spacing * (self.scratch.work() - began);
        }
    }
}
