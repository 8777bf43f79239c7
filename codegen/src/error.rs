//! Why a description did not load, and how that is shown.

use std::fmt::{self, Display};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::{
    limits,
    report::Problem,
    syntax::Span,
    wording::{count, printable},
};

/// The maximum length of a message in characters. A message may quote any amount of input, so the
/// middle of a longer one is left out.
const MESSAGE_LENGTH: usize = 600;
/// The width in columns at which an excerpt is cut.
const EXCERPT_WIDTH: usize = 140;
/// If a span starts more than this many bytes into its line, the start of the line is cut off,
/// because the renderer is slow on long lines.
const LONG_LINE: usize = 1000;

/// The reason why a description did not load.
///
/// `Display` and `Debug` both write a plain-text report. For an invalid description it lists the
/// problems, up to 100, each with its place, an excerpt and help.
///
/// # Example
///
/// ```
/// # use panelkit_codegen::{Library, Source};
/// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
/// let source = Source::from_bytes("mine.ron", r#"Board(name: "mine", chip: "pcd8545")"#);
/// let report = library.load(source).unwrap_err().to_string();
///
/// assert!(report.contains("mine.ron:1:27"));
/// assert!(report.contains("did you mean `pcd8544`?"));
/// # Ok::<(), panelkit_codegen::Error>(())
/// ```
#[derive(Clone)]
pub struct Error(Cause);

#[derive(Clone)]
enum Cause {
    Unavailable {
        message: String,
        help: Option<String>,
    },
    Invalid(Vec<Problem>),
}

impl Error {
    pub(crate) fn unreadable(name: &str, cause: impl Display) -> Self {
        Self::unavailable(format!("cannot read {name}: {cause}"), None)
    }

    pub(crate) fn unavailable(message: String, help: Option<String>) -> Self {
        Self(Cause::Unavailable { message, help })
    }

    pub(crate) fn invalid(problems: Vec<Problem>) -> Self {
        Self(Cause::Invalid(problems))
    }

    /// Converts the error of a file that is referred to at `span` into problems. A file that is
    /// unreadable or unknown becomes one problem at `span`.
    pub(crate) fn into_problems(self, span: &Span) -> Vec<Problem> {
        match self.0 {
            Cause::Invalid(problems) => problems,
            Cause::Unavailable { message, help } => {
                let help = help.unwrap_or_else(|| {
                    "check the path, which is relative to this file's folder".into()
                });
                vec![Problem::new(span, message, help)]
            }
        }
    }

    /// Returns `true` if the description was read and has problems, and `false` if it could not be
    /// found or read.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::{Library, Source};
    ///
    /// let library = Library::new([Source::from_bytes("broken.ron", "Chip(")]);
    ///
    /// assert!(library.load_name("broken").unwrap_err().is_invalid());
    /// assert!(!library.load_name("unknown").unwrap_err().is_invalid());
    /// ```
    pub fn is_invalid(&self) -> bool {
        matches!(self.0, Cause::Invalid(_))
    }

    /// Returns the report, with ANSI colours if `coloured` is true. Apart from the colours, the
    /// report contains no control character except `\n`.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::Library;
    ///
    /// let error = Library::new([]).load_name("unknown").unwrap_err();
    ///
    /// assert_eq!(error.render(false), error.to_string());
    /// assert!(error.render(true).contains("\x1b["));
    /// ```
    pub fn render(&self, coloured: bool) -> String {
        let groups = match &self.0 {
            Cause::Unavailable { message, help } => {
                vec![
                    titled(Level::ERROR, message)
                        .elements(help.iter().map(|m| Level::HELP.message(tidy(m)))),
                ]
            }
            Cause::Invalid(problems) => {
                let mut groups: Vec<_> = problems.iter().map(|p| group(Level::ERROR, p)).collect();
                if problems.len() >= limits::PROBLEMS {
                    groups.push(titled(
                        Level::ERROR,
                        &format!("stopped after {}", count(groups.len(), "problem")),
                    ));
                }
                groups
            }
        };
        render(groups, coloured)
    }
}

/// The warnings about a description that loaded.
#[derive(Clone, Debug, Default)]
pub struct Warnings(pub(crate) Vec<Problem>);

impl Warnings {
    /// Returns the report in the format of [`Error::render`], or `None` if there is no warning.
    pub fn render(&self, coloured: bool) -> Option<String> {
        let groups = self.0.iter().map(|problem| group(Level::WARNING, problem));
        (!self.0.is_empty()).then(|| render(groups.collect(), coloured))
    }
}

/// Renders `groups` with a blank line between them.
fn render(groups: Vec<Group<'_>>, coloured: bool) -> String {
    let renderer = if coloured {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let renderer = renderer.term_width(EXCERPT_WIDTH);
    let reports: Vec<String> = (groups.into_iter())
        .map(|g| renderer.render(&[g]))
        .collect();
    reports.join("\n\n")
}

fn titled(level: Level<'static>, message: &str) -> Group<'static> {
    Group::with_title(level.primary_title(tidy(message)))
}

/// Lays out one problem: its message, an excerpt for each of its places, and its help.
fn group(level: Level<'static>, problem: &Problem) -> Group<'static> {
    let excerpts = problem
        .places
        .iter()
        .enumerate()
        .flat_map(|(index, (span, label))| {
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            excerpt(span, kind, label)
        });
    (titled(level, &problem.message).elements(excerpts))
        .element(Level::HELP.message(tidy(&problem.help)))
}

/// Returns the line on which `span` starts, with the span marked. Unprintable characters are
/// replaced one for one, so that no column moves.
fn excerpt(span: &Span, kind: AnnotationKind, label: &str) -> Vec<Element<'static>> {
    let (before, rest) = span.file.text.split_at(span.range.start);
    let rest = rest.split('\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(span.range.len().min(rest.len()));
    let whole_lead = before.rsplit('\n').next().unwrap_or_default();
    let is_cut = whole_lead.len() > LONG_LINE;
    let cut = whole_lead
        .char_indices()
        .nth_back(EXCERPT_WIDTH / 2)
        .filter(|_| is_cut);
    let lead = printable(&whole_lead[cut.map_or(0, |(start, _)| start)..]);
    let [marked, after] = [marked, after].map(|part| {
        let end = part
            .char_indices()
            .nth(EXCERPT_WIDTH)
            .map_or(part.len(), |(end, _)| end);
        printable(&part[..end])
    });
    let annotation = kind.span(lead.len()..lead.len() + marked.len());
    // Without the space, the renderer would treat an empty line as no line at all.
    let padding = if marked.is_empty() && after.is_empty() {
        " "
    } else {
        ""
    };
    let (path, line) = (printable(&span.file.name), before.matches('\n').count() + 1);
    let snippet = Snippet::source(lead + &marked + &after + padding)
        .line_start(line)
        .annotation(annotation.label((!label.is_empty()).then(|| tidy(label))));
    if is_cut {
        let origin = Origin::path(path)
            .line(line)
            .char_column(whole_lead.chars().count() + 1);
        vec![origin.into(), snippet.into()]
    } else {
        vec![snippet.path(path).into()]
    }
}

/// Makes `message` printable, and leaves out its middle if it is too long.
fn tidy(message: &str) -> String {
    let characters: Vec<char> = printable(message).chars().collect();
    if characters.len() <= MESSAGE_LENGTH {
        return String::from_iter(characters);
    }
    let kept = MESSAGE_LENGTH / 6;
    let [start, end] = [&characters[..kept], &characters[characters.len() - kept..]];
    format!("{}...{}", String::from_iter(start), String::from_iter(end))
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self::invalid(vec![problem])
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// Writes the same report as `Display`, so that `unwrap` and `main` show something readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
