//! Moves that shape a whole service against a rough model of its cargo.
//!
//! Routing all cargo takes hundreds of times as long as adding up what one service could carry with
//! the others fixed. So hundreds of changes to one service are tried on that sum, and only their
//! outcome is put to the flow. This is the pricing problem of column generation, solved by annealing.

mod guess;
mod market;
mod seed;
mod sketch;

use fastrand::Rng;

use super::context::Context;
use super::edit::Edit;
use super::state::State;
use crate::flow::priced::{ByHub, Candidate, Deadline, MOST_HUBS, Prospects, Source};
use crate::problem::PortId;
use crate::schedule::sailing;
use guess::Guess;
use market::Market;
pub use seed::{Seed, Seeder};
use sketch::Sketcher;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Go on from a service as it is.
    Alter,
    /// The same with vessels of another class.
    Reclass,
    /// Begin a further service at some rejected cargo.
    Open,
    /// Begin again in the place of a service.
    Reopen,
}

impl Shape {
    pub const ALL: [Shape; 4] = [Shape::Alter, Shape::Reclass, Shape::Open, Shape::Reopen];

    /// The part of a search's work that goes to such moves.
    pub fn share(self, context: &Context) -> f64 {
        let settings = &context.settings;
        context.shaping_share
            * match self {
                Shape::Alter => settings.alter_share,
                Shape::Reclass => settings.reclass_share,
                Shape::Open => settings.open_share,
                Shape::Reopen => settings.reopen_share,
            }
    }
}

/// A service that the model finds worth sailing.
pub struct Shaped {
    pub edit: Edit,
    /// What the model says that it gains.
    pub promise_usd: f64,
    /// Those of the cargo that it hopes to win, if it is to be timed for them.
    pub deadlines: Vec<Deadline>,
}

/// Working memory, and what has been done with it.
#[derive(Default)]
pub struct Shaper {
    prospects: Prospects,
    market: Market,
    pub work: u64,
    /// The changes that have been tried on the model.
    pub steps: u64,
}

impl Shaper {
    /// The best service that the model finds from a seed. It lengthens none beyond `most_calls`.
    pub fn shape(
        &mut self,
        context: &Context,
        state: &State,
        seed: Seed,
        most_calls: usize,
        rng: &mut Rng,
    ) -> Option<Shaped> {
        let (problem, old) = (&*context.problem, &state.plan.services[seed.slot]);
        let guess = Guess::draw(context, &seed, rng);
        self.survey(context, state, &seed, &guess);
        let (is_altered, is_timed) = (seed.shape == Shape::Alter, problem.rules.limits_transit());
        let vessels_usd = vessels_usd(context, state, (seed.slot, seed.class), &guess);
        let mut sketcher = Sketcher {
            context,
            guess: &guess,
            market: &mut self.market,
            class: seed.class,
            most_calls: most_calls.max(seed.calls.len()),
            vessels_usd,
            old: if seed.keeps_cargo { &old.calls } else { &[] },
            rng,
            work: &mut self.work,
        };
        let is_kept = is_altered && is_timed;
        let knots = if is_kept { sailing(problem, old).speed_knots } else { guess.speed_knots };
        let first = sketcher.begin(seed.calls, knots);
        let mut old_usd = if is_altered { first.profit_usd } else { 0.0 };
        let best = sketcher.anneal(first);
        self.steps += guess.steps as u64;
        (best.vessels > 0 && best.profit_usd > old_usd + 1.0).then_some(())?;
        if !is_altered && (1..=context.room).contains(&old.calls.len()) {
            sketcher.class = old.class;
            sketcher.vessels_usd =
                vessels_usd_up_to(context, old.class, state.plan.vessels(seed.slot));
            let slowest_knots = problem.classes[old.class].min_speed_knots;
            old_usd = sketcher.begin(old.calls.clone(), slowest_knots).profit_usd.max(0.0);
        }
        let vessels = (is_timed && guess.keeps_vessels).then_some(best.vessels);
        Some(Shaped {
            promise_usd: (best.profit_usd - old_usd).into(),
            deadlines: if is_timed {
                self.deadlines(context, &best.calls, &guess)
            } else {
                Vec::new()
            },
            edit: Edit { vessels, ..Edit::new(seed.slot, seed.class, best.calls) },
        })
    }

    /// Fill the market with the cargo that a service from this seed could carry.
    fn survey(&mut self, context: &Context, state: &State, seed: &Seed, guess: &Guess) {
        let Context { problem, distances, commodities, .. } = context;
        let to_hubs = |port: PortId| {
            let mut miles = [f32::INFINITY; MOST_HUBS];
            for (miles, &hub) in miles.iter_mut().zip(&seed.hubs).filter(|each| *each.1 != port) {
                *miles = distances.nm(seed.class, port, hub);
            }
            miles
        };
        let candidate = Candidate {
            slot: seed.slot,
            keeps_cargo: seed.keeps_cargo,
            is_called: &marked(context, &seed.calls),
            hubs: &seed.hubs,
            hub_nm: &problem.port_ids().map(to_hubs).collect::<Vec<ByHub>>(),
            terms: guess.terms,
        };
        self.work += self.prospects.find(&state.flow, commodities, &candidate);
        self.market.fill(problem.ports.len(), &self.prospects.found, guess);
        self.work += self.prospects.found.len() as u64 / 2;
    }

    /// Those of the prospects between these calls that are not on board yet.
    fn deadlines(&self, context: &Context, calls: &[PortId], guess: &Guess) -> Vec<Deadline> {
        let is_called = marked(context, calls);
        let hoped = self.prospects.found.iter().filter(|each| {
            guess.deadline_weight > 0.0
                && each.source != Source::Aboard
                && each.ports.iter().all(|&port| is_called[port])
        });
        let deadlines = hoped.map(|each| {
            let [from, to] = each.ports.map(|port| PortId(port as u16));
            let ffe = guess.deadline_weight * each.ffe.min(guess.capacity_ffe);
            let worth_usd = guess.weights[each.source as usize] * ffe * each.usd_per_ffe;
            let [arrives, leaves] = each.connections;
            let waits =
                guess.terms.connection_hours * f32::from(u8::from(arrives.or(leaves).is_some()));
            Deadline { from, to, hours: each.hours + waits, waits, arrives, leaves, worth_usd, ffe }
        });
        deadlines.collect()
    }
}

/// Per port: whether it is one of these.
fn marked(context: &Context, ports: &[PortId]) -> Vec<bool> {
    let mut is_marked = vec![false; context.problem.ports.len()];
    ports.iter().for_each(|port| is_marked[port.index()] = true);
    is_marked
}

/// By their number: the charter of some vessels of a class.
fn vessels_usd_up_to(context: &Context, class: usize, most: u32) -> Vec<f32> {
    let charter_usd = 7.0 * context.problem.classes[class].daily_rate_usd;
    (0..=most).map(|vessels| (charter_usd * f64::from(vessels)) as f32).collect()
}

/// The same for a slot, with what other services lose by giving vessels up or gain by taking them.
fn vessels_usd(
    context: &Context,
    state: &State,
    (slot, class): (usize, usize),
    guess: &Guess,
) -> Vec<f32> {
    /// No round trip takes longer than a year.
    const MOST: u32 = 52;
    let (plan, fleet) = (&state.plan, context.problem.classes[class].vessels);
    let spare = plan.spare_vessels(&context.problem, class);
    let free = spare + if plan.services[slot].class == class { plan.vessels(slot) } else { 0 };
    let mut usd = vessels_usd_up_to(context, class, fleet.min(free + guess.traded).min(MOST));
    for (vessels, usd) in usd.iter_mut().enumerate() {
        let taken = vessels as f32 - free as f32;
        *usd += match taken > 0.0 {
            true => taken * guess.taken_usd,
            false if spare == 0 => taken.max(-(guess.traded as f32)) * guess.given_usd,
            false => 0.0,
        };
    }
    usd
}

#[cfg(test)]
mod tests;
