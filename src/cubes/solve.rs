//! From a formula and its cubes to a certified answer.
//!
//! This file is trusted. The judge must get the caller's formula and target as they were first
//! read, and an answer must come only from its success: on a model, or on the receipts.

use std::collections::HashMap;
use std::path::{self, Path};

use super::batches::{self, recover};
use super::certify::{Certification, Certified, LabelledMonitor, blame, keep_target};
use super::conquest::{Conquest, is_conclusive};
use super::directory::CubeDirectory;
use super::list::read_cubes;
use super::log::{KeptFile, LogEntry};
use super::options::{CubeClaim, CubeOptions};
use super::plan::CubePlan;
use super::pool::run_here;
use super::task::Method;
use super::worker::SharedWork;
use crate::claim::{Claim, Input};
use crate::control::Control;
use crate::cube_status::{CubeCounts, OpenCube};
use crate::error::Result;
use crate::io::files::Files;
use crate::judge::chain::digest::Digest;
use crate::judge::cubes::checker::CertificateCheck;
use crate::judge::cubes::cube::Cube;
use crate::judge::cubes::join::ProvedCubes;
use crate::judge::cubes::receipt::HashedFormula;
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::judge::open::follow;
use crate::monitor::Event;
use crate::proof_format::FormatChoice;
use crate::report::{Outcome, Report};
use crate::slurm::cluster::Cluster;
use crate::solve::certify::solution_of_model;
use crate::solve::fault::FaultKind;
use crate::solve::output::PrintedModel;
use crate::solve::plain::PlainFormula;
use crate::solve::solution::{Answer, Solution};
use crate::verify::options::Options;

/// What [`solve`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the answer may be unknown"]
pub struct SolvedCubes {
    /// The answer about the formula. An unsatisfiable one rests on the receipts of the cubes.
    pub solution: Solution,
    /// How far the run has come.
    pub counts: CubeCounts,
    /// The cubes that keep the answer unknown.
    pub open: Vec<OpenCube>,
    /// The ids of the job arrays.
    pub slurm_jobs: Vec<String>,
}

/// Solves a formula cube by cube, on all cores or on a cluster. If another run is using the work
/// directory, this waits for its end.
///
/// # Errors
///
/// If the options do not go together, an input cannot be read or is malformed, the solver or Slurm
/// cannot be run, the directory cannot be written, or `control` stops the call. The monitor then
/// still hears which cubes are open. A solver that fails or lies is an unknown answer, not an error.
pub fn solve(claim: CubeClaim, options: &CubeOptions, control: &Control) -> Result<SolvedCubes> {
    options.validate()?;
    control.run(|| {
        let inputs = CubeInputs::read(claim, control)?;
        let (formula, target) = (&inputs.formula, inputs.target.as_ref());
        let cubed = target.unwrap_or(formula);
        let mut shared = SharedWork::new(cubed, Method::new(options), control)?;
        let cluster = options.slurm.as_ref().map(|it| Cluster::find(it, control));
        let mut cluster = cluster.transpose()?;

        let work = options.work.as_ref();
        let work = work.map(|path| CubeDirectory::acquire(path, control));
        let (directory, _lock) = work.transpose()?.unzip();
        let mut log = (directory.as_ref().map(CubeDirectory::log_writer)).transpose()?;
        let mut past = PastWork::new(ProvedCubes::new(formula, target));
        if let (Some(directory), Some(log)) = (&directory, &mut log) {
            if options.keep {
                shared.method.certificates = Some(directory.prepare_certificates()?.into());
            }
            recover(directory, log, control)?;
            past.read(directory, cubed.digest(), options.keep, control)?;
        }

        let mut conclusion = None;
        if let (Some(target), Some(proof)) = (target, inputs.transformation)
            && past.proved.lacks_transformation()
        {
            let folder = shared.method.certificates.as_ref().map(Path::new);
            match transform(formula, target, proof, folder, options, control)? {
                Ok(logged) => {
                    past.proved.add(&logged.receipt);
                    control.note("the transformation is certified");
                    let entry = LogEntry::Proved(logged);
                    log.iter_mut().try_for_each(|log| log.append(&entry))?;
                }
                Err(unknown) => conclusion = Some(*unknown),
            }
        }
        let judge_model = &|literals: &[i32]| judge_model(formula, target, literals, control);
        for literals in &past.models {
            if conclusion.is_none() {
                conclusion = Some(judge_model(literals)?).filter(is_conclusive);
            }
        }

        // A proof that cannot be looked at is not missing: the attempt to read it names the cause.
        let proof_of = |index| {
            let path = options.proof_of(index)?;
            let path = path::absolute(&path)
                .ok()
                .filter(|_| options.slurm.is_some())
                .unwrap_or(path);
            path.try_exists().unwrap_or(true).then_some(path)
        };
        let mut conquest = Conquest {
            plan: CubePlan::new(cubed, inputs.cubes, past.proved, past.splits, proof_of),
            log,
            judge_model,
            control,
            conclusion,
            first_fault: None,
            faults_in_a_row: 0,
        };
        let ran = control.timed("solving", || match (&mut cluster, &directory) {
            _ if conquest.plan.proved.success().is_some() => Ok(()),
            (Some(cluster), Some(directory)) => {
                let size = options.batch_size;
                batches::run_on(cluster, &mut conquest, &shared, directory, size, control)
            }
            _ => run_here(&mut conquest, &shared, control),
        });
        let synced = conquest.sync();
        let solved = conclude(conquest, cluster.map_or(Vec::new(), |it| it.jobs), control);
        ran.and(synced).map(|()| solved)
    })
}

/// The inputs of a claim. All but the proof of the transformation have been read.
struct CubeInputs {
    formula: HashedFormula,
    cubes: Vec<Cube>,
    target: Option<HashedFormula>,
    transformation: Option<Source>,
}

impl CubeInputs {
    fn read(claim: CubeClaim, control: &Control) -> Result<Self> {
        let mut files = Files::new(control.stop());
        let mut open = |input: Input, activity| {
            Source::open(input, &mut files).map(|it| follow(it, activity, control))
        };
        let hold = |source| HeldInput::read(source).map(HashedFormula::new);
        let (proof, target) = (claim.transformation.map(|it| (it.proof, it.target))).unzip();
        let formula = open(claim.formula, "reading the formula")?;
        let cubes = open(claim.cubes, "reading the cubes")?;
        let target = (target.map(|it| open(it, "reading the target"))).transpose()?;
        Ok(CubeInputs {
            transformation: (proof.map(|it| open(it, "reading the proof"))).transpose()?,
            formula: hold(formula)?,
            target: target.map(hold).transpose()?,
            cubes: read_cubes(cubes)?,
        })
    }
}

/// What earlier runs have left in the log.
struct PastWork {
    proved: ProvedCubes,
    splits: HashMap<Digest, Vec<Cube>>,
    models: Vec<Vec<i32>>,
}

impl PastWork {
    fn new(proved: ProvedCubes) -> Self {
        PastWork {
            proved,
            splits: HashMap::new(),
            models: Vec::new(),
        }
    }

    /// Reads the log. A run that is to `keep` its certificates has no use for a receipt whose files
    /// are missing or have changed their size.
    fn read(
        &mut self,
        directory: &CubeDirectory,
        cubed: &Digest,
        keep: bool,
        control: &Control,
    ) -> Result<()> {
        let is_whole = |kept: &KeptFile| directory.find(kept).is_some_and(|it| it.1 == kept.bytes);
        let (mut counted, mut all) = (0u64, 0u64);
        directory.read_log(control, |entry| match entry {
            LogEntry::Proved(logged) => {
                let is_usable = !keep || logged.files().is_some_and(|mut it| it.all(is_whole));
                counted += u64::from(is_usable && self.proved.add(&logged.receipt));
                all += 1;
            }
            LogEntry::Split { of, cubes } => drop(self.splits.insert(of, cubes)),
            LogEntry::Model { formula, literals } if formula == *cubed => {
                self.models.push(literals)
            }
            LogEntry::Model { .. } => {}
        })?;
        if all > 0 {
            let name = directory.path.display();
            control.note(format_args!(
                "{counted} of the {all} receipts in {name} count for this run"
            ));
        }
        Ok(())
    }
}

/// Has the transformation checked. With a `folder`, its certificate and its target are kept there.
fn transform(
    formula: &HashedFormula,
    target: &HashedFormula,
    proof: Source,
    folder: Option<&Path>,
    options: &CubeOptions,
    control: &Control,
) -> Result<Certified> {
    let labelled = &control.reporting_to(LabelledMonitor {
        outer: control.clone(),
        label: "the transformation".into(),
        passes_details: true,
        passes_progress: true,
    });
    let format = FormatChoice::new(None, &proof.name).format;
    let check = CertificateCheck::of_transformation(formula, target, format, control)?;
    let mut certification = Certification::new(check, format, folder, control)?;
    let target_source = Some(target.input().source());
    let claim = Claim::of(formula.input().source(), proof, target_source);
    let reading = Options {
        deletions: options.deletions,
        explain: true,
        ..Options::default()
    };
    let elaborate = || certification.take_core(claim, &reading, labelled);
    let report = control.timed("transforming", elaborate)?;
    let mut certified = certification.finish(report)?;
    match &mut certified {
        Ok(logged) => {
            let keep = |it| keep_target(target.input(), it, logged.receipt.digest(), control);
            logged.target = folder.map(keep).transpose()?;
        }
        Err(unknown) => {
            control.note("the transformation is not verified");
            blame(unknown, "the transformation");
        }
    }
    Ok(certified)
}

/// Lets the proved checker judge a model of the formula that the cubes belong to. Only a model of
/// the caller's formula is an answer.
fn judge_model(
    formula: &HashedFormula,
    target: Option<&HashedFormula>,
    literals: &[i32],
    control: &Control,
) -> Result<Solution> {
    let judge =
        |formula: &HashedFormula, model| solution_of_model(formula.input(), model, &[], control);
    let Some(target) = target else {
        return judge(formula, PrintedModel::of(literals));
    };
    // The variables that the transformation has introduced are no part of the answer.
    let variables = PlainFormula::new(formula.input(), &control.share(1))?
        .header
        .variables;
    let solution = judge(formula, PrintedModel::of(literals).up_to(variables))?;
    let Some(failure) = solution.report.failure() else {
        return Ok(solution);
    };
    let of_target = judge(target, PrintedModel::of(literals))?;
    if of_target.report.failure().is_some() {
        return Ok(of_target);
    }
    let fault = FaultKind::SatisfiableTarget.because(format_args!(
        "the target is satisfiable, so it cannot refute the formula; and in the formula, {failure}"
    ));
    Ok(Solution::of_fault(fault))
}

/// Gives the answer, and tells the monitor how the cubes stand.
fn conclude(conquest: Conquest<'_>, slurm_jobs: Vec<String>, control: &Control) -> SolvedCubes {
    let (plan, mut open) = (conquest.plan, Vec::new());
    let solution = match (conquest.conclusion, plan.proved.success()) {
        (Some(solution), _) if is_conclusive(&solution) => solution,
        (None, Some(success)) => Solution {
            answer: Answer::Unsatisfiable,
            report: Report::new(Outcome::Verified(success)),
        },
        (failure, _) => {
            open = plan.open_cubes();
            let count = open.len();
            let fault = FaultKind::OpenCubes.because(format_args!("open cubes: {count}"));
            (failure.or(conquest.first_fault)).unwrap_or_else(|| Solution::of_fault(fault))
        }
    };
    let counts = CubeCounts {
        open: open.len() as u64,
        ..plan.counts()
    };
    control.event(Event::CubesEnded(counts, &open));
    SolvedCubes {
        solution,
        counts,
        open,
        slurm_jobs,
    }
}
