//! Inductive proofs, and the cases in which they stop, as Scala text.

use itertools::Itertools;
use margay_ir::{Expr, FunId, Type};
use margay_prover::{Argument, Case, Claim};
use margay_syntax::Loaded;

use crate::Stuck;

fn statement(loaded: &Loaded, id: FunId, claim: &Claim) -> String {
    loaded.writer().show_flat(id, &Expr::all(claim.given.iter().cloned()).implies(claim.claim.clone()))
}

pub fn lemmas(loaded: &Loaded, id: FunId, arguments: &[Argument]) -> Vec<String> {
    arguments.iter().filter_map(|argument| Some(statement(loaded, id, argument.lemma.as_ref()?))).collect()
}

/// For each argument a heading, and under it its induction with a line for each case.
pub fn lines(loaded: &Loaded, id: FunId, arguments: &[Argument]) -> Vec<String> {
    let show = |expr: &Expr| loaded.writer().show_flat(id, expr);
    let mut lines = Vec::new();

    for (number, argument) in (1..).zip(arguments) {
        match &argument.lemma {
            Some(lemma) => lines.push(format!("lemma {number}: {}", statement(loaded, id, lemma))),
            None if arguments[..number - 1].iter().all(|earlier| earlier.lemma.is_some()) => {
                lines.push("the contract:".into())
            }
            None => {}
        }
        lines.extend(argument.induction.iter().map(|subject| format!("  by induction on {}", show(subject))));

        for case in &argument.cases {
            let condition = case.condition.as_ref().map(|condition| format!("  if {}:", show(condition)));
            lines.push(format!("  {}by {}", condition.map_or(String::new(), |own| own + " "), means(case)));
        }
    }
    lines.into_iter().dedup().collect()
}

fn means(case: &Case) -> String {
    let hypothesis = case.uses_hypothesis.then(|| "the induction hypothesis".to_string());
    let lemmas = case.lemmas.iter().map(|position| format!("lemma {}", position + 1));
    let mut all = hypothesis
        .into_iter()
        .chain(lemmas)
        .chain(case.uses_solver.then(|| "the solver".into()))
        .collect_vec();

    match all.pop() {
        None => "definitions and contracts".into(),
        Some(only) if all.is_empty() => only,
        Some(last) => format!("{} and {last}", all.join(", ")),
    }
}

pub fn stuck(loaded: &Loaded, id: FunId, stuck: &margay_prover::Stuck) -> Stuck {
    let show = |expr: &Expr| loaded.writer().show_flat(id, expr);

    Stuck {
        values: stuck.values.iter().map(|(param, value)| (param.name.to_string(), show(value))).collect(),
        given: stuck.case.given.iter().map(show).collect(),
        claim: show(&stuck.case.claim),
        lemma: stuck.lemma.as_ref().and_then(|lemma| definition(loaded, id, lemma)),
    }
}

/// `None` if it mentions what can only be named inside the function.
fn definition(loaded: &Loaded, id: FunId, lemma: &Claim) -> Option<String> {
    let (program, writer) = (&loaded.program, loaded.writer());
    let given = Expr::all(lemma.given.iter().cloned());
    let whole = given.clone().implies(lemma.claim.clone());

    if program[id].flags.local || program.callees(&whole).iter().any(|&callee| program[callee].flags.local) {
        return None;
    }

    let is_used = |ty: &Type| whole.exists(|inner| inner.ty().exists(&|part| part == ty));
    let types =
        program[id].own_types().iter().filter(|ty| is_used(ty)).map(|ty| writer.show_type(id, ty)).join(", ");
    let types = if types.is_empty() { types } else { format!("[{types}]") };

    let params =
        lemma.vars.iter().map(|var| format!("{}: {}", var.name, writer.show_type(id, &var.ty))).join(", ");
    let require = if given.is_true() {
        String::new()
    } else {
        format!("  require({})\n", writer.show_flat(id, &given))
    };

    let stem =
        format!("{}Lemma", program[id].name.chars().filter(|own| own.is_alphanumeric()).collect::<String>());
    let is_free = |name: &String| program.functions.iter().all(|other| *other.name != **name);
    let name =
        [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}"))).find(is_free)?;

    Some(format!(
        "def {name}{types}({params}): Boolean = {{\n{require}  {}\n}}.ensuring(res => res)",
        writer.show_flat(id, &lemma.claim)
    ))
}
