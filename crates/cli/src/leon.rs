//! Leon's command lines, such as `--synthesis --timeout=60 File.scala`, as Margay's.

use std::ffi::OsString;

use tracing::Level;

/// Leon's flags that mean nothing here.
const WITHOUT_EFFECT: &str = "assumepre cegis:opttimeout cegis:shrink cegis:vanuatoo checkmodels codegen costmodel derivtrees \
                              evalground feelinglucky manual o parallel ste:opttimeout ste:vanuatoo unfoldFactor \
                              unrollcores unrollfactor xlang";

#[derive(Default)]
pub struct Translation {
    /// Without the program's name.
    pub arguments: Vec<OsString>,
    /// What the user should know about flags that have no effect.
    pub notes: Vec<String>,
    pub log_level: Option<Level>,
}

/// A command line that starts with a command stays as it is.
pub fn translate(arguments: Vec<OsString>) -> Translation {
    let first = arguments.first().map(|first| first.to_string_lossy()).unwrap_or_default();
    if !first.ends_with(".scala") && (!first.starts_with("--") || matches!(&*first, "--help" | "--version")) {
        return Translation { arguments, ..Translation::default() };
    }

    let is_given =
        |mode: &str| arguments.iter().filter_map(flag).any(|(name, value)| name == mode && is_on(value));
    let modes = [("repair", "repair"), ("synthesis", "synth")];
    let command = modes.into_iter().find(|(mode, _)| is_given(mode)).map_or("verify", |(_, command)| command);

    let mut translation = Translation { arguments: vec![command.into()], ..Translation::default() };
    for argument in &arguments {
        if !flag(argument).is_some_and(|(name, value)| translation.add(command, name, value)) {
            translation.arguments.push(argument.clone());
        }
    }
    translation
}

/// The parts of `--name=value`. A flag without a value is `on`.
fn flag(argument: &OsString) -> Option<(&str, &str)> {
    let text = argument.to_str()?.strip_prefix("--")?;
    Some(text.split_once('=').unwrap_or((text, "on")))
}

fn is_on(value: &str) -> bool {
    matches!(value, "on" | "true" | "yes")
}

impl Translation {
    /// False for a flag that is Margay's too, or nobody's.
    fn add(&mut self, command: &str, name: &str, value: &str) -> bool {
        let is_switch = is_on(value) || matches!(value, "off" | "false" | "no");

        match name {
            "verify" | "synthesis" | "repair" if is_switch => {
                if is_on(value) && !name.starts_with(command) {
                    self.ignore(&format!("--{name}"), &format!("this run is `margay {command}`"));
                }
            }
            "termination" if is_switch => self.ignore("--termination", "termination is always checked"),
            "partial" if command == "verify" => self.ignore("--partial", "nothing is synthesized"),
            "partial" => self.pass(&format!("--partial={value}")),
            "introreccalls" if is_switch => self.pass_if(!is_on(value), "--rules=-recursive-calls"),
            "cegis:naive" | "ste:naive" if is_switch => self.pass_if(is_on(value), "--attributes=none"),
            "cegis:maxsize" | "ste:maxsize" => self.pass(&format!("--max-size={value}")),
            "overflow" if is_switch && command == "verify" => {
                self.pass_if(is_on(value), "--strict-arithmetic")
            }
            "solvers" => self.solvers(value),
            "debug" => self.debug(value),
            _ if name == "overflow" || WITHOUT_EFFECT.split_whitespace().any(|known| known == name) => {
                self.ignore(&format!("--{name}"), "Margay has no such setting")
            }
            _ => return false,
        }
        true
    }

    fn solvers(&mut self, list: &str) {
        let mut chosen = None;
        for name in list.split(',') {
            let own = match name {
                "fairz3" | "nativez3" | "unrollz3" => Some("z3"),
                "smt-z3" | "smt-z3-q" => Some("smt-z3"),
                _ => name.starts_with("smt-cvc").then_some("smt-cvc5"),
            };

            match (own, chosen) {
                (Some(_), None) => chosen = own,
                (Some(_), Some(_)) => {
                    self.ignore(&format!("--solvers={name}"), "only the first solver is used")
                }
                _ if matches!(name, "enum" | "ground") => {
                    self.ignore(&format!("--solvers={name}"), "inputs are always tested")
                }
                _ => self.ignore(&format!("--solvers={name}"), "Margay has no such solver"),
            }
        }
        chosen.into_iter().for_each(|solver| self.pass(&format!("--solver={solver}")));
    }

    fn debug(&mut self, sections: &str) {
        for section in sections.split(',') {
            let level = match section {
                "solver" | "all" => Level::TRACE,
                "synthesis" | "repair" | "verification" | "termination" => Level::DEBUG,
                _ => {
                    self.ignore(&format!("--debug={section}"), "there is no such log");
                    continue;
                }
            };
            self.log_level = self.log_level.max(Some(level));
        }
    }

    fn pass(&mut self, argument: &str) {
        self.arguments.push(argument.into());
    }

    fn pass_if(&mut self, is_wanted: bool, argument: &str) {
        self.arguments.extend(is_wanted.then(|| argument.into()));
    }

    fn ignore(&mut self, flag: &str, why: &str) {
        self.notes.push(format!("note: {flag} has no effect: {why}"));
    }
}
