//! The outside world: clock, time zone, locale, randomness, URLs and message boxes.

mod allow;
mod budget;
mod fetch;
#[cfg(test)]
mod tests;

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::{Arc, LazyLock};
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, Datelike, NaiveDateTime, Offset, TimeDelta, Utc};
use chrono_tz::{TZ_VARIANTS, Tz};

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::locale::{Catalog, Locale, Locales};
use crate::options::Options;
use crate::suggest::did_you_mean;
use allow::AllowList;
use budget::Budget;
pub(crate) use fetch::Request;

const MOST_MESSAGES: usize = 1000;
const MOST_MESSAGE_BYTES: usize = 16 * 1024;
const MOST_RECENT_LOCALES: usize = 16;

static SYSTEM_ZONE: LazyLock<Tz> = LazyLock::new(|| {
    let named = std::env::var("TZ").ok().and_then(|name| name.trim_start_matches(':').parse().ok());
    named.or_else(|| iana_time_zone::get_timezone().ok()?.parse().ok()).unwrap_or(Tz::UTC)
});

/// All that one run of one form knows of the world.
pub(crate) struct Host {
    options: Options,
    frozen: Option<DateTime<Utc>>,
    zone: Option<Tz>,
    locales: Arc<Locales>,
    catalog: Arc<Catalog>,
    ambient: OnceCell<Arc<Locale>>,
    recent_locales: RefCell<Vec<(Box<str>, Arc<Locale>)>>,
    random: RefCell<fastrand::Rng>,
    messages: RefCell<Vec<String>>,
    messages_left_out: Cell<usize>,
    allowed: AllowList,
    budget: Budget,
}

impl Host {
    /// Fails when the options name a zone, locale, folder or URL prefix that cannot be used.
    pub(crate) fn new(options: &Options, locales: Arc<Locales>) -> Result<Host> {
        let catalog = locales.catalog(&options.locale_folders)?;
        let ambient = OnceCell::new();
        if let Some(name) = &options.locale {
            let unknown = || Error::usage(format!("unknown locale `{name}`; a locale is written like `de_DE`"));
            let locale = catalog.find(name).ok_or_else(unknown)?;
            ambient.get_or_init(|| locale);
        }
        Ok(Host {
            frozen: options.now.map(frozen_time).transpose()?,
            zone: options.time_zone.as_deref().map(named_zone).transpose()?,
            locales,
            catalog,
            ambient,
            recent_locales: RefCell::default(),
            random: RefCell::new(options.seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed)),
            messages: RefCell::default(),
            messages_left_out: Cell::new(0),
            allowed: AllowList::new(&options.allow_urls)?,
            budget: Budget::new(&options.limits),
            options: options.clone(),
        })
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.options.limits
    }

    pub(crate) fn now(&self) -> DateTime<Utc> {
        self.frozen.unwrap_or_else(Utc::now)
    }

    pub(crate) fn zone(&self) -> Tz {
        self.zone.unwrap_or_else(|| *SYSTEM_ZONE)
    }

    /// What a clock on the wall shows.
    pub(crate) fn local_now(&self) -> NaiveDateTime {
        self.now().with_timezone(&self.zone()).naive_local()
    }

    /// Seconds east of Greenwich at this instant, which is the offset that XFA gives to every local time.
    pub(crate) fn utc_offset(&self) -> i32 {
        self.now().with_timezone(&self.zone()).offset().fix().local_minus_utc()
    }

    /// A number from 0 up to, but never, 1.
    pub(crate) fn random(&self) -> f64 {
        self.random.borrow_mut().f64()
    }

    pub(crate) fn uuid(&self) -> uuid::Uuid {
        let mut bytes = self.random.borrow_mut().u128(..).to_le_bytes();
        if self.options.seed.is_none() {
            // The generator holds 64 bits, too few to keep identifiers unique. Should the system have no
            // randomness to give, they still serve.
            let _ = cryptography().secure_random.fill(&mut bytes);
        }
        uuid::Builder::from_random_bytes(bytes).into_uuid()
    }

    /// The locale of that name, such as `de_DE`, `de-DE` or `ambient`.
    pub(crate) fn locale(&self, name: &str) -> Option<Arc<Locale>> {
        if name == "ambient" {
            return Some(self.ambient_locale());
        }
        let mut recent = self.recent_locales.borrow_mut();
        if let Some((_, locale)) = recent.iter().find(|(known, _)| **known == *name) {
            return Some(Arc::clone(locale));
        }
        let locale = self.catalog.find(name)?;
        recent.truncate(MOST_RECENT_LOCALES - 1);
        recent.push((name.into(), Arc::clone(&locale)));
        Some(locale)
    }

    /// The caller's locale, else the form's, else `en_US`.
    pub(crate) fn ambient_locale(&self) -> Arc<Locale> {
        Arc::clone(self.ambient.get_or_init(|| {
            let of_form = self.locales.ambient().and_then(|name| self.catalog.find(name));
            of_form.or_else(|| self.catalog.find("en_US")).unwrap_or_default()
        }))
    }

    /// Records what a message box would have shown.
    pub(crate) fn say(&self, mut message: String) {
        let mut messages = self.messages.borrow_mut();
        if messages.len() == MOST_MESSAGES {
            self.messages_left_out.update(|count| count + 1);
            return;
        }
        if message.len() > MOST_MESSAGE_BYTES {
            message = format!("{}…", &message[..message.floor_char_boundary(MOST_MESSAGE_BYTES)]);
        }
        messages.push(message);
    }

    pub(crate) fn messages(&self) -> Vec<String> {
        let mut messages = self.messages.borrow().clone();
        if let left_out @ 1.. = self.messages_left_out.get() {
            messages.push(format!("({left_out} more left out)"));
        }
        messages
    }
}

#[allow(deprecated, reason = "ring lacks post-quantum key exchange, but it builds with a C compiler alone")]
fn cryptography() -> rustls::crypto::CryptoProvider {
    rustls::crypto::ring::default_provider()
}

fn named_zone(name: &str) -> Result<Tz> {
    let in_any_case = || TZ_VARIANTS.into_iter().find(|zone| zone.name().eq_ignore_ascii_case(name));
    name.parse().ok().or_else(in_any_case).ok_or_else(|| {
        let mut hint = did_you_mean(name, TZ_VARIANTS.iter().map(|zone| zone.name()));
        if hint.is_empty() {
            hint.push_str("; a zone is written like `Europe/Prague`");
        }
        Error::usage(format!("unknown time zone `{name}`{hint}"))
    })
}

fn frozen_time(now: SystemTime) -> Result<DateTime<Utc>> {
    let since_1970 = match now.duration_since(UNIX_EPOCH) {
        Ok(after) => TimeDelta::from_std(after).ok(),
        Err(before) => TimeDelta::from_std(before.duration()).ok().map(|delta| -delta),
    };
    since_1970
        .and_then(|delta| DateTime::UNIX_EPOCH.checked_add_signed(delta))
        .filter(|now| (1..=9999).contains(&now.year()))
        .ok_or_else(|| Error::usage("the clock can only be set to a year from 1 to 9999"))
}

#[cfg(test)]
impl Host {
    /// A host with no form behind it.
    pub(crate) fn for_test(options: &Options) -> Host {
        Host::new(options, Arc::new(Locales::new(None, None))).unwrap()
    }
}
