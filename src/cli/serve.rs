//! `serve`: the flags of the server.

use std::net::{SocketAddr, ToSocketAddrs};
use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{Arg, Args, ValueHint};

use super::arguments::Running;
use super::{Failure, Result, Verdict, limits};
use crate::server::{self, Access, Settings};

/// Fill and validate the forms in a folder over HTTP, with a page to try them in
#[derive(Args)]
#[command(
    mut_arg("rules", without_rules),
    after_help = "\
Examples:
  xfacalc serve forms
  curl localhost:8080/v1/forms/order/fill --data-binary @order.json -o filled.pdf
  XFACALC_TOKEN=$(cat token) xfacalc serve forms --listen 0.0.0.0:8080 --limit time=3s"
)]
pub(super) struct Serve {
    /// Each form in it is served under its file name without the extension, with NAME.rules.toml if there is one
    #[arg(value_hint = ValueHint::DirPath)]
    dir: PathBuf,

    /// The address and port; port 0 picks a free one. Any address but loopback needs a token
    #[arg(long, value_name = "ADDRESS", value_parser = address, default_value = "127.0.0.1:8080")]
    #[arg(env = "XFACALC_LISTEN")]
    listen: SocketAddr,

    /// The bearer token that requests must carry
    #[arg(long, env = "XFACALC_TOKEN", hide_env_values = true)]
    token: Option<String>,

    /// Read the token from a file
    #[arg(long, value_name = "FILE", conflicts_with = "token")]
    token_file: Option<PathBuf>,

    /// Answer anyone who can reach the address, with no token
    #[arg(long, conflicts_with_all = ["token", "token_file"])]
    no_auth: bool,

    /// The largest request body; a larger one gets 413
    #[arg(long, value_name = "SIZE", value_parser = limits::size, default_value = "32M")]
    max_body: usize,

    /// How many requests run at once, beside as many slow ones [default: one for each core]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroU16>,

    /// How many requests may wait; one more gets 503
    #[arg(long, value_name = "N", default_value_t = 256)]
    queue: u16,

    #[command(flatten)]
    running: Running,
}

impl Serve {
    pub(super) fn run(self) -> Result<Verdict> {
        self.running.check()?;
        server::run(Settings {
            access: self.access()?,
            folder: self.dir,
            listen: self.listen,
            max_body: self.max_body,
            workers: self.workers.map_or_else(super::cores, |workers| workers.get().into()),
            queue: self.queue.into(),
            load: self.running.loading.options(),
            options: self.running.options(),
        })?;
        Ok(Verdict::Yes)
    }

    fn access(&self) -> Result<Access> {
        let read = |path: &PathBuf| std::fs::read_to_string(path).map_err(|why| Failure::about(path.display(), why));
        let token = self.token_file.as_ref().map(read).transpose()?.or_else(|| self.token.clone());
        match token.as_deref().map(str::trim) {
            Some(token) if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) => {
                Err(Failure::new("the token must be one word of ASCII letters, digits and punctuation"))
            }
            Some(token) => Ok(Access::Token(token.to_owned())),
            None if self.no_auth => Ok(Access::Open),
            None if self.listen.ip().to_canonical().is_loopback() => Ok(Access::Local),
            None => Err(Failure::new(format!(
                "other machines can reach {}; give a token in XFACALC_TOKEN or --token-file, or else say --no-auth",
                self.listen
            ))),
        }
    }
}

fn without_rules(flag: Arg) -> Arg {
    flag.hide(true).value_parser(|_: &str| Err::<PathBuf, _>("put a form's rules beside it, as NAME.rules.toml"))
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let found = text.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
    found.ok_or("write an address and a port, such as 127.0.0.1:8080 or [::1]:8080")
}
