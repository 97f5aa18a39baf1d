//! Texts that no reading accounts for, or that two do, and the options that settle them.

use crate::reading::file;

#[test]
fn code_and_prose_are_no_edge_lists() {
    for (text, cause) in [
        ("G.add_edge(1,2)\nG.add_edge(2,3)", "line 1: \"G.add_edge(1\" looks like a piece of code"),
        ("[(0, 1), (1, 2), (2,", "looks like a piece of code"),
        ("0 -> 1 -> 2\n1 -> 0\n2 -> 0", "\"->\" is not between two single words"),
        ("Graph with 4 nodes and 3 edges", "more than two names"),
        ("1 2, 2 3", "more than two names"),
        ("0 1 1 2 2 3", "either a matrix or edges"),
        ("  (0, 1)\t1\n  (1, 0)\t1", "sparse matrix"),
        ("{0: [(1, 5)], 1: [(0, 5)]}", "expected the name of a vertex"),
        ("Vertices: a b c\nEdges: a-b b-c", "line 1: this is no vertex"),
        ("source,target\na,b\nb,nan", "line 3: \"nan\" marks a missing value"),
    ] {
        file(text).fails(cause);
    }
    file("source,target\n(,=\n").is("(~=");
    file("a,None\n").with("format csv").warns("a~None", "may mark a missing one");
}

#[test]
fn prints_that_leave_something_out_are_refused() {
    for text in [
        "[(0, 1), (1, 2), ..., (8, 9)]",
        "{0: [1, ...], 1: [0]}",
        "1-2, 2-3, …",
        "[[0 1 ... 0]\n [1 0 ... 0]\n ...\n [0 0 ... 0]]",
        "   a  ...  z\n0  1  ...  2\n1  2  ...  3",
        "from,to\n1,2\n...\n8,9",
        "   from    to\n  <int> <int>\n1     1     2\n# ℹ 98 more rows",
    ] {
        file(text).fails("cut short");
    }
    file("   from    to\n  <int> <int>\n1     5     6\n2     6     7").is("5~6 6~7");
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (text, name) in [
        ("1\n2\n3\n#\n1 2 label", "TGF"),
        ("nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b", "GDF"),
        ("DL n=2 format=fullmatrix\ndata:\n0 1\n1 0", "UCINET DL"),
        ("*Node data\nID\na\n*Tie data\nfrom to\na b", "VNA"),
        ("graph TD\nA --> B", "Mermaid"),
    ] {
        file(text).fails(name);
    }
    file("1 2\n2 3\n#\n3 4\n#\n").is("1~2 2~3 3~4");
    file("dl a\na b\n").is("dl~a a~b");
}

#[test]
fn lists_that_no_header_announces_need_an_option() {
    for rows in ["Ash,p,q\nBo,p,r", "Ash,p;q\nBo,r;p", "Ash,\"['p', 'q']\"\nBo,\"['r', 'p']\""] {
        let lists = file(format!("Who,Likes\n{rows}"));
        lists.fails("--format adjacency-list");
        lists.with("format adjacency-list").with("header yes").is("Ash~p Ash~q p~Bo Bo~r");
    }
    let numbered = file("Student,Pref1,Pref2\n1,1,2\n");
    numbered.fails("--bipartite");
    numbered.with("bipartite").warns("left:1~right:1 left:1~right:2", "all its choices");
    let directed = file("[[1, 2], [2], []]");
    directed.fails("--format adjacency-list");
    directed.with("format adjacency-list").warns("0~1 0~2 1~2", "neighbours of 0");
    file("[[1, 3], [0, 2], [1, 3], [0, 2]]").fails("either edges or the two neighbours");
}

#[test]
fn a_cross_means_what_the_other_marks_leave_for_it() {
    let grid = |rows: &str| file(format!("Name,Mon,Tue\n{rows}"));
    grid("Ash,x,\nBo,x,x").warns("Ash~Mon Bo~Mon Bo~Tue", "");
    grid("Ash,✓,x\nBo,x,✓").warns("Ash~Mon Bo~Tue", "\"x\" was read as no edge");
    grid("Ash,✓,x\nBo,,✓").fails("may mean yes or no; --format adjacency-matrix");
    grid("Ash,✓,x\nBo,,✓").with("format matrix").warns("Ash~Mon Ash~Tue Bo~Tue", "");
    grid("Ash,x,\nBo,,x\n\nx = free,,").warns("Ash~Mon Bo~Tue", "line 5: skipped as a footnote");
}

#[test]
fn numbers_before_rows_of_bits_are_no_ends() {
    let bare = file("101,1,1,0\n102,1,0,0\n103,0,0,0\n104,0,0,0");
    bare.fails("--format adjacency-matrix");
    assert_eq!(bare.with("bipartite").loaded().graph.edge_count(), 3);
    file("Name,Cook,Clerk\nAsh,3,5\nBo,2,4").fails("--format adjacency-matrix or --columns");
}

#[test]
fn sizes_and_totals_must_be_borne_out() {
    file("3\n10 20\n20 30").warns("10~20 20~30", "read as sizes");
    file("3 2\na b\nb c").warns("a~b b~c", "read as sizes");
    let wrong = file("5\na b\nb c");
    wrong.fails("line 1: this line is unlike the edges below");
    wrong.with("header yes").is("a~b b~c");
    let sides = file("2 1 2\n1 1\n2 1");
    sides.fails("--bipartite");
    sides.with("bipartite").warns("left:1~right:1 right:1~left:2", "read as sizes");
    file("from,to,km\na,b,3\nb,c,4\nTotal,,8")
        .fails("line 4: the total of column 3 is given as \"8\"");
    for end in ["Total,1,1,checked", "Total,1,1,\n\nAs of May,,,", "Total,1,1,\n```\n,,,"] {
        file(format!(",a,b,Notes\np,1,0,\nq,0,1,new\n{end}")).warns("p~a q~b", "line 4: checked");
    }
    file(",a,b\np,1,1\nq,1,0\nr,0,1\n,2,2").warns("p~a p~b q~a r~b", "line 5: checked and skipped");
}
