//! The kernel's proofs and goals, in the form in which a person reads them.

use itertools::Itertools;
use margay_ir::{Check, Expr, FunId, Span, Type, Var};
use rustc_hash::FxHashMap;

use crate::kernel::{Head, Statement, Step, Term, Terms, Theorem};

/// For all values of `vars`, `claim` is true if all of `given` are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    pub vars: Vec<Var>,
    pub given: Vec<Expr>,
    pub claim: Expr,
}

/// How one lemma, or one check of the function, is proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Argument {
    /// Absent for a check of the function.
    pub lemma: Option<Claim>,
    /// Absent for a lemma.
    pub check: Option<(Check, Span)>,
    /// The variable, or else the measure, of its induction.
    pub induction: Option<Expr>,
    /// Without an induction, there is one.
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Case {
    pub condition: Option<Expr>,
    pub uses_hypothesis: bool,
    pub uses_solver: bool,
    /// The positions of earlier arguments.
    pub lemmas: Vec<usize>,
}

/// Where a proof stops.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stuck {
    /// The parameters that the case says more of, each with its value.
    pub values: Vec<(Var, Expr)>,
    pub case: Claim,
    /// A statement that passes the tests, and from which the case follows.
    pub lemma: Option<Claim>,
    /// The user's lemmas that are not used because they are not proved. While there are any, no other is offered.
    pub open_laws: Vec<FunId>,
}

/// Gives each variable of a statement a name that suits its type.
#[derive(Default)]
pub(crate) struct Names(FxHashMap<Term, String>);

impl Names {
    pub fn with(names: impl IntoIterator<Item = (Term, String)>) -> Self {
        Self(names.into_iter().filter(|(_, name)| !name.is_empty()).collect())
    }

    fn of(&mut self, terms: &Terms, var: Term) -> String {
        if let Some(known) = self.0.get(&var) {
            return known.clone();
        }

        let (program, ty) = (terms.program, terms.type_of(var));
        let is_list =
            |(cons, _)| program.field_types(cons, ty).len() == 2 && program.constructors(ty).len() == 2;
        let initial = |class: margay_ir::ClassId| {
            program[class]
                .name
                .chars()
                .next()
                .filter(char::is_ascii_alphabetic)
                .unwrap_or('v')
                .to_ascii_lowercase()
        };

        let stems: Vec<String> = match ty {
            Type::Class(..) if program.list_constructors(ty).is_some_and(is_list) => {
                ["xs", "ys", "zs"].map(String::from).into()
            }
            Type::Class(class, _) => vec![initial(*class).to_string()],
            Type::Function(..) => ["f", "g"].map(String::from).into(),
            Type::String | Type::Set(_) => vec!["s".into()],
            _ if ty.is_integer() => ["n", "m", "k"].map(String::from).into(),
            _ => ["x", "y", "z"].map(String::from).into(),
        };

        let numbered = (2..).map(|number| format!("{}{number}", stems[0]));
        let is_free = |name: &String| {
            !self.0.values().contains(name) && program.functions.iter().all(|own| *own.name != **name)
        };
        let name = stems.iter().cloned().chain(numbered).find(is_free).unwrap_or_default();

        self.0.insert(var, name.clone());
        name
    }

    pub fn code(&mut self, terms: &mut Terms, term: Term) -> Expr {
        terms.export(term, &mut |terms, var| self.of(terms, var))
    }

    pub fn claim(&mut self, terms: &mut Terms, statement: &Statement) -> Claim {
        let vars = terms.vars(&statement.terms()).into_iter();
        let vars = vars.map(|var| terms.variable_for(var, &self.of(terms, var))).collect();
        let given = statement.given.iter().map(|&fact| self.code(terms, fact)).collect();

        Claim { vars, given, claim: self.code(terms, statement.claim) }
    }
}

/// An argument for each lemma, before those that use it, and then for each of `checks`.
pub(crate) fn arguments(
    terms: &mut Terms,
    checks: &[((Check, Span), Theorem)],
    params: &[(Term, String)],
) -> Vec<Argument> {
    let mut outline = Outline { terms, lemmas: Vec::new(), arguments: Vec::new() };
    let checks = checks
        .iter()
        .map(|(check, theorem)| outline.argument(theorem, Names::with(params.to_vec()), Some(*check)))
        .collect_vec();

    outline.arguments.into_iter().chain(checks).collect()
}

struct Outline<'t, 'a> {
    terms: &'t mut Terms<'a>,
    lemmas: Vec<Theorem>,
    arguments: Vec<Argument>,
}

impl Outline<'_, '_> {
    fn argument(&mut self, theorem: &Theorem, mut names: Names, check: Option<(Check, Span)>) -> Argument {
        let lemma = check.is_none().then(|| names.claim(self.terms, theorem.goal().statement()));

        // An induction follows a simplification, and is followed by its cases.
        if let [induction] = theorem.premises()
            && let (&Step::Induction(measure), [split]) = (induction.step(), induction.premises())
            && let Step::Cases(subject, values) = split.step()
        {
            let (mut cases, mut before) = (Vec::new(), Case::default());
            self.note_step(theorem, &mut before);

            for (&value, premise) in values.iter().zip(split.premises()) {
                let condition = match value {
                    Term::TRUE => names.code(self.terms, *subject),
                    Term::FALSE => names.code(self.terms, *subject).negated(),
                    _ => names.code(self.terms, *subject).equals(names.code(self.terms, value)),
                };
                let mut case = Case { condition: Some(condition), ..before.clone() };

                self.note_all(premise, &mut case);
                cases.push(case);
            }

            let is_on_sizes =
                self.terms.subterms(&[measure]).into_iter().any(|own| self.terms.head(own) == Head::Size);
            let induction = names.code(self.terms, if is_on_sizes { *subject } else { measure });
            return Argument { lemma, check, induction: Some(induction), cases };
        }

        let mut case = Case::default();
        self.note_all(theorem, &mut case);
        Argument { lemma, check, induction: None, cases: vec![case] }
    }

    fn note_all(&mut self, theorem: &Theorem, case: &mut Case) {
        self.note_step(theorem, case);
        theorem.premises().iter().for_each(|premise| self.note_all(premise, case));
    }

    fn note_step(&mut self, theorem: &Theorem, case: &mut Case) {
        let used = match theorem.step() {
            Step::Simplification(used) => used.as_slice(),
            Step::Lemma(lemma) => std::slice::from_ref(lemma),
            step => {
                case.uses_hypothesis |= matches!(step, Step::Hypothesis);
                case.uses_solver |= matches!(step, Step::Solver);
                &[]
            }
        };

        for lemma in used.iter().filter(|lemma| !matches!(lemma.step(), Step::Contract)) {
            let position = self.lemmas.iter().position(|known| known.is(lemma)).unwrap_or_else(|| {
                let argument = self.argument(lemma, Names::default(), None);

                self.arguments.push(argument);
                self.lemmas.push(lemma.clone());
                self.lemmas.len() - 1
            });

            if let Err(place) = case.lemmas.binary_search(&position) {
                case.lemmas.insert(place, position);
            }
        }
    }
}
