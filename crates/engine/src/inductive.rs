//! Inductive proofs, and the cases in which they stop, as Scala text.

use itertools::Itertools;
use margay_ir::{Expr, FunId, Op, Program, Type, Var};
use margay_prover::{Argument, Case, Claim};
use margay_syntax::Loaded;

use crate::{Stuck, explain};

fn name_of(program: &Program, local: FunId) -> &str {
    if program[local].flags.is_loop { "loop" } else { &program[local].name }
}

/// A loop or a local function is shown with the variables that it captures as further arguments, since a lemma
/// speaks of all their values.
fn show(loaded: &Loaded, id: FunId, code: &Expr) -> String {
    let program = &loaded.program;

    let code = code.transform(&mut |inner| match inner.as_op() {
        Some((&Op::Call(callee, _), args)) if program[callee].flags.local => {
            let ty =
                Type::Function(args.iter().map(|arg| arg.ty().clone()).collect(), inner.ty().clone().into());
            let function = Var { id: u32::MAX - callee.0, name: name_of(program, callee).into(), ty };

            Expr::op(Op::Apply, [&[function.expr()], args].concat(), inner.ty().clone())
        }
        _ => inner,
    });
    loaded.writer().show_flat(id, &code)
}

/// A sentence on each loop in `claims`, and on each local function that captures variables.
fn notes<'a>(loaded: &Loaded, claims: impl IntoIterator<Item = &'a Claim>) -> Vec<String> {
    let program = &loaded.program;
    let callees = claims.into_iter().flat_map(|claim| program.callees(&whole(claim))).unique();

    let notes = callees.filter(|&own| program[own].flags.is_loop || program[own].captured > 0).map(|local| {
        let function = &program[local];
        let name = |(position, param): (usize, &Var)| match &*param.name {
            "" => "_".to_string(),
            own if function.params[..position].iter().any(|earlier| &*earlier.name == own) => format!("{own} at first"),
            own => own.to_string(),
        };
        let params = function.params.iter().enumerate().map(name).join(", ");
        let (call, line) = (format!("`{}({params})`", name_of(program, local)), loaded.sources.position(function.span).line);

        match function.flags.is_loop {
            true => format!("{call} runs the loop on line {line}, and gives the last values of the variables that it changes"),
            false => format!("{call} is the local function on line {line}, with the variables that it captures"),
        }
    });
    notes.collect()
}

fn whole(claim: &Claim) -> Expr {
    Expr::all(claim.given.iter().cloned()).implies(claim.claim.clone())
}

fn statement(loaded: &Loaded, id: FunId, claim: &Claim) -> String {
    show(loaded, id, &whole(claim))
}

pub fn lemmas(loaded: &Loaded, id: FunId, arguments: &[Argument]) -> Vec<String> {
    arguments.iter().filter_map(|argument| Some(statement(loaded, id, argument.lemma.as_ref()?))).collect()
}

/// What the outermost induction is on.
pub fn last_induction(loaded: &Loaded, id: FunId, arguments: &[Argument]) -> Option<String> {
    arguments.iter().rev().find_map(|argument| Some(show(loaded, id, argument.induction.as_ref()?)))
}

/// For each argument a heading, and under it its induction with a line for each case.
pub fn lines(loaded: &Loaded, id: FunId, arguments: &[Argument]) -> Vec<String> {
    let text = |expr: &Expr| show(loaded, id, expr);
    let mut lines = notes(loaded, arguments.iter().flat_map(|argument| &argument.lemma));

    for (number, argument) in (1..).zip(arguments) {
        lines.extend(
            argument.lemma.iter().map(|lemma| format!("lemma {number}: {}", statement(loaded, id, lemma))),
        );
        lines.extend(
            argument
                .check
                .map(|(check, span)| explain::obligation(loaded, check) + &explain::quoted(loaded, span)),
        );
        lines.extend(argument.induction.iter().map(|subject| format!("  by induction on {}", text(subject))));

        for case in &argument.cases {
            let condition = case.condition.as_ref().map(|condition| format!("  if {}:", text(condition)));
            lines.push(format!("  {}by {}", condition.map_or(String::new(), |own| own + " "), means(case)));
        }
    }
    lines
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
    let unused = stuck
        .open_laws
        .iter()
        .map(|&law| format!("the lemma `{}` is used only once it is proved", loaded.program[law].name));
    let text = |expr: &Expr| show(loaded, id, expr);

    Stuck {
        values: stuck.values.iter().map(|(param, value)| (param.name.to_string(), text(value))).collect(),
        given: stuck.case.given.iter().map(text).collect(),
        claim: text(&stuck.case.claim),
        notes: notes(loaded, [&stuck.case]).into_iter().chain(unused).collect(),
        lemma: stuck.lemma.as_ref().and_then(|lemma| definition(loaded, id, lemma)),
    }
}

/// `None` if it mentions what can only be named inside the function.
fn definition(loaded: &Loaded, id: FunId, lemma: &Claim) -> Option<String> {
    let (program, writer) = (&loaded.program, loaded.writer());
    let given = Expr::all(lemma.given.iter().cloned());
    let whole = whole(lemma);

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
