//! How labels decide where the fields of a tuple go.
//!
//! These rules look only at labels, so they serve expressions, patterns and
//! types alike.

use filbert_syntax::Name;

use crate::labels::Labels;

/// Fits the fields of a tuple, as they are written, to the labels of the type
/// that is expected. This is what makes named arguments work.
///
/// A labeled field moves to its label, and the plain fields fill the remaining
/// positions in order. Against `(w=Int, h=Int)`, each of `(3, 4)`, `(h=4, w=3)`
/// and `(h=4, 3)` becomes `(w=3, h=4)`.
///
/// The result has, for each position of the type, the index of the written
/// field that goes there. There is none if the widths differ, or if a written
/// label is not in the type.
pub(crate) fn arrange(written: &[Option<Name>], expected: Labels) -> Option<Vec<usize>> {
    let mut claimed = vec![None; expected.width()];
    for (index, label) in written.iter().enumerate() {
        if let Some(label) = label {
            let position = expected.position(*label)?;
            claimed[position] = Some(index);
        }
    }

    let mut plain = (0..written.len()).filter(|&index| written[index].is_none());
    let mut order = Vec::with_capacity(claimed.len());
    for claimant in claimed {
        order.push(claimant.or_else(|| plain.next())?);
    }

    // Every position is filled, but some fields may be left over.
    (order.len() == written.len()).then_some(order)
}

/// The fields of the extension `left ... right`.
///
/// A field of `right` replaces the field of `left` that has its label, and
/// otherwise goes at the end: `(a=1, 2) ... (3, a=4)` is `(a=4, 2, 3)`.
pub fn extend_fields<T>(
    mut left: Vec<(Option<Name>, T)>,
    right: Vec<(Option<Name>, T)>,
) -> Vec<(Option<Name>, T)> {
    for (label, value) in right {
        let namesake = left.iter_mut().find(|(old, _)| label.is_some() && *old == label);
        match namesake {
            Some((_, old_value)) => *old_value = value,
            None => left.push((label, value)),
        }
    }
    left
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::labels;

    fn order(written: &str, expected: &str) -> Option<Vec<usize>> {
        arrange(&labels(written), Labels::new(&labels(expected)))
    }

    #[test]
    fn labeled_fields_move_and_plain_ones_fill_the_gaps_in_order() {
        assert_eq!(order("_ _", "w h"), Some(vec![0, 1]));
        assert_eq!(order("h w", "w h"), Some(vec![1, 0]));
        assert_eq!(order("c _ _", "a _ c"), Some(vec![1, 2, 0]));
    }

    #[test]
    fn fields_that_do_not_fit_have_no_arrangement() {
        assert_eq!(order("w d", "w h"), None);
        assert_eq!(order("w _", "_ _"), None);
        assert_eq!(order("w", "w h"), None);
        assert_eq!(order("w h _", "w h"), None);
    }

    #[test]
    fn an_extension_replaces_labeled_fields_in_place_and_appends_the_rest() {
        let left = labels("a _").into_iter().zip([1, 2]).collect();
        let right = labels("_ a b").into_iter().zip([3, 4, 5]).collect();
        let extended: Vec<_> = labels("a _ _ b").into_iter().zip([4, 2, 3, 5]).collect();
        assert_eq!(extend_fields(left, right), extended);
    }
}
