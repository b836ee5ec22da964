//! The description of an edit that the policy scores: figures, and the legs and calls in it.
//!
//! The figures are estimates that take well under a microsecond.

use crate::problem::PortId;

macro_rules! figures {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {
        #[expect(non_camel_case_types, reason = "these are the names that Python sees")]
        #[derive(Clone, Copy)]
        pub enum Figure { $($(#[$doc])* $name),* }
        pub const FIGURES: [&str; [$(Figure::$name),*].len()] = [$(stringify!($name)),*];
    };
}

// Amounts of money come first. Each figure is a sum over the services that the edit changes.
figures! {
    /// What the annealing allows this edit to lose, and the mean of that.
    allowance, temperature,
    /// The rise in cost with the same vessels or the fewest more, and at the same speed.
    cost, cost_at_speed,
    /// The worth of the cargo handled at calls that are dropped.
    dropped_local, dropped_transshipped,
    /// The part of the first that is at ports which no other service calls at.
    dropped_alone,
    /// The worth of rides that no longer exist, that would be late, and that would nearly be.
    broken, late, nearly_late,
    /// The worth of the cargo with little time to spare on the legs that are removed.
    very_tight, tight,
    /// What the places, plugs and crane moves on those legs are priced at, and the places that a
    /// change of class adds.
    removed_places, added_places,
    /// The cargo from and to added ports that is rejected, by its reason, and what the rest pays.
    rejected_no_path, rejected_too_slow, rejected_no_room, paid,
    /// What direct rides at added ports gain on time: at the legs' prices, and if they were free.
    direct, direct_free,
    /// The same for free rides that would be too slow.
    direct_late,
    /// Of the services before the edit: their cargo, what quicker rides might win, and their cost.
    services_worth, services_missed, services_cost,
    /// What changes to the reference network cost.
    change_penalty,
    /// The allowance less the costs, then less the lost cargo, then with the direct rides.
    net_of_cost, net_of_loss, net,
    // The rest are counts and ratios.
    services, calls, added_legs, removed_legs, added_calls, dropped_calls, class_changes,
    /// Calls that the network has at the ports that are added and dropped.
    calls_at_added, calls_at_dropped,
    /// In vessel loads: the cargo at dropped calls, and the most on a removed leg.
    dropped_loads, removed_load,
    /// The load of the fullest leg, beyond the capacity of a new class.
    overload,
    /// The weeks that the round trip gains at its speed, and those that top speed leaves to spare.
    extra_weeks, spare_weeks,
    /// The speed before and after, as a part of the design speed.
    speed, new_speed,
    vessels, extra_vessels, spare_vessels, lacking_vessels,
    /// The changes to the reference network that are made, and that could still be made.
    changes, changes_left,
    /// How often this same edit was lately refused and accepted, and any of these services tried.
    refusals, acceptances, tries,
}

use Figure::*;

const AMOUNTS: usize = net as usize + 1;
/// The unit of the amounts, in weeks of an average vessel.
const UNIT: f32 = 0.03;

/// The most added legs that are listed, and the most removed ones; and the same for calls.
const MOST_LEGS: usize = 4;
const MOST_CALLS: usize = 2;
pub const MOST_PARTS: usize = 2 * (MOST_LEGS + MOST_CALLS);

#[derive(Clone, Copy)]
pub enum Role {
    AddedLeg,
    RemovedLeg,
    AddedCall,
    DroppedCall,
}

/// A leg that an edit adds or removes, or a call at `from`.
#[derive(Clone, Copy)]
pub struct Part {
    pub role: Role,
    pub from: PortId,
    pub to: PortId,
    pub class: u16,
}

#[derive(Clone)]
pub struct Features {
    pub figures: [f32; FIGURES.len()],
    /// The move or step, and the slot and the new class of the first service that it changes.
    pub kind: usize,
    pub slot: usize,
    pub class: usize,
    parts: [Part; MOST_PARTS],
    listed: usize,
    /// The same for edits that add and remove the same legs, whatever else their services do.
    pub signature: u64,
}

impl Features {
    #[inline(always)]
    pub fn new(kind: usize, slot: usize, class: usize) -> Self {
        let none = Part { role: Role::AddedLeg, from: PortId(0), to: PortId(0), class: 0 };
        let (figures, parts) = ([0.0; FIGURES.len()], [none; MOST_PARTS]);
        Features { figures, kind, slot, class, parts, listed: 0, signature: 0 }
    }

    #[inline(always)]
    pub fn parts(&self) -> &[Part] {
        &self.parts[..self.listed]
    }

    #[inline(always)]
    pub fn add(&mut self, figure: Figure, value: f32) {
        self.figures[figure as usize] += value;
    }

    pub fn get(&self, figure: Figure) -> f32 {
        self.figures[figure as usize]
    }

    /// Count a leg or a call, and list it if it is among the first in its role.
    #[inline(always)]
    pub fn add_part(&mut self, role: Role, [from, to]: [PortId; 2], class: usize) {
        let (count, most) = match role {
            Role::AddedLeg => (added_legs, MOST_LEGS),
            Role::RemovedLeg => (removed_legs, MOST_LEGS),
            Role::AddedCall => (added_calls, MOST_CALLS),
            Role::DroppedCall => (dropped_calls, MOST_CALLS),
        };
        self.add(count, 1.0);
        if self.get(count) <= most as f32 {
            self.list_part(role, [from, to], class);
        }
    }

    /// List one without counting it. There must be room.
    #[inline(always)]
    pub fn list_part(&mut self, role: Role, [from, to]: [PortId; 2], class: usize) {
        self.parts[self.listed] = Part { role, from, to, class: class as u16 };
        self.listed += 1;
    }

    /// Work out the net amounts, and bring every figure within a few units of zero.
    #[inline(always)]
    pub fn finish(&mut self, vessel_usd: f32) {
        let costs = self.get(cost).min(self.get(cost_at_speed)) + self.get(change_penalty);
        self.add(net_of_cost, self.get(allowance) - costs);
        let lost = 0.5 * (self.get(broken) + self.get(late) + self.get(dropped_alone));
        self.add(net_of_loss, self.get(net_of_cost) - lost);
        self.add(net, self.get(net_of_loss) + self.get(direct) + self.get(added_places));
        let per_usd = 1.0 / (UNIT * vessel_usd);
        for (index, figure) in self.figures.iter_mut().enumerate() {
            *figure = squash(*figure * if index < AMOUNTS { per_usd } else { 4.0 });
        }
    }
}

#[inline(always)]
pub fn squash(value: f32) -> f32 {
    ((1.0 + value.abs()).sqrt().sqrt() - 1.0).min(10.0).copysign(value)
}
