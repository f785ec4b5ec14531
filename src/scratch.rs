use crate::data::Role;
use crate::*;
#[test]
fn oracle() {
    let mut files: Vec<_> = std::fs::read_dir("/work/shared/forms").unwrap().map(|e| e.unwrap().path()).collect();
    files.sort();
    for f in files {
        let name = f.file_name().unwrap().to_string_lossy().to_string();
        let t = match Template::open(&f) {
            Ok(t) => t,
            Err(e) => {
                println!("{name}: ERR {e}");
                continue;
            }
        };
        let form = match t.merged(&Data::default(), &Options::default()) {
            Ok(t) => t,
            Err(e) => {
                println!("{name}: ERR {e}");
                continue;
            }
        };
        let m = &form.model;
        let all = m.data.descendants(m.record);
        let p = |id| {
            let mut v: Vec<_> = m.data.ancestors(id).map(|a| m.data[a].name().to_string()).collect();
            v.reverse();
            v[3.min(v.len())..].join("/")
        };
        let created: Vec<_> = all.iter().filter(|&&d| m.data[d].created).map(|&d| p(d)).collect();
        let unbound: Vec<_> = all
            .iter()
            .filter(|&&d| !m.data[d].created && m.data[d].role == Role::Value && !m.is_bound(d))
            .map(|&d| p(d))
            .collect();
        let b = &t.blueprint.data;
        let moved: Vec<_> = all
            .iter()
            .filter(|&&d| d.index() < b.len() && b[d].parent() != m.data[d].parent())
            .map(|&d| p(d))
            .collect();
        if !moved.is_empty() {
            println!("{moved:?}");
        }
        let moved = moved.len();
        let mut paths = std::collections::HashSet::new();
        m.each_field(|_, p| {
            paths.insert(p.to_owned());
        });
        let missing: Vec<_> = t
            .blueprint
            .package
            .pdf()
            .map(|p| p.fields().iter().filter(|w| !paths.contains(&w.name)).map(|w| w.name.clone()).collect())
            .unwrap_or_default();
        let saved = all.len() - created.len();
        if saved > 1 && (created.len() + unbound.len() + moved > 0) && m.data.description_of(m.record).is_none() {
            println!(
                "{name}: saved {saved} moved {moved} created {} {:?} unbound {} {:?}",
                created.len(),
                &created[..created.len().min(2)],
                unbound.len(),
                &unbound[..unbound.len().min(2)]
            );
        } else if saved > 1 && !unbound.is_empty() {
            println!("{name}: (dd) unbound {} {:?}", unbound.len(), &unbound[..unbound.len().min(2)]);
        }
        if !missing.is_empty() {
            println!("{name}: WIDGETS {} {:?}", missing.len(), &missing[..missing.len().min(1)]);
            let last = missing[0].rsplit(".").next().unwrap();
            println!("   ours {:?}", paths.iter().filter(|p| p.ends_with(last)).take(2).collect::<Vec<_>>());
        }
        for p in m.problems() {
            println!("{name}: {}", p.message);
        }
    }
}
