//! The certified checkers that a caller can ask for, and what each of them takes.

use std::fmt;

use drat2lrat_elaborator::Format;

use crate::error::{Error, Result};

/// A formally verified checker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certifier {
    /// The checker that is proved in Coq. It is part of this library, and takes every certificate.
    /// [`run_proved_checker_in`](crate::run_proved_checker_in) gives it a process of its own.
    Coq,
    /// The checker among ACL2's community books. It takes no witness and no target.
    Acl2,
    /// `cake_lpr`, proved in HOL4 down to its machine code. It takes no LSR.
    CakeLpr,
}

impl Certifier {
    /// All of them.
    pub const ALL: &[Certifier] = &[Certifier::Coq, Certifier::Acl2, Certifier::CakeLpr];

    /// The value of `--certified`.
    pub fn name(self) -> &'static str {
        match self {
            Certifier::Coq => "coq",
            Certifier::Acl2 => "acl2",
            Certifier::CakeLpr => "cake_lpr",
        }
    }

    /// The one that has this [`name`](Certifier::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.name() == name)
    }

    /// Refuses a job that it cannot do.
    pub(crate) fn admit(self, format: Format, has_target: bool) -> Result<()> {
        let either = "use --certified=coq or --certified=cake_lpr";
        Err(Error::Usage(match (self, format) {
            (Certifier::Acl2 | Certifier::CakeLpr, Format::Dsr | Format::Lsr) => format!(
                "--certified={self} cannot take {format}, as that checker knows no \
                 substitutions; use --certified=coq"
            ),
            (Certifier::Acl2, Format::Dpr | Format::Lpr) => format!(
                "--certified={self} cannot take {format}, as that checker knows no witnesses; \
                 {either}"
            ),
            (Certifier::Acl2, _) if has_target => format!(
                "ACL2's checker takes no target, so it can check neither --target nor a part; \
                 {either}"
            ),
            _ => return Ok(()),
        }))
    }
}

impl fmt::Display for Certifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
