//! Five patches on simulated radios. `--nocapture` prints the figures.

use fastrand::Rng;
use plumbline_motion::spine::ClockFit;

/// How far the fit is from the truth after each second.
fn errors_s(rng: &mut Rng, seconds: usize) -> Vec<f64> {
    let mut about = |limit: f64| (2.0 * rng.f64() - 1.0) * limit;
    let (drift, booted_s) = (about(250e-6), 1e6 + about(1e6));
    // The sensor's own oscillator, and the slower end of the pace that the firmware asks for.
    let (sample_s, interval_s) = ((1.0 + about(0.04)) / 52.0, 0.03);
    let (first_event_s, patch_s) = (about(interval_s), |host_s: f64| booted_s + host_s * (1.0 + drift));
    let (mut fit, mut errors, mut came_s) = (ClockFit::default(), Vec::new(), 0.0);
    // A message of eight samples leaves with the batch of five that fills it.
    let sendings = (0_u32..).map(|message| f64::from((message * 8).next_multiple_of(5)) * sample_s);
    for sent_s in sendings.take_while(|&sent_s| sent_s < seconds as f64) {
        let repeats = (0..).take_while(|_| rng.f64() < 0.2).count() as f64;
        let event_s = first_event_s + (((sent_s - first_event_s) / interval_s).ceil() + repeats) * interval_s;
        let busy_s = -0.003 * (1.0 - rng.f64()).ln() + if rng.f64() < 0.01 { 0.4 } else { 0.0 };
        came_s = f64::max(came_s, event_s + 0.002 + busy_s);
        fit.observe((patch_s(sent_s) * 1e3).floor() / 1e3, came_s);
        if sent_s >= errors.len() as f64 {
            assert!((fit.patch_s(fit.host_s(patch_s(sent_s))) - patch_s(sent_s)).abs() < 1e-6);
            errors.push(fit.host_s(patch_s(sent_s)) - sent_s);
        }
    }
    errors
}

#[test]
fn five_patches_agree_within_ten_milliseconds_under_drift_and_delay() {
    let mut rng = Rng::with_seed(1);
    let spreads_ms = |_| -> Vec<f64> {
        let patches = [(); 5].map(|()| errors_s(&mut rng, 600));
        let spread = |second: usize| {
            let errors = patches.each_ref().map(|errors| errors[second] * 1e3);
            errors.into_iter().fold(f64::MIN, f64::max) - errors.into_iter().fold(f64::MAX, f64::min)
        };
        (0..599).map(spread).collect()
    };
    let runs: Vec<Vec<f64>> = (0..100).map(spreads_ms).collect();
    let [_, _, settled] = [5..30, 30..60, 60..599].map(|seconds| {
        let mut spreads: Vec<f64> = runs.iter().flat_map(|run| run[seconds.clone()].to_vec()).collect();
        spreads.sort_by(f64::total_cmp);
        let within = spreads.partition_point(|&spread| spread < 10.0) as f64 / spreads.len() as f64;
        println!(
            "{seconds:?} s: median {:.1} ms, worst {:.1} ms, {within:.4} within 10 ms",
            spreads[spreads.len() / 2],
            spreads[spreads.len() - 1]
        );
        within
    });
    assert!(settled > 0.99, "{settled}");
}

#[test]
fn a_restart_of_the_patch_starts_the_fit_afresh() {
    let mut fit = ClockFit::default();
    (0..100).for_each(|second| fit.observe(500.0 + f64::from(second), f64::from(second)));
    fit.observe(1.0, 110.0);
    assert!((fit.host_s(2.0) - 111.0).abs() < 0.001);
}
