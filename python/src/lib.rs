//! `drat2lrat._native`, the extension module under the Python package.
//!
//! The package wraps each input in a `Source`, and turns the JSON that comes back into objects.

mod allocator;
mod call;
mod cubes;
mod exception;
mod literals;
mod report;
mod request;
mod source;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use drat2lrat::json::cubes_as_json;
    use drat2lrat::{
        Answer, CheckOptions, Deletions, Encoding, ModelOptions, Options, Output, Outputs,
        SolveOptions,
    };
    use pyo3::prelude::*;

    use crate::cubes::CubeSettings;
    use crate::report::as_json;
    use crate::request::Request;
    #[pymodule_export]
    use crate::source::Source;

    /// The report as JSON, and any core as DIMACS.
    type Checked = (String, Option<Vec<u8>>);

    /// The verdict of `solve`, the model, and the cause of an unknown answer.
    type Solved = (&'static str, Option<Vec<i32>>, Option<String>);

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    /// Also returns the trusted clauses of any core as DIMACS, if there is `trust`.
    #[pyfunction]
    fn verify(
        py: Python<'_>,
        request: Request<'_>,
        strict: bool,
        explain: bool,
        trust: bool,
        lrat: Option<PathBuf>,
        binary: bool,
    ) -> PyResult<(Checked, Option<Vec<u8>>)> {
        let mut options = Options::default();
        options.format = request.format()?;
        options.certified = request.certifier()?;
        options.explain = explain;
        options.trust = trust;
        if strict {
            options.deletions = Deletions::Strict;
        }
        let call = request.into_call()?;
        let assumptions = call.assumptions.clone();
        let ((report, core, trusted), warnings) = call.run(py, move |claim, control| {
            let (mut core, mut trusted) = (Vec::new(), trust.then(Vec::new));
            let mut outputs = outputs(Some(&mut core), lrat, binary);
            outputs.trusted =
                (trusted.as_mut()).map(|it| Output::writer("the trusted clauses", it));
            let report = drat2lrat::verify_claim(claim, &options, outputs, control)?;
            Ok((report, core, trusted))
        })?;
        let is_accepted = report.failure().is_none();
        let json = as_json(&report, &assumptions, &warnings);
        Ok((
            (json, is_accepted.then_some(core)),
            trusted.filter(|_| is_accepted),
        ))
    }

    #[pyfunction]
    fn run_proved_checker_in(program: PathBuf) {
        drat2lrat::run_proved_checker_in(program);
    }

    #[pyfunction]
    fn check(py: Python<'_>, request: Request<'_>) -> PyResult<Checked> {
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

    #[pyfunction]
    fn check_model(py: Python<'_>, request: Request<'_>) -> PyResult<Checked> {
        let mut options = ModelOptions::default();
        options.certified = request.certifier()?;
        let call = request.into_call()?;
        let assumptions = call.assumptions.clone();
        let (report, warnings) = call.run(py, move |claim, control| {
            options.assumptions = claim.assumptions;
            drat2lrat::check_model(claim.formula, claim.proof, &options, control)
        })?;
        Ok((as_json(&report, &assumptions, &warnings), None))
    }

    #[pyfunction]
    fn solve(
        py: Python<'_>,
        request: Request<'_>,
        solver: Vec<OsString>,
        strict: bool,
        wants_core: bool,
        lrat: Option<PathBuf>,
        binary: bool,
    ) -> PyResult<(Solved, Checked)> {
        let mut options = SolveOptions::default();
        options.format = request.format()?.unwrap_or_default();
        if strict {
            options.deletions = Deletions::Strict;
        }
        let call = request.into_call_on_formula()?;
        let assumptions = call.assumptions.clone();
        options.assumptions.clone_from(&assumptions);
        let ((solution, core), warnings) = call.run(py, move |formula, control| {
            let mut core = wants_core.then(Vec::new);
            let outputs = outputs(core.as_mut(), lrat, binary);
            let solution = drat2lrat::solve(formula, &solver, &options, outputs, control)?;
            Ok((solution, core))
        })?;
        let core = core.filter(|_| solution.answer == Answer::Unsatisfiable);
        let solved = solved(solution.answer);
        let report = as_json(&solution.report, &assumptions, &warnings);
        Ok((solved, (report, core)))
    }

    /// Returns the answer, the report, and the state of the cubes as JSON.
    #[pyfunction]
    fn solve_cubes(
        py: Python<'_>,
        request: Request<'_>,
        settings: CubeSettings<'_>,
    ) -> PyResult<(Solved, String, String)> {
        let options = settings.options(&request)?;
        let call = request.into_call_on_cubes(settings.cubes)?;
        let (run, warnings) = call.run(py, move |claim, control| {
            drat2lrat::cubes::solve(claim, &options, control)
        })?;
        let report = as_json(&run.solution.report, &[], &warnings);
        let state = serde_json::Value::from_iter(cubes_as_json(run.counts, &run.open));
        Ok((solved(run.solution.answer), report, state.to_string()))
    }

    #[pyfunction]
    fn check_cubes(py: Python<'_>, request: Request<'_>, directory: PathBuf) -> PyResult<String> {
        let call = request.into_call_on_formula()?;
        let (checked, warnings) = call.run(py, move |formula, control| {
            drat2lrat::cubes::check(formula, &directory, control)
        })?;
        Ok(as_json(&checked.report, &[], &warnings))
    }

    fn solved(answer: Answer) -> Solved {
        match answer {
            Answer::Satisfiable(model) => ("satisfiable", Some(model), None),
            Answer::Unsatisfiable => ("unsatisfiable", None, None),
            Answer::Unknown(cause) => ("unknown", None, Some(cause.to_string())),
            _ => ("unknown", None, None),
        }
    }

    fn outputs(core: Option<&mut Vec<u8>>, lrat: Option<PathBuf>, binary: bool) -> Outputs<'_> {
        let mut outputs = Outputs::default();
        outputs.core = core.map(|core| Output::writer("the core", core));
        outputs.lrat = lrat.map(Output::Path);
        if binary {
            outputs.encoding = Some(Encoding::Binary);
        }
        outputs
    }
}
