//! Where the vessels of a move come from, and where they go.

use super::speeds::MOST_LEGS;
use crate::search::context::Context;
use crate::search::deployment::Deployment;
use crate::search::edit::Edit;

/// The vessels of one class that a move can draw on.
pub struct Fleet {
    pub class: usize,
    /// Those that the edited services had, and those that no service had.
    pub held: i64,
    pub spare: i64,
    /// The slots that may give or take one.
    pub others: Vec<usize>,
    /// Those that can give one, and those that gain by taking one, each by rising cost.
    pub offers: Option<[Vec<(f64, usize)>; 2]>,
}

impl Fleet {
    pub fn new(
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
    pub fn needed(&self, used: i64) -> (i32, usize) {
        match used - self.held {
            more if more > self.spare => (-1, (more - self.spare) as usize),
            more if more < 0 && self.spare == 0 => (1, -more as usize),
            _ => (1, 0),
        }
    }

    pub fn trades(&self, used: i64) -> (i32, &[(f64, usize)]) {
        let (step, count) = self.needed(used);
        let offers = self.offers.as_ref().map_or(&[][..], |offers| &offers[usize::from(step > 0)]);
        (step, &offers[..count.min(offers.len())])
    }
}
