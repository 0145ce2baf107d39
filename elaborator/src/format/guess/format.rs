//! Tells the format of a proof from its start, by parsing that in each.

use std::io::{self, Cursor, Read};

use super::trial::TrialParse;
use crate::format::drat::{DSR_ADDITION, DSR_DELETION};
use crate::format::lrat::{LSR_ADDITION, LSR_DELETION};
use crate::step::{Encoding, Format};

/// How many bytes [`Format::confirm`] looks at first, and how many at most.
const FIRST: usize = 1 << 16;
const MOST: usize = 1 << 22;

impl Format {
    /// Checks a format that only a file's suffix has named against the start of the proof. Returns
    /// the format [without ids](Self::without_ids) if the proof starts like DRAT or has no step, and
    /// otherwise this format. Also returns a reader for the whole proof, which gives any error at
    /// the place where it occurred.
    ///
    /// ```
    /// use drat2lrat_elaborator::Format;
    ///
    /// assert_eq!(Format::Lrat.confirm(&b"5 2 0 1 2 0\n"[..]).0, Format::Lrat);
    /// assert_eq!(Format::Lrat.confirm(&b"2 0\n0\n"[..]).0, Format::Drat);
    /// ```
    pub fn confirm<R: Read>(self, mut read: R) -> (Format, impl Read + use<R>) {
        let (mut start, mut failure, mut format) = (Vec::new(), None, self);
        let mut wanted = FIRST;
        while self.has_ids() && wanted <= MOST {
            let missing = (wanted - start.len()) as u64;
            failure = read.by_ref().take(missing).read_to_end(&mut start).err();
            let is_whole = start.len() < wanted || failure.is_some();
            let has_ids = match of(&start, is_whole) {
                Some(found) => found.has_ids(),
                None if is_whole => !TrialParse::new(&start, Format::Drat, None, true).is_blank(),
                None => {
                    wanted *= 4;
                    continue;
                }
            };
            if !has_ids {
                // Witnesses are rare in FRAT, so that suffix is no reason to expect DPR.
                format = match self {
                    Format::Frat => Format::Drat,
                    _ => self.without_ids(),
                };
            }
            break;
        }
        (
            format,
            Cursor::new(start).chain(Deferred(failure)).chain(read),
        )
    }
}

/// A stream that fails once, or is empty.
struct Deferred(Option<io::Error>);

impl Read for Deferred {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// The format of a proof that starts with these bytes, if they tell.
pub(super) fn of(start: &[u8], is_whole: bool) -> Option<Format> {
    let trial = |format, encoding| TrialParse::new(start, format, encoding, is_whole);
    let frat = trial(Format::Frat, None);
    let drat = trial(Format::Drat, None);
    // A solver may start with a line like `o 1 2 0`.
    if frat.is_frat() && !drat.outlasts(&frat) {
        return Some(Format::Frat);
    }
    let if_it_parses = |format| (trial(format, None).len() > 0).then_some(format);
    match drat.first_byte {
        Some(DSR_ADDITION | DSR_DELETION) => return if_it_parses(Format::Dsr),
        Some(LSR_ADDITION | LSR_DELETION) => return if_it_parses(Format::Lsr),
        _ => {}
    }

    let lrat = trial(Format::Lrat, Some(drat.encoding));
    let has_ids = match (lrat.outlasts(&drat), drat.outlasts(&lrat)) {
        (true, false) => true,
        (false, true) => false,
        _ => break_tie(&drat, &lrat)?,
    };
    if drat.shares_lines() && trial(Format::Grit, None).is_grit() {
        return Some(Format::Grit);
    }
    Some(match has_ids {
        true => Format::Lrat.with(lrat.witnesses()),
        false => Format::Drat.with(drat.witnesses()),
    })
}

/// Whether a start that parses both ways is LRAT. Two steps of DRAT can spell one of LRAT.
fn break_tie(drat: &TrialParse, lrat: &TrialParse) -> Option<bool> {
    let is_complete = lrat.failed_at.is_none() && !(lrat.is_whole && lrat.open.is_some());
    let is_unlike_drat = match drat.encoding {
        Encoding::Text => drat.shares_lines(),
        Encoding::Binary => drat.failed_at.is_some() && drat.failed_at != lrat.failed_at,
    };
    if lrat.has_plausible_hints() && (is_unlike_drat || (is_complete && lrat.is_orderly())) {
        return Some(true);
    }
    let is_shaped_like_lrat = match drat.encoding {
        Encoding::Text => !lrat.shares_lines(),
        Encoding::Binary => lrat.open.is_none(),
    };
    if is_unlike_drat && is_complete && is_shaped_like_lrat {
        return lrat.has_hints().then_some(true);
    }
    // Binary deletions are the same in both, and a lemma of LRAT is DRAT up to its hints.
    let mut lemmas = drat.lemmas();
    let first = lemmas.next()?;
    let is_over = drat.is_whole || drat.failed_at.is_some();
    (lemmas.next().is_some() || (is_over && drat.open != Some(first.position))).then_some(false)
}
