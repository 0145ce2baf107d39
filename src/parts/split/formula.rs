//! The live formula during the second pass, from which the formulas between the parts are written.
//!
//! No step needs the literals of another clause. So the clauses lie in flat lists in the order of
//! their age, and a deletion only forgets an id. Dead clauses are swept out in bulk. A clause is
//! turned into a line of DIMACS at the first cut that it lives to see, and later cuts copy that line.

use std::io::{self, Write};

use bstr::ByteSlice;
use drat2lrat_elaborator::{Encoding, Format, ProofStep, ProofWriter};
use hashbrown::HashMap;

/// The young clauses are not swept while their [size](ClauseList::size) is below this.
const LEAST_SWEPT: usize = 1 << 18;

/// The live clauses. Each has its id in the surveyed proof, and a *new id*, which is the one that
/// it has in the current part. A younger clause has a higher new id.
pub struct LiveFormula {
    new_ids: HashMap<u64, u64>,
    last_new_id: u64,
    /// The clauses from before the last cut, as text.
    old: ClauseList<u8>,
    /// The clauses from after it, as literals.
    young: ClauseList<i32>,
    /// The size of `young` after its last sweep.
    swept_size: usize,
    /// Parts without hints get each clause with ascending literals and no repeats. A certificate
    /// needs the clauses as they were written.
    sorts_literals: bool,
}

/// Clauses one after the other, some of which may be dead.
#[derive(Default)]
struct ClauseList<T> {
    items: Vec<T>,
    heads: Vec<ClauseHead>,
}

#[derive(Clone, Copy)]
struct ClauseHead {
    id: u64,
    /// The clause is live as long as this is the new id of `id`.
    new_id: u64,
    /// How many items it has.
    length: usize,
    /// Known once the clause is text.
    largest_variable: u32,
}

impl LiveFormula {
    /// No clauses yet, for parts in this format.
    pub fn new(format: Format) -> Self {
        LiveFormula {
            new_ids: HashMap::new(),
            last_new_id: 0,
            old: ClauseList::default(),
            young: ClauseList::default(),
            swept_size: 0,
            sorts_literals: !format.has_ids(),
        }
    }

    pub fn count(&self) -> u64 {
        self.new_ids.len() as u64
    }

    pub fn new_id(&self, id: u64) -> Option<u64> {
        self.new_ids.get(&id).copied()
    }

    /// The new id that the next clause will get.
    pub fn next_new_id(&self) -> u64 {
        self.last_new_id + 1
    }

    /// Adds a clause, and returns its new id. If `id` is in use, this adds nothing, and returns a
    /// new id that is in use.
    pub fn add(&mut self, id: u64, literals: &[i32]) -> u64 {
        if self.young.size() > 2 * self.swept_size + LEAST_SWEPT {
            self.young
                .retain(|head| self.new_ids.get(&head.id) == Some(&head.new_id));
            self.swept_size = self.young.size();
        }
        let new_id = *self.new_ids.entry(id).or_insert(self.last_new_id + 1);
        if new_id > self.last_new_id {
            self.last_new_id = new_id;
            self.young.items.extend_from_slice(literals);
            self.young.heads.push(ClauseHead {
                id,
                new_id,
                length: literals.len(),
                largest_variable: 0,
            });
        }
        new_id
    }

    /// Deletes a clause if it is live, and returns its new id.
    pub fn delete(&mut self, id: u64) -> Option<u64> {
        self.new_ids.remove(&id)
    }

    /// Writes the clauses as DIMACS, oldest first, and gives them the new ids 1, 2, ….
    pub fn write_and_renumber(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.last_new_id = 0;
        // A live clause gets a new id below those of all younger clauses, dead or live. So it is
        // not mistaken for one of those.
        let mut renumber = |head: &mut ClauseHead| match self.new_ids.get_mut(&head.id) {
            Some(new_id) if *new_id == head.new_id => {
                self.last_new_id += 1;
                (*new_id, head.new_id) = (self.last_new_id, self.last_new_id);
                true
            }
            _ => false,
        };
        self.old.retain(&mut renumber);
        self.young.retain(&mut renumber);
        self.make_young_clauses_old()?;
        debug_assert_eq!(self.old.heads.len() as u64, self.count());

        let variables = self.old.heads.iter().map(|head| head.largest_variable);
        let variables = variables.max().unwrap_or(0);
        writeln!(out, "p cnf {variables} {}", self.count())?;
        out.write_all(&self.old.items)
    }

    fn make_young_clauses_old(&mut self) -> io::Result<()> {
        let start = self.old.items.len();
        // A line of DIMACS is an addition of DRAT in text.
        let mut writer = ProofWriter::new(&mut self.old.items, Format::Drat, Encoding::Text);
        let (mut rest, mut clause) = (&self.young.items[..], Vec::new());
        for head in &mut self.young.heads {
            let (literals, after) = rest.split_at(head.length);
            literals.clone_into(&mut clause);
            rest = after;
            if self.sorts_literals {
                clause.sort_unstable();
                clause.dedup();
            }
            let variables = clause.iter().map(|literal| literal.unsigned_abs());
            head.largest_variable = variables.max().unwrap_or(0);
            writer.step(ProofStep::add(&clause))?;
        }
        let lines = writer.finish()?[start..].lines_with_terminator();
        for (head, line) in self.young.heads.drain(..).zip(lines) {
            let length = line.len();
            self.old.heads.push(ClauseHead { length, ..head });
        }
        self.young.items.clear();
        self.swept_size = 0;
        Ok(())
    }
}

impl<T: Copy> ClauseList<T> {
    fn size(&self) -> usize {
        self.items.len() + self.heads.len()
    }

    /// Keeps the clauses for which `is_live` holds, in their order.
    fn retain(&mut self, mut is_live: impl FnMut(&mut ClauseHead) -> bool) {
        let (mut read, mut written) = (0, 0);
        self.heads.retain_mut(|head| {
            let is_kept = is_live(head);
            if is_kept {
                self.items.copy_within(read..read + head.length, written);
                written += head.length;
            }
            read += head.length;
            is_kept
        });
        self.items.truncate(written);
    }
}
