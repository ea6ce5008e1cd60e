//! How often each value stands in some sets of variables, counted by the all-differents that cut them.
//!
//! A value stands at most once in each row. So it is in a set at most as often as there are rows where
//! it can be, and at least as often as there are rows with no other place for it. Each family of disjoint
//! all-differents gives such bounds, and all of them must be met by one count.

use super::quotas::{Counts, MOST_QUOTAS, balance};
use crate::csp::propagator::{Clique, Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, View, require};
use crate::csp::value::{Var, is_single, ones, unique};
use smallvec::SmallVec;

const MOST_VALUES: usize = MOST_QUOTAS - 1;

/// The variables of a set that lie in one all-different, and the rest of that.
struct Part {
    inside: Vec<Var>,
    outside: Vec<Var>,
    /// The values that the all-different must use.
    required: u64,
}

impl Part {
    /// The values that must stand inside, and those that can.
    #[inline]
    fn values(&self, view: &impl View) -> [u64; 2] {
        let mask = |var: &Var| view.mask(var.index());
        let elsewhere = self.outside.iter().map(mask).fold(0, |union, bits| union | bits);
        let add = |[sure, all]: [u64; 2], bits| {
            [sure | if is_single(bits) { bits } else { 0 }, all | bits]
        };
        self.inside.iter().map(mask).fold([self.required & !elsewhere, 0], add)
    }
}

/// Makes a byte of each of the low eight bits, so that one addition counts eight values.
#[inline]
fn spread(bits: u64) -> u64 {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let each = ((bits & 0xff) * ONES) & u64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]);
    (each + 0x7f * ONES) >> 7 & ONES
}

/// One set, cut into parts.
struct Cut(Vec<Part>);

impl Cut {
    /// What no clique of `family` holds is cut by any others, with no look outside the set.
    fn new(set: &[Var], family: &[&Clique], lowering: &Lowering) -> Cut {
        let (mut parts, mut rest) = (Vec::new(), set.to_vec());
        for clique in family {
            let (inside, outside): (Vec<Var>, _) =
                clique.vars.iter().partition(|var| set.contains(var));
            rest.retain(|var| !inside.contains(var));
            parts.extend((!inside.is_empty()).then(|| Part {
                inside,
                outside,
                required: clique.full.unwrap_or(0),
            }));
        }
        let mut groups = Vec::new();
        lowering.cliques.partition(&mut rest, |group| groups.push(group));
        parts.extend(groups.into_iter().map(|own| Part {
            inside: rest[own].to_vec(),
            outside: Vec::new(),
            required: 0,
        }));
        Cut(parts)
    }

    /// For each value, the least and the most times that it can stand.
    #[inline]
    fn bounds(&self, view: &impl View) -> [[u8; MOST_VALUES]; 2] {
        let bytes = |bits: u64| u128::from(spread(bits >> 8)) << 64 | u128::from(spread(bits));
        let add = |[least, most]: [u128; 2], [sure, all]: [u64; 2]| {
            [least + bytes(sure), most + bytes(all)]
        };
        self.0.iter().map(|part| part.values(view)).fold([0; 2], add).map(u128::to_le_bytes)
    }
}

/// Sets of one size, in which each value stands equally often, and a number of times that is allowed.
pub(crate) struct Tallies {
    cuts: Vec<Cut>,
    size: usize,
    /// By bit position.
    allowed: Vec<Counts>,
}

impl Tallies {
    /// `allows` takes a value and a count. Each set is cut by each of `families`, of disjoint cliques.
    pub fn new(
        sets: &[&[Var]],
        allows: impl Fn(i64, usize) -> bool,
        families: &[Vec<&Clique>],
        lowering: &Lowering,
    ) -> Option<Tallies> {
        let (domains, all, size) = (lowering.domains, sets.concat(), sets.first()?.len());
        let (base, values) = (domains.shared_base(&all)?, 64 - domains.union(&all).leading_zeros());
        let is_plain = |set: &&[Var]| set.len() == size && unique(set).len() == size;
        if size >= Counts::BITS as usize
            || values as usize > MOST_VALUES
            || !sets.iter().all(is_plain)
        {
            return None;
        }
        let counts = |value: i64| {
            (0..=size).filter(|&count| allows(value, count)).map(|count| 1 << count).sum()
        };
        let cuts = sets
            .iter()
            .flat_map(|set| families.iter().map(|family| Cut::new(set, family, lowering)));
        Some(Tallies {
            cuts: cuts.collect(),
            size,
            allowed: (base..base + i64::from(values)).map(counts).collect(),
        })
    }

    /// The variables that it reads.
    pub fn scope(&self) -> Vec<Var> {
        let parts = self.cuts.iter().flat_map(|cut| &cut.0);
        parts.flat_map(|part| part.inside.iter().chain(&part.outside)).copied().collect()
    }
}

/// The counts within two bounds.
fn within(least: u8, most: u8) -> Counts {
    Counts::MAX << least & Counts::MAX >> (Counts::BITS - 1 - u32::from(most))
}

impl Propagator for Tallies {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let bounds: SmallVec<[_; 8]> = self.cuts.iter().map(|cut| cut.bounds(domains)).collect();
        let counts = &mut [0; MOST_VALUES][..self.allowed.len()];
        for (bit, counts) in counts.iter_mut().enumerate() {
            let least = bounds.iter().map(|own| own[0][bit]).max().unwrap_or(0);
            let most = bounds.iter().map(|own| own[1][bit]).min().unwrap_or(0);
            *counts = self.allowed[bit] & within(least, most);
        }
        balance(counts, self.size);
        require(counts.first().is_some_and(|&own| own != 0))?;
        let mark = domains.mark();
        for (cut, [least, most]) in self.cuts.iter().zip(bounds) {
            // The values that have all the places that they may, and those that need all that they can.
            let (mut met, mut tight) = (0, 0);
            for (bit, counts) in
                counts.iter().enumerate().filter(|&(bit, _)| least[bit] < most[bit])
            {
                met |= u64::from(counts.ilog2() == u32::from(least[bit])) << bit;
                tight |= u64::from(counts.trailing_zeros() == u32::from(most[bit])) << bit;
            }
            for part in cut.0.iter().filter(|_| met | tight != 0) {
                let [sure, all] = part.values(domains);
                part.inside.iter().try_for_each(|&var| domains.keep_bits(var, sure | !met))?;
                part.outside.iter().try_for_each(|&var| domains.keep_bits(var, !(tight & all)))?;
                for value in ones(tight & all & !sure).map(|bit| 1 << bit) {
                    let mut places =
                        part.inside.iter().filter(|&&var| domains.bits(var) & value != 0);
                    if let (Some(&only), None) = (places.next(), places.next()) {
                        domains.keep_bits(only, value)?;
                    }
                }
            }
            // The other cuts' bounds are now out of date.
            if domains.mark() > mark {
                break;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        let parts = self.cuts.iter().flat_map(|cut| &cut.0);
        100 + parts.map(|part| 6 + part.inside.len() + part.outside.len()).sum::<usize>()
    }

    /// One value has no count left, between what one cut forces and what another leaves room for.
    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.suppose(removal, why, |view, why| {
            let bounds = Vec::from_iter(self.cuts.iter().map(|cut| (cut, cut.bounds(view))));
            self.allowed.iter().enumerate().any(|(bit, &allowed)| {
                let forcing =
                    bounds.iter().map(|own| (own.0, own.1[0][bit])).max_by_key(|own| own.1);
                let limiting =
                    bounds.iter().map(|own| (own.0, own.1[1][bit])).min_by_key(|own| own.1);
                let Some(((forcing, least), (limiting, most))) = forcing.zip(limiting) else {
                    return false;
                };
                if allowed & within(least, most) != 0 {
                    return false;
                }
                let (value, lacks) = (1 << bit, |&var: &Var| Literal::of(var, 1 << bit));
                let needs_least = allowed & within(0, most) != 0;
                for part in
                    forcing.0.iter().filter(|part| needs_least && part.values(view)[0] & value != 0)
                {
                    match part.inside.iter().find(|var| view.mask(var.index()) == value) {
                        Some(&holder) => why.push(Literal::of(holder, !value)),
                        None => why.extend(part.outside.iter().map(lacks)),
                    }
                }
                let needs_most = !needs_least || allowed >> least != 0;
                let closed = limiting
                    .0
                    .iter()
                    .filter(|part| needs_most && part.values(view)[1] & value == 0);
                why.extend(closed.flat_map(|part| &part.inside).map(lacks));
                true
            })
        })
    }
}
