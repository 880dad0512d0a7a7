//! Names in experiments: lists that choose a set, and what to say of a name that does not exist.

use crate::Error;

/// The message for a `name` that is none of the `known` ones.
pub fn unknown(kind: &str, name: &str, known: &[&str]) -> String {
    const ALIKE: f64 = 0.8;

    let likeness = |other: &&str| strsim::jaro_winkler(&name.to_lowercase(), other);
    let nearest = known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest.filter(|nearest| likeness(nearest) >= ALIKE || nearest.contains(name)) {
        Some(nearest) if !name.is_empty() => {
            format!("there is no {kind} `{name}`; did you mean `{nearest}`?")
        }
        _ => format!("there is no {kind} `{name}`; the choices are {}", known.join(", ")),
    }
}

/// The value that `name` stands for; without a name, the default.
pub fn one_of<T: Copy + Default>(kind: &str, name: Option<&str>, choices: &[(&str, T)]) -> Result<T, Error> {
    let Some(name) = name else { return Ok(T::default()) };
    let (known, values): (Vec<&str>, Vec<T>) = choices.iter().copied().unzip();

    let position = known.iter().position(|&own| own == name);
    position.map(|position| values[position]).ok_or_else(|| Error::Experiment(unknown(kind, name, &known)))
}

/// The list as changes to the set so far.
fn changes(list: Option<Vec<String>>) -> Vec<String> {
    match list {
        Some(list) if !list.first().is_some_and(|first| first.starts_with(['+', '-'])) => {
            [vec!["none".into()], list].concat()
        }
        relative => relative.unwrap_or_default(),
    }
}

/// One list with the effect of `first` and then `second`.
pub fn in_sequence(first: Option<Vec<String>>, second: Option<Vec<String>>) -> Option<Vec<String>> {
    Some([vec!["all".into()], changes(first), changes(second)].concat())
}

/// Those of the `known` names that `list` chooses.
pub fn chosen(
    kind: &str,
    list: Option<Vec<String>>,
    known: &[&'static str],
) -> Result<Vec<&'static str>, Error> {
    let mut chosen = known.to_vec();

    for change in changes(list) {
        let name = change.strip_prefix(['+', '-']).unwrap_or(&change);
        match (change.as_str(), known.iter().find(|own| **own == name)) {
            ("all", _) => chosen = known.to_vec(),
            ("none", _) => chosen.clear(),
            (_, Some(name)) if change.starts_with('-') => chosen.retain(|own| own != name),
            (_, Some(name)) => chosen.push(name),
            (_, None) => return Err(Error::Experiment(unknown(kind, name, known))),
        }
    }
    Ok(chosen)
}
