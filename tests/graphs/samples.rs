//! One small, clean file in each format.

use qmatch_graph::Format;

pub struct Sample {
    pub format: Format,
    pub text: &'static str,
    pub outline: &'static str,
    pub vertices: usize,
}

const fn named(format: Format, text: &'static str) -> Sample {
    Sample { format, text, outline: "Zoë~São José São José~Cy Di", vertices: 4 }
}

const fn numbered(format: Format, text: &'static str, outline: &'static str) -> Sample {
    Sample { format, text, outline, vertices: 5 }
}

pub const SAMPLES: [Sample; 14] = [
    numbered(
        Format::EdgeList,
        "# a comment\n0 1 2.5\n1 10 1\n10 2 7\n7 1 3\n",
        "0~1 1~7 1~10 2~10",
    ),
    named(Format::Csv, "source,target\nZoë,São José\n\"São José\",Cy\nDi,Di\n"),
    named(
        Format::AdjacencyMatrix,
        ",Zoë,São José,Cy,Di\nZoë,0,1,0,0\nSão José,1,0,1,0\nCy,0,1,0,0\nDi,0,0,0,0\n",
    ),
    numbered(Format::AdjacencyList, "0: 1 2\n1: 0 3\n2: 0\n3: 1\n4:\n", "0~1 0~2 1~3 4"),
    numbered(Format::Graph6, "DQc\n", "0~2 0~4 1~3 3~4"),
    Sample {
        format: Format::Sparse6,
        text: ":Fa@x^\n",
        outline: "0~1 0~2 1~2 5~6 3 4",
        vertices: 7,
    },
    numbered(Format::Dimacs, "c a comment\np edge 5 2\ne 1 2\ne 4 2\n", "1~2 2~4 3 5"),
    numbered(
        Format::MatrixMarket,
        "%%MatrixMarket matrix coordinate real symmetric\n% a comment\n5 5 2\n2 1 .5\n4 2 -1e3\n",
        "1~2 2~4 3 5",
    ),
    named(
        Format::Gml,
        r#"Creator "me"
graph [
  node [ id 7 label "Zoë" graphics [ x 1.5 ] ]
  node [ id 3 label "São José" ]
  node [ id 1 label "Cy" ]
  node [ id 0 label "Di" ]
  edge [ source 7 target 3 weight 2 ]
  edge [ source 1 target 3 ]
]
"#,
    ),
    named(
        Format::GraphMl,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="w" for="edge" attr.name="weight"/>
  <graph edgedefault="undirected">
    <edge source="Zoë" target="São José"><data key="w">2</data></edge>
    <node id="Zoë"/> <node id="São José"/> <node id="Cy"/> <node id="Di"/>
    <edge source="Cy" target="São José"/>
  </graph>
</graphml>
"#,
    ),
    named(
        Format::Dot,
        "strict graph G {\n  node [shape=box];\n  Zoë -- \"São José\" -- { Cy } [weight=2];\n  Di\n}\n",
    ),
    named(
        Format::Pajek,
        "*Vertices 4\n1 Zoë\n2 \"São José\" 0.1 0.2\n3 Cy\n4 Di\n*Edges\n1 2 1.5\n*Edgeslist\n3 2\n",
    ),
    named(
        Format::NodeLinkJson,
        r#"{"directed": false,
 "nodes": [{"id": "Zoë"}, {"id": "São José"}, {"id": "Cy"}, {"id": "Di"}],
 "links": [{"source": "Zoë", "target": "São José"}, {"source": "Cy", "target": "São José"}]}
"#,
    ),
    named(
        Format::Gexf,
        r#"<gexf xmlns="http://gexf.net/1.3"><graph>
  <nodes>
    <node id="0" label="Zoë"/> <node id="1" label="São José"/> <node id="Cy"/> <node id="Di"/>
  </nodes>
  <edges><edge source="0" target="1" weight="2"/> <edge source="Cy" target="1"/></edges>
</graph></gexf>
"#,
    ),
];
