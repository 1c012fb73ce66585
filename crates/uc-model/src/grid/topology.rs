//! Which buses the lines connect, and which lines that depends on.

use std::collections::VecDeque;

use super::Branch;

/// The sets of buses that lines connect, in order of their first bus.
pub(crate) struct Islands {
    /// The island of each bus.
    pub(crate) of_bus: Vec<usize>,
    /// The first bus of each island, whose angle is 0.
    pub(crate) references: Vec<usize>,
}

/// A bus's place in a spanning tree.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    /// Its parent and the line to it, unless it is the root.
    parent: Option<(usize, usize)>,
}

/// A spanning tree of each island.
pub(super) struct Forest {
    pub(super) islands: Islands,
    places: Vec<Place>,
}

impl Forest {
    pub(super) fn new(buses: usize, branches: &[Branch]) -> Self {
        let mut neighbours = vec![Vec::new(); buses];
        for (line, branch) in branches.iter().enumerate() {
            neighbours[branch.from].push((branch.to, line));
            neighbours[branch.to].push((branch.from, line));
        }
        let mut islands = Islands { of_bus: vec![0; buses], references: Vec::new() };
        let mut places = vec![None; buses];
        for root in 0..buses {
            if places[root].is_some() {
                continue;
            }
            places[root] = Some(Place { depth: 0, parent: None });
            let mut queue = VecDeque::from([(root, 0)]);
            while let Some((bus, depth)) = queue.pop_front() {
                islands.of_bus[bus] = islands.references.len();
                for &(next, line) in &neighbours[bus] {
                    if places[next].is_none() {
                        places[next] = Some(Place { depth: depth + 1, parent: Some((bus, line)) });
                        queue.push_back((next, depth + 1));
                    }
                }
            }
            islands.references.push(root);
        }
        Self { islands, places: places.into_iter().flatten().collect() }
    }

    /// Marks the lines that lie on no loop: those of the trees that no other line bypasses.
    pub(super) fn bridges(&self, branches: &[Branch]) -> Vec<bool> {
        let mut in_tree = vec![false; branches.len()];
        self.places.iter().filter_map(|it| it.parent).for_each(|(_, line)| in_tree[line] = true);
        let mut bridge = in_tree.clone();
        for (branch, _) in branches.iter().zip(in_tree).filter(|(_, in_tree)| !in_tree) {
            let (mut deeper, mut other) = (branch.from, branch.to);
            while deeper != other {
                if self.places[deeper].depth < self.places[other].depth {
                    std::mem::swap(&mut deeper, &mut other);
                }
                let (parent, line) = self.places[deeper].parent.expect("a tree has one root");
                (bridge[line], deeper) = (false, parent);
            }
        }
        bridge
    }
}
