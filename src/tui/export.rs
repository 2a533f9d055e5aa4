//! Writing a file's PDF report or its SBML, and telling the user how to get at it.

use std::{
    path::{self, Path, PathBuf},
    sync::Arc,
};

use super::{changes::Changes, deciding::Decided, files::read_situation};
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, Origin, write_whole},
        progress::Progress,
        text::{Lang, Locale, Message, inert, say},
    },
    cases::{self, is_case_file},
    report, sbml,
    study::{Bulletin, Effort, Matter},
    view::{self, Document},
};

/// The port that `scp` uses unless it is told another.
const SSH_PORT: &str = "22";

/// A report that the user has asked for.
pub struct Export {
    pub file: Origin,
    /// The changes to make, if the file is a scenario.
    pub changes: Changes,
    /// How to read the file, if it is a case file.
    pub options: cases::Options,
    /// What to write in place of that file's own report, if the user is looking at a decision.
    pub decided: Option<Arc<Decided>>,
    pub lang: Lang,
    pub seed: u64,
}

impl Export {
    /// Writes the report where the `report` command would.
    pub fn write(&self, progress: &Progress) -> Result<Exported> {
        let document = self.document(progress)?;

        let path = match self.decided.as_deref() {
            Some(Decided {
                question, scenario, ..
            }) => report::path_with_data(
                &scenario.source.origin,
                &question.file,
                &question.options.only,
                self.lang,
            ),
            None => report::default_path(&self.file, self.lang),
        };
        let options = report::Options::default();
        let warning = report::write(&document, self.lang, &options, &path, progress)?;
        let warnings = warning.into_iter().collect();
        Ok(Exported { path, warnings })
    }

    /// Writes a scenario as SBML, in the folder of the reports.
    pub fn write_model(&self) -> Result<Exported> {
        let model = sbml::Export::new(&self.changes.load(&self.file)?, self.lang)?;

        let name = format!("{}.xml", self.file.stem());
        let path = report::default_path(&self.file, self.lang).with_file_name(name);
        write_whole(&path, Existing::Replace, |out| {
            out.write_all(model.text.as_bytes())
        })?;

        let warnings = model.remarks;
        Ok(Exported { path, warnings })
    }

    /// Computes the results, and puts them into words.
    fn document(&self, progress: &Progress) -> Result<Document> {
        let locale = Locale::print(self.lang);

        let effort = Effort {
            seed: self.seed,
            runs: None,
        };

        if let Some(Decided {
            scenario, decision, ..
        }) = self.decided.as_deref()
        {
            return Ok(view::decision::document(scenario, decision, effort, locale));
        }
        if is_case_file(&self.file) {
            let situation = read_situation(&self.file, &self.options, progress)?;
            let bulletin = Bulletin::new(&situation);
            return Ok(view::cases::report(&situation, &bulletin, locale));
        }

        let matter = Matter::new(self.changes.load(&self.file)?, effort, progress)?;
        Ok(view::report_on(&matter, locale))
    }
}

/// A file that has been written.
pub struct Exported {
    pub path: PathBuf,
    /// What Typst had to remark, or what SBML does not hold.
    pub warnings: Vec<Message>,
}

impl Exported {
    /// Says where the report is, with the command that fetches it if there is one.
    pub fn notice(&self, fetch: Option<&str>, locale: Locale) -> Vec<String> {
        let path = self.path.display().to_string();
        let mut lines = vec![say!(locale, "done.new", path = path)];

        if let Some(command) = fetch {
            lines.push(locale.word("tui.fetch"));
            lines.push(command.to_owned());
        }
        for warning in &self.warnings {
            lines.push(locale.say(warning));
        }
        lines
    }
}

/// The command that fetches a file to the user's own computer, in an SSH login.
///
/// `variable` looks a name up in the environment.
pub fn fetch_command(path: &Path, variable: impl Fn(&str) -> Option<String>) -> Option<String> {
    // The server's address is the one by which the user has reached it.
    let connection = variable("SSH_CONNECTION")?;
    let fields: Vec<&str> = connection.split_whitespace().collect();
    let [_client, _client_port, host, port] = fields[..] else {
        return None;
    };

    // An IPv6 address needs brackets, since a colon also starts the path.
    let host = if host.contains(':') {
        format!("[{host}]")
    } else {
        host.to_owned()
    };
    let user = variable("USER").map_or(String::new(), |user| user + "@");
    let source = format!("{user}{host}:{}", path::absolute(path).ok()?.display());

    let mut words = vec!["scp"];
    if port != SSH_PORT {
        words.extend(["-P", port]);
    }
    words.extend([&source, "."]);
    Some(inert(&shell_words::join(words)))
}
