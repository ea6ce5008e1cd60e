//! Links, as people paste them. Nothing is ever fetched.

use super::plain::Plain;
use super::{fpuzzles, iss, killer, lz};
use crate::grid::Puzzle;
use percent_encoding::percent_decode_str;

const EXPORT: &str =
    "in f-puzzles choose Export, then Open With Link, and paste the long link that has `?load=`";
const SITES: [&str; 9] = [
    "f-puzzles.com",
    "sudokupad.app",
    "crackingthecryptic.com",
    "sudokumaker.app",
    "puzz.link",
    "pzv.jp",
    "sigh.github.io",
    "tinyurl.com",
    "bit.ly",
];

/// How f-puzzles' JSON starts once it is packed, and what SudokuPad puts before its own data.
const BARE: [&str; 7] = ["N4Ig", "fpuzN4", "fpuzzlesN4", "sclN4", "ctcN4", "?load=", "?q="];

pub(super) fn is_link(text: &str) -> bool {
    let host = text.split(['/', '?']).next().unwrap_or_default();
    ["http:", "https:"].iter().any(|scheme| host.eq_ignore_ascii_case(scheme))
        || (host.len() < text.len()
            && !host.contains(' ')
            && SITES.iter().any(|site| host.ends_with(site)))
        || BARE.iter().any(|start| text.starts_with(start))
}

pub(super) fn read(link: &str) -> Result<Puzzle, String> {
    let rest = link
        .split_once("://")
        .filter(|(scheme, _)| scheme.len() <= 5)
        .map_or(link, |(_, rest)| rest);
    let is_bare = BARE.iter().any(|start| rest.starts_with(start));
    let (host, path) =
        rest.split_at(if is_bare { 0 } else { rest.find(['/', '?']).unwrap_or(rest.len()) });
    let parameter = |name: &str| {
        let mut pairs = path.split_once('?')?.1.split('#').next()?.split('&');
        pairs.find_map(|pair| pair.trim_start_matches("amp;").strip_prefix(name)?.strip_prefix('='))
    };
    if host.contains("sudokumaker") {
        return Err(
            "SudokuMaker links are not supported; export the puzzle as an f-puzzles link".into()
        );
    } else if host.contains("puzz.link") || host.contains("pzv.jp") {
        return Err("puzz.link links are not supported; write the puzzle as a .puzzle file".into());
    } else if host.contains("penpa") || path.contains("penpa") && path.contains("&p=") {
        return Err("Penpa links are not supported: they hold drawings, not rules".into());
    } else if let Some(string) = parameter("q") {
        let text = unescape(&string.replace('+', " "));
        // The solver's page also takes a plain sudoku or a killer string there.
        return match text.trim() {
            text if killer::is_string(text) => killer::read(text),
            text if text.starts_with('.')
                && text.contains(|c: char| c == '~' || c.is_ascii_lowercase()) =>
            {
                iss::read(text)
            }
            text => Plain::default().one_line(text),
        };
    }
    let in_path = || {
        path.trim_start_matches('/')
            .trim_start_matches("sudoku/")
            .split(['?', '&', '#'])
            .next()
            .unwrap_or_default()
    };
    // A link that has been through two programs may be escaped twice.
    let data =
        unescape(&unescape(parameter("load").or(parameter("puzzleid")).unwrap_or_else(in_path)));
    let packed = ["fpuzzles", "fpuz"].iter().find_map(|prefix| data.strip_prefix(prefix));
    match packed.or((parameter("load").is_some() || data.starts_with("N4Ig")).then_some(&data)) {
        Some(packed) => fpuzzles::read(&super::json::parse(&lz::unpack(packed)?)?),
        None if (data.starts_with("scl") || data.starts_with("ctc"))
            && (data.len() > 30 || data[3..].starts_with("N4")) =>
        {
            Err(format!(
                "SudokuPad `{}` links are not supported: they hold drawings, not rules; {EXPORT}",
                &data[..3]
            ))
        }
        None => Err(format!(
            "this is a short link, or one with no puzzle in it, and arcwise fetches nothing; {EXPORT}"
        )),
    }
}

pub(super) fn unescape(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into()
}
