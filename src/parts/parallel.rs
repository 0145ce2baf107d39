//! Working on several parts at a time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::control::Control;
use crate::error::Result;
use crate::sys::thread::on_several;

/// Gives each thread a part of its own, as parts share no work, and returns the results in order.
/// `work` gets a control with its share of the threads and the memory.
///
/// The threads are not those of a rayon pool. There, a thread that waits for the elaborator's own
/// pool would start another part meanwhile, and so hold two parts in memory.
pub fn for_each_part<T: Send>(
    activity: &'static str,
    parts: &[u32],
    control: &Control,
    work: impl Fn(u32, &Control) -> T + Sync,
) -> Result<Vec<T>> {
    let at_a_time = control.threads().min(parts.len());
    let (started, ended) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let worker = || {
        let (share, mut results) = (control.share(at_a_time), Vec::new());
        let total = Some(parts.len() as u64);
        while (control.progress(activity, ended.load(Relaxed) as u64, total)).is_ok()
            && let Some(&part) = parts.get(started.fetch_add(1, Relaxed))
        {
            results.push((part, work(part, &share)));
            ended.fetch_add(1, Relaxed);
        }
        results
    };
    let mut results = Vec::from_iter(on_several(at_a_time, worker).into_iter().flatten());
    control.proceed()?;
    results.sort_by_key(|&(part, _)| part);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
