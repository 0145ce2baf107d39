//! The arguments that all functions share.

use std::time::Duration;

use drat2lrat::cubes::{CubeClaim, Transformation};
use drat2lrat::sys::memory::{self, Size};
use drat2lrat::text::shortened;
use drat2lrat::{Certifier, Claim, Format, Input, Limits};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::Call;
use crate::literals::{literals, refuse_text};
use crate::source::{Source, Streams};

/// The dictionary that `_api.py` passes.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request<'py> {
    formula: Bound<'py, Source>,
    /// The proof or the model. `solve` has neither.
    proof: Option<Bound<'py, Source>>,
    target: Option<Bound<'py, Source>>,
    trusted: Option<Bound<'py, Source>>,
    assumptions: Bound<'py, PyAny>,
    format: Option<String>,
    certified: Option<String>,
    threads: Option<i64>,
    time_limit: Option<f64>,
    memory_limit: Option<String>,
}

impl Request<'_> {
    pub fn format(&self) -> PyResult<Option<Format>> {
        let parse = |name: &str| name.parse().map_err(|why| invalid("format", name, why));
        self.format.as_deref().map(parse).transpose()
    }

    pub fn certifier(&self) -> PyResult<Option<Certifier>> {
        let parse = |name: &str| {
            let names: Vec<_> = Certifier::ALL.iter().map(|known| known.name()).collect();
            let why = format!("expected one of {}", names.join(", "));
            Certifier::from_name(name).ok_or_else(|| invalid("certified", name, why))
        };
        self.certified.as_deref().map(parse).transpose()
    }

    pub fn into_call(self) -> PyResult<Call<Claim>> {
        let limits = self.limits()?;
        let assumptions = self.assumptions()?;
        let proof = (self.proof).ok_or_else(|| PyValueError::new_err("a claim needs a proof"))?;
        let mut streams = Streams::new();
        let mut open = |source: Bound<'_, Source>| source.borrow_mut().open(&mut streams);
        let (formula, proof) = (open(self.formula)?, open(proof)?);
        let target = self.target.map(&mut open).transpose()?;
        let trusted = self.trusted.map(open).transpose()?;
        Ok(Call {
            assumptions: assumptions.clone(),
            inputs: Box::new(move || {
                let mut claim = Claim::new(formula()?, proof()?);
                claim.target = target.map(|make| make()).transpose()?;
                claim.trusted = trusted.map(|make| make()).transpose()?;
                claim.assumptions = assumptions;
                Ok(claim)
            }),
            streams,
            limits,
        })
    }

    /// A call whose only input is the formula.
    pub fn into_call_on_formula(self) -> PyResult<Call<Input>> {
        let mut streams = Streams::new();
        Ok(Call {
            limits: self.limits()?,
            assumptions: self.assumptions()?,
            inputs: self.formula.borrow_mut().open(&mut streams)?,
            streams,
        })
    }

    /// A call on the formula and its cubes. The proof is that of a transformation into the target.
    pub fn into_call_on_cubes(self, cubes: Bound<'_, Source>) -> PyResult<Call<CubeClaim>> {
        let limits = self.limits()?;
        let mut streams = Streams::new();
        let mut open = |source: Bound<'_, Source>| source.borrow_mut().open(&mut streams);
        let (formula, cubes) = (open(self.formula)?, open(cubes)?);
        let proof = self.proof.map(&mut open).transpose()?;
        let target = self.target.map(open).transpose()?;
        Ok(Call {
            assumptions: Vec::new(),
            inputs: Box::new(move || {
                let mut claim = CubeClaim::new(formula()?, cubes()?);
                if let (Some(proof), Some(target)) = (proof, target) {
                    claim.transformation = Some(Transformation::new(proof()?, target()?));
                }
                Ok(claim)
            }),
            streams,
            limits,
        })
    }

    fn assumptions(&self) -> PyResult<Vec<i32>> {
        let place = || "assumptions".to_owned();
        refuse_text(&self.assumptions, place, "pass integers, such as [3, -5]")?;
        literals(&self.assumptions, place)
    }

    fn limits(&self) -> PyResult<Limits> {
        let threads = |count: i64| match count {
            1..=1024 => Ok(count as usize),
            _ => Err(invalid(
                "threads",
                count,
                "expected a number from 1 to 1024",
            )),
        };
        let (time, size) = self.given_limits()?;

        let mut limits = Limits::default();
        limits.threads = self.threads.map(threads).transpose()?;
        limits.time = time;
        // With no limit at all, the system would end the interpreter when memory runs out.
        limits.memory = size.or_else(|| Some(memory::available().0));
        Ok(limits)
    }

    /// The limits on time and memory, as far as the caller has set them.
    pub fn given_limits(&self) -> PyResult<(Option<Duration>, Option<u64>)> {
        let time = self.time_limit.map(|it| seconds("time_limit", it));
        let size = |text: &str| (text.parse()).map_err(|why| invalid("memory_limit", text, why));
        let size: Option<Size> = self.memory_limit.as_deref().map(size).transpose()?;
        Ok((time.transpose()?, size.map(|it| it.0)))
    }
}

/// The time that the argument `keyword` gives.
pub fn seconds(keyword: &str, value: f64) -> PyResult<Duration> {
    match Duration::try_from_secs_f64(value) {
        Err(_) if value > 0.0 => Ok(Duration::MAX),
        time => time.map_err(|_| invalid(keyword, value, "expected seconds")),
    }
}

fn invalid(keyword: &str, value: impl std::fmt::Debug, why: impl std::fmt::Display) -> PyErr {
    let value = shortened(format_args!("{value:?}"));
    PyValueError::new_err(format!("invalid value {value} for {keyword}: {why}"))
}
