//! The distance matrix of each class, and the nearest ports, from which moves are drawn.

use fastrand::Rng;

use crate::problem::{PortId, Problem, Via};

pub struct DistanceMatrix {
    ports: usize,
    /// The shortest route, by `[class][from][to]`. It is infinitely long if the leg is forbidden.
    shortest: Vec<(f32, Via)>,
    /// Per class and port: the other ports that the class may call at, nearest first.
    nearest: Vec<Vec<PortId>>,
}

impl DistanceMatrix {
    pub fn new(problem: &Problem) -> Self {
        let ports = problem.ports.len();
        let mut shortest: Vec<_> = (problem.shortest_legs())
            .map(|leg| leg.map_or((f32::INFINITY, Via::Open), |(via, nm)| (nm as f32, via)))
            .collect();
        let mut nearest = Vec::new();
        let any_route = |from, to| {
            let routes = Via::ALL.map(|via| problem.route(via, from, to).distance_nm);
            routes.into_iter().fold(f64::INFINITY, f64::min)
        };
        for class in &problem.classes {
            for from in problem.port_ids() {
                if problem.admits(class, from) {
                    shortest[nearest.len() * ports + from.index()].0 = 0.0;
                }
                let mut others: Vec<_> = (problem.port_ids())
                    .filter(|&to| to != from && problem.admits(class, to))
                    .map(|to| (any_route(from, to), to))
                    .collect();
                others.sort_by(|a, b| a.0.total_cmp(&b.0));
                nearest.push(others.into_iter().map(|(_, port)| port).collect());
            }
        }
        DistanceMatrix { ports, shortest, nearest }
    }

    pub fn shortest(&self, class: usize, from: PortId, to: PortId) -> (f32, Via) {
        self.shortest[(class * self.ports + from.index()) * self.ports + to.index()]
    }

    pub fn nm(&self, class: usize, from: PortId, to: PortId) -> f32 {
        self.shortest(class, from, to).0
    }

    pub fn admits(&self, class: usize, port: PortId) -> bool {
        self.nm(class, port, port) == 0.0
    }

    /// Another port that the class may call at. Each doubling of the rank is equally likely.
    pub fn near(&self, class: usize, port: PortId, rng: &mut Rng) -> Option<PortId> {
        let others = &self.nearest[class * self.ports + port.index()];
        let scope = (others.len() as f32).min(48.0);
        let rank = 2.0 * ((0.5 * scope + 1.0).powf(rng.f32()) - 1.0);
        others.get(rank as usize).copied()
    }
}
