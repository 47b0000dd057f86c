//! The icon in the tray or the menu bar, and its menu.

use std::sync::Arc;

use tray_icon::menu::{Menu, MenuEvent, MenuItem};
use tray_icon::{Icon, MouseButton, TrayIcon, TrayIconBuilder, TrayIconEvent};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Open,
    Snooze,
    Quit,
}

const CHOICES: [(Choice, &str); 3] =
    [(Choice::Open, "Open Plumbline"), (Choice::Snooze, "Snooze for an hour"), (Choice::Quit, "Quit")];

/// Call it on the window's thread. The icon stays until it is dropped.
pub fn show(
    rgba: Vec<u8>,
    side: u32,
    on_choice: impl Fn(Choice) + Send + Sync + 'static,
) -> anyhow::Result<TrayIcon> {
    let menu = Menu::new();
    for (_, label) in CHOICES {
        menu.append(&MenuItem::with_id(label, label, true, None))?;
    }
    let on_choice = Arc::new(on_choice);
    let on_click = on_choice.clone();
    MenuEvent::set_event_handler(Some(Arc::new(move |event: MenuEvent| {
        CHOICES.iter().filter(|(_, label)| event.id == *label).for_each(|&(choice, _)| on_choice(choice));
    })));
    TrayIconEvent::set_event_handler(Some(move |event| {
        if let TrayIconEvent::Click { button: MouseButton::Left, .. } = event {
            on_click(Choice::Open);
        }
    }));
    let icon = Icon::from_rgba(rgba, side, side)?;
    Ok(TrayIconBuilder::new()
        .with_id("plumbline")
        .with_tooltip("Plumbline")
        .with_icon(icon)
        .with_menu(Box::new(menu))
        .build()?)
}
