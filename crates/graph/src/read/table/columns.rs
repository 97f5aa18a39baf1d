//! What the names in a header say about their columns.

use super::rows::Row;
use crate::read::options::{Column, Columns};

/// Names that mark a header wherever they stand, in order of preference.
const CERTAIN: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["source", "destination"],
    ["origin", "destination"],
];

/// Names that mark the ends in a header, but could also be the names of two vertices.
const PLAUSIBLE: &[[&str; 2]] = &[
    ["u", "v"],
    ["i", "j"],
    ["tail", "head"],
    ["start", "end"],
    ["parent", "child"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["source", "sink"],
    ["origin", "dest"],
    ["row", "col"],
    ["left", "right"],
    ["subject", "object"],
    ["von", "nach"],
    ["quelle", "ziel"],
    ["origen", "destino"],
];

/// What people call columns of vertices, above all in problems of matching.
const HEADINGS: &str = "applicant author buyer candidate city company course date doctor donor \
    employee follower friend hospital item job machine man mentee mentor name neighbor neighbour \
    node paper partner patient person player position project recipient reviewer room school \
    seller slot student supervisor task teacher team user vertex woman worker";

const FILLERS: [&str; 6] = ["id", "node", "vertex", "name", "label", "index"];
const IDS: &str = " id index no nr num number edge edgeid unnamed0";
const DATA: &str =
    "weight value cost distance length capacity score rating date time timestamp type";
const TOTALS: &str =
    "total totals grandtotal rowtotal columntotal subtotal sum sums all summe gesamt σ";
const REMARKS: &str = "remark remarks note notes comment comments bemerkung bemerkungen";
const CHOICES: &str = "choice pref option rank wish pick priority neighbo wahl wunsch choix vœu";
const FALLBACKS: &str = "backup fallback alternate alternative reserve otherwise ersatz";
const ORDINALS: &str = "first second third fourth fifth sixth 1st 2nd 3rd";

/// Two columns whose names say that they hold the ends of the edges.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub columns: [usize; 2],
    /// No edge would have ends with these names.
    pub certain: bool,
    /// They differ only in a number or a letter, as two choices of one person would too.
    pub twins: bool,
    /// No other pair of columns has such names.
    pub unrivalled: bool,
}

pub(super) fn ends(header: &Row) -> Option<Ends> {
    // A wide row is a matrix's, and comparing all its pairs would be slow.
    let names: Vec<String> = header.iter().take(200).map(plain).collect();
    let find = |word| {
        let exact = names.iter().position(|name| name == word);
        exact.or_else(|| names.iter().position(|name| without_fillers(name) == word))
    };
    let pair = |&[u, v]: &[&'static str; 2]| Some([find(u)?, find(v)?]);
    let mut found = (CERTAIN.iter().filter_map(pair).map(|columns| (columns, true))).chain(
        PLAUSIBLE.iter().filter_map(pair).chain(twins(&names)).map(|columns| (columns, false)),
    );
    let (columns, certain) = found.next()?;
    // As with `source_id` beside `source_name`.
    let stem = without_fillers(&names[columns[0]]);
    let namesakes = names.iter().filter(|name| without_fillers(name) == stem).count();
    let unrivalled = namesakes == 1 && !found.any(|(_, rival)| rival || !certain);
    let is_plausible = PLAUSIBLE.iter().filter_map(pair).any(|named| named == columns);
    let is_filler = without_fillers(stem.trim_end_matches(['1', 'a'])).len() < 2;
    Some(Ends { columns, certain, twins: !(certain || is_plausible || is_filler), unrivalled })
}

/// Columns such as `station1` and `station2`, or `protein_a` and `protein_b`, that have no third.
fn twins(names: &[String]) -> impl Iterator<Item = [usize; 2]> {
    names.iter().enumerate().filter_map(|(first, name)| {
        let (stem, last) = name.split_at_checked(name.len().checked_sub(1)?)?;
        let (second, third) = match last {
            "1" if stem.ends_with(char::is_alphabetic) => ("2", "3"),
            "a" if stem.len() > 3 => ("b", "c"),
            _ => return None,
        };
        let find = |last| names.iter().position(|name| name.strip_prefix(stem) == Some(last));
        // R calls all unnamed columns V1, V2, V3 and so on.
        Some([first, find(second)?]).filter(|_| stem == "v" || find(third).is_none())
    })
}

/// Whether the name is likelier that of a column than that of a vertex.
pub(super) fn is_heading(name: &str) -> bool {
    let name = plain(name);
    let forms = [Some(&name[..]), name.strip_suffix('s'), Some(without_fillers(&name))];
    HEADINGS.split(' ').any(|heading| forms.contains(&Some(heading)))
}

/// Whether a column of this name holds something other than vertices.
pub(super) fn is_no_end(name: &str) -> bool {
    is_id(name) || is_in(name, DATA)
}

pub(super) fn is_id(name: &str) -> bool {
    is_in(name, IDS)
}

/// Whether the name is like `user_id` or `Staff ID`.
pub(super) fn is_key(name: &str) -> bool {
    ["_id", " id", "Id", "ID"].iter().any(|key| name.ends_with(key))
}

/// Whether a row or a column of this name holds totals, provided that they are right.
pub(super) fn is_count(name: &str) -> bool {
    is_in(name, "count degree")
}

/// Whether each row is a meeting of the vertices beside it.
pub(super) fn is_event(name: &str) -> bool {
    is_in(name, "game match round pair link line route road")
}

pub(super) fn is_total(name: &str) -> bool {
    is_in(name, TOTALS) || name.split(' ').any(|word| word.eq_ignore_ascii_case("total"))
}

pub(super) fn is_remark(name: &str) -> bool {
    is_in(name, REMARKS)
}

/// Whether a column of this name stands in for the one before it.
pub(super) fn is_fallback(name: &str) -> bool {
    name.split([' ', '_']).any(|word| is_in(word, FALLBACKS))
}

/// Whether a cell under this name may hold several vertices.
pub(super) fn is_list(name: &str) -> bool {
    let name = plain(name);
    name.ends_with('s') && CHOICES.split(' ').any(|word| name.contains(word))
}

fn is_in(name: &str, list: &str) -> bool {
    let name = plain(name);
    list.split(' ').any(|word| word == name)
}

/// The column of those who choose, then the columns of their first choice, their second and so on.
pub(super) fn choices(header: &Row) -> Option<Vec<usize>> {
    let is_choice = |&at: &usize| {
        let name = plain(header.get(at));
        let has = |list: &str| list.split(' ').any(|word| name.contains(word));
        has(CHOICES) && (has(ORDINALS) || name.contains(|c: char| c.is_ascii_digit()))
            || is_in(&name, ORDINALS)
    };
    let choices: Vec<usize> = (0..header.width()).filter(is_choice).collect();
    let others =
        (0..header.width()).filter(|at| choices.len() > 1 && choices.binary_search(at).is_err());
    let mut names =
        others.clone().filter(|&at| !is_no_end(header.get(at)) && !is_remark(header.get(at)));
    // Two columns called `first` and `second` at the left are the ends of edges.
    let chooser = names
        .find(|&at| at < choices[0] || is_heading(header.get(at)))
        .or(others.take_while(|&at| at < choices[0]).last())?;
    Some([vec![chooser], choices].concat())
}

/// The wanted columns in `header`, or the name that it lacks.
pub(super) fn locate<'w>(wanted: &'w Columns, header: &Row) -> Result<[usize; 2], &'w str> {
    let [u, v] = wanted.0.each_ref().map(|column| match column {
        Column::Index(index) => Ok(*index),
        Column::Name(name) => (header.iter().position(|cell| cell == name))
            .or_else(|| header.iter().position(|cell| plain(cell) == plain(name)))
            .ok_or(name.as_str()),
    });
    Ok([u?, v?])
}

/// A name without its letter case and punctuation.
pub(super) fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn without_fillers(name: &str) -> &str {
    FILLERS.iter().fold(name, |name, filler| {
        name.strip_suffix(filler).or(name.strip_prefix(filler)).unwrap_or(name)
    })
}
