//! Errors as a job's folder keeps them.

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Error, Location};
use crate::base::text::{Locale, Message, msg};

/// An error in the words of one language. Its serde form is part of the job format.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Worded {
    Input(Vec<WordedFault>),
    System(String),
}

/// One fault in the input.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "StoredFault", into = "StoredFault")]
pub struct WordedFault {
    location: Location,
    cause: String,
    hint: Option<String>,
}

/// The job format has a fault as a list: the place, the cause and the hint.
type StoredFault = (Location, String, Option<String>);

impl Worded {
    pub fn new(error: &Error, locale: Locale) -> Self {
        let Error::Input(diagnostics) = error else {
            return Self::System(error.render(locale).join("\n"));
        };

        let faults = diagnostics.iter().map(|diagnostic| WordedFault {
            location: diagnostic.location.clone(),
            cause: locale.say(&diagnostic.message),
            hint: diagnostic.hint.as_ref().map(|hint| locale.say(hint)),
        });
        Self::Input(faults.collect())
    }

    /// An error that says these words, whatever language it is shown in.
    pub fn into_error(self) -> Error {
        match self {
            Self::Input(faults) => {
                let diagnostics = faults.into_iter().map(|fault| Diagnostic {
                    location: fault.location,
                    message: verbatim(fault.cause),
                    hint: fault.hint.map(verbatim),
                });
                Error::Input(diagnostics.collect())
            }
            Self::System(text) => Error::System(verbatim(text)),
        }
    }
}

fn verbatim(text: String) -> Message {
    msg!("error.other", cause = text)
}

impl From<StoredFault> for WordedFault {
    fn from((location, cause, hint): StoredFault) -> Self {
        Self {
            location,
            cause,
            hint,
        }
    }
}

impl From<WordedFault> for StoredFault {
    fn from(fault: WordedFault) -> Self {
        (fault.location, fault.cause, fault.hint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_that_a_released_job_stored_is_read_and_written_unchanged() {
        let stored = r#"{"input":[[{"file":"a.yaml","line":3,"column":null},"bad","mend"]]}"#;
        let worded: Worded = serde_json::from_str(stored).unwrap();

        assert_eq!(serde_json::to_string(&worded).unwrap(), stored);
        assert_eq!(
            worded.into_error().to_string(),
            "a.yaml:3: bad\n  hint: mend"
        );
    }
}
