//! The most profitable flow, as corrections to a flow that is nearly optimal.
//!
//! Each demand has a key choice, a path or rejection, which takes all the cargo that its other
//! choices leave (Dantzig and Van Slyke, "Generalized upper bounding techniques", 1967). A column
//! moves cargo from the key to another choice. A demand that the first flow got right has no
//! column, and one needs a row only once it has two, so the master is little more than the legs.

use super::{Columns, ENTRY_USD, Extension, not_negative};
use crate::error::{Result, require};
use crate::flow::{Calls, Path};
use crate::problem::Problem;

/// A choice with less than this share of its demand in the first flow starts with no column.
const LEAST_SHARE: f64 = 0.01;

/// The choices in a master whose first rows are the legs. A path with no rides is rejection.
pub struct Corrections {
    /// Every path that is a choice, for the pricing.
    known: Columns,
    can_reject: Vec<bool>,
    keys: Vec<Path>,
    moves: Vec<Path>,
    moves_of: Vec<Vec<usize>>,
    demand_row: Vec<Option<usize>>,
    rows: usize,
}

impl Corrections {
    /// Take each demand's fullest choice in `flow` as its key. Returns the other choices too.
    pub fn new(problem: &Problem, calls: &Calls, flow: Vec<Path>) -> (Self, Vec<Path>) {
        let demands = problem.demands.len();
        let mut keys: Vec<_> = (0..demands).map(|demand| rejection(problem, demand)).collect();
        flow.iter().for_each(|path| keys[path.demand].ffe -= path.ffe);
        let mut others = Vec::new();
        for mut path in flow {
            let key = &mut keys[path.demand];
            if path.ffe > key.ffe {
                std::mem::swap(key, &mut path);
            }
            if path.ffe > LEAST_SHARE * problem.demands[path.demand].ffe {
                others.push(path);
            }
        }
        let mut corrections = Corrections {
            known: Columns::new(problem, calls),
            can_reject: vec![false; demands],
            keys: Vec::new(),
            moves: Vec::new(),
            moves_of: vec![Vec::new(); demands],
            demand_row: vec![None; demands],
            rows: calls.port.len(),
        };
        for key in &mut keys {
            key.ffe = problem.demands[key.demand].ffe;
            corrections.learn(key);
        }
        corrections.keys = keys;
        (corrections, others)
    }

    /// What each leg has to spare when all cargo takes its key. It is negative if overloaded.
    pub fn room_ffe(&self, calls: &Calls) -> Vec<f64> {
        let loads = calls.loads_ffe(&self.keys);
        calls.capacity_ffe.iter().zip(loads).map(|(capacity, load)| capacity - load).collect()
    }

    /// As [`Columns::price`], with rejection for each demand whose known paths all lose.
    pub fn price(&self, problem: &Problem, calls: &Calls, leg_usd: &[f64]) -> Result<Vec<Path>> {
        let leg_usd = not_negative(calls, leg_usd)?;
        let best_usd = self.known.best_usd(problem, calls, &leg_usd);
        let mut found = self.known.beating(problem, calls, &leg_usd, &best_usd);
        let mut served = self.can_reject.clone();
        found.iter().for_each(|path| served[path.demand] = true);
        let losing =
            (0..served.len()).filter(|&demand| !served[demand] && best_usd[demand] <= -ENTRY_USD);
        found.extend(losing.map(|demand| rejection(problem, demand)));
        Ok(found)
    }

    /// Enter the choices that are new. Returns the entries of their columns too, each 1 or -1.
    pub fn enter(
        &mut self,
        problem: &Problem,
        calls: &Calls,
        choices: Vec<Path>,
    ) -> (Extension, Vec<f64>) {
        let worth_usd =
            |path: &Path| if path.rides.is_empty() { 0.0 } else { calls.worth_usd(problem, path) };
        let (mut extension, mut entries, mut split) = (Extension::default(), vec![], vec![]);
        let mut load = vec![0.0; calls.port.len()];
        for choice in choices {
            if !self.learn(&choice) {
                continue;
            }
            let (demand, key) = (choice.demand, &self.keys[choice.demand]);
            calls.legs(&choice.rides).for_each(|leg| load[leg] += 1.0);
            calls.legs(&key.rides).for_each(|leg| load[leg] -= 1.0);
            let legs = calls.legs(&choice.rides).chain(calls.legs(&key.rides));
            let column: Vec<(usize, f64)> = legs
                .map(|leg| (leg, std::mem::take(&mut load[leg])))
                .filter(|(_, entry)| *entry != 0.0)
                .chain(self.demand_row[demand].map(|row| (row, 1.0)))
                .collect();
            extension.columns.push(key.ffe, column.iter().map(|(row, _)| *row));
            entries.extend(column.iter().map(|(_, entry)| entry));
            extension.worth_usd.push(worth_usd(&choice) - worth_usd(key));
            self.moves_of[demand].push(self.moves.len());
            if self.moves_of[demand].len() == 2 {
                split.push(demand);
            }
            self.moves.push(choice);
        }
        for demand in split {
            self.demand_row[demand] = Some(self.rows);
            self.rows += 1;
            extension.rows.push(self.keys[demand].ffe, self.moves_of[demand].clone());
        }
        (extension, entries)
    }

    /// The master's solution as a flow, cleared of the solver's rounding errors.
    pub fn flow(&self, problem: &Problem, calls: &Calls, ffe: &[f64]) -> Result<Vec<Path>> {
        require(ffe.len() == self.moves.len(), || "there must be one value per column".into())?;
        let mut paths = self.keys.clone();
        for (choice, &ffe) in self.moves.iter().zip(ffe).filter(|(_, ffe)| **ffe > 0.0) {
            paths[choice.demand].ffe -= ffe;
            paths.push(Path { ffe, ..choice.clone() });
        }
        paths.retain(|path| !path.rides.is_empty());
        calls.trim(problem, &mut paths);
        Ok(paths)
    }

    /// Note a choice, and say whether it is new.
    fn learn(&mut self, choice: &Path) -> bool {
        if choice.rides.is_empty() {
            !std::mem::replace(&mut self.can_reject[choice.demand], true)
        } else {
            self.known.learn(choice)
        }
    }
}

fn rejection(problem: &Problem, demand: usize) -> Path {
    Path { demand, ffe: problem.demands[demand].ffe, rides: Vec::new() }
}
