//! What a user may set, under `filbert`.

use filbert_dynamics::Limits;
use serde_json::Value as Json;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub limits: Limits,
    pub hole_hints: bool,
    pub value_hints: bool,
    pub test_hints: bool,
    pub probe_hints: bool,
    pub type_hints: bool,
    /// How many instances of a hole have a hint.
    pub instances: usize,
    /// The columns of one hint.
    pub width: usize,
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
    /// A bad value is left at its default, and gets a message.
    pub fn read(json: &Json) -> (Self, Vec<String>) {
        let mut reader = Reader {
            json: json.get("filbert").unwrap_or(json),
            complaints: Vec::new(),
        };
        let default = Self::default();
        let limits = Limits {
            steps: reader
                .number("budget.steps", 1, u64::MAX >> 2)
                .or(default.limits.steps),
            memory: reader
                .number("budget.memoryMiB", 16, 1 << 15)
                .map_or(default.limits.memory, |mib| (mib << 20) as usize),
            ..default.limits
        };
        let settings = Self {
            limits,
            hole_hints: reader.switch("hints.holes").unwrap_or(default.hole_hints),
            value_hints: reader.switch("hints.values").unwrap_or(default.value_hints),
            test_hints: reader.switch("hints.tests").unwrap_or(default.test_hints),
            probe_hints: reader.switch("hints.probes").unwrap_or(default.probe_hints),
            type_hints: reader.switch("hints.types").unwrap_or(default.type_hints),
            instances: reader
                .number("hints.instances", 1, 100)
                .map_or(default.instances, |n| n as usize),
            width: reader
                .number("hints.width", 10, 1000)
                .map_or(default.width, |n| n as usize),
            suggest_seconds: reader
                .number("suggest.seconds", 1, 600)
                .unwrap_or(default.suggest_seconds),
        };
        (settings, reader.complaints)
    }
}

struct Reader<'a> {
    json: &'a Json,
    complaints: Vec<String>,
}

impl Reader<'_> {
    fn switch(&mut self, key: &str) -> Option<bool> {
        self.get(key, "true or false", Json::as_bool)
    }

    fn number(&mut self, key: &str, least: u64, most: u64) -> Option<u64> {
        let wanted = if most > u32::MAX.into() {
            format!("a whole number from {least}")
        } else {
            format!("a whole number from {least} to {most}")
        };
        let whole =
            |json: &Json| json.as_f64().filter(|n| n.fract() == 0.0).map(|n| n as u64);
        self.get(key, &wanted, |json| whole(json).filter(|n| (least..=most).contains(n)))
    }

    /// A key may be nested or written with its dots.
    fn get<T>(
        &mut self,
        key: &str,
        wanted: &str,
        read: impl Fn(&Json) -> Option<T>,
    ) -> Option<T> {
        let nested = || key.split('.').try_fold(self.json, |json, part| json.get(part));
        let json = self.json.get(key).or_else(nested).filter(|json| !json.is_null())?;
        read(json).or_else(|| {
            let found = crate::document::text::cut(&json.to_string(), 40);
            self.complaints.push(format!(
                "The setting filbert.{key} must be {wanted}, not {found}. The default is used."
            ));
            None
        })
    }
}
