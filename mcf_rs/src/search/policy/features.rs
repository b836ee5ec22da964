//! The description of an edit that the policy scores: figures, and keys of the legs and calls in it.
//!
//! The figures are estimates that take well under a microsecond. The keys name rows of a learned
//! table by hashing (Weinberger and others, "Feature hashing for large scale multitask learning",
//! 2009), so that a model fits any instance, and remembers the ports of its own.

use super::observation::mix;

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

/// The rows of the table. Row 0 stands for no key.
pub const ROWS: usize = 1 << 15;
/// The positions of the keys: the move, the whole edit, the service, and the legs and calls.
pub const ADDED_LEGS: usize = 3;
pub const REMOVED_LEGS: usize = ADDED_LEGS + 2 * MOST_LEGS;
pub const ADDED_CALLS: usize = REMOVED_LEGS + MOST_LEGS;
pub const DROPPED_CALLS: usize = ADDED_CALLS + MOST_CALLS;
pub const KEYS: usize = DROPPED_CALLS + MOST_CALLS;
pub const MOST_LEGS: usize = 4;
pub const MOST_CALLS: usize = 2;

#[derive(Clone)]
pub struct Features {
    pub figures: [f32; FIGURES.len()],
    pub keys: [u16; KEYS],
    /// The same for edits that add and remove the same legs, whatever else their services do.
    pub signature: u64,
}

impl Features {
    #[inline(always)]
    pub fn add(&mut self, figure: Figure, value: f32) {
        self.figures[figure as usize] += value;
    }

    pub fn get(&self, figure: Figure) -> f32 {
        self.figures[figure as usize]
    }

    /// Count one more of something, and return how many came before it.
    #[inline(always)]
    pub fn count(&mut self, figure: Figure) -> usize {
        self.add(figure, 1.0);
        self.get(figure) as usize - 1
    }

    #[inline(always)]
    pub fn set_key(&mut self, position: usize, family: usize, key: u64) {
        self.keys[position] = (mix(key, family as u64) >> (64 - ROWS.ilog2())).max(1) as u16;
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
            let size = figure.abs() * if index < AMOUNTS { per_usd } else { 4.0 };
            *figure = ((1.0 + size).sqrt().sqrt() - 1.0).min(10.0).copysign(*figure);
        }
    }
}
