//! The parts of a link: `?genre/v:variant/flags/columns/rows/data`, where the middle two may be missing.

use super::codes::Data;
use crate::genres::Genre;
use crate::grid::limits;

const OLDER_IDS: [(&str, &str); 15] = [
    ("bag", "cave"),
    ("bijutsukan", "akari"),
    ("bridges", "hashi"),
    ("building", "skyscrapers"),
    ("fillomino01", "fillomino"),
    ("hakyukoka", "ripple"),
    ("hashikake", "hashi"),
    ("heyawacky", "heyawake"),
    ("lightup", "akari"),
    ("mashu", "masyu"),
    ("numberlink", "numlin"),
    ("pearl", "masyu"),
    ("skyscraper", "skyscrapers"),
    ("slitherlink", "slither"),
    ("yajirin", "yajilin"),
];

/// The flags that change a genre's rules, and what each does.
const VARIANT_FLAGS: [(&str, char, &str); 6] = [
    ("aqre", 'b', "borders must touch one shaded cell"),
    ("country", 'e', "a country may be left out"),
    ("fillomino", 't', "regions have at most three cells"),
    ("masyu", 'f', "the loop visits every cell"),
    ("slither", 'f', "the loop visits every point"),
    ("yajilin", 'o', "shaded cells lie outside the loop"),
];

pub(super) struct Address<'l> {
    pub genre: &'static str,
    pub flags: &'l str,
    pub data: Data<'l>,
}

pub(super) fn parse(link: &str) -> Result<Address<'_>, String> {
    let query =
        ["/p?", "/p.html?"].iter().find_map(|page| link.split_once(page)).map_or("", |own| own.1);
    let query = query
        .split('&')
        .find(|part| !part.contains("type=") && part.contains('/'))
        .unwrap_or(query);
    let mut parts = query.split('/').peekable();
    let id = parts.next().unwrap_or_default();
    let id =
        ["_edit", "_play", "_test"].iter().find_map(|mode| id.strip_suffix(mode)).unwrap_or(id);
    let name = OLDER_IDS.iter().find(|own| own.0 == id).map_or(id, |own| own.1);
    let genre = Genre::named(name)
        .ok_or_else(|| {
            format!("the genre `{id:.40}` is not supported; `arcwise genres` lists those that are")
        })?
        .name();
    if let Some(variant) = parts.next_if(|part| part.starts_with("v:")) {
        return Err(format!("`{variant:.40}` marks a variant, whose rules the link does not hold"));
    }
    let flags = parts
        .next_if(|part| !part.starts_with(|own: char| own.is_ascii_digit()))
        .unwrap_or_default();
    for flag in flags.chars() {
        if let Some((.., what)) = VARIANT_FLAGS.iter().find(|own| (own.0, own.1) == (genre, flag)) {
            return Err(format!(
                "the flag `{flag}` of {genre} is not supported: it is the variant in which {what}"
            ));
        } else if !is_harmless(genre, flag) {
            return Err(format!(
                "the flag `{flag}` of {genre} is not known, and may change its rules"
            ));
        }
    }
    let mut length = |what: &str| match parts.next().and_then(|part| part.parse().ok()) {
        Some(length @ 1..) => limits::SIDE.check(length).map(|()| length).map_err(String::from),
        _ => Err(format!("expected the number of {what} after `{id}/`, as in `{id}/6/4/...`")),
    };
    let (width, height) = (length("columns")?, length("rows")?);
    let start = |part: &str| part.as_ptr().addr() - link.as_ptr().addr();
    let end = start(query) + query.len();
    Ok(Address {
        genre,
        flags,
        data: Data::new(&link[..end], parts.next().map_or(end, start), height, width),
    })
}

/// Those that only say how the puzzle is shown, or how its data is written.
fn is_harmless(genre: &str, flag: char) -> bool {
    flag == 'c' || matches!((genre, flag), ("yajilin", 'b') | ("lits", 'd'))
}
