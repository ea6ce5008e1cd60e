//! The ways in which a link's data packs numbers and bits. Each reads so many slots from the front.

/// A number in a link.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Number {
    Known(u32),
    Unknown,
}

/// A slot's value, if it has one, and how many slots after it are empty.
pub(super) type Run<T> = (Option<T>, usize);

pub(super) struct Data<'l> {
    link: &'l str,
    /// The next byte.
    at: usize,
    /// A link with no data at all is an empty grid.
    is_blank: bool,
    pub height: usize,
    pub width: usize,
}

impl<'l> Data<'l> {
    pub fn new(link: &'l str, at: usize, height: usize, width: usize) -> Data<'l> {
        Data { link, at, is_blank: at == link.len(), height, width }
    }

    pub fn area(&self) -> usize {
        self.height * self.width
    }

    /// Whether only a slash, or what ends a sentence, is left.
    pub fn is_at_end(&self) -> bool {
        self.link[self.at..].chars().all(|own| "/.,;:!?'`*>".contains(own))
    }

    pub fn finish(&self) -> Result<(), String> {
        let (at, rest) = (self.at + 1, &self.link[self.at..]);
        if self.is_at_end() {
            Ok(())
        } else {
            Err(format!(
                "the grid is full at character {at} of the link, and `{rest:.20}` is left over"
            ))
        }
    }

    /// The complaint about the character that was just taken.
    pub fn unexpected(&self) -> String {
        let own = self.link[..self.at].chars().next_back().unwrap_or_default();
        format!(
            "`{own}` cannot stand at character {} of the link",
            self.link[..self.at].chars().count()
        )
    }

    pub fn take(&mut self) -> Result<char, String> {
        let own = self.link[self.at..].chars().next();
        let own = own.ok_or_else(|| {
            format!(
                "the link ends after character {}, before the grid is full; was it cut short?",
                self.at
            )
        })?;
        self.at += own.len_utf8();
        Ok(own)
    }

    /// So many digits, which are in lower case.
    pub fn digits(&mut self, count: usize, base: u32) -> Result<u32, String> {
        (0..count).try_fold(0, |number, _| {
            let digit = Some(self.take()?)
                .filter(|own| !own.is_uppercase())
                .and_then(|own| own.to_digit(base));
            Ok(number * base + digit.ok_or_else(|| self.unexpected())?)
        })
    }

    /// A decimal number, and the slash after it.
    pub fn field(&mut self) -> Result<Option<u32>, String> {
        let length = self.link[self.at..].bytes().take(9).take_while(u8::is_ascii_digit).count();
        let number = (!self.is_blank).then(|| self.digits(length.max(1), 10)).transpose()?;
        match self.at == self.link.len() || self.take()? == '/' {
            true => *self = Data::new(self.link, self.at, self.height, self.width),
            false => return Err(self.unexpected()),
        }
        Ok(number)
    }

    /// `read` is given the first character of each run.
    pub fn slots<T: Clone>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self, char) -> Result<Run<T>, String>,
    ) -> Result<Vec<Option<T>>, String> {
        let mut slots = Vec::with_capacity(count);
        while slots.len() < count && !self.is_blank {
            let first = self.take()?;
            let (value, empty) = read(self, first)?;
            slots.push(value);
            slots.resize(slots.len() + empty, None);
        }
        slots.resize(count, None);
        Ok(slots)
    }

    /// Empty slots: one for the letter `least`, two for the next, and so on to `z`.
    pub fn gap<T>(&self, letter: char, least: char) -> Result<Run<T>, String> {
        if (least..='z').contains(&letter) {
            Ok((None, letter as usize - least as usize))
        } else {
            Err(self.unexpected())
        }
    }

    /// Hexadecimal. A sign in front says that a number has more digits than one.
    pub fn numbers(&mut self, count: usize) -> Result<Vec<Option<Number>>, String> {
        self.slots(count, |data, first| {
            let (digits, least) = match first {
                '0'..='9' | 'a'..='f' => (0, first.to_digit(16).unwrap_or(0)),
                '-' => (2, 0),
                '+' => (3, 0),
                '=' => (3, 4096),
                '%' | '@' => (3, 8192),
                '*' => (4, 12240),
                '$' => (5, 77776),
                '.' => return Ok((Some(Number::Unknown), 0)),
                _ => return data.gap(first, 'g'),
            };
            Ok((Some(Number::Known(least + data.digits(digits, 16)?)), 0))
        })
    }

    /// A number up to 4 for each cell. Its character also says if one or two empty cells follow.
    pub fn small_numbers(&mut self) -> Result<Vec<Option<Number>>, String> {
        self.slots(self.area(), |data, first| match (first, first.to_digit(15)) {
            ('.', _) => Ok((Some(Number::Unknown), 0)),
            ('0'..='9' | 'a'..='e', Some(code)) => {
                Ok((Some(Number::Known(code % 5)), code as usize / 5))
            }
            _ => data.gap(first, 'g'),
        })
    }

    /// Digits of a small base, so many to a character, with the most significant first.
    pub fn packed(&mut self, count: usize, base: u32, each: u32) -> Result<Vec<u32>, String> {
        let mut digits = Vec::with_capacity(count);
        while digits.len() < count && !self.is_blank {
            let code = self.digits(1, base.pow(each))?;
            digits.extend((0..each).rev().map(|place| code / base.pow(place) % base));
        }
        digits.resize(count, 0);
        Ok(digits)
    }

    pub fn bits(&mut self, count: usize) -> Result<Vec<bool>, String> {
        Ok(self.packed(count, 2, 5)?.into_iter().map(|bit| bit == 1).collect())
    }

    /// Each pair of neighbours, by their positions in reading order: first those side by side.
    pub fn neighbours(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let (area, width) = (self.area(), self.width);
        let across = (0..area).filter(move |at| (at + 1) % width > 0).map(|at| [at, at + 1]);
        across.chain((width..area).map(move |at| [at - width, at]))
    }

    /// Each pair of neighbours, and whether a border parts them.
    pub fn borders(&mut self) -> Result<Vec<([usize; 2], bool)>, String> {
        let bits = [self.bits(self.area() - self.height)?, self.bits(self.area() - self.width)?];
        Ok(self.neighbours().zip(bits.concat()).collect())
    }
}
