//! The edit policy's weights, and the records that it learns from, as arrays.

use std::sync::Arc;

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::error::require;
use crate::search::policy::{FIGURES, Features, KEYS, REFUSALS_PER_RECORD, Record, Weights};

type Floats<'py> = PyReadonlyArray2<'py, f32>;
type Column<'py> = Bound<'py, PyArray1<f32>>;
/// The figures, the keys, the gains, the work, and the number of tries that each record stands for.
pub type Records<'py> =
    (Bound<'py, PyArray2<f32>>, Bound<'py, PyArray2<u16>>, Column<'py>, Column<'py>, Column<'py>);

#[pyclass(frozen, module = "lsndp._core")]
pub struct EditPolicy(pub Arc<Weights>);

#[pymethods]
impl EditPolicy {
    #[new]
    fn new(table: Floats, first: Floats, second: Floats, last: Floats) -> PyResult<Self> {
        let layers = [first.as_slice()?, second.as_slice()?, last.as_slice()?];
        Ok(EditPolicy(Arc::new(Weights::new(table.as_slice()?, layers)?)))
    }

    fn predict(&self, figures: Vec<f32>, keys: Vec<u16>) -> PyResult<(f32, f32)> {
        require(figures.len() == FIGURES.len() && keys.len() == KEYS, || {
            format!("an edit has {} figures and {KEYS} keys", FIGURES.len())
        })?;
        let features = Features {
            figures: std::array::from_fn(|index| figures[index]),
            keys: std::array::from_fn(|index| keys[index]),
            signature: 0,
        };
        let prediction = self.0.predict(&features, &self.0.embed(&features));
        Ok((prediction.reward, prediction.work))
    }
}

pub fn arrays<'py>(py: Python<'py>, records: &[Record]) -> PyResult<Records<'py>> {
    let column = |value: fn(&Record) -> f32| PyArray1::from_iter(py, records.iter().map(value));
    let figures = PyArray1::from_iter(py, records.iter().flat_map(|r| r.features.figures));
    let keys = PyArray1::from_iter(py, records.iter().flat_map(|r| r.features.keys));
    Ok((
        figures.reshape([records.len(), FIGURES.len()])?,
        keys.reshape([records.len(), KEYS])?,
        column(|record| record.gain.unwrap_or(f32::NAN)),
        column(|record| record.work),
        column(|record| if record.gain.is_some() { 1.0 } else { REFUSALS_PER_RECORD as f32 }),
    ))
}
