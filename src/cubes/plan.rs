//! Which cubes are left, and which of them can be tried now.
//!
//! Each distinct cube is a node, and the empty cube is the root. The cubes of the list are the
//! root's *parts*, and a node that is split gets parts too. A node is tried when all of its parts
//! are proved, with those as its premises. A part has more literals than its whole, so no node
//! waits for itself.
//!
//! Nothing here is trusted. The plan asks the judge which cubes are proved, and a mistake in it can
//! only waste work or lose an answer.

use std::collections::{HashMap, HashSet, VecDeque};
use std::mem;
use std::path::PathBuf;

use super::cuber::parts_of;
use super::task::CubeTask;
use crate::cube_status::{CubeCounts, OpenCube};
use crate::judge::chain::digest::Digest;
use crate::judge::cubes::cube::{Cube, Subproblem};
use crate::judge::cubes::join::ProvedCubes;
use crate::judge::cubes::receipt::{CubeReceipt, HashedFormula};

const ROOT: usize = 0;

#[derive(Default)]
struct CubeNode {
    cube: Cube,
    /// The number of its first line in the list.
    index: Option<usize>,
    /// The nodes whose negations it may use: those of its whole that its cube allows, and then its
    /// own parts.
    premises: Vec<usize>,
    /// The nodes that wait for it.
    wholes: Vec<usize>,
    has_parts: bool,
    parts_left: usize,
    /// Its tasks that have not succeeded. A cube that the list repeats may have several proofs.
    tasks_left: usize,
    is_done: bool,
    /// Why it stays open.
    failure: Option<String>,
}

/// A task, until it is handed out.
struct PlannedTask {
    node: usize,
    given: Option<Box<GivenProof>>,
}

/// A proof that exists already, with the line of the list that it is for.
struct GivenProof {
    path: PathBuf,
    cube: Cube,
    index: usize,
}

pub struct CubePlan<'a> {
    formula: &'a HashedFormula,
    pub proved: ProvedCubes,
    /// The cubes that a cuber has made of a subproblem, under the digest of its receipt.
    splits: HashMap<Digest, Vec<Cube>>,
    nodes: Vec<CubeNode>,
    node_of: HashMap<Digest, usize>,
    /// All tasks so far, by their numbers.
    tasks: Vec<PlannedTask>,
    /// The tasks that can start. New ones go first, so that few cubes are half done at a time.
    ready: VecDeque<usize>,
    /// How many nodes wait for parts.
    waiting: u64,
    counts: CubeCounts,
}

impl<'a> CubePlan<'a> {
    /// Plans a list of cubes, after the receipts and splits of earlier runs. `proof_of` is asked
    /// for the proof of each line whose cube is not proved yet.
    pub fn new(
        formula: &'a HashedFormula,
        list: Vec<Cube>,
        proved: ProvedCubes,
        splits: HashMap<Digest, Vec<Cube>>,
        mut proof_of: impl FnMut(usize) -> Option<PathBuf>,
    ) -> Self {
        let mut plan = CubePlan {
            formula,
            proved,
            splits,
            nodes: vec![CubeNode::default()],
            node_of: HashMap::from([(Cube::default().digest(), ROOT)]),
            tasks: Vec::new(),
            ready: VecDeque::new(),
            waiting: 0,
            counts: CubeCounts::default(),
        };
        let mut given = Vec::new();
        for (cube, index) in list.into_iter().zip(1..) {
            let digest = cube.digest();
            let path = (!plan.proved.contains(&digest)).then(|| proof_of(index));
            let proof = path.flatten().map(|path| {
                let cube = cube.clone();
                Box::new(GivenProof { path, cube, index })
            });
            let (node, is_new) = plan.node(cube, digest);
            if is_new {
                plan.nodes[node].index = Some(index);
                plan.attach(node, ROOT);
            }
            if proof.is_some() {
                given.push(plan.add_task(node, proof));
            }
        }
        plan.nodes[ROOT].has_parts = true;
        plan.advance((0..plan.nodes.len()).collect());
        plan.counts.resumed = plan.counts.done;
        plan.ready = given.into_iter().chain(plan.ready).collect();
        plan
    }

    pub fn next_task(&mut self) -> Option<CubeTask> {
        let number = self.ready.pop_front()?;
        let PlannedTask { node, given } = &self.tasks[number];
        let problem = match given {
            None => self.problem(*node),
            Some(given) => Subproblem {
                cube: given.cube.clone(),
                premises: Vec::new(),
            },
        };
        Some(CubeTask {
            number,
            label: self.label(number),
            problem,
            proof: given.as_ref().map(|given| given.path.clone().into()),
        })
    }

    /// What messages call the cube of a task.
    pub fn label(&self, task: usize) -> String {
        let PlannedTask { node, given } = &self.tasks[task];
        let mut cube = self.describe(*node);
        let Some(given) = given else {
            return cube.to_string();
        };
        (cube.index, cube.is_cover) = (Some(given.index), false);
        format!("{cube}, {}", given.path.display())
    }

    pub fn has_given_proof(&self, task: usize) -> bool {
        self.tasks[task].given.is_some()
    }

    /// Ends a task whose receipt has been added to `proved`, or whose split has been noted.
    pub fn succeed(&mut self, task: usize) {
        let node = self.tasks[task].node;
        self.nodes[node].tasks_left -= 1;
        self.advance(vec![node]);
    }

    pub fn note_split(&mut self, of: Digest, cubes: Vec<Cube>) {
        self.splits.insert(of, cubes);
    }

    /// Ends a task, and leaves its cube open.
    pub fn fail(&mut self, task: usize, reason: String) {
        let PlannedTask { node, given } = &self.tasks[task];
        let file = given.as_ref().map(|it| format!("{}: ", it.path.display()));
        let reason = match file {
            Some(file) if !reason.starts_with(&file) => file + &reason,
            _ => reason,
        };
        self.nodes[*node].failure = Some(reason);
    }

    /// Has a task handed out again.
    pub fn retry(&mut self, task: usize) {
        self.ready.push_back(task);
    }

    pub fn counts(&self) -> CubeCounts {
        let total = self.nodes.len() as u64 - 1;
        let open = match self.nodes[ROOT].is_done {
            true => 0,
            false => total + 1 - self.counts.done - self.waiting,
        };
        CubeCounts {
            open,
            total,
            ..self.counts
        }
    }

    pub fn is_done(&self) -> bool {
        self.nodes[ROOT].is_done
    }

    /// The nodes that are not proved, and wait for no other.
    pub fn open_cubes(&self) -> Vec<OpenCube> {
        let is_open = |&node: &usize| !self.nodes[node].is_done && self.nodes[node].parts_left == 0;
        let open = (0..self.nodes.len()).filter(is_open);
        open.map(|node| self.describe(node)).collect()
    }

    fn describe(&self, node: usize) -> OpenCube {
        let node = &self.nodes[node];
        OpenCube {
            literals: node.cube.literals().to_vec(),
            index: node.index,
            is_cover: node.has_parts,
            reason: node.failure.clone(),
        }
    }

    fn problem(&self, node: usize) -> Subproblem {
        let cube_of = |&node: &usize| self.nodes[node].cube.clone();
        Subproblem {
            cube: cube_of(&node),
            premises: self.nodes[node].premises.iter().map(cube_of).collect(),
        }
    }

    /// The node of a cube, and whether it is new.
    fn node(&mut self, cube: Cube, digest: Digest) -> (usize, bool) {
        let next = self.nodes.len();
        let node = *self.node_of.entry(digest).or_insert(next);
        if node == next {
            self.nodes.push(CubeNode {
                cube,
                ..CubeNode::default()
            });
        }
        (node, node == next)
    }

    fn attach(&mut self, part: usize, whole: usize) {
        self.nodes[whole].premises.push(part);
        self.nodes[whole].has_parts = true;
        if !self.nodes[part].is_done {
            self.nodes[part].wholes.push(whole);
            self.waiting += u64::from(self.nodes[whole].parts_left == 0);
            self.nodes[whole].parts_left += 1;
        }
    }

    fn add_task(&mut self, node: usize, given: Option<Box<GivenProof>>) -> usize {
        self.nodes[node].tasks_left += 1;
        self.tasks.push(PlannedTask { node, given });
        self.tasks.len() - 1
    }

    /// Looks at nodes that may have nothing left to wait for, from the last to the first. Such a
    /// node is proved, has a split on record, or needs a task.
    fn advance(&mut self, mut nodes: Vec<usize>) {
        while let Some(node) = nodes.pop() {
            let it = &self.nodes[node];
            if it.is_done || it.parts_left > 0 || it.tasks_left > 0 {
                continue;
            }
            if self.proved.contains(&it.cube.digest()) {
                self.nodes[node].is_done = true;
                self.counts.done += u64::from(node != ROOT);
                for whole in mem::take(&mut self.nodes[node].wholes) {
                    self.nodes[whole].parts_left -= 1;
                    if self.nodes[whole].parts_left == 0 {
                        self.waiting -= 1;
                        nodes.push(whole);
                    }
                }
            } else if let Some(parts) = self.recorded_parts(node) {
                nodes.push(node);
                nodes.extend(self.split(node, parts));
            } else {
                let task = self.add_task(node, None);
                self.ready.push_front(task);
            }
        }
    }

    fn recorded_parts(&self, node: usize) -> Option<Vec<Cube>> {
        let problem = (!self.splits.is_empty()).then(|| self.problem(node))?;
        let digest = CubeReceipt::digest_for(self.formula, &problem);
        Some(parts_of(&problem, self.splits.get(&digest)?)).filter(|parts| !parts.is_empty())
    }

    /// Gives a node more parts, and returns those that are new. They inherit its premises, since a
    /// part of a cover has to refute only what the earlier parts have left.
    fn split(&mut self, whole: usize, parts: Vec<Cube>) -> Vec<usize> {
        self.counts.split += 1;
        let (inherited, mut new) = (self.nodes[whole].premises.clone(), Vec::new());
        for cube in parts {
            let excluded: HashSet<i32> = cube.negation().into_iter().collect();
            let digest = cube.digest();
            let (part, is_new) = self.node(cube, digest);
            if is_new {
                let is_allowed = |premise: &usize| {
                    let mut literals = self.nodes[*premise].cube.literals().iter();
                    literals.all(|literal| !excluded.contains(literal))
                };
                self.nodes[part].premises = inherited.iter().copied().filter(is_allowed).collect();
                new.push(part);
            }
            self.attach(part, whole);
        }
        new
    }
}
