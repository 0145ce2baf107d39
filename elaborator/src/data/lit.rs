//! Literals over densely numbered variables, and tables indexed by them.
//!
//! The number that the files use for a variable is its name. Names can be huge and sparse, so the
//! forward pass numbers the variables itself, and tables stay as small as the set of variables in
//! use.

use std::ops::{Index, IndexMut, Not};

/// A variable. Variables are numbered from 1 in order of first appearance, whatever their names.
/// One that no live clause holds may be reused for another name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Var(pub(crate) u32);

/// A variable or its negation. The two are neighbours in every table.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
)]
#[repr(transparent)]
pub(crate) struct Lit(pub(crate) u32);

impl Lit {
    /// A literal of variable 0, which no clause holds.
    pub(crate) const NONE: Lit = Lit(0);
    /// In a substitution, variable 0 stands for the constants.
    pub(crate) const FALSE: Lit = Lit(0);
    pub(crate) const TRUE: Lit = Lit(1);

    #[inline]
    pub(crate) fn new(var: Var, negative: bool) -> Lit {
        Lit(var.0 << 1 | u32::from(negative))
    }

    #[inline]
    pub(crate) fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal's term in the hash of a clause, which is a sum and so ignores order. The
    /// function is far enough from linear that sums rarely collide.
    #[inline]
    pub(crate) fn scatter(self) -> u32 {
        let spread = u64::from(self.0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
    }
}

/// The hash of a clause without repeats.
#[inline]
pub(crate) fn hash(clause: &[Lit]) -> u32 {
    let shares = clause.iter().map(|lit| lit.scatter());
    shares.fold(0, u32::wrapping_add)
}

/// The number that the files use for each variable.
#[derive(Clone, Debug)]
pub(crate) struct Names(Vec<u32>);

impl Names {
    /// The name of a variable that is not in use.
    pub(crate) const NO_NAME: u32 = 0;

    pub(crate) fn new() -> Self {
        Names(vec![0])
    }

    /// The names that [`Names::as_table`] has returned.
    pub(crate) fn from_table(table: &[u32]) -> Self {
        Names(table.to_vec())
    }

    pub(crate) fn as_table(&self) -> &[u32] {
        &self.0
    }

    /// Adds a variable with this name.
    pub(crate) fn push(&mut self, name: u32) -> Var {
        self.0.push(name);
        Var(self.len() as u32)
    }

    /// How many variables there are.
    pub(crate) fn len(&self) -> usize {
        self.0.len() - 1
    }

    /// Names the next variable, or renames an earlier one.
    pub(crate) fn set(&mut self, var: Var, name: u32) {
        match self.0.get_mut(var.0 as usize) {
            Some(known) => *known = name,
            None => self.0.push(name),
        }
    }

    #[inline]
    pub(crate) fn of_variable(&self, var: Var) -> u32 {
        self.0[var.0 as usize]
    }

    /// A literal as the files write it.
    #[inline]
    pub(crate) fn of(&self, lit: Lit) -> i32 {
        let name = self.of_variable(lit.var()) as i32;
        debug_assert_ne!(name as u32, Names::NO_NAME);
        if lit.is_negative() { -name } else { name }
    }

    /// A clause as the files write it.
    #[inline]
    pub(crate) fn of_all(&self, clause: &[Lit]) -> impl Iterator<Item = i32> {
        clause.iter().map(|&lit| self.of(lit))
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

macro_rules! table {
    ($(#[$doc:meta])* $name:ident, $key:ty, $per_variable:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub(crate) struct $name<T>(pub(crate) Vec<T>);

        impl<T: Clone> $name<T> {
            /// A table for the variables up to `variables`.
            pub(crate) fn new(variables: usize, value: T) -> Self {
                Self(vec![value; (variables + 1) * $per_variable])
            }

            /// Makes room for the variables up to `variables`.
            #[inline]
            pub(crate) fn grow(&mut self, variables: usize, value: T) {
                if self.0.len() < (variables + 1) * $per_variable {
                    self.0.resize((variables + 1) * $per_variable, value);
                }
            }
        }

        impl<T: bytemuck::Zeroable> $name<T> {
            /// Like `new`, but the system provides each page only once it is used.
            pub(crate) fn zeroed(variables: usize) -> Self {
                Self(bytemuck::zeroed_vec((variables + 1) * $per_variable))
            }
        }

        impl<T> Index<$key> for $name<T> {
            type Output = T;

            #[inline]
            fn index(&self, key: $key) -> &T {
                &self.0[key.0 as usize]
            }
        }

        impl<T> IndexMut<$key> for $name<T> {
            #[inline]
            fn index_mut(&mut self, key: $key) -> &mut T {
                &mut self.0[key.0 as usize]
            }
        }
    };
}

table!(
    /// A value for each literal.
    PerLit, Lit, 2
);
table!(
    /// A value for each variable.
    PerVar, Var, 1
);

/// A set of literals that empties in constant time. The members are those whose stamp is `current`.
#[derive(Debug)]
pub(crate) struct LitSet {
    stamps: PerLit<u32>,
    current: u32,
}

impl LitSet {
    pub(crate) fn new(variables: usize) -> Self {
        LitSet {
            stamps: PerLit::new(variables, 0),
            current: 1,
        }
    }

    #[inline]
    pub(crate) fn grow(&mut self, variables: usize) {
        self.stamps.grow(variables, 0);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.current == u32::MAX {
            self.stamps.0.fill(0);
            self.current = 0;
        }
        self.current += 1;
    }

    /// Adds a literal, and says whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, lit: Lit) -> bool {
        std::mem::replace(&mut self.stamps[lit], self.current) != self.current
    }

    #[inline]
    pub(crate) fn contains(&self, lit: Lit) -> bool {
        self.stamps[lit] == self.current
    }

    /// Makes the set hold exactly these literals.
    #[inline]
    pub(crate) fn assign(&mut self, literals: &[Lit]) {
        self.clear();
        for &lit in literals {
            self.stamps[lit] = self.current;
        }
    }
}
