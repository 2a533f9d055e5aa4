//! How each series looks on paper, in the chart and in its legend alike.

use plotters::style::RGBColor;

use crate::view::{
    chart::{Ink, Mark, Series},
    json::legend::{DashJson, LegendEntryJson, ShapeJson},
};

/// The thickness of a line, in the units of the figure.
const THICKNESS: u32 = 10;

/// Grey lines are only there to guide the eye, so they are thinner.
const GREY_THICKNESS: u32 = 5;

/// What a series is drawn with.
pub struct Pen {
    pub colour: RGBColor,
    pub thickness: u32,
    /// `None` for a solid line.
    pub dash: Option<DashJson>,
    /// Red dots are triangles, which stand out without colour too.
    pub has_triangles: bool,
}

impl Pen {
    /// The pen for a series' ink and shade.
    pub fn of(series: &Series) -> Self {
        Self {
            colour: shaded(colour(series.ink), series.shade),
            thickness: match series.ink {
                Ink::Grey => GREY_THICKNESS,
                _ => THICKNESS,
            },
            dash: dash(series.ink),
            has_triangles: series.ink == Ink::Red,
        }
    }

    /// Describes the pen to the template, which draws the legend.
    pub fn legend_entry(&self, series: &Series) -> LegendEntryJson {
        let RGBColor(red, green, blue) = self.colour;
        let shape = match series.mark {
            Mark::Line(_) => ShapeJson::Line,
            Mark::Dots(_) if self.has_triangles => ShapeJson::Triangle,
            Mark::Dots(_) => ShapeJson::Dot,
            Mark::Band(_) | Mark::Boxes(_) => ShapeJson::Area,
        };

        LegendEntryJson {
            label: series.label.clone(),
            colour: format!("#{red:02x}{green:02x}{blue:02x}"),
            shape,
            dash: self.dash,
        }
    }
}

/// An ink at full strength.
fn colour(ink: Ink) -> RGBColor {
    match ink {
        Ink::Blue => RGBColor(0x14, 0x4a, 0x7c),
        Ink::Red => RGBColor(0xd5, 0x5e, 0x00),
        Ink::Green => RGBColor(0x00, 0x8a, 0x64),
        Ink::Black => RGBColor(0x10, 0x10, 0x10),
        Ink::Purple => RGBColor(0xb0, 0x62, 0x9a),
        Ink::Ochre => RGBColor(0xd9, 0xa4, 0x00),
        Ink::Grey => RGBColor(0x80, 0x80, 0x80),
    }
}

/// The dashes that tell an ink's lines from the others on a grey printer.
fn dash(ink: Ink) -> Option<DashJson> {
    let dashed = |length, gap| Some(DashJson { length, gap });
    match ink {
        Ink::Blue | Ink::Ochre | Ink::Grey => None,
        Ink::Red => dashed(44, 22),
        Ink::Green => dashed(12, 16),
        Ink::Black => dashed(90, 24),
        Ink::Purple => dashed(24, 36),
    }
}

/// Lighter ink is mixed with white, not made transparent, so that it prints the same everywhere.
fn shaded(RGBColor(red, green, blue): RGBColor, shade: f64) -> RGBColor {
    let mixed = |part: u8| (255.0 - shade * (255.0 - f64::from(part))) as u8;
    RGBColor(mixed(red), mixed(green), mixed(blue))
}
