//! What forums, mail and web pages put around text: quote marks, tags and code fences.

use super::lines::{Line, Lines};
use crate::grid::limits;

/// Tags that hold a block of lines, in square or angle brackets.
const CONTAINERS: [&str; 8] =
    ["code", "pre", "quote", "blockquote", "spoiler", "tt", "font", "textarea"];
/// HTML tags that end a line.
const BREAKS: [&str; 3] = ["br", "p", "div"];
/// Tags that only style some of a line. `x[i]` is no tag, so they count only where they are closed.
const STYLES: [&str; 7] = ["b", "i", "u", "color", "size", "span", "strong"];

/// If the next line starts wrapped text, puts the bare lines in its place and says so.
pub fn unwrap(lines: &mut Lines) -> bool {
    let Some(first) = lines.peek(0) else { return false };
    let text = first.text.trim_start();
    let bare = if quote_depth(text).0 > 0 {
        unquoted(lines)
    } else if is_fence(text) {
        fenced(lines)
    } else if text.contains(['[', '<']) && tags(text).next().is_some() {
        untagged(lines)
    } else {
        return false;
    };
    lines.put_back(bare.into_iter().map(Ok));
    true
}

/// Whether the line starts a block of code in a post.
pub fn opens_block(text: &str) -> bool {
    let text = text.trim_start();
    is_fence(text) || tags(text).next().is_some_and(|tag| tag.start == 0)
}

/// Takes lines while `take` makes something of them, up to the limit on one puzzle's text.
fn take_block(lines: &mut Lines, mut take: impl FnMut(&Line, &mut Vec<Line>) -> Flow) -> Vec<Line> {
    let (mut bare, mut bytes, mut last) = (Vec::new(), 0, 0);
    while let Some(line) = lines.peek(0).filter(|line| !line.is_end()) {
        bytes += line.text.len() + size_of::<Line>();
        let flow = take(line, &mut bare);
        if flow == Flow::NotTaken {
            break;
        }
        last = line.number;
        lines.skip(1);
        if flow == Flow::Last {
            break;
        } else if bytes > limits::TEXT.most {
            return bare;
        }
    }
    bare.push(Line::end(last));
    bare
}

#[derive(PartialEq)]
enum Flow {
    More,
    Last,
    NotTaken,
}

/// The number of `>` marks at the start of a line, and the rest of it.
fn quote_depth(text: &str) -> (usize, &str) {
    let (mut depth, mut rest) = (0, text);
    while let Some(marked) = Some(rest.trim_start_matches(' ')).filter(|r| r.starts_with('>')) {
        let after = marked.trim_start_matches('>');
        // A killer string may start with arrows too.
        let word = after.split(' ').next().unwrap_or_default();
        if word.len() > 40 && word.contains('^') {
            break;
        }
        depth += marked.len() - after.len();
        rest = after.strip_prefix(' ').unwrap_or(after);
    }
    (depth, rest)
}

fn unquoted(lines: &mut Lines) -> Vec<Line> {
    let mut depth = None;
    take_block(lines, |line, bare| {
        let (own, text) = quote_depth(line.text.trim_start());
        if *depth.get_or_insert(own) != own {
            return Flow::NotTaken;
        }
        bare.push(Line { number: line.number, text: text.into() });
        Flow::More
    })
}

fn is_fence(text: &str) -> bool {
    let language = text.trim().strip_prefix("```").map(|rest| rest.trim_start_matches('`'));
    language.is_some_and(|name| {
        name.len() < 16 && !name.contains(|c: char| c.is_ascii_digit() || c == '.')
    })
}

fn fenced(lines: &mut Lines) -> Vec<Line> {
    let mut fences = 0;
    take_block(lines, |line, bare| {
        if is_fence(&line.text) {
            fences += 1;
            bare.push(Line::end(line.number));
        } else {
            bare.push(line.clone());
        }
        if fences == 2 { Flow::Last } else { Flow::More }
    })
}

struct Tag {
    start: usize,
    end: usize,
    kind: TagKind,
}

#[derive(PartialEq)]
enum TagKind {
    Open,
    Close,
    Break,
    Style,
}

fn tags(text: &str) -> impl Iterator<Item = Tag> {
    const LONGEST: usize = 200;
    let has_closer = text.contains("[/") || text.contains("</");
    text.match_indices(['[', '<']).filter_map(move |(start, bracket)| {
        let closer = if bracket == "[" { b']' } else { b'>' };
        let length = text[start..].bytes().take(LONGEST).position(|byte| byte == closer)?;
        let inner = &text[start + 1..start + length];
        let (is_closing, inner) = inner.strip_prefix('/').map_or((false, inner), |r| (true, r));
        let name = inner.split([' ', '=', '/', ':']).next().unwrap_or_default();
        let is_in = |names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known));
        let kind = if is_in(&CONTAINERS) {
            if is_closing { TagKind::Close } else { TagKind::Open }
        } else if bracket == "<" && is_in(&BREAKS) && inner.len() <= name.len() + 2 {
            TagKind::Break
        } else {
            (has_closer && is_in(&STYLES)).then_some(TagKind::Style)?
        };
        Some(Tag { start, end: start + length + 1, kind })
    })
}

/// Takes lines up to the end of the outermost container, or else while they hold tags.
fn untagged(lines: &mut Lines) -> Vec<Line> {
    let (mut open, mut is_html) = (0usize, false);
    let mut bare = take_block(lines, |line, bare| {
        let (number, was_open) = (line.number, open > 0);
        let (mut piece, mut taken, mut is_cut) = (String::new(), 0, false);
        for tag in tags(&line.text) {
            // A tag may stand in the attributes of another.
            let Some(before) = line.text.get(taken..tag.start) else { continue };
            piece += before;
            (taken, is_html) = (tag.end, is_html || line.text[tag.start..].starts_with('<'));
            if tag.kind != TagKind::Style {
                let text = std::mem::take(&mut piece);
                bare.extend((!text.trim().is_empty()).then_some(Line { number, text }));
                is_cut = true;
            }
            match tag.kind {
                TagKind::Open => open += 1,
                TagKind::Close => open = open.saturating_sub(1),
                TagKind::Break | TagKind::Style => continue,
            }
            bare.push(Line::end(number));
        }
        if taken == 0 && !was_open {
            return Flow::NotTaken;
        }
        let text = piece + &line.text[taken..];
        bare.extend((!is_cut || !text.trim().is_empty()).then_some(Line { number, text }));
        if was_open && open == 0 { Flow::Last } else { Flow::More }
    });
    // Closing tags made their own ends. After a styled row, the grid goes on.
    bare.pop_if(|last| last.is_end());
    for line in bare.iter_mut().filter(|line| line.text.contains('&')) {
        line.text = line.text.replace("&nbsp;", " ");
        if is_html {
            line.text = line.text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"");
        }
    }
    bare
}
