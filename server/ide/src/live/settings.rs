//! What a user may set, under `filbert`.
//!
//! Editors pass settings on in different shapes, and all of these mean the
//! same:
//!
//! ```json
//! {"filbert": {"hints": {"width": 40}}}
//! {"hints": {"width": 40}}
//! {"hints.width": 40}
//! ```

use std::ops::RangeInclusive;

use filbert_dynamics::Limits;
use serde_json::Value as Json;

use crate::document::text::cut;

/// The budgets of steps allowed. The top keeps counts far from overflowing.
const STEPS: RangeInclusive<u64> = 1..=u64::MAX >> 2;
/// The memory limits allowed, in MiB: up to 32 GiB.
const MEMORY_MIB: RangeInclusive<u64> = 16..=32 * 1024;
/// The numbers of hints allowed for one hole.
const INSTANCES: RangeInclusive<u64> = 1..=100;
/// The widths allowed for a hint. A narrower one would show little but a label.
const WIDTH: RangeInclusive<u64> = 10..=1000;
/// The times allowed for a search, in seconds: up to ten minutes.
const SUGGEST_SECONDS: RangeInclusive<u64> = 1..=600;

/// The columns of a bad value that a complaint quotes.
const QUOTED_WIDTH: usize = 40;

/// The user's settings. Each field names its key.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// `budget.steps` and `budget.memoryMiB`: when an item is paused.
    pub limits: Limits,
    /// `hints.holes`: whether hints show the closures of holes.
    pub hole_hints: bool,
    /// `hints.values`: whether hints show the values of items.
    pub value_hints: bool,
    /// `hints.tests`: whether hints show the verdicts of tests.
    pub test_hints: bool,
    /// `hints.probes`: whether hints show the samples of probes.
    pub probe_hints: bool,
    /// `hints.types`: whether hints show the types of unannotated variables.
    pub type_hints: bool,
    /// `hints.instances`: how many instances of a hole have a hint.
    pub instances: usize,
    /// `hints.width`: the most columns that one hint takes.
    pub width: usize,
    /// `suggest.seconds`: how long the search for a fill may go on.
    pub suggest_seconds: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            limits: Limits::EDITOR,
            hole_hints: true,
            value_hints: true,
            test_hints: true,
            probe_hints: true,
            type_hints: false,
            instances: 3,
            width: 72,
            suggest_seconds: 5,
        }
    }
}

impl Settings {
    /// Reads settings from an editor's JSON. A bad value is left at its
    /// default, and gets one of the messages that are returned with the
    /// settings.
    pub fn read(json: &Json) -> (Self, Vec<String>) {
        let mut reader = SettingsReader::new(json);
        let mut settings = Self::default();

        if let Some(steps) = reader.number("budget.steps", STEPS) {
            settings.limits.steps = Some(steps);
        }
        if let Some(mebibytes) = reader.number("budget.memoryMiB", MEMORY_MIB) {
            settings.limits.memory = (mebibytes << 20) as usize;
        }

        reader.switch("hints.holes", &mut settings.hole_hints);
        reader.switch("hints.values", &mut settings.value_hints);
        reader.switch("hints.tests", &mut settings.test_hints);
        reader.switch("hints.probes", &mut settings.probe_hints);
        reader.switch("hints.types", &mut settings.type_hints);
        if let Some(instances) = reader.number("hints.instances", INSTANCES) {
            settings.instances = instances as usize;
        }
        if let Some(width) = reader.number("hints.width", WIDTH) {
            settings.width = width as usize;
        }

        if let Some(seconds) = reader.number("suggest.seconds", SUGGEST_SECONDS) {
            settings.suggest_seconds = seconds;
        }
        (settings, reader.complaints)
    }
}

/// The settings about calls. They are apart because users of this crate build
/// [`Settings`] field by field, so that it cannot gain one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CallSettings {
    /// `hints.calls`: whether hints show the selected call of each function.
    pub hints: bool,
    /// `editor.showsDocuments`: whether the editor goes to a place when it is
    /// asked to, although it does not announce that.
    pub editor_shows_documents: bool,
}

impl Default for CallSettings {
    fn default() -> Self {
        Self { hints: true, editor_shows_documents: false }
    }
}

impl CallSettings {
    /// Reads them as [`Settings::read`] reads the others.
    pub fn read(json: &Json) -> (Self, Vec<String>) {
        let mut reader = SettingsReader::new(json);
        let mut settings = Self::default();
        reader.switch("hints.calls", &mut settings.hints);
        reader.switch("editor.showsDocuments", &mut settings.editor_shows_documents);
        (settings, reader.complaints)
    }
}

/// Reads settings one by one, and collects a complaint about each bad value.
struct SettingsReader<'a> {
    json: &'a Json,
    complaints: Vec<String>,
}

impl<'a> SettingsReader<'a> {
    fn new(json: &'a Json) -> Self {
        Self {
            json: json.get("filbert").unwrap_or(json),
            complaints: Vec::new(),
        }
    }

    /// Sets `setting` if the key has a boolean.
    fn switch(&mut self, key: &str, setting: &mut bool) {
        let Some(json) = self.find(key) else { return };
        match json.as_bool() {
            Some(is_on) => *setting = is_on,
            None => self.complain(key, "true or false", json),
        }
    }

    /// The key's value, if it is a whole number that is allowed.
    fn number(&mut self, key: &str, allowed: RangeInclusive<u64>) -> Option<u64> {
        let json = self.find(key)?;

        // JSON may spell a whole number as `1e9`, so it is read as a float.
        let whole = json.as_f64().filter(|n| n.fract() == 0.0).map(|n| n as u64);
        if whole.is_some_and(|n| allowed.contains(&n)) {
            return whole;
        }

        // An upper bound that nobody would meet is not worth a mention.
        let mut wanted = format!("a whole number from {}", allowed.start());
        if *allowed.end() <= u32::MAX.into() {
            wanted += &format!(" to {}", allowed.end());
        }
        self.complain(key, &wanted, json);
        None
    }

    /// The value of a key, which may be nested or written with its dots. A
    /// `null` counts as no value.
    fn find(&self, key: &str) -> Option<&'a Json> {
        let nested = || key.split('.').try_fold(self.json, |json, part| json.get(part));
        self.json.get(key).or_else(nested).filter(|json| !json.is_null())
    }

    fn complain(&mut self, key: &str, wanted: &str, found: &Json) {
        let found = cut(&found.to_string(), QUOTED_WIDTH);
        self.complaints.push(format!(
            "The setting filbert.{key} must be {wanted}, not {found}. \
             The default is used."
        ));
    }
}
