//! A service being written one call at a time.

use std::sync::Arc;

use super::precomputed::Estimate;
use super::state::State;
use crate::schedule::Voyage;

/// A choice is a port, or the number of ports to close the rotation. A port is offered only if
/// the rotation can still be closed after it, so there is no dead end.
#[derive(Clone)]
pub struct Rotation {
    pub(super) state: Arc<State>,
    pub(super) class: usize,
    pub(super) calls: Vec<usize>,
    /// From the first call to the last.
    sailed: Voyage,
    /// Whether [`Rotation::describe`] loads the cargo afresh for each choice, on time.
    pub restows: bool,
}

impl Rotation {
    /// `None` unless the state offers the class.
    pub fn open(state: Arc<State>, class: usize) -> Option<Self> {
        let offered = class < state.spare.len() && state.class_mask().nth(class)?;
        let sailed = Voyage::default();
        offered.then(|| Rotation { state, class, calls: Vec::new(), sailed, restows: false })
    }

    /// `None` unless these calls, and then closing, are each offered in turn.
    pub fn closed(state: Arc<State>, class: usize, calls: &[usize]) -> Option<Self> {
        let mut rotation = Rotation::open(state, class)?;
        let ports = rotation.closing();
        let legal = calls.iter().all(|&port| port < ports && rotation.choose(port));
        (legal && rotation.offers(ports)).then_some(rotation)
    }

    /// The choice that closes the rotation.
    pub fn closing(&self) -> usize {
        self.state.precomputed.ports
    }

    pub fn offers(&self, choice: usize) -> bool {
        match self.calls.len() {
            _ if choice > self.closing() => false,
            0 => choice < self.closing() && self.state.shuttle_usd(self.class, choice).is_some(),
            _ => self.estimate(choice).is_some(),
        }
    }

    /// Make a choice if it is offered, and say whether it was.
    pub fn choose(&mut self, choice: usize) -> bool {
        let offered = self.offers(choice);
        if offered && choice < self.closing() {
            if let Some(&last) = self.calls.last() {
                self.sailed = self.state.precomputed.extend(self.sailed, self.class, last, choice);
            }
            self.calls.push(choice);
        }
        offered
    }

    /// The whole voyage if the rotation closes straight after a choice. It has a call already.
    pub(super) fn voyage(&self, choice: usize) -> Voyage {
        let (first, last) = (self.calls[0], self.calls[self.calls.len() - 1]);
        let extend = |voyage, from, to| self.state.precomputed.extend(voyage, self.class, from, to);
        if choice == self.closing() && first == last {
            self.sailed
        } else if choice == self.closing() || choice == first {
            extend(self.sailed, last, first)
        } else {
            extend(extend(self.sailed, last, choice), choice, first)
        }
    }

    /// The estimate for [`Rotation::voyage`]; `None` if the choice is not offered.
    pub(super) fn estimate(&self, choice: usize) -> Option<Estimate> {
        let (precomputed, count) = (&*self.state.precomputed, self.calls.len());
        let (first, last) = (self.calls[0], self.calls[count - 1]);
        let estimate =
            |voyage| precomputed.estimate(self.class, voyage, self.state.spare[self.class]);
        let voyage = self.voyage(choice);
        let offered = if choice == self.closing() {
            first != last
        } else if !precomputed.counts_vessels() && self.calls.contains(&choice) {
            false
        } else if choice == first {
            // Back at the first port, one more call is needed before closing.
            let extend = |voyage, from, to| precomputed.extend(voyage, self.class, from, to);
            let shuttle = |other| extend(extend(voyage, first, other), other, first);
            count + 2 <= precomputed.problem.most_calls()
                && (0..precomputed.ports).any(|p| estimate(shuttle(p)).is_some())
        } else {
            count < precomputed.problem.most_calls()
        };
        estimate(voyage).filter(|_| offered)
    }
}
