//! How a shaped service or a large step begins, and the choice among several such beginnings.

use super::Worker;
use crate::search::context::Context;
use crate::search::edit::Edit;
use crate::search::policy::{STEP_BATCH, STEP_BATCH_WORK, StepChoice, StepKind};
use crate::search::shaping::Seed;
use crate::search::state::State;

/// The beginning of a step.
pub trait Opening {
    /// Those by which a policy judges it.
    fn edits(&self) -> Vec<Edit>;
}

impl Opening for Seed {
    fn edits(&self) -> Vec<Edit> {
        vec![Edit::new(self.slot, self.class, self.calls.clone())]
    }
}

impl Worker {
    /// One drawn opening, or the policy's choice among several.
    pub fn choose_opening<T: Opening>(
        &mut self,
        context: &Context,
        state: &State,
        temperature_usd: f64,
        mut draw: impl FnMut(&mut Self) -> Option<(StepKind, T)>,
    ) -> Option<(T, Option<StepChoice>)> {
        if !self.guide.as_ref().is_some_and(|guide| guide.chooses_steps()) {
            return draw(self).map(|(_, opening)| (opening, None));
        }
        let drawn = (0..STEP_BATCH).filter_map(|_| draw(self));
        let steps = drawn.map(|(kind, opening)| (kind, opening.edits(), opening)).collect();
        self.scratch.spend(STEP_BATCH_WORK);
        let guide = self.guide.as_mut()?;
        let chosen = guide.choose_step(context, state, steps, temperature_usd, &mut self.rng);
        chosen.map(|(opening, choice)| (opening, Some(choice)))
    }

    /// Tell the policy what its choice gained, if it was accepted, and what work it took.
    pub fn close_opening(&mut self, choice: Option<StepChoice>, gain: Option<f64>, work: u64) {
        if let Some((guide, choice)) = self.guide.as_mut().zip(choice) {
            guide.learn_step(choice, gain.map(|gain| gain as f32), work, &mut self.rng);
        }
    }
}
