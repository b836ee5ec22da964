//! The reference network, which is the one in service, and how far a search may move from it.

use super::edit::{Edit, Switch};
use crate::problem::{PortId, Rules, Service, changes};

/// Service `i` belongs in slot `i`. It is unchanged, with its own routes and vessels, while the
/// slot has its class, calls and stays from the same first port. So turning the calls to begin at
/// another port is how a move frees the vessels and routes alone. Where transit is limited, edits
/// state those and the timetable, and all must match.
#[derive(Clone, Debug)]
pub struct Reference {
    pub services: Vec<Service>,
    /// The partners' services that it takes. To take or drop one is a change, and also an edit.
    pub partners: Vec<usize>,
    /// The positions of the services that must stay unchanged.
    pub locked: Vec<usize>,
    pub most_changes: usize,
    pub change_usd: f64,
    /// The limit on calls added, dropped or moved, and the price of each.
    pub most_edits: Option<usize>,
    pub edit_usd: f64,
    /// Pairs of ports at both of which some service calls, and must go on calling.
    pub direct: Vec<[PortId; 2]>,
}

impl Reference {
    pub fn counts_edits(&self) -> bool {
        self.most_edits.is_some() || self.edit_usd > 0.0
    }

    /// The calls that belong in a slot. There are none beyond the reference's services.
    pub fn calls(&self, slot: usize) -> &[PortId] {
        self.services.get(slot).map_or(&[], |service| &service.calls)
    }

    /// Whether each direct lane would still have a service after the edits.
    pub fn keeps_direct(&self, slots: &[Service], edits: &[Edit]) -> bool {
        self.direct.iter().all(|lane| {
            let serves = |calls: &[PortId]| lane.iter().all(|port| calls.contains(port));
            let is_left = |slot: &usize| edits.iter().all(|edit| edit.slot != *slot);
            !edits.iter().any(|edit| serves(&slots[edit.slot].calls))
                || edits.iter().any(|edit| serves(&edit.calls))
                || (0..slots.len()).filter(is_left).any(|slot| serves(&slots[slot].calls))
        })
    }

    /// The service in that slot, if the edit leaves it unchanged.
    pub fn kept_by(&self, edit: &Edit) -> Option<&Service> {
        self.services.get(edit.slot).filter(|service| edit.describes(service))
    }

    /// The edit that puts back what belongs in a slot.
    pub fn restoring(&self, slot: usize, rules: Rules) -> Edit {
        match self.services.get(slot) {
            Some(service) => Edit::keeping(slot, service, rules),
            None => Edit::new(slot, 0, Vec::new()),
        }
    }

    pub fn locks(&self, edits: &[Edit]) -> bool {
        edits.iter().any(|edit| self.locked.contains(&edit.slot))
    }

    /// Whether a slot's vessels and hours may change without passing a limit.
    pub fn may_retime(&self, slots: &[Service], slot: usize) -> bool {
        let has_room = || self.changes(slots, &[]) + 1 < self.most_changes;
        self.services.get(slot) != Some(&slots[slot]) || !self.locked.contains(&slot) && has_room()
    }

    /// The partners' services that would be new or gone after the switches.
    pub fn switched(&self, taken: &[usize], switches: &[Switch]) -> usize {
        let is_left = |partner: &&usize| switches.iter().all(|each| each.partner != **partner);
        let added = switches.iter().filter(|each| each.takes).map(|each| &each.partner);
        let after = taken.iter().filter(is_left).chain(added);
        let kept = after.clone().filter(|partner| self.partners.contains(partner)).count();
        after.count() + self.partners.len() - 2 * kept
    }

    /// The slots that do not hold what belongs in them.
    pub fn changed_slots(&self, slots: &[Service]) -> Vec<usize> {
        let is_changed = |&slot: &usize| {
            self.services.get(slot).map_or(!slots[slot].calls.is_empty(), |old| *old != slots[slot])
        };
        (0..slots.len()).filter(is_changed).collect()
    }

    /// The changes that these slots would hold after the edits.
    pub fn changes(&self, slots: &[Service], edits: &[Edit]) -> usize {
        let (mut sailing, mut kept) = (0, 0);
        for (slot, now) in slots.iter().enumerate() {
            let edit = edits.iter().find(|edit| edit.slot == slot);
            let old = self.services.get(slot);
            sailing += usize::from(!edit.map_or(&now.calls, |edit| &edit.calls).is_empty());
            // A slot holds the reference's own service for as long as that is unchanged.
            kept +=
                usize::from(old.is_some_and(|old| edit.map_or(old == now, |e| e.describes(old))));
        }
        changes::count(self.services.len(), sailing, kept)
    }

    /// Put each unchanged service in its own slot, and the others in the first that are left.
    pub fn place(&self, services: &[Service], rules: Rules) -> Vec<Edit> {
        let (mut edits, mut others) = (Vec::<Edit>::new(), Vec::new());
        let is_free = |edits: &[Edit], slot: usize| edits.iter().all(|edit| edit.slot != slot);
        let mut slots: Vec<_> = (0..self.services.len()).collect();
        slots.sort_by_key(|slot| !self.locked.contains(slot));
        for service in services {
            match slots.iter().find(|&&s| self.services[s] == *service && is_free(&edits, s)) {
                Some(&slot) => edits.push(Edit::keeping(slot, service, rules)),
                None => others.push(service),
            }
        }
        for service in others {
            let slot = (0..).find(|&slot| is_free(&edits, slot)).expect("the range is endless");
            let mut edit = Edit::keeping(slot, service, rules);
            if edit.is_open() && self.kept_by(&edit).is_some() {
                edit.turn();
            }
            edits.push(edit);
        }
        edits
    }
}
