//! OpenSudoku's XML: a list of `<game data="..."/>`.

use crate::formats::error::ReadError;

/// Each game's line and its cells.
pub fn games(text: &str, first_line: usize) -> Result<Vec<(usize, String)>, ReadError> {
    check_nesting(text).map_err(|limit| ReadError::new(first_line, limit))?;
    let document = roxmltree::Document::parse(text.trim_start()).map_err(|error| {
        ReadError::new(
            first_line + error.pos().row as usize - 1,
            format!("this is not valid XML: {error}"),
        )
    })?;
    let (source, mut line, mut counted) = (document.input_text(), first_line, 0);
    let games = document.descendants().filter(|node| node.has_tag_name("game")).map(|game| {
        line += source[counted..game.range().start].matches('\n').count();
        counted = game.range().start;
        (line, game.attribute("data").unwrap_or_default().trim().to_string())
    });
    Some(games.collect::<Vec<_>>())
        .filter(|games| !games.is_empty())
        .ok_or_else(|| ReadError::new(first_line, "this XML holds no <game>"))
}

/// The XML parser recurses, and has no limit of its own. This errs towards counting too many.
fn check_nesting(text: &str) -> Result<(), crate::grid::PuzzleError> {
    let mut depth: usize = 0;
    for tag in text.split('<').skip(1) {
        let mut quote = None;
        let end = tag.find(|c: char| {
            quote = if quote == Some(c) {
                None
            } else {
                quote.or(Some(c).filter(|c| "\"'".contains(*c)))
            };
            c == '>' && quote.is_none()
        });
        match end.map_or(tag, |end| &tag[..end]) {
            // A comment or an instruction could hide closing tags from this count, if it held any.
            _ if tag.starts_with(['!', '?'])
                && !["-->", "]]>", "?>"].iter().any(|closer| tag.contains(closer)) =>
            {
                return Err(crate::grid::PuzzleError::Invalid(
                    "markup within an XML comment or declaration is not supported".into(),
                ));
            }
            tag if tag.starts_with('/') => depth = depth.saturating_sub(1),
            tag if tag.starts_with(['!', '?']) || tag.ends_with('/') => {}
            _ => depth += 1,
        }
        crate::grid::limits::NESTING.check(depth)?;
    }
    Ok(())
}
