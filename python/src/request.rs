//! The arguments that all functions share.

use std::time::Duration;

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
        let time = |seconds: f64| match Duration::try_from_secs_f64(seconds) {
            Err(_) if seconds > 0.0 => Ok(Duration::MAX),
            time => time.map_err(|_| invalid("time_limit", seconds, "expected seconds")),
        };
        let size = |text: &str| (text.parse()).map_err(|why| invalid("memory_limit", text, why));
        let size: Option<Size> = self.memory_limit.as_deref().map(size).transpose()?;

        let mut limits = Limits::default();
        limits.threads = self.threads.map(threads).transpose()?;
        limits.time = self.time_limit.map(time).transpose()?;
        // With no limit at all, the system would end the interpreter when memory runs out.
        limits.memory = Some(size.unwrap_or_else(memory::available).0);
        Ok(limits)
    }
}

fn invalid(keyword: &str, value: impl std::fmt::Debug, why: impl std::fmt::Display) -> PyErr {
    let value = shortened(format_args!("{value:?}"));
    PyValueError::new_err(format!("invalid value {value} for {keyword}: {why}"))
}
