//! Numbers of parts on the command line.

use drat2lrat::parts::MOST_PARTS;

/// Reads a number of parts, or the number of one.
pub fn parse_count(text: &str) -> Result<u32, String> {
    (text
        .parse()
        .ok()
        .filter(|count| (1..=MOST_PARTS).contains(count)))
    .ok_or_else(|| format!("parts are counted from 1 to {MOST_PARTS}"))
}
