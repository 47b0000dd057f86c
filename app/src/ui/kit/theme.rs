//! Colours and fonts, in light and dark.

use std::sync::Arc;

use egui::epaint::text::VariationCoords;
use egui::style::ScrollAnimation;
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Id, Margin, Stroke,
    TextStyle, Theme, Ui, vec2,
};

/// One hue, in the three strengths that the window uses.
#[derive(Clone, Copy)]
pub struct Hue {
    /// For shapes.
    pub solid: Color32,
    /// For words, on a card or on the wash.
    pub ink: Color32,
    /// For backgrounds.
    pub wash: Color32,
}

pub struct Palette {
    pub page: Color32,
    pub card: Color32,
    pub track: Color32,
    pub ink: Color32,
    pub muted: Color32,
    pub good: Hue,
    pub poor: Hue,
    pub neutral: Hue,
    pub fault: Hue,
    pub moving: Hue,
    pub lying: Color32,
    pub button: Color32,
    pub on_button: Color32,
    pub furniture: Color32,
    pub shoes: Color32,
}

pub const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const fn hue(solid: u32, ink: u32, wash: u32) -> Hue {
    Hue { solid: rgb(solid), ink: rgb(ink), wash: rgb(wash) }
}

const LIGHT: Palette = Palette {
    page: rgb(0xf4f5f2),
    card: rgb(0xffffff),
    track: rgb(0xe2e7e9),
    ink: rgb(0x1e2a30),
    muted: rgb(0x5a6972),
    good: hue(0x35b37e, 0x17744d, 0xe1f4ea),
    poor: hue(0xf59a3c, 0x9c4f06, 0xfdeedd),
    neutral: hue(0x9fb0ba, 0x5a6972, 0xe8edef),
    fault: hue(0xe0564c, 0xb02f26, 0xfce8e6),
    moving: hue(0x5b9bd8, 0x23619b, 0xe3eefa),
    lying: rgb(0xa08fdb),
    button: rgb(0x1e8257),
    on_button: rgb(0xffffff),
    furniture: rgb(0xb7c3ca),
    shoes: rgb(0x25333b),
};

const DARK: Palette = Palette {
    page: rgb(0x11171a),
    card: rgb(0x1c2529),
    track: rgb(0x334047),
    ink: rgb(0xedf2f4),
    muted: rgb(0xa0b0b8),
    good: hue(0x3cbd87, 0x6fdcaa, 0x17332a),
    poor: hue(0xf59a3c, 0xffb86e, 0x3a2a1a),
    neutral: hue(0x8496a1, 0xa0b0b8, 0x232e33),
    fault: hue(0xe86a60, 0xff9d95, 0x3d2220),
    moving: hue(0x5b9bd8, 0x96c5f2, 0x1b2d3f),
    lying: rgb(0xa08fdb),
    button: rgb(0x3cbd87),
    on_button: rgb(0x0b1f16),
    furniture: rgb(0x53636c),
    shoes: rgb(0xd3dde2),
};

/// Blue against orange, after Okabe and Ito, with the other hues moved out of their way.
const LIGHT_COLOUR_BLIND: Palette = Palette {
    good: hue(0x2f86d0, 0x1a5f9c, 0xe1eefa),
    poor: hue(0xf0a818, 0x8a5600, 0xfdf1d8),
    moving: hue(0x3f4a56, 0x3f4a56, 0xe9ecf0),
    lying: rgb(0xe3b4d0),
    button: rgb(0x1c6bb0),
    ..LIGHT
};

const DARK_COLOUR_BLIND: Palette = Palette {
    good: hue(0x4a9fe8, 0x96c8f5, 0x172c40),
    poor: hue(0xf0a818, 0xfac65c, 0x382d15),
    moving: hue(0xe4e9ee, 0xd3dae1, 0x273036),
    lying: rgb(0x9a5580),
    button: rgb(0x4a9fe8),
    on_button: rgb(0x08192a),
    ..DARK
};

/// What the wearer needs of the window, beyond light or dark.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub colour_blind: bool,
    pub reduced_motion: bool,
}

impl Needs {
    pub fn of(ui: &Ui) -> Self {
        ui.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
    }

    pub fn apply(self, ctx: &Context) {
        ctx.data_mut(|data| data.insert_temp(Id::NULL, self));
        ctx.all_styles_mut(|style| {
            style.animation_time = if self.reduced_motion { 0.0 } else { 0.1 };
            style.scroll_animation =
                if self.reduced_motion { ScrollAnimation::none() } else { ScrollAnimation::default() };
        });
    }
}

pub fn palette(ui: &Ui) -> &'static Palette {
    match (ui.visuals().dark_mode, Needs::of(ui).colour_blind) {
        (false, false) => &LIGHT,
        (true, false) => &DARK,
        (false, true) => &LIGHT_COLOUR_BLIND,
        (true, true) => &DARK_COLOUR_BLIND,
    }
}

#[derive(Clone, Copy)]
pub enum Weight {
    Regular = 400,
    Medium = 500,
    Semibold = 600,
    Bold = 700,
}

impl Weight {
    fn name(self) -> &'static str {
        match self {
            Self::Regular => "Inter",
            Self::Medium => "Inter Medium",
            Self::Semibold => "Inter Semibold",
            Self::Bold => "Inter Bold",
        }
    }

    pub fn at(self, size: f32) -> FontId {
        FontId::new(size, FontFamily::Name(self.name().into()))
    }
}

/// Gives `ctx` the window's fonts and both themes. Call it before the first frame.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.options_mut(|options| options.fallback_theme = Theme::Light);
    for (theme, colors) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| {
            style.text_styles.insert(TextStyle::Body, Weight::Regular.at(14.0));
            style.spacing.item_spacing = vec2(10.0, 8.0);
            style.spacing.menu_margin = Margin::same(10);
            style.spacing.scroll.foreground_color = true;
            style.spacing.scroll.floating_width = 4.0;
            style.spacing.scroll.dormant_handle_opacity = 0.4;
            style.interaction.selectable_labels = false;
            style.interaction.tooltip_delay = 0.1;
            style.visuals.override_text_color = Some(colors.ink);
            style.visuals.panel_fill = colors.page;
            style.visuals.window_fill = colors.card;
            style.visuals.window_stroke = Stroke::new(1.0, colors.track);
            style.visuals.text_cursor.blink = false;
            style.visuals.selection.bg_fill = colors.moving.wash;
            style.visuals.selection.stroke = Stroke::new(2.0, colors.moving.ink);
            style.visuals.menu_corner_radius = 10.into();
        });
    }
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    // The stock fonts stay behind Inter, for whatever a file's or a patch's name may hold.
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    for weight in [Weight::Regular, Weight::Medium, Weight::Semibold, Weight::Bold] {
        let coords = VariationCoords::new([(b"wght", f32::from(weight as u16))]);
        let face = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE)
            .tweak(FontTweak { coords, ..FontTweak::default() });
        let name = weight.name().to_owned();
        fonts.font_data.insert(name.clone(), Arc::new(face));
        fonts.families.insert(weight.at(1.0).family, [vec![name], fallbacks.clone()].concat());
    }
    fonts
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The contrast ratio of WCAG 2.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] = [a, b].map(egui::Rgba::from).map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b());
        (a.max(b) + 0.05) / (a.min(b) + 0.05)
    }

    #[test]
    fn words_have_a_contrast_of_at_least_four_and_a_half() {
        for colors in [&LIGHT, &DARK, &LIGHT_COLOUR_BLIND, &DARK_COLOUR_BLIND] {
            assert!(contrast(colors.on_button, colors.button) >= 4.5);
            for hue in [colors.good, colors.poor, colors.neutral, colors.fault, colors.moving] {
                for ink in [hue.ink, colors.ink, colors.muted] {
                    for ground in [hue.wash, colors.card, colors.page] {
                        assert!(contrast(ink, ground) >= 4.5, "{ink:?} on {ground:?}");
                    }
                }
            }
        }
    }
}
