//! Lists of patients, in which each row is one case.
//!
//! `field` tells what each column says of a patient, and `marks` and `form` whether the table is a
//! list at all. `rows` then reads each patient into the [`Roll`], which gives its records to the
//! pile once all lists are known.
//!
//! Of a patient only the day, the region, the age, the sex and the outcome are kept. Messages name
//! columns and lines, and show no cell that may tell who somebody is.

mod age;
mod ages;
mod dating;
mod diagnosis;
mod field;
mod form;
mod list;
mod marks;
mod memo;
mod outcome;
mod regions;
mod repeats;
mod roll;
mod rows;
mod sex;
mod strays;

pub use field::Field;
pub use form::{Form, form_of};
pub use list::List;
pub use roll::Roll;
pub use rows::read_list;
