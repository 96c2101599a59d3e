//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

/// The components of the graph in which node `n` has edges to `successors[n]`.
pub(crate) fn strongly_connected(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the lowest height on it that the node is known to reach, counted from 1.
    let mut lowest = vec![UNSEEN; successors.len()];
    let (mut open, mut path, mut components) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..successors.len() {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), successors[node].iter().peekable()));
            }
            let Some((node, height, edges)) = path.last_mut() else { break };
            match edges.peek() {
                Some(&&next) if lowest[next] == UNSEEN => entering = Some(next),
                Some(&&next) => {
                    lowest[*node] = lowest[*node].min(lowest[next]);
                    edges.next();
                }
                None => {
                    if lowest[*node] == *height {
                        let component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

#[test]
fn cycles_are_components_and_come_before_what_reaches_them() {
    let graph = [vec![1], vec![2], vec![0, 3], vec![4], vec![3], vec![4, 5]];
    assert_eq!(strongly_connected(&graph), [vec![3, 4], vec![0, 1, 2], vec![5]]);
}
