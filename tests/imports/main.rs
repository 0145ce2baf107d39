//! The structure of the code: imports go one way, and a type's name is defined once in its crate.
//!
//! A module depends on the modules that define what it names, however that is re-exported. Within
//! each module, its own items and each of its submodules, taken whole, must have no circle. Unit
//! tests are left out.

mod graph;
mod modules;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use graph::{circles, foreign_paths};
use modules::Crate;

/// The root file of each crate.
const ROOTS: [&str; 7] = [
    "checker/certified/src/lib.rs",
    "checker/src/lib.rs",
    "checker/src/bin/drat2lrat-check.rs",
    "elaborator/src/lib.rs",
    "python/src/lib.rs",
    "src/lib.rs",
    "src/bin/drat2lrat/main.rs",
];

#[test]
fn no_crate_has_a_circle() {
    let mut found = String::new();
    for root in ROOTS {
        for circle in circles(&Crate::read(Path::new(root))) {
            found += &format!("\n{root}: {circle}");
        }
    }
    assert!(found.is_empty(), "imports run in circles:{found}");
}

#[test]
fn the_command_and_the_python_package_import_only_the_library() {
    for root in ["src/bin/drat2lrat/main.rs", "python/src/lib.rs"] {
        let paths = foreign_paths(&Crate::read(Path::new(root)), "crate");
        assert!(paths.is_empty(), "{root} names {paths:?}");
    }
}

#[test]
fn the_judge_takes_from_the_elaborator_what_the_manual_lists() {
    let manual = fs::read_to_string("docs/trust.md").unwrap();
    let heading = "### What the judge takes from the elaborator";
    let section = manual.split_once(heading).unwrap().1.split("\n#").next();
    let rows = section.unwrap().lines().filter(|it| it.starts_with("| `"));
    let first_cells = rows.map(|row| row.split('|').nth(1).unwrap());
    let listed = first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));

    let paths = foreign_paths(&Crate::read(Path::new("src/lib.rs")), "crate::judge");
    let into_elaborator = paths.iter().filter(|it| it[0] == "drat2lrat_elaborator");
    let imported = into_elaborator.filter_map(|path| Some(path.get(1)?.as_str()));
    assert_eq!(BTreeSet::from_iter(imported), BTreeSet::from_iter(listed));
}

#[test]
fn no_two_types_of_one_crate_share_a_name() {
    let mut found = String::new();
    for root in ROOTS {
        for (name, modules) in shared_names(&Crate::read(Path::new(root))) {
            found += &format!("\n{root}: {name} in {}", modules.join(" and "));
        }
    }
    assert!(found.is_empty(), "types share a name:{found}");
}

/// Each name of a type that several modules define, with those modules. The module `released` does
/// not count: it keeps the names that earlier releases made public.
fn shared_names(source: &Crate) -> BTreeMap<String, Vec<String>> {
    let mut homes = BTreeMap::<String, Vec<String>>::new();
    for (path, module) in &source.modules {
        if !path.iter().any(|segment| segment == "released") {
            for name in &module.types {
                homes.entry(name.clone()).or_default().push(path.join("::"));
            }
        }
    }
    homes.retain(|_, modules| modules.len() > 1);
    homes
}

fn crate_of(source: &str) -> Crate {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("lib.rs");
    fs::write(&root, source).unwrap();
    Crate::read(&root)
}

fn circles_in(source: &str) -> Vec<String> {
    circles(&crate_of(source))
}

#[test]
fn a_name_from_the_elaborator_is_found_however_it_is_spelled() {
    for inner in [
        "use drat2lrat_elaborator::Core;",
        "pub use drat2lrat_elaborator::Core;",
        "use drat2lrat_elaborator as other; fn f(_: other::Core) {}",
        "fn f(_: crate::Renamed) {}",
    ] {
        let source = crate_of(&format!(
            "pub use drat2lrat_elaborator::{{Core as Renamed, Proof}}; mod a {{ {inner} }}"
        ));
        let paths = foreign_paths(&source, "crate::a");
        let names = Vec::from_iter(paths.iter().filter_map(|path| path.get(1)));
        assert_eq!(names, ["Core"], "{inner}");
    }
}

#[test]
fn a_shared_name_is_found_unless_it_is_released_or_an_associated_type() {
    let source = crate_of(
        "mod a { struct Twice; struct Once; impl Not for Once { type Output = (); } }
         mod b { pub enum Twice {} impl Not for Twice { type Output = (); } }
         mod released { pub type Once = (); }",
    );
    assert_eq!(Vec::from_iter(shared_names(&source).keys()), ["Twice"]);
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
