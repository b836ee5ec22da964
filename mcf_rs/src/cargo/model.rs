//! All the loops of a network in one list of calls, with the rules on the paths over them.
//!
//! Each limit is a row. The first rows are the slots of each leg, and the other resources follow
//! wherever they are limited. If empties count, the last rows are the ports' surpluses of boxes.

use super::{CargoRules, Group, Loop, Path, Place, Resource, Ride, is_cabotage};
use crate::problem::{Demand, Network, PortId, Problem, Service};
use crate::schedule::{CallTime, Connections, call_times};

#[derive(Clone, Debug)]
pub struct Model {
    pub rules: CargoRules,
    /// Our services, and then the partners'.
    pub loops: Vec<Loop>,
    /// Per call.
    pub port: Vec<PortId>,
    pub next: Vec<usize>,
    pub times: Vec<CallTime>,
    pub zone: Vec<u16>,
    loop_of: Vec<usize>,
    /// The calls at each port.
    pub at_port: Vec<Vec<usize>>,
    pub connections: Connections,
    /// See [`Connections::keep_order`].
    pub keeps_order: bool,
    /// Per row. A port's surplus is paid for beyond its limit, which is zero.
    pub limits_ffe: Vec<f64>,
    /// Per limited resource and call: its row, if it has a limit there.
    rows: [Vec<Option<usize>>; Resource::COUNT],
    first_port_row: usize,
}

/// What one FFE pays for each step of a path. None is negative, and an infinite one bars the step.
pub struct Tolls {
    /// Per call.
    pub board_usd: Vec<f64>,
    pub sail_usd: Vec<f64>,
    pub alight_usd: Vec<f64>,
    /// Per port, between two rides.
    pub transshipment_usd: Vec<f64>,
}

impl Model {
    pub fn of(problem: &Problem, network: &Network) -> Self {
        Model::new(problem, &network.services, &network.partners)
    }

    /// `partners` are positions in [`Problem::partners`].
    pub fn new(problem: &Problem, services: &[Service], partners: &[usize]) -> Self {
        let own = services.iter().map(|service| match Loop::own(problem, service) {
            own if own.times.is_empty() => Loop { times: call_times(problem, service), ..own },
            own => own,
        });
        let taken = partners.iter().map(|&at| Loop::partner(problem, &problem.partners[at]));
        let loops: Vec<_> = own.chain(taken).collect();
        let calls = || loops.iter().flat_map(|each| &each.calls);

        let (mut next, mut loop_of) = (Vec::new(), Vec::new());
        for (index, Loop { calls, .. }) in loops.iter().enumerate() {
            let first = next.len();
            next.extend((1..=calls.len()).map(|position| first + position % calls.len()));
            loop_of.resize(next.len(), index);
        }
        let mut at_port = vec![Vec::new(); problem.ports.len()];
        calls().enumerate().for_each(|(at, call)| at_port[call.port.index()].push(at));

        let (rules, mut limits_ffe) = (CargoRules::of(problem), Vec::new());
        let mut rows: [Vec<_>; Resource::COUNT] = Default::default();
        for resource in rules.limited.resources() {
            for limit_ffe in calls().map(|call| call.limits_ffe[resource as usize]) {
                rows[resource as usize].push(limit_ffe.is_finite().then_some(limits_ffe.len()));
                limits_ffe.extend(limit_ffe.is_finite().then_some(limit_ffe));
            }
        }
        let first_port_row = limits_ffe.len();
        limits_ffe.extend(problem.port_ids().filter_map(|_| rules.imbalance_usd.and(Some(0.0))));

        let times: Vec<_> = loops.iter().flat_map(|each| &each.times).copied().collect();
        let connections = Connections::new(problem);
        Model {
            port: calls().map(|call| call.port).collect(),
            zone: calls().map(|call| call.zone).collect(),
            keeps_order: connections.keep_order(times.iter()),
            rules,
            next,
            times,
            loop_of,
            at_port,
            connections,
            limits_ffe,
            rows,
            first_port_row,
            loops,
        }
    }

    pub fn group(&self, problem: &Problem, path: &Path) -> Group {
        self.rules.group(Some(&problem.demands[path.demand]))
    }

    /// The row of a resource at a call, or on the leg that leaves it, if it is limited there.
    pub fn row(&self, resource: Resource, call: usize) -> Option<usize> {
        *self.rows[resource as usize].get(call)?
    }

    /// The row of a port's surplus, if empties count.
    pub fn port_row(&self, port: PortId) -> Option<usize> {
        self.rules.imbalance_usd.and(Some(self.first_port_row + port.index()))
    }

    /// The legs sailed, each known by the call that it leaves.
    pub fn legs<'a>(&'a self, rides: &'a [Ride]) -> impl Iterator<Item = usize> + 'a {
        rides.iter().flat_map(|ride| {
            std::iter::successors(Some(ride.board), |&call| Some(self.next[call]))
                .take_while(|&call| call != ride.alight)
        })
    }

    /// The ports at which some rides begin and end, if there are any.
    pub fn ends(&self, rides: &[Ride]) -> Option<[PortId; 2]> {
        Some([self.port[rides.first()?.board], self.port[rides.last()?.alight]])
    }

    pub fn rides_a_loop_twice(&self, rides: &[Ride]) -> bool {
        let loop_of = |ride: &Ride| self.loop_of[ride.board];
        (1..rides.len()).any(|at| rides[..at].iter().any(|r| loop_of(r) == loop_of(&rides[at])))
    }

    /// Visit each leg that some rides sail, or each call at which they begin or end.
    #[inline]
    pub fn visit_calls(&self, place: Place, rides: &[Ride], visit: impl FnMut(usize)) {
        match place {
            Place::Leg => self.legs(rides).for_each(visit),
            Place::Call => rides.iter().flat_map(|ride| [ride.board, ride.alight]).for_each(visit),
        }
    }

    /// Visit the row of each resource that an FFE uses on some rides, as often as it does.
    #[inline]
    pub fn visit_limits(&self, group: Group, rides: &[Ride], mut visit: impl FnMut(usize)) {
        self.legs(rides).for_each(&mut visit);
        for resource in group.others() {
            let rows = &self.rows[resource as usize];
            self.visit_calls(resource.place(), rides, |call| {
                rows[call].into_iter().for_each(&mut visit);
            });
        }
    }

    /// The same, and the surpluses of the two ports, each with what the FFE adds to it.
    #[inline]
    pub fn visit_rows(&self, group: Group, rides: &[Ride], mut visit: impl FnMut(usize, f64)) {
        self.visit_limits(group, rides, |row| visit(row, 1.0));
        if let Some([Some(from), Some(to)]) = self.ends(rides).map(|e| e.map(|p| self.port_row(p)))
        {
            visit(from, -1.0);
            visit(to, 1.0);
        }
    }

    /// What an FFE on some rides pays at a price for each row.
    pub fn price_usd(&self, group: Group, rides: &[Ride], row_usd: &[f64]) -> f64 {
        let mut price_usd = 0.0;
        self.visit_rows(group, rides, |row, amount| price_usd += amount * row_usd[row]);
        price_usd
    }

    /// The part of that which is for leaving a box at one port instead of another.
    pub fn box_usd(&self, from: PortId, to: PortId, row_usd: &[f64]) -> f64 {
        let port_usd = |port| self.port_row(port).map_or(0.0, |row| row_usd[row]);
        port_usd(to) - port_usd(from)
    }

    /// The rest of it step by step, with the fees and the transshipments.
    pub fn tolls(&self, problem: &Problem, group: Group, row_usd: &[f64]) -> Tolls {
        let calls = self.port.len();
        let (mut sail_usd, mut alight_usd) = (row_usd[..calls].to_vec(), vec![0.0; calls]);
        for resource in group.others() {
            let tolls_usd = match resource.place() {
                Place::Leg => &mut sail_usd,
                Place::Call => &mut alight_usd,
            };
            for (toll_usd, row) in tolls_usd.iter_mut().zip(&self.rows[resource as usize]) {
                *toll_usd += row.map_or(0.0, |row| row_usd[row]);
            }
        }
        Tolls {
            board_usd: (0..calls).map(|call| alight_usd[call] + self.fee_usd(call)).collect(),
            transshipment_usd: problem.ports.iter().map(|p| p.transshipment_usd_per_ffe).collect(),
            sail_usd,
            alight_usd,
        }
    }

    /// The tolls when nothing has a price.
    pub fn free_tolls(&self, problem: &Problem) -> Tolls {
        self.tolls(problem, Group::default(), &vec![0.0; self.port.len()])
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

    /// Whether a demand may take some rides, however full they are.
    pub fn allows(&self, problem: &Problem, demand: &Demand, rides: &[Ride]) -> bool {
        let allowed_hours = problem.allowed_hours(demand);
        demand.max_transshipments.is_none_or(|most| rides.len() <= usize::from(most) + 1)
            && !rides.iter().any(|ride| is_cabotage(self.zone[ride.board], self.zone[ride.alight]))
            && (allowed_hours.is_infinite() || self.transit_hours(rides) <= allowed_hours)
    }

    fn fee_usd(&self, board: usize) -> f64 {
        self.loops[self.loop_of[board]].fee_usd
    }

    /// What one FFE pays to board partners' vessels.
    pub fn fees_usd(&self, rides: &[Ride]) -> f64 {
        rides.iter().map(|ride| self.fee_usd(ride.board)).sum()
    }

    /// What one laden FFE pays for its changes of ride.
    pub fn transshipment_usd(&self, problem: &Problem, rides: &[Ride]) -> f64 {
        let change = |ride: &Ride| problem.port(self.port[ride.board]).transshipment_usd_per_ffe;
        rides.iter().skip(1).map(change).sum()
    }

    /// Loading and discharging one empty FFE.
    pub fn empty_lifts_usd(&self, problem: &Problem, ride: Ride) -> f64 {
        problem.empty_lift_usd(self.port[ride.board])
            + problem.empty_lift_usd(self.port[ride.alight])
    }

    /// What one FFE of a demand, or one empty, gains on some rides over staying where it is. The
    /// surpluses that it changes are not counted.
    pub fn worth_usd(&self, problem: &Problem, cargo: Option<&Demand>, rides: &[Ride]) -> f64 {
        let worth_usd = match cargo {
            _ if rides.is_empty() => 0.0,
            Some(demand) => problem.margin_usd(demand) - self.transshipment_usd(problem, rides),
            None => -rides.iter().map(|&ride| self.empty_lifts_usd(problem, ride)).sum::<f64>(),
        };
        worth_usd - self.fees_usd(rides)
    }
}
