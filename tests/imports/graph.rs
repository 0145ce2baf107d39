//! Resolves paths to the modules that define them, and finds the circles.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::modules::{Crate, Segments};

/// What a name stands for: a module, an item of one, or a path into another of our crates.
enum Meaning {
    Module(Segments),
    ItemOf(Segments),
    Foreign(Segments),
}

/// For each node its successors, each with a sentence that gives one cause of the edge.
type Graph = BTreeMap<Segments, BTreeMap<Segments, String>>;

/// Describes circles, no two of which share their first edge.
pub fn circles(source: &Crate) -> Vec<String> {
    let mut found = Vec::new();
    for mut graph in graphs(source).into_values() {
        for start in graph.keys().cloned().collect::<Vec<_>>() {
            while let Some(circle) = shortest_circle(&graph, &start) {
                let causes: Vec<_> = (circle.windows(2))
                    .map(|edge| graph[&edge[0]][&edge[1]].as_str())
                    .collect();
                found.push(causes.join(", and "));
                graph.get_mut(&start).unwrap().remove(&circle[1]);
            }
        }
    }
    found
}

/// The paths into the elaborator and the checker that the modules under `folder` name or re-export,
/// directly or through a re-export elsewhere in the crate.
pub fn foreign_paths(source: &Crate, folder: &str) -> BTreeSet<Segments> {
    let folder = Vec::from_iter(folder.split("::").map(str::to_owned));
    assert!(source.modules.contains_key(&folder), "no {folder:?}");
    let mut found = BTreeSet::new();
    for (user, module) in source.modules.iter().filter(|it| it.0.starts_with(&folder)) {
        let imports = module.imports.values().chain(&module.globs);
        for path in module.mentions.iter().chain(imports) {
            if let Some(Meaning::Foreign(path)) = resolve(source, user, path, &mut Vec::new()) {
                found.insert(path);
            }
        }
    }
    found
}

/// For each module, the dependencies among its own items and its submodules.
fn graphs(source: &Crate) -> BTreeMap<Segments, Graph> {
    let mut graphs = BTreeMap::<_, Graph>::new();
    for (user, module) in &source.modules {
        // A single word may be a variable that is named like a submodule.
        let is_path = |path: &&Segments| path.len() > 1 || module.imports.contains_key(&path[0]);
        for path in module.mentions.iter().filter(is_path) {
            let Some(Meaning::Module(used) | Meaning::ItemOf(used)) =
                resolve(source, user, path, &mut Vec::new())
            else {
                continue;
            };
            let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
            let [from, to] = [user, &used].map(|path| path[..path.len().min(shared + 1)].to_vec());
            if from != to {
                let graph = graphs.entry(user[..shared].to_vec()).or_default();
                let cause = format!("{} names {}", user.join("::"), path.join("::"));
                graph.entry(from).or_default().insert(to, cause);
            }
        }
    }
    graphs
}

/// The meaning of a path in a module, unless it leads out of the project.
///
/// `open` holds the look-ups that are under way, since imports can lead back to themselves.
fn resolve(
    source: &Crate,
    module: &Segments,
    path: &[String],
    open: &mut Vec<(Segments, String)>,
) -> Option<Meaning> {
    let Some((name, rest)) = path.split_first() else {
        return Some(Meaning::Module(module.clone()));
    };
    let content = &source.modules[module];
    let submodule = [&module[..], &path[..1]].concat();
    let is_submodule = source.modules.contains_key(&submodule);
    let question = (module.clone(), name.clone());
    let meaning = match name.as_str() {
        "crate" => Meaning::Module(module[..1].to_vec()),
        "drat2lrat_checker" | "drat2lrat_elaborator" => Meaning::Foreign(vec![name.clone()]),
        "self" => Meaning::Module(module.clone()),
        "super" => Meaning::Module(module[..module.len() - 1].to_vec()),
        _ if content.items.contains(name) && (rest.is_empty() || !is_submodule) => {
            Meaning::ItemOf(module.clone())
        }
        _ if is_submodule => Meaning::Module(submodule),
        _ if open.contains(&question) => return None,
        _ => {
            let globbed = content.globs.iter().map(|glob| [glob, &path[..1]].concat());
            let mut imports = content
                .imports
                .get(name)
                .cloned()
                .into_iter()
                .chain(globbed);
            open.push(question);
            let meaning = imports.find_map(|path| resolve(source, module, &path, open));
            open.pop();
            meaning?
        }
    };
    match meaning {
        Meaning::Module(module) => resolve(source, &module, rest, open),
        Meaning::Foreign(start) => Some(Meaning::Foreign([&start[..], rest].concat())),
        item => Some(item),
    }
}

/// The nodes of a shortest walk from `start` back to it, which is at both ends.
fn shortest_circle(graph: &Graph, start: &Segments) -> Option<Vec<Segments>> {
    let mut walks = VecDeque::from([vec![start.clone()]]);
    let mut seen = Vec::new();
    while let Some(walk) = walks.pop_front() {
        for next in graph.get(walk.last()?).into_iter().flat_map(BTreeMap::keys) {
            let longer = [&walk[..], std::slice::from_ref(next)].concat();
            if next == start {
                return Some(longer);
            }
            if !seen.contains(&next) {
                seen.push(next);
                walks.push_back(longer);
            }
        }
    }
    None
}
