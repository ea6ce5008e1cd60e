//! What is wrong with a `.puzzle` text, and where.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::ops::Range;

/// Byte positions in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span(pub usize, pub usize);

impl Span {
    pub fn to(self, end: Span) -> Span {
        Span(self.0, end.1)
    }

    pub fn range(self) -> Range<usize> {
        self.0..self.1
    }

    #[cold]
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault(Box::new(Details { span: self, message: message.into(), hint: None, excerpt: None }))
    }
}

/// It is boxed, since each step of unfolding returns room for one.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

impl std::ops::Deref for Fault {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

#[derive(Debug)]
pub(crate) struct Details {
    pub(super) span: Span,
    pub message: String,
    pub hint: Option<String>,
    /// The place, if it is in another file than the puzzle's own.
    excerpt: Option<Box<str>>,
}

impl Fault {
    pub(super) fn hint(mut self, hint: impl Into<String>) -> Fault {
        self.0.hint = Some(hint.into());
        self
    }

    /// Suggests the one of `known` that is nearest to `name`.
    pub(super) fn nearest<'k>(self, name: &str, known: impl Iterator<Item = &'k str>) -> Fault {
        let name: String = name.to_lowercase().chars().take(40).collect();
        let distance = |known: &str| strsim::damerau_levenshtein(&name, &known.to_lowercase());
        match known.filter(|known| known.len() <= 40).min_by_key(|&known| (distance(known), known))
        {
            Some(nearest) => self.hint(format!("the nearest name is `{nearest}`")),
            None => self,
        }
    }

    /// Where it starts in the source.
    pub fn offset(&self) -> usize {
        self.span.0
    }

    /// Where it is in its first line, in characters from 0.
    pub fn columns(&self, source: &str) -> Range<usize> {
        let before = source[..self.span.0].chars().rev().take_while(|&c| c != '\n').count();
        before..before + source[self.span.range()].chars().take_while(|&c| c != '\n').count()
    }

    /// The same fault, which lies in the `part` of the source that is a file named at `span`.
    pub(super) fn within(
        mut self,
        name: &str,
        source: &str,
        part: Range<usize>,
        span: Span,
    ) -> Fault {
        self.0.span = Span(self.span.0 - part.start, self.span.1 - part.start);
        let (line, excerpt) = self.locate(&source[part], 1);
        self.0.message = format!("in the rules `{name:.80}`, line {line}: {}", self.message);
        (self.0.span, self.0.excerpt) = (span, Some(excerpt.into()));
        self
    }

    /// The number of the line, given that of the first, and the line with a caret under the place.
    pub fn locate(&self, source: &str, first_line: usize) -> (usize, String) {
        const CONTEXT: usize = 60;
        let (before, after) = source.split_at(self.span.0);
        let number = first_line + before.matches('\n').count();
        if let Some(excerpt) = &self.excerpt {
            return (number, excerpt.to_string());
        }
        let shown = |c: char| {
            if crate::grid::printable(c.encode_utf8(&mut [0; 4])).starts_with(c) { c } else { ' ' }
        };
        let mut lead: Vec<char> =
            before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT).map(shown).collect();
        lead.reverse();
        let lead: String = lead.into_iter().collect();
        let rest: String =
            after.chars().take_while(|&c| c != '\n').take(CONTEXT).map(shown).collect();
        let marked: usize = rest
            .chars()
            .take(source[self.span.range()].chars().take(CONTEXT).count())
            .map(char::len_utf8)
            .sum();
        let line = format!("{lead}{rest} ");
        let caret = AnnotationKind::Primary.span(lead.len()..lead.len() + marked.max(1));
        let group = Level::ERROR
            .primary_title("")
            .element(Snippet::source(&line).line_start(number).annotation(caret));
        let rendered = Renderer::plain().term_width(3 * CONTEXT).render(&[group]);
        (number, rendered.lines().skip(1).map(str::trim_end).collect::<Vec<&str>>().join("\n"))
    }
}

pub(super) trait At<T> {
    /// Places an error from a lower layer.
    fn at(self, span: Span) -> Result<T, Fault>;
}

impl<T, E: ToString> At<T> for Result<T, E> {
    #[inline]
    fn at(self, span: Span) -> Result<T, Fault> {
        #[cold]
        fn place(error: impl ToString, span: Span) -> Fault {
            span.fault(error.to_string())
        }
        self.map_err(|error| place(error, span))
    }
}
