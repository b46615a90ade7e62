//! An object of a report's JSON. Python reads it as it would a dictionary, and each field is computed
//! only then.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;

use super::calling::unlocked;
use crate::error::Error;
use crate::output::record::{Record, UnsampledProfile, Value, names};

enum Fields {
    Record(Record),
    /// At these radii, or else at those of its report.
    Profile(UnsampledProfile, Option<Vec<f64>>),
}

#[pyclass(frozen, module = "isosphere._core")]
pub struct Node(Fields);

impl From<Record> for Node {
    fn from(record: Record) -> Self {
        Self(Fields::Record(record))
    }
}

pub fn to_python(py: Python, value: &Value) -> PyResult<Py<PyAny>> {
    match value {
        Value::Null => Ok(py.None()),
        Value::Number(number) => number.into_py_any(py),
        Value::Count(count) => count.into_py_any(py),
        Value::Flag(flag) => flag.into_py_any(py),
        Value::Text(text) | Value::Verbatim(text) => text.into_py_any(py),
        Value::Formula(text) => text.into_py_any(py),
        Value::List(items) => {
            let items: PyResult<Vec<_>> = items.iter().map(|item| to_python(py, item)).collect();
            items?.into_py_any(py)
        }
        Value::Object(record) => Node::from(record.clone()).into_py_any(py),
        Value::Profile(profile) => Node::of_profile(profile, None).into_py_any(py),
        Value::Later(later) => to_python(py, unlocked(py, |_| Ok::<&Value, _>(later))?),
    }
}

impl Node {
    /// It has what is observed too, since that costs nothing until it is read.
    fn of_profile(profile: &UnsampledProfile, radii: Option<Vec<f64>>) -> Self {
        let mut whole = profile.clone();
        whole.sampling.with_observables = true;
        Self(Fields::Profile(whole, radii))
    }
}

#[pymethods]
impl Node {
    fn keys(&self) -> Vec<String> {
        match &self.0 {
            Fields::Record(record) => names(record),
            Fields::Profile(profile, _) => {
                profile.columns().map(|column| column.name.into()).collect()
            }
        }
    }

    fn __getitem__(&self, py: Python, name: &str) -> PyResult<Py<PyAny>> {
        let missing = || PyKeyError::new_err(name.to_string());
        match &self.0 {
            Fields::Record(record) => to_python(
                py,
                &record
                    .iter()
                    .find(|(own, _)| *own == name)
                    .ok_or_else(missing)?
                    .1,
            ),
            Fields::Profile(profile, radii) => {
                let column = profile
                    .columns()
                    .find(|column| column.name == name)
                    .ok_or_else(missing)?;
                let found = &profile.equilibrium;
                let values = unlocked(py, |is_interrupted| {
                    /// A column density takes some microseconds, so these take well under a second.
                    const BETWEEN_LOOKS: usize = 1000;
                    let samples = match radii {
                        Some(radii) => radii.iter().map(|&eta| found.at(eta)).collect(),
                        None => profile.sampling.samples(found),
                    };
                    let parts = samples
                        .chunks(BETWEEN_LOOKS)
                        .take_while(|_| !is_interrupted());
                    Ok(Vec::from_iter(
                        parts.flat_map(|part| profile.values(column, part)),
                    ))
                });
                values?.into_py_any(py)
            }
        }
    }

    /// The same profile at these radii.
    fn at(&self, radii: Vec<f64>) -> PyResult<Self> {
        let Fields::Profile(profile, _) = &self.0 else {
            return Err(PyTypeError::new_err("only a profile has radii"));
        };
        match radii.iter().find(|eta| !(0.0..=1.0).contains(*eta)) {
            Some(&eta) => Err(Error::out_of_range(
                "eta",
                eta,
                "from 0 to 1, as a share of the sphere's radius",
            )
            .into()),
            None => Ok(Self::of_profile(profile, Some(radii))),
        }
    }

    /// With every field computed. A profile has no JSON of its own.
    fn json(&self, py: Python) -> PyResult<Option<String>> {
        let Fields::Record(record) = &self.0 else {
            return Ok(None);
        };
        unlocked(py, |_| {
            Ok(serde_json::to_string(&Value::Object(record.clone())).ok())
        })
    }
}
