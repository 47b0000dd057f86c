//! Decides whether a new view is worth a frame.

use plumbline_core::live::Live;
use plumbline_core::reading::Quality;

use super::avatar::Subject;
use super::pages::{Page, tune};
use crate::engine::{Mode, SyncState, View};

/// A still back sways by less than this, in tenths of a degree.
const SWAY_DECIDEG: u16 = 20;

/// Whether `page` would look different for `now` than it did for `drawn`.
pub fn looks_different(page: Page, drawn: &View, now: &View) -> bool {
    let leaned = |before: Live, after: Live| match (before.lean_decideg, after.lean_decideg) {
        (Some(from), Some(to)) => from.iter().zip(to).any(|(from, to)| from.abs_diff(to) >= SWAY_DECIDEG),
        (from, to) => from != to,
    };
    let curves = |view: &View| {
        Subject::default().shaped(view.spine.shape.as_ref().map(|it| &it.1)).curves.unwrap_or_default()
    };
    let curved = || {
        curves(drawn)
            .iter()
            .zip(curves(now))
            .any(|(from, to)| (from - to).abs() * 10.0 >= SWAY_DECIDEG.into())
    };
    shown_part(page, drawn) != shown_part(page, now)
        || page == Page::Live && curved()
        || mirrors(page) && drawn.live.zip(now.live).is_some_and(|(before, after)| leaned(before, after))
}

fn mirrors(page: Page) -> bool {
    matches!(page, Page::Live | Page::Exercises | Page::Friends)
}

/// `view`, with what changes often reset wherever `page` does not show it.
fn shown_part(page: Page, view: &View) -> View {
    let mut part = view.clone();
    if !matches!(page, Page::Live | Page::Progress | Page::Exercises) {
        part.today = None;
    }
    if !matches!(page, Page::Progress | Page::Coach | Page::Exercises | Page::Diary | Page::Friends) {
        part.coaching = None;
    }
    if page != Page::Spine {
        (part.spine, part.training) = Default::default();
    }
    if page != Page::Friends {
        part.social = Default::default();
    }
    if page != Page::Data {
        part.recorded_s = None;
    }
    if !matches!(
        page,
        Page::Live | Page::Calibrate | Page::Spine | Page::Exercises | Page::Falls | Page::Friends
    ) {
        part.mode = Mode::default();
    }
    if page != Page::Patch {
        (part.health, part.update) = Default::default();
    }
    if page != Page::History {
        (part.shown_day, part.overview) = (None, None);
        let fetching = page == Page::Live && matches!(view.sync, SyncState::Fetching { .. });
        part.sync = if fetching { SyncState::Fetching { done: 0, total: 0 } } else { SyncState::NotYet };
    }
    if let Some(live) = &mut part.live {
        (live.next_record, live.next_clip, live.lean_decideg) = (0, 0, None);
        live.activity_for_s /= 60;
        live.ignored_s = u16::from(page == Page::Live && live.ignored_s >= tune::ASK_AFTER_IGNORED_S);
        live.off_good_deg = if live.quality == Quality::Poor { live.off_good_deg / 2 } else { 0 };
        if !matches!(page, Page::Live | Page::Feedback) {
            (live.snooze_left_min, live.buzz_count) = (0, 0);
        }
        if !mirrors(page) {
            (live.activity, live.quality, live.countdown) = Default::default();
            (live.activity_for_s, live.off_good_deg, live.cadence_spm) = (0, 0, 0);
        }
    }
    part
}

#[cfg(test)]
mod tests {
    use super::*;

    fn view(change: impl FnOnce(&mut Live)) -> View {
        let mut live = Live::default();
        live.lean_decideg = Some([0, 0]);
        change(&mut live);
        View { live: Some(live), ..View::default() }
    }

    #[test]
    fn sway_and_passing_seconds_cost_no_frame() {
        let swayed = view(|live| (live.lean_decideg, live.activity_for_s) = (Some([12, -9]), 40));
        assert!(!looks_different(Page::Live, &view(|_| ()), &swayed));
    }

    #[test]
    fn posture_repaints_only_the_pages_that_mirror_it() {
        for moved in
            [view(|live| live.quality = Quality::Poor), view(|live| live.lean_decideg = Some([0, 30]))]
        {
            for page in Page::GROUPS.concat() {
                assert_eq!(
                    looks_different(page, &view(|_| ()), &moved),
                    [Page::Live, Page::Exercises, Page::Friends].contains(&page)
                );
            }
        }
    }

    #[test]
    fn a_lost_link_repaints_every_page() {
        assert!(Page::GROUPS.concat().into_iter().all(|page| looks_different(
            page,
            &view(|_| ()),
            &View::default()
        )));
    }
}
