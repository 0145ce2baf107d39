//! A cube, and the claim that is made about it.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::judge::chain::digest::Digest;

/// Literals in the order in which they were written. They may repeat or contradict each other, but
/// none is 0 or `i32::MIN`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Vec<i32>")]
pub struct Cube(Vec<i32>);

impl TryFrom<Vec<i32>> for Cube {
    type Error = &'static str;

    fn try_from(literals: Vec<i32>) -> Result<Self, Self::Error> {
        match literals.contains(&0) || literals.contains(&i32::MIN) {
            true => Err("a cube holds a number that is no literal"),
            false => Ok(Cube(literals)),
        }
    }
}

impl Cube {
    pub fn literals(&self) -> &[i32] {
        &self.0
    }

    /// The clause that is false exactly where the cube is true.
    pub fn negation(&self) -> Vec<i32> {
        self.0.iter().map(|literal| -literal).collect()
    }

    /// Names the set of its literals: the digest of its line, in ascending order without repeats.
    pub fn digest(&self) -> Digest {
        let mut set = self.0.clone();
        set.sort_unstable();
        set.dedup();
        Digest::of_bytes(format!("{}\n", Cube(set)))
    }
}

/// Its line in a list of cubes, such as `a 1 -2 0`.
impl Display for Cube {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a ")?;
        self.0.iter().try_for_each(|it| write!(f, "{it} "))?;
        f.write_str("0")
    }
}

/// A formula with a unit clause for each literal of `cube`, and then the negation of each premise.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Subproblem {
    pub cube: Cube,
    pub premises: Vec<Cube>,
}
