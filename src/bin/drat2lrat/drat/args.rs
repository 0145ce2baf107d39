use std::env;

use anyhow::{Result, bail};
use drat2lrat_elaborator::{Engine, LaneWidth, Options};

use crate::common::Resources;

/// The elaborator's default rules, with the threads, memory and lanes that this run may use.
pub fn default_options(resources: &Resources) -> Result<Options> {
    let mut options = Options::default();
    options.threads = resources.threads();
    // The rest is for the clauses, the engines and the checker.
    options.hint_memory = Some(resources.memory().0 / 4);
    let lanes = env::var_os("DRAT2LRAT_LANES").unwrap_or_default();
    match lanes.to_str() {
        Some("") => {}
        Some("avx512") => options.lane_width = LaneWidth::Avx512,
        Some("avx2") => options.lane_width = LaneWidth::Avx2,
        Some("portable") => options.lane_width = LaneWidth::Portable,
        Some("off") => options.engine = Engine::Scalar,
        _ => bail!("DRAT2LRAT_LANES is {lanes:?}; expected avx512, avx2, portable or off"),
    }
    Ok(options)
}
