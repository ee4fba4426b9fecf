//! Strongly connected components by Kosaraju's two searches, in linear time.
//!
//! The first search follows the links backwards. The node that it finishes last lies in a component
//! that no link leaves, so a forward search from there finds just that component. The same holds of
//! the nodes that remain, so taking them from last to first yields every component after all that
//! it leads to.

/// By node, its component. No link leads to a larger number, and all are below `node_count`.
pub fn components(node_count: usize, links: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<u32> {
    const UNSEEN: u32 = u32::MAX;
    let finished =
        Neighbors::new(node_count, links.clone().map(|(from, to)| (to, from))).postorder();
    let successors = Neighbors::new(node_count, links);
    let mut component = vec![UNSEEN; node_count];
    let mut count = 0;
    let mut pending = Vec::new();
    for leader in finished.into_iter().rev() {
        if component[leader as usize] != UNSEEN {
            continue;
        }
        component[leader as usize] = count;
        pending.push(leader);
        while let Some(node) = pending.pop() {
            for &next in successors.of(node) {
                if component[next as usize] == UNSEEN {
                    component[next as usize] = count;
                    pending.push(next);
                }
            }
        }
        count += 1;
    }
    component
}

/// Links, sorted by the node that they leave.
pub struct Neighbors {
    first: Vec<u32>,
    targets: Vec<u32>,
}

impl Neighbors {
    pub fn new(node_count: usize, links: impl Iterator<Item = (u32, u32)> + Clone) -> Neighbors {
        let mut first = vec![0; node_count + 1];
        links.clone().for_each(|(from, _)| first[from as usize] += 1);
        for node in 0..node_count {
            first[node + 1] += first[node];
        }
        let mut targets = vec![0; first[node_count] as usize];
        for (from, to) in links {
            first[from as usize] -= 1;
            targets[first[from as usize] as usize] = to;
        }
        Neighbors { first, targets }
    }

    fn of(&self, node: u32) -> &[u32] {
        &self.targets[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }

    /// All nodes, in the order in which a depth-first search is done with them.
    pub fn postorder(&self) -> Vec<u32> {
        let node_count = self.first.len() - 1;
        let mut is_seen = vec![false; node_count];
        let mut discover = |node: u32| !std::mem::replace(&mut is_seen[node as usize], true);
        let mut finished = Vec::with_capacity(node_count);
        let mut path = Vec::new();
        for root in 0..node_count as u32 {
            if discover(root) {
                path.push((root, self.of(root).iter()));
            }
            while let Some((node, untried)) = path.last_mut() {
                match untried.find(|&&next| discover(next)) {
                    Some(&next) => path.push((next, self.of(next).iter())),
                    None => {
                        finished.push(*node);
                        path.pop();
                    }
                }
            }
        }
        finished
    }
}
