//! A flow of laden cargo and empties, and how one is made to fit its network.

use super::{Group, Model, Place, Resource};
use crate::problem::{Demand, Problem};

/// Less cargo than this is rounding error.
pub const NO_FFE: f64 = 1e-9;

/// A stay on one loop, between two calls of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ride {
    pub board: usize,
    pub alight: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Path {
    /// A position in [`Problem::demands`].
    pub demand: usize,
    pub ffe: f64,
    pub rides: Vec<Ride>,
}

/// Empty boxes on one ride. Those that change vessel are discharged, and loaded as any others.
#[derive(Clone, Copy, Debug)]
pub struct Empties {
    pub ride: Ride,
    pub ffe: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Flow {
    pub paths: Vec<Path>,
    pub empties: Vec<Empties>,
}

impl Flow {
    /// The demand if there is one, the rides and the FFE of each part.
    pub fn parts<'a>(
        &'a self,
        problem: &'a Problem,
    ) -> impl Iterator<Item = (Option<&'a Demand>, &'a [Ride], f64)> {
        let laden = |path: &'a Path| (Some(&problem.demands[path.demand]), &*path.rides, path.ffe);
        let empty = |each: &'a Empties| (None, std::slice::from_ref(&each.ride), each.ffe);
        self.paths.iter().map(laden).chain(self.empties.iter().map(empty))
    }

    /// Per call: how much of a resource is used, whether or not it is limited.
    pub fn used_ffe(&self, problem: &Problem, model: &Model, resource: Resource) -> Vec<f64> {
        let mut used_ffe = vec![0.0; model.port.len()];
        for (_, rides, ffe) in self.parts(problem).filter(|part| resource.is_used_by(part.0)) {
            model.visit_calls(resource.place(), rides, |call| used_ffe[call] += ffe);
        }
        used_ffe
    }

    /// Per leg: the empties on board.
    pub fn empty_ffe(&self, model: &Model) -> Vec<f64> {
        let mut empty_ffe = vec![0.0; model.port.len()];
        for Empties { ride, ffe } in &self.empties {
            model.visit_calls(Place::Leg, &[*ride], |leg| empty_ffe[leg] += ffe);
        }
        empty_ffe
    }

    /// Per port: the boxes that end there, less those that start there.
    pub fn surplus_ffe(&self, problem: &Problem, model: &Model) -> Vec<f64> {
        let mut surplus_ffe = vec![0.0; problem.ports.len()];
        for (_, rides, ffe) in self.parts(problem) {
            if let Some([from, to]) = model.ends(rides) {
                surplus_ffe[from.index()] -= ffe;
                surplus_ffe[to.index()] += ffe;
            }
        }
        surplus_ffe
    }

    /// Cut cargo until it is within every limit. Empties lose first, and then the last paths.
    pub fn trim<'a>(&mut self, problem: &Problem, model: &'a Model) -> Room<'a> {
        let mut room = Room::new(model);
        let mut left: Vec<f64> = problem.demands.iter().map(|demand| demand.ffe).collect();
        self.paths.retain_mut(|path| {
            let group = model.group(problem, path);
            path.ffe = room.fitting_ffe(group, &path.rides, path.ffe.min(left[path.demand]));
            if path.ffe > NO_FFE {
                left[path.demand] -= path.ffe;
                room.load(group, &path.rides, path.ffe);
            }
            path.ffe > NO_FFE
        });
        let group = model.rules.group(None);
        self.empties.retain_mut(|Empties { ride, ffe }| {
            *ffe = room.fitting_ffe(group, &[*ride], *ffe);
            room.load(group, &[*ride], *ffe);
            *ffe > NO_FFE
        });
        room
    }

    /// Give the room that a feasible flow leaves to those of its own paths that pay, in order.
    pub fn top_up(&mut self, problem: &Problem, mut room: Room, pays: impl Fn(&Path) -> bool) {
        let model = room.model;
        let mut left: Vec<f64> = problem.demands.iter().map(|demand| demand.ffe).collect();
        self.paths.iter().for_each(|path| left[path.demand] -= path.ffe);
        for path in &mut self.paths {
            if left[path.demand] > NO_FFE && pays(path) {
                let group = model.group(problem, path);
                let ffe = room.fitting_ffe(group, &path.rides, left[path.demand]);
                if ffe > 0.0 {
                    room.load(group, &path.rides, ffe);
                    left[path.demand] -= ffe;
                    path.ffe += ffe;
                }
            }
        }
    }
}

/// What is left of each limit of a model.
#[derive(Clone)]
pub struct Room<'a> {
    model: &'a Model,
    /// Per row.
    pub ffe: Vec<f64>,
}

impl<'a> Room<'a> {
    fn new(model: &'a Model) -> Self {
        Room { model, ffe: model.limits_ffe.clone() }
    }

    pub fn left_by(problem: &Problem, model: &'a Model, flow: &Flow) -> Self {
        let mut room = Room::new(model);
        for (cargo, rides, ffe) in flow.parts(problem) {
            room.load(model.rules.group(cargo), rides, ffe);
        }
        room
    }

    pub fn load(&mut self, group: Group, rides: &[Ride], ffe: f64) {
        self.model.visit_limits(group, rides, |row| self.ffe[row] -= ffe);
    }

    /// How much of the cargo that is wanted on some rides fits.
    pub fn fitting_ffe(&self, group: Group, rides: &[Ride], wanted_ffe: f64) -> f64 {
        let (model, mut ffe) = (self.model, wanted_ffe);
        model.visit_limits(group, rides, |row| ffe = ffe.min(self.ffe[row]));
        // To keep the rule on cabotage, a path may sail a leg or use a call more than once.
        if rides.len() > 1 && model.rules.calls_differ() && model.rides_a_loop_twice(rides) {
            let mut rows = Vec::new();
            model.visit_limits(group, rides, |row| rows.push(row));
            rows.sort_unstable();
            for uses in rows.chunk_by(|a, b| a == b) {
                ffe = ffe.min(self.ffe[uses[0]] / uses.len() as f64);
            }
        }
        ffe.max(0.0)
    }
}
