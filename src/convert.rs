//! A proof in another format or encoding: a reader, the filters that the two formats need, and a
//! writer.

use drat2lrat_elaborator::{Encoding, Format, ProofWriter};

use crate::claim::{Input, Output};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::io::output::commit;
use crate::judge::input::source::Source;
use crate::judge::open::follow;
use crate::proof_format::FormatChoice;
use crate::rewrite::clauses::LiveClauses;
use crate::rewrite::drop_ids::DropIds;
use crate::rewrite::filter::{Filter, NextStage};
use crate::rewrite::from_grit::FromGritWithDeletions;
use crate::rewrite::number_deletions::NumberDeletions;
use crate::rewrite::refutation::RefutationWatch;
use crate::rewrite::spool::Draft;
use crate::rewrite::to_grit::ToGrit;
use crate::rewrite::walk::{self, DeletionSize, Named};
use crate::rewrite::witness::RespellWitnesses;

/// What [`convert`] reads and writes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// The format to read. By default what the proof's name ends in, or else DRAT.
    pub from: Option<Format>,
    /// The format to write.
    pub to: Format,
    /// The encoding to write.
    pub encoding: Encoding,
}

impl ConvertOptions {
    /// Writes this format, as text.
    pub fn new(to: Format) -> Self {
        ConvertOptions {
            from: None,
            to,
            encoding: Encoding::Text,
        }
    }
}

/// Writes a proof anew. It is no check, and finds no hints. The formula is needed to turn LRAT,
/// LPR or LSR into a format without ids, and for any change to or from GRIT.
///
/// ```
/// use drat2lrat::{Control, ConvertOptions, Format, Input, Output, convert};
///
/// let formula = Input::bytes("formula", "p cnf 2 2\n1 2 0\n-1 2 0\n");
/// let proof = Input::bytes("proof.lrat", "3 2 0 1 2 0\n3 d 1 0\n");
/// let (mut drat, options) = (Vec::new(), ConvertOptions::new(Format::Drat));
/// let output = Output::writer("proof.drat", &mut drat);
/// convert(proof, Some(formula), output, &options, &Control::default())?;
/// assert_eq!(drat, b"2 0\nd 1 2 0\n");
/// # Ok::<(), drat2lrat::Error>(())
/// ```
///
/// # Errors
///
/// If there is no such conversion, an input cannot be read or is malformed, or the output cannot
/// be written. A step that the new format cannot hold is [`Error::InvalidProof`].
pub fn convert(
    proof: Input,
    formula: Option<Input>,
    output: Output<'_>,
    options: &ConvertOptions,
    control: &Control,
) -> Result<()> {
    control.run(|| {
        let mut files = Files::new(control.stop());
        let mut proof = follow(Source::open(proof, &mut files)?, "converting", control);
        let formula = (formula.map(|formula| Source::open(formula, &mut files))).transpose()?;
        let destination = files.output(output)?;
        let mut choice = FormatChoice::new(options.from, &proof.name);
        // DRAT could not become a format with ids, so then the name is believed.
        choice.is_guess &= !options.to.has_ids();
        let from = choice.confirm(&mut proof);
        let (formats, encoding) = ((from, options.to), options.encoding);
        refuse_the_impossible(formats, encoding)?;

        let (proof, formula) = (proof.into(), formula.map(Named::from));
        let mut out = Draft::start(destination)?;
        let mut writer = ProofWriter::new(&mut out, options.to, encoding);
        rewrite(proof, formula, formats, &mut writer, control)?;
        writer.finish()?;
        Ok(commit([out.finish()?])?)
    })
}

fn refuse_the_impossible((from, to): (Format, Format), encoding: Encoding) -> Result<()> {
    let (name, certificate) = (from.name(), from.certificate());
    let finds_them = format!(
        "\"drat2lrat CNF PROOF --from {name} -L OUT\" finds them and writes {certificate}; \
         if the input is not {from}, name its format with --from"
    );
    Err(Error::Usage(match (from, to) {
        (_, Format::Grit) if encoding == Encoding::Binary => {
            "GRIT has no binary encoding: leave out --binary".to_owned()
        }
        _ if from == to || !to.has_ids() => return Ok(()),
        (_, Format::Frat) => format!("only FRAT is written as FRAT, and the input is {from}"),
        (Format::Frat, _) => format!("FRAT may lack hints that {to} needs: {finds_them}"),
        _ if from.has_ids() => return Ok(()),
        _ => format!("{from} has no hints for {to}: {finds_them}"),
    }))
}

fn rewrite(
    proof: Named<'_>,
    mut formula: Option<Named<'_>>,
    (from, to): (Format, Format),
    writer: &mut ProofWriter<&mut Draft<'_>>,
    control: &Control,
) -> Result<()> {
    // Between formats with the same kind of steps, each step is copied, in constant memory.
    let is_copy = from == to || !from.has_ids() || (from.is_certificate() && to.is_certificate());
    let has_formula = formula.is_some();
    let mut live = LiveClauses::default();
    if !is_copy && from != Format::Frat {
        let missing = format!("converting {from} to {to} needs the formula: name it with --cnf");
        live = LiveClauses::read(formula.take().ok_or(Error::Usage(missing))?, control)?;
        writer.set_last_id(live.count());
    }
    let mut filters = choose_filters((from, to), live, control)?;
    let mut watch = RefutationWatch::new(from, formula)?;
    let write: &mut NextStage = &mut |step, _| Ok(writer.step(step)?);

    filters.start(write)?;
    let deletions = match is_copy {
        true => DeletionSize::Pieces,
        false => DeletionSize::Whole,
    };
    let ending = walk::steps(proof, from, deletions, control, |step, origin| {
        if watch.has_empty_clause() && !is_copy {
            return Ok(());
        }
        watch.note(step)?;
        filters.step(step, origin, write)
    })?;
    // A fault after the refutation is forgiven only if the caller has given the formula.
    let is_forgiven = ending.has_fault() && has_formula && watch.refutes(control)?;
    ending.accept(is_forgiven, control)?;
    filters.finish(write)
}

/// The filters between two formats. `formula` is empty unless ids must be translated.
fn choose_filters(
    (from, to): (Format, Format),
    mut formula: LiveClauses,
    control: &Control,
) -> Result<Vec<Box<dyn Filter + '_>>> {
    let mut filters: Vec<Box<dyn Filter>> = Vec::new();
    if from == Format::Grit && to != Format::Grit {
        filters.push(Box::new(FromGritWithDeletions::new(&mut formula, control)?));
    }
    if from.witnesses() != to.witnesses() {
        filters.push(Box::new(RespellWitnesses { from, to }));
    }
    if from.has_ids() && !to.has_ids() {
        filters.push(Box::new(DropIds { live: formula, to }));
    } else if from.is_certificate() && to == Format::Grit {
        filters.push(Box::new(ToGrit::new(formula)));
    } else if from.is_certificate() {
        filters.push(Box::new(NumberDeletions::new(control)));
    }
    Ok(filters)
}

impl From<Source> for Named<'static> {
    fn from(source: Source) -> Self {
        Named::new(source.name.clone(), source)
    }
}
