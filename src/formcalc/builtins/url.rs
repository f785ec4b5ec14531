//! Requests to the URLs that the caller allows.

use super::Body::Lenient;
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::host::Request;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Get", &["url"], Lenient(|args| Ok(args.host.fetch(Request::Get { url: &args.text(0) })?.into())))
        .help("The text at a URL. These three functions reach only what `--allow-url` allows.")
        .example(r#"Get("https://rates.example/eur")"#, r#""1.08""#),
    builtin("Post", &["url", "data", "content_type?", "charset?", "headers?"], Lenient(post))
        .help("The reply to data posted to a URL. The defaults are `application/octet-stream` and UTF-8.")
        .example(r#"Post("https://rates.example/eur", "day=1", "text/plain")"#, r#""1.08""#),
    builtin("Put", &["url", "data", "charset?"], Lenient(put))
        .help("Stores data at a URL, and gives the empty string.")
        .example(r#"Put("https://rates.example/eur", "1.09")"#, r#""""#),
];

fn post(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [content_type, charset, headers] = [2, 3, 4].map(|position| args.option(position));
    let request = Request::Post {
        url: &args.text(0),
        data: &args.text(1),
        content_type: content_type.as_deref(),
        charset: charset.as_deref(),
        headers: headers.as_deref(),
    };
    Ok(args.host.fetch(request)?.into())
}

fn put(args: &Arguments<'_>) -> ScriptResult<Value> {
    let charset = args.option(2);
    Ok(args.host.fetch(Request::Put { url: &args.text(0), data: &args.text(1), charset: charset.as_deref() })?.into())
}
