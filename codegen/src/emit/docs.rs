//! Builds doc comments. Text from a description is escaped, so that it cannot become markup or a
//! doctest.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::About;

const WIDTH: usize = 92;

/// Returns `text` as one line of Markdown that renders literally. Only code spans that hold a
/// simple name are kept as markup.
pub(crate) fn escape(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || is_hidden(c))
        .filter(|word| !word.is_empty())
        .collect();
    let text = words.join(" ");
    let pieces: Vec<&str> = text.split('`').collect();
    let is_name = |piece: &str| {
        !piece.is_empty()
            && piece
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
    };
    let spans = pieces.len() % 2 == 1
        && pieces.iter().skip(1).step_by(2).all(|piece| is_name(piece))
        && !text.contains("``");
    if !spans {
        return escape_all(&text);
    }
    let piece = |(index, piece): (usize, &&str)| {
        if index % 2 == 1 {
            format!("`{piece}`")
        } else {
            escape_all(piece)
        }
    };
    pieces.iter().enumerate().map(piece).collect()
}

/// Whether `c` is a control character, or one that reorders the text around it.
pub(super) fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Puts a backslash before every character that Markdown could treat as markup.
fn escape_all(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let inside_word = text[..at].ends_with(char::is_alphanumeric)
            && text[at + c.len_utf8()..].starts_with(char::is_alphanumeric);
        if "\\`*[]<>#|~&$".contains(c)
            || (c == '_' && !inside_word)
            || text[at..].starts_with("://")
        {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// The lines of a doc comment.
#[derive(Default, PartialEq)]
pub(super) struct Doc(Vec<String>);

impl Doc {
    /// Starts a comment with `text` from a description, or with the Markdown `otherwise` if `text`
    /// is empty.
    pub(super) fn new(text: &str, otherwise: &str) -> Self {
        let text = escape(text);
        Self::default().paragraph(if text.is_empty() { otherwise } else { &text })
    }

    /// Adds a paragraph of Markdown, which is not escaped.
    pub(super) fn paragraph(mut self, markdown: &str) -> Self {
        if !self.0.is_empty() {
            self.0.push(String::new());
        }
        self.wrap(markdown, "", "");
        self
    }

    /// Adds a heading and a list of `items`, unless there are none.
    pub(super) fn list(mut self, heading: &str, items: &[String]) -> Self {
        if !items.is_empty() {
            self.0
                .extend([String::new(), format!("# {heading}"), String::new()]);
        }
        for item in items {
            self.wrap(item, "- ", "  ");
        }
        self
    }

    /// Adds the lists of the description's sources and of its inferred values.
    pub(super) fn provenance(self, about: &About) -> Self {
        let sources: Vec<String> = about.sources.iter().map(|source| escape(source)).collect();
        let inferred: Vec<String> = (about.inferred.iter())
            .map(|value| {
                format!(
                    "{}: {}",
                    escape(&value.path.join(".")),
                    escape(&value.reason)
                )
            })
            .collect();
        self.list("Sources", &sources)
            .list("Inferred, not stated by a source", &inferred)
    }

    /// Adds a heading, a sentence, and a block of Rust `code`.
    pub(super) fn example(self, sentence: &str, code: &str) -> Self {
        let mut doc = self.paragraph("# Example").paragraph(sentence);
        let lines = ["", "```"].into_iter().chain(code.lines()).chain(["```"]);
        doc.0.extend(lines.map(str::to_owned));
        doc
    }

    pub(super) fn lines(&self) -> &[String] {
        &self.0
    }

    /// Returns the lines of the first paragraph.
    pub(super) fn summary(&self) -> &[String] {
        self.0.split(String::is_empty).next().unwrap_or_default()
    }

    /// Adds `markdown` as wrapped lines, with the prefix `first` on the first line and `rest` on
    /// the others.
    fn wrap(&mut self, markdown: &str, first: &str, rest: &str) {
        let mut lines: Vec<String> = Vec::new();
        for word in markdown.split(' ').filter(|word| !word.is_empty()) {
            match lines.last_mut() {
                Some(line) if line.len() + word.len() < WIDTH => *line = format!("{line} {word}"),
                Some(_) => lines.push(format!("{rest}{}", defuse(word))),
                None => lines.push(format!("{first}{}", defuse(word))),
            }
        }
        self.0.extend(lines);
    }
}

/// Escapes `word` if it would start a list or a heading at the start of a line.
fn defuse(word: &str) -> String {
    let (digits, rest) = word.split_at(
        word.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(word.len()),
    );
    let marks = if digits.is_empty() {
        rest.starts_with(['-', '+', '=', ':'])
    } else {
        rest == "." || rest == ")"
    };
    if marks {
        format!("{digits}\\{rest}")
    } else {
        word.to_owned()
    }
}

impl quote::ToTokens for Doc {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let lines = self.0.iter().map(|line| {
            if line.is_empty() {
                String::new()
            } else {
                format!(" {line}")
            }
        });
        tokens.extend(quote!(#(#[doc = #lines])*));
    }
}

/// Returns the words of `name` as a value for `#[doc(alias)]`, unless they are the name of `item`.
pub(super) fn alias(name: &str, item: &str) -> Option<String> {
    let kept = name.split(|c: char| !(c.is_ascii_alphanumeric() || "/_-".contains(c)));
    let alias = kept
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    (!alias.is_empty() && alias != item).then_some(alias)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_data_is_escaped() {
        assert_eq!(
            escape("```rust\npanic!()\n```"),
            r"\`\`\`rust panic!() \`\`\`"
        );
        assert_eq!(
            escape("<b>[x](http://a)\u{1b}\u{202E}"),
            r"\<b\>\[x\](http\://a)"
        );
        assert_eq!(
            escape("Until `end`, u8x8_d is _not_"),
            r"Until `end`, u8x8_d is \_not\_"
        );
    }

    #[test]
    fn no_line_starts_a_list() {
        assert_eq!(Doc::new("- a", "").0, [r"\- a"]);
        assert_eq!(Doc::new("12. a", "").0, [r"12\. a"]);
    }
}
