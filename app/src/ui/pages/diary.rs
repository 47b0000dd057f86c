//! The pain diary, and how pain relates to the wearer's habits.

use egui::{TextEdit, Ui, lerp};
use jiff::ToSpan;
use jiff::civil::Date;

use super::interval::interval;
use super::session::Session;
use crate::coach::Coaching;
use crate::coach::pain::{self, Links};
use crate::engine::{Edit, Intent};
use crate::history::DiaryEntry;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

const ENTRIES_SHOWN: usize = 4;

#[derive(Default)]
pub struct DiaryPage {
    days_ago: i32,
    /// The note being typed, and its day.
    note: Option<(Date, String)>,
}

impl DiaryPage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        layout::page_title(ui, "Pain diary", 1100.0);
        let Some(coaching) = session.coaching(ui) else { return };
        layout::two_columns(ui, |ui, column| {
            if column == 1 {
                return layout::section(ui, "Pain and your habits", |ui| links(ui, &coaching.links));
            }
            layout::card(ui, |ui| self.entry(ui, coaching, session));
            layout::gap(ui);
            if !coaching.diary.is_empty() {
                layout::section(ui, "Lately", |ui| lately(ui, coaching));
            }
        });
    }

    /// Every press and every letter is saved at once, so nothing can be lost by leaving.
    fn entry(&mut self, ui: &mut Ui, coaching: &Coaching, session: &mut Session) {
        let date = coaching.today.saturating_sub(self.days_ago.days());
        let saved = coaching.diary.iter().find(|entry| entry.date == date);
        ui.spacing_mut().item_spacing.y = 10.0;
        layout::ends(
            ui,
            34.0,
            |ui| text::heading(ui, &words::day_name(date, Some(coaching.today))),
            |ui| {
                ui.spacing_mut().item_spacing.x = 6.0;
                for (label, days_ago) in [("Later", self.days_ago - 1), ("Earlier", self.days_ago + 1)] {
                    if ui
                        .add_enabled_ui((0..=pain::WINDOW_DAYS).contains(&days_ago), |ui| {
                            Button::new(label).small().show(ui)
                        })
                        .inner
                    {
                        self.days_ago = days_ago;
                        ui.ctx().request_repaint();
                    }
                }
            },
        );
        text::body(ui, "How was your back? 0 is no pain, and 10 the worst that you can imagine.");
        let mut pain = saved.map(|entry| entry.pain);
        let mut edited = false;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let width = ((ui.available_width() - 30.0) / 11.0).floor();
            for level in 0..=DiaryEntry::WORST_PAIN {
                if Button::option(&level.to_string(), pain == Some(level))
                    .named(&format!("Pain {level}"))
                    .width(width)
                    .show(ui)
                {
                    (pain, edited) = (Some(level), true);
                }
            }
        });
        self.note.take_if(|(of, _)| *of != date || saved.is_none());
        let Some(pain) = pain else {
            return text::small(ui, "Choose a number, then add a note if you like.");
        };
        let (_, note) = self
            .note
            .get_or_insert_with(|| (date, saved.map(|entry| entry.note.clone()).unwrap_or_default()));
        let field = TextEdit::multiline(note).char_limit(DiaryEntry::NOTE_CHARS).desired_rows(2);
        if controls::text_box(ui, "Note", field).changed() || edited {
            session.send(Intent::Edit(Edit::Diary(DiaryEntry { date, pain, note: note.clone() })));
        }
        let status = if saved.is_some_and(|entry| entry.note == *note && entry.pain == pain) {
            "Saved"
        } else {
            "Not saved yet"
        };
        layout::ends(
            ui,
            34.0,
            |ui| text::small(ui, status),
            |ui| {
                if Button::quiet("Remove this entry").small().show(ui) {
                    session.send(Intent::Edit(Edit::RemoveFromDiary(date)));
                }
            },
        );
    }
}

fn lately(ui: &mut Ui, coaching: &Coaching) {
    let (colors, rect) = (palette(ui), layout::band(ui, 64.0));
    let pitch = rect.width() / 28.0;
    for (column, days_ago) in (0..28).rev().enumerate() {
        let date = coaching.today.saturating_sub(days_ago.days());
        let slot = rect
            .with_min_x(rect.left() + pitch * column as f32)
            .with_max_x(rect.left() + pitch * (column as f32 + 0.7));
        ui.painter().rect_filled(slot, 3, colors.page);
        if let Some(entry) = coaching.diary.iter().find(|entry| entry.date == date) {
            let top = lerp(slot.bottom() - 3.0..=slot.top(), f32::from(entry.pain) / 10.0);
            ui.painter().rect_filled(slot.with_min_y(top), 3, colors.fault.solid);
        }
    }
    layout::describe(ui, rect, "Pain on each day of the last four weeks");
    layout::ends(ui, 12.0, |ui| text::small(ui, "Four weeks ago"), |ui| text::small(ui, "Today"));
    for entry in coaching.diary.iter().rev().filter(|entry| !entry.note.is_empty()).take(ENTRIES_SHOWN) {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        text::label(
            ui,
            &format!(
                "{}, pain {}: {}",
                entry.date.strftime("%-d %b"),
                entry.pain,
                entry.note.replace('\n', " ")
            ),
        );
    }
}

fn links(ui: &mut Ui, links: &Links) {
    match links {
        Links::NotEnoughDays { days } => {
            text::label(ui, "Not enough days yet");
            controls::progress(
                ui,
                "Days so far",
                *days as f32 / pain::LEAST_DAYS as f32,
                palette(ui).good.solid,
            );
            text::body(
                ui,
                &format!(
                    "It takes {} days that have both a rating and four hours of wear. You have {days}.",
                    pain::LEAST_DAYS
                ),
            );
        }
        Links::Weighed { days, links } => {
            text::small(
                ui,
                &format!(
                    "From {days} days. A link is clear only if its whole bar lies on one side of the line."
                ),
            );
            for &(habit, estimate) in links {
                layout::tinted(ui, palette(ui).page, |ui| {
                    ui.spacing_mut().item_spacing.y = 4.0;
                    let (headline, detail) = pain::describe(habit, estimate);
                    text::label(ui, &headline);
                    estimate.into_iter().for_each(|estimate| interval(ui, estimate));
                    text::small(ui, &detail);
                });
            }
            text::small(ui, pain::CAUTION);
        }
    }
    text::small(ui, "See a clinician about pain that lasts or gets worse.");
}
