//! What a region is called.

use crate::{
    base::text::{Locale, excerpt},
    cases::{Dataset, Region},
};

/// A longer name is cut to this many characters.
const LONGEST_NAME: usize = 60;

/// A region's name. One that has none is the whole file, or the sum of its regions.
pub fn name(data: &Dataset, region: &Region, locale: Locale) -> String {
    if region.is_unknown() {
        locale.word("people.no_region")
    } else if !region.name.is_empty() {
        excerpt(&region.name, LONGEST_NAME)
    } else if data.regions.len() == 1 {
        data.name()
    } else {
        locale.word("cases.all_regions")
    }
}
