//! How workers hear of each other, with the same result on every run.
//!
//! A letter bears the time of its sender's [`Ticks`], and is delivered once the receiver's own clock
//! is later than that by a *delay*. So what a worker knows depends on counted work alone. It has to
//! wait only if it is ahead of another by more than the delay, and the delay absorbs the hiccups of
//! real cores.

use std::sync::atomic::{AtomicBool, Ordering, fence};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::pace::Pace;
use super::report::Report;
use crate::engine::ticks::Ticks;

pub(super) struct Post {
    seats: Vec<Seat>,
    pace: Pace,
}

#[derive(Default)]
struct Seat {
    clock: Ticks,
    has_left: AtomicBool,
    letters: Mutex<Vec<Letter>>,
}

pub(super) struct Letter {
    sent: u64,
    pub(super) sender: usize,
    pub(super) report: Arc<Report>,
}

impl Seat {
    fn letters(&self) -> MutexGuard<'_, Vec<Letter>> {
        self.letters.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Post {
    pub(super) fn new(pace: Pace) -> Self {
        Post {
            seats: (0..pace.workers).map(|_| Seat::default()).collect(),
            pace,
        }
    }

    pub(super) fn mailbox(&self, seat: usize) -> Mailbox<'_> {
        Mailbox { post: self, seat }
    }
}

/// One worker's end of the post.
#[derive(Clone, Copy)]
pub(super) struct Mailbox<'a> {
    post: &'a Post,
    pub(super) seat: usize,
}

impl<'a> Mailbox<'a> {
    fn own(&self) -> &'a Seat {
        &self.post.seats[self.seat]
    }

    /// The seats of the workers that may still send or receive.
    fn others(&self) -> impl Iterator<Item = &Seat> {
        let (before, rest) = self.post.seats.split_at(self.seat);
        let others = before.iter().chain(&rest[1..]);
        others.filter(|seat| !seat.has_left.load(Ordering::Acquire))
    }

    pub(super) fn clock(&self) -> &'a Ticks {
        &self.own().clock
    }

    pub(super) fn pace(&self) -> Pace {
        self.post.pace
    }

    /// Letters from before this time are due.
    fn deadline(&self) -> u64 {
        let now = self.clock().now();
        now.saturating_sub(self.post.pace.delay(now))
    }

    /// Whether all letters that are due have been sent. That is always so for the last worker.
    pub(super) fn is_ready(&self) -> bool {
        let deadline = self.deadline();
        self.others().all(|other| other.clock.now() >= deadline)
    }

    /// Whether no other worker's clock is earlier.
    pub(super) fn is_last(&self) -> bool {
        (self.others()).all(|other| other.clock.now() >= self.clock().now())
    }

    /// Sends a letter to all others.
    pub(super) fn send(&self, report: Report) {
        let report = Arc::new(report);
        for other in self.others() {
            other.letters().push(Letter {
                sent: self.clock().now(),
                sender: self.seat,
                report: Arc::clone(&report),
            });
        }
        // Whoever sees a later time on this clock must see the letter too.
        fence(Ordering::Release);
    }

    /// The letters that are due, oldest first. The mailbox must be ready.
    pub(super) fn receive(&self) -> Vec<Letter> {
        debug_assert!(self.is_ready());
        fence(Ordering::Acquire);
        let (deadline, mut waiting) = (self.deadline(), self.own().letters());
        let mut due: Vec<_> = waiting.extract_if(.., |it| it.sent < deadline).collect();
        due.sort_by_key(|letter| (letter.sent, letter.sender));
        due
    }

    /// Lets the others go on without this worker.
    pub(super) fn leave(&self) {
        self.own().has_left.store(true, Ordering::Release);
        self.own().letters().clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::clause::ClauseId;

    /// A post for three, and its delay, which stays the same in these tests.
    fn post() -> (Post, u64) {
        let pace = Pace::new(300, 3);
        (Post::new(pace), pace.delay(0))
    }

    fn positions(mailbox: Mailbox) -> Vec<u32> {
        let letters = mailbox.receive();
        letters.iter().map(|it| it.report.position.0).collect()
    }

    #[test]
    fn letters_arrive_after_the_delay_in_counted_order_whatever_the_real_one() {
        let (post, delay) = post();
        let [first, second, third] = [0, 1, 2].map(|seat| post.mailbox(seat));
        for (sender, work, position) in [(third, 5, 2), (third, 5, 3), (second, 5, 1)] {
            sender.clock().add(work);
            sender.send(Report::at(ClauseId(position)));
        }
        second.clock().add(delay);
        third.clock().add(delay);

        first.clock().add(delay + 5);
        assert_eq!(positions(first), []);
        first.clock().add(1);
        assert_eq!(positions(first), [1, 2]);
        first.clock().add(5);
        assert_eq!(positions(first), [3]);
    }

    #[test]
    fn a_worker_waits_only_for_one_that_is_a_delay_behind_and_has_not_left() {
        let (post, delay) = post();
        let [first, second, third] = [0, 1, 2].map(|seat| post.mailbox(seat));
        first.clock().add(delay);
        assert!(first.is_ready());
        first.clock().add(1);
        second.clock().add(1);
        assert!(!first.is_ready() && second.is_ready() && third.is_last());
        third.leave();
        assert!(first.is_ready() && second.is_last());
    }
}
