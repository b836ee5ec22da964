//! A network as cargo sees it: one flat list of calls, each with the leg that leaves it.

use crate::flow::NO_FFE;
use crate::problem::{PortId, Problem, Service};
use crate::schedule::{CallTime, Connections, call_times};

/// A stay on one service, between two positions in [`Calls`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ride {
    pub board: usize,
    pub alight: usize,
}

#[derive(Clone, Debug)]
pub struct Path {
    /// A position in [`Problem::demands`].
    pub demand: usize,
    pub ffe: f64,
    pub rides: Vec<Ride>,
}

/// The calls of every service, one service after another.
#[derive(Clone, Debug)]
pub struct Calls {
    pub port: Vec<PortId>,
    pub next: Vec<usize>,
    pub capacity_ffe: Vec<f64>,
    pub times: Vec<CallTime>,
    pub connections: Connections,
    /// The calls at each port.
    pub at_port: Vec<Vec<usize>>,
}

impl Calls {
    pub fn new(problem: &Problem, services: &[Service]) -> Self {
        let at_port = vec![Vec::new(); problem.ports.len()];
        let mut calls = Calls {
            port: vec![],
            next: vec![],
            capacity_ffe: vec![],
            times: vec![],
            connections: Connections::new(problem),
            at_port,
        };
        for service in services {
            let first = calls.port.len();
            calls.times.extend(call_times(problem, service));
            for (position, &port) in service.calls.iter().enumerate() {
                calls.at_port[port.index()].push(first + position);
                calls.port.push(port);
                calls.next.push(first + (position + 1) % service.calls.len());
                calls.capacity_ffe.push(problem.classes[service.class].capacity_ffe);
            }
        }
        calls
    }

    /// The legs sailed, each known by the call that it leaves.
    pub fn legs<'a>(&'a self, rides: &'a [Ride]) -> impl Iterator<Item = usize> + 'a {
        rides.iter().flat_map(|ride| {
            std::iter::successors(Some(ride.board), |&call| Some(self.next[call]))
                .take_while(|&call| call != ride.alight)
        })
    }

    /// The wait between alighting at one call and leaving from another.
    pub fn connection_hours(&self, alight: usize, board: usize) -> f64 {
        let hours = self.connections.hours(self.times[alight].arrival, self.times[board].departure);
        if alight == board { hours.max(self.times[board].stay_hours()) } else { hours }
    }

    /// From the departure at the origin to the arrival at the destination.
    pub fn transit_hours(&self, rides: &[Ride]) -> f64 {
        let aboard =
            self.legs(rides).map(|leg| self.times[leg].next_arrival - self.times[leg].arrival);
        let not_aboard = rides.iter().map(|ride| self.times[ride.board].stay_hours());
        let waits =
            rides.windows(2).map(|pair| self.connection_hours(pair[0].alight, pair[1].board));
        aboard.sum::<f64>() - not_aboard.sum::<f64>() + waits.sum::<f64>()
    }

    /// What one FFE pays for its changes of ride.
    pub fn transshipment_usd(&self, problem: &Problem, rides: &[Ride]) -> f64 {
        let change = |ride: &Ride| problem.port(self.port[ride.board]).transshipment_usd_per_ffe;
        rides.iter().skip(1).map(change).sum()
    }

    /// What one FFE on the path gains over rejecting it.
    pub fn worth_usd(&self, problem: &Problem, path: &Path) -> f64 {
        problem.margin_usd(&problem.demands[path.demand])
            - self.transshipment_usd(problem, &path.rides)
    }

    pub fn loads_ffe(&self, paths: &[Path]) -> Vec<f64> {
        let mut loads = vec![0.0; self.port.len()];
        for path in paths {
            self.legs(&path.rides).for_each(|leg| loads[leg] += path.ffe);
        }
        loads
    }

    /// Cut cargo until every demand and leg is within its limit; the last paths lose first.
    pub fn trim(&self, problem: &Problem, paths: &mut Vec<Path>) {
        let mut room = self.capacity_ffe.clone();
        let mut left: Vec<f64> = problem.demands.iter().map(|demand| demand.ffe).collect();
        paths.retain_mut(|path| {
            let wanted = path.ffe.min(left[path.demand]);
            path.ffe = self.legs(&path.rides).fold(wanted, |ffe, leg| ffe.min(room[leg]));
            if path.ffe <= NO_FFE {
                return false;
            }
            left[path.demand] -= path.ffe;
            self.legs(&path.rides).for_each(|leg| room[leg] -= path.ffe);
            true
        });
    }

    /// Give the room that a feasible flow leaves to its own paths, the first ones first.
    pub fn top_up(&self, problem: &Problem, paths: &mut [Path]) {
        let mut loads = self.loads_ffe(paths);
        let mut left: Vec<f64> = problem.demands.iter().map(|demand| demand.ffe).collect();
        paths.iter().for_each(|path| left[path.demand] -= path.ffe);
        for path in paths {
            if left[path.demand] > NO_FFE && self.worth_usd(problem, path) > 0.0 {
                let room = self.legs(&path.rides).map(|leg| self.capacity_ffe[leg] - loads[leg]);
                let ffe = room.fold(left[path.demand], f64::min).max(0.0);
                self.legs(&path.rides).for_each(|leg| loads[leg] += ffe);
                left[path.demand] -= ffe;
                path.ffe += ffe;
            }
        }
    }
}
