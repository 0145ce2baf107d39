//! The formats of proofs, and the names and suffixes that select them.

use std::fmt;
use std::str::FromStr;

use super::witness::Witnesses;

/// A format of proofs. No byte tells DRAT from DPR, or LRAT from LPR, so a name must.
///
/// ```
/// use drat2lrat_elaborator::{Format, Witnesses};
///
/// let format = Format::from_suffix("sr").unwrap();
/// assert_eq!(format, "dsr".parse()?);
/// assert_eq!(format.witnesses(), Witnesses::Substitution);
/// assert_eq!(format.certificate().to_string(), "LSR");
/// # Ok::<(), drat2lrat_elaborator::UnknownFormat>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Lemmas and deletions.
    #[default]
    Drat,
    /// DRAT whose lemmas may have an assignment as their witness.
    Dpr,
    /// DRAT whose lemmas may have a substitution as their witness.
    Dsr,
    /// Lemmas under the solver's own ids, with hints where it has them.
    Frat,
    /// DRAT with ids and hints.
    Lrat,
    /// DPR with ids and hints.
    Lpr,
    /// DSR with ids and hints.
    Lsr,
    /// The forerunner of LRAT, without RAT steps.
    Grit,
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] = &[
        Format::Drat,
        Format::Dpr,
        Format::Dsr,
        Format::Frat,
        Format::Lrat,
        Format::Lpr,
        Format::Lsr,
        Format::Grit,
    ];

    /// The name in lower case, as `--from` takes it. `Display` gives it in capitals.
    pub fn name(self) -> &'static str {
        self.suffixes()[0]
    }

    /// The suffixes of its files, without the dot. The first is its name.
    pub fn suffixes(self) -> &'static [&'static str] {
        match self {
            Format::Drat => &["drat", "drup"],
            Format::Dpr => &["dpr", "pr"],
            Format::Dsr => &["dsr", "sr"],
            Format::Frat => &["frat"],
            Format::Lrat => &["lrat"],
            Format::Lpr => &["lpr"],
            Format::Lsr => &["lsr"],
            Format::Grit => &["grit"],
        }
    }

    /// The format that has this suffix, which comes without its dot and in any letter case.
    pub fn from_suffix(suffix: &str) -> Option<Format> {
        let is_it = |known: &&str| known.eq_ignore_ascii_case(suffix);
        let mut formats = Format::ALL.iter().copied();
        formats.find(|format| format.suffixes().iter().any(is_it))
    }

    /// Whether its steps name clauses by ids. If not, it is DRAT, DPR or DSR.
    pub fn has_ids(self) -> bool {
        !matches!(self, Format::Drat | Format::Dpr | Format::Dsr)
    }

    /// Whether a checker takes it as it is: LRAT, LPR and LSR.
    pub fn is_certificate(self) -> bool {
        self == self.certificate()
    }

    /// The witnesses that its lemmas may have.
    pub fn witnesses(self) -> Witnesses {
        match self {
            Format::Drat | Format::Lrat | Format::Grit => Witnesses::None,
            Format::Dpr | Format::Lpr | Format::Frat => Witnesses::Assignment,
            Format::Dsr | Format::Lsr => Witnesses::Substitution,
        }
    }

    /// The narrowest certificate that can hold any proof in this format.
    pub fn certificate(self) -> Format {
        Format::Lrat.with(self.witnesses())
    }

    /// The format with the same witnesses, and neither ids nor hints.
    pub fn without_ids(self) -> Format {
        Format::Drat.with(self.witnesses())
    }

    /// The format that has the syntax of this one, and these witnesses. FRAT and GRIT have no
    /// variants, and stay as they are.
    pub(crate) fn with(self, witnesses: Witnesses) -> Format {
        match (self, self.has_ids(), witnesses) {
            (Format::Frat | Format::Grit, ..) => self,
            (_, false, Witnesses::None) => Format::Drat,
            (_, false, Witnesses::Assignment) => Format::Dpr,
            (_, false, Witnesses::Substitution) => Format::Dsr,
            (_, true, Witnesses::None) => Format::Lrat,
            (_, true, Witnesses::Assignment) => Format::Lpr,
            (_, true, Witnesses::Substitution) => Format::Lsr,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name().to_ascii_uppercase())
    }
}

/// A name that no [`Format`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is no format: the formats are drat, dpr, dsr, frat, lrat, lpr, lsr and grit")]
pub struct UnknownFormat(String);

impl FromStr for Format {
    type Err = UnknownFormat;

    /// Takes a name or a suffix, in any letter case.
    fn from_str(name: &str) -> Result<Format, UnknownFormat> {
        const MOST_QUOTED: usize = 60;
        Format::from_suffix(name).ok_or_else(|| match name.char_indices().nth(MOST_QUOTED) {
            Some((end, _)) => UnknownFormat(format!("{}...", &name[..end])),
            None => UnknownFormat(name.to_owned()),
        })
    }
}
