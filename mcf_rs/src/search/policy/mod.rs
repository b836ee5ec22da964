//! The edit policy: a learned choice of which moves are worth trying.
//!
//! Drawing a move takes about a hundredth of the time of trying it, and most tries fail. So moves
//! are drawn in batches, and a small neural network scores each: from its figures, and from the
//! vectors that a graph network gave the ports and classes when it last looked at the search. The
//! policy then picks one move of the batch at a time, until one is accepted or it passes. A second
//! head chooses among [`steps`].

mod choice;
mod describer;
mod features;
mod graph;
mod mix;
mod network;
mod observation;
mod record;
mod steps;
mod table;
mod vectors;

use std::sync::Arc;

use fastrand::Rng;
use multiversion::multiversion;

use super::context::Context;
use super::edit::Edit;
use super::moves::{KINDS, Mover, Subproblem, move_names};
use super::settings::Settings;
use super::state::{Proposal, ScratchSpace, State, allowance_usd};
use super::worker::Task;
use crate::error::{Result, require};
use crate::flow::priced::Opportunities;
use crate::problem::Problem;
use choice::Odds;
use describer::Describer;
use features::Figure;
pub use features::{FIGURES, Features};
pub use graph::{EDGE_FEATURES, Graph, NODE_FEATURES};
use mix::Mix;
use network::Prediction;
pub use network::{EMBEDDING, HIDDEN, Head};
use observation::Observation;
pub use record::Record;
use record::Recorders;
use steps::STEP_NAMES;
pub use steps::{STEP_BATCH, STEP_BATCH_WORK, StepChoice, StepKind};
pub use table::{ROWS, Table};
pub use vectors::{PAIRS, ROLES, Vectors, pairs};

/// The kinds of move, and then those of step.
const ACTIONS: usize = KINDS + STEP_NAMES.len();
pub const BATCH: usize = 16;
/// The work of drawing and scoring a move.
pub const DRAW_WORK: u64 = 100;
/// The unit of predicted work, and the work of drawing a batch in that unit.
const TRY_WORK: f32 = 5000.0;
const BATCH_WORK: f32 = (BATCH as u64 * DRAW_WORK) as f32 / TRY_WORK;
/// The edits whose outcomes are counted, and the tries after which all counts are halved.
const COUNTED: usize = 1 << 17;
const HALF_LIFE: u64 = 1 << 14;

/// The names by which a saved policy knows them.
pub fn action_names() -> [&'static str; ACTIONS] {
    let moves = move_names();
    std::array::from_fn(|at| at.checked_sub(KINDS).map_or_else(|| moves[at], |at| STEP_NAMES[at]))
}

/// Where the vector that stands for an edit's legs and calls comes from.
pub enum Embedding {
    Graph(Vectors),
    Hashed(Table),
}

pub struct Policy {
    pub head: Head,
    /// Without one, steps are drawn as if there were no policy.
    pub step_head: Option<Head>,
    pub embedding: Embedding,
}

impl Policy {
    pub fn check_fits(&self, problem: &Problem) -> Result<()> {
        let nodes = problem.ports.len() + problem.classes.len();
        require(!matches!(&self.embedding, Embedding::Graph(v) if v.nodes() != nodes), || {
            format!("the edit policy needs vectors for {nodes} ports and classes")
        })
    }
}

struct Candidate<T> {
    action: T,
    features: Features,
    prediction: Prediction,
    odds: Odds,
}

impl<T> Candidate<T> {
    fn new(action: T, features: Features) -> Self {
        Candidate { action, features, prediction: Prediction::default(), odds: Odds::default() }
    }
}

/// One thread's use of the policy.
pub struct Guide {
    pub policy: Arc<Policy>,
    observation: Observation,
    describer: Describer,
    mix: Mix,
    /// The moves of the batch that are still to be counted, and those of them that are still on offer.
    undrawn: usize,
    offered: Vec<Candidate<Proposal>>,
    /// The move being tried.
    trying: Option<Candidate<Proposal>>,
    /// Fading sums of the predicted reward, and of the work that it took.
    reward: f32,
    work: f32,
    /// By signature: the refusals and the acceptances.
    outcomes: Vec<[u8; 2]>,
    tries: u64,
    pub recorders: Option<Recorders>,
}

impl Guide {
    pub fn new(context: &Context, policy: &Arc<Policy>, recording: bool) -> Self {
        Guide {
            policy: policy.clone(),
            observation: Observation::new(context),
            describer: Describer::new(context.problem.ports.len()),
            mix: Mix::new(&context.move_weights),
            undrawn: 0,
            offered: Vec::new(),
            trying: None,
            reward: 0.0,
            work: 1.0,
            outcomes: vec![[0; 2]; COUNTED],
            tries: 0,
            recorders: recording.then(Recorders::default),
        }
    }

    /// Look at a state afresh.
    pub fn begin(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        (self.undrawn, self.trying) = (0, None);
        self.offered.clear();
        self.observation.begin(context, state, scratch);
    }

    /// Take note of a move that has been made. The rest of the batch was drawn without it.
    pub fn follow(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        self.undrawn = 0;
        self.offered.clear();
        self.observation.follow(context, state, scratch);
    }

    /// The next move of the batch with its kind, if it is to be tried. [`Guide::learn`] must follow.
    pub fn draw(
        &mut self,
        context: &Context,
        state: &State,
        (opportunities, subproblem): (&Opportunities, &Subproblem),
        task: &Task,
        rng: &mut Rng,
    ) -> Option<(usize, Proposal)> {
        if self.undrawn == 0 {
            for _ in 0..BATCH {
                let mut mover = Mover::new(context, state, opportunities, subproblem, rng);
                if let Some((kind, edits)) = mover.draw(&self.mix.weights)
                    && state.may_take(context, (&edits, &[]), task.most_calls)
                {
                    let allowance_usd = allowance_usd(task.temperature_usd, rng);
                    let heat_usd = [allowance_usd, task.temperature_usd];
                    let features = describe(self, context, state, (kind, &edits), heat_usd);
                    let proposal = Proposal::of(edits, allowance_usd);
                    self.offered
                        .extend(features.map(|features| Candidate::new(proposal, features)));
                }
            }
            self.score(&context.settings);
            self.mix.end_batch(&context.settings, &context.move_weights);
            self.undrawn = BATCH;
        }
        self.undrawn -= 1;
        let chosen = self.choose(&context.settings, rng)?;
        let mut candidate = self.offered.swap_remove(chosen);
        let proposal = std::mem::replace(&mut candidate.action, Proposal::of(Vec::new(), 0.0));
        for Edit { slot, .. } in &proposal.edits {
            self.observation.services[*slot].tries += 1.0;
        }
        let kind = candidate.features.kind;
        self.trying = Some(candidate);
        Some((kind, proposal))
    }

    fn score(&mut self, settings: &Settings) {
        predict(&self.policy.head, &self.policy.embedding, &self.observation, &mut self.offered);
        let usual = (self.reward / self.work).max(1e-30).ln();
        self.work += BATCH_WORK;
        for Candidate { prediction, odds, .. } in &mut self.offered {
            *odds = Odds::new(settings, *prediction, usual);
        }
    }

    /// The position of the move to try. A pass ends the batch.
    fn choose(&mut self, settings: &Settings, rng: &mut Rng) -> Option<usize> {
        if self.offered.is_empty() {
            return None;
        }
        let Some(chosen) = choice::sample(self.offered.iter().map(|each| each.odds), rng) else {
            if let Some(recorders) = &mut self.recorders {
                recorders.moves.passed(&self.offered, rng);
            }
            self.offered.clear();
            return None;
        };
        let Candidate { features, prediction, .. } = &self.offered[chosen];
        let (reward, work) = (prediction.reward.exp(), prediction.work.exp());
        self.mix.add(features.kind, (reward - work * self.reward / self.work).max(0.0));
        self.reward += reward - self.reward / settings.policy_memory;
        self.work += work - self.work / settings.policy_memory;
        Some(chosen)
    }

    /// Take the gain of the move last drawn, in temperatures, or `None` if it was refused.
    pub fn learn(&mut self, gain: Option<f32>, work: u64, rng: &mut Rng) {
        let Some(tried) = self.trying.take() else { return };
        self.count(&tried.features, gain.is_some());
        if let Some(recorders) = &mut self.recorders {
            recorders.moves.tried(&tried, &self.offered, (gain, work as f32 / TRY_WORK), rng);
        }
    }

    fn count(&mut self, features: &Features, is_accepted: bool) {
        let count = &mut self.outcomes[counted(features)][usize::from(is_accepted)];
        *count = count.saturating_add(1);
        self.tries += 1;
        if self.tries.is_multiple_of(HALF_LIFE) {
            self.outcomes.as_flattened_mut().iter_mut().for_each(|count| *count /= 2);
        }
    }
}

fn counted(features: &Features) -> usize {
    (features.signature >> (64 - COUNTED.ilog2())) as usize
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn describe(
    guide: &mut Guide,
    context: &Context,
    state: &State,
    drawn: (usize, &[Edit]),
    heat_usd: [f64; 2],
) -> Option<Features> {
    let ((kind, edits), [allowance_usd, temperature_usd]) = (drawn, heat_usd);
    let Guide { describer, observation, outcomes, .. } = guide;
    let mut features = describer.describe(context, state, observation, kind, edits)?;
    let [refusals, acceptances] = outcomes[counted(&features)];
    features.add(Figure::refusals, refusals.into());
    features.add(Figure::acceptances, acceptances.into());
    features.add(Figure::allowance, allowance_usd as f32);
    features.add(Figure::temperature, temperature_usd as f32);
    features.finish(context.vessel_usd as f32);
    Some(features)
}

/// The vectors are fetched for the whole batch first, so that their waits overlap.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn predict<T>(head: &Head, embedding: &Embedding, seen: &Observation, batch: &mut [Candidate<T>]) {
    let mut embedded = [[0.0; EMBEDDING]; BATCH];
    for (Candidate { features, .. }, sum) in batch.iter().zip(&mut embedded) {
        *sum = match embedding {
            Embedding::Graph(vectors) => vectors.embed(features, seen.port_keys.len()),
            Embedding::Hashed(table) => table.embed(features, seen),
        };
    }
    for (candidate, sum) in batch.iter_mut().zip(&embedded) {
        candidate.prediction = head.predict(&candidate.features.figures, sum);
    }
}
