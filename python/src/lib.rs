//! `drat2lrat._native`, the extension module under the Python package.
//!
//! The package wraps each input in a `Source`, and turns the JSON that comes back into objects.

mod allocator;
mod call;
mod exception;
mod literals;
mod report;
mod request;
mod source;

#[pyo3::pymodule]
mod _native {
    use std::path::PathBuf;

    use drat2lrat::{CheckOptions, Deletions, Encoding, Options, Output, Outputs};
    use pyo3::prelude::*;

    use crate::report::as_json;
    use crate::request::Request;
    #[pymodule_export]
    use crate::source::Source;

    /// The report as JSON, and any core as DIMACS.
    type Answer = (String, Option<Vec<u8>>);

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn verify(
        py: Python<'_>,
        request: Request<'_>,
        strict: bool,
        explain: bool,
        lrat: Option<PathBuf>,
        binary: bool,
    ) -> PyResult<Answer> {
        let mut options = Options::default();
        options.format = request.format()?;
        options.certified = request.certifier()?;
        options.explain = explain;
        if strict {
            options.deletions = Deletions::Strict;
        }
        let call = request.into_call()?;
        let assumptions = call.assumptions.clone();
        let ((report, core), warnings) = call.run(py, move |claim, control| {
            let mut core = Vec::new();
            let mut outputs = Outputs::default();
            outputs.core = Some(Output::writer("the core", &mut core));
            outputs.lrat = lrat.map(Output::Path);
            if binary {
                outputs.encoding = Some(Encoding::Binary);
            }
            let report = drat2lrat::verify_claim(claim, &options, outputs, control)?;
            Ok((report, core))
        })?;
        let core = report.is_verified().then_some(core);
        Ok((as_json(&report, &assumptions, &warnings), core))
    }

    #[pyfunction]
    fn run_proved_checker_in(program: PathBuf) {
        drat2lrat::run_proved_checker_in(program);
    }

    #[pyfunction]
    fn check(py: Python<'_>, request: Request<'_>) -> PyResult<Answer> {
        let mut options = CheckOptions::default();
        options.format = request.format()?;
        options.certified = request.certifier()?;
        let call = request.into_call()?;
        let assumptions = call.assumptions.clone();
        let (report, warnings) = call.run(py, move |claim, control| {
            drat2lrat::check_claim(claim, &options, control)
        })?;
        Ok((as_json(&report, &assumptions, &warnings), None))
    }
}
