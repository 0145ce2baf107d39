//! The fast path for a list of binary numbers.

use super::block::{BLOCK, ListProgress, load, mask};

/// How many numbers are decoded side by side.
const LANES: usize = 8;

/// The most numbers that are gathered before they are decoded.
const GATHERED: usize = 4 * BLOCK;

/// Reads binary numbers of up to four bytes. It first gathers the word that starts at each, and
/// then decodes the words in a loop that the compiler turns into vector instructions.
pub(crate) struct Decoder {
    words: [u32; GATHERED + LANES],
}

impl Default for Decoder {
    fn default() -> Self {
        let words = [0; GATHERED + LANES];
        Decoder { words }
    }
}

impl Decoder {
    /// Appends numbers to `list`, as long as they are short and none is below `least`.
    #[inline(always)]
    pub(crate) fn read<T: From<i32>>(
        &mut self,
        bytes: &[u8],
        least: i32,
        list: &mut Vec<T>,
    ) -> ListProgress {
        let (mut taken, mut closed) = (0, false);
        while !closed {
            let (count, run) = self.gather(&bytes[taken..]);
            if run.taken == 0 || !self.decode(count, least, list) {
                break;
            }
            (taken, closed) = (taken + run.taken, run.closed);
        }
        ListProgress { taken, closed }
    }

    /// Fills `words`, and returns how many there are.
    #[inline(always)]
    fn gather(&mut self, bytes: &[u8]) -> (usize, ListProgress) {
        let (mut count, mut taken, closed) = (0, 0, false);
        while count <= GATHERED - BLOCK
            && let Some(block) = bytes[taken..].first_chunk()
        {
            let goes_on = mask(block, |word| word);
            let twice = goes_on & goes_on >> 1;
            let too_long = twice & twice >> 2;
            let (mut ends, mut start) = (!goes_on & too_long.wrapping_sub(1) & !too_long, 0);
            if ends == 0 {
                break;
            }
            while ends != 0 {
                let word = load(block, start) as u32;
                if word as u8 == 0 {
                    let (taken, closed) = (taken + start + 1, true);
                    return (count, ListProgress { taken, closed });
                }
                self.words[count % GATHERED] = word;
                count += 1;
                start = ends.trailing_zeros() as usize + 1;
                ends &= ends - 1;
            }
            taken += start;
        }
        (count, ListProgress { taken, closed })
    }

    /// Appends the first `count` words as numbers, or none if one of them is wrong.
    #[inline(always)]
    fn decode<T: From<i32>>(&mut self, count: usize, least: i32, list: &mut Vec<T>) -> bool {
        let (before, mut is_wrong) = (list.len(), false);
        // The lanes beyond the last word hold the number 1.
        self.words[count..][..LANES].fill(2);
        let (groups, _) = self.words[..count.next_multiple_of(LANES)].as_chunks::<LANES>();
        for words in groups {
            let mut numbers = [0; LANES];
            for (number, &word) in numbers.iter_mut().zip(words) {
                let ends = !word & 0x8080_8080;
                let own = word & (ends ^ ends.wrapping_sub(1));
                let pairs = (own & 0x007f_007f) | (own & 0x7f00_7f00) >> 1;
                let code = ((pairs & 0x3fff) | (pairs >> 16) << 14).cast_signed();
                *number = ((code >> 1) ^ -(code & 1)) + (code & 1);
                is_wrong |= (*number == 0) | (*number < least);
            }
            list.extend(numbers.iter().map(|&number| T::from(number)));
        }
        list.truncate(if is_wrong { before } else { before + count });
        !is_wrong
    }
}
