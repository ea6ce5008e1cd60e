//! Gathers a puzzle's text and its genre's into one source, and parses them.

use super::error::{Fault, Span};
use super::lexer::{self, Kind};
use super::parser;
use super::syntax::{Action, Form, Statement};
use crate::genres::Genre;
use crate::grid::{Script, ScriptFile, limits};
use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_FILES: usize = 8;

/// Adds the rules that the script's last file names, and those that they name. A rules file of the
/// user's own is read only if there is a `folder` to look in.
pub(super) fn gather(script: &mut Script, folder: Option<&Path>) -> Result<(), Fault> {
    let mut folder = folder.map(PathBuf::from);
    while let Some(last) = script.files.last().filter(|last| !last.is_built_in) {
        let range = last.range.clone();
        let Some(Statement { span, action }) = parser::genre_of(&script.text, range)? else {
            break;
        };
        if script.files.len() == MOST_FILES {
            return Err(span.fault(format!("more than {MOST_FILES} files name one another")));
        }
        let (name, rules, is_built_in) = match action {
            Action::RulesFile(name) => {
                let path = folder
                    .ok_or_else(|| span.fault("this reader has no folder to find a rules file in"))?
                    .join(&name);
                folder = path.parent().map(PathBuf::from);
                (
                    name,
                    text_of(&path).map_err(|why| {
                        span.fault(format!("cannot read {}: {why}", path.display()))
                    })?,
                    false,
                )
            }
            Action::Genre(name) => {
                let unknown = || {
                    name.span
                        .fault(format!("unknown genre `{:.40}`", name.text))
                        .nearest(name.text, Genre::ALL.iter().map(|own| own.name()))
                };
                let genre = Genre::named(name.text).ok_or_else(unknown)?;
                (genre.name().into(), genre.rules().into(), true)
            }
            _ => break,
        };
        let start = script.text.len() + 1;
        script.text.extend(["\n", &rules]);
        script.files.push(ScriptFile {
            name,
            range: start..script.text.len(),
            named_at: span.range(),
            is_built_in,
        });
    }
    Ok(())
}

fn text_of(path: &Path) -> Result<String, Box<dyn std::error::Error>> {
    // A pipe or a device might never end.
    if !std::fs::metadata(path)?.is_file() {
        return Err("it is not a file".into());
    }
    let (bytes, mut text) =
        (std::fs::File::open(path)?.take(limits::TEXT.most as u64 + 1), String::new());
    encoding_rs_io::DecodeReaderBytesBuilder::new()
        .strip_bom(true)
        .build(bytes)
        .read_to_string(&mut text)?;
    limits::TEXT.check(text.len())?;
    Ok(if text.contains('\n') { text } else { text.replace('\r', "\n") })
}

/// The statements of one file.
pub(super) struct File<'s> {
    pub statements: Vec<Statement<'s>>,
    /// Every word in them.
    pub words: Vec<&'s str>,
    pub is_built_in: bool,
}

/// The files in the order that they run: a genre before what names it.
pub(super) fn parse(script: &Script) -> Result<Vec<File<'_>>, Fault> {
    let mut files: Vec<File> = Vec::new();
    for file in script.files.iter().rev() {
        let lines = lexer::lines(&script.text, file.range.clone())?;
        let words =
            lines.iter().flat_map(|line| &line.tokens).filter(|token| token.kind == Kind::Word);
        let words = words.map(|token| &script.text[token.span.range()]).collect();
        let mut statements = parser::parse(&script.text, lines)?;
        let mut genres = statements
            .iter()
            .filter(|own| matches!(own.action, Action::Genre(_) | Action::RulesFile(_)));
        if let Some(second) = genres.nth(1) {
            return Err(second
                .span
                .fault("the puzzle already has a genre")
                .hint("a line of `---` separates two puzzles"));
        }
        statements.retain_mut(|own| !overrides(own, &mut files));
        files.push(File { statements, words, is_built_in: file.is_built_in });
    }
    Ok(files)
}

/// A genre's `let` of a plain number is a setting. A later `let` of that name takes its place.
fn overrides<'s>(statement: &mut Statement<'s>, earlier: &mut [File<'s>]) -> bool {
    let Action::Let(name, value) = &mut statement.action else { return false };
    let setting = earlier.iter_mut().flat_map(|file| &mut file.statements).find_map(|own| {
        match &mut own.action {
            Action::Let(known, old)
                if known.text == name.text
                    && matches!(old.form, Form::Number(_))
                    && old.span.0 > statement.span.1 =>
            {
                Some(old)
            }
            _ => None,
        }
    });
    setting.map(|old| std::mem::swap(old, value)).is_some()
}

/// Moves a fault in a rules file to the statement that names it, with an excerpt from that file.
pub(super) fn relocate(fault: Fault, script: &Script) -> Fault {
    let Some(file) = script.files[1..].iter().rfind(|file| file.range.start <= fault.span.0) else {
        return fault;
    };
    let named_at = &script.files[1].named_at;
    fault.within(&file.name, &script.text, file.range.clone(), Span(named_at.start, named_at.end))
}
