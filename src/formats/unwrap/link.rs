//! Links, as people paste them. Nothing is ever fetched.

use super::lz;
use crate::formats::symbols::{can_be_cell, variant_named};
use percent_encoding::percent_decode_str;

const EXPORT: &str =
    "in f-puzzles choose Export, then Open With Link, and paste the long link that has `?load=`";
/// A link to one of these is meant as a puzzle, wherever it stands.
const PUZZLE_SITES: [&str; 10] = [
    "f-puzzles.com",
    "sudokupad.app",
    "crackingthecryptic.com",
    "sudokumaker.app",
    "puzz.link",
    "pzv.jp",
    "pzprxs.vercel.app",
    "pzplus.tck.mn",
    "sigh.github.io",
    "swaroopg92.github.io",
];
const SHORTENERS: [&str; 2] = ["tinyurl.com", "bit.ly"];
/// How JSON starts once it is packed, and what SudokuPad puts before its own data.
const BARE: [&str; 8] =
    ["N4Ig", "fpuzN4", "fpuzzlesN4", "sclN4", "ctcN4", "?load=", "?q=", "?puzzle="];

/// What a link holds.
#[derive(PartialEq)]
pub enum Payload {
    Json(String),
    /// An ISS string, a killer string or a plain sudoku.
    Text(String),
    /// The whole link, from puzz.link or another host of its program.
    PuzzLink(String),
    /// A puzzle that cannot be read, and why.
    Refused(String),
    /// No puzzle. A short link to a puzzle site stands for one all the same.
    Nothing {
        is_puzzle_site: bool,
    },
}

pub fn why_nothing() -> String {
    format!(
        "this is a short link, or one with no puzzle in it, and arcwise fetches nothing; {EXPORT}"
    )
}

pub fn starts_link(text: &str) -> bool {
    const LONGEST_HOST: usize = 64;
    let end = text.bytes().take(LONGEST_HOST).position(|byte| b"/? ".contains(&byte));
    let host = end.filter(|&end| !text[end..].starts_with(' ')).map_or("", |end| &text[..end]);
    let is_name = host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte));
    ["http:", "https:"].iter().any(|scheme| host.eq_ignore_ascii_case(scheme))
        || (is_name && host.starts_with("www."))
        || (is_name && PUZZLE_SITES.iter().chain(&SHORTENERS).any(|site| host.ends_with(site)))
        || BARE.iter().any(|start| text.starts_with(start))
}

/// Each link in a line, with all that follows it up to the next: a space may be part of its data.
pub fn links_in(text: &str) -> Vec<&str> {
    if !text.contains(['/', '?', 'N']) {
        return Vec::new();
    }
    let follows_edge = |at: usize| {
        let before = &text.as_bytes()[..at];
        before.last().is_none_or(|byte| b" \t([]<>\"'`,;|*:".contains(byte))
            || before.last_chunk().is_some_and(|tag: &[u8; 5]| tag.eq_ignore_ascii_case(b"[url="))
    };
    let starts: Vec<usize> = text
        .char_indices()
        .map(|(at, _)| at)
        .filter(|&at| follows_edge(at) && starts_link(&text[at..]))
        .collect();
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    starts.iter().zip(ends).map(|(&start, end)| &text[start..end]).collect()
}

/// The link itself, less what follows it.
pub fn address(link: &str) -> &str {
    let mut depth = 0;
    let ends = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0 || c.is_whitespace() || "\"[]|".contains(c)
    };
    link.split(ends).next().unwrap_or_default()
}

pub fn open(link: &str) -> Payload {
    // A link that has been through two programs, or a redirect, may be escaped twice.
    let (plain, own) = (unescape(&unescape(link)), unescape(&unescape(address(link))));
    let mentions = |sites: &[&str]| sites.iter().any(|site| own.contains(site));
    if is_puzzlink(&own) {
        // A Hitori's data may have a `%` of its own.
        let whole =
            if is_puzzlink(address(link)) && own.contains("hitori") { address(link) } else { &own };
        return Payload::PuzzLink(whole.split(['#', '<']).next().unwrap_or_default().into());
    } else if mentions(&["penpa"]) && mentions(&["p="]) {
        return Payload::Refused(
            "Penpa links are not supported: they hold drawings, not rules".into(),
        );
    }
    if let Some(text) = query(link).or_else(|| query(&unescape(link))) {
        return Payload::Text(text);
    }
    if let Some(prefix) = sudokupad_prefix(&own) {
        return Payload::Refused(format!(
            "SudokuPad `{prefix}` links cannot be solved: their rules are only drawings and prose. \
             Use the link from f-puzzles or SudokuMaker that the puzzle was made in"
        ));
    } else if let Some(start) = packed_data(&own) {
        let site = if mentions(&["sudokumaker"]) { "SudokuMaker: " } else { "" };
        return lz::unpack(plain.get(start..).unwrap_or_default())
            .map_or_else(|why| Payload::Refused(format!("{site}{why}")), Payload::Json);
    }
    match (grid_in(&own), variant_named(&own)) {
        (Some(_), Some(word)) => Payload::Refused(format!(
            "this link names `{word}`, and its digits alone would leave that rule out"
        )),
        (Some(grid), None) => Payload::Text(grid.into()),
        (None, _) => {
            let has_path = own.rsplit("://").next().and_then(|rest| rest.split_once('/'));
            let has_path = has_path.is_some_and(|(_, path)| path.len() > 3);
            let is_iss_home = mentions(&["sigh.github.io"]);
            Payload::Nothing { is_puzzle_site: has_path && mentions(&PUZZLE_SITES) && !is_iss_home }
        }
    }
}

/// Whether it goes to the page `p` with `genre/...`, or with anything at all on the best-known hosts.
fn is_puzzlink(link: &str) -> bool {
    let mut queries = ["/p?", "/p.html?"].into_iter().filter_map(|page| link.split_once(page));
    queries.any(|(site, query)| {
        let is_size = |pair: &[&str]| pair.iter().all(|own| own.parse::<u16>().is_ok());
        let has_size = Vec::from_iter(query.split('/').skip(1).take(4)).windows(2).any(is_size);
        query.starts_with(char::is_alphabetic)
            && (has_size || site.ends_with("puzz.link") || site.ends_with("pzv.jp"))
    })
}

pub fn unescape(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into()
}

/// What ISS's page takes after `q=`. Search engines and redirects use that name too.
fn query(link: &str) -> Option<String> {
    let own = address(link);
    let start = ["?q=", "&q=", "#q=", ";q="].iter().find_map(|key| Some(own.find(key)? + 3))?;
    // Spaces between its rules are part of it.
    let mut words = link[start..].split_whitespace();
    let first = words.next()?;
    let rest = words.take_while(|word| word.starts_with(['.', '~']) && word.len() > 3);
    let value: String = std::iter::once(first).chain(rest).collect();
    let value = address(&value).split(['&', '#']).next()?;
    let text = unescape(&value.replace('+', " "));
    let text = text.trim();
    if text.starts_with('.') && text.contains(|c: char| c == '~' || c.is_ascii_lowercase()) {
        let text = if text.contains('^') { text } else { text.split(['<', '>']).next()? };
        return Some(text.trim_end_matches([',', ';', ':', '!', '?', '\'', '`', '*']).into());
    }
    let is_killer = text.starts_with("3x3:") || text.matches(['<', '^']).count() > 3;
    let is_grid = text.len() >= 16 && text.chars().all(|c| can_be_cell(c, 16) || c.is_whitespace());
    let is_for_iss = own.starts_with("?q=") || own.contains("Interactive-Sudoku-Solver");
    (is_killer || (is_grid && is_for_iss)).then(|| text.into())
}

fn segments(link: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    link.split(['/', '?', '&', '=', '#', ':', ';', ',', '>']).map(move |segment| {
        start += segment.len() + 1;
        (start - segment.len() - 1, segment)
    })
}

fn sudokupad_prefix(link: &str) -> Option<&'static str> {
    let first = packed_data(link).unwrap_or(link.len());
    let before = segments(link).take_while(|segment| segment.0 < first);
    before.into_iter().find_map(|(start, segment)| {
        let prefix = ["scl", "ctc"].into_iter().find(|prefix| segment.starts_with(prefix))?;
        let is_long = link.len() - start > 30 && link.contains("sudokupad") && segment.len() > 20;
        (segment[3..].starts_with("N4") || is_long).then_some(prefix)
    })
}

/// Where lz-string data starts, under any path or parameter.
fn packed_data(link: &str) -> Option<usize> {
    let mut previous = "";
    segments(link).find_map(|(start, segment)| {
        let is_loaded =
            std::mem::replace(&mut previous, segment) == "load" && link[..start].ends_with('=');
        if segment.starts_with("sclN4") || segment.starts_with("ctcN4") {
            return Some(start + 1);
        }
        let data = ["fpuzzles", "fpuz"].iter().find_map(|prefix| segment.strip_prefix(prefix));
        let data = data.unwrap_or(segment);
        (data.starts_with("N4I") || data.starts_with("N4K") || (is_loaded && data.len() > 3))
            .then_some(start + segment.len() - data.len())
    })
}

/// The digits of a 9x9, or as near to one as a slip would leave them.
fn grid_in(link: &str) -> Option<&str> {
    segments(link).find_map(|(_, segment)| {
        let length = segment.find(|c| !can_be_cell(c, 9)).unwrap_or(segment.len());
        let (cells, rest) = segment.split_at(length);
        // A full stop may end the sentence.
        let cells = cells.strip_suffix('.').filter(|cells| cells.len() == 81).unwrap_or(cells);
        ((70..=92).contains(&length) && !rest.starts_with(char::is_alphanumeric)).then_some(cells)
    })
}
