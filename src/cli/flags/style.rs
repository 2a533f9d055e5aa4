//! The flags for a report's template, letterhead and date.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use crate::report;

#[derive(Clone, Debug, Args)]
#[group(skip)]
pub struct StyleFlags {
    /// Your own main Typst template
    #[arg(long, value_name = "FILE")]
    template: Option<PathBuf>,
    /// The Typst program to use
    #[arg(long, value_name = "PATH")]
    typst: Option<PathBuf>,
    /// The institution named on each page [default: $DENGUELAB_INSTITUTION]
    #[arg(long, value_name = "TEXT")]
    institution: Option<String>,
    /// The report's author [default: $DENGUELAB_AUTHOR]
    #[arg(long, value_name = "TEXT")]
    author: Option<String>,
    /// A PNG, JPEG or SVG logo for page one [default: $DENGUELAB_LOGO]
    #[arg(long, value_name = "FILE")]
    logo: Option<PathBuf>,
    /// The date on the report [default: $SOURCE_DATE_EPOCH, else today]
    #[arg(long, value_name = "YYYY-MM-DD")]
    report_date: Option<Date>,
}

impl StyleFlags {
    /// The same choices, as `report` takes them.
    pub fn options(&self) -> report::Options {
        report::Options {
            template: self.template.clone(),
            typst: self.typst.clone(),
            institution: self.institution.clone(),
            author: self.author.clone(),
            logo: self.logo.clone(),
            report_date: self.report_date,
        }
    }
}
