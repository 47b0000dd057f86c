//! The whole spine: its live shape, the training, the range test, and the patches that measure it.

mod guide;
mod live;
mod patches;
mod plan;
mod plots;
mod range;
mod report;
mod training;

use egui::Ui;

use super::session::Session;
use crate::engine::Attention;
use crate::ui::avatar::Avatar;
use crate::ui::kit::{controls, layout, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum Tab {
    #[default]
    Shape,
    Training,
    Range,
    Patches,
}

#[derive(Default)]
pub struct SpinePage {
    tab: Tab,
    avatar: Avatar,
    trace: plots::Trace,
    plan: plan::Editor,
}

impl SpinePage {
    pub fn attention(&self) -> Attention {
        if self.tab == Tab::Shape { Attention::Measuring } else { Attention::Connected }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if let Some(guide) = &session.view.spine.guide {
            return guide::show(ui, guide, &mut self.avatar, session);
        }
        let before = self.tab;
        ui.horizontal(|ui| {
            text::title(ui, "Your spine");
            ui.add_space(12.0);
            controls::choice(
                ui,
                &mut self.tab,
                &[Tab::Shape, Tab::Training, Tab::Range, Tab::Patches],
                |tab| ["Shape", "Training", "Range of motion", "Patches"][tab as usize],
            );
        });
        layout::gap(ui);
        match self.tab {
            Tab::Shape => live::show(ui, self, session),
            Tab::Training => training::show(ui, &mut self.plan, session),
            Tab::Range => range::show(ui, session),
            Tab::Patches => patches::show(ui, session),
        }
        if self.tab != before {
            ui.ctx().request_repaint();
        }
    }
}
