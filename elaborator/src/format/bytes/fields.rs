//! The numbers and lists of a step with an id, in either encoding.

use std::io::Read;

use super::block::ListProgress;
use super::lexer::{Lexer, Token};
use super::{binary, text};
use crate::interface::error::Error;
use crate::problem::{Excerpt, Problem};
use crate::step::{Encoding, Position};

/// The most bytes that a binary number takes.
const LONGEST: usize = 10;

/// What may stand at some place in a step.
pub(crate) struct Field {
    /// Its name in a message.
    pub(crate) expected: &'static str,
    pub(crate) least: i64,
    pub(crate) most: i64,
    /// Whether its binary code is doubled, with the sign in the lowest bit. FRAT's ids are not.
    pub(crate) has_sign: bool,
}

impl Field {
    pub(crate) const LITERAL: Field = Field {
        expected: "a literal whose variable is at most 2147483647, or 0",
        least: -(i32::MAX as i64),
        most: i32::MAX as i64,
        has_sign: true,
    };
    pub(crate) const HINT: Field = Field::from(-i64::MAX, "a hint or 0");
    pub(crate) const ID: Field = Field::from(1, "a clause id from 1 to 2^63 - 1");
    pub(crate) const ID_OR_ZERO: Field = Field::from(0, "a clause id or 0");

    /// Any number from `least` up.
    pub(crate) const fn from(least: i64, expected: &'static str) -> Field {
        Field {
            expected,
            least,
            most: i64::MAX,
            has_sign: true,
        }
    }

    pub(crate) const fn without_sign(self) -> Field {
        Field {
            has_sign: false,
            ..self
        }
    }

    #[inline(always)]
    fn admit(&self, number: i64) -> Option<i64> {
        (self.least..=self.most).contains(&number).then_some(number)
    }

    /// The number that a binary code stands for. There is no -0.
    #[inline(always)]
    fn decode(&self, code: u64) -> Option<i64> {
        if !self.has_sign {
            return self.admit(code.try_into().ok()?);
        }
        let (magnitude, sign) = ((code >> 1).cast_signed(), (code & 1).cast_signed());
        self.admit((magnitude ^ -sign) + sign).filter(|_| code != 1)
    }
}

/// What a list holds: `i32` for literals, and `i64` for ids.
pub(crate) trait ListItem: From<i32> {
    /// A number that its field has admitted.
    fn narrow(number: i64) -> Self;
}

impl ListItem for i32 {
    fn narrow(number: i64) -> i32 {
        number as i32
    }
}

impl ListItem for i64 {
    fn narrow(number: i64) -> i64 {
        number
    }
}

/// Why a step is not complete.
pub(crate) enum Interruption {
    End,
    Error(Box<Error>),
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Interruption::Error(Box::new(error))
    }
}

/// Reads the numbers and lists of one step after another.
pub(crate) struct Fields<'a, R> {
    pub(crate) lexer: &'a mut Lexer<R>,
    pub(crate) encoding: Encoding,
    /// Where the step starts that is not yet complete.
    pub(crate) open: Option<Position>,
    binary: binary::Decoder,
}

impl<'a, R: Read> Fields<'a, R> {
    pub(crate) fn new(lexer: &'a mut Lexer<R>, encoding: Encoding) -> Self {
        Fields {
            lexer,
            encoding,
            open: None,
            binary: binary::Decoder::default(),
        }
    }

    /// Opens a step at the last token, or in binary at the next byte, which it consumes.
    #[inline]
    pub(crate) fn open_step(&mut self) -> Position {
        let position = match self.encoding {
            Encoding::Text => self.lexer.position(),
            Encoding::Binary => {
                self.lexer.source.consume(1);
                Position::Byte(self.lexer.source.offset() - 1)
            }
        };
        *self.open.insert(position)
    }

    #[inline(always)]
    pub(crate) fn number(&mut self, field: &Field) -> Result<i64, Interruption> {
        match self.encoding {
            Encoding::Text => self.text_number(field),
            Encoding::Binary => self.binary_number(field),
        }
    }

    /// Appends the numbers before the next 0.
    #[inline(always)]
    pub(crate) fn list<T: ListItem>(
        &mut self,
        field: &Field,
        list: &mut Vec<T>,
    ) -> Result<(), Interruption> {
        while !self.piece(field, list)? {}
        Ok(())
    }

    /// Appends numbers of a list, at most those that are buffered. Returns whether the 0 has come.
    #[inline(always)]
    pub(crate) fn piece<T: ListItem>(
        &mut self,
        field: &Field,
        list: &mut Vec<T>,
    ) -> Result<bool, Interruption> {
        let bytes = self.lexer.source.buffered();
        let ListProgress { taken, closed } = match self.encoding {
            Encoding::Text => text::list(bytes, |number| {
                let number = field.admit(number).map(T::narrow);
                number.map(|number| list.push(number)).is_some()
            }),
            Encoding::Binary if field.has_sign => {
                let least = field.least.try_into().unwrap_or(i32::MIN);
                self.binary.read(bytes, least, list)
            }
            Encoding::Binary => ListProgress::default(),
        };
        self.lexer.source.consume(taken);
        if closed {
            return Ok(true);
        }
        let number = self.number(field)?;
        if number != 0 {
            list.push(T::narrow(number));
        }
        Ok(number == 0)
    }

    fn text_number(&mut self, field: &Field) -> Result<i64, Interruption> {
        match self.lexer.token()? {
            Token::End => Err(Interruption::End),
            Token::Number(number) if field.admit(number).is_some() => Ok(number),
            _ => Err(self.unexpected(field.expected)),
        }
    }

    /// Stops at a last token that is not what is `expected`.
    #[cold]
    pub(crate) fn unexpected(&mut self, expected: &'static str) -> Interruption {
        let error = self.lexer.unexpected(expected);
        if self.lexer.is_cut_after_sign() {
            Interruption::End
        } else {
            error.into()
        }
    }

    fn binary_number(&mut self, field: &Field) -> Result<i64, Interruption> {
        let source = &mut self.lexer.source;
        let (mut code, mut length) = (0_u64, 0);
        while length < LONGEST {
            let byte = *source
                .look_ahead(length + 1)
                .get(length)
                .ok_or(Interruption::End)?;
            code |= u64::from(byte & 0x7f) << (7 * length);
            length += 1;
            if byte < 0x80 {
                // The last byte has room for one bit.
                let fits = length < LONGEST || byte <= 1;
                let Some(number) = field.decode(code).filter(|_| fits) else {
                    break;
                };
                source.consume(length);
                return Ok(number);
            }
        }
        let problem = Problem::Unexpected {
            expected: field.expected,
            found: Excerpt::new(&source.buffered()[..length]),
        };
        Err(source
            .error(Position::Byte(source.offset()), problem)
            .into())
    }
}
