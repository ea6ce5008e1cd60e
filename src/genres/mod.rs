//! The built-in genres. Each is a rules file in the puzzle language, and nothing more.

/// A kind of pencil puzzle whose rules are built in. A `.puzzle` text names one with `genre`.
///
/// ```
/// let masyu = arcwise::Genre::named("masyu").unwrap();
/// assert!(masyu.rules().contains("loop(lines)"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Genre {
    name: &'static str,
    rules: &'static str,
}

macro_rules! genres {
    ($($name:literal),*) => {
        &[$(Genre { name: $name, rules: include_str!(concat!($name, ".rules")) }),*]
    };
}

impl Genre {
    /// All of them, in the order of their names.
    pub const ALL: &[Genre] = genres!(
        "akari",
        "aqre",
        "araf",
        "cave",
        "country",
        "fillomino",
        "hashi",
        "heyawake",
        "hitori",
        "kakuro",
        "kurodoko",
        "lits",
        "masyu",
        "nonogram",
        "norinori",
        "numlin",
        "nurikabe",
        "ripple",
        "shikaku",
        "simpleloop",
        "skyscrapers",
        "slither",
        "starbattle",
        "tapa",
        "yajilin",
        "yinyang"
    );

    /// The genre of this name, in either case.
    pub fn named(name: &str) -> Option<Genre> {
        Genre::ALL.iter().copied().find(|genre| genre.name.eq_ignore_ascii_case(name))
    }

    /// Its name, which is also its id at puzz.link.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What the solver is to do, in one line.
    pub fn summary(self) -> &'static str {
        self.rules.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// Its rules file.
    pub fn rules(self) -> &'static str {
        self.rules
    }
}
