//! Imports go one way, in every crate.
//!
//! A module depends on the modules that define what it names, however that is re-exported. Within
//! each module, its own items and each of its submodules, taken whole, must have no circle. Unit
//! tests are left out.

mod graph;
mod modules;

use std::fs;
use std::path::Path;

use graph::circles;
use modules::Crate;

#[test]
fn no_crate_has_a_circle() {
    let roots = [
        "checker/src/lib.rs",
        "checker/src/bin/drat2lrat-check.rs",
        "elaborator/src/lib.rs",
        "python/src/lib.rs",
        "src/lib.rs",
        "src/bin/drat2lrat/main.rs",
    ];
    let mut found = String::new();
    for root in roots {
        for circle in circles(&Crate::read(Path::new(root))) {
            found += &format!("\n{root}: {circle}");
        }
    }
    assert!(found.is_empty(), "imports run in circles:{found}");
}

fn circles_in(source: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("lib.rs");
    fs::write(&root, source).unwrap();
    circles(&Crate::read(&root))
}

#[test]
fn a_circle_is_found_however_it_is_spelled() {
    for back in [
        "use crate::a::A;",
        "use super::{a::{self as other}};",
        "use crate::Renamed;",
        "use crate::Globbed;",
        "fn f() { println!(\"{:?}\", crate::a::A::new()); }",
        "mod inner { use super::super::a::A; }",
        "pub use crate::a::A; fn f(_: A) {}",
    ] {
        let found = circles_in(&format!(
            "pub use a::A as Renamed; pub use a::*;
             mod a {{ use crate::b::B; pub struct A; pub enum Globbed {{}} }}
             mod b {{ pub struct B; {back} }}"
        ));
        assert_eq!(found.len(), 1, "{back}: {found:?}");
        assert!(found[0].starts_with("crate::a names crate::b::B, and crate::b"));
    }
}

#[test]
fn a_module_and_its_submodule_can_form_a_circle() {
    let source = "struct Whole(part::Part); mod part { use super::Whole; pub struct Part; }";
    assert_eq!(circles_in(source).len(), 1);
}

#[test]
fn re_exports_comments_and_unit_tests_form_no_circle() {
    let source = "pub use {a::A, b::B};
        mod a { use crate::B; pub struct A; }
        mod b {
            /// Unlike [`crate::a::A`].
            pub struct B;
            #[cfg(test)]
            mod tests { use crate::a::A; }
        }";
    assert_eq!(circles_in(source), [""; 0]);
}
