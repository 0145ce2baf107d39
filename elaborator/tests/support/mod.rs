//! What the property tests share: the definitions written out naively, random proofs, and a judge
//! of the LRAT that we write.

#![allow(dead_code, reason = "each test program uses a part")]

pub mod form;
pub mod naive;
pub mod random;
pub mod shapes;
pub mod witness;

use drat2lrat_elaborator::{
    Batch, Deletions, DimacsReader, DratReader, DratWriter, Encoding, Engine, Input, LaneWidth,
    Options, Position, Proof, Propagation, Step, StepKind, Tuning,
};
use fastrand::Rng;

pub type Clause = Vec<i32>;

/// A formula and the steps of a DRAT, DPR or DSR proof.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub formula: Vec<Clause>,
    pub steps: Vec<(StepKind, Clause)>,
}

impl Case {
    /// Reads a DIMACS formula and a DRAT proof.
    pub fn parse(formula: impl AsRef<[u8]>, drat: impl AsRef<[u8]>) -> Case {
        let (mut case, mut batch) = (Case::default(), Batch::default());
        let mut formula = DimacsReader::new(formula.as_ref(), Input::Formula);
        while formula.read_batch(&mut batch).unwrap() {
            case.formula
                .extend(batch.steps().map(|step| step.literals.to_vec()));
        }
        let mut drat = DratReader::new(drat.as_ref(), None);
        while drat.read_batch(&mut batch).unwrap() {
            case.steps.extend(
                batch
                    .steps()
                    .map(|step| (step.kind, step.literals.to_vec())),
            );
        }
        case
    }

    /// The steps as text DRAT.
    pub fn drat(&self) -> String {
        String::from_utf8(self.written(Encoding::Text)).unwrap()
    }

    /// The steps as a file.
    pub fn written(&self, encoding: Encoding) -> Vec<u8> {
        let mut writer = DratWriter::new(Vec::new(), encoding);
        for (kind, clause) in &self.steps {
            writer.step(*kind, clause).unwrap();
        }
        writer.finish().unwrap()
    }

    /// Hands the case to the elaborator, a step on each line.
    pub fn load(&self, target: Option<&[Clause]>, options: &Options) -> Proof {
        let steps = self
            .steps
            .iter()
            .zip(1..)
            .map(|((kind, literals), line)| Step {
                kind: *kind,
                literals,
                position: Position::Line(line),
            });
        Proof::from_steps(&self.formula, steps, target, options, &()).unwrap()
    }
}

/// Runs a property on many seeds, which go through all combinations of engine and threads.
pub fn for_each_seed(property: impl Fn(&mut Rng, &mut Options)) {
    const ENGINES: [(Engine, LaneWidth); 5] = [
        (Engine::Scalar, LaneWidth::Portable),
        (Engine::Lanes, LaneWidth::Portable),
        (Engine::Lanes, LaneWidth::Avx2),
        (Engine::Lanes, LaneWidth::Avx512),
        (Engine::Auto, LaneWidth::Avx512),
    ];
    let seeds = std::env::var("DRAT2LRAT_SEEDS").map_or(600, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed as u64);
        let mut options = Options::default();
        (options.engine, options.lane_width) = ENGINES[seed % 5];
        options.threads = 1 + seed % 3;
        options.deletions = [Deletions::Lenient, Deletions::Strict][seed % 2];
        if rng.u8(..8) == 0 {
            options.propagation = Propagation::Plain;
        }
        // 7 is coprime to the periods above, so each combination comes with both tunings.
        if seed % 7 < 3 {
            options.tuning = Tuning::TINY;
        }
        property(&mut rng, &mut options);
    }
}

pub fn dimacs(formula: &[Clause]) -> String {
    let variables = formula
        .iter()
        .flatten()
        .map(|lit| lit.abs())
        .max()
        .unwrap_or(0);
    let line = |clause: &Clause| {
        clause
            .iter()
            .map(|lit| format!("{lit} "))
            .collect::<String>()
            + "0\n"
    };
    format!("p cnf {variables} {}\n", formula.len()) + &formula.iter().map(line).collect::<String>()
}
