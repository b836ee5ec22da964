//! A network being annealed, and how several threads' walks from it are joined.

use super::context::Context;
use super::edit::{Edit, Switch};
use super::state::{Proposal, ScratchSpace, State};

/// An accepted move.
pub struct Step {
    /// The edits that would undo it.
    pub before: Vec<Edit>,
    pub proposal: Proposal,
    pub gain_usd: f64,
}

pub struct Chain {
    pub state: State,
    /// The steps that led to the state in this epoch.
    pub taken: Vec<Step>,
    /// Steps that other walks took meanwhile.
    pending: Vec<Step>,
}

impl Chain {
    pub fn new(state: State) -> Self {
        Chain { state, taken: Vec::new(), pending: Vec::new() }
    }

    /// Of two walks from one network, go on from the one with more steps.
    pub fn join(self, other: Chain) -> Self {
        let longer = self.taken.len() >= other.taken.len();
        let (mut lead, other) = if longer { (self, other) } else { (other, self) };
        lead.pending.extend(other.pending.into_iter().chain(other.taken));
        lead
    }

    /// A copy of the state with the pending steps: all at once if that pays, else the best singly.
    pub fn catch_up(
        &self,
        context: &Context,
        scratch: &mut ScratchSpace,
        temperature_usd: f64,
    ) -> State {
        let mut state = self.state.clone();
        let (mut edits, mut gain_usd) = (Vec::<Edit>::new(), 0.0);
        let mut switches = Vec::<Switch>::new();
        for step in &self.pending {
            let is_first = |switch: &Switch| {
                state.plan.awaits(switch) && switches.iter().all(|s| s.partner != switch.partner)
            };
            let holds = |before: &Edit| match edits.iter().find(|edit| edit.slot == before.slot) {
                Some(edit) => edit == before,
                None => state.plan.has(before),
            };
            if step.before.iter().all(holds) && step.proposal.switches.iter().all(is_first) {
                switches.extend_from_slice(&step.proposal.switches);
                edits.retain(|edit| step.before.iter().all(|before| before.slot != edit.slot));
                edits.extend_from_slice(&step.proposal.edits);
                gain_usd += step.gain_usd;
            }
        }
        let allowance_usd = context.settings.merge_loss * temperature_usd - gain_usd.min(0.0);
        let together = Proposal { edits, switches, allowance_usd };
        let paid = state.attempt(context, scratch, &together, temperature_usd, |_| true).is_some();
        if !paid && self.pending.len() > 1 {
            for step in self.pending.iter().filter(|step| step.gain_usd > temperature_usd) {
                if step.before.iter().all(|before| state.plan.has(before))
                    && step.proposal.switches.iter().all(|switch| state.plan.awaits(switch))
                {
                    state.attempt(context, scratch, &step.proposal, temperature_usd, |_| true);
                }
            }
        }
        state
    }
}
