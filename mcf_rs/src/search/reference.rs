//! The reference network, which is the one in service, and how far a search may move from it.

use super::deployment::Edit;
use crate::problem::{Service, changes};

/// Service `i` belongs in slot `i`. It is unchanged, with its own routes and vessels, while the
/// slot has its class and its calls from the same first port. So turning the calls to begin at
/// another port is how a move frees the vessels and routes alone.
#[derive(Clone, Debug)]
pub struct Reference {
    pub services: Vec<Service>,
    /// The positions of the services that must stay unchanged.
    pub locked: Vec<usize>,
    pub most_changes: usize,
    pub change_usd: f64,
}

impl Reference {
    /// The service in that slot, if the edit leaves it unchanged.
    pub fn kept_by(&self, edit: &Edit) -> Option<&Service> {
        self.services.get(edit.slot).filter(|s| s.class == edit.class && s.calls == edit.calls)
    }

    /// The changes that these slots would hold after the edits.
    pub fn changes(&self, slots: &[Service], edits: &[Edit]) -> usize {
        let (mut sailing, mut kept) = (0, 0);
        for (slot, now) in slots.iter().enumerate() {
            let edit = edits.iter().find(|edit| edit.slot == slot);
            let (class, calls) = edit.map_or((now.class, &now.calls), |e| (e.class, &e.calls));
            let old = self.services.get(slot);
            sailing += usize::from(!calls.is_empty());
            kept += usize::from(old.is_some_and(|old| old.class == class && old.calls == *calls));
        }
        changes::count(self.services.len(), sailing, kept)
    }

    /// Put each unchanged service in its own slot, and the others in the first that are left.
    pub fn place(&self, services: &[Service]) -> Vec<Edit> {
        let (mut edits, mut others) = (Vec::<Edit>::new(), Vec::new());
        let is_free = |edits: &[Edit], slot: usize| edits.iter().all(|edit| edit.slot != slot);
        let mut slots: Vec<_> = (0..self.services.len()).collect();
        slots.sort_by_key(|slot| !self.locked.contains(slot));
        for service in services {
            match slots.iter().find(|&&s| self.services[s] == *service && is_free(&edits, s)) {
                Some(&slot) => edits.push(Edit::of(slot, service)),
                None => others.push(service),
            }
        }
        for service in others {
            let slot = (0..).find(|&slot| is_free(&edits, slot)).expect("the range is endless");
            let mut edit = Edit::of(slot, service);
            if self.kept_by(&edit).is_some() {
                edit.calls.rotate_left(1);
            }
            edits.push(edit);
        }
        edits
    }
}
