//! The Rust side of the exact flow, which Python alternates with HiGHS.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1, ToPyArray};
use pyo3::prelude::*;

use super::account::{Account, RowPrices};
use super::problem::Problem;
use crate::cargo::Model;
use crate::error::require;
use crate::flow::exact::{self, Extension, Lines};
use crate::flow::priced::{Closing, Estimate};
use crate::problem::{Network, NetworkPlan, check_network};
use crate::{account, problem};

type Floats<'py> = Bound<'py, PyArray1<f64>>;
type Ints<'py> = Bound<'py, PyArray1<i32>>;
type PyLines<'py> = (Floats<'py>, Ints<'py>, Ints<'py>, Floats<'py>);
type PyExtension<'py> = (Floats<'py>, PyLines<'py>, PyLines<'py>);

#[pyclass(module = "lsndp._core")]
pub struct Master {
    problem: Arc<problem::Problem>,
    network: Network,
    model: Model,
    master: exact::Master,
    /// The price of each of the model's rows: the priced flow's estimate, and then those last given.
    row_usd: Vec<f64>,
}

impl Master {
    fn starting(
        problem: Arc<problem::Problem>,
        network: Network,
        keyed: bool,
        estimate: impl FnOnce(&problem::Problem, &Model) -> Estimate,
    ) -> Self {
        let model = Model::of(&problem, &network);
        let Estimate { flow, row_usd } = estimate(&problem, &model);
        let master = exact::Master::new(&problem, &model, flow, keyed);
        Master { problem, network, model, master, row_usd }
    }
}

#[pymethods]
impl Master {
    #[new]
    #[pyo3(signature = (problem, network, *, keyed))]
    fn new(problem: &Bound<'_, Problem>, network: NetworkPlan, keyed: bool) -> PyResult<Self> {
        let (py, problem) = (problem.py(), problem.get().0.clone());
        let network = check_network(&problem, &network)?;
        let estimate =
            |problem: &_, model: &_| Estimate::new(problem, model, Estimate::tolerance(problem));
        Ok(py.detach(|| Master::starting(problem, network, keyed, estimate)))
    }

    fn row_usd<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.row_usd.to_pyarray(py)
    }

    fn room_ffe<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.master.room_ffe(&self.problem, &self.model).into_pyarray(py)
    }

    fn start<'py>(&mut self, py: Python<'py>) -> PyExtension<'py> {
        convert(py, py.detach(|| self.master.start(&self.problem, &self.model)))
    }

    fn price<'py>(&mut self, py: Python<'py>, row_usd: Vec<f64>) -> PyResult<PyExtension<'py>> {
        let is_whole = row_usd.len() == self.row_usd.len() && row_usd.iter().all(|u| u.is_finite());
        require(is_whole, || "there must be one finite price per row".into())?;
        self.row_usd = row_usd.iter().map(|usd| usd.max(0.0) + 0.0).collect();
        Ok(convert(py, py.detach(|| self.master.price(&self.problem, &self.model, &self.row_usd))))
    }

    fn demands<'py>(&self, py: Python<'py>) -> (Ints<'py>, Ints<'py>) {
        let (of_column, of_row) = self.master.demands();
        (of_column.into_pyarray(py), of_row.into_pyarray(py))
    }

    fn penalties_usd<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.master.penalties_usd(&self.problem).into_pyarray(py)
    }

    fn account(&self, py: Python<'_>, ffe: Vec<f64>, penalty_usd: Vec<f64>) -> PyResult<Account> {
        let Master { problem, network, model, row_usd, .. } = self;
        require(penalty_usd.len() == row_usd.len(), || "there must be one value per row".into())?;
        let flow = py.detach(|| self.master.flow(problem, model, &ffe))?;
        let account = account::Account::new(problem, network.clone(), model, flow);
        let cash_usd =
            row_usd.iter().zip(penalty_usd).map(|(usd, penalty)| usd - penalty).collect();
        let prices = RowPrices { usd: row_usd.clone(), cash_usd };
        Ok(Account::new(problem.clone(), account, None, Some(prices)))
    }
}

/// A network's priced flow, which gives a keyed [`Master`] for the network less any one loop.
#[pyclass(module = "lsndp._core", frozen)]
pub struct Closures {
    problem: Arc<problem::Problem>,
    network: Network,
    closing: Closing,
}

#[pymethods]
impl Closures {
    #[new]
    fn new(problem: &Bound<'_, Problem>, network: NetworkPlan) -> PyResult<Self> {
        let (py, problem) = (problem.py(), problem.get().0.clone());
        let network = check_network(&problem, &network)?;
        let closing = py.detach(|| Closing::new(&problem, &Model::of(&problem, &network)));
        Ok(Closures { problem, network, closing })
    }

    fn without(&self, py: Python<'_>, service: usize) -> PyResult<Master> {
        let (mut others, own) = (self.network.clone(), self.network.services.len());
        require(service < own + others.partners.len(), || {
            format!("there is no service {service}")
        })?;
        match service.checked_sub(own) {
            None => _ = others.services.remove(service),
            Some(partner) => _ = others.partners.remove(partner),
        }
        let estimate = |_: &_, model: &_| self.closing.without(service, model);
        Ok(py.detach(|| Master::starting(self.problem.clone(), others, true, estimate)))
    }
}

fn convert(py: Python<'_>, extension: Extension) -> PyExtension<'_> {
    let lines = |Lines { upper, start, index, entry }| {
        (
            upper.into_pyarray(py),
            start.into_pyarray(py),
            index.into_pyarray(py),
            entry.into_pyarray(py),
        )
    };
    (extension.worth_usd.into_pyarray(py), lines(extension.columns), lines(extension.rows))
}
