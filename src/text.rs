//! Text from a file or an argument, made safe to show.
//!
//! A message may quote its input. No quotation may start a line of its own, since it could then
//! forge a verdict, and none may fill the screen.

use std::fmt::{self, Display};

/// How many characters of a word or a value a message quotes.
const MOST_CHARACTERS: usize = 100;

/// How many literals of a clause a message quotes.
const MOST_LITERALS: usize = 200;

/// The text with its control characters and line separators spelled out, such as `\n`.
pub fn escaped(text: impl Display) -> String {
    let mut safe = String::new();
    for character in text.to_string().chars() {
        if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// The text if it is short, or else its start and `...`.
pub fn shortened(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// Shows a clause as in DIMACS. Of a long clause it shows the start, and counts the rest.
pub(crate) struct QuotedClause<'a>(pub &'a [i32]);

impl Display for QuotedClause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, rest) = self.0.split_at(self.0.len().min(MOST_LITERALS));
        shown.iter().try_for_each(|lit| write!(f, "{lit} "))?;
        if !rest.is_empty() {
            write!(f, "({} more) ", rest.len())?;
        }
        f.write_str("0")
    }
}
