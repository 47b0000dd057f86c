//! Longer history, progress, the coach, the diary and the wearer's data.

use egui::Key;
use plumbline::coach::{Hair, Reward};
use plumbline::engine::{Chore, Intent, SyncState};
use plumbline::export::Format;
use plumbline::ui::{Errand, FileFor};

use crate::driver::{Demo, Window};
use crate::views::connected;

pub fn synced_demo() -> Window<Demo> {
    let mut window = Window::demo(1.0);
    window.click("Sit tall");
    window.wait_until("the sync", |window| window.view().sync == SyncState::UpToDate);
    window
}

#[test]
fn a_week_a_month_and_a_year_open_and_lead_back_to_a_day() {
    let mut window = synced_demo();
    window.click("History");
    let month = window.view().today.unwrap().date.strftime("%B %Y").to_string();
    for (length, sign) in [("Year", "Calendar of the year"), ("Month", &month), ("Week", "This week")] {
        window.click(length);
        let wanted = window.view().wanted_period;
        window.wait_until(length, |window| window.view().overview.map(|it| it.period) == wanted);
        window.0.run_steps(2);
        window.expect(sign);
    }
    let day_off = window.view().today.unwrap().date - jiff::Span::new().days(16);
    while !window.view().overview.unwrap().period.dates().contains(&day_off) {
        window.click("Earlier");
        window.wait_until("the week", |window| {
            window.view().overview.map(|it| it.period) == window.view().wanted_period
        });
        window.0.run_steps(2);
    }
    window.expect("6 of 7");
    window.click("Longest sit");
    window.expect("Chart: Longest sit. The trend");
    window.click(&format!("{}: not worn", day_off.strftime("%A %-d %B")));
    window.wait_for("Nothing was recorded on this day");
}

#[test]
fn goals_and_the_look_can_be_changed_but_not_what_is_unearned() {
    let mut window = synced_demo();
    window.click("Progress");
    window.expect("Next: ");
    window.press_on("Steps at least", Key::ArrowRight);
    window.wait_for("of 7,000");
    window.click("Bun");
    window.wait_until("the hair", |window| window.view().coaching.unwrap().look().hair == Hair::Bun);
    window.click("Crown at 60 days");
    let look = window.view().coaching.unwrap().look();
    assert!(look.wears(Reward::Muscles) && !look.wears(Reward::Crown));
}

#[test]
fn the_coach_guides_a_stretch_and_its_change_can_be_undone() {
    let mut window = synced_demo();
    window.click("Coach");
    window.expect("You slouch most after");
    window.click("Undo: The wait went from 15 s down to 10 s");
    window.wait_for("You undid this");
    window.wait_until("the old wait", |window| window.view().patch.unwrap().settings.delay_s == 15);
    window.click("Chin tuck");
    window.expect("Look straight ahead");
    window.0.run_steps(130);
    window.expect("Glide your head");
    (0..7).for_each(|_| window.click("Next move"));
    window.expect("That is all");
}

#[test]
fn the_diary_saves_as_it_is_written_and_claims_no_cause() {
    let mut window = synced_demo();
    window.click("Pain diary");
    window.expect("A link is not a cause");
    window.click("Pain 4");
    window.wait_for("Remove this entry");
    window.click("Note");
    window.control("Note").type_text("Sore");
    window.wait_for("pain 4: Sore");
    window.click("Remove this entry");
    window.wait_for("Choose a number");
}

#[test]
fn c10_a_snooze_is_one_click_and_quiet_hours_are_saved_on_the_patch() {
    let mut window = synced_demo();
    window.click("Snooze 1 h");
    window.wait_for("Snoozed for 1 h");
    window.click("Wake up");
    window.wait_for("Snooze 1 h");
    window.click("Feedback");
    window.click("Quiet hours");
    window.wait_until("quiet hours", |window| window.view().patch.unwrap().settings.quiet_hours);
}

#[test]
fn data_leaves_through_a_dialog_and_deleting_asks_first() {
    let mut window = Window::staged(connected());
    window.click("Your data");
    window.click("Report for a clinician");
    assert_eq!(window.0.state().screen.errand, Some(Errand::ChooseFile(FileFor::Export(Format::Report))));
    for label in ["Delete everything", "Keep everything", "Delete everything"] {
        window.click(label);
    }
    assert_eq!(window.sent(), []);
    window.click("Delete it all");
    assert_eq!(window.sent(), [Intent::Chore(Chore::DeleteEverything)]);
}
