//! A witness: a substitution that gives some variables a truth value or another literal.

use std::ops::Not;

use crate::literal::Lit;
use crate::memory::{Grow, OutOfMemory};

/// What a witness makes of a literal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Image {
    True,
    False,
    Literal(Lit),
}

impl Not for Image {
    type Output = Image;

    fn not(self) -> Image {
        match self {
            Image::True => Image::False,
            Image::False => Image::True,
            Image::Literal(lit) => Image::Literal(!lit),
        }
    }
}

/// What a witness does to a clause.
#[derive(Default)]
pub struct Effect {
    /// Whether it makes a literal true.
    pub satisfied: bool,
    /// How many of its literals it [endangers](Witness::endangered).
    pub endangered: u64,
}

/// The image of ¬x is always the negation of the image of x.
#[derive(Default)]
pub struct Witness {
    /// By literal. One that has no entry here is its own image.
    images: Vec<Option<Image>>,
    /// The literals that have an entry, each once.
    domain: Vec<Lit>,
}

impl Witness {
    /// Makes each literal its own image again.
    pub fn clear(&mut self) {
        for lit in self.domain.drain(..) {
            self.images[lit.index()] = None;
        }
    }

    /// The image that was given to `lit` or to its negation, if any.
    #[inline(always)]
    pub fn given(&self, lit: Lit) -> Option<Image> {
        *self.images.get(lit.index())?
    }

    /// Gives an image to a literal that has none, and the opposite one to its negation.
    pub fn give(&mut self, lit: Lit, image: Image) -> Result<(), OutOfMemory> {
        for (lit, image) in [(lit, image), (!lit, !image)] {
            self.images.try_pad(lit.index() + 1)?;
            self.images[lit.index()] = Some(image);
            self.domain.try_push(lit)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn image(&self, lit: Lit) -> Image {
        self.given(lit).unwrap_or(Image::Literal(lit))
    }

    #[inline(always)]
    fn endangers(&self, lit: Lit) -> bool {
        let image = self.image(lit);
        image != Image::True && image != Image::Literal(lit)
    }

    /// The literals that the witness makes false or replaces by others, each once. A true clause
    /// that has none of them is true under the witness too.
    pub fn endangered(&self) -> impl Iterator<Item = Lit> {
        let domain = self.domain.iter().copied();
        domain.filter(|&lit| self.endangers(lit))
    }

    #[inline(always)]
    pub fn effect(&self, clause: &[Lit]) -> Effect {
        let mut effect = Effect::default();
        for &lit in clause {
            effect.satisfied |= self.image(lit) == Image::True;
            effect.endangered += u64::from(self.endangers(lit));
        }
        effect
    }
}
