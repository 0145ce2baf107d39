//! What the witness of a PR or SR step means, with a reader of its own.

use std::collections::BTreeMap;

use drat2lrat_elaborator::Format;

use super::Clause;

/// Stands for the constant in an image. Its negation is false.
pub const TRUE: i32 = i32::MAX;

#[derive(Clone, Debug)]
pub struct Witness {
    /// As written, from the pivot on.
    pub trues: Vec<i32>,
    pub pairs: Vec<[i32; 2]>,
    /// The variables that it gives two values.
    pub two_values: Vec<i32>,
    images: BTreeMap<i32, i32>,
}

/// The clause of a step, and its witness.
pub fn split(written: &[i32], format: Format) -> (&[i32], Option<Witness>) {
    let mut pivots = (1..written.len()).filter(|&place| written[place] == written[0]);
    let (second, third) = match format.without_ids() {
        Format::Dpr => (pivots.next(), None),
        Format::Dsr => (pivots.next(), pivots.next()),
        _ => (None, None),
    };
    let Some(second) = second else {
        return (written, None);
    };
    let trues = &written[second..third.unwrap_or(written.len())];
    let pairs = third.map_or(&[][..], |third| written[third + 1..].as_chunks().0);
    let witness = Witness::new(trues.to_vec(), pairs.to_vec());
    (&written[..second], Some(witness))
}

impl Witness {
    pub fn new(trues: Vec<i32>, pairs: Vec<[i32; 2]>) -> Self {
        let is_overruled = pairs.iter().any(|pair| pair[0].abs() == trues[0].abs());
        let counting = trues
            .iter()
            .filter(|&&lit| lit != trues[0] || !is_overruled);
        let (mut images, mut two_values) = (BTreeMap::new(), Vec::new());
        for [from, to] in counting.map(|&lit| [lit, TRUE]).chain(pairs.clone()) {
            images.insert(-from, -to);
            if images.insert(from, to).is_some_and(|before| before != to) {
                two_values.push(from.abs());
            }
        }
        Witness {
            trues,
            pairs,
            two_values,
            images,
        }
    }

    /// The witness of a RAT step.
    pub fn of_pivot(pivot: i32) -> Self {
        Witness::new(vec![pivot], Vec::new())
    }

    /// The step with this witness. The lemma must start with the pivot.
    pub fn written(&self, lemma: &[i32]) -> Clause {
        let separator = &lemma[..self.pairs.len().min(1)];
        [lemma, &self.trues, separator, self.pairs.as_flattened()].concat()
    }

    pub fn of(&self, lit: i32) -> i32 {
        self.images.get(&lit).copied().unwrap_or(lit)
    }

    pub fn changes(&self, clause: &[i32]) -> bool {
        clause.iter().any(|&lit| self.of(lit) != lit)
    }

    /// The clause under the witness without its false literals, unless a literal becomes true.
    pub fn image(&self, clause: &[i32]) -> Option<Clause> {
        let image = clause.iter().map(|&lit| self.of(lit));
        let image: Clause = image.filter(|&lit| lit != -TRUE).collect();
        (!image.contains(&TRUE)).then_some(image)
    }
}
