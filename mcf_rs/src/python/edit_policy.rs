//! The edit policy's weights, the graph that it sees and the records that it learns from, as arrays.

use std::sync::Arc;

use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::search::policy::{
    BATCH, EDGE_FEATURES, Embedding, FIGURES, Graph, Head, NODE_FEATURES, PAIRS, Policy, Record,
    Table, Vectors, action_names, pairs,
};

type Floats<'py> = PyReadonlyArray2<'py, f32>;

#[pyclass(frozen, module = "lsndp._core")]
pub struct EditPolicy(pub Arc<Policy>);

#[pymethods]
impl EditPolicy {
    #[new]
    #[pyo3(signature = (vectors, head, step_head, *, hashed = false))]
    fn new(
        vectors: Floats,
        head: [Floats; 3],
        step_head: Option<[Floats; 3]>,
        hashed: bool,
    ) -> PyResult<Self> {
        let layers = |[first, second, last]: [Floats; 3]| -> PyResult<Head> {
            Ok(Head::new([first.as_slice()?, second.as_slice()?, last.as_slice()?])?)
        };
        let (head, step_head) = (layers(head)?, step_head.map(layers).transpose()?);
        let embedding = match hashed {
            true => Embedding::Hashed(Table::new(vectors.as_slice()?)?),
            false => Embedding::Graph(Vectors::new(vectors.as_slice()?)?),
        };
        Ok(EditPolicy(Arc::new(Policy { head, step_head, embedding })))
    }
}

/// The names of the moves and steps that a policy chooses among.
#[pyfunction]
pub fn edit_moves() -> Vec<&'static str> {
    action_names().to_vec()
}

pub fn graph_arrays<'py>(py: Python<'py>, graph: &Graph) -> PyResult<Bound<'py, PyDict>> {
    let (arrays, edges) = (PyDict::new(py), graph.edges.len());
    put(&arrays, "nodes", graph.nodes.concat(), &[graph.nodes.len(), NODE_FEATURES])?;
    put(&arrays, "edges", graph.edges.concat(), &[edges, EDGE_FEATURES])?;
    put(&arrays, "edge_links", graph.links.concat(), &[edges, 2])?;
    Ok(arrays)
}

pub fn record_arrays<'py>(
    py: Python<'py>,
    records: &[Record],
    ports: usize,
) -> PyResult<Bound<'py, PyDict>> {
    let (arrays, count) = (PyDict::new(py), records.len());
    let (figures, rows, priors) = py.detach(|| {
        let mut figures = vec![[0.0; FIGURES.len()]; count * BATCH];
        let mut rows = vec![[[-1; 2]; PAIRS]; count * BATCH];
        let mut priors = vec![f32::NEG_INFINITY; count * BATCH];
        for (index, record) in records.iter().enumerate() {
            for (at, (features, prior)) in (index * BATCH..).zip(&record.offered) {
                (figures[at], priors[at]) = (features.figures, *prior);
                for (place, pair) in rows[at].iter_mut().zip(pairs(features, ports)) {
                    *place = pair.map(|row| row as i32);
                }
            }
        }
        (figures.into_flattened(), rows.into_flattened().into_flattened(), priors)
    });
    put(&arrays, "figures", figures, &[count, BATCH, FIGURES.len()])?;
    put(&arrays, "pairs", rows, &[count, BATCH, PAIRS, 2])?;
    put(&arrays, "priors", priors, &[count, BATCH])?;
    put(&arrays, "passed", records.iter().map(|each| each.is_pass).collect(), &[count])?;
    put(&arrays, "accepted", records.iter().map(|each| each.gain.is_some()).collect(), &[count])?;
    let column = |name: &str, value: fn(&Record) -> f32| {
        put(&arrays, name, records.iter().map(value).collect(), &[count])
    };
    column("log_probabilities", |record| record.log_probability)?;
    column("expected_rewards", |record| record.expected[0])?;
    column("expected_work", |record| record.expected[1])?;
    column("gains", |record| record.gain.unwrap_or(0.0))?;
    column("work", |record| record.work[0])?;
    column("drawing_work", |record| record.work[1])?;
    column("counts", |record| record.count)?;
    Ok(arrays)
}

fn put<T: Element>(
    arrays: &Bound<'_, PyDict>,
    name: &str,
    values: Vec<T>,
    shape: &[usize],
) -> PyResult<()> {
    arrays.set_item(name, PyArray1::from_vec(arrays.py(), values).reshape(shape)?)
}
