//! The graph type.

use qmatch_graph::{Family, Graph, GraphError, MAX_VERTICES};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn agrees_with_plain_lists_on_random_multigraphs() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for n in (1..30).cycle().take(300) {
        let count = rng.random_range(0..4 * n);
        let pairs: Vec<_> =
            (0..count).map(|_| (rng.random_range(0..n), rng.random_range(0..n))).collect();
        let mut lists = vec![Vec::new(); n];
        for &(u, v) in &pairs {
            if u != v && !lists[u].contains(&v) {
                lists[u].push(v);
                lists[v].push(u);
            }
        }
        let graph = Graph::new(n, pairs).unwrap();
        let cells = || (0..n).flat_map(|u| (0..n).map(move |v| (u, v)));
        assert!((0..n).all(|v| graph.neighbours(v) == lists[v]));
        assert!(cells().all(|(u, v)| graph.has_edge(u, v) == lists[u].contains(&v)));
        assert!(graph.edges().eq(cells().filter(|&(u, v)| u < v && lists[u].contains(&v))));
        assert_eq!((graph.vertex_count(), graph.edge_count()), (n, graph.edges().count()));
    }
}

#[test]
fn a_vertex_outside_the_graph_has_nothing() {
    let graph = Graph::new(2, [(0, 1)]).unwrap();
    for outside in [2, 3, (1 << 32) + 1, usize::MAX] {
        assert!(graph.neighbours(outside).is_empty() && graph.label(outside).is_empty());
        assert!(!graph.has_edge(0, outside) && !graph.has_edge(outside, 0));
    }
}

#[test]
fn bad_arguments_are_refused() {
    assert_eq!(Graph::new(2, [(0, 2)]), Err(GraphError::NoSuchVertex { vertex: 2, vertices: 2 }));
    assert_eq!(Graph::new(MAX_VERTICES + 1, []), Err(GraphError::TooManyVertices));
    let labelled = Graph::new(2, []).unwrap().with_labels(["a"]);
    assert_eq!(labelled, Err(GraphError::LabelCount { labels: 1, vertices: 2 }));
}

#[test]
fn shuffling_changes_only_the_order_of_neighbours() {
    let labels = ('a'..='h').map(String::from);
    let graph = Family::Complete { n: 8 }.build().unwrap().with_labels(labels).unwrap();
    let shuffled = graph.shuffled(1);
    assert!(shuffled.edges().eq(graph.edges()) && shuffled.label(7) == "h");
    for v in 0..8 {
        let mut neighbours = shuffled.neighbours(v).to_vec();
        neighbours.sort_unstable();
        assert_eq!(neighbours, graph.neighbours(v));
    }
    assert!(shuffled != graph && shuffled == graph.shuffled(1) && shuffled != graph.shuffled(2));
}

#[test]
fn a_large_graph_has_the_lists_that_adding_its_edges_one_by_one_gives() {
    let n = 20_000;
    let edges = || (0..90_000usize).map(|i| (i * i % n, i * 7919 % n / 3 * 3));
    let mut lists = vec![Vec::new(); n];
    for (u, v) in edges() {
        if u != v && !lists[u].contains(&v) {
            lists[u].push(v);
            lists[v].push(u);
        }
    }
    let graph = Graph::new(n, edges()).unwrap();
    for (u, list) in lists.iter().enumerate() {
        assert_eq!(graph.neighbours(u), list);
        assert!(list.iter().all(|&v| graph.has_edge(u, v)));
    }
}
