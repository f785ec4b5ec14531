//! A filled PDF is the original and an update, however the original is built.

use lopdf::dictionary;
use xfacalc::{Data, ErrorKind, Format, LoadOptions, Options, Template};

use super::fixture::{Cipher, Fixture};
use super::output::Output;
use super::{assert_warns, fill, filled_pdf, open, value};
use crate::support::Folder;

const NAME: &[(&str, &str)] = &[("Name", "Ada (Countess)")];

fn holds(bytes: &[u8], part: &str) -> bool {
    bytes.windows(part.len()).any(|window| window == part.as_bytes())
}

/// Fills `original` and checks both halves of the result. Gives the bytes that were added.
#[track_caller]
fn update_of(original: &[u8]) -> Vec<u8> {
    let filled = filled_pdf(original, NAME);
    let output = Output::of(&filled);
    assert_eq!(output.text("Name", "V"), "Ada (Countess)");
    assert!(output.xfa().concat().contains("<member><name>Ada (Countess)</name></member>"));
    let mut again = open(&filled);
    assert_eq!(value(&mut again, "Name"), "Ada (Countess)");
    assert_warns(&again, &[]);
    filled.strip_prefix(original).unwrap().to_vec()
}

#[test]
fn the_kind_of_cross_reference_is_kept() {
    let (table, stream) = (update_of(&Fixture::new().bytes()), update_of(&Fixture::new().packed_bytes()));
    assert!(holds(&table, "\nxref\n") && !holds(&table, "/XRef"));
    assert!(holds(&stream, "/XRef") && !holds(&stream, "\nxref\n"));
}

#[test]
fn missing_packets_are_added_inside_the_wrapper() {
    let values = [("Note", "unbound")];
    let parts = Output::of(&filled_pdf(&Fixture::new().bytes(), &values)).xfa();
    assert_eq!(parts.iter().step_by(2).collect::<Vec<_>>(), ["preamble", "template", "datasets", "form", "postamble"]);

    let parts = Output::of(&filled_pdf(&Fixture::new().in_one_stream().bytes(), &values)).xfa();
    assert!(parts.len() == 1 && parts[0].contains("</xfa:datasets><form ") && parts[0].ends_with("</form></xdp:xdp>"));
}

#[test]
fn what_is_appended_to_an_encrypted_file_is_encrypted() {
    for cipher in [Cipher::Rc4, Cipher::Aes128, Cipher::Aes256] {
        assert!(!holds(&update_of(&Fixture::new().encrypted(cipher, "").bytes()), "Ada"), "{cipher:?}");
    }
    assert!(!holds(&update_of(&Fixture::new().encrypted(Cipher::Aes128, "").with_direct_encryption().bytes()), "Ada"));
}

#[test]
fn a_password_is_needed_and_stays() {
    for cipher in [Cipher::Rc4, Cipher::Aes128, Cipher::Aes256] {
        let original = Fixture::new().encrypted(cipher, "sesame").bytes();
        let load = |bytes: &[u8], password: Option<&str>| {
            let mut options = LoadOptions::default();
            options.password = password.map(Into::into);
            Template::from_bytes(bytes, &options)
        };
        assert_eq!(load(&original, Some("barley")).unwrap_err().to_string(), "the password is wrong");
        let mut form = load(&original, Some("owner")).unwrap().fill(Data::default(), &Options::default()).unwrap();
        form.set("Name", "Ada").unwrap();
        for format in [Format::Pdf, Format::FlatPdf] {
            let filled = form.to_bytes(format).unwrap();
            assert_eq!(load(&filled, None).unwrap_err().kind(), ErrorKind::Password);
            assert!(Output::with_password(&filled, Some("sesame")).streams().contains("(Ada) Tj"));
        }
    }
}

#[test]
fn damage_that_viewers_put_up_with_is_mended_by_the_update() {
    for sound in
        [Fixture::new().bytes(), Fixture::new().packed_bytes(), Fixture::new().encrypted(Cipher::Aes128, "").bytes()]
    {
        let shifted = [&sound[..9], b"% every offset is now out by the length of this line\n", &sound[9..]].concat();
        assert_warns(&open(&shifted), &["cross-reference is damaged"]);
        update_of(&shifted);
        update_of(&[b"mail header\r\n", &sound[..], b"\0\0"].concat());
    }
}

#[test]
fn a_file_with_usage_rights_has_only_its_data_and_widgets_changed() {
    let rights = |right: &str| dictionary! { "Form" => vec![right.into()] };
    let original = Fixture::new().with_data("").with_permission("UR3", rights("FillIn")).bytes();
    let mut form = fill(&original, NAME);
    let (before, after) = (Output::of(&original).0, Output::of(&form.to_bytes(Format::Pdf).unwrap()).0);
    assert_warns(&form, &[]);
    let changed =
        before.objects.iter().filter_map(|(id, old)| Some(old.as_dict().ok()?).zip(after.get_dictionary(*id).ok()));
    let changed: Vec<_> = changed.filter(|(old, new)| old != new).map(|(_, new)| new).collect();
    let may_change =
        |object: &&lopdf::Dictionary| object.has(b"Rect") || object.has(b"XFA") && !object.has(b"NeedAppearances");
    assert!(!changed.is_empty() && changed.iter().all(may_change), "{changed:?}");
    assert_eq!(before.trailer.get(b"Info").unwrap(), after.trailer.get(b"Info").unwrap());

    let mut form = fill(&Fixture::new().with_permission("UR3", rights("Export")).bytes(), NAME);
    form.to_bytes(Format::Pdf).unwrap();
    assert_warns(&form, &["usage rights do not cover filling"]);
}

#[test]
fn a_certification_is_respected() {
    let certified = |level: i64| Fixture::new().with_permission("DocMDP", dictionary! { "P" => level }).bytes();
    assert!(open(&certified(1)).to_bytes(Format::Pdf).unwrap_err().message().contains("no changes allowed"));

    let mut form = fill(&certified(2), NAME);
    form.click("Trim").unwrap();
    let output = Output::of(&form.to_bytes(Format::Pdf).unwrap());
    assert_eq!([output.text("Name", "V"), output.text("Address", "F")], ["Ada (Countess)", "4"]);
    assert_warns(&form, &["Address[0]: the certification forbids"]);
}

#[test]
fn a_signature_gets_a_warning() {
    let mut form = fill(&Fixture::new().signed().bytes(), &[("Name", "Ada"), ("Fee", "1")]);
    form.to_bytes(Format::Pdf).unwrap();
    assert_warns(&form, &["Signature[0]: the form is already signed", "Name[0]: a signature locks this field"]);
}

#[test]
fn the_input_survives_a_failed_save_over_it() {
    let (folder, original) =
        (Folder::with(&[]), Fixture::new().with_permission("DocMDP", dictionary! { "P" => 1 }).bytes());
    folder.write("form.pdf", &original);
    folder.run(&["fill", "form.pdf", "--set", "Name=Ada", "-o", "form.pdf"]).exits(2);
    assert_eq!(std::fs::read(folder.path("form.pdf")).unwrap(), original);
}

#[test]
fn a_file_cut_off_anywhere_loads_or_is_refused_with_the_cause() {
    let whole = Fixture::new().bytes();
    for length in (10..whole.len()).step_by(211) {
        match Template::from_bytes(&whole[..length], &LoadOptions::default()) {
            Ok(_) => drop(update_of(&whole[..length])),
            Err(error) => {
                assert!(["cut off", "damaged"].iter().any(|cause| error.message().contains(cause)), "{error}")
            }
        }
    }
}
