//! Reading a GeoJSON file (RFC 7946).

use geo::{Coord, LineString, MultiPolygon, Polygon};
use geojson::{Feature, FeatureCollection, Geometry, GeometryValue, PolygonType, feature::Id};
use indexmap::IndexSet;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::register::Register;
use crate::base::{
    diagnostic::{Error, Location, Result},
    files::{Origin, decode},
    text::{excerpt, msg},
};

const SIZE_LIMIT_MEGABYTES: u64 = 100;
const NESTING_LIMIT: usize = 256;

/// Only the first so many properties are looked at.
const PROPERTY_LIMIT: usize = 500;

/// No system of coordinates on Earth has larger numbers.
const LARGEST_COORDINATE: f64 = 1e9;

/// The features of a file that have an area.
pub struct Atlas {
    /// Their properties.
    pub register: Register,
    /// Their outlines, in the file's coordinates.
    pub(super) outlines: Vec<MultiPolygon>,
    /// SHA-256 of the file.
    pub hash: Vec<u8>,
}

impl Atlas {
    pub fn read(file: &Origin) -> Result<Self> {
        let bytes = file.read(SIZE_LIMIT_MEGABYTES)?;
        let hash = Sha256::digest(&bytes).to_vec();

        let mut features = Vec::new();
        let mut outlines = Vec::new();
        for (number, mut feature) in (1_usize..).zip(parse(&decode(bytes).text, file)?) {
            let mut polygons = Vec::new();
            if let Some(geometry) = feature.geometry.take() {
                gather(geometry, &mut polygons).ok_or_else(|| {
                    let message = msg!("error.map_position", feature = number);
                    Error::input(Location::file(file), message, msg!("hint.map_export"))
                })?;
            }

            if !polygons.is_empty() {
                outlines.push(MultiPolygon(polygons));
                features.push(feature);
            }
        }

        if features.is_empty() {
            let message = msg!("error.map_empty");
            return Err(Error::input(
                Location::file(file),
                message,
                msg!("hint.map_empty"),
            ));
        }
        Ok(Self {
            register: register(&features),
            outlines,
            hash,
        })
    }
}

/// The key that every GeoJSON object has.
#[derive(Deserialize)]
struct Head {
    r#type: String,
}

fn parse(text: &str, file: &Origin) -> Result<Vec<Feature>> {
    if let Some(line) = line_too_deep(text) {
        let message = msg!("error.map_nesting", limit = NESTING_LIMIT);
        return Err(Error::input(
            Location::line(file, line),
            message,
            msg!("hint.map_export"),
        ));
    }

    match from_json::<Head>(text, file)?.r#type.as_str() {
        "FeatureCollection" => Ok(from_json::<FeatureCollection>(text, file)?.features),
        "Feature" => Ok(vec![from_json(text, file)?]),
        other => {
            let message = msg!("error.map_type", found = excerpt(other, 40));
            Err(Error::input(
                Location::file(file),
                message,
                msg!("hint.map_export"),
            ))
        }
    }
}

/// Reads JSON whose nesting has been checked.
fn from_json<T: DeserializeOwned>(text: &str, file: &Origin) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();

    let read = T::deserialize(&mut reader).and_then(|value| reader.end().map(|()| value));
    read.map_err(|error| {
        let location = Location {
            column: Some(error.column().max(1)),
            ..Location::line(file, error.line().max(1))
        };
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        let message = msg!("error.map_syntax", cause = excerpt(cause, 120));
        Error::input(location, message, msg!("hint.map_export"))
    })
}

/// The line on which lists and objects first nest past the limit.
fn line_too_deep(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut line = 1;
    let mut is_in_string = false;

    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\n' => line += 1,
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            _ if is_in_string => {}
            b'[' | b'{' if depth == NESTING_LIMIT => return Some(line),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// Adds a geometry's polygons, and passes over its points and lines. `None` if a position is none.
fn gather(geometry: Geometry, polygons: &mut Vec<Polygon>) -> Option<()> {
    match geometry.value {
        GeometryValue::Polygon { coordinates } => add_polygon(coordinates, polygons),
        GeometryValue::MultiPolygon { coordinates } => coordinates
            .into_iter()
            .try_for_each(|own| add_polygon(own, polygons)),
        GeometryValue::GeometryCollection { geometries } => geometries
            .into_iter()
            .try_for_each(|own| gather(own, polygons)),
        _ => Some(()),
    }
}

fn add_polygon(rings: PolygonType, polygons: &mut Vec<Polygon>) -> Option<()> {
    let mut lines = Vec::new();
    for ring in rings {
        let corners = ring.iter().map(|position| match *position.as_slice() {
            [x, y, ..] if x.abs().max(y.abs()) < LARGEST_COORDINATE => Some(Coord { x, y }),
            _ => None,
        });
        lines.push(LineString(corners.collect::<Option<_>>()?));
    }

    let mut lines = lines.into_iter();
    if let Some(exterior) = lines.next().filter(|own| own.0.len() >= 3) {
        polygons.push(Polygon::new(
            exterior,
            lines.filter(|own| own.0.len() >= 3).collect(),
        ));
    }
    Some(())
}

/// A column for each property, and one for the features' own ids.
fn register(features: &[Feature]) -> Register {
    let all_properties = features.iter().filter_map(|own| own.properties.as_ref());
    let keys: IndexSet<&String> = all_properties.flat_map(|own| own.keys()).collect();

    let mut register = Register::default();
    for key in keys.into_iter().take(PROPERTY_LIMIT) {
        let cells = features.iter().map(|feature| match feature.property(key) {
            Some(Value::String(text)) => text.clone(),
            Some(Value::Number(number)) => number.to_string(),
            _ => String::new(),
        });
        register.add(key, cells);
    }

    let ids = features.iter().map(|feature| match &feature.id {
        Some(Id::String(text)) => text.clone(),
        Some(Id::Number(number)) => number.to_string(),
        None => String::new(),
    });
    register.add("id", ids);
    register
}
