//! The search, which Python advances in slices so that it can show progress and be interrupted.

use std::time::Instant;

use pyo3::prelude::*;

use super::problem::Problem;
use crate::check::check;
use crate::error::Error;
use crate::network::{Draft, Service};
use crate::search::{self, Anchor, Budget};

#[pyclass(module = "lsndp._core")]
pub struct Search(search::Search);

#[pymethods]
impl Search {
    #[new]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    #[pyo3(signature = (problem, start, *, anchor, stay_near, seconds, moves, seed, threads))]
    fn new(
        problem: &Bound<'_, Problem>,
        start: Vec<Draft>,
        anchor: Option<(Vec<Draft>, Vec<usize>, usize, f64)>,
        stay_near: bool,
        seconds: Option<f64>,
        moves: Option<u64>,
        seed: u64,
        threads: usize,
    ) -> PyResult<Self> {
        let budget = match (seconds, moves) {
            (Some(seconds), None) => Budget::Seconds(seconds),
            (None, Some(moves)) => Budget::Moves(moves),
            _ => return Err(Error::Invalid("a search takes either seconds or moves".into()).into()),
        };
        let (py, problem) = (problem.py(), problem.get().0.clone());
        let start = check(&problem, &start)?;
        let anchor = match anchor {
            Some((drafts, locked, most_changes, change_usd)) => Some(Anchor {
                services: check(&problem, &drafts)?,
                locked,
                most_changes,
                change_usd,
            }),
            None => None,
        };
        let search =
            || search::Search::new(problem, &start, anchor, stay_near, budget, seed, threads);
        Ok(Search(py.detach(search)))
    }

    fn advance(&mut self, py: Python<'_>, seconds: f64) -> bool {
        let began = Instant::now();
        py.detach(|| {
            while self.0.advance() {
                if began.elapsed().as_secs_f64() >= seconds {
                    return true;
                }
            }
            false
        })
    }

    fn set_seconds(&mut self, seconds: f64) {
        self.0.set_seconds(seconds);
    }

    fn moves(&self) -> u64 {
        self.0.moves()
    }

    fn work(&self) -> u64 {
        self.0.work()
    }

    fn best_profit_usd(&self) -> f64 {
        self.0.best_profit_usd()
    }

    fn best(&self) -> Vec<Draft> {
        self.drafts(&self.0.best())
    }

    fn latest(&self) -> Vec<Draft> {
        self.drafts(&self.0.latest())
    }
}

impl Search {
    fn drafts(&self, services: &[Service]) -> Vec<Draft> {
        services.iter().map(|service| service.to_draft(self.0.problem())).collect()
    }
}
