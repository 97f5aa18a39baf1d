//! The formats that mark themselves.

use crate::reading::{file, outline};

#[track_caller]
fn assert_several(text: &str, expected: &[&str]) {
    let graphs = file(text).graphs().unwrap();
    assert_eq!(graphs.iter().map(|loaded| outline(&loaded.graph)).collect::<Vec<_>>(), expected);
}

#[test]
fn graph6_and_its_kin() {
    assert_several(">>graph6<<A_\n?\n:An\n&AO\n", &["0~1", "", "0~1", "0~1"]);
    file("A_\nB\n").fails("line 2: graph6 on 3 vertices has 1 characters");
    file("A_\n1 2\n").fails("line 2: expected a graph in graph6");
    file(":An\n;a\n").fails("incremental sparse6");
    file("Bo\nAnn,Cy\nCy,Di\n").named("a.csv").warns("Ann~Cy Cy~Di", "title");
}

#[test]
fn dimacs() {
    file("p edge 3 1\ne 0 1\n").is("0~1 2");
    file("p sp 3 1\ncomment\nn 1 s\na 1 3 40\n").is("1~3 2");
    file("p tw 3 1\n1 2\n").is("1~2 3");
    file("p other 3 1\ne 1 2\n").is("1~2 3");
    file("p edge 2 1\ne 1 2\ne 2 1\n").is("1~2");
    file("p edge 3 2\ne 1 2\n").warns("1~2 3", "the header gives 2 edges, but 1 follow");
    file("p edge 3 2\ne 0 1\ne 2 3\n").fails("line 3: the header gives 3 vertices");
    file("p edge 3\ne 1 2\n").fails("line 1: expected the problem line");
    file("p cnf 3 1\n1 -2 0\n").fails("SAT formula");
    file("c d\nc e\np q\n").is("c~d c~e p~q");
}

#[test]
fn matrix_market() {
    let matrix = |rest: &str| file(format!("%%MatrixMarket matrix {rest}"));
    matrix("array real general\n2 2\n0\n0\n1.5D0\n0\n").is("1~2");
    matrix("array integer symmetric\n3 3\n0\n0\n4\n0\n0\n0\n").is("1~3 2");
    matrix("array real skew-symmetric\n3 3\n0\n0\n4\n").is("2~3 1");
    matrix("coordinate complex hermitian\n2 2 1\n2 1 0 -1\n").is("1~2");
    matrix("coordinate real general\n2 2 1\n1 2 0\n").warns("1~2", "a stored zero");
    matrix("coordinate pattern general\n1 2 1\n1 2\n")
        .warns("row:1~column:2 column:1", "not square");
    matrix("coordinate pattern general\n1 1 1\n1 1\n").with("bipartite").is("row:1~column:1");
    matrix("coordinate pattern general\n3 3 2\n1 2\n").fails("gives 2 entries, but 1 follow");
    matrix("coordinate real general\n3 3 1\n1 2 x\n").fails("line 3: expected a number");
}

#[test]
fn gml() {
    let graph = |body: &str| file(format!("graph [\n{body}\n]"));
    graph("node [ id 1 label \"R&amp;D &#233;\" ] node [ id 2 name \"b\" ]").is("R&D é b");
    graph("stats [ node [ id 9 ] ] node [ id 1 label \"] [\" ] # edge [").is("] [");
    graph("node [ id 1 path \"C:\\\" ] node [ id 2 note \"a \\\"b\\\" c\" ]").is("1 2");
    graph("node [ id 1 label \"a\" ] node [ id 2 label \"a\" ]").warns("1 2", "all go by id");
    graph("node [ id 1 ]\nnode [ id 1 ]").fails("line 3: a second node has the id \"1\"");
    graph("node [ id 1 ]\nedge [ source 1 target 2 ]").fails("line 3: an edge ends at \"2\"");
    graph("edge [ source 1 ]").fails("line 2: this edge has no target");
    file("graph [ node [ id 1 ]").fails("but the file ends");
    assert_several("graph [ node [ id 1 ] ] graph [ ]", &["1", ""]);
}

#[test]
fn graphml() {
    let graph = |body: &str| file(format!("<graphml>\n<graph>\n{body}\n</graph></graphml>"));
    graph("<node id='a&amp;b'><graph><node id='c'/></graph></node>").is("a&b c");
    graph("<!-- <node id='x'/> --><node id='a'><data><node id='y'/></data></node>").is("a");
    graph("<node id='a'/>\n<edge source='a' target='b'/>").fails("line 4: an edge ends at \"b\"");
    graph("<hyperedge/>").fails("hyperedges");
    graph("<node id='a'>").fails("invalid XML");
    file("<graphml><graph>").fails("ends before </graphml>");
    file("<?xml version='1.0'?><svg/>").fails("this is \"svg\", not GraphML");
}

#[test]
fn graphml_nodes_with_serial_ids_go_by_their_names() {
    let named = |id: &str, data: &str| {
        file(format!(
            "<graphml><key id='k' for='node' attr.name='name'/>\
             <graph><node id='{id}'>{data}</node></graph></graphml>"
        ))
    };
    named("n0", "<data key='k'>R&amp;D</data>").is("R&D");
    named("n0", "<data key='k'><![CDATA[<b>]]></data>").is("<b>");
    named("n0", "<data key='y'><y:Shape><y:NodeLabel>Ann<y:Model/></y:NodeLabel></y:Shape></data>")
        .is("Ann");
    named("n0", "<data key='other'>Ann</data>").is("n0");
    named("7", "<data key='k'>Ann</data>").is("7");
}

#[test]
fn graphml_expands_no_declared_entity() {
    let outside = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&outside, "outside").unwrap();
    let system = format!("SYSTEM '{}'", outside.path().display());
    for definition in [&system, "'inside'"] {
        let top = format!("<!DOCTYPE graphml {system} [<!ENTITY e {definition}>]><graphml><graph>");
        file(format!("{top}<node id='a'/></graph></graphml>")).is("a");
        file(format!("{top}<node id='&e;'/></graph></graphml>")).fails("invalid XML");
    }
}

#[test]
fn gexf() {
    let graph =
        |body: &str| file(format!("<?xml version='1.0'?>\n<gexf><graph>\n{body}</graph></gexf>"));
    graph("<nodes><node id='a'><nodes><node id='b' label='R&amp;D'/></nodes></node></nodes>")
        .is("a R&D");
    graph("<node id='a'/>\n<edge source='a' target='b'/>").fails("line 4: an edge ends at \"b\"");
    assert!(graph("<edge source='a' target='b' type='directed'/>").loaded().dropped.directions);
    file("<gexf/>").fails("there is no graph in it");
}

#[test]
fn dot() {
    let graph = |body: &str| file(format!("/* top */ graph {{\n{body}\n}}"));
    graph("{a b} -- {c d}").is("a~c a~d b~c b~d");
    graph("subgraph s { a } subgraph s { b } c -- subgraph s {}").is("a~c b~c");
    graph("subgraph t { subgraph s { a } } subgraph t { subgraph s { b } -- c }").is("a~c b~c");
    graph("{ subgraph s { a } } { subgraph s { b } -- c }").is("b~c a");
    graph("a:n -- b:p:sw [label=\"x -- y\" tip=<<b>]</b>>] // c -- d").is("a~b");
    graph("rankdir=LR; edge [color=red]; \"a\" + \"b\" -- \"c\\\"d\"").is("ab~c\"d");
    graph("1--2--3;-1---2").is("-2~-1 1~2 2~3");
    graph("a - b").fails("line 2: expected a node or }");
    graph("\"a").fails("a quote is never closed");
    file("graph my graph {\n a -- b\n}").fails("line 1: expected {");
    file("graph a\na b\n").is("graph~a a~b");
    assert_several("graph { a } digraph { b -> c }", &["a", "b~c"]);
}

#[test]
fn pajek() {
    file("*Network x\n*Vertices 3\n2 \"b c\"\n*Arcs\n1 2\n").is("1~b c 3");
    file("*Vertices 3\n*Matrix\n0 1 0\n1 0 0\n0 0 0\n").is("1~2 3");
    file("*Vertices 3 1\n*Matrix\n0 1\n").is("1~3 2");
    file("*Vertices 2\n*Links\n2: 1 2\n*Partition p\n*Vertices 2\n5\n6\n").is("1~2");
    file("*Vertices 2\n*Edges\n1 3\n").fails("line 3: there is no vertex 3");
    file("*Vertices 2\n*Matrix\n0 1\n").fails("2 of 2 × 2 cells");
    file("*Licence free\n*Vertices 2\n*Edges\n*Date 2020\n1 2\n").is("1~2");
    file("*Vertices 2\n*Edgse\n1 2\n").fails("line 2: expected a section");
    file("*Edges\n1 2\n").fails("*Vertices must come first");
    assert_several("*Vertices 1\n*Network b\n*Vertices 2\n*Edges\n1 2\n", &["1", "1~2"]);
}

#[test]
fn node_link_json() {
    for text in [
        r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}"#,
        r#"{"nodes": ["a", "b"], "edges": [{"from": "a", "to": "b", "weight": NaN}]}"#,
        r#"{"links": [{"source": {"id": "a"}, "target": {"id": "b"}}]}"#,
        r#"{"elements": {"edges": [{"data": {"source": "a", "target": "b"}}]}}"#,
        r#"{"edges": [["a", "b"]]}"#,
        r#"[{"source": "a", "target": "b"}]"#,
    ] {
        file(text).is("a~b");
    }
    file(r#"{"nodes": [{"id": [0, "x"]}], "links": []}"#).is("(0, 'x')");
    file(r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [[0, 1]]}"#).warns("a~b", "positions");
    file("{\"nodes\": [1, 2],\n\"links\": [[0, 1]]}").fails("line 2: an edge ends at \"0\"");
    file("{\"links\": [\n[0, 1],]}").fails("line 2: invalid JSON");
    file("{\"links\": [").fails("cut short");
    assert_several("{\"links\": [[1, 2]]}\n{\"links\": []}\n", &["1~2", ""]);
}

#[test]
fn what_is_dropped_is_counted() {
    let general = "%%MatrixMarket matrix coordinate pattern general\n2 2";
    for (text, dropped) in [
        ("a a\na b\nb a\na b\n", "1 self-loop, 2 repeated edges"),
        ("digraph { a -> b [weight=2] }", "directions, weights or other edge data"),
        ("0: 1\n1: 0\n", "nothing"),
        ("0: 1 1\n1: 0\n", "1 repeated edge"),
        ("0 1 0\n0 0 1\n0 0 0\n", "directions"),
        (&format!("{general} 2\n1 2\n2 1\n"), "nothing"),
        (&format!("{general} 1\n1 2\n"), "directions"),
    ] {
        let loaded = file(text).loaded();
        assert_eq!(loaded.dropped.to_string(), dropped, "{text:?}");
        assert_eq!(loaded.warnings().count(), usize::from(dropped != "nothing"), "{text:?}");
    }
}
