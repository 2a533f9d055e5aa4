//! Tests of the real binary. They are one crate, so that they are linked once.

mod advice;
mod bad_input;
mod case_files;
mod chance;
mod commands;
mod decisions;
mod districts;
mod evidence;
mod forecasts;
mod jobs;
mod language;
mod layers;
mod library;
mod manual;
mod output;
mod places;
mod reference;
mod reports;
mod sbml;
mod scale;
mod shown;
mod slurm;
mod support;
mod surveillance;
mod terminal;
mod verdicts;
