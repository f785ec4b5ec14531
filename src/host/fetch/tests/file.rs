use std::fs;

use tempfile::TempDir;

use super::*;

/// A folder with `open/a.txt` and `secret.txt`, its URL, and options that allow `open`.
fn folder() -> (TempDir, String, Options) {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("open")).unwrap();
    fs::write(root.path().join("open/a.txt"), "\u{FEFF}café").unwrap();
    fs::write(root.path().join("secret.txt"), "secret").unwrap();
    let url = url::Url::from_file_path(root.path()).unwrap().to_string();
    let options = allowing(&[&format!("{url}/open")]);
    (root, url, options)
}

#[test]
fn files_are_read_made_and_replaced() {
    let (root, url, options) = folder();
    assert_eq!(get(&options, &format!("{url}/open/a.txt")).unwrap(), "café");
    for name in ["a.txt", "new one.txt"] {
        assert_eq!(put(&options, &format!("{url}/open/{name}"), "é", Some("ISO-8859-1")).unwrap(), "");
        assert_eq!(fs::read(root.path().join("open").join(name)).unwrap(), b"\xE9");
    }
    assert_eq!(fs::read_dir(root.path().join("open")).unwrap().count(), 2);
}

#[test]
fn a_prefix_may_name_one_file_that_does_not_exist_yet() {
    let (_root, url, _) = folder();
    let file = format!("{url}/out.txt");
    put(&allowing(&[&file]), &file, "x", None).unwrap();
    assert_eq!(get(&allowing(&[&file]), &file).unwrap(), "x");
}

#[test]
fn dots_do_not_lead_out() {
    let (_root, url, options) = folder();
    for way in ["../", "%2e%2E/", "..%2F", "..%5C", "..\\"] {
        assert_fails(get(&options, &format!("{url}/open/{way}secret.txt")), Fault::Runtime, "--allow-url");
    }
}

#[cfg(unix)]
#[test]
fn links_do_not_lead_out() {
    let (root, url, options) = folder();
    for (name, target) in [("out", "../secret.txt"), ("up", ".."), ("in", "a.txt"), ("dangling", "../made.txt")] {
        std::os::unix::fs::symlink(target, root.path().join("open").join(name)).unwrap();
    }
    assert_eq!(get(&options, &format!("{url}/open/in")).unwrap(), "café");
    for path in ["out", "up/secret.txt", "up/made.txt"] {
        assert_fails(get(&options, &format!("{url}/open/{path}")), Fault::Runtime, "a link leads out");
        assert_fails(put(&options, &format!("{url}/open/{path}"), "x", None), Fault::Runtime, "a link leads out");
    }
    assert_fails(put(&options, &format!("{url}/open/dangling"), "x", None), Fault::Runtime, "not an ordinary file");
    assert_eq!(fs::read_to_string(root.path().join("secret.txt")).unwrap(), "secret");
    assert!(!root.path().join("made.txt").exists());
}

#[test]
fn what_cannot_be_done_says_why() {
    let (_root, url, mut options) = folder();
    let file = format!("{url}/open/a.txt");
    assert_fails(get(&options, &format!("{url}/open/")), Fault::Runtime, "not an ordinary file");
    assert_fails(get(&options, &format!("{url}/open/b.txt")), Fault::Runtime, "os error 2");
    let post = Request::Post { url: &file, data: "", content_type: None, charset: None, headers: None };
    assert_fails(Host::for_test(&options).fetch(post), Fault::Runtime, "only http and https URLs take a post");
    options.limits.url_bytes = 3;
    assert_fails(get(&options, &file), Fault::Limit, "`url-bytes`");
}
