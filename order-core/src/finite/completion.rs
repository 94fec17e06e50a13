//! The Dedekind–MacNeille completion.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hash;

use super::build::set;
use super::{BuildError, FiniteLattice, FinitePoset, Table};

impl<T: Hash + Eq + Clone> FinitePoset<T> {
    /// The Dedekind–MacNeille completion: the smallest lattice that holds this poset.
    ///
    /// Its elements are the *cuts*, the sets that are all the lower bounds of some set. Each is named by its
    /// maximal elements, in the sequence of [`as_slice`](Self::as_slice). So `x` becomes `vec![x]`, and the
    /// joins and meets that exist here are kept. For a poset of width w, finding each cut takes O(w n / 64) time.
    ///
    /// # Errors
    ///
    /// [`BuildError::TooLarge`], as soon as more than [`MAX_ELEMENTS`](super::MAX_ELEMENTS) cuts are found.
    ///
    /// ```
    /// use order_core::prelude::*;
    /// use order_core::FinitePoset;
    ///
    /// // x and y have no meet, and there is no top and no bottom.
    /// let bowtie = FinitePoset::from_dag("abxy".chars(), [('a', 'x'), ('a', 'y'), ('b', 'x'), ('b', 'y')])?;
    /// let lattice = bowtie.dedekind_macneille()?;
    /// assert_eq!(lattice.meet(&vec!['x'], &vec!['y']), ['a', 'b']);
    /// assert_eq!((lattice.poset().len(), lattice.bottom()), (7, vec![]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "completion_by_cuts", alias = "normal_completion", alias = "concept_lattice")]
    pub fn dedekind_macneille(&self) -> Result<FiniteLattice<Vec<T>>, BuildError<Vec<T>>> {
        let all = set(self.len(), 0..self.len());
        let mut cuts = Table::new([all.clone()]).map_err(too_large)?;
        let (mut names, mut edges) = (Vec::new(), Vec::new());
        while let Some(cut) = cuts.as_slice().get(names.len()).cloned() {
            let maxima = self.maxima_of(cut.clone());
            let mut not_bounds = all.clone();
            maxima.iter().for_each(|&maximum| not_bounds.intersect_with(&self.up.reach[maximum]));
            not_bounds.toggle_range(..);
            // A smaller cut has an upper bound that this one lacks, and so lies below a maximal such element.
            let mut smaller = vec![];
            for bound in self.maxima_of(not_bounds) {
                smaller.push(cuts.intern(&cut & &self.down.reach[bound]).map_err(too_large)?);
            }
            smaller.sort_unstable();
            smaller.dedup();
            edges.extend(smaller.into_iter().map(|lower| (lower, names.len())));
            names.push(maxima);
        }
        drop(cuts);
        let FinitePoset { table, down, up, ranks } =
            FinitePoset::from_dag((0..names.len()).rev(), edges).map_err(too_large)?;
        let name = |&cut: &usize| self.all_at(names[cut].iter().rev().copied()).cloned().collect();
        let table = Table::new(table.as_slice().iter().map(name))?;
        Ok(FiniteLattice { poset: FinitePoset { table, down, up, ranks } })
    }
}

/// Distinct cuts under inclusion can fail to make a poset only by their number.
fn too_large<A, B>(_: BuildError<A>) -> BuildError<B> {
    BuildError::TooLarge
}
