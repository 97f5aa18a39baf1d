//! Edge lists, adjacency lists and matrices, which carry no mark and are told apart by shape.

use crate::reading::file;

#[test]
fn edge_lists_as_programs_write_them() {
    for text in [
        "1 2\n2 3\n",
        "  1\t\t2\n  2   3\n",
        "# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% sym unweighted\n% 2 3 3\n1 2 \n2 3 \n",
        "1 2 {}\n2 3 {'weight': 3, 'name': 'a b, c'}\n",
        "1,2,{}\n2,3,{'weight': 3, 'day': 1}\n",
        "1 2 0,5\n2 3 1,5\n",
        "\t\n1 2\t5\n2 3\t6\n",
        "1 2 # first\n2 3 // second\n",
        "1 2;\n2 3;\n",
        "1, 2;\n2, 3;\n",
        "1 2,\n2 3,\n",
        "1 -- 2\n2 -> 3\n",
        "1-2\n2->3\n",
        "```\n1 2\n2 3\n```\n",
        "   source  target\n0       1       2\n1       2       3\n",
        "| from | to |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n",
    ] {
        file(text).is("1~2 2~3");
    }
    file("(0, 0) (0, 1) {}\n").is("(0, 0)~(0, 1)");
    file("(0, 0),(0, 1)\n(0, 1),(1, 1)\n").is("(0, 0)~(0, 1) (0, 1)~(1, 1)");
    file("New York\tRome\nRome\tSan Diego\n").is("New York~Rome Rome~San Diego");
    file("\"New York\" Rome\n'San Diego' Rome\n").is("New York~Rome Rome~San Diego");
    file("\"a\"\t\"b\"\t{'weight': 1}\n").is("a~b");
    file("% bip unweighted\n1 1\n").is("left:1~right:1");
}

#[test]
fn tables_as_spreadsheets_write_them() {
    for text in [
        "a,b\nb,c\n",
        "Source;Target;Weight\na;b;1,5\nb;c;2\n",
        "sep=;\na;b\nb;c\n",
        "weight,to,id,from\n1,b,7,a\n2,c,8,b\n",
        ",source,target\n0,a,b\n1,b,c\n",
        "\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
        "#source,target\na,b\nb,c\n",
        "source,target,,\n a , b ,,\n,,,\nb,c,,\n",
        "source,target\na,b\nsource,target\nb,c\n",
        "source,target,note\na,b,\"two\nlines, \"\"quoted\"\"\"\nb,c,5\" disk\n",
    ] {
        file(text).is("a~b b~c");
    }
    file("\"Doe, J\",Bo\nBo,\"Roe, R\"\n").is("Doe, J~Bo Bo~Roe, R");
    file("Doe, J;Bo\nBo;Roe, R\n").is("Doe, J~Bo Bo~Roe, R");
    file("source,target\n#1,#2\n").is("#1~#2");
    file("source,target\nZoe\u{308},a\nZoë,b\n").is("Zoë~a Zoë~b");
}

#[test]
fn tables_as_programs_print_them() {
    for text in [
        "[(0, 1), (0, 2)]",
        "{(0, 1),\n (0, 2)}",
        "(0, 1)\n(0, 2)\n",
        "(0,1),(0,2),(1,0)",
        "EdgeView([(0, 1), (0, 2)])",
        "[(0, 1, {'weight': 2}), (0, 2, {})]",
        "{{0,1},{0,2}}",
        "{0: [1, 2], 1: [0], 2: []}",
        "{0: {1: {}, 2: {'weight': 3}}, 1: {0: {}}, 2: {}}",
        "{\n\"0\": [1, 2],\n\"1\": []\n}",
        "[[0. 1. 1.]\n [1. 0. 0.]\n [1. 0. 0.]]",
        "array([[0, 1, 1],\n       [1, 0, 0],\n       [1, 0, 0]], dtype=int8)",
        "[0 1 1; 1 0 0; 1 0 0];",
    ] {
        file(text).is("0~1 0~2");
    }
    file("[('a', \"b's\"), ('a', 'c, d')]").is("a~b's a~c, d");
    file(r#"[["Zo\u00eb", "b"]]"#).is("Zoë~b");
    file("[(3, 2), (1, 2), (1, 3)]").is("1~2 1~3 2~3");
    file("     [,1] [,2] [,3]\n[1,] 0 1 0\n[2,] 1 0 0\n[3,] 0 0 0\n").is("1~2 3");
    file("[[0, 1, 1], [1, 0], [1, 0, 0]]").fails("row 2: this row of the matrix has 2 numbers");
    file(r#"{"source": [1, 2], "target": [2, 3]}"#).fails("a list named links or edges");
    file("{'Ann': ['cook']}").with("format adjacency-list").is("Ann~cook");
}

#[test]
fn labels_are_kept_and_integers_go_in_numeric_order() {
    file("100 7\n7 -3\n20 100\n").is("-3~7 7~100 20~100");
    file("z y\ny a\n").is("z~y y~a");
    file("99999999999999999999 1\n").is("1~99999999999999999999");
    file("1e5 1e6\n1e6 100000x\n").is("1e5~1e6 1e6~100000x");
    for floats in
        ["1.0 2.0\n2 3.0\n", "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n", "1E+00,2\n2E+00,3\n"]
    {
        file(floats).warns("1~2 2~3", "was read as 1");
    }
}

#[test]
fn a_name_alone_is_an_isolated_vertex() {
    file("0 1\n1 2\n7\n").warns("0~1 1~2 7", "line 3: there is only one end");
    file("source,target\na,b\nc,\n").warns("a~b c", "line 3: there is only one end");
    file("1 2\n2 3\nEOF\n").fails("line 3: expected two vertices, found \"EOF\"");
    file("a b\nb c\nc,d\n").fails("line 3: expected two vertices");
    file("source,target,weight\na,b,1\nMean,,1\n").fails("line 3: expected both ends");
}

#[test]
fn a_doubtful_header_is_reported_and_a_flag_settles_it() {
    let unknown = file("Kunde,Berater\nAnn,Bob\nBob,Cy\n");
    unknown.warns("Kunde~Berater Ann~Bob Bob~Cy", "was read as an edge; --header");
    unknown.with("header yes").is("Ann~Bob Bob~Cy");
    let known = file("Student,Project\nAnn,Maps\n");
    known.warns("Ann~Maps", "was read as a header; --header");
    known.with("header no").is("Student~Project Ann~Maps");
    file("A,B\nx,y\n").warns("A~B x~y", "--header");
    file("a b\nc d\n").is("a~b c~d");
    file("node1,node2\nnode2,node3\n").is("node1~node2 node2~node3");
    file("source,a\na,target\n").is("source~a a~target");
    file("source,target\n").fails("no edges below the header");
}

#[test]
fn a_title_is_skipped_aloud() {
    file("Friends,,\nby me\n\nfrom,to\na,b\n").warns("a~b", "line 1: \"Friends,,\" was skipped");
    file("Report\n1,2\n2,3\n3,1\n").warns("1~2 1~3 2~3", "skipped as a title");
    file("Vertices: 4\nEdges: 2\n0 1\n2 3\n").warns("0~1 2~3", "skipped as a title");
}

#[test]
fn sizes_on_the_first_line_count_only_if_the_rest_bears_them_out() {
    for text in ["4 2\n1 2\n2 3\n", "4\n1 2\n2 3\n", "4\n2\n1 2\n2 3\n", "4 4 2\n1 2 5\n2 3 5\n"] {
        file(text).warns("1~2 2~3 4", "4 was read as the number of vertices");
    }
    file("4 2\n1 2\n2 3\n").with("header no").is("1~2 2~3 2~4");
    file("4 2\n1 2\n2 5\n").is("1~2 2~4 2~5");
    let short = file("4 5\n1 2\n2 3\n3 4\n");
    short.warns("1~2 2~3 3~4 4~5", "3 edges follow and not 5");
    short.with("header yes").warns("1~2 2~3 3~4", "--bipartite");
    file("# Nodes: 5 Edges: 1\n0\t1\n").warns("0~1", "gives 5 vertices, but 2 occur");
}

#[test]
fn doubtful_columns_are_reported_and_a_flag_settles_them() {
    let triples = file("a,knows,b\nb,knows,c\n");
    triples.fails("columns 1 and 3 share names");
    triples.with("columns 1,3").is("a~b b~c");
    file("1,a,b\n2,b,c\n").fails("--columns");
    file("1,5,6\n2,6,7\n3,7,8\n4,8,9\n").warns("1~5 2~6 3~7 4~8", "--columns");
    file("Id,Label\n1,Ann\n").fails("a table of nodes");
    file("Name,Choice 1,Choice 2\nAnn,p,q\n").warns("Ann~p Ann~q", "all its choices");
    file("source_name,source_id,target_name,target_id\na,1,b,2\n").warns("a~b", "--columns");
    let flights = file("no,dep,arr\n1,OSL,BER\n");
    flights.clone().with("columns arr,DEP").is("BER~OSL");
    flights.clone().with("columns dep,gate").fails("no header has a column \"gate\"");
    flights.with("columns 2,9").fails("nothing in column 9");
    file("graph { a }").with("columns 1,2").fails("--columns does not apply to dot");
}

#[test]
fn numbers_in_two_named_columns_may_be_two_sides() {
    let jobs = file("worker,job\n1,2\n2,2\n").with("header yes");
    jobs.warns("1~2", "--bipartite");
    jobs.with("bipartite").is("left:1~right:2 right:2~left:2");
}

#[test]
fn slips_in_a_table_are_pointed_out() {
    for (rows, outline, doubt) in [
        ("Bob,a\nbob,b", "Bob~a bob~b", "\"Bob\" and \"bob\" were read as different"),
        ("007,1\n7,2", "1~007 2~7", "\"007\" and \"7\""),
        ("a,NA\nb,NA", "a~NA NA~b", "may mark a missing one"),
        ("a,b\nTotal,1", "a~b Total~1", "\"1\" was read as a vertex"),
        ("a,b;c\nb,c", "a~b;c b~c", "not as a list"),
        ("Doe, J,b\nb,c", "Doe~J b~c", "line 2: there are more cells"),
        ("#1,a\nb,c", "b~c", "line 2: skipped as a comment"),
        ("//host/a,b\nb,c", "b~c", "line 2: skipped as a comment"),
    ] {
        file(format!("source,target\n{rows}\n")).warns(outline, doubt);
    }
    file("from,to,note\na,b,\"open\nb,c,x\nc,d,\"y\"\n").fails("line 2: a quote is not closed");
    file("from,to\n\"a,b\n").fails("line 2: a quote is never closed");
    file("New York Rome\nSan Diego Las Vegas\n").fails("put names with spaces in quotes");
}

#[test]
fn adjacency_lists() {
    file("Ada: Emmy N, Sofya\nLone:\n").is("Ada~Emmy N Ada~Sofya Lone");
    file("0 : 1 2;\n1 : 2;\n").is("0~1 0~2 1~2");
    file("0 1 2\n1 2\n2\n3\n").warns("0~1 0~2 1~2 3", "--format edge-list");
    let open = file("0 1 2\n1 3\n");
    open.fails("--format adjacency-list");
    open.clone().named("a.adjlist").is("0~1 0~2 1~3");
    open.with("format edge-list").is("0~1 1~3");
    file("#x.py\n# GMT now\n# \na 2\nb {}\nc {}\nb 0\nc 0\n").is("a~b a~c");
    file("#x.py\n# GMT now\n# \n0 0\n1 0\n").warns("0 1", "--format edge-list");
    file("#x.py\n# GMT now\n# \n0 1 2\n1 2\n").fails("cut short");
}

#[test]
fn metis_lists_have_no_heads() {
    file("% note\n5 4\n2 3\n1 3\n1 2 5\n\n3\n").warns("1~2 1~3 2~3 3~5 4", "METIS");
    file("4 4\n2 4\n1 3\n2 4\n1 3\n").warns("1~2 1~4 2~3 3~4", "METIS");
    file("3 2 011\n9 2 7\n9 1 7 3 8\n9 2 8\n").warns("1~2 2~3", "METIS");
}

#[test]
fn matrices() {
    for text in [
        "0 1 1\n1 0 0\n1 0 0\n",
        "011\n100\n100\n",
        "0 1 1;\n1 0 0;\n1 0 0;\n",
        "0 2.5 3\n2.5 0 0\n3 0 0\n",
        "False,True,True\nTrue,False,False\nTrue,False,False\n",
        "0,1,2\n0,1,1\n1,0,0\n1,0,0\n",
        "   0  1  2\n0  0  1  1\n1  1  0  0\n2  1  0  0\n",
    ] {
        file(text).is("0~1 0~2");
    }
    for text in [
        "a,b,c\n0,1,1\n1,0,0\n1,0,0\n",
        ";a;b;c\na;;1;1\nb;1;;\nc;1;;\n",
        "From/To,a,b,c\na,NA,1,1\nb,1,NA,0\nc,1,0,NA\n",
        ",c,b,a\na,1,1,0\nb,0,0,1\nc,0,0,1\n",
    ] {
        file(text).is("a~b a~c");
    }
    file(",source,a,target\nsource,0,1,0\na,0,0,1\ntarget,0,0,0\n").is("source~a a~target");
    file("3 3\n0 1 1\n1 0 0\n1 0 0\n").warns("0~1 0~2", "skipped as a title");
    file("0 2 inf\n2 0 3\ninf 3 0\n").warns("0~1 1~2", "\"inf\" was read as no edge");
    file("0 2 -1\n2 0 3\n-1 3 0\n").warns("0~1 0~2 1~2", "\"-1\" was read as an edge");
    file("0 1 1\n1 0\n1 0 0\n").fails("line 2: this row of the matrix has 2 numbers, not 3");
    file(",a,b\na,0,x\nb,1,0\n").fails("line 2: expected a number in the matrix, found \"x\"");
}

#[test]
fn matrices_of_two_sides() {
    let bare = file("1 0 1 0\n0 1 0 1\n");
    bare.fails("2 rows and 4 columns; --bipartite");
    bare.with("bipartite").is("row:0~column:0 row:0~column:2 row:1~column:1 row:1~column:3");
    file("name,j1,j2\nAnn,1,0\nBob,0,1\nCy,1,0\n")
        .warns("Ann~j1 Bob~j2 Cy~j1", "differ in their names");
    let costs = file("name,j1,j2,j3\nAnn,3,0,1\nBob,0,2,0\n");
    costs.fails("--format adjacency-matrix or --columns");
    costs.with("format matrix").warns("Ann~j1 Ann~j3 Bob~j2", "differ in their names");
}

#[test]
fn a_small_square_of_numbers_has_two_readings() {
    let square = file("0 1 5\n2 0 7\n1 2 0\n");
    square.fails("either a 3 × 3 matrix or 3 edges with weights");
    square.clone().with("format edge-list").is("0~1 0~2 1~2");
    assert!(square.with("format adjacency-matrix").loaded().dropped.weights);
    file("0 1 4\n1 2 5\n2 3 6\n").warns("0~1 1~2 2~3", "were read as edges; --format");
    file(",0,1\n0,5,6\n1,6,7\n").warns("0~1", "were read as a matrix; --format");
}

#[test]
fn tables_longer_than_the_sample_are_read_to_their_end() {
    let n = 1100;
    let row = |u: usize| (0..n).map(move |v| if u.abs_diff(v) == 1 { "7 " } else { "0 " });
    let matrix: String = (0..n).flat_map(|u| row(u).chain(["\n"])).collect();
    let list: String = (1..n).map(|v| format!("{} {v} 7\n", v - 1)).collect();
    let path = qmatch_graph::Family::Path { n }.build().unwrap();
    for text in [&matrix, &list] {
        assert!(file(text).loaded().graph.edges().eq(path.edges()));
    }
    file(list + "end\n").fails("line 1100: expected two vertices");
}

#[test]
fn integers_are_read_as_any_other_names_are() {
    let text: String = (0..400).map(|i| format!("{} {}\n", i * i % 331, i * 7 % 200)).collect();
    let rows = |line: &str| format!("{};", line.replace(' ', " -- "));
    // A late word or a large number ends the fast path midway, and DOT never takes it.
    for last in ["", "5 word\n", "5 123456789\n"] {
        let list = format!("{text}{last}");
        let dot = format!("graph {{ {} }}", list.lines().map(rows).collect::<String>());
        assert_eq!(file(list).loaded().graph, file(dot).loaded().graph);
    }
}

#[test]
fn names_that_could_be_marks_or_links_stay_names() {
    file("node1 node2 km\nu v 1\nu x 1\nw x 1\n").is("u~v u~x x~w");
    file("u v x y\n0 6 0 4\n6 0 0 0\n0 0 0 1\n4 0 1 0\n").is("u~v u~y x~y");
    file("A,C,N\nC,N\nN\n").warns("A~C A~N C~N", "adjacency list");
    file("1,2,3,4\n2,3\n3\n4\n").warns("1~2 1~3 1~4 2~3", "adjacency list");
    file("n-0,n-1\n").is("n-0~n-1");
    file("0-0,0-1\n0-1,1-1\n").is("0-0~0-1 0-1~1-1");
    file("1 -2\n2 -3\n").is("-3~2 -2~1");
}

#[test]
fn columns_have_their_parts_in_any_order() {
    for text in [
        "Staff ID,Name,p,q\n11,Ash,1,1\n12,Bo,1,0\n",
        "Name,p,q,Remarks\nAsh,1,1,no\nBo,1,0,yes\n",
        "Name,p,q,Count\nAsh,1,1,2\nBo,1,0,1\n",
    ] {
        file(text).warns("Ash~p Ash~q Bo~p", "differ in their names");
    }
    file("Choice 2,Choice 1,Student\nq,p,Ash\n").warns("Ash~q Ash~p", "all its choices");
    file("km,to,from\n3,b,a\n4,c,b\n7,,Total\n").warns("a~b b~c", "line 4: checked");
    file("Game,Team1,Team2\nG1,a,b\nG2,b,c\n").warns("a~b b~c", "--columns");
    file("Student,Project 1,Project 2\n101,7,8\n102,7,9\n").fails("--format adjacency-list");
}

#[test]
fn words_that_are_unlike_the_ends_are_further_data() {
    for (text, outline) in [
        ("a,b,red\nb,c,blue", "a~b b~c"),
        ("a,b,red\nc,d,blue", "a~b c~d"),
        ("a b 5km", "a~b"),
        ("Ash,Cook,Yes\nBo,Vet,Yes", "Ash~Cook Bo~Vet"),
        ("u1 j1 day\nu2 j1 night", "u1~j1 j1~u2"),
        ("Ash Bo friend\nCy Di foe", "Ash~Bo Cy~Di"),
        ("Ash,Maps,2024-01-03\nBo,Art,2024-02-01", "Ash~Maps Bo~Art"),
        ("A,Cook,Day\nB,Vet,Night\nC,Cop,Day\nD,Spy,Day", "A~Cook B~Vet C~Cop D~Spy"),
        ("Ajax,PSV,PSV\nPSV,AZ,PSV\nAZ,Ajax,draw", "Ajax~PSV Ajax~AZ PSV~AZ"),
    ] {
        file(text).warns(outline, "were read as the ends; --columns");
    }
    for text in ["Ash,Maps,Bots\nBo,Art,Chess", "Ash Lee Cook\nBo Ray Vet", "Ash Lee P1\nBo Ray P2"]
    {
        file(text).fails("more than two names");
    }
}

#[test]
fn a_column_that_may_hold_further_choices_is_not_dropped_unsaid() {
    let option = "--format adjacency-list --header yes";
    for (rows, all) in [("Ash,p,q\nBo,r,", "Ash~p Ash~q Bo~r"), ("7,1,2\n8,1,3", "1~7 1~8 2~7 3~8")]
    {
        let lists = file(format!("Student,Project,Backup\n{rows}"));
        lists.fails(option);
        lists.with("format adjacency-list").with("header yes").is(all);
    }
    file("Person,Room,Reserved\nAsh,p,May\nBo,q,June").warns("Ash~p Bo~q", option);
    file("Student,Project,Campus\nAsh,p,North\nBo,q,South").warns("Ash~p Bo~q", option);
}
