//! Checking the certificates of a work directory again.
//!
//! The log serves only as an index: it says which file is for which cube, and in which order. The
//! choice that is made from it needs no trust, since the judge's `Recheck` is sound for any. What
//! must be right here is that `Recheck` gets the caller's formula.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use drat2lrat_elaborator::Format;

use super::directory::CubeDirectory;
use super::log::{LogEntry, LoggedReceipt};
use crate::claim::Input;
use crate::control::Control;
use crate::error::Result;
use crate::failure::Failure;
use crate::io::files::Files;
use crate::judge::chain::digest::Digest;
use crate::judge::cubes::cube::Cube;
use crate::judge::cubes::recheck::{Certificate, Recheck, Rechecked};
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::judge::open::follow;
use crate::proof_format::FormatChoice;
use crate::report::{Outcome, Report};
use crate::solve::plain::PlainFormula;

/// What [`check`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the certificates may be wrong"]
pub struct CheckedCubes {
    /// The verdict. It is verified only if the formula is unsatisfiable.
    pub report: Report,
    /// Whether the proved checker has accepted a transformation.
    pub is_transformed: bool,
    /// How many certificates of cubes and covers it has accepted.
    pub certificates: u64,
}

/// Gives the certificates that [`solve`](super::solve()) has kept in a directory to the proved
/// checker, as one claim about `formula`. No receipt is trusted, and nothing is written.
///
/// # Errors
///
/// If the formula or the directory cannot be read or is malformed, or `control` stops the call. A
/// certificate that is wrong, damaged or missing is a report, not an error.
pub fn check(
    formula: impl Into<Input>,
    directory: &Path,
    control: &Control,
) -> Result<CheckedCubes> {
    control.run(|| {
        let formula = open(formula, control)?;
        let directory = CubeDirectory::open(directory)?;
        let formula = HeldInput::read(follow(formula, "reading the formula", control))?;
        // This finds the formula's errors and oddities, also if no certificate gets checked.
        PlainFormula::new(&formula, control)?;
        let index = CertificateIndex::read(&directory, control)?;
        let route = index.route(&Digest::of_bytes(&formula));

        let mut checked = CheckedCubes {
            report: Report::new(Outcome::NotVerified(index.incomplete(&directory))),
            is_transformed: false,
            certificates: 0,
        };
        control.timed("checking", || route.follow(&formula, &mut checked, control))?;
        if let Outcome::NotVerified(failure) = &mut checked.report.outcome
            && !route.is_for_formula
        {
            let cause = "the directory was written for another formula: its SHA-256 differs";
            failure.likely_cause = Some(cause.into());
        }
        Ok(checked)
    })
}

fn open(input: impl Into<Input>, control: &Control) -> Result<Source> {
    Ok(Source::open(input, &mut Files::new(control.stop()))?)
}

fn open_certificate(path: &Path, control: &Control) -> Result<Certificate> {
    let source = open(path, control)?;
    let format = FormatChoice::with_default(None, &source.name, Format::Lrat).format;
    Ok(Certificate { source, format })
}

struct KeptCube {
    cube: Cube,
    /// Positions in the same list, all before this one.
    premises: Vec<usize>,
    certificate: PathBuf,
}

/// The cubes of one formula whose certificates are there, with those of all their premises.
#[derive(Default)]
struct KeptCubes {
    list: Vec<KeptCube>,
    /// The position of the latest entry for each cube.
    latest: HashMap<Digest, usize>,
}

impl KeptCubes {
    fn cover(&self) -> Option<usize> {
        self.latest.get(&Cube::default().digest()).copied()
    }

    /// The positions of the cubes that the cover rests on, in order. Without a cover, all.
    fn needed(&self) -> Vec<usize> {
        let mut is_needed = vec![self.cover().is_none(); self.list.len()];
        self.cover().inspect(|&cover| is_needed[cover] = true);
        for (position, kept) in self.list.iter().enumerate().rev() {
            if is_needed[position] {
                kept.premises.iter().for_each(|&it| is_needed[it] = true);
            }
        }
        (0..self.list.len()).filter(|&it| is_needed[it]).collect()
    }
}

struct KeptTransformation {
    formula: Digest,
    target: Digest,
    certificate: PathBuf,
    target_file: PathBuf,
}

/// What the log says of the certificates.
#[derive(Default)]
struct CertificateIndex {
    /// By the digest of their formula.
    cubes: HashMap<Digest, KeptCubes>,
    transformations: Vec<KeptTransformation>,
    /// For each way in which receipts are of no use, what is wrong with the latest.
    unusable: BTreeMap<Unusable, String>,
}

/// Why a receipt is left out. An earlier variant is the likelier cause of an incomplete claim.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Unusable {
    FileMissing,
    NotKept,
    PremiseMissing,
}

impl CertificateIndex {
    fn read(directory: &CubeDirectory, control: &Control) -> Result<Self> {
        let mut index = CertificateIndex::default();
        directory.read_log(control, |entry| {
            if let LogEntry::Proved(logged) = entry
                && let Err((kind, message)) = index.add(&logged, directory)
            {
                index.unusable.insert(kind, message);
            }
        })?;
        Ok(index)
    }

    fn add(
        &mut self,
        logged: &LoggedReceipt,
        directory: &CubeDirectory,
    ) -> Result<(), (Unusable, String)> {
        let (receipt, cube) = (&logged.receipt, logged.receipt.cube());
        let what = || match (receipt.target(), cube.literals()) {
            (Some(_), _) => "the transformation".to_owned(),
            (None, []) => "the cover".to_owned(),
            (None, _) => format!("the cube ({cube})"),
        };
        let unkept = || {
            (
                Unusable::NotKept,
                format!("{} was solved without --keep", what()),
            )
        };
        let mut paths = Vec::new();
        for kept in logged.files().ok_or_else(unkept)? {
            let missing = || {
                let message = format!("the file {} of {} is missing", kept.file, what());
                (Unusable::FileMissing, message)
            };
            paths.push(directory.find(kept).ok_or_else(missing)?.0);
        }
        let certificate = paths.remove(0);
        if let (Some(target), Some(target_file)) = (receipt.target(), paths.pop()) {
            self.transformations.push(KeptTransformation {
                formula: receipt.formula().clone(),
                target: target.clone(),
                certificate,
                target_file,
            });
            return Ok(());
        }
        let cubes = self.cubes.entry(receipt.formula().clone()).or_default();
        let positions = receipt
            .premises()
            .iter()
            .map(|it| cubes.latest.get(it).copied());
        let premises = Option::from_iter(positions).ok_or_else(|| {
            let message = format!("{} uses a cube that has no certificate before it", what());
            (Unusable::PremiseMissing, message)
        })?;
        cubes.latest.insert(cube.digest(), cubes.list.len());
        cubes.list.push(KeptCube {
            cube: cube.clone(),
            premises,
            certificate,
        });
        Ok(())
    }

    /// Chooses what to check. A directory may have served several formulas. What was written for
    /// this one comes first, and then what is complete. Certificates for other bytes may still hold,
    /// as when only a comment differs.
    fn route(&self, formula: &Digest) -> Route<'_> {
        let direct = self.cubes.iter().map(|(digest, cubes)| Route {
            is_for_formula: digest == formula,
            transformation: None,
            cubes: Some(cubes),
        });
        let transformed = self.transformations.iter().map(|it| Route {
            is_for_formula: it.formula == *formula,
            transformation: Some(it),
            cubes: self.cubes.get(&it.target),
        });
        let rank = |route: &Route| {
            let is_complete = route.cubes.and_then(KeptCubes::cover).is_some();
            (route.is_for_formula, is_complete)
        };
        (direct.chain(transformed).max_by_key(rank)).unwrap_or(Route {
            is_for_formula: true,
            transformation: None,
            cubes: None,
        })
    }

    /// The failure if every certificate holds, but none is for the cover.
    fn incomplete(&self, directory: &CubeDirectory) -> Failure {
        let name = directory.path.display();
        let advice = "solve with --work and --keep adds what is missing";
        Failure {
            likely_cause: self.unusable.values().next().cloned(),
            ..Failure::general(format_args!(
                "the certificates in {name} do not cover the formula; {advice}"
            ))
        }
    }
}

/// The certificates that are to refute the formula.
struct Route<'a> {
    is_for_formula: bool,
    transformation: Option<&'a KeptTransformation>,
    cubes: Option<&'a KeptCubes>,
}

impl Route<'_> {
    /// Has them checked in turn. The report is replaced if the checker comes to a verdict.
    fn follow(
        &self,
        formula: &HeldInput,
        checked: &mut CheckedCubes,
        control: &Control,
    ) -> Result<()> {
        let refusal = |path: &Path, what: &str, why: &str| {
            let failure = Failure::general(format_args!("{}, for {what}: {why}", path.display()));
            Report::new(Outcome::NotVerified(failure))
        };
        let target;
        let mut recheck = match self.transformation {
            None => Recheck::start(formula, control)?,
            Some(kept) => {
                target = HeldInput::read(open(&kept.target_file, control)?)?;
                let certificate = open_certificate(&kept.certificate, control)?;
                match Recheck::start_after(formula, &target, certificate, control)? {
                    Ok(recheck) => recheck,
                    Err(why) => {
                        checked.report = refusal(&kept.certificate, "the transformation", &why);
                        return Ok(());
                    }
                }
            }
        };
        checked.is_transformed = self.transformation.is_some();

        let Some(cubes) = self.cubes else {
            return Ok(());
        };
        let needed = cubes.needed();
        let number_of = |position: &usize| needed.partition_point(|it| it < position);
        for kept in needed.iter().map(|&position| &cubes.list[position]) {
            let total = Some(needed.len() as u64);
            control.progress("checking cubes", checked.certificates, total)?;
            let premises = Vec::from_iter(kept.premises.iter().map(number_of));
            let certificate = open_certificate(&kept.certificate, control)?;
            match recheck.cube(&kept.cube, &premises, certificate)? {
                Rechecked::Proved(next) => recheck = next,
                Rechecked::Refuted(success, counts) => {
                    checked.certificates += 1;
                    checked.report = Report::new(Outcome::Verified(success));
                    checked.report.checked = Some(counts);
                    break;
                }
                Rechecked::Refused(why) => {
                    let what = format!("the cube ({})", kept.cube);
                    checked.report = refusal(&kept.certificate, &what, &why);
                    break;
                }
            }
            checked.certificates += 1;
        }
        Ok(())
    }
}
