//! Reading a list of cubes: lines `a LITERALS 0`, alone or in an iCNF file.

use std::io::{BufRead, BufReader};

use bstr::ByteSlice;

use crate::error::{Error, Result};
use crate::judge::cubes::cube::Cube;
use crate::judge::input::source::Source;
use crate::sys::error::IoError;
use crate::text::shortened;

/// The cubes of a file, in their order.
pub fn read_cubes(source: Source) -> Result<Vec<Cube>> {
    let (name, mut cubes) = (source.name.clone(), Vec::new());
    for (line, number) in BufReader::new(source).split(b'\n').zip(1u64..) {
        let line = line.map_err(|cause| IoError::reading(&name, cause))?;
        let malformed = |problem| Error::malformed(&name, format!("line {number}: {problem}"));
        cubes.extend(cube_on(&line).map_err(malformed)?);
    }
    Ok(cubes)
}

/// The cube on a line. A comment, a header and a line of clauses have none.
fn cube_on(line: &[u8]) -> Result<Option<Cube>, String> {
    let mut words = (line.split(u8::is_ascii_whitespace)).filter(|word| !word.is_empty());
    match words.next() {
        None | Some([b'c', ..] | b"p") => return Ok(None),
        Some(b"a") => {}
        Some(first) => {
            let mut clause = [first].into_iter().chain(words);
            return clause.try_fold(None, |none, word| number(word).map(|_| none));
        }
    }
    let mut literals: Vec<i32> = Result::from_iter(words.map(number))?;
    if literals.pop() != Some(0) {
        return Err("the cube does not end in 0".into());
    }
    let cube = Cube::try_from(literals).map_err(|_| "the cube goes on after a 0")?;
    Ok(Some(cube))
}

fn number(word: &[u8]) -> Result<i32, String> {
    let parsed = word.to_str().ok().and_then(|word| word.parse().ok());
    parsed.filter(|&it| it != i32::MIN).ok_or_else(|| {
        let word = shortened(word.as_bstr());
        format!("{word:?} is no literal; a cube is a line such as \"a 1 -2 0\"")
    })
}
