//! Draws a field's causes to its left and its effects to its right, as SVG.

use super::facts::cut;
use super::layout::{Layout, Slot};
use super::trace::{Entry, Trace};
use crate::xml;

/// The text is monospaced, so that a box's width can be known with no font at hand.
const CHARACTER: f64 = 7.3;
const LINE: f64 = 16.0;
const PADDING: f64 = 8.0;
const COLUMN_GAP: f64 = 56.0;
const MARGIN: f64 = 40.0;
const MOST_CHARACTERS: usize = 46;
const MOST_SCRIPT_LINES: usize = 3;

const STYLE: &str = "<style>\
text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1f2328;white-space:pre}\
.name{font-weight:bold}.script{fill:#0550ae}.remark{fill:#656d76}.problem{fill:#cf222e}\
g rect{fill:#fff;stroke:#8c959f}.input rect{fill:#f0f6ec}.summary rect{stroke-dasharray:4 3}\
.asked rect{fill:#fff8c5;stroke:#1f2328;stroke-width:2}.failing rect{stroke:#cf222e;stroke-width:2}\
.link{fill:none;stroke:#656d76;marker-end:url(#arrow)}.cycle{stroke:#cf222e;stroke-dasharray:5 3}\
</style>\n<marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"8\" markerHeight=\"8\" \
orient=\"auto\"><path d=\"M0 0L8 4L0 8z\" fill=\"#656d76\"/></marker>\n";

/// The text of a box: each line, after its class.
type Lines = Vec<(&'static str, String)>;

pub(super) fn svg(causes: &Trace, effects: &Trace) -> String {
    let sides = [Side::new(causes, -1.0), Side::new(effects, 1.0)];
    let slots = || sides.iter().flat_map(|side| &side.layout.slots);
    let top = slots().map(|slot| slot.y - slot.height / 2.0).fold(0.0, f64::min) - MARGIN;
    let height = slots().map(|slot| slot.y + slot.height / 2.0).fold(0.0, f64::max) + MARGIN - top;
    let (left, width) = (-sides[0].reach() - MARGIN, sides[0].reach() + sides[1].reach() + 2.0 * MARGIN);
    let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\">\n\
         {STYLE}<rect x=\"{left:.0}\" y=\"{top:.0}\" {size} fill=\"#fff\"/>\n"
    );
    sides.iter().for_each(|side| side.draw_links(&mut svg));
    (0..causes.entries.len()).for_each(|entry| sides[0].draw_box(entry, &mut svg));
    (1..effects.entries.len()).for_each(|entry| sides[1].draw_box(entry, &mut svg));
    svg + "</svg>\n"
}

/// One half of the picture. The field that was asked about is at the origin, and belongs to both.
struct Side<'t> {
    trace: &'t Trace,
    /// -1 for the left, 1 for the right.
    sign: f64,
    texts: Vec<Lines>,
    layout: Layout,
    /// How far from the origin each column starts and ends.
    columns: Vec<[f64; 2]>,
}

impl<'t> Side<'t> {
    fn new(trace: &'t Trace, sign: f64) -> Side<'t> {
        let texts: Vec<_> = trace.entries.iter().map(lines_of).collect();
        let layout = Layout::of(trace, texts.iter().map(|lines| lines.len() as f64 * LINE + 2.0 * PADDING));
        let mut columns = Vec::<[f64; 2]>::new();
        for column in 0..=layout.last_column() {
            let lines = texts.iter().zip(&layout.slots).filter(|(_, slot)| slot.column == column).flat_map(|it| it.0);
            let width = lines.map(|(_, text)| width_of(text)).fold(0.0, f64::max) + 2.0 * PADDING;
            let start = columns.last().map_or(-width / 2.0, |before| before[1] + COLUMN_GAP);
            columns.push([start, start + width]);
        }
        Side { trace, sign, texts, layout, columns }
    }

    fn reach(&self) -> f64 {
        self.columns.last().map_or(0.0, |column| column[1])
    }

    /// A slot, with its left and its right edge.
    fn place(&self, slot: usize) -> (Slot, f64, f64) {
        let slot = self.layout.slots[slot];
        let [one, other] = self.columns[slot.column].map(|distance| distance * self.sign);
        (slot, one.min(other), one.max(other))
    }

    /// Each arrow points from what is read to what reads it.
    fn draw_links(&self, svg: &mut String) {
        for route in &self.layout.routes {
            let mut places: Vec<_> = route.iter().map(|&slot| self.place(slot)).collect();
            places.sort_by(|one, other| one.1.total_cmp(&other.1));
            *svg += &format!(r#"<path class="link" d="M{:.0} {:.0}"#, places[0].2, places[0].0.y);
            for (&(from, _, start), &(to, end, _)) in places.iter().zip(&places[1..]) {
                let bend = (start + end) / 2.0;
                *svg += &format!("H{start:.0}C{bend:.0} {:.0} {bend:.0} {y:.0} {end:.0} {y:.0}", from.y, y = to.y);
            }
            *svg += "\"/>\n";
        }
        for &[later, earlier] in &self.layout.returns {
            let ends = if self.sign < 0.0 { [earlier, later] } else { [later, earlier] };
            let [(x1, y1), (x2, y2)] = ends.map(|end| self.place(end)).map(|(slot, left, right)| {
                ((left + right) / 2.0 + self.sign * 2.0 * PADDING, slot.y + slot.height / 2.0)
            });
            let dip = y1.max(y2) + MARGIN;
            *svg += &format!(
                "<path class=\"link cycle\" d=\"M{x1:.0} {y1:.0}C{x1:.0} {dip:.0} {x2:.0} {dip:.0} {x2:.0} {y2:.0}\"/>\n"
            );
        }
    }

    fn draw_box(&self, at: usize, svg: &mut String) {
        let (entry, (slot, left, right)) = (&self.trace.entries[at], self.place(at));
        let kind = match at {
            0 => "asked",
            _ if entry.is_summary() => "summary",
            _ if entry.description.scripts.is_empty() => "input",
            _ => "calculated",
        };
        let (failing, top) =
            (if entry.description.problems.is_empty() { "" } else { " failing" }, slot.y - slot.height / 2.0);
        *svg += &format!(r#"<g class="{kind}{failing}"><title>"#);
        xml::push_text(svg, &entry.description.name);
        let (width, height) = (right - left, slot.height);
        *svg +=
            &format!(r#"</title><rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" rx="5"/>"#);
        for (row, (class, text)) in self.texts[at].iter().enumerate() {
            let baseline = top + PADDING + (row as f64 + 0.75) * LINE;
            *svg += &format!(r#"<text class="{class}" x="{:.0}" y="{baseline:.0}">"#, left + PADDING);
            xml::push_text(svg, text);
            *svg += "</text>";
        }
        *svg += "</g>\n";
    }
}

fn lines_of(entry: &Entry) -> Lines {
    let description = &entry.description;
    let mut lines = match description.name.char_indices().rev().nth(MOST_CHARACTERS - 2) {
        _ if entry.is_summary() => vec![("remark", description.name.clone())],
        // The end of a path says more than its start.
        Some((start @ 2.., _)) => vec![("name", format!("…{}", &description.name[start..]))],
        _ => vec![("name", description.name.clone())],
    };
    lines.push(("value", description.value.clone()));
    lines.extend(description.origin.clone().map(|origin| ("remark", origin)));
    for script in &description.scripts {
        lines.extend(script.lines.iter().take(MOST_SCRIPT_LINES).map(|line| ("script", line.clone())));
        lines.extend((script.lines.len() > MOST_SCRIPT_LINES).then(|| ("script", "…".to_owned())));
    }
    lines.extend(description.problems.iter().map(|problem| ("problem", problem.clone())));
    let written = lines.into_iter().filter(|(_, text)| !text.is_empty());
    written.map(|(class, text)| (class, cut(&text, MOST_CHARACTERS).replace(char::is_control, " "))).collect()
}

/// The characters of East Asian scripts take two cells.
fn width_of(text: &str) -> f64 {
    text.chars().map(|it| if it >= '\u{2E80}' { 2.0 * CHARACTER } else { CHARACTER }).sum()
}
