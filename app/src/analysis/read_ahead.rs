//! Reads a recording on one thread while another works on its samples.

use std::sync::mpsc;
use std::thread;

use plumbline_core::sample::Sample;

/// Long enough that the threads seldom wake each other, and short enough to stay in the cache.
const BATCH_SAMPLES: usize = 4096;
const BATCHES_AHEAD: usize = 4;

/// Hands the samples to `work` in batches, on this thread and in order, up to the first error.
pub fn read_ahead<E: Send>(
    samples: &mut (impl Iterator<Item = Result<Sample, E>> + Send),
    mut work: impl FnMut(&[Sample]),
) -> Result<(), E> {
    let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
    thread::scope(|scope| {
        // Without another thread, nothing is received here and the loop below does all the reading.
        let _ = thread::Builder::new().spawn_scoped(scope, || {
            let sender = sender;
            while let Some(batch) = next_batch(samples).transpose()
                && sender.send(batch).is_ok()
            {}
        });
        receiver.into_iter().try_for_each(|batch| batch.map(|batch| work(&batch)))
    })?;
    while let Some(batch) = next_batch(samples)? {
        work(&batch);
    }
    Ok(())
}

fn next_batch<E>(samples: &mut impl Iterator<Item = Result<Sample, E>>) -> Result<Option<Vec<Sample>>, E> {
    let mut batch = Vec::with_capacity(BATCH_SAMPLES);
    for sample in samples.take(BATCH_SAMPLES) {
        batch.push(sample?);
    }
    Ok((!batch.is_empty()).then_some(batch))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sample_arrives_in_order_and_an_error_ends_even_endless_input() {
        let sample = |time_ms| Sample::new(time_ms, [0.0, 0.0, 1.0]);
        let mut times_ms = Vec::new();
        let mut samples = (0..50_000).map(|time_ms| Ok::<_, ()>(sample(time_ms)));
        read_ahead(&mut samples, |batch| times_ms.extend(batch.iter().map(|it| it.time_ms))).unwrap();
        assert!(times_ms.into_iter().eq(0..50_000));

        let mut failing =
            (0..).map(|time_ms| if time_ms == 9_000 { Err("bad") } else { Ok(sample(time_ms)) });
        assert_eq!(read_ahead(&mut failing, |_| {}), Err("bad"));
    }
}
