//! An SVG as a PNG, drawn by resvg.

use std::path::Path;

use resvg::{
    tiny_skia::{Color, Pixmap, Transform},
    usvg::{self, Tree, fontdb::Database},
};

use super::kind::{Kind, refusal};
use crate::base::{
    diagnostic::{Error, Result},
    text::msg,
};

/// Pixels to each of the SVG's own. This is enough to fill the width of a slide or a page.
const SCALE: f32 = 1.5;

/// Many viewers cannot open a taller picture.
const MOST_PIXELS_DOWN: u32 = 30_000;

/// The file. The path is only for errors.
pub fn png(svg: &str, path: &Path) -> Result<Vec<u8>> {
    let failed = |cause: String| Error::System(msg!("error.figure", cause = cause));

    let mut options = usvg::Options::default();
    load_fonts(options.fontdb_mut());
    if options.fontdb.is_empty() {
        return Err(Error::System(msg!("output.no_font")));
    }
    let tree = Tree::from_str(svg, &options).map_err(|error| failed(error.to_string()))?;

    let across = (SCALE * tree.size().width()) as u32;
    let down = (SCALE * tree.size().height()) as u32;
    let canvas = (down <= MOST_PIXELS_DOWN).then(|| Pixmap::new(across, down));
    let Some(mut canvas) = canvas.flatten() else {
        return Err(refusal(
            path,
            msg!("output.too_tall"),
            &[Kind::Svg, Kind::Pdf],
        ));
    };

    canvas.fill(Color::WHITE);
    resvg::render(
        &tree,
        Transform::from_scale(SCALE, SCALE),
        &mut canvas.as_mut(),
    );
    canvas
        .encode_png()
        .map_err(|error| failed(error.to_string()))
}

/// The fonts of the reports, so that a picture is the same on every machine.
#[cfg(feature = "bundled-typst")]
fn load_fonts(fonts: &mut Database) {
    for font in typst_assets::fonts() {
        fonts.load_font_source(usvg::fontdb::Source::Binary(std::sync::Arc::new(font)));
    }
}

/// The machine's fonts. Text in a family that it lacks would be left out, so any other stands in.
#[cfg(not(feature = "bundled-typst"))]
fn load_fonts(fonts: &mut Database) {
    fonts.load_system_fonts();

    let families = fonts.faces().filter_map(|face| face.families.first());
    let names = families.map(|(name, _)| name.clone());
    if let Some(name) = names.min_by_key(|name| (!name.contains("Serif"), name.len())) {
        fonts.set_serif_family(name);
    }
}
