//! The Rust side of the exact flow, which Python alternates with HiGHS.

use std::sync::{Arc, OnceLock};

use numpy::{IntoPyArray, PyArray1, ToPyArray};
use pyo3::prelude::*;

use super::account::Account;
use super::problem::Problem;
use crate::error::Result;
use crate::flow::exact::{Columns, Extension, Lines};
use crate::flow::{Calls, priced};
use crate::problem::check;
use crate::problem::{Service, ServicePlan};
use crate::{account, problem};

/// Finer than the priced flow's own: sweeps cost less than the pivots that they save.
const START_TOLERANCE: f64 = 0.001;

type Floats<'py> = Bound<'py, PyArray1<f64>>;
type Ints<'py> = Bound<'py, PyArray1<i32>>;
type PyLines<'py> = (Floats<'py>, Ints<'py>, Ints<'py>);
pub type PyExtension<'py> = (Floats<'py>, PyLines<'py>, PyLines<'py>);

#[pyclass(module = "lsndp._core")]
pub struct Master {
    problem: Arc<problem::Problem>,
    services: Vec<Service>,
    calls: Calls,
    columns: Columns,
    /// The prices last given, which in the end are optimal.
    leg_usd: Vec<f64>,
}

#[pymethods]
impl Master {
    #[new]
    fn new(problem: &Problem, services: Vec<ServicePlan>) -> PyResult<Self> {
        let problem = problem.0.clone();
        let services = check(&problem, &services)?;
        let calls = Calls::new(&problem, &services);
        let columns = Columns::new(&problem, &calls);
        Ok(Master { leg_usd: vec![0.0; calls.port.len()], problem, services, calls, columns })
    }

    fn capacity_ffe<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.calls.capacity_ffe.to_pyarray(py)
    }

    fn start<'py>(&mut self, py: Python<'py>) -> PyExtension<'py> {
        let extension = py.detach(|| {
            let paths = priced::paths_near_optimum(&self.problem, &self.services, START_TOLERANCE);
            self.columns.enter(&self.problem, &self.calls, paths)
        });
        convert(py, extension)
    }

    fn price<'py>(&mut self, py: Python<'py>, leg_usd: Vec<f64>) -> PyResult<PyExtension<'py>> {
        let extension = py.detach(|| -> Result<_> {
            let paths = self.columns.price(&self.problem, &self.calls, &leg_usd)?;
            Ok(self.columns.enter(&self.problem, &self.calls, paths))
        })?;
        self.leg_usd = leg_usd;
        Ok(convert(py, extension))
    }

    fn demands<'py>(&self, py: Python<'py>) -> (Ints<'py>, Ints<'py>) {
        let (of_column, of_row) = self.columns.demands();
        (of_column.into_pyarray(py), of_row.into_pyarray(py))
    }

    fn account(&self, ffe: Vec<f64>) -> PyResult<Account> {
        let leg_usd: Vec<_> = self.leg_usd.iter().map(|usd| usd.max(0.0) + 0.0).collect();
        let paths = self.columns.flow(&self.problem, &self.calls, &ffe)?;
        let account =
            account::Account::new(&self.problem, self.services.clone(), &self.calls, paths);
        Ok(Account {
            problem: self.problem.clone(),
            account,
            flow: None,
            leg_usd: Some(leg_usd),
            reported: OnceLock::new(),
        })
    }
}

pub fn convert(py: Python<'_>, extension: Extension) -> PyExtension<'_> {
    let lines = |Lines { upper, start, index }| {
        (upper.into_pyarray(py), start.into_pyarray(py), index.into_pyarray(py))
    };
    (extension.worth_usd.into_pyarray(py), lines(extension.columns), lines(extension.rows))
}
