//! The proved checker in another process: a job goes to its standard input, and replies come from
//! its standard output. Nothing touches the disk. This protocol may change in any release.
//!
//! A job is a sequence of [sections](write_piece): its [header](Job::header), the assumptions as a
//! list of [numbers], the formula, and then by its [`Kind`]:
//!
//! | kind | further sections |
//! |---|---|
//! | `Refutation` | the proof |
//! | `Transformation` | the target, the proof |
//! | `RefutationWithExtra` | the extra clauses, the proof |
//! | `Model` | the model as a list of numbers |
//! | `Cubes` | for each cube its literals, its premises, the name of its format, and its proof |
//!
//! Each cube that is accepted and not empty gets the reply [`Reply::CubeProved`], which the sender
//! must read before the pipe fills. Any other reply is the last.

mod reply;
mod sections;

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, iter};

use drat2lrat_checker::internal::error_in;
use drat2lrat_checker::{Error, Format, Input, Options, Problem};

pub use reply::Reply;
use sections::Sections;
pub use sections::{end_section, numbers, write_piece};

use crate::check::{check_cubes, check_model, check_with, check_with_extra};
use crate::feed::Cube;

/// The only argument of a program that is to [serve](serve_if_asked) a job.
pub const ARGUMENT: &str = "--serve-proved-checker";

const FORMATS: [Format; 3] = [Format::Lrat, Format::Lpr, Format::Lsr];

/// The claim that a job is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The formula is unsatisfiable under the assumptions.
    Refutation,
    /// The target is satisfiable if the formula is.
    Transformation,
    /// The formula is unsatisfiable with the assumptions and the extra clauses.
    RefutationWithExtra,
    /// The model satisfies the formula and the assumptions.
    Model,
    /// The formula is unsatisfiable under the assumptions, by refutations of cubes.
    Cubes,
}

/// What a job is for.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// The claim.
    pub kind: Kind,
    /// The format of its proofs.
    pub format: Format,
}

impl Job {
    /// The first section. It names the release, so that no other one misreads the job.
    pub fn header(self) -> String {
        let Job { kind, format } = self;
        format!("{} {kind:?} {format}", env!("CARGO_PKG_VERSION"))
    }

    fn with_header(header: &[u8]) -> Option<Job> {
        use Kind::*;
        let kinds = [
            Refutation,
            Transformation,
            RefutationWithExtra,
            Model,
            Cubes,
        ];
        let jobs = |kind| FORMATS.map(|format| Job { kind, format });
        let mut jobs = kinds.into_iter().flat_map(jobs);
        jobs.find(|job| job.header().as_bytes() == header)
    }
}

/// If the process was started with [`ARGUMENT`], serves a job on its standard streams and returns
/// the code to exit with.
pub fn serve_if_asked() -> Option<ExitCode> {
    if !env::args_os().skip(1).eq([ARGUMENT]) {
        return None;
    }
    let served = serve(io::stdin().lock(), io::stdout());
    Some(served.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS))
}

/// Does one job.
///
/// # Errors
///
/// If a reply cannot be written.
pub fn serve(job: impl Read, replies: impl Write) -> io::Result<()> {
    let replies = RefCell::new(replies);
    let reply = decide(&Sections::new(job), &replies).unwrap_or_else(Reply::of_error);
    reply.write(replies.into_inner())
}

fn decide(sections: &Sections<impl Read>, replies: &RefCell<impl Write>) -> Result<Reply, Error> {
    let unreadable = |cause| error_in(Input::Proof, Problem::Io(cause));
    let header = sections.next().into_bytes().map_err(unreadable)?;
    let job = Job::with_header(&header)
        .ok_or_else(|| unreadable(io::Error::other("the job is from another release")))?;
    let assumptions = sections.next().into_numbers().map_err(unreadable)?;
    let options = Options::new(job.format).assuming(assumptions);

    // A check reads its inputs in the order of the sections, each to its end.
    let formula = sections.next();
    let report = match job.kind {
        Kind::Refutation => check_with(formula, sections.next(), None, &options)?,
        Kind::Transformation => {
            let target = &mut sections.next();
            check_with(formula, sections.next(), Some(target), &options)?
        }
        Kind::RefutationWithExtra => {
            check_with_extra(formula, sections.next(), sections.next(), &options)?
        }
        Kind::Model => {
            let formula = formula.into_bytes().map_err(unreadable)?;
            let model = sections.next().into_numbers().map_err(unreadable)?;
            let report = check_model(&formula[..], &model, &options.assumptions)?;
            return Ok(Reply::of_model(report));
        }
        Kind::Cubes => check_cubes(formula, cubes(sections, replies), &options)?,
    };
    Ok(Reply::of_proof(report))
}

/// Being asked for a cube shows that the one before it was accepted.
fn cubes<'a>(
    sections: &'a Sections<impl Read>,
    replies: &'a RefCell<impl Write>,
) -> impl Iterator<Item = io::Result<Cube<'a>>> {
    let mut is_first = true;
    iter::repeat_with(move || {
        if !std::mem::take(&mut is_first) {
            sections.skip_begun()?;
            Reply::CubeProved.write(&mut *replies.borrow_mut())?;
        }
        let literals = sections.next().into_numbers()?;
        let premises = sections.next().into_numbers()?;
        let name = sections.next().into_bytes()?;
        let mut cube = Cube::new(literals, premises, sections.next());
        cube.format = (FORMATS.into_iter()).find(|format| format.to_string().as_bytes() == name);
        Ok(cube)
    })
}
