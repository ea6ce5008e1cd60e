//! An index into the trail, by word.

use super::domains::Domains;
use super::literal::Literal;

const NEVER: u32 = u32::MAX;

/// Links the changes to each word, latest first.
#[derive(Clone)]
pub(crate) struct History {
    latest: Vec<u32>,
    previous: Vec<u32>,
}

impl History {
    pub fn new(domains: &Domains) -> History {
        History { latest: vec![NEVER; domains.words().len()], previous: Vec::new() }
    }

    /// Takes in the changes made since the last call.
    pub fn catch_up(&mut self, domains: &Domains) {
        for (time, change) in domains.trail.iter().enumerate().skip(self.previous.len()) {
            self.previous
                .push(std::mem::replace(&mut self.latest[change.word as usize], time as u32));
        }
    }

    /// Forgets the changes from `mark` on. It must come before the domains' own undo.
    pub fn rewind(&mut self, domains: &Domains, mark: usize) {
        while self.previous.len() > mark {
            let time = self.previous.len() - 1;
            self.latest[domains.trail[time].word as usize] = self.previous[time];
            self.previous.truncate(time);
        }
    }

    /// The time at which a false literal became so, unless that was before the trail began.
    #[inline]
    pub fn falsified_at(&self, literal: Literal, domains: &Domains) -> Option<usize> {
        let mut content = domains.words()[literal.word];
        self.changes_to(literal.word).find(|&time| {
            content ^= domains.trail[time].removed;
            !domains.is_false_on(literal, content)
        })
    }

    /// The times at which a word changed, latest first.
    #[inline]
    pub fn changes_to(&self, word: usize) -> impl Iterator<Item = usize> + '_ {
        let known = |time: u32| (time != NEVER).then_some(time as usize);
        std::iter::successors(known(self.latest[word]), move |&time| known(self.previous[time]))
    }
}
