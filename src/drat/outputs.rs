//! The files that a checked DRAT proof can leave behind. Any of them combine in one run.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat_elaborator::{Encoding, Error};

use super::elaboration::output_error;
use crate::files::{Destination, Files, Finished, Output};

/// The outputs that the user asks for. A name that ends in a compression's suffix is compressed.
#[derive(Args)]
#[command(next_help_heading = "Outputs (compressed if named .gz, .xz, .zst, .bz2 or .lz4)")]
pub struct Outputs {
    /// Write the LRAT proof
    #[arg(short = 'L', long, value_name = "FILE")]
    lrat: Option<PathBuf>,

    /// Write -L and -l in binary
    #[arg(short = 'C', long = "binary")]
    binary_output: bool,
}

/// The outputs, checked and waiting for their content.
pub(super) struct Pending {
    pub(super) lrat: Option<Destination>,
}

impl Outputs {
    pub(super) fn prepare(&self, files: &mut Files) -> Result<Pending> {
        Ok(Pending {
            lrat: files.optional_output(self.lrat.as_deref())?,
        })
    }

    pub(super) fn encoding(&self) -> Encoding {
        if self.binary_output {
            Encoding::Binary
        } else {
            Encoding::Text
        }
    }
}

/// Lets the elaborator fill an output, if the user asked for it.
pub(super) fn write(
    destination: Option<Destination>,
    content: impl FnOnce(&mut Output) -> Result<(), Error>,
) -> Result<Option<Finished>> {
    let Some(destination) = destination else {
        return Ok(None);
    };
    let mut output = destination.create()?;
    content(&mut output).map_err(|cause| output_error(cause, &output))?;
    output.finish().map(Some)
}
