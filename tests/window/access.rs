//! Every page by keyboard and by screen reader, and what each costs while nothing moves.

use egui::accesskit::Action;
use egui::{Key, Theme};
use egui_kittest::kittest::NodeT;
use plumbline::engine::View;
use plumbline::history::{Length, Period};
use plumbline_core::reading::Activity;

use crate::coaching::synced_demo;
use crate::driver::{PAGES, Staged, USUAL_SIZE, Window};

/// Four weeks of the demo, held still, with the month on the history page.
fn full_view() -> View {
    let mut demo = synced_demo();
    demo.click("History");
    demo.click("Month");
    demo.wait_for("days worn");
    let view = demo.view();
    assert_eq!(view.wanted_period, Some(Period::around(view.today.as_ref().unwrap().date, Length::Month)));
    view
}

fn asks_for_frames(window: &mut Window<Staged>) -> bool {
    window.0.run_steps(60);
    window.0.output().viewport_output.values().any(|viewport| viewport.repaint_delay.as_secs() < 3600)
}

#[test]
fn every_control_has_a_name_and_is_reached_by_tab_and_no_still_page_repaints() {
    let view = full_view();
    for (size, page) in
        [USUAL_SIZE, [800.0, 560.0]].into_iter().flat_map(|size| PAGES.map(|page| (size, page)))
    {
        let mut window = Window::staged_at(size, view.clone());
        window.press_on(page, Key::Enter);
        assert!(!asks_for_frames(&mut window), "{page} repaints");
        let nodes = |window: &Window<Staged>, focused: bool| -> Vec<_> {
            let all = window.0.root().children_recursive().map(|node| node.accesskit_node());
            let controls =
                all.filter(|node| node.data().supports_action(Action::Focus) && !node.is_disabled());
            controls
                .filter(|node| !focused || node.is_focused())
                .map(|node| (node.id(), node.role(), node.label()))
                .collect()
        };
        let mut unreached = nodes(&window, false);
        assert!(
            unreached.len() > PAGES.len() && unreached.iter().all(|node| node.2.is_some()),
            "{page}: {unreached:?}"
        );
        for _ in 0..unreached.len() + 2 {
            window.0.key_press(Key::Tab);
            window.0.step();
            let focused = nodes(&window, true);
            unreached.retain(|node| !focused.contains(node));
        }
        assert_eq!(unreached, [], "{page}");
    }
}

#[test]
fn preferences_change_the_theme_and_stop_the_stride() {
    let mut window = Window::staged(crate::views::connected());
    window.change(|view| view.live.as_mut().unwrap().activity = Activity::Walking);
    assert!(asks_for_frames(&mut window));
    for label in ["Preferences", "Light", "Reduce motion", "Live"] {
        window.click(label);
    }
    assert_eq!((asks_for_frames(&mut window), window.0.ctx.theme()), (false, Theme::Light));
    window.click("Preferences");
    window.click("Dark");
    assert_eq!(window.0.ctx.theme(), Theme::Dark);
}
