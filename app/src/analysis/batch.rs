//! Works on many files at once, and hands over the results in order.

use std::collections::VecDeque;
use std::sync::mpsc;

/// Runs `work` on every core, and calls `deliver` on this thread until it fails.
///
/// Work runs only a little ahead of delivery, so a slow reader of the output cannot fill the memory.
pub fn for_each_in_order<T: Sync, R: Send, E>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(&T, R) -> Result<(), E>,
) -> Result<(), E> {
    let work = &work;
    rayon::in_place_scope_fifo(|scope| {
        let mut unstarted = items.iter().map(|item| {
            let (sender, receiver) = mpsc::channel();
            // Sending fails only once delivery has stopped.
            scope.spawn_fifo(move |_| drop(sender.send(work(item))));
            (item, receiver)
        });
        let mut started: VecDeque<_> = unstarted.by_ref().take(4 * rayon::current_num_threads()).collect();
        while let Some((item, receiver)) = started.pop_front() {
            // No result means that the work panicked, which the scope passes on.
            let Ok(result) = receiver.recv() else { break };
            started.extend(unstarted.next());
            deliver(item, result)?;
        }
        Ok(())
    })
}
