//! Operations on diffs that users write.

use super::{Diff, DiffKind};

/// An operation on a diff, with a method for each [`DiffKind`]. Those for diffs that have children
/// visit them all unless they are overridden.
///
/// Needs the feature `diff`.
///
/// ```
/// use beans::{Diff, DiffVisitor, Status};
///
/// struct Unchanged(usize);
///
/// impl DiffVisitor<'_> for Unchanged {
///     fn visit_simple(&mut self, diff: &Diff<'_>) {
///         self.0 += usize::from(diff.status() == Status::Unchanged);
///     }
/// }
///
/// let mut leaves = Unchanged(0);
/// beans::diff(&(1, vec![2, 3]), &(1, vec![2, 4])).accept(&mut leaves);
/// assert_eq!(leaves.0, 2);
/// ```
pub trait DiffVisitor<'a> {
    /// A diff that has no children.
    fn visit_simple(&mut self, diff: &Diff<'a>);

    /// The diff of a list.
    fn visit_list(&mut self, diff: &Diff<'a>) {
        diff.visit_children(self);
    }

    /// The diff of a map or a set.
    fn visit_map(&mut self, diff: &Diff<'a>) {
        diff.visit_children(self);
    }

    /// The diff of a bean.
    fn visit_bean(&mut self, diff: &Diff<'a>) {
        diff.visit_children(self);
    }
}

impl<'a> Diff<'a> {
    /// Calls the visitor's method for this diff's kind.
    pub fn accept<V: DiffVisitor<'a> + ?Sized>(&self, visitor: &mut V) {
        match self.kind() {
            DiffKind::Simple => visitor.visit_simple(self),
            DiffKind::List => visitor.visit_list(self),
            DiffKind::Map => visitor.visit_map(self),
            DiffKind::Bean => visitor.visit_bean(self),
        }
    }

    /// Has each of its children [`accept`](Self::accept) the visitor.
    pub fn visit_children<V: DiffVisitor<'a> + ?Sized>(&self, visitor: &mut V) {
        self.children().for_each(|child| child.accept(visitor));
    }
}
