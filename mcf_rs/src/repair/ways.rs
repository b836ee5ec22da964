//! What each service could do about a shortage of vessels, and which combinations are forced.
//!
//! A service's usual vessels are those that it had, or the fewest that it now needs if that is more.
//! In a combination that does only what is forced:
//!
//! - a service has fewer than usual only if its class has none left;
//! - it changes class only if its own cannot give it and the others their usual vessels;
//! - it is closed only if its own class cannot sail it even with all at top speed;
//! - it takes from another class only vessels that the services of that class do not use.

use super::calls::in_class;
use super::{Survivor, Terms, fewest_vessels, services, spare_vessels, with_at_least};
use crate::problem::{Problem, Service};
use crate::schedule::{lay_up_usd, sailing};

/// The most counts of vessels that are tried for a service, above its fewest or its usual.
const COUNTS: u32 = 16;
/// These outweigh any profit.
const LOCK_USD: f64 = 1e10;
const CLOSED_LOCK_USD: f64 = 1e12;

/// For each service, the position of one of its ways. The first way leaves it as it is.
pub type Choice = Vec<usize>;

pub struct Way {
    /// `None` closes the service.
    pub service: Option<Service>,
    /// What it costs to sail, and what touching a locked service is counted as.
    pub cost_usd: f64,
    pub harm_usd: f64,
    /// The position of the way with the same class and the usual vessels.
    pub usual: usize,
    /// The fewest vessels of any way with the same class.
    fewest: i64,
}

impl Way {
    fn class(&self) -> Option<usize> {
        self.service.as_ref().map(|service| service.class)
    }

    fn vessels(&self) -> i64 {
        self.service.as_ref().map_or(0, |service| service.vessels.into())
    }
}

pub struct Ways<'a> {
    problem: &'a Problem,
    pub of: Vec<Vec<Way>>,
    elastic: Vec<bool>,
    /// What each way adds to the profit, apart from lay-up. Only differences within a service count.
    pub worth_usd: Vec<Vec<f64>>,
}

impl<'a> Ways<'a> {
    /// Only if `thorough` are vessels considered that closing another service may leave spare.
    pub fn new(problem: &'a Problem, survivors: &[Survivor], terms: Terms, thorough: bool) -> Self {
        let classes = 0..problem.classes.len();
        let spare: Vec<_> = classes
            .clone()
            .map(|class| spare_vessels(problem, services(survivors), class))
            .collect();
        let is_held = |each: &Survivor| each.essential || (each.locked && terms.keeps_locks);
        let is_fixed = |each: &Survivor| {
            let held = survivors.iter().filter(|each| is_held(each)).map(|each| &each.service);
            let class = each.service.class;
            each.essential
                || spare[class] >= 0
                || (is_held(each) && spare_vessels(problem, held, class) >= 0)
        };
        let least = |each: &Survivor| match is_fixed(each) {
            true => each.service.clone(),
            false => with_at_least(problem, each.service.clone(), 0),
        };
        let least: Vec<_> = survivors.iter().map(least).collect();
        // A service that leaves its class frees at most one vessel fewer than it had.
        let room = |class: usize| match spare[class] {
            ..0 if thorough => {
                let own = services(survivors).filter(|service| service.class == class);
                own.map(|service| i64::from(service.vessels) - 1).max().unwrap_or(0)
            }
            spare => spare,
        };
        let ways_of = |(each, lean): (&Survivor, &Service)| {
            let (own, home) = (&each.service, each.service.class);
            let mut ways = Vec::new();
            push_counts(problem, each, own, lean.vessels, &mut ways);
            if is_fixed(each) {
                return ways;
            }
            for class in classes.clone().filter(|&class| terms.substitutes && class != home) {
                let Some(other) = in_class(problem, own, class) else { continue };
                let fewest = fewest_vessels(problem, &other);
                if i64::from(fewest) <= room(class) {
                    let usual = Service { vessels: fewest.max(own.vessels), ..other };
                    push_counts(problem, each, &usual, fewest, &mut ways);
                }
            }
            if spare_vessels(problem, &least, home) < 0 {
                let harm_usd = if each.locked { CLOSED_LOCK_USD } else { 0.0 };
                ways.push(Way {
                    service: None,
                    cost_usd: 0.0,
                    harm_usd,
                    usual: ways.len(),
                    fewest: 0,
                });
            }
            ways
        };
        let of: Vec<_> = survivors.iter().zip(&least).map(ways_of).collect();
        let worth_usd = of.iter().map(|ways| vec![0.0; ways.len()]).collect();
        Ways {
            problem,
            of,
            elastic: survivors.iter().map(|each| each.elastic).collect(),
            worth_usd,
        }
    }

    pub fn chosen<'b>(&'b self, choice: &'b [usize]) -> impl Iterator<Item = &'b Way> + Clone {
        self.of.iter().zip(choice).map(|(ways, &way)| &ways[way])
    }

    pub fn services<'b>(
        &'b self,
        choice: &'b [usize],
    ) -> impl Iterator<Item = &'b Service> + Clone {
        self.chosen(choice).filter_map(|way| way.service.as_ref())
    }

    pub fn lay_up_usd(&self, choice: &[usize]) -> f64 {
        let of_class = |(index, class)| {
            let own = self.services(choice).filter(|service| service.class == index);
            lay_up_usd(self.problem, class, own.map(|service| f64::from(service.vessels)).sum())
        };
        self.problem.classes.iter().enumerate().map(of_class).sum()
    }

    /// The profit, apart from a constant, if the services did not affect each other.
    pub fn estimate_usd(&self, choice: &[usize]) -> f64 {
        let worth_usd = self.worth_usd.iter().zip(choice).map(|(usd, &way)| usd[way]);
        worth_usd.sum::<f64>() - self.lay_up_usd(choice)
    }

    /// A feasible choice that does only what is forced, near the one given and with the same way for
    /// the `pinned` service. `risk_usd` is what else is lost by closing a service.
    pub fn completed(
        &self,
        mut choice: Choice,
        pinned: Option<usize>,
        risk_usd: &impl Fn(&[usize], usize) -> f64,
    ) -> Option<Choice> {
        for at in (0..choice.len()).filter(|&at| Some(at) != pinned) {
            choice[at] = self.of[at][choice[at]].usual;
        }
        let mut returned = Vec::new();
        loop {
            while let Some((at, way)) = self.next_to_leave(&choice, pinned, risk_usd) {
                choice[at] = way;
            }
            let gain_usd = |at: usize| self.worth_usd[at][0] - self.worth_usd[at][choice[at]];
            let needless = (0..choice.len()).filter(|&at| self.can_return(&choice, at));
            let order = |&a: &usize, &b: &usize| {
                (Some(a) == pinned)
                    .cmp(&(Some(b) == pinned))
                    .then(gain_usd(b).total_cmp(&gain_usd(a)))
            };
            match needless.min_by(order) {
                None => break,
                Some(at) if Some(at) == pinned || returned.contains(&at) => return None,
                Some(at) => returned.push(at),
            }
            choice[returned[returned.len() - 1]] = 0;
        }
        (0..self.problem.classes.len())
            .try_for_each(|class| self.deploy(&mut choice, class, pinned))?;
        Some(choice)
    }

    /// Of a class that sailing faster cannot fit, the service that loses least by leaving it for each
    /// needed vessel that it frees, and its way out.
    pub fn next_to_leave(
        &self,
        choice: &[usize],
        pinned: Option<usize>,
        risk_usd: &impl Fn(&[usize], usize) -> f64,
    ) -> Option<(usize, usize)> {
        let classes = 0..self.problem.classes.len();
        let class = classes.clone().find(|&class| self.room(choice, class, pinned, false) < 0)?;
        let excess = -self.room(choice, class, pinned, false);
        let rooms: Vec<_> = classes.map(|other| self.room(choice, other, pinned, true)).collect();
        let exits = self.movable(choice, class, pinned).into_iter().flat_map(|at| {
            let is_exit = |&(index, way): &(usize, &Way)| {
                index > 0
                    && way.usual == index
                    && way.class().is_none_or(|to| way.fewest <= rooms[to])
            };
            let exits: Vec<_> = self.of[at].iter().enumerate().filter(is_exit).collect();
            exits.into_iter().map(move |(index, way)| {
                let risk_usd = if way.service.is_none() { risk_usd(choice, at) } else { 0.0 };
                let loss_usd =
                    self.worth_usd[at][choice[at]] - self.worth_usd[at][index] + risk_usd;
                (loss_usd / excess.min(self.of[at][choice[at]].fewest) as f64, at, index)
            })
        });
        exits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at, way)| (at, way))
    }

    fn members<'b>(&'b self, choice: &'b [usize], class: usize) -> impl Iterator<Item = usize> {
        (0..choice.len()).filter(move |&at| self.of[at][choice[at]].class() == Some(class))
    }

    fn is_at_home(&self, choice: &[usize], at: usize) -> bool {
        self.of[at][choice[at]].usual == 0
    }

    /// The services that give way if a class is short: those that came from another, if there are any.
    fn movable(&self, choice: &[usize], class: usize, pinned: Option<usize>) -> Vec<usize> {
        let hosts = self.members(choice, class).any(|at| !self.is_at_home(choice, at));
        let gives_way = |&at: &usize| Some(at) != pinned && !(hosts && self.is_at_home(choice, at));
        self.members(choice, class).filter(gives_way).collect()
    }

    /// The vessels of a class that are left when all that give way sail at top speed.
    fn room(&self, choice: &[usize], class: usize, pinned: Option<usize>, hosts: bool) -> i64 {
        let hosts = hosts || self.members(choice, class).any(|at| !self.is_at_home(choice, at));
        let needed = |at: usize| {
            let way = &self.of[at][choice[at]];
            let stays = Some(at) == pinned || (hosts && self.is_at_home(choice, at));
            if stays { way.vessels() } else { way.fewest }
        };
        i64::from(self.problem.classes[class].vessels)
            - self.members(choice, class).map(needed).sum::<i64>()
    }

    /// Whether a service has left its class without being forced to.
    fn can_return(&self, choice: &[usize], at: usize) -> bool {
        let Some(home) = self.of[at][0].class().filter(|_| !self.is_at_home(choice, at)) else {
            return false;
        };
        let is_closed = self.of[at][choice[at]].service.is_none();
        let own = self.members(choice, home).filter(|&other| self.is_at_home(choice, other));
        let usual = own.chain([at]).map(|other| &self.of[other][0]);
        let needed: i64 = usual.map(|way| if is_closed { way.fewest } else { way.vessels() }).sum();
        needed <= self.problem.classes[home].vessels.into()
    }

    /// Take vessels from those that miss them least until the class has enough. If none had to give
    /// any, share the spare ones among those that may have more and gain by it.
    fn deploy(&self, choice: &mut Choice, class: usize, pinned: Option<usize>) -> Option<()> {
        let spare = |choice: &[usize]| spare_vessels(self.problem, self.services(choice), class);
        let members: Vec<_> = self.members(choice, class).collect();
        let above_usual = |choice: &[usize], at: usize| {
            let way = &self.of[at][choice[at]];
            way.vessels() - self.of[at][way.usual].vessels()
        };
        let movable = self.movable(choice, class, pinned);
        while spare(choice) < 0 {
            let excess = -spare(choice);
            let steps = self.steps(choice, &movable).filter(|step| step.0 < 0);
            let rate = |step: &Step| (-step.0 <= excess, step.1 / -step.0 as f64);
            let (.., at, way) = steps.reduce(|a, b| if rate(&b) > rate(&a) { b } else { a })?;
            choice[at] = way;
        }
        if members.iter().any(|&at| above_usual(choice, at) < 0) {
            let hosts = members.iter().any(|&at| !self.is_at_home(choice, at));
            let is_unforced = |&at: &usize| match above_usual(choice, at) {
                ..0 => {
                    Some(at) == pinned
                        && (spare(choice) > 0 || (hosts && self.is_at_home(choice, at)))
                }
                more => more > 0,
            };
            if members.iter().any(is_unforced) {
                return None;
            }
            self.exchange(choice, &movable);
            return Some(());
        }
        let free: Vec<_> = members.into_iter().filter(|&at| Some(at) != pinned).collect();
        loop {
            let (spare, before_usd) = (spare(choice), self.lay_up_usd(choice));
            let gain = |(more, usd, at, way): Step| {
                let mut next = choice.clone();
                next[at] = way;
                ((usd + before_usd - self.lay_up_usd(&next)) / more as f64, at, way)
            };
            let steps = self.steps(choice, &free).filter(|step| (1..=spare).contains(&step.0));
            match steps.map(gain).min_by(|a, b| b.0.total_cmp(&a.0)) {
                Some((usd, at, way)) if usd > 0.0 => choice[at] = way,
                _ => return Some(()),
            }
        }
    }

    /// Move vessels, while it pays, among services that are altered anyway.
    fn exchange(&self, choice: &mut Choice, among: &[usize]) {
        let is_altered = |at: &usize| self.elastic[*at] || choice[*at] != 0;
        let altered: Vec<_> = among.iter().copied().filter(is_altered).collect();
        loop {
            let steps: Vec<_> = self.steps(choice, &altered).collect();
            let by = |more: i64| steps.iter().filter(move |step| step.0 == more);
            let pairs = by(1).flat_map(|up| by(-1).map(move |down| (up.1 + down.1, up, down)));
            match pairs.filter(|(_, up, down)| up.2 != down.2).min_by(|a, b| b.0.total_cmp(&a.0)) {
                Some((usd, up, down)) if usd > 1.0 => {
                    (choice[up.2], choice[down.2]) = (up.3, down.3)
                }
                _ => return,
            }
        }
    }

    /// The other counts of vessels that these services could have in their classes.
    fn steps<'b>(&'b self, choice: &'b [usize], of: &'b [usize]) -> impl Iterator<Item = Step> {
        of.iter().flat_map(move |&at| {
            let (now, usd) = (&self.of[at][choice[at]], &self.worth_usd[at]);
            let counts = self.of[at].iter().enumerate().filter(|(_, way)| way.usual == now.usual);
            counts.map(move |(index, way)| {
                (way.vessels() - now.vessels(), usd[index] - usd[choice[at]], at, index)
            })
        })
    }
}

/// The vessels and the worth that are gained, the service, and its new way.
type Step = (i64, f64, usize, usize);

/// Add the ways in one class: the `usual` first, then with fewer vessels, and then with more.
fn push_counts(
    problem: &Problem,
    of: &Survivor,
    usual: &Service,
    fewest: u32,
    ways: &mut Vec<Way>,
) {
    let (class, first) = (&problem.classes[usual.class], ways.len());
    let way = |vessels: u32| {
        let service = of.sailing(problem, Service { vessels, ..usual.clone() }).service;
        let touches = u32::from(first > 0) + usual.vessels.abs_diff(vessels);
        Way {
            cost_usd: sailing(problem, &service).total_usd(),
            harm_usd: if of.locked { LOCK_USD * f64::from(touches) } else { 0.0 },
            service: Some(service),
            usual: first,
            fewest: fewest.into(),
        }
    };
    ways.push(way(usual.vessels));
    ways.extend((fewest..usual.vessels).take(COUNTS as usize).map(way));
    // An owned vessel costs its rate even if it does not sail.
    let sunk_usd = problem.charter_usd(class, class.owned_vessels.min(1).into());
    let mut cost_usd = ways[first].cost_usd;
    let more = (usual.vessels + 1..=class.vessels).filter(|_| of.elastic && !of.locked);
    ways.extend(more.take(COUNTS as usize).map(way).take_while(|way| {
        way.cost_usd - sunk_usd < std::mem::replace(&mut cost_usd, way.cost_usd)
    }));
}
