//! What a compartment's name and label suggest about it, in English or Indonesian.

use crate::model::{Compartment, Model};

/// How words for the infected begin.
const INFECTED: [&str; 5] = [
    "infected",
    "infectious",
    "infective",
    "terinfeksi",
    "menular",
];

/// How words for those who are free of infection begin.
const WELL: [&str; 12] = [
    "suscept", "uninfect", "never", "belum", "healthy", "recover", "removed", "immun", "rentan",
    "sehat", "sembuh", "kebal",
];

/// How words for mosquitoes begin.
const MOSQUITOES: [&str; 5] = ["mosquito", "vector", "aedes", "nyamuk", "vektor"];

/// A symbol has at most so many letters before any `_`, as `I`, `Ih` and `Ih2` have.
const SYMBOL_LETTERS: usize = 3;

/// A compartment's name and its label, in lower case.
pub struct Words {
    name: String,
    label: String,
}

impl Words {
    pub fn of(model: &Model, compartment: Compartment) -> Self {
        let label = model.labels[compartment].as_ref();
        Self {
            name: model.names[compartment].to_lowercase(),
            label: label.map(|own| own.en.to_lowercase()).unwrap_or_default(),
        }
    }

    /// `I_h`, or "Infectious people". `E` is no sign, since it stands for eggs too.
    pub fn say_infected(&self) -> bool {
        (self.is_symbol('i') || self.include(&INFECTED)) && !self.say_well()
    }

    /// `S_h`, or "Recovered people".
    pub fn say_well(&self) -> bool {
        self.is_symbol('s') || self.include(&WELL)
    }

    /// "Adult mosquitoes".
    pub fn say_mosquitoes(&self) -> bool {
        self.include(&MOSQUITOES)
    }

    /// `I_v` or `Im`. That alone may also mean the vaccinated, or men.
    pub fn end_as_mosquitoes(&self) -> bool {
        self.name.ends_with(['v', 'm']) && self.name.len() <= SYMBOL_LETTERS
    }

    fn is_symbol(&self, letter: char) -> bool {
        let stem = self.name.split('_').next().unwrap_or_default();
        stem.starts_with(letter) && stem.len() <= SYMBOL_LETTERS
    }

    fn include(&self, beginnings: &[&str]) -> bool {
        let texts = [&self.name, &self.label].into_iter();
        let mut words = texts.flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
        words.any(|word| beginnings.iter().any(|own| word.starts_with(own)))
    }
}
