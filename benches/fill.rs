//! Times a whole fill to PDF beside the least that any tool must do, for each PDF in a folder.
//!
//! `cargo bench --bench fill -- FOLDER`. The baseline is lopdf loading the file and appending to it, and roxmltree
//! parsing the template. "Again" is another record on the loaded template. Each time is the best of a few runs.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use lopdf::{Dictionary, Document, IncrementalDocument, Stream};
use xfacalc::{Data, Format, LoadOptions, Options, Template};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUNS: usize = 5;

fn main() -> Result<()> {
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or("forms".into());
    let mut files: Vec<_> = std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "pdf"));
    files.sort();
    println!("{:36} {:>8} {:>8} {:>8} {:>8} {:>6} {:>6}", "ms", "baseline", "load", "run", "save", "ratio", "again");
    let (mut ratios, mut shares) = (Vec::new(), Vec::new());
    for file in files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        match measure(&file) {
            Ok([baseline, load, run, save, again]) => {
                let (ratio, share) = ((load + run + save) / baseline, again / (load + run + save));
                println!("{name:36} {baseline:8.1} {load:8.1} {run:8.1} {save:8.1} {ratio:6.2} {share:6.2}");
                ratios.push(ratio);
                shares.push(share);
            }
            Err(error) => println!("{name:36} {error}"),
        }
    }
    for (what, mut figures) in [("a fill, to the baseline", ratios), ("another record, to the first", shares)] {
        figures.sort_by(f64::total_cmp);
        if let Some(worst) = figures.last() {
            println!("{what}: median {:.2}, worst {worst:.2}", figures[figures.len() / 2]);
        }
    }
    Ok(())
}

/// Milliseconds for the baseline, for loading, running and saving, and for another record.
fn measure(file: &Path) -> Result<[f64; 5]> {
    let (bytes, options) = (std::fs::read(file)?, Options::default());
    let mut best = [f64::INFINITY; 5];
    for _ in 0..RUNS {
        timed(&mut best[0], || baseline(&bytes))?;
        let template = timed(&mut best[1], || Template::from_bytes(&*bytes, &LoadOptions::default()))?;
        let mut form = timed(&mut best[2], || template.fill(Data::default(), &options))?;
        timed(&mut best[3], || form.to_bytes(Format::Pdf))?;
        timed(&mut best[4], || template.fill(Data::default(), &options)?.to_bytes(Format::Pdf))?;
    }
    Ok(best)
}

fn timed<T>(best: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = black_box(work());
    *best = best.min(start.elapsed().as_secs_f64() * 1000.0);
    result
}

fn baseline(bytes: &[u8]) -> Result<Vec<u8>> {
    let document = Document::load_mem(bytes)?;
    let form = document.catalog()?.get_deref(b"AcroForm", &document)?.as_dict()?;
    let parts = form.get_deref(b"XFA", &document)?.as_array()?;
    let [_, template] = parts
        .as_chunks()
        .0
        .iter()
        .find(|[name, _]| name.as_str().is_ok_and(|name| name == b"template"))
        .ok_or("no template")?;
    let template = document.dereference(template)?.1.as_stream()?.get_plain_content()?;
    black_box(roxmltree::Document::parse(str::from_utf8(&template)?)?);
    let mut update = IncrementalDocument::create_from(bytes.to_vec(), document);
    update.new_document.add_object(Stream::new(Dictionary::new(), b"<datasets/>".to_vec()));
    let mut out = Vec::new();
    update.save_to(&mut out)?;
    Ok(out)
}
