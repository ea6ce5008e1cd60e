//! Whether records that follow each other are each a puzzle, or the parts of one. ISS reads a whole
//! text as one puzzle, and other programs keep a puzzle a line. docs/formats.md has the rule.

use crate::formats::iss::GROUPS;
use crate::formats::record::{Body, Gap, Record};
use crate::formats::symbols::side_of;
use rustc_hash::FxHashSet;

/// No 9x9 is settled by fewer givens, so a lone rule on fewer cells is hardly a puzzle.
const FEWEST_CLUES: usize = 17;
/// A 9x9 that keeps to a corner of up to this side is hardly one either.
const SMALL_SIDE: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Givens,
    Layout,
    Killer,
    Rules,
}

impl Kind {
    /// None for a record that joins no others.
    pub fn of(record: &Record) -> Option<Kind> {
        match record.body.as_ref().ok()? {
            Body::Sudoku(_) | Body::Parts(_) => Some(Kind::Givens),
            Body::Layout(_) => Some(Kind::Layout),
            Body::Killer(_) => Some(Kind::Killer),
            Body::Iss(_) => Some(Kind::Rules),
            _ => None,
        }
    }
}

/// What a puzzle has only one of.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Claim {
    Shape,
    Layout,
    Given(usize, usize),
    Cage(usize, usize),
}

/// A record that could be a part, and what shows whether it is one.
pub(super) struct Piece {
    pub record: Record,
    pub kind: Kind,
    /// The side of the grid that it is, or that it declares.
    side: Option<usize>,
    /// How many rules it has outside groups, and how many of those only declare.
    rules: usize,
    declarations: usize,
    /// How many cells or lines it names, and the last row or column among them.
    clues: usize,
    reach: usize,
    claims: Vec<Claim>,
}

impl Piece {
    pub fn new(record: Record, kind: Kind) -> Piece {
        let (side, claims) = (None, Vec::new());
        Piece { record, kind, side, rules: 0, declarations: 0, clues: 0, reach: 0, claims }
    }

    /// Done only where there is something to decide.
    fn measure(&mut self) {
        let every = |claim: fn(usize, usize) -> Claim, side: usize| {
            (0..side * side).map(move |at| claim(at / side + 1, at % side + 1))
        };
        let body = match &self.record.body {
            Ok(Body::Parts(parts)) => parts.first(),
            body => body.as_ref().ok(),
        };
        match body {
            Some(Body::Sudoku(sketch)) => {
                let texts = sketch.texts();
                let is_given =
                    |text: &&str| text.contains(|c: char| c.is_alphanumeric() && c != '0');
                self.side = side_of(texts.len());
                self.clues = texts.iter().copied().filter(is_given).count();
                self.claims.extend(every(Claim::Given, self.side.unwrap_or(9).min(16)));
            }
            Some(Body::Layout(_)) => self.claims.push(Claim::Layout),
            Some(Body::Killer(_)) => self.claims.extend(every(Claim::Cage, 9)),
            Some(Body::Iss(text)) => return self.measure_rules(&text.replace(' ', "")),
            _ => {}
        }
        self.rules = usize::MAX;
    }

    fn measure_rules(&mut self, text: &str) {
        let mut depth = 0usize;
        for entry in text.split('.').filter(|entry| !entry.is_empty()) {
            let (name, args) = entry.split_once('~').unwrap_or((entry, ""));
            let places: Vec<(usize, usize)> = args.split('~').filter_map(place).collect();
            self.clues += places.len() + if name == "Jigsaw" { args.len() } else { 0 };
            self.reach = places.iter().fold(self.reach, |most, at| most.max(at.0).max(at.1));
            if depth == 0 {
                self.rules += 1;
                self.declarations += usize::from(["Shape", "Var"].contains(&name));
                let cells = places.iter().filter(|at| at.0 * at.1 > 0);
                match name {
                    "Shape" => {
                        self.side = args.split('x').next().and_then(|n| n.parse().ok()).or(Some(9));
                        self.claims.push(Claim::Shape);
                    }
                    "Jigsaw" => self.claims.push(Claim::Layout),
                    "" | "Given" => self.claims.extend(cells.map(|at| Claim::Given(at.0, at.1))),
                    "Cage" => self.claims.extend(cells.map(|at| Claim::Cage(at.0, at.1))),
                    _ => {}
                }
            }
            depth = (depth + usize::from(GROUPS.contains(&name)))
                .saturating_sub(usize::from(name == "End"));
        }
    }

    fn only_declares(&self) -> bool {
        self.kind == Kind::Rules && self.declarations == self.rules
    }

    fn declares_shape(&self) -> bool {
        self.kind == Kind::Rules && self.side.is_some()
    }

    /// Rules that could hardly be a puzzle, whatever stands around them.
    fn is_fragment(&self) -> bool {
        let is_slight = self.clues == 0 || (self.rules == 1 && self.clues < FEWEST_CLUES);
        self.only_declares() || (self.kind == Kind::Rules && self.side.is_none() && is_slight)
    }
}

/// The row and column of `R1C2`, with 0 for the one that a line such as `R3` lacks, or both for a
/// cell outside the grid.
fn place(arg: &str) -> Option<(usize, usize)> {
    let digit = |byte: u8| char::from(byte).to_digit(17).map(|digit| digit as usize);
    match *arg.split('_').next()?.as_bytes() {
        [b'R' | b'r', row, b'C' | b'c', column] => digit(row).zip(digit(column)),
        [b'R' | b'C', b'1'..=b'9', ..] => Some((arg[1..].parse().ok()?, 0)),
        [b'V', b'A'..=b'Z', ..] if arg.len() < 30 => Some((0, 0)),
        _ => None,
    }
}

#[derive(PartialEq)]
pub(super) enum Reading {
    Each,
    One,
    /// Each is a puzzle, but for these few, which may belong to the one above them.
    EachBut(Vec<bool>),
    Unclear,
}

/// Pieces with no break between them.
#[derive(Default)]
pub(super) struct Run {
    pub pieces: Vec<Piece>,
    /// Whether it follows a whole puzzle directly, so that it is in a list of them.
    pub in_list: bool,
    measured: usize,
    claims: FxHashSet<Claim>,
    /// Whether two lines that could be puzzles cannot be one, or stand as the lines of a list do.
    collides: bool,
    is_listed: bool,
    has_fragment: bool,
}

impl Run {
    pub fn push(&mut self, piece: Piece) {
        self.pieces.push(piece);
        if self.pieces.iter().take(3).all(|piece| piece.kind == Kind::Givens) && self.measured == 0
        {
            return;
        }
        for at in self.measured..self.pieces.len() {
            self.pieces[at].measure();
            let piece = &self.pieces[at];
            self.has_fragment |= piece.is_fragment();
            if !piece.is_fragment() || piece.declares_shape() {
                self.collides |= piece.claims.iter().any(|claim| self.claims.contains(claim));
                self.claims.extend(piece.claims.iter().cloned());
            }
            if let Some(above) = at.checked_sub(1).map(|above| &self.pieces[above]) {
                let is_whole = |piece: &Piece| !self.is_part(piece);
                self.is_listed |= piece.record.gap == Gap::Nothing
                    && is_whole(above)
                    && is_whole(piece)
                    && above.rules.max(piece.rules) > 1;
            }
        }
        self.measured = self.pieces.len();
    }

    /// Whether `next` starts another puzzle whatever this run turns out to be.
    pub fn ends_before(&self, next: &Record, kind: Kind) -> bool {
        let first = &self.pieces[0];
        let is_other_grid = match &next.body {
            Ok(Body::Iss(text)) => text.starts_with(".Shape") && first.only_declares(),
            Ok(Body::Sudoku(sketch)) => side_of(sketch.texts().len()) != first.side,
            _ => false,
        };
        (first.declares_shape() && is_other_grid)
            || (kind != Kind::Rules && self.pieces.iter().any(|own| own.kind == kind))
    }

    /// Whether it is worth waiting for more, since it has a piece that needs others.
    pub fn is_open(&self) -> bool {
        self.has_fragment
    }

    /// Whether it is so plainly a list that it can be answered without a look at the rest.
    pub fn is_long_list(&self) -> bool {
        self.pieces.len() >= 100 && (self.collides || self.is_listed) && !self.has_fragment
    }

    /// Whether its lines, though they stand as a list does, would also fit together as one puzzle.
    pub fn could_be_one(&self) -> bool {
        let is_bare = |piece: &Piece| piece.kind == Kind::Rules && !piece.declares_shape();
        !self.collides && !self.in_list && self.pieces.iter().skip(1).any(is_bare)
    }

    fn is_part(&self, piece: &Piece) -> bool {
        let first = &self.pieces[0];
        let is_bare = |piece: &Piece| piece.kind == Kind::Rules && piece.side.is_none();
        match piece.kind {
            Kind::Rules => {
                let side = first.side.filter(|&side| side <= SMALL_SIDE);
                piece.is_fragment() || (is_bare(piece) && side.is_some_and(|n| piece.reach <= n))
            }
            Kind::Layout => self.pieces.len() > 1,
            // Too few givens, above rules that have none.
            Kind::Givens => {
                piece.side == Some(9)
                    && piece.clues < FEWEST_CLUES
                    && !self.collides
                    && self
                        .pieces
                        .get(1)
                        .is_some_and(|next| is_bare(next) && next.record.gap == Gap::BlankLine)
            }
            Kind::Killer => false,
        }
    }

    /// `follows_givens` says that the puzzle before it was a plain grid.
    pub fn reading(&self, follows_givens: bool) -> Reading {
        let pieces = &self.pieces;
        if self.measured == 0 || pieces.iter().all(Piece::declares_shape) {
            return Reading::Each;
        }
        let is_late_layout = |piece: &Piece| piece.kind == Kind::Layout && follows_givens;
        let parts: Vec<bool> =
            pieces.iter().map(|p| self.is_part(p) || is_late_layout(p)).collect();
        let count = parts.iter().filter(|&&is_part| is_part).count();
        // A grid has its own shape, so rules that declare one are another puzzle, unless that is
        // all that their line does.
        let has_two_shapes = pieces.iter().any(|piece| piece.kind != Kind::Rules)
            && pieces.iter().any(|piece| piece.declares_shape() && !piece.only_declares());
        let collides = self.collides || has_two_shapes;
        let has_rules = pieces.iter().any(|piece| piece.kind == Kind::Rules);
        let is_declared = pieces.iter().any(Piece::only_declares);
        let starts_alone = pieces[0].only_declares() && pieces[0].declares_shape();
        match count {
            0 if collides || self.is_listed || self.in_list || !has_rules || pieces.len() == 1 => {
                Reading::Each
            }
            0 if pieces.iter().all(|piece| piece.rules == 1) => Reading::One,
            0 => Reading::Unclear,
            _ if starts_alone || (is_declared && !collides && !self.in_list) => Reading::One,
            _ if self.in_list && pieces[0].kind != Kind::Givens && parts[0] => {
                Reading::EachBut(parts)
            }
            _ if !collides && !self.is_listed => Reading::One,
            _ if collides && 2 * count < pieces.len() => Reading::EachBut(parts),
            _ => Reading::Unclear,
        }
    }
}
