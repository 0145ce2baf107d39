//! A proof in another format or encoding.

use drat2lrat_elaborator::{DratWriter, Encoding, Format, FratWriter, LratStep, LratWriter};

use crate::claim::{Input, Output};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::io::output::commit;
use crate::judge::input::source::Source;
use crate::judge::open::{follow, format_of_name, settle_format};
use crate::rewrite::clauses::LiveClauses;
use crate::rewrite::grit::Translator;
use crate::rewrite::lrat::{ToDrat, ToGrit};
use crate::rewrite::origins::Origin;
use crate::rewrite::spool::Draft;
use crate::rewrite::walk::{self, Named};
use crate::rewrite::{frat, recode, witness};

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
        // DRAT could not become a format with ids, so then the name is believed.
        let named = format_of_name(&proof.name).filter(|_| options.to.has_ids());
        let from = settle_format(&mut proof, options.from.or(named));
        let (formats, encoding) = ((from, options.to), options.encoding);
        refuse_the_impossible(formats, encoding)?;

        let (proof, formula) = (proof.into(), formula.map(Named::from));
        let mut out = Draft::start(destination)?;
        rewrite(proof, formula, formats, (&mut out, encoding), control)?;
        Ok(commit([out.finish()?])?)
    })
}

fn refuse_the_impossible((from, to): (Format, Format), encoding: Encoding) -> Result<()> {
    let finds_them = format!(
        "\"drat2lrat CNF PROOF -L OUT\" finds them and writes {}; \
         if the input is not {from}, name its format with --from",
        from.certificate()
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
    formula: Option<Named<'_>>,
    formats @ (from, to): (Format, Format),
    (out, encoding): (&mut Draft<'_>, Encoding),
    control: &Control,
) -> Result<()> {
    let has_formula = formula.is_some();
    match formula {
        _ if !from.has_ids() => recode::drat(
            proof,
            formula,
            formats,
            DratWriter::new(out, encoding),
            control,
        ),
        _ if to == Format::Frat => {
            frat::recode(proof, has_formula, FratWriter::new(out, encoding), control)
        }
        _ if from == Format::Frat => {
            let drat = ToDrat::new(LiveClauses::default(), formats, out, encoding);
            frat::to_drat(proof, has_formula, drat, control)
        }
        _ if from == to || (from.is_certificate() && to.is_certificate()) => {
            let writer = LratWriter::new(out, encoding, 1).with_format(to);
            recode::lrat(proof, has_formula, formats, writer, control)
        }
        Some(formula) => {
            let formula = LiveClauses::read(formula, control)?;
            translate(proof, formula, formats, (out, encoding), control)
        }
        None => Err(Error::Usage(format!(
            "converting {from} to {to} needs the formula: name it with --cnf"
        ))),
    }
}

/// Takes the ids of LRAT, LPR, LSR or GRIT to another format.
fn translate(
    proof: Named<'_>,
    mut formula: LiveClauses,
    formats @ (from, to): (Format, Format),
    (out, encoding): (&mut Draft<'_>, Encoding),
    control: &Control,
) -> Result<()> {
    let translator = (from == Format::Grit).then(|| Translator::new(&mut formula));
    let walk = |visit: &mut dyn FnMut(LratStep<'_>, Origin) -> Result<()>| match translator {
        Some(translator) => translator.deleting_originals(proof, control, visit),
        None => walk::lrat(proof, from, control, visit).map(drop),
    };
    if to == Format::Grit {
        let mut grit = ToGrit::new(formula, from, out)?;
        walk(&mut |step, origin| grit.step(step, origin))?;
        grit.finish()?;
    } else if to.is_certificate() {
        let mut lrat = LratWriter::new(out, encoding, formula.count()).with_format(to);
        walk(&mut |step, _| match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                let literals = &witness::clause(literals, to);
                Ok(lrat.step(LratStep::Add {
                    id,
                    literals,
                    hints,
                })?)
            }
            LratStep::Delete { .. } => Ok(lrat.step(step)?),
        })?;
        lrat.finish()?;
    } else {
        let mut drat = ToDrat::new(formula, formats, out, encoding);
        walk(&mut |step, origin| drat.step(step, origin))?;
        drat.finish()?;
    }
    Ok(())
}

impl From<Source> for Named<'static> {
    fn from(source: Source) -> Self {
        Named::new(source.name.clone(), source)
    }
}
