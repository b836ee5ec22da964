//! A running count of the calls that a network has added, dropped or moved since the reference.

use std::sync::Arc;

use super::edit::Edit;
use super::reference::Reference;
use crate::problem::call_edits::{is_same, most_saved, saving};
use crate::problem::{PortId, Service};

/// It stays at nothing unless the reference limits or prices such edits.
#[derive(Clone, Default)]
pub struct EditCount {
    pub total: usize,
    /// For each slot whose calls differ from the reference's, its saving with each service there.
    savings: Vec<Option<Arc<[usize]>>>,
}

impl EditCount {
    pub fn new(reference: &Reference, slots: &[Service]) -> Self {
        let mut count = EditCount { total: 0, savings: vec![None; slots.len()] };
        count.follow(reference, slots, 0..slots.len());
        count
    }

    /// Take note of new calls in the `edited` slots.
    pub fn follow(
        &mut self,
        reference: &Reference,
        slots: &[Service],
        edited: impl Iterator<Item = usize>,
    ) {
        if reference.counts_edits() {
            for slot in edited {
                let calls = &slots[slot].calls;
                let savings = reference.services.iter().map(|old| saving(&old.calls, calls));
                self.savings[slot] =
                    (!is_same(reference.calls(slot), calls)).then(|| savings.collect());
            }
            self.total = self.after(reference, slots, &[]);
        }
    }

    /// The total that these slots would hold after the edits.
    pub fn after(&self, reference: &Reference, slots: &[Service], edits: &[Edit]) -> usize {
        if !reference.counts_edits() {
            return 0;
        }
        let (mut gone, mut made) = (Vec::new(), Vec::<(&[PortId], Option<&[usize]>)>::new());
        for (slot, now) in slots.iter().enumerate() {
            let (old, known) = (reference.calls(slot), self.savings[slot].as_deref());
            let (calls, known) = match edits.iter().find(|edit| edit.slot == slot) {
                Some(edit) if !is_same(old, &edit.calls) => (&edit.calls[..], None),
                None if known.is_some() => (&now.calls[..], known),
                _ => continue,
            };
            gone.extend((!old.is_empty()).then_some((old, slot)));
            made.extend((!calls.is_empty()).then_some((calls, known)));
        }
        let calls = gone.iter().map(|old| old.0.len()).chain(made.iter().map(|new| new.0.len()));
        let saved = most_saved(made.len(), gone.len(), |new, old| {
            let ((new, known), (old, slot)) = (made[new], gone[old]);
            known.map_or_else(|| saving(old, new), |savings| savings[slot])
        });
        calls.sum::<usize>() - saved
    }
}
