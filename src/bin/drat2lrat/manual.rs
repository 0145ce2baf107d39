//! Shell completions and manual pages, both made from the definition of the command line.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, Command};
use clap_complete::Shell;

/// The arguments of `completions`.
#[derive(Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    /// Prints the script.
    pub fn run(self, mut definition: Command) -> Result<()> {
        // clap_complete panics when a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "drat2lrat", &mut script);
        print(&script)
    }
}

/// The arguments of `manual`.
#[derive(Args)]
pub struct Manual {
    /// Write the page, and one for each command, into this folder instead
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Manual {
    /// Prints or writes the pages.
    pub fn run(self, definition: Command) -> Result<()> {
        if let Some(folder) = self.out {
            return fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(definition, &folder))
                .with_context(|| format!("cannot write {}", folder.display()));
        }
        let mut page = Vec::new();
        clap_mangen::Man::new(definition).render(&mut page)?;
        print(&page)
    }
}

fn print(text: &[u8]) -> Result<()> {
    match io::stdout().write_all(text) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write standard output"),
    }
}
