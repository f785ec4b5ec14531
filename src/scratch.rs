use crate::*;
#[test]
fn oracle() {
    let mut files: Vec<_> = std::fs::read_dir("/work/shared/forms").unwrap().map(|e| e.unwrap().path()).collect();
    files.sort();
    let (mut same, mut all) = (0, 0);
    for f in files {
        let name = f.file_name().unwrap().to_string_lossy().to_string();
        let Ok(t) = Template::open(&f) else { continue };
        if t.blueprint.package.is_static() { continue }
        let Some(p) = t.blueprint.package.packet("form") else { continue };
        let n = p.text.matches("<pageArea").count();
        if n == 0 { continue }
        let form = t.fill(Data::default(), &Options::default()).unwrap();
        let ours = form.model.pages().count; all += 1;
        if ours == n { same += 1 } else { println!("{name}: acrobat {n} ours {ours}"); }
    }
    println!("{same} of {all}");
}
