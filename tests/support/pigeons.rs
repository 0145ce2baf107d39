//! The pigeonhole formula, and its short refutations with witnesses.

/// `holes + 1` pigeons in `holes` holes.
pub fn formula(holes: i32) -> Vec<Vec<i32>> {
    let sits = |pigeon, hole| sits(holes, pigeon, hole);
    let mut formula = Vec::<Vec<i32>>::new();
    for pigeon in 0..=holes {
        formula.push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            formula.extend((0..holes).map(|hole| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    formula
}

/// The last hole can be kept for the last pigeon: any other that sits there trades places with it,
/// which takes a PR lemma for each place.
pub fn dpr(holes: i32) -> String {
    refutation(holes, |lemmas, [taken, kept], pairs| {
        for &[own, other] in pairs {
            lemmas.push(vec![-taken, -other, -taken, -other, own, kept]);
        }
        lemmas.push(vec![-taken]);
    })
}

/// The same with one SR lemma, which swaps the two pigeons.
pub fn dsr(holes: i32) -> String {
    refutation(holes, |lemmas, [taken, kept], pairs| {
        let mut lemma = vec![-taken, -taken, kept, -taken];
        lemma.extend(
            pairs
                .iter()
                .flat_map(|&[own, other]| [own, other, other, own]),
        );
        lemmas.push(lemma);
    })
}

/// `evict` gets the variables of one pigeon and of the last, for the last hole and for each other.
fn refutation(holes: i32, evict: impl Fn(&mut Vec<Vec<i32>>, [i32; 2], &[[i32; 2]])) -> String {
    let mut lemmas = Vec::new();
    for last in (2..=holes).rev() {
        for pigeon in 0..last {
            let both = |hole| [pigeon, last].map(|it| sits(holes, it, hole));
            evict(
                &mut lemmas,
                both(last - 1),
                &Vec::from_iter((0..last - 1).map(both)),
            );
        }
    }
    lemmas.push(Vec::new());
    lines(&lemmas)
}

fn sits(holes: i32, pigeon: i32, hole: i32) -> i32 {
    pigeon * holes + hole + 1
}

/// A formula as text.
pub fn dimacs(clauses: &[Vec<i32>]) -> String {
    let variables = clauses.iter().flatten().map(|lit| lit.abs()).max();
    format!(
        "p cnf {} {}\n{}",
        variables.unwrap_or(0),
        clauses.len(),
        lines(clauses)
    )
}

/// Clauses as text, without a header.
pub fn lines(clauses: &[Vec<i32>]) -> String {
    let line =
        |clause: &Vec<i32>| String::from_iter(clause.iter().map(|lit| format!("{lit} "))) + "0\n";
    clauses.iter().map(line).collect()
}
