//! Large steps: changes that are judged only once the services around them have adapted.
//!
//! A good network has been fitted so closely around each of its services that any other service
//! loses at first. So a large step makes a change whatever it loses, within a limit, and then moves
//! only the services most like the changed ones, for as long as they gain quickly enough to catch
//! up. This is iterated local search (Lourenço, Martin and Stützle, 2003), with a ruin as in
//! Christiaens and Vanden Berghe, "Slack induction by string removals" (2020).

pub mod kicks;

use super::chain::Chain;
use super::context::Context;
use super::edit::Edit;
use super::moves::{Mover, Subproblem, weights_of};
use super::policy::{StepChoice, StepKind};
use super::shaping::{Seed, Shape};
use super::state::{Proposal, State};
use super::worker::{End, MOVE_WORK, Opening, Task, Worker};
use crate::problem::Service;

/// How a large step begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kick {
    /// Close a service or two.
    Ruin,
    /// Take a few services from another network of the pool.
    Graft,
    /// Shape a service for another class, or afresh.
    Reclass,
    Reopen,
    /// Swap two services' classes, merge them, or cross them.
    Exchange,
}

impl Kick {
    pub const ALL: [Kick; 5] =
        [Kick::Ruin, Kick::Graft, Kick::Reclass, Kick::Reopen, Kick::Exchange];
}

/// A kick as it is drawn.
enum DrawnKick {
    Edits(Vec<Edit>),
    /// A service is yet to be shaped from it.
    Seed(Seed),
}

impl Opening for DrawnKick {
    fn edits(&self) -> Vec<Edit> {
        match self {
            DrawnKick::Edits(edits) => edits.clone(),
            DrawnKick::Seed(seed) => seed.edits(),
        }
    }
}

/// A large step whose network is still adapting.
pub struct Detour {
    chain: Chain,
    /// Its region, and the services that its kick took away.
    task: Task,
    /// The profit after the kick, and after each walk since.
    profits_usd: Vec<f64>,
    /// The policy's, if it chose this step, and the thread's work when it did.
    choice: Option<StepChoice>,
    began: u64,
}

/// What a thread's large steps of one epoch came to.
pub struct Outcome {
    /// The network to go on from, if any step was accepted.
    pub state: Option<State>,
    pub moves: u64,
}

impl Worker {
    /// Take large steps from a network until the task ends. One that is unfinished is kept.
    pub fn take_large_steps(&mut self, context: &Context, from: &State, task: &Task) -> Outcome {
        let (began, mut outcome) = (self.scratch.work(), Outcome { state: None, moves: 0 });
        let settings = &context.settings;
        let stride = (settings.stride_work * (context.commodity_count as f64 + 300.0)) as u64;
        while !task.end.is_reached(outcome.moves, self.scratch.work() - began) {
            let now = outcome.state.as_ref().unwrap_or(from);
            let now_usd = now.profit_usd(context);
            let least_usd = now_usd - settings.step_loss * task.temperature_usd;
            let Some(mut detour) = self.detour.take() else {
                self.scratch.spend(MOVE_WORK);
                self.detour = self.begin_detour(context, now, task);
                outcome.moves += 1;
                continue;
            };
            detour.task.record_usd = task.record_usd;
            detour.task.end =
                End::Counted { work: stride, moves: task.end.moves() - outcome.moves };
            let (chain, moves) = self.walk(context, &detour.chain, &detour.task);
            (detour.chain, outcome.moves) = (Chain::new(chain.state), outcome.moves + moves);
            let state = &mut detour.chain.state;
            if state.profit_usd(context) > least_usd {
                state.polish(
                    context,
                    &mut self.scratch,
                    settings.step_sweeps,
                    task.temperature_usd,
                );
            }
            detour.profits_usd.push(state.profit_usd(context));
            if detour.is_promising(context, least_usd) {
                self.detour = Some(detour);
                continue;
            }
            let reached_usd =
                Some(detour.chain.state.profit_usd(context)).filter(|&usd| usd > least_usd);
            let gain = reached_usd.map(|usd| (usd - now_usd) / task.temperature_usd);
            self.close_opening(detour.choice, gain, self.scratch.work() - detour.began);
            if reached_usd.is_some() {
                outcome.state = Some(detour.chain.state);
            }
        }
        outcome
    }

    fn begin_detour(&mut self, context: &Context, from: &State, task: &Task) -> Option<Detour> {
        let (all, began) = (Subproblem::new(&from.plan, &task.owned), self.scratch.work());
        self.opportunities.update(&from.flow, &context.commodities);
        if let Some(guide) = self.guide.as_mut().filter(|guide| guide.chooses_steps()) {
            guide.begin(context, from, &mut self.scratch);
        }
        let draw = |worker: &mut Self| worker.draw_kick(context, from, &all);
        let (opening, choice) = self.choose_opening(context, from, task.temperature_usd, draw)?;
        let Some((state, task)) = self.kick(context, from, (&all, task), opening) else {
            self.close_opening(choice, None, self.scratch.work() - began);
            return None;
        };
        let profits_usd = vec![state.profit_usd(context)];
        Some(Detour { chain: Chain::new(state), task, profits_usd, choice, began })
    }

    /// Make a change that loses no more than the limit, and choose the region that adapts to it.
    fn kick(
        &mut self,
        context: &Context,
        from: &State,
        (all, task): (&Subproblem, &Task),
        opening: DrawnKick,
    ) -> Option<(State, Task)> {
        let (settings, temperature_usd) = (&context.settings, task.temperature_usd);
        let mut edits = match opening {
            DrawnKick::Edits(edits) => edits,
            DrawnKick::Seed(seed) => self.shape(context, from, all, seed, usize::MAX)?.0,
        };
        from.may_take(context, (&edits, &[]), usize::MAX).then_some(())?;
        let gone = edits.iter().map(|edit| from.plan.services[edit.slot].clone());
        let gone: Vec<_> = gone.filter(|service| !service.calls.is_empty()).collect();
        if context.problem.rules.limits_transit() {
            self.timing.begin(context, from, &mut self.scratch);
            let timed =
                self.timing.complete(context, &from.plan, &all.used, &mut edits, &mut self.rng);
            self.scratch.spend(self.timing.take_work());
            timed?;
        }
        let (mut state, proposal) =
            (from.clone(), Proposal::of(edits, settings.kick_loss * context.vessel_usd));
        state.attempt(context, &mut self.scratch, &proposal, temperature_usd, |_| true)?;
        state.polish(context, &mut self.scratch, settings.step_sweeps, temperature_usd);

        let services = &state.plan.services;
        let new = proposal.edits.iter().map(|edit| &services[edit.slot]);
        let changed: Vec<&Service> = new.filter(|new| !new.calls.is_empty()).chain(&gone).collect();
        let mut owned: Vec<_> = services.iter().map(|service| service.calls.is_empty()).collect();
        let region = kicks::related(services, &changed, &mut self.rng).into_iter();
        let region = region.take(proposal.edits.len() + settings.region_services);
        region
            .chain(proposal.edits.iter().map(|edit| edit.slot))
            .for_each(|slot| owned[slot] = true);
        Some((state, Task { owned, models: gone, ..*task }))
    }

    fn draw_kick(
        &mut self,
        context: &Context,
        from: &State,
        all: &Subproblem,
    ) -> Option<(StepKind, DrawnKick)> {
        let (kick, plan) = (self.rng.choice(Kick::ALL)?, &from.plan);
        let opening = match kick {
            Kick::Reclass => {
                DrawnKick::Seed(self.draw_seed(context, from, all, (Shape::Reclass, &[]))?)
            }
            Kick::Reopen => {
                DrawnKick::Seed(self.draw_seed(context, from, all, (Shape::Reopen, &[]))?)
            }
            Kick::Ruin => DrawnKick::Edits(kicks::ruin(plan, &all.used, &mut self.rng)?),
            Kick::Graft => {
                let donor = self.rng.choice(&context.pool)?;
                DrawnKick::Edits(kicks::graft(context, plan, donor, &mut self.rng)?)
            }
            Kick::Exchange => {
                let mut mover = Mover::new(context, from, &self.opportunities, all, &mut self.rng);
                DrawnKick::Edits(mover.draw(&weights_of(&["swap_classes", "merge", "cross"]))?.1)
            }
        };
        Some((StepKind::Kick(kick), opening))
    }
}

impl Detour {
    /// Whether the gain in the later half of its time suggests that more is worth waiting for.
    fn is_promising(&self, context: &Context, least_usd: f64) -> bool {
        let (walks, settings) = (self.profits_usd.len() - 1, &context.settings);
        let (now_usd, halfway_usd) = (self.profits_usd[walks], self.profits_usd[walks / 2]);
        let lacking_usd = (least_usd - now_usd).max(0.0) + 4.0 * self.task.temperature_usd;
        walks < 2
            || walks < settings.most_strides
                && settings.patience * (now_usd - halfway_usd) > lacking_usd
    }
}
