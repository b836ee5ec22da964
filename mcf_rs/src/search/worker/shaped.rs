//! A walk's moves that shape a whole service.

use super::{Task, Worker};
use crate::problem::Service;
use crate::search::chain::Step;
use crate::search::context::Context;
use crate::search::edit::Edit;
use crate::search::moves::{FIRST_SHAPE, Mover, Subproblem};
use crate::search::policy::StepKind;
use crate::search::shaping::{Seed, Seeder, Shape, Shaped};
use crate::search::state::{Evidence, Proposal, State, allowance_usd};

impl Worker {
    pub fn draw_seed(
        &mut self,
        context: &Context,
        state: &State,
        subproblem: &Subproblem,
        (shape, models): (Shape, &[Service]),
    ) -> Option<Seed> {
        let Worker { rng, opportunities, .. } = self;
        let plan = (shape.share(context) > 0.0).then_some(&state.plan)?;
        Seeder { context, plan, opportunities, subproblem, models, rng }.draw(shape)
    }

    /// The edits for a shaped service, its promise, and its deadlines.
    pub fn shape(
        &mut self,
        context: &Context,
        state: &State,
        subproblem: &Subproblem,
        seed: Seed,
        most_calls: usize,
    ) -> Option<(Vec<Edit>, Shaped)> {
        let Worker { rng, opportunities, shaper, scratch, .. } = self;
        let most_calls = most_calls.min(context.room).min(context.problem.most_calls());
        let shaped = shaper.shape(context, state, seed, most_calls, rng);
        scratch.spend(std::mem::take(&mut shaper.work));
        let mut mover = Mover::new(context, state, opportunities, subproblem, rng);
        shaped.map(|shaped| (mover.adopt(shaped.edit.clone()), shaped))
    }

    pub(super) fn shaped_step(
        &mut self,
        context: &Context,
        state: &mut State,
        subproblem: &Subproblem,
        task: &Task,
        shape: Shape,
    ) -> Option<Step> {
        let draw = |worker: &mut Self| {
            let seed = worker.draw_seed(context, state, subproblem, (shape, &task.models))?;
            Some((StepKind::Shape(shape), seed))
        };
        let began = self.scratch.work();
        let (seed, choice) = self.choose_opening(context, state, task.temperature_usd, draw)?;
        let step = self.try_seed(context, state, subproblem, task, seed);
        let gain = step.as_ref().map(|step| step.gain_usd / task.temperature_usd);
        self.close_opening(choice, gain, self.scratch.work() - began);
        step
    }

    fn try_seed(
        &mut self,
        context: &Context,
        state: &mut State,
        subproblem: &Subproblem,
        task: &Task,
        seed: Seed,
    ) -> Option<Step> {
        let shape = seed.shape;
        let (edits, shaped) = self.shape(context, state, subproblem, seed, task.most_calls)?;
        state.may_take(context, (&edits, &[]), task.most_calls).then_some(())?;
        let (kind, allowance_usd) =
            (FIRST_SHAPE + shape as usize, allowance_usd(task.temperature_usd, &mut self.rng));
        self.screen.begin(kind, context.settings.shaped_least_chance, task.temperature_usd);
        let evidence = Evidence::Model { wanted_usd: -shaped.promise_usd - allowance_usd };
        self.screen.admits(evidence, &mut self.rng).then_some(())?;
        self.timing.hoped = shaped.deadlines;
        let step = self.attempt(
            context,
            state,
            subproblem,
            task,
            (kind, Proposal::of(edits, allowance_usd)),
        );
        self.timing.hoped.clear();
        step
    }
}
