#![no_main]

use drat2lrat::sys::child::Exit;
use drat2lrat::testing::answer::{Claimed, examine};
use drat2lrat::{Control, Formula};

libfuzzer_sys::fuzz_target!(|output: &[u8]| {
    let mut formula = Formula::default();
    formula.clauses = vec![vec![1, 2], vec![-1, 2], vec![1, -2], vec![-1, -2]];
    for code in [0, 10, 20] {
        let answer = examine(&formula, Exit::Code(code), output, &Control::default());
        assert!(!matches!(answer, Ok(Ok(Claimed::Satisfiable))));
    }
});
