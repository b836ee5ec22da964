//! The Rust side of the exact profit, which Python alternates with HiGHS.

use std::sync::Arc;

use pyo3::prelude::*;

use super::master::{PyExtension, convert};
use super::problem::Problem;
use crate::account::Account;
use crate::error::{Result, require};
use crate::flow::exact::Corrections;
use crate::flow::{Calls, Path, priced};
use crate::problem::{self, Service, ServicePlan, check};

#[pyclass(module = "lsndp._core")]
pub struct Corrector {
    problem: Arc<problem::Problem>,
    services: Vec<Service>,
    calls: Calls,
    corrections: Corrections,
    /// The choices of the priced flow that are not keys, until they are entered.
    waiting: Vec<Path>,
    /// The priced flow's estimate of each leg's price.
    #[pyo3(get)]
    estimates_usd: Vec<f64>,
}

impl Corrector {
    fn starting(
        problem: Arc<problem::Problem>,
        services: Vec<Service>,
        (flow, estimates_usd): (Vec<Path>, Vec<f64>),
    ) -> Self {
        let calls = Calls::new(&problem, &services);
        let (corrections, waiting) = Corrections::new(&problem, &calls, flow);
        Corrector { problem, services, calls, corrections, waiting, estimates_usd }
    }
}

#[pymethods]
impl Corrector {
    /// Start from the priced flow, settled to `tolerance`.
    #[new]
    fn new(
        py: Python<'_>,
        problem: &Problem,
        services: Vec<ServicePlan>,
        tolerance: f64,
    ) -> PyResult<Self> {
        let problem = problem.0.clone();
        let services = check(&problem, &services)?;
        Ok(py.detach(|| {
            let start = priced::near_optimum(&problem, &services, tolerance);
            Corrector::starting(problem, services, start)
        }))
    }

    fn room_ffe(&self) -> Vec<f64> {
        self.corrections.room_ffe(&self.calls)
    }

    fn price<'py>(
        &mut self,
        py: Python<'py>,
        leg_usd: Vec<f64>,
    ) -> PyResult<(PyExtension<'py>, Vec<f64>)> {
        let (extension, entries) = py.detach(|| -> Result<_> {
            let mut choices = std::mem::take(&mut self.waiting);
            choices.extend(self.corrections.price(&self.problem, &self.calls, &leg_usd)?);
            Ok(self.corrections.enter(&self.problem, &self.calls, choices))
        })?;
        Ok((convert(py, extension), entries))
    }

    fn profits_usd(&self, ffe: Vec<f64>) -> PyResult<(f64, f64)> {
        let paths = self.corrections.flow(&self.problem, &self.calls, &ffe)?;
        let costs = Account::new(&self.problem, self.services.clone(), &self.calls, paths).costs;
        Ok((costs.profit_usd(), costs.profit_usd() + costs.penalty_usd))
    }
}

/// A network's priced flow, which gives a [`Corrector`] for the network less any one service.
#[pyclass(module = "lsndp._core", frozen)]
pub struct Closures {
    problem: Arc<problem::Problem>,
    services: Vec<Service>,
    closing: priced::Closing,
    tolerance: f64,
}

#[pymethods]
impl Closures {
    #[new]
    fn new(
        py: Python<'_>,
        problem: &Problem,
        services: Vec<ServicePlan>,
        tolerance: f64,
    ) -> PyResult<Self> {
        let problem = problem.0.clone();
        let services = check(&problem, &services)?;
        let closing = py.detach(|| priced::Closing::new(&problem, &services, tolerance));
        Ok(Closures { problem, services, closing, tolerance })
    }

    fn without(&self, py: Python<'_>, service: usize) -> PyResult<Corrector> {
        require(service < self.services.len(), || format!("there is no service {service}"))?;
        let mut others = self.services.clone();
        others.remove(service);
        Ok(py.detach(|| {
            let start = self.closing.without(service, self.tolerance);
            Corrector::starting(self.problem.clone(), others, start)
        }))
    }
}
