//! One front for each [group](Poset::has_groups) of an order.
//!
//! Only the order can compare groups, so no `BTreeMap` can hold them. They are sorted, in runs that are short
//! enough to insert into: a B-tree of two levels.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::iter::Flatten;
use core::slice;

use order_core::Poset;

use super::front::Front;

/// A run of this many groups is split.
const FULL_RUN: usize = 128;

#[derive(Clone)]
pub(super) struct Groups<T> {
    /// All the elements of an order without groups. For most orders that is known at compile time.
    sole: Front<T>,
    /// Those of any other order. No run is empty.
    runs: Vec<Vec<Group<T>>>,
}

#[derive(Clone)]
struct Group<T> {
    /// A clone of its first element, by which it is found.
    sample: T,
    front: Front<T>,
}

/// Where a group is, or belongs.
struct Place {
    run: usize,
    offset: usize,
    is_there: bool,
}

/// Finds a group, given how a sample compares with it.
#[inline]
fn locate<'a, T>(runs: &'a [Vec<Group<T>>], compare: impl Fn(&'a T) -> Ordering) -> Place {
    let later_runs = runs.get(1..).unwrap_or_default();
    let run =
        later_runs.binary_search_by(|run| compare(&run[0].sample)).map_or_else(|before| before, |at| at + 1);
    let found = runs.get(run).map_or(Err(0), |run| run.binary_search_by(|group| compare(&group.sample)));
    let (Ok(offset) | Err(offset)) = found;
    Place { run, offset, is_there: found.is_ok() }
}

impl<T> Groups<T> {
    pub(super) fn new() -> Self {
        Self { sole: Front::default(), runs: Vec::new() }
    }

    /// The front of the group that has the elements with this `key`.
    #[inline]
    pub(super) fn find<'a, K: Poset, B: Borrow<K::Element>>(
        &'a self,
        keys: &K,
        key: &K::Element,
        key_of: impl Fn(&'a T) -> B,
    ) -> Option<&'a Front<T>> {
        if !keys.has_groups() {
            return Some(&self.sole);
        }
        let place = locate(&self.runs, |sample| keys.compare_group(key_of(sample).borrow(), key));
        place.is_there.then(|| &self.runs[place.run][place.offset].front)
    }

    /// The front of the group of `element`, which is added if it is new.
    #[inline]
    pub(super) fn entry(&mut self, order: &impl Poset<Element = T>, element: &T) -> &mut Front<T>
    where
        T: Clone,
    {
        if order.has_groups() { find_or_add(&mut self.runs, order, element) } else { &mut self.sole }
    }

    /// [`Front::remove`], which also drops the group if that leaves it empty.
    pub(super) fn remove(&mut self, order: &impl Poset<Element = T>, element: &T) -> Option<T> {
        if !order.has_groups() {
            return self.sole.remove(order, element);
        }
        let runs = &mut self.runs;
        let Place { run, offset, is_there } = locate(runs, |sample| order.compare_group(sample, element));
        let removed = is_there.then(|| runs[run][offset].front.remove(order, element))??;
        if runs[run][offset].front.len == 0 {
            runs[run].remove(offset);
            if runs[run].is_empty() {
                runs.remove(run);
            }
        }
        Some(removed)
    }

    /// [`Front::retain`] on each, which also drops the groups that it leaves empty.
    pub(super) fn retain(&mut self, total: &mut usize, mut keep: impl FnMut(&T) -> bool) {
        self.sole.retain(total, &mut keep);
        self.runs.retain_mut(|run| {
            run.retain_mut(|group| {
                group.front.retain(total, &mut keep);
                group.front.len > 0
            });
            !run.is_empty()
        });
    }

    pub(super) fn fronts(&self) -> Fronts<'_, T> {
        Fronts { sole: Some(&self.sole), groups: self.runs.iter().flatten() }
    }

    pub(super) fn into_vec(self) -> Vec<T> {
        let mut all = self.sole.index.into_vec();
        self.runs.into_iter().flatten().for_each(|group| all.extend(group.front.index.into_vec()));
        all
    }
}

fn find_or_add<'a, P: Poset<Element: Clone>>(
    runs: &'a mut Vec<Vec<Group<P::Element>>>,
    order: &P,
    element: &P::Element,
) -> &'a mut Front<P::Element> {
    let Place { mut run, mut offset, is_there } = locate(runs, |sample| order.compare_group(sample, element));
    if is_there {
        return &mut runs[run][offset].front;
    }
    let group = Group { sample: element.clone(), front: Front::default() };
    if runs.is_empty() {
        runs.push(Vec::new());
    } else if runs[run].len() == FULL_RUN {
        let second_half = runs[run].split_off(FULL_RUN / 2);
        runs.insert(run + 1, second_half);
        if offset > FULL_RUN / 2 {
            (run, offset) = (run + 1, offset - FULL_RUN / 2);
        }
    }
    runs[run].insert(offset, group);
    &mut runs[run][offset].front
}

pub(super) struct Fronts<'a, T> {
    sole: Option<&'a Front<T>>,
    groups: Flatten<slice::Iter<'a, Vec<Group<T>>>>,
}

impl<'a, T> Iterator for Fronts<'a, T> {
    type Item = &'a Front<T>;

    fn next(&mut self) -> Option<&'a Front<T>> {
        self.sole.take().or_else(|| Some(&self.groups.next()?.front))
    }
}
