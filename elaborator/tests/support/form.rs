//! Asserts that a text LRAT, LPR or LSR proof is valid and has the strict form that we promise to write.

use std::collections::{BTreeMap, BTreeSet};

use drat2lrat_elaborator::Format;

use super::Clause;
use super::naive::set;
use super::witness::{self, Witness};

pub fn assert_form(formula: &[Clause], target: Option<&[Clause]>, lrat: &str) {
    assert_form_as(Format::Lrat, formula, target, lrat);
}

pub fn assert_form_as(format: Format, formula: &[Clause], target: Option<&[Clause]>, lrat: &str) {
    assert!(lrat.is_empty() || lrat.ends_with('\n'));
    let mut live: BTreeMap<i32, Clause> = (1..).zip(formula.iter().cloned()).collect();
    let mut last_id = formula.len() as i32;
    // The clauses that the last addition used; before the first, any may be deleted.
    let mut used: BTreeSet<i32> = live.keys().copied().collect();
    let mut refuted = false;
    for line in lrat.lines() {
        assert!(!refuted, "a line follows the empty clause");
        let (id, rest) = line.split_once(' ').unwrap();
        let numbers = |text: &str| {
            text.split(' ')
                .map(|word| word.parse().unwrap())
                .collect::<Vec<i32>>()
        };
        if let Some(ids) = rest.strip_prefix("d ") {
            assert_eq!(id.parse(), Ok(last_id));
            for id in numbers(ids.strip_suffix(" 0").unwrap()) {
                assert!(
                    used.contains(&id),
                    "{line}: {id} is not deleted right after its last use"
                );
                assert!(live.remove(&id).is_some(), "{line}: {id} is not live");
            }
            used.clear();
            continue;
        }
        last_id += 1;
        assert_eq!(id.parse(), Ok(last_id));
        let numbers = numbers(rest);
        let [written, hints, []] = numbers.split(|&number| number == 0).collect::<Vec<_>>()[..]
        else {
            panic!("{line}: not two zeros");
        };
        let (lemma, witness) = witness::split(written, format);
        assert_eq!(set(lemma).len(), lemma.len(), "{line}: a repeat");
        assert!(
            lemma.iter().skip(1).is_sorted_by_key(|lit| lit.abs()),
            "{line}: not sorted"
        );
        if lemma.iter().any(|lit| lemma.contains(&-lit)) {
            assert!(
                target
                    .unwrap()
                    .iter()
                    .any(|clause| set(clause) == set(lemma))
                    && hints.is_empty()
            );
        } else {
            assert_hints(&live, (last_id, lemma), witness.as_ref(), hints, line);
        }
        used = hints.iter().map(|hint| hint.abs()).collect();
        live.insert(last_id, lemma.to_vec());
        refuted = lemma.is_empty();
    }
    let goals: BTreeSet<_> = target
        .unwrap_or_default()
        .iter()
        .map(|clause| set(clause))
        .collect();
    assert!(refuted || target.is_some());
    assert!(
        goals
            .iter()
            .all(|goal| live.values().any(|clause| set(clause) == *goal)),
        "the target is not live"
    );
    for (id, clause) in live {
        let is_last = refuted && (id == last_id || used.contains(&id));
        assert!(
            is_last || goals.contains(&set(&clause)),
            "{id} is never deleted"
        );
    }
}

fn assert_hints(
    live: &BTreeMap<i32, Clause>,
    (id, lemma): (i32, &[i32]),
    witness: Option<&Witness>,
    hints: &[i32],
    line: &str,
) {
    let mut chains = hints.split(|&hint| hint < 0);
    let mut falsified = set(lemma);
    let conflict = follow(live, lemma, &mut falsified, chains.next().unwrap(), line);
    let named: Vec<_> = hints
        .iter()
        .filter(|&&hint| hint < 0)
        .map(|hint| -hint)
        .collect();
    if conflict {
        assert!(witness.is_none(), "{line}: a witness on a RUP lemma");
        return assert!(named.is_empty(), "{line}: candidates after a conflict");
    }
    let rat = Witness::of_pivot(lemma[0]);
    witness.inspect(|witness| assert_plain(witness, &falsified, line));
    let witness = witness.unwrap_or(&rat);
    let changed = live.iter().filter(|(_, clause)| witness.changes(clause));
    let images: BTreeMap<i32, Clause> = changed
        .map(|(&id, clause)| (id, &clause[..]))
        .chain([(id, lemma)])
        .filter_map(|(id, clause)| Some((id, witness.image(clause)?)))
        .collect();
    assert!(named.iter().eq(images.keys()), "{line}: not {images:?}");
    for ((id, rest), chain) in images.into_iter().zip(chains) {
        let is_true = |lit: &i32| falsified.contains(&-lit) || rest.contains(&-lit);
        if rest.iter().any(is_true) {
            assert!(
                chain.is_empty(),
                "{line}: hints for the satisfied candidate {id}"
            );
        } else {
            let mut falsified = falsified.iter().copied().chain(rest).collect();
            assert!(
                follow(live, lemma, &mut falsified, chain, line),
                "{line}: no conflict for {id}"
            );
        }
    }
}

/// A witness has nothing in it that could be left out or said more simply.
fn assert_plain(witness: &Witness, falsified: &BTreeSet<i32>, line: &str) {
    let Witness { trues, pairs, .. } = witness;
    assert!(trues.len() + pairs.len() > 1, "{line}: a witness for RAT");
    let mut variables: Clause = trues.iter().map(|lit| lit.abs()).collect();
    // A pair on the pivot's variable overrules the pivot.
    variables
        .retain(|&variable| variable != trues[0].abs() || witness.of(trues[0]) == witness::TRUE);
    for &[from, to] in pairs {
        assert!(from > 0 && from != to, "{line}: the pair {from} {to}");
        assert!(
            !falsified.contains(&to) && !falsified.contains(&-to),
            "{line}: the image {to} is assigned"
        );
        variables.push(from);
    }
    assert_eq!(
        set(&variables).len(),
        variables.len(),
        "{line}: a variable twice"
    );
}

/// Follows hints that must each be unit, but for a conflict at the end. Says whether there is one.
fn follow(
    live: &BTreeMap<i32, Clause>,
    lemma: &[i32],
    falsified: &mut BTreeSet<i32>,
    chain: &[i32],
    line: &str,
) -> bool {
    for (place, hint) in chain.iter().enumerate() {
        let clause = &live[hint];
        assert!(
            set(clause).len() == clause.len() || set(clause) == set(lemma),
            "{line}: {hint} repeats a literal"
        );
        match clause
            .iter()
            .filter(|lit| !falsified.contains(lit))
            .collect::<Vec<_>>()[..]
        {
            [] => {
                assert_eq!(place + 1, chain.len(), "{line}: hints after the conflict");
                return true;
            }
            [&unit] => assert!(falsified.insert(-unit), "{line}: {hint} is satisfied"),
            _ => panic!("{line}: {hint} is not unit"),
        }
    }
    false
}
