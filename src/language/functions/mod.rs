//! The built-in names, functions and rules, by topic. Each table holds usages, whose first words
//! are the names.

mod edges;
mod lists;
mod numbers;
mod places;
mod schedules;
mod shapes;
mod variants;

pub(super) use numbers::apply;

use super::arguments::Arguments;
use super::error::Fault;
use super::ground::Ground;
use super::item::Item;
use crate::grid::Rule;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

type Evaluated = Result<Item, Fault>;
pub(super) type Function = fn(&mut Arguments, &Ground) -> Evaluated;
type Builder = fn(&mut Arguments) -> Result<Rule, Fault>;

/// Names that need no brackets.
pub(super) fn families() -> impl Iterator<Item = (&'static str, Function)> {
    [places::FAMILIES, edges::FAMILIES, numbers::TRUTHS].into_iter().flatten().copied()
}

#[derive(Clone, Copy)]
pub(super) enum Body {
    Function(Function),
    Rule(Builder),
}

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub usage: &'static str,
    pub body: Body,
    /// Whether it goes through all of its arguments, and does not just look something up in one.
    pub reads_all: bool,
}

impl Callee {
    fn new(usage: &'static str, body: Body) -> Callee {
        let looks_up =
            ["length(", "last(", "has(", "ray(", "sight(", "split(", "take(", "rectangles("];
        Callee { usage, body, reads_all: !looks_up.iter().any(|name| usage.starts_with(name)) }
    }

    pub fn all() -> impl Iterator<Item = Callee> {
        let tables = [
            numbers::FUNCTIONS,
            lists::FUNCTIONS,
            places::FUNCTIONS,
            edges::FUNCTIONS,
            shapes::FUNCTIONS,
            schedules::FUNCTIONS,
        ];
        let functions = tables
            .into_iter()
            .flatten()
            .map(|&(usage, own)| Callee::new(usage, Body::Function(own)));
        functions
            .chain(variants::RULES.iter().map(|&(usage, own)| Callee::new(usage, Body::Rule(own))))
    }

    pub fn named(name: &str) -> Option<Callee> {
        static BY_NAME: LazyLock<FxHashMap<&str, Callee>> =
            LazyLock::new(|| Callee::all().map(|own| (own.name(), own)).collect());
        BY_NAME.get(name).or_else(|| BY_NAME.get(name.to_ascii_lowercase().as_str())).copied()
    }

    pub fn name(self) -> &'static str {
        self.usage.split('(').next().unwrap_or(self.usage)
    }
}
