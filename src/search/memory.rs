//! What has been integrated for one medium, so that nothing is integrated twice.
//!
//! An integration needs no N, and a survey's nodes are the same for a range of it. So the cases of
//! one fluid in one background can share them. No result depends on what is remembered.

use std::collections::BTreeMap;

use super::family::{Compression, Family};
use super::integration::Core;
use super::member::Member;
use crate::error::Failure;
use crate::fluid::Phases;
use crate::sphere::medium::Medium;

/// A sweep of N over its whole range takes a few thousand. These are half a megabyte.
const MOST_MEMBERS: usize = 4_096;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Start {
    kind: u8,
    free_wall_bits: Option<u64>,
    compression_bits: u64,
    tolerance_bits: u64,
}

impl Start {
    fn new(family: &Family, compression: Compression, tolerance: f64) -> Self {
        Self {
            kind: family.kind as u8,
            free_wall_bits: family.free_wall.map(|wall| wall.state.0.to_bits()),
            compression_bits: compression.0.to_bits(),
            tolerance_bits: tolerance.to_bits(),
        }
    }
}

pub struct Memory {
    pub medium: Medium,
    pub phases: Phases,
    members: BTreeMap<Start, Member>,
    cores: BTreeMap<Start, Core>,
}

impl Memory {
    pub fn new(medium: Medium) -> Self {
        Self {
            medium,
            phases: medium.fluid.phases(),
            members: BTreeMap::new(),
            cores: BTreeMap::new(),
        }
    }

    pub fn families(&self) -> Vec<Family> {
        Family::all(self.medium, &self.phases)
    }

    /// [`Family::member`], for one of its own families.
    pub fn member(
        &mut self,
        family: &Family,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Member, Failure> {
        let start = Start::new(family, compression, tolerance);
        let unscaled = recall(&mut self.members, start, || {
            family.unscaled_member(compression, tolerance)
        });
        Ok(unscaled?.scaled(family.scale_of_n()))
    }

    /// [`Family::core_alone`], likewise.
    pub fn core_alone(
        &mut self,
        family: &Family,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Core, Failure> {
        let start = Start::new(family, compression, tolerance);
        recall(&mut self.cores, start, || {
            family.core_alone(compression, tolerance)
        })
    }
}

fn recall<T: Copy>(
    known: &mut BTreeMap<Start, T>,
    start: Start,
    integrate: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    if let Some(&found) = known.get(&start) {
        return Ok(found);
    }
    if known.len() >= MOST_MEMBERS {
        known.clear();
    }
    let found = integrate()?;
    known.insert(start, found);
    Ok(found)
}

/// Those of the last few media, for a table whose rows take turns among them.
#[derive(Default)]
pub struct Memories(Vec<Memory>);

impl Memories {
    pub fn of(&mut self, medium: Medium) -> &mut Memory {
        const MOST_MEDIA: usize = 16;
        // The most recent is first.
        let index = self.0.iter().position(|known| known.medium == medium);
        let index = index.unwrap_or_else(|| {
            self.0.truncate(MOST_MEDIA - 1);
            self.0.push(Memory::new(medium));
            self.0.len() - 1
        });
        self.0[..=index].rotate_right(1);
        &mut self.0[0]
    }
}
