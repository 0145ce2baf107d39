//! From a proof to a receipt: the elaborator's certificate goes to the proved checker, and perhaps
//! also to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use drat2lrat_elaborator::{Encoding, Format};

use super::directory::write_durably;
use super::log::{KeptFile, LoggedReceipt};
use crate::claim::{Claim, Output};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::io::output::{Destination, Sink, commit_durably};
use crate::judge::chain::digest::Digest;
use crate::judge::cubes::checker::CertificateCheck;
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::monitor::{Event, Monitor};
use crate::report::{Outcome, Report};
use crate::solve::fault::FaultKind;
use crate::solve::solution::{Answer, Solution};
use crate::sys::error::IoError;
use crate::verify::elaborate::elaborate;
use crate::verify::options::Options;
use crate::verify::outputs::{OutputWriter, Outputs};
use crate::verify::stream::stream;

/// The suffix of the compression of kept files.
const COMPRESSION: &str = if cfg!(feature = "zstd") { "zst" } else { "gz" };

/// A receipt, or else the unknown answer that says why there is none.
pub type Certified = Result<LoggedReceipt, Box<Solution>>;

/// Takes the bytes of a certificate.
pub struct Certification<'a> {
    check: CertificateCheck<'a>,
    kept: Option<(PathBuf, Sink<'static>)>,
}

impl<'a> Certification<'a> {
    /// `format` is that of the proof. With a `folder`, the certificate is kept there.
    pub fn new(
        check: CertificateCheck<'a>,
        format: Format,
        folder: Option<&Path>,
        control: &Control,
    ) -> Result<Self> {
        let keep = |folder| -> Result<_> {
            let path = path_in(folder, check.digest(), format.certificate().name());
            let file = Destination::prepare(&path, control.stop())?.create()?;
            Ok((path, file))
        };
        let kept = folder.map(keep).transpose()?;
        Ok(Certification { check, kept })
    }

    /// Elaborates a solver's proof as `solve` does: while it is written, unless the certificate is
    /// kept, and so must be trimmed.
    pub fn take_live(
        &mut self,
        claim: Claim<Source>,
        options: &Options,
        control: &Control,
    ) -> Result<Report> {
        match self.kept {
            Some(_) => self.take_core(claim, options, control),
            None => stream(claim, options, self, control),
        }
    }

    /// Elaborates a proof as `verify` does, and takes the certificate of its core.
    pub fn take_core(
        &mut self,
        claim: Claim<Source>,
        options: &Options,
        control: &Control,
    ) -> Result<Report> {
        let outputs = Outputs {
            lrat: Some(Output::writer("the certificate", self)),
            encoding: Some(Encoding::Binary),
            ..Outputs::default()
        };
        let writer = OutputWriter::new(outputs, &mut Files::new(control.stop()), control)?;
        elaborate(claim, options, writer, None, control)
    }

    /// Ends the certificate, of which `report` is the elaborator's account, and waits for the
    /// checker.
    pub fn finish(self, report: Report) -> Result<Certified> {
        if report.failure().is_some() {
            let answer = Answer::Unknown(FaultKind::WrongProof);
            return Ok(Err(Box::new(Solution { answer, report })));
        }
        let receipt = match self.check.finish()? {
            Ok(receipt) => receipt,
            Err(refusal) => {
                let fault = FaultKind::WrongProof.because(Error::Bug(refusal));
                return Ok(Err(Box::new(Solution::of_fault(fault))));
            }
        };
        let commit = |(path, file): (PathBuf, Sink)| {
            commit_durably([file.finish()?])?;
            kept_file(&path)
        };
        Ok(Ok(LoggedReceipt {
            receipt,
            certificate: self.kept.map(commit).transpose()?,
            target: None,
        }))
    }
}

impl Write for Certification<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some((path, file)) = &mut self.kept {
            (file.write_all(bytes)).map_err(|cause| IoError::new(path.display(), cause))?;
        }
        self.check.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Adds to the failure of an unknown answer what it is about, such as "cube 3".
pub fn blame(unknown: &mut Solution, label: &str) {
    if let Outcome::NotVerified(failure) = &mut unknown.report.outcome {
        match failure.step {
            None => failure.reason.insert_str(0, &format!("{label}: ")),
            Some(_) => failure.reason += &format!(", in {label}"),
        }
    }
}

/// Keeps a copy of the target of the transformation whose receipt has this digest.
pub fn keep_target(
    target: &HeldInput,
    folder: &Path,
    digest: &Digest,
    control: &Control,
) -> Result<KeptFile> {
    let path = path_in(folder, digest, "cnf");
    write_durably(&path, target.as_ref(), control)?;
    kept_file(&path)
}

fn path_in(folder: &Path, digest: &Digest, suffix: &str) -> PathBuf {
    folder.join(format!("{digest}.{suffix}.{COMPRESSION}"))
}

fn kept_file(path: &Path) -> Result<KeptFile> {
    let metadata = (path.metadata()).map_err(|cause| IoError::reading(path.display(), cause))?;
    Ok(KeptFile {
        file: path.file_name().unwrap_or_default().display().to_string(),
        bytes: metadata.len(),
    })
}

/// What the caller hears of the work on one of many proofs: warnings, and on request details. Each
/// starts with `label`.
pub struct LabelledMonitor {
    pub outer: Control,
    pub label: String,
    pub passes_details: bool,
    pub passes_progress: bool,
}

impl Monitor for LabelledMonitor {
    fn progress(&self, activity: &'static str, done: u64, total: Option<u64>) {
        if self.passes_progress {
            // A stop is found by `is_cancelled`.
            let _ = self.outer.progress(activity, done, total);
        }
    }

    fn event(&self, event: Event<'_>) {
        let label = &self.label;
        match event {
            Event::Warning { topic, message } => {
                self.outer.warn(topic, format_args!("{label}: {message}"));
            }
            Event::Note(text) | Event::Detail(text) if self.passes_details => {
                self.outer.detail(format_args!("{label}: {text}"));
            }
            _ => {}
        }
    }

    fn is_cancelled(&self) -> bool {
        self.outer.proceed().is_err()
    }
}
