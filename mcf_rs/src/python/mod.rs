//! The `lsndp._core` extension. `lsndp/_core.pyi` describes it.

mod account;
mod construct;
mod delays;
mod edit_policy;
mod master;
mod problem;
mod search;

use pyo3::prelude::*;

use crate::error::Error;

pyo3::import_exception!(lsndp.problem.errors, InputError);
pyo3::import_exception!(lsndp.problem.errors, InfeasibleNetworkError);

impl From<Error> for PyErr {
    fn from(error: Error) -> PyErr {
        match error {
            Error::Invalid(cause) => InputError::new_err(cause),
            Error::Infeasible(violations) => InfeasibleNetworkError::new_err((violations,)),
        }
    }
}

#[pymodule]
mod _core {
    use crate::construct::{self, CLASS_FEATURES, EDGE_FEATURES, NETWORK_FEATURES, PORT_FEATURES};
    use crate::search::policy;

    #[pymodule_export]
    use super::account::{Account, profit_usd, route_batch};
    #[pymodule_export]
    use super::construct::{Precomputed, Rotations, State, observe};
    #[pymodule_export]
    use super::edit_policy::{EditPolicy, edit_moves};
    #[pymodule_export]
    use super::master::{Closures, Master};
    #[pymodule_export]
    use super::problem::{Problem, compare, count_edits};
    #[pymodule_export]
    use super::search::{Search, must_carry, search_settings};

    /// The cores that this process may use, within any quota of its container.
    #[pyo3::pyfunction]
    fn cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }

    #[pymodule_export]
    const CALL_FEATURES: [&str; construct::CALL_FEATURES.len()] = construct::CALL_FEATURES;
    #[pymodule_export]
    const FEATURE_COUNTS: (usize, usize, usize, usize) =
        (PORT_FEATURES, EDGE_FEATURES, CLASS_FEATURES, NETWORK_FEATURES);
    #[pymodule_export]
    const EDIT_FIGURES: [&str; policy::FIGURES.len()] = policy::FIGURES;
    #[pymodule_export]
    const EDIT_POLICY_SIZES: (usize, usize, usize, usize) =
        (policy::ROWS, policy::EMBEDDING, policy::HIDDEN[0], policy::HIDDEN[1]);
    #[pymodule_export]
    const EDIT_GRAPH_SIZES: (usize, usize, usize) =
        (policy::NODE_FEATURES, policy::EDGE_FEATURES, policy::ROLES);
    #[pymodule_export]
    const SERVICE_CALLS: usize = crate::problem::SERVICE_CALLS;
    #[pymodule_export]
    const DEBUG_BUILD: bool = cfg!(debug_assertions);
}
