//! The most profitable flow: the pricing half of column generation over paths.
//!
//! A master linear programme, which the caller solves, shares out capacity among known paths. Its
//! duals price the legs, and a shortest-path search finds any path that would gain at those prices.
//! When there is none, the flow is optimal (Ford and Fulkerson, "A suggested computation for
//! maximal multi-commodity network flows", 1958). Where the cheapest path is late, the search is
//! for the cheapest that is on time.
//!
//! The master has a column per path, bounded by its demand, and a row per leg. A demand gets a row
//! of its own only once it has a second path, which most never do.

mod corrections;

pub use corrections::Corrections;

use crate::error::{Result, require};
use crate::flow::paths::{Bounds, Pareto, Tree, by_origin};
use crate::flow::{Calls, Path};
use crate::problem::{PortId, Problem};

/// A path must beat its demand's others by this much per FFE to enter the master.
const ENTRY_USD: f64 = 1e-6;

/// Rows or columns of ones, in compressed form.
#[derive(Debug, Default)]
pub struct Lines {
    pub upper: Vec<f64>,
    pub start: Vec<i32>,
    pub index: Vec<i32>,
}

impl Lines {
    fn push(&mut self, upper: f64, entries: impl IntoIterator<Item = usize>) {
        self.upper.push(upper);
        self.start.push(self.index.len() as i32);
        self.index.extend(entries.into_iter().map(|entry| entry as i32));
    }
}

/// What to add to the master: first the columns, then the rows.
#[derive(Debug, Default)]
pub struct Extension {
    pub worth_usd: Vec<f64>,
    pub columns: Lines,
    pub rows: Lines,
}

/// The paths in a master whose first rows are the legs.
pub struct Columns {
    paths: Vec<Path>,
    of_demand: Vec<Vec<usize>>,
    demand_row: Vec<Option<usize>>,
    rows: usize,
    origins: Vec<(PortId, Vec<usize>)>,
}

impl Columns {
    pub fn new(problem: &Problem, calls: &Calls) -> Self {
        let demands = problem.demands.len();
        Columns {
            paths: Vec::new(),
            of_demand: vec![Vec::new(); demands],
            demand_row: vec![None; demands],
            rows: calls.port.len(),
            origins: by_origin(problem),
        }
    }

    /// Each demand's best path at these leg prices, if it beats those in the master.
    /// When the prices are the master's duals and there is none, the master is optimal.
    pub fn price(&self, problem: &Problem, calls: &Calls, leg_usd: &[f64]) -> Result<Vec<Path>> {
        let leg_usd = not_negative(calls, leg_usd)?;
        Ok(self.beating(problem, calls, &leg_usd, &self.best_usd(problem, calls, &leg_usd)))
    }

    /// Per demand, what an FFE nets on its best path in the master, or minus infinity.
    fn best_usd(&self, problem: &Problem, calls: &Calls, leg_usd: &[f64]) -> Vec<f64> {
        let mut best_usd = vec![f64::NEG_INFINITY; self.of_demand.len()];
        for path in &self.paths {
            let cost_usd: f64 = calls.legs(&path.rides).map(|leg| leg_usd[leg]).sum();
            let net_usd = calls.worth_usd(problem, path) - cost_usd;
            best_usd[path.demand] = best_usd[path.demand].max(net_usd);
        }
        best_usd
    }

    /// Each demand's best path, if it gains and nets more than `best_usd`.
    fn beating(
        &self,
        problem: &Problem,
        calls: &Calls,
        leg_usd: &[f64],
        best_usd: &[f64],
    ) -> Vec<Path> {
        let to_beat_usd = |demand: usize| best_usd[demand].max(0.0) + ENTRY_USD;
        let (mut found, mut pareto) = (Vec::new(), Pareto::default());
        for (origin, demands) in &self.origins {
            let mut tree = Tree::new(calls, *origin);
            // The demands whose cheapest path gains but is late, with the most that they can pay.
            let mut late = Vec::new();
            for &index in demands.iter().filter(|&&index| problem.demands[index].ffe > 0.0) {
                let demand = &problem.demands[index];
                tree.reach(problem, calls, leg_usd, demand.destination);
                let (margin_usd, cost_usd) =
                    (problem.margin_usd(demand), tree.cost_usd(demand.destination));
                if margin_usd - cost_usd > ENTRY_USD && margin_usd - cost_usd > to_beat_usd(index) {
                    let rides = tree.rides(calls, demand.destination);
                    let allowed = problem.allowed_hours(demand);
                    if allowed.is_infinite() || calls.transit_hours(&rides) <= allowed {
                        found.push(Path { demand: index, ffe: 0.0, rides });
                    } else {
                        late.push((index, margin_usd - to_beat_usd(index), allowed));
                    }
                }
            }
            if late.is_empty() {
                continue;
            }
            let cost_usd = late.iter().map(|late| late.1).fold(0.0, f64::max);
            let hours = late.iter().map(|late| late.2).fold(0.0, f64::max);
            pareto.search(problem, calls, *origin, leg_usd, Bounds { cost_usd, hours });
            for (demand, most_usd, allowed) in late {
                let label = pareto.cheapest(problem.demands[demand].destination, allowed);
                if let Some(label) = label.filter(|label| label.cost_usd < most_usd) {
                    found.push(Path { demand, ffe: 0.0, rides: pareto.rides(label) });
                }
            }
        }
        found
    }

    /// Enter the paths that are not in the master yet.
    pub fn enter(&mut self, problem: &Problem, calls: &Calls, paths: Vec<Path>) -> Extension {
        let mut extension = Extension::default();
        let mut split = Vec::new();
        for path in paths {
            if !self.learn(&path) {
                continue;
            }
            if self.of_demand[path.demand].len() == 2 {
                split.push(path.demand);
            }
            let rows = calls.legs(&path.rides).chain(self.demand_row[path.demand]);
            extension.columns.push(problem.demands[path.demand].ffe, rows);
            extension.worth_usd.push(calls.worth_usd(problem, &path));
        }
        for demand in split {
            self.demand_row[demand] = Some(self.rows);
            self.rows += 1;
            extension.rows.push(problem.demands[demand].ffe, self.of_demand[demand].clone());
        }
        extension
    }

    /// The demand of each column, and that of each row after the legs'.
    pub fn demands(&self) -> (Vec<i32>, Vec<i32>) {
        let rows = self.demand_row.iter().zip(0..);
        let mut rows: Vec<_> = rows.filter_map(|(row, demand)| Some(((*row)?, demand))).collect();
        rows.sort_unstable();
        let of_column = self.paths.iter().map(|path| path.demand as i32).collect();
        (of_column, rows.into_iter().map(|(_, demand)| demand).collect())
    }

    /// Note a path, and say whether it is new.
    fn learn(&mut self, path: &Path) -> bool {
        let known = &mut self.of_demand[path.demand];
        let is_new = known.iter().all(|&column| self.paths[column].rides != path.rides);
        if is_new {
            known.push(self.paths.len());
            self.paths.push(path.clone());
        }
        is_new
    }

    /// The master's solution as a flow, cleared of the solver's rounding errors.
    pub fn flow(&self, problem: &Problem, calls: &Calls, ffe: &[f64]) -> Result<Vec<Path>> {
        require(ffe.len() == self.paths.len(), || "there must be one value per column".into())?;
        let used = self.paths.iter().zip(ffe).filter(|(_, ffe)| **ffe > 0.0);
        let mut paths = used.map(|(path, &ffe)| Path { ffe, ..path.clone() }).collect();
        calls.trim(problem, &mut paths);
        Ok(paths)
    }
}

/// The master's duals, cleared of the solver's rounding errors.
fn not_negative(calls: &Calls, leg_usd: &[f64]) -> Result<Vec<f64>> {
    require(leg_usd.len() == calls.port.len(), || "there must be one price per leg".into())?;
    Ok(leg_usd.iter().map(|usd| usd.max(0.0) + 0.0).collect())
}
