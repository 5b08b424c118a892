//! Tracked deletions. Most have their text moved out of the document, but it may stay between two marks.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use crate::intake::formats::rich::xml::{attribute, descendant, name};

pub struct Deletions<'a> {
    ids: FxHashSet<&'a str>,
    /// Those whose start has been passed, and whose end has not.
    open_ids: FxHashSet<&'a str>,
}

impl<'a> Deletions<'a> {
    pub fn read(root: Node<'a, 'a>) -> Deletions<'a> {
        let mut ids = FxHashSet::default();
        for node in root.descendants() {
            if name(node) == "changed-region" && descendant(node, &["deletion"]).is_some() {
                ids.extend(attribute(node, "id"));
            }
        }
        Deletions { ids, open_ids: FxHashSet::default() }
    }

    /// Notes a mark at the start or the end of a change, which may be of any kind.
    pub fn pass(&mut self, mark: Node<'a, 'a>) {
        let Some(id) = attribute(mark, "change-id").filter(|id| self.ids.contains(id)) else { return };
        if name(mark) == "change-start" {
            self.open_ids.insert(id);
        } else {
            self.open_ids.remove(id);
        }
    }

    pub fn is_inside_one(&self) -> bool {
        !self.open_ids.is_empty()
    }
}
