//! The most profitable flow: the pricing half of column generation over paths.
//!
//! A master linear programme, which the caller solves, shares out the rows of the cargo model among
//! known paths. Its duals price the rows, and [`pricing`] finds any path that would gain at those
//! prices. When there is none, the flow is optimal (Ford and Fulkerson, "A suggested computation for
//! maximal multi-commodity network flows", 1958).
//!
//! Each demand has a key choice, a path or rejection, which takes all the cargo that its other
//! choices leave (Dantzig and Van Slyke, "Generalized upper bounding techniques", 1967). A column
//! moves cargo from the key to another choice, and a demand needs a row only once it has two. With
//! the keys of a flow that is nearly optimal, the master is little more than the model's rows.

mod pricing;

use std::collections::HashSet;

use crate::cargo::{Empties, Flow, Model, Path, Ride};
use crate::error::{Result, require};
use crate::flow::paths::{Origins, origins};
use crate::problem::{Demand, Problem};

/// A choice must beat its demand's others by this much per FFE to enter the master.
const ENTRY_USD: f64 = 1e-6;
/// Beside a key, a choice with less than this share of its demand starts with no column.
const LEAST_SHARE: f64 = 0.01;

/// Rows or columns, in compressed form.
#[derive(Debug, Default)]
pub struct Lines {
    pub upper: Vec<f64>,
    pub start: Vec<i32>,
    pub index: Vec<i32>,
    pub entry: Vec<f64>,
}

impl Lines {
    fn push(&mut self, upper: f64, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.upper.push(upper);
        self.start.push(self.index.len() as i32);
        for (index, entry) in entries {
            self.index.push(index as i32);
            self.entry.push(entry);
        }
    }
}

/// What to add to the master: first the columns, then the rows.
#[derive(Debug, Default)]
pub struct Extension {
    pub worth_usd: Vec<f64>,
    pub columns: Lines,
    pub rows: Lines,
}

enum Column {
    /// Cargo that leaves its key for this path. A path with no rides is rejection.
    Choice(Path),
    Empties(Ride),
    /// The boxes that pile up at the port of this row.
    Surplus(usize),
}

/// The columns of a master whose first rows are the model's.
pub struct Master {
    origins: Origins,
    /// Per demand.
    keys: Vec<Vec<Ride>>,
    choices: Vec<Vec<usize>>,
    demand_row: Vec<Option<usize>>,
    /// The demand of each row after the model's.
    row_demands: Vec<usize>,
    columns: Vec<Column>,
    empties: HashSet<Ride>,
    /// Those of the first flow, until they are entered.
    waiting: Vec<Column>,
}

impl Master {
    /// Start from the choices of a flow. If `keyed`, each demand's fullest is its key, and otherwise
    /// rejection is.
    pub fn new(
        problem: &Problem,
        model: &Model,
        Flow { paths, empties }: Flow,
        keyed: bool,
    ) -> Self {
        let demands = &problem.demands;
        let mut keys: Vec<_> =
            (0..demands.len()).map(|demand| rejection(problem, demand)).collect();
        paths.iter().for_each(|path| keys[path.demand].ffe -= path.ffe);
        let surpluses = problem.port_ids().filter_map(|port| model.port_row(port));
        let mut waiting: Vec<_> = surpluses.map(Column::Surplus).collect();
        for mut path in paths {
            let key = &mut keys[path.demand];
            if keyed && path.ffe > key.ffe {
                std::mem::swap(key, &mut path);
            }
            if !keyed || path.ffe > LEAST_SHARE * demands[path.demand].ffe {
                waiting.push(Column::Choice(path));
            }
        }
        waiting.extend(empties.iter().map(|each| Column::Empties(each.ride)));
        Master {
            origins: origins(problem, model),
            keys: keys.into_iter().map(|key| key.rides).collect(),
            choices: vec![Vec::new(); demands.len()],
            demand_row: vec![None; demands.len()],
            row_demands: Vec::new(),
            columns: Vec::new(),
            empties: HashSet::new(),
            waiting,
        }
    }

    /// What the keys leave of each of the model's rows. It is negative where they overload one.
    pub fn room_ffe(&self, problem: &Problem, model: &Model) -> Vec<f64> {
        let mut room_ffe = model.limits_ffe.clone();
        for (demand, key) in problem.demands.iter().zip(&self.keys) {
            let group = model.rules.group(Some(demand));
            model.visit_rows(group, key, |row, amount| room_ffe[row] -= amount * demand.ffe);
        }
        room_ffe
    }

    /// The demand of each column, or -1 if it has none, and that of each row after the model's.
    pub fn demands(&self) -> (Vec<i32>, Vec<i32>) {
        let demand = |column: &Column| match column {
            Column::Choice(path) => path.demand as i32,
            _ => -1,
        };
        (
            self.columns.iter().map(demand).collect(),
            self.row_demands.iter().map(|&d| d as i32).collect(),
        )
    }

    /// Per column, the rejection penalty that it saves.
    pub fn penalties_usd(&self, problem: &Problem) -> Vec<f64> {
        let carried = |rides: &[Ride]| f64::from(u8::from(!rides.is_empty()));
        let saved_usd = |column: &Column| match column {
            Column::Choice(Path { demand, rides, .. }) => {
                let more_ffe = carried(rides) - carried(&self.keys[*demand]);
                more_ffe * problem.demands[*demand].rejection_usd_per_ffe
            }
            _ => 0.0,
        };
        self.columns.iter().map(saved_usd).collect()
    }

    /// The key of a demand, and its other choices.
    fn known(&self, demand: usize) -> impl Iterator<Item = &[Ride]> {
        let others = self.choices[demand].iter().filter_map(|&at| match &self.columns[at] {
            Column::Choice(path) => Some(&*path.rides),
            _ => None,
        });
        others.chain([&*self.keys[demand]])
    }

    /// Per demand, what an FFE nets on its best known choice at these prices.
    fn best_usd(&self, problem: &Problem, model: &Model, row_usd: &[f64]) -> Vec<f64> {
        let best_usd = |(index, demand): (usize, &Demand)| {
            let group = model.rules.group(Some(demand));
            let net_usd = |rides| {
                model.worth_usd(problem, Some(demand), rides)
                    - model.price_usd(group, rides, row_usd)
            };
            self.known(index).map(net_usd).fold(f64::NEG_INFINITY, f64::max)
        };
        problem.demands.iter().enumerate().map(best_usd).collect()
    }

    /// Enter the choices of the first flow.
    pub fn start(&mut self, problem: &Problem, model: &Model) -> Extension {
        let waiting = std::mem::take(&mut self.waiting);
        self.enter(problem, model, waiting)
    }

    /// Enter each choice that beats the known ones at these prices, none of which is negative. When
    /// they are the master's duals and there is no such choice, the master is optimal.
    pub fn price(&mut self, problem: &Problem, model: &Model, row_usd: &[f64]) -> Extension {
        let mut best_usd = self.best_usd(problem, model, row_usd);
        let paths = pricing::paths(problem, model, &self.origins, row_usd, &best_usd);
        paths.iter().for_each(|path| best_usd[path.demand] = 0.0);
        let losing = (0..best_usd.len()).filter(|&demand| best_usd[demand] <= -ENTRY_USD);
        let choices = paths.into_iter().chain(losing.map(|demand| rejection(problem, demand)));
        let empties = pricing::empty_rides(problem, model, row_usd).into_iter();
        let columns = choices.map(Column::Choice).chain(empties.map(Column::Empties));
        self.enter(problem, model, columns.collect())
    }

    fn enter(&mut self, problem: &Problem, model: &Model, columns: Vec<Column>) -> Extension {
        let (mut extension, mut split) = (Extension::default(), Vec::new());
        let (mut amounts, mut rows) = (vec![0.0; model.limits_ffe.len()], Vec::new());
        for column in columns {
            let mut add = |cargo: Option<&Demand>, rides: &[Ride], sign: f64| {
                model.visit_rows(model.rules.group(cargo), rides, |row, amount| {
                    amounts[row] += sign * amount;
                    rows.push(row);
                });
                sign * model.worth_usd(problem, cargo, rides)
            };
            let (worth_usd, own_entry) = match &column {
                Column::Choice(Path { demand, rides, .. }) => {
                    if self.known(*demand).any(|known| known == rides) {
                        continue;
                    }
                    self.choices[*demand].push(self.columns.len());
                    split.extend((self.choices[*demand].len() == 2).then_some(*demand));
                    let cargo = Some(&problem.demands[*demand]);
                    let worth_usd = add(cargo, rides, 1.0) + add(cargo, &self.keys[*demand], -1.0);
                    (worth_usd, self.demand_row[*demand].map(|row| (row, 1.0)))
                }
                Column::Empties(ride) if !self.empties.insert(*ride) => continue,
                Column::Empties(ride) => (add(None, &[*ride], 1.0), None),
                Column::Surplus(row) => {
                    (-model.rules.imbalance_usd.unwrap_or_default(), Some((*row, -1.0)))
                }
            };
            let entries = rows.drain(..).map(|row| (row, std::mem::take(&mut amounts[row])));
            let entries = entries.filter(|(_, entry)| *entry != 0.0).chain(own_entry);
            extension.columns.push(most_ffe(problem, &column), entries);
            extension.worth_usd.push(worth_usd);
            self.columns.push(column);
        }
        for demand in split {
            self.demand_row[demand] = Some(model.limits_ffe.len() + self.row_demands.len());
            self.row_demands.push(demand);
            let entries = self.choices[demand].iter().map(|&column| (column, 1.0));
            extension.rows.push(problem.demands[demand].ffe, entries);
        }
        extension
    }

    /// The master's solution as a flow, cleared of the solver's rounding errors.
    pub fn flow(&self, problem: &Problem, model: &Model, ffe: &[f64]) -> Result<Flow> {
        require(ffe.len() == self.columns.len(), || "there must be one value per column".into())?;
        let key = |(demand, rides): (usize, &Vec<Ride>)| Path {
            rides: rides.clone(),
            ..rejection(problem, demand)
        };
        let paths = self.keys.iter().enumerate().map(key).collect();
        let mut flow = Flow { paths, empties: Vec::new() };
        for (column, &ffe) in self.columns.iter().zip(ffe).filter(|(_, ffe)| **ffe > 0.0) {
            match column {
                Column::Choice(path) => {
                    flow.paths[path.demand].ffe -= ffe;
                    flow.paths.push(Path { ffe, ..path.clone() });
                }
                Column::Empties(ride) => flow.empties.push(Empties { ride: *ride, ffe }),
                Column::Surplus(_) => {}
            }
        }
        flow.paths.retain(|path| !path.rides.is_empty());
        flow.trim(problem, model);
        Ok(flow)
    }
}

fn most_ffe(problem: &Problem, column: &Column) -> f64 {
    match column {
        Column::Choice(path) => problem.demands[path.demand].ffe,
        _ => f64::INFINITY,
    }
}

fn rejection(problem: &Problem, demand: usize) -> Path {
    Path { demand, ffe: problem.demands[demand].ffe, rides: Vec::new() }
}
