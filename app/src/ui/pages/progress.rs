//! Today's goals, the streak, and what the character has earned.

use egui::{Ui, vec2};

use super::exercises::done_today;
use super::session::Session;
use crate::coach::{Cloth, Coaching, Goals, Hair, Reward};
use crate::engine::{Edit, Intent};
use crate::history::Day;
use crate::ui::avatar::{Avatar, Mood, Scene, Stance, Subject};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::slider::slider;
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

const PERCENTS: [u16; 10] = [50, 55, 60, 65, 70, 75, 80, 85, 90, 95];
const STEPS: [u16; 11] = [1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 10_000, 12_000, 15_000];
const REPETITIONS: [u16; 8] = [5, 10, 15, 20, 30, 50, 75, 100];
const SITS_MIN: [u16; 7] = [20, 30, 45, 60, 90, 120, 180];

pub fn show(ui: &mut Ui, session: &mut Session) {
    layout::page_title(ui, "Your progress", 1100.0);
    let Some((coaching, today)) = session.coaching(ui).zip(session.view.today.as_deref()) else { return };
    // Nobody is behind on exercises that they have never taught.
    let repetitions = (!session.view.exercises.is_empty()).then(|| done_today(session.view, None));
    layout::two_columns(ui, |ui, column| {
        if column == 1 {
            return layout::section(ui, "Your character", |ui| character(ui, coaching, session));
        }
        layout::section(ui, "Streak", |ui| streak(ui, coaching));
        layout::section(ui, "Today", |ui| against_goals(ui, coaching.goals(), today, repetitions));
        layout::section(ui, "Daily goals", |ui| edit_goals(ui, coaching.goals(), session));
    });
}

fn streak(ui: &mut Ui, coaching: &Coaching) {
    let standing = coaching.standing;
    let figures =
        [(standing.streak, "in a row"), (standing.best_streak, "your best"), (standing.goal_days, "in all")];
    ui.columns(3, |columns| {
        for (ui, (days, caption)) in columns.iter_mut().zip(figures) {
            text::figure(ui, &words::some(days, "day", "days"), caption);
        }
    });
    text::small(
        ui,
        "A day counts once it is over, if you met your upright goal. A day without the patch only pauses a streak.",
    );
}

fn against_goals(ui: &mut Ui, goals: Goals, today: &Day, repetitions: Option<u32>) {
    let (colors, totals) = (palette(ui), &today.totals);
    let score = totals.score().unwrap_or(0.0);
    let upright = match goals.is_upright(totals) {
        Some(true) => format!("{}, on track", words::percent(score)),
        Some(false) => format!("{}, under {}%", words::percent(score), goals.upright_percent),
        None => "Counts after an hour of sitting or standing".into(),
    };
    let (steps, sit_s) = (u32::from(goals.steps), u32::from(goals.longest_sit_min) * 60);
    let sat_too_long = today.longest_sit_s > sit_s;
    let sit = format!(
        "{}, {} {}",
        words::span(today.longest_sit_s),
        if sat_too_long { "over" } else { "within" },
        words::span(sit_s)
    );
    let wanted = u32::from(goals.repetitions.max(1));
    let exercises = repetitions
        .map(|done| ("Repetitions", format!("{done} of {wanted}"), done as f32 / wanted as f32, false));
    for (name, how, share, behind) in [
        (
            "Upright",
            upright,
            score * 100.0 / f32::from(goals.upright_percent),
            goals.is_upright(totals) == Some(false),
        ),
        (
            "Steps",
            format!("{} of {}", words::count(totals.steps), words::count(steps)),
            totals.steps as f32 / steps as f32,
            false,
        ),
        ("Longest sit", sit, today.longest_sit_s as f32 / sit_s as f32, sat_too_long),
    ]
    .into_iter()
    .chain(exercises)
    {
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            layout::ends(ui, 20.0, |ui| text::label(ui, name), |ui| text::small(ui, &how));
            controls::progress(
                ui,
                &format!("{name}, against the goal"),
                share,
                if behind { colors.poor } else { colors.good }.solid,
            );
        });
    }
}

fn edit_goals(ui: &mut Ui, before: Goals, session: &mut Session) {
    let mut goals = before;
    slider(ui, "Upright at least", &mut goals.upright_percent, &PERCENTS, |percent| format!("{percent}%"));
    slider(ui, "Steps at least", &mut goals.steps, &STEPS, |steps| words::count(steps.into()));
    slider(ui, "Longest sit at most", &mut goals.longest_sit_min, &SITS_MIN, |minutes| {
        words::span(u32::from(minutes) * 60)
    });
    if !session.view.exercises.is_empty() {
        slider(ui, "Repetitions at least", &mut goals.repetitions, &REPETITIONS, |count| count.to_string());
    }
    session.intents.extend((goals != before).then_some(Intent::Edit(Edit::Goals(goals))));
}

fn character(ui: &mut Ui, coaching: &Coaching, session: &mut Session) {
    let (colors, goal_days, mut look) = (palette(ui), coaching.standing.goal_days, coaching.plan.look);
    let next = Reward::next(goal_days);
    let stage = layout::band(ui, 250.0);
    ui.painter().rect_filled(stage, 12, colors.good.wash);
    let (now, then) = stage.split_left_right_at_fraction(if next.is_some() { 0.5 } else { 1.0 });
    let preview = next.map(|next| {
        (then, coaching.look().with(next, true), format!("Next: {}", next.name().to_lowercase()))
    });
    for (rect, look, caption) in [(now, coaching.look(), "You now".to_owned())].into_iter().chain(preview) {
        let (picture, below) = rect.shrink(10.0).split_top_bottom_at_y(rect.bottom() - 28.0);
        let avatar = Avatar::posed(&Subject::new(Stance::Standing, Mood::Good));
        Scene { look: Some(look), ..Scene::default() }.paint(ui, picture, &avatar);
        layout::within(ui, below, |ui| ui.vertical_centered(|ui| text::label(ui, &caption)));
    }
    match next {
        Some(next) => {
            controls::progress(
                ui,
                "Towards the next reward",
                goal_days as f32 / next.goal_days() as f32,
                colors.good.solid,
            );
            let left = words::some(next.goal_days() - goal_days, "more day", "more days");
            text::small(ui, &format!("Meet your upright goal on {left} to earn it."));
        }
        None => text::small(ui, "You have earned everything, and it is yours for good."),
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(6.0, 6.0);
        for reward in Reward::ALL {
            let earned = reward.goal_days() <= goal_days;
            let label = if earned {
                reward.name().into()
            } else {
                format!("{} at {} days", reward.name(), reward.goal_days())
            };
            if Button::option(&label, earned && look.wears(reward)).locked(!earned).show(ui) {
                look = look.with(reward, !look.wears(reward));
            }
        }
    });
    text::label(ui, "Hair");
    controls::choice(ui, &mut look.hair, &Hair::ALL, |hair| ["Short", "Bun", "Long", "None"][hair as usize]);
    text::label(ui, "Clothes");
    controls::choice(ui, &mut look.cloth, &Cloth::ALL, |cloth| {
        ["Navy", "Plum", "Red", "White"][cloth as usize]
    });
    session.intents.extend((look != coaching.plan.look).then_some(Intent::Edit(Edit::Look(look))));
}
