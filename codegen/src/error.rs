//! Why a description did not load, and how that is shown.

use std::fmt::{self, Display};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::{
    limits,
    report::Problem,
    syntax::Span,
    wording::{count, printable},
};

/// Characters of a message beyond which its middle is left out: it may quote any amount of input.
const MESSAGE_LENGTH: usize = 600;
/// Columns beyond which an excerpt is cut.
const EXCERPT_WIDTH: usize = 140;
/// Bytes into a line beyond which the renderer, which would be slow, gets only the end.
const LONG_LINE: usize = 1000;

/// Why a description did not load. It displays as a plain report of every problem.
#[derive(Clone)]
pub struct Error(Cause);

#[derive(Clone)]
enum Cause {
    Unavailable {
        message: String,
        mend: Option<String>,
    },
    Invalid(Vec<Problem>),
}

impl Error {
    pub(crate) fn unreadable(name: &str, cause: impl Display) -> Self {
        Self::unavailable(format!("cannot read {name}: {cause}"), None)
    }

    pub(crate) fn unavailable(message: String, mend: Option<String>) -> Self {
        Self(Cause::Unavailable { message, mend })
    }

    pub(crate) fn invalid(problems: Vec<Problem>) -> Self {
        Self(Cause::Invalid(problems))
    }

    /// The problems in a file that `span` refers to; if it is unreadable, that is one at `span`.
    pub(crate) fn into_problems(self, span: &Span) -> Vec<Problem> {
        match self.0 {
            Cause::Invalid(problems) => problems,
            Cause::Unavailable { message, mend } => {
                let mend = mend.unwrap_or_else(|| "a path starts from this file's folder".into());
                vec![Problem::new(span, message, mend)]
            }
        }
    }

    /// Whether the description was read and has problems, rather than being unreadable or unknown.
    pub fn is_invalid(&self) -> bool {
        matches!(self.0, Cause::Invalid(_))
    }

    /// The report, with ANSI colours if `coloured`. It has no other control character but `\n`.
    pub fn render(&self, coloured: bool) -> String {
        let groups = match &self.0 {
            Cause::Unavailable { message, mend } => {
                vec![
                    titled(Level::ERROR, message)
                        .elements(mend.iter().map(|m| Level::HELP.message(tidy(m)))),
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

/// What is doubtful in a description that loads all the same.
#[derive(Clone, Debug, Default)]
pub struct Warnings(pub(crate) Vec<Problem>);

impl Warnings {
    /// The report, as [`Error::render`] gives it; `None` if there is no warning.
    pub fn render(&self, coloured: bool) -> Option<String> {
        let groups = self.0.iter().map(|problem| group(Level::WARNING, problem));
        (!self.0.is_empty()).then(|| render(groups.collect(), coloured))
    }
}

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
        .element(Level::HELP.message(tidy(&problem.mend)))
}

/// The line on which `span` starts, made printable without moving any column.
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
    // The space keeps an empty line from being taken for no line.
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

/// The same report, so that `unwrap` and `main` show something readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
