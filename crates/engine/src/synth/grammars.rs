//! The grammars that the holes of a program start from.

use std::sync::Arc;

use indexmap::IndexMap;
use margay_eval::Evaluator;
use margay_grammar::{Census, Grammar};
use margay_ir::{Expr, FunId, Panicked, Problem, Var, guarded};
use margay_ste::Session;
use margay_syntax::{Loaded, SourceFile};
use serde::Serialize;

use super::holes::Holes;
use crate::recovery::{self, Step};
use crate::{Error, Settings, load, select, session, watchdog};

/// The terms that can fill a hole, before any rule has added variables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GrammarReport {
    /// `Owner.name`.
    pub function: String,
    /// By type, the hole's first: the productions that some term uses. An operand is its type, as in `<BigInt>`.
    pub productions: IndexMap<String, Vec<String>>,
    /// How many terms there are of size 1, 2 and so on. The count stops at `u64::MAX`.
    pub terms: Vec<u64>,
    /// The same without any attribute that can be turned off.
    pub terms_without_attributes: Vec<u64>,
}

/// Describes the grammar of each problem in the selected functions. Holes that depend on each other are one problem.
pub fn grammars(files: Vec<SourceFile>, settings: &Settings) -> Result<Vec<GrammarReport>, Error> {
    watchdog::on_large_stack(|| {
        let loaded = load::input(&files, settings)?;
        recovery::only_step(Step::Rest, settings.timeout, settings, |_| describe_all(&loaded, settings))
            .map_err(Error::Experiment)?
    })
}

fn describe_all(loaded: &Loaded, settings: &Settings) -> Result<Vec<GrammarReport>, Error> {
    let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));
    let mut reports = Vec::new();

    for id in select::with_holes(loaded, &settings.functions)? {
        let holes = Holes::new(loaded, evaluator.call_graph(), id)
            .map_err(|cause| Error::Refused(vec![crate::Diagnostic::unsupported(&loaded.sources, &cause)]))?;
        let session = session::session(loaded, &evaluator, id, settings);

        for problem in &holes.problems {
            let report = guarded(|| describe(loaded, &session, problem));
            reports
                .push(report.map_err(|Panicked(message)| Error::Experiment(format!("a panic {message}")))?);
        }
    }
    Ok(reports)
}

fn describe(loaded: &Loaded, session: &Session, problem: &Problem) -> GrammarReport {
    let (program, id) = (&loaded.program, session.function);
    let count = |census: &mut Census| (1..=session.tuning.max_size).map(|size| census.terms(size)).collect();

    let grammar = session.vocabulary.grammar(program, problem, &session.attributes);
    let mut census = Census::new(&grammar);
    let terms = count(&mut census);

    let mut productions: IndexMap<String, Vec<String>> = IndexMap::new();
    for (ty, operator) in census.productive() {
        let own = productions.entry(loaded.writer().show_type(id, grammar.type_at(ty))).or_default();
        own.push(production(loaded, id, &grammar, operator));
    }

    let plain = session.vocabulary.grammar(program, problem, &session.attributes.only(|_| false));
    GrammarReport {
        function: program[id].display_name(),
        productions,
        terms,
        terms_without_attributes: count(&mut Census::new(&plain)),
    }
}

fn production(loaded: &Loaded, id: FunId, grammar: &Grammar, operator: usize) -> String {
    let operator = &grammar.operators()[operator];
    let as_type = |param: &Var| {
        Var { name: format!("<{}>", loaded.writer().show_type(id, &param.ty)).into(), ..param.clone() }.expr()
    };

    let operands: Vec<Expr> = operator.params.iter().map(as_type).collect();
    loaded.writer().show_flat(id, &operator.apply(operands)).replace("`<", "<").replace(">`", ">")
}
