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

    /// A copy of the state with the pending steps: all at once if that pays, else in those groups
    /// that share no service and pay, the best first.
    pub fn catch_up(
        &self,
        context: &Context,
        scratch: &mut ScratchSpace,
        temperature_usd: f64,
    ) -> State {
        let mut state = self.state.clone();
        let mut groups = self.groups();
        let mut take = |Group { edits, switches, .. }: Group, allowance_usd: f64| {
            let proposal = Proposal { edits, switches, allowance_usd };
            state.attempt(context, scratch, &proposal, temperature_usd, |_| true).is_some()
        };
        let all = groups.iter().cloned().fold(Group::default(), Group::join);
        let allowance_usd = context.settings.merge_loss * temperature_usd - all.gain_usd.min(0.0);
        if !take(all, allowance_usd) && groups.len() > 1 {
            groups.retain(|group| group.gain_usd > 0.0);
            groups.sort_by(|a, b| b.gain_usd.total_cmp(&a.gain_usd));
            for group in groups {
                take(group, temperature_usd);
            }
        }
        state
    }

    /// The pending steps that still fit the state, joined where they touch the same service.
    fn groups(&self) -> Vec<Group> {
        let (plan, mut groups) = (&self.state.plan, Vec::<Group>::new());
        for Step { before, proposal, gain_usd } in &self.pending {
            let is_first = |switch: &Switch| {
                let mut others = groups.iter().flat_map(|group| &group.switches);
                plan.awaits(switch) && others.all(|other| other.partner != switch.partner)
            };
            let holds = |before: &Edit| {
                let mut edits = groups.iter().flat_map(|group| &group.edits);
                edits
                    .find(|edit| edit.slot == before.slot)
                    .map_or_else(|| plan.has(before), |edit| edit == before)
            };
            if before.iter().all(holds) && proposal.switches.iter().all(is_first) {
                let is_touched = |edit: &Edit| before.iter().any(|before| before.slot == edit.slot);
                let touched = groups.extract_if(.., |group| group.edits.iter().any(is_touched));
                let mut group = touched.fold(Group::default(), Group::join);
                group.edits.retain(|edit| !is_touched(edit));
                let (edits, switches) = (proposal.edits.clone(), proposal.switches.clone());
                groups.push(group.join(Group { edits, switches, gain_usd: *gain_usd }));
            }
        }
        groups
    }
}

/// What some steps come to.
#[derive(Clone, Default)]
struct Group {
    edits: Vec<Edit>,
    switches: Vec<Switch>,
    gain_usd: f64,
}

impl Group {
    fn join(mut self, other: Group) -> Group {
        self.edits.extend(other.edits);
        self.switches.extend(other.switches);
        Group { gain_usd: self.gain_usd + other.gain_usd, ..self }
    }
}
