//! How a witness is written after its lemma: `p literals [p trues [p pairs]]`.

/// What may follow a lemma, from the second appearance of its first literal on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Witnesses {
    /// Nothing: a repeated literal is a repeated literal.
    None,
    /// Literals that become true.
    Assignment,
    /// Literals that become true and, after the third appearance, pairs of a literal and its image.
    Substitution,
}

/// The literals of a step, taken apart. All three are as written, repeats included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witnessed<'a> {
    /// The clause. Its first literal is the pivot.
    pub lemma: &'a [i32],
    /// What the witness makes true, starting with the pivot. Without a witness this is empty.
    pub trues: &'a [i32],
    /// The literals that the witness replaces, each with its image.
    pub pairs: &'a [[i32; 2]],
}

/// The last literal of a substitution, which has no image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the witness ends in half a pair: the literal {0} has no image")]
pub struct HalfPair(i32);

impl Witnesses {
    /// Takes the literals of a step apart. No reader delivers a step on which this fails.
    ///
    /// ```
    /// use drat2lrat_elaborator::Witnesses;
    ///
    /// let step = Witnesses::Substitution.split(&[1, 5, 1, -2, 1, 3, 4])?;
    /// assert_eq!((step.lemma, step.trues), (&[1, 5][..], &[1, -2][..]));
    /// assert_eq!(step.pairs, [[3, 4]]);
    /// # Ok::<(), drat2lrat_elaborator::HalfPair>(())
    /// ```
    #[inline]
    pub fn split(self, literals: &[i32]) -> Result<Witnessed<'_>, HalfPair> {
        let (lemma, witness) = literals.split_at(self.clause(literals).len());
        let trues = match self {
            Witnesses::Substitution => until_pivot_returns(witness),
            _ => witness,
        };
        let rest = witness.get(trues.len() + 1..).unwrap_or_default();
        match rest.as_chunks() {
            (_, &[half]) => Err(HalfPair(half)),
            (pairs, _) => Ok(Witnessed {
                lemma,
                trues,
                pairs,
            }),
        }
    }

    /// The clause that a step adds or deletes, without its witness.
    #[inline]
    pub fn clause(self, literals: &[i32]) -> &[i32] {
        match self {
            Witnesses::None => literals,
            _ => until_pivot_returns(literals),
        }
    }

    /// The richest kind of witness that these literals could be read as having.
    #[inline]
    pub(crate) fn shown_by(literals: &[i32]) -> Witnesses {
        let Some((pivot, rest)) = literals.split_first() else {
            return Witnesses::None;
        };
        let returns = |count, literal| count + u32::from(literal == pivot);
        match rest.iter().fold(0, returns) {
            0 => Witnesses::None,
            1 => Witnesses::Assignment,
            _ => Witnesses::Substitution,
        }
    }
}

#[inline]
fn until_pivot_returns(literals: &[i32]) -> &[i32] {
    let Some((pivot, rest)) = literals.split_first() else {
        return literals;
    };
    let others = rest.iter().position(|literal| literal == pivot);
    others.map_or(literals, |others| &literals[..=others])
}
