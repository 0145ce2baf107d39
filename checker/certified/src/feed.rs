//! Reads proofs and cubes for the program, and words why it has stopped.
//!
//! This module is not trusted: it yields only steps, refusals and errors.

use std::io::{self, Read};

use drat2lrat_checker::internal::{OutOfMemory, Steps, Tally, Target, error_in};
use drat2lrat_checker::{Error, Format, Input, Problem, Refusal};

use crate::generated::Memory;
use crate::runtime::Stop;
use crate::translate::Translator;

/// A cube, with a refutation that proves its negation from the formula.
///
/// The ids that the refutation starts from run through the formula, the assumptions, a unit
/// clause for each literal of the cube, and then the negation of each premise.
#[non_exhaustive]
pub struct Cube<'a> {
    /// The literals of the cube. None may be 0 or `i32::MIN`.
    pub literals: Vec<i32>,
    /// Earlier cubes, counted from 0. For a cube that was split, these are its parts.
    pub premises: Vec<usize>,
    /// The refutation.
    pub proof: Box<dyn Read + 'a>,
    /// The format of the refutation, if it is not the one in the options of the check.
    pub format: Option<Format>,
}

impl<'a> Cube<'a> {
    /// A cube from its fields.
    pub fn new(literals: Vec<i32>, premises: Vec<usize>, proof: impl Read + 'a) -> Self {
        let proof = Box::new(proof);
        Cube {
            literals,
            premises,
            proof,
            format: None,
        }
    }
}

/// The cubes of a check. The next one is asked for when the one before has been accepted.
pub type Cubes<'a> = Box<dyn Iterator<Item = io::Result<Cube<'a>>> + 'a>;

/// The untrusted side of one run of the program.
pub struct Feed<'a> {
    pub translator: Translator,
    format: Format,
    /// The proof that is being checked.
    pub steps: Steps<'a>,
    cubes: Option<Cubes<'a>>,
    /// Why this module has stopped the program, if it has.
    stopped_for: Option<Result<Refusal, Error>>,
}

impl<'a> Feed<'a> {
    pub fn new(proof: impl Read + 'a, format: Format, tally: Tally) -> Result<Self, Error> {
        Ok(Feed {
            translator: Translator::new(format),
            format,
            steps: Steps::open(proof, format, tally)?,
            cubes: None,
            stopped_for: None,
        })
    }

    pub fn of_cubes(cubes: Cubes<'a>, format: Format, tally: Tally) -> Result<Self, Error> {
        Ok(Feed {
            cubes: Some(cubes),
            ..Feed::new(io::empty(), format, tally)?
        })
    }

    pub fn base(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        (self.translator).base(memory, message)?;
        self.start_next_cube()
    }

    pub fn cube_proved(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        self.translator.cube_proved(message)?;
        self.start_next_cube()
    }

    fn start_next_cube(&mut self) -> Result<(), Stop> {
        let Some(cubes) = &mut self.cubes else {
            return Ok(());
        };
        let error = |problem| Err(error_in(Input::Proof, problem));
        let cube = match cubes.next() {
            Some(Ok(cube)) => cube,
            Some(Err(cause)) => return self.stop(error(Problem::Io(cause))),
            None => return self.stop(Ok(Refusal::NoEmptyCube)),
        };
        if let Some(number) = cube.literals.iter().find(|&&it| it == 0 || it == i32::MIN) {
            let message = format!("a cube holds {number}, which is no literal");
            return self.stop(error(Problem::Options(message)));
        }
        let format = cube.format.unwrap_or(self.format);
        self.translator.format = format;
        match Steps::open(cube.proof, format, self.steps.take_tally()) {
            Ok(steps) => self.steps = steps,
            Err(error) => return self.stop(Err(error)),
        }
        self.translator.cube(&cube.literals, &cube.premises)
    }

    #[inline]
    pub fn step(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        match (self.steps).next(|step| self.translator.step(memory, step, message)) {
            Ok(Some(result)) => result,
            Ok(None) => self.translator.end(memory, message),
            Err(error) => self.stop(Err(error)),
        }
    }

    fn stop(&mut self, cause: Result<Refusal, Error>) -> Result<(), Stop> {
        self.stopped_for = Some(cause);
        Err(Stop::NoInput)
    }

    /// What it means that the program has stopped.
    pub fn explain(&mut self, stop: Stop, target: &Target) -> Result<Refusal, Error> {
        if let Some(cause) = self.stopped_for.take() {
            return cause;
        }
        if let Some(reason) = self.translator.reason(stop) {
            return self.steps.refuse_latest(reason);
        }
        let refusal = match stop {
            Stop::Failed("NoEmptyClause", _) => Some(Ok(self.steps.refuse_end())),
            Stop::Failed("TargetClauseMissing", index) => target.refuse(index),
            Stop::OutOfMemory => Some(Err(OutOfMemory)),
            _ => None,
        };
        let refusal = refusal.ok_or_else(|| unexpected(stop))?;
        refusal.map_err(|OutOfMemory| self.steps.out_of_memory())
    }
}

/// The error for a stop that no input should cause.
pub fn unexpected(stop: Stop) -> Error {
    let message = format!(
        "the proved checker has stopped with {stop:?}; this is a bug in drat2lrat and says nothing \
         about your files, please report it"
    );
    error_in(Input::Proof, Problem::Io(io::Error::other(message)))
}
