//! Turning a static form into an ordinary PDF, with each widget's appearance drawn on its page.

use lopdf::{Dictionary, Object, ObjectId, dictionary};
use rustc_hash::FxHashSet;

use super::appearance::{Area, Canvas};
use crate::error::Result;
use crate::package::pdf::{self, HIDDEN, NO_VIEW, Objects, PRINT, PUSH_BUTTON, Update};

/// Entries of the catalog that hold the form, or vouch for bytes that are about to change.
const FORM_ENTRIES: [&str; 5] = ["AcroForm", "NeedsRendering", "Perms", "DSS", "AA"];
/// Name trees that serve the form. Its scripts would only ask for a viewer that knows XFA.
const FORM_NAMES: [&str; 3] = ["JavaScript", "XFAImages", "XFAResources"];

/// The whole new file, from an update that has brought the widgets in step.
pub(super) fn flatten(mut update: Update) -> Result<Vec<u8>> {
    let pdf = update.pdf();
    let mut dropped: FxHashSet<ObjectId> =
        pdf.fields().iter().flat_map(|field| &field.widgets).map(|widget| widget.id).collect();
    let push_state = update.add(pdf::stream(Dictionary::new(), b"q\n".to_vec()));
    for &page in pdf.pages() {
        flatten_page(&mut update, page, push_state, &mut dropped);
    }
    let catalog = update.catalog_id()?;
    FORM_ENTRIES.into_iter().for_each(|key| update.set(catalog, key, None));
    if let Some(mut names) = pdf.catalog().and_then(|catalog| pdf.objects().dictionary(catalog, b"Names")).cloned() {
        FORM_NAMES.into_iter().for_each(|key| drop(names.remove(key.as_bytes())));
        update.set(catalog, "Names", (!names.is_empty()).then(|| names.into()));
    }
    update.rewrite(&dropped)
}

fn flatten_page(update: &mut Update, id: ObjectId, push_state: ObjectId, dropped: &mut FxHashSet<ObjectId>) {
    let objects = update.pdf().objects();
    let Some(page) = objects.dictionary_at(id) else { return };
    let inherited = objects.inherited(page, b"Resources").and_then(|resources| resources.as_dict().ok());
    let mut resources = inherited.cloned().unwrap_or_default();
    let mut forms = objects.dictionary(&resources, b"XObject").cloned().unwrap_or_default();
    let (mut canvas, mut kept) = (Canvas::default(), Vec::new());
    // The page's own content may leave the graphics state changed.
    canvas.op(&[], "\nQ");
    for annotation in objects.array(page, b"Annots") {
        let current = annotation.as_reference().ok().and_then(|id| update.get(id)).unwrap_or(annotation);
        let Some(widget) =
            current.as_dict().ok().filter(|entries| objects.name(entries, b"Subtype") == Some(b"Widget")).cloned()
        else {
            kept.push(annotation.clone());
            continue;
        };
        dropped.extend(annotation.as_reference());
        if let Some((form, matrix)) = placement(update, &widget).filter(|_| belongs_on_paper(objects, &widget)) {
            let name = format!("Flat{}", form.0);
            canvas.op(&[], "q");
            canvas.op(&matrix, &format!("cm /{name} Do Q"));
            forms.set(name, form);
        }
    }
    let mut contents = vec![push_state.into()];
    match objects.entry(page, b"Contents") {
        Some(Object::Array(streams)) => contents.extend(streams.iter().cloned()),
        _ => contents.extend(page.get(b"Contents").ok().cloned()),
    }
    contents.push(update.add(pdf::stream(Dictionary::new(), canvas.into_content())).into());
    resources.set("XObject", forms);
    update.set(id, "Contents", Some(contents.into()));
    update.set(id, "Resources", Some(resources.into()));
    update.set(id, "Annots", (!kept.is_empty()).then(|| kept.into()));
}

/// Leaves out what is hidden, and buttons that are for the screen alone.
fn belongs_on_paper(objects: &Objects, widget: &Dictionary) -> bool {
    let flags = objects.integer(widget, b"F").unwrap_or(0);
    let is_button =
        objects.inherited(widget, b"Ff").and_then(|flags| flags.as_i64().ok()).unwrap_or(0) & PUSH_BUTTON != 0;
    let print_state = || {
        objects.name(
            objects.dictionary(objects.dictionary(objects.dictionary(widget, b"OC")?, b"Usage")?, b"Print")?,
            b"PrintState",
        )
    };
    let is_printed = flags & PRINT != 0 && print_state() != Some(b"OFF");
    flags & HIDDEN == 0 && (is_printed || !is_button && flags & NO_VIEW == 0)
}

/// The widget's current appearance, and the matrix that fits it to the widget's rectangle.
fn placement(update: &mut Update, widget: &Dictionary) -> Option<(ObjectId, [f32; 6])> {
    let objects = update.pdf().objects();
    let normal = objects.normal_appearance(widget)?;
    let id = match normal.as_reference().ok().and_then(|id| update.get(id)).unwrap_or(normal) {
        Object::Dictionary(states) => states.get(objects.name(widget, b"AS")?).ok()?,
        _ => normal,
    };
    let id = id.as_reference().ok()?;
    let mut form = update.get(id)?.as_stream().ok()?.clone();
    let [left, bottom, right, top] = objects.numbers(&form.dict, b"BBox").try_into().ok()?;
    let [a, b, c, d, e, f] =
        objects.numbers(&form.dict, b"Matrix").try_into().unwrap_or([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    let from = Area::between([
        a * left + c * bottom + e,
        b * left + d * bottom + f,
        a * right + c * top + e,
        b * right + d * top + f,
    ]);
    let to = Area::between(objects.numbers(widget, b"Rect").try_into().ok()?);
    // An appearance may leave out its subtype and lean on the form's fonts; a page's XObject may not.
    if !form.dict.has(b"Subtype") || !form.dict.has(b"Resources") {
        let fonts = update.pdf().acro_form().and_then(|form| form.get(b"DR").ok());
        let resources = form.dict.get(b"Resources").ok().or(fonts).cloned().unwrap_or(Dictionary::new().into());
        form.dict.extend(&dictionary! { "Subtype" => "Form", "Resources" => resources });
        update.replace(id, form);
    }
    let (across, up) = (to.width / from.width, to.height / from.height);
    (across.is_normal() && up.is_normal())
        .then_some((id, [across, 0.0, 0.0, up, to.x - from.x * across, to.y - from.y * up]))
}
