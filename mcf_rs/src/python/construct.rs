//! The agent's states and choices, as arrays.

use std::sync::Arc;

use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::account::Account;
use super::problem::Problem;
use crate::batch;
use crate::construct::{
    self, CALL_FEATURES, Context, Decoder, Layer, NEIGHBOURS, Observations, Rotation,
};
use crate::error::{Error, Result, require};
use crate::problem::ServicePlan;

type Array<'py, T> = Bound<'py, PyArrayDyn<T>>;
type Floats<'py> = PyReadonlyArrayDyn<'py, f32>;
type Choices<'py> = (Array<'py, bool>, Array<'py, f32>);

#[pyclass(frozen, module = "lsndp._core")]
pub struct Precomputed(Arc<construct::Precomputed>);

#[pymethods]
impl Precomputed {
    #[new]
    fn new(problem: &Problem) -> Self {
        Precomputed(Arc::new(construct::Precomputed::new(problem.0.clone())))
    }

    fn vessel_usd(&self) -> f64 {
        self.0.vessel_usd
    }

    fn state(&self, account: &Account) -> PyResult<State> {
        require(Arc::ptr_eq(&account.problem, &self.0.problem), || {
            "the account is of another instance".into()
        })?;
        Ok(State(Arc::new(construct::State::new(self.0.clone(), &account.account))))
    }
}

#[pyclass(frozen, module = "lsndp._core")]
pub struct State(Arc<construct::State>);

#[pymethods]
impl State {
    fn profit_usd(&self) -> f64 {
        self.0.profit_usd
    }

    fn is_final(&self) -> bool {
        self.0.is_final()
    }

    fn service(&self, vessel: usize, calls: Vec<usize>) -> Option<ServicePlan> {
        Rotation::closed(self.0.clone(), vessel, &calls)?;
        let precomputed = &self.0.precomputed;
        Some(ServicePlan {
            vessels: None,
            ..precomputed.service(vessel, &calls).to_plan(&precomputed.problem)
        })
    }

    fn largest_spare_class(&self) -> Option<usize> {
        let (state, classes) = (&self.0, &self.0.precomputed.problem.classes);
        let offered = state.class_mask().zip(&state.spare).enumerate();
        offered
            .filter(|(_, (offered, spare))| *offered && **spare > 0.0)
            .map(|(class, _)| class)
            .max_by(|&a, &b| classes[a].capacity_ffe.total_cmp(&classes[b].capacity_ffe))
    }

    fn tour(&self, vessel: usize, ports: Vec<usize>) -> PyResult<Vec<usize>> {
        let closing = open(&self.0, vessel)?.closing();
        require(ports.iter().all(|&port| port < closing), || "there is no such port".into())?;
        Ok(construct::tour(&self.0, vessel, &ports))
    }
}

#[pyclass(module = "lsndp._core")]
pub struct Rotations {
    open: Vec<Rotation>,
    ports: usize,
}

#[pymethods]
impl Rotations {
    #[new]
    fn new(states: Vec<Py<State>>, vessels: Vec<usize>, restows: bool) -> PyResult<Self> {
        let (ports, _) = shape(&states)?;
        require(states.len() == vessels.len(), || "each state needs one class".into())?;
        let each = states.iter().zip(vessels).map(|(state, class)| open(&state.get().0, class));
        let mut open = each.collect::<Result<Vec<_>>>()?;
        open.iter_mut().for_each(|rotation| rotation.restows = restows);
        Ok(Rotations { open, ports })
    }

    fn describe<'py>(&self, py: Python<'py>) -> PyResult<Choices<'py>> {
        let (mut mask, mut features) = (Vec::new(), Vec::new());
        self.open.iter().for_each(|rotation| rotation.describe(&mut mask, &mut features));
        choices(py, mask, features.into_flattened(), self.ports)
    }

    fn choose(&mut self, choices: Vec<usize>) -> PyResult<()> {
        let offered = choices.len() == self.open.len()
            && self.open.iter().zip(&choices).all(|(rotation, &choice)| rotation.offers(choice));
        require(offered, not_offered)?;
        let mut choices = choices.into_iter();
        self.open.retain_mut(|rotation| {
            choices.next().is_some_and(|choice| rotation.choose(choice) && choice < self.ports)
        });
        Ok(())
    }

    fn sample(
        &self,
        decoder: Weights<'_>,
        starts: Floats<'_>,
        choices: Floats<'_>,
        rows: Vec<usize>,
        seed: u64,
        threads: usize,
    ) -> PyResult<Vec<(Vec<usize>, f64)>> {
        let py = starts.py();
        let (decoder, starts, choices) = (decoder.view()?, starts.as_slice()?, choices.as_slice()?);
        let (start_len, choices_len) =
            (3 * decoder.width(), (self.ports + 1) * decoder.choice_len());
        let fits = decoder.is_whole()
            && rows.len() == self.open.len()
            && starts.len() == rows.len() * start_len
            && rows.iter().all(|&row| row < choices.len() / choices_len);
        require(fits, || "the sizes of the decoder's arrays do not agree".into())?;
        let sample = |index: usize| {
            let context = Context {
                start: &starts[index * start_len..][..start_len],
                choices: &choices[rows[index] * choices_len..][..choices_len],
            };
            decoder.sample(self.open[index].clone(), context, seed.wrapping_add(index as u64))
        };
        Ok(py.detach(|| batch::run(rows.len(), threads, sample)))
    }

    fn replay<'py>(&mut self, py: Python<'py>, calls: Vec<Vec<usize>>) -> PyResult<Choices<'py>> {
        require(calls.len() == self.open.len(), || "each rotation needs its calls".into())?;
        let (mut mask, mut features) = (Vec::new(), Vec::new());
        for (mut rotation, calls) in self.open.drain(..).zip(calls) {
            for choice in calls.into_iter().chain([self.ports]) {
                rotation.describe(&mut mask, &mut features);
                require(rotation.choose(choice), not_offered)?;
            }
        }
        choices(py, mask, features.into_flattened(), self.ports)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Weights<'py> {
    from_input: (Floats<'py>, Floats<'py>),
    from_state: (Floats<'py>, Floats<'py>),
    call_input: (Floats<'py>, Floats<'py>),
    query: (Floats<'py>, Floats<'py>),
    call_hidden: (Floats<'py>, Floats<'py>),
    call_score: (Floats<'py>,),
}

impl Weights<'_> {
    fn view(&self) -> PyResult<Decoder<'_>> {
        fn layer<'a>((weights, bias): &'a (Floats<'_>, Floats<'_>)) -> PyResult<Layer<'a>> {
            Ok(Layer { weights: weights.as_slice()?, bias: bias.as_slice()? })
        }
        Ok(Decoder {
            from_input: layer(&self.from_input)?,
            from_state: layer(&self.from_state)?,
            call_input: layer(&self.call_input)?,
            query: layer(&self.query)?,
            call_hidden: layer(&self.call_hidden)?,
            call_score: self.call_score.0.as_slice()?,
        })
    }
}

#[pyfunction]
pub fn observe(py: Python<'_>, states: Vec<Py<State>>) -> PyResult<Bound<'_, PyDict>> {
    let ((ports, classes), count) = (shape(&states)?, states.len());
    let mut all = Observations::default();
    states.iter().for_each(|state| all.add(&state.get().0));
    let arrays = PyDict::new(py);
    arrays.set_item("ports", table(py, all.ports, &[count, ports])?)?;
    arrays.set_item("neighbours", table(py, all.neighbours, &[count, ports])?)?;
    arrays.set_item("edges", table(py, all.edges, &[count, ports, NEIGHBOURS])?)?;
    arrays.set_item("classes", table(py, all.classes, &[count, classes])?)?;
    arrays.set_item("network", table(py, all.network, &[count])?)?;
    arrays.set_item("class_mask", array(py, all.class_mask, &[count, classes + 1])?)?;
    Ok(arrays)
}

/// The numbers of ports and classes, which the states of a batch must share.
fn shape(states: &[Py<State>]) -> Result<(usize, usize)> {
    let mut shapes = states.iter().map(|state| {
        let problem = &state.get().0.precomputed.problem;
        (problem.ports.len(), problem.classes.len())
    });
    let first = shapes.next().unwrap_or_default();
    require(shapes.all(|shape| shape == first), || "the instances differ in size".into())?;
    Ok(first)
}

fn open(state: &Arc<construct::State>, class: usize) -> Result<Rotation> {
    Rotation::open(state.clone(), class).ok_or_else(|| Error::Invalid(not_offered()))
}

fn not_offered() -> String {
    "the mask does not offer that choice".into()
}

fn choices(py: Python<'_>, mask: Vec<bool>, rows: Vec<f32>, ports: usize) -> PyResult<Choices<'_>> {
    let shape = [mask.len() / (ports + 1), ports + 1, CALL_FEATURES.len()];
    Ok((array(py, mask, &shape[..2])?, array(py, rows, &shape)?))
}

fn table<'py, T: Element, const N: usize>(
    py: Python<'py>,
    rows: Vec<[T; N]>,
    shape: &[usize],
) -> PyResult<Array<'py, T>> {
    array(py, rows.into_flattened(), &[shape, &[N]].concat())
}

fn array<'py, T: Element>(
    py: Python<'py>,
    data: Vec<T>,
    shape: &[usize],
) -> PyResult<Array<'py, T>> {
    PyArray1::from_vec(py, data).reshape(shape)
}
