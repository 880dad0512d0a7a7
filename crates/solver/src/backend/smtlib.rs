//! SMT-LIB text, for Z3 or cvc5 in a child process.

use itertools::Itertools;
use margay_ir::Cancel;
use num_bigint::BigInt;

use super::process::Process;
use super::{Answer, Backend};
use crate::sorts::{Sort, SortId};
use crate::terms::{Arith, FloatOp, Head, Term, Terms};
use crate::{Error, Result};

/// Sets and step limits are not standard.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Z3,
    Cvc5,
}

pub struct SmtLib {
    dialect: Dialect,
    process: Process,
    /// Commands not yet sent.
    script: String,
    /// How many datatypes and terms have names in the solver, and the symbols that it knows.
    datatypes: usize,
    named: usize,
    symbols: rustc_hash::FxHashSet<u32>,
}

impl SmtLib {
    pub fn new(dialect: Dialect, cancel: &Cancel) -> Result<Self> {
        let (process, options) = match dialect {
            Dialect::Z3 => {
                (Process::start("z3", &["-in", "-smt2"], cancel)?, "(set-option :smt.arith.solver 2)")
            }
            Dialect::Cvc5 => (
                Process::start("cvc5", &["--lang=smt2", "--incremental", "--strings-exp"], cancel)?,
                "(set-logic ALL)",
            ),
        };
        let script = format!(
            "(set-option :produce-models true)\n(set-option :global-declarations true)\n{options}\n(push 1)\n"
        );
        Ok(Self { dialect, process, script, datatypes: 0, named: 0, symbols: Default::default() })
    }

    fn command(&mut self, command: String) {
        self.script = std::mem::take(&mut self.script) + &command + "\n";
    }

    fn ask(&mut self, command: String) -> Result<String> {
        self.command(command);
        self.process.ask(&std::mem::take(&mut self.script))
    }

    fn sort(&self, terms: &Terms, sort: SortId) -> String {
        match terms.sorts[sort] {
            Sort::Bool => "Bool".into(),
            Sort::Integer => "Int".into(),
            Sort::Real => "Real".into(),
            Sort::Float => "Float64".into(),
            Sort::Bits(width) => format!("(_ BitVec {width})"),
            Sort::Text if terms.sorts.has_no_bits => "(Seq Int)".into(),
            Sort::Text => "(Seq (_ BitVec 16))".into(),
            Sort::Data(datatype) => format!("D{datatype}"),
            Sort::Set(element) if self.dialect == Dialect::Z3 => {
                format!("(Array {} Bool)", self.sort(terms, element))
            }
            Sort::Set(element) => format!("(Set {})", self.sort(terms, element)),
            Sort::Array(key, value) => {
                format!("(Array {} {})", self.sort(terms, key), self.sort(terms, value))
            }
        }
    }

    /// Names every term there is. Nothing can be declared between a check and the reading of its model.
    fn declare_all(&mut self, terms: &Terms) {
        while let Some(batch) =
            terms.sorts.datatypes.get(self.datatypes).map(|datatype| datatype.batch.clone())
        {
            let constructors = |index: usize| {
                let constructor = |(variant, fields): (usize, &Vec<SortId>)| {
                    let fields = fields.iter().enumerate().map(|(field, &sort)| {
                        format!(" (D{index}_{variant}_{field} {})", self.sort(terms, sort))
                    });
                    format!("(D{index}_{variant}{})", fields.collect::<String>())
                };
                format!(
                    "({})",
                    terms.sorts.datatypes[index].variants.iter().enumerate().map(constructor).join(" ")
                )
            };
            let names = batch.clone().map(|index| format!("(D{index} 0)")).join(" ");
            self.command(format!(
                "(declare-datatypes ({names}) ({}))",
                batch.clone().map(constructors).join(" ")
            ));
            self.datatypes = batch.end;
        }

        while self.named < terms.count() {
            let term = Term(self.named as u32);
            let (node, sort) = (&terms[term], self.sort(terms, terms.sort(term)));

            if let Head::Symbol(symbol) = node.head
                && self.symbols.insert(symbol)
            {
                let domain = node.args.iter().map(|&arg| self.sort(terms, terms.sort(arg))).join(" ");
                self.command(format!("(declare-fun s{symbol} ({domain}) {sort})"));
            }
            if !node.args.is_empty() {
                self.command(format!("(define-fun t{} () {sort} {})", term.0, self.text(terms, term)));
            }
            self.named += 1;
        }
    }

    fn text(&self, terms: &Terms, term: Term) -> String {
        let node = &terms[term];
        if (term.0 as usize) < self.named && !node.args.is_empty() {
            return format!("t{}", term.0);
        }

        let mut args: Vec<String> = node.args.iter().map(|&arg| self.text(terms, arg)).collect();
        if self.dialect == Dialect::Cvc5 && matches!(node.head, Head::Insert | Head::Member) {
            args.reverse();
        }
        if self.dialect == Dialect::Z3 && node.head == Head::Insert {
            args.push("true".into());
        }
        let head = self.head(terms, term);
        if args.is_empty() { head } else { format!("({head} {})", args.join(" ")) }
    }

    fn head(&self, terms: &Terms, term: Term) -> String {
        let node = &terms[term];
        let first = node.args.first().map_or(node.sort, |&arg| terms.sort(arg));
        let own = || self.sort(terms, node.sort);
        let by_dialect =
            |z3: &str, cvc5: &str| if self.dialect == Dialect::Z3 { z3 } else { cvc5 }.to_string();

        match (&node.head, terms.sorts[node.sort], terms.sorts[first]) {
            (Head::Truth(truth), ..) => truth.to_string(),
            (Head::Number(value), Sort::Bits(width), _) => format!("(_ bv{value} {width})"),
            (Head::Number(value), ..) if *value < BigInt::ZERO => format!("(- {})", -value),
            (Head::Number(value), ..) => value.to_string(),
            (Head::Symbol(symbol), ..) => format!("s{symbol}"),
            (Head::Not, ..) => "not".into(),
            (Head::And, ..) => "and".into(),
            (Head::Or, ..) => "or".into(),
            (Head::Ite, ..) => "ite".into(),
            (Head::Eq, ..) => "=".into(),
            (Head::Arith(Arith::Div), Sort::Real, _) => "/".into(),
            (Head::Arith(op), _, operands) => {
                arithmetic(*op, matches!(operands, Sort::Integer | Sort::Real)).into()
            }
            (Head::ToReal, ..) => "to_real".into(),
            (Head::Floor, ..) => "to_int".into(),
            (Head::Float(op), ..) => float(*op).into(),
            (Head::Resize(signed), Sort::Bits(to), Sort::Bits(from)) if from < to => {
                format!("(_ {}_extend {})", if *signed { "sign" } else { "zero" }, to - from)
            }
            (Head::Resize(_), Sort::Bits(to), _) => format!("(_ extract {} 0)", to - 1),
            (Head::ToBits, Sort::Bits(width), _) => format!("(_ int2bv {width})"),
            (Head::Resize(_) | Head::ToBits, ..) => "ill-sorted".into(),
            (Head::ToInteger, ..) => by_dialect("bv2int", "bv2nat"),
            (Head::Construct(variant), ..) => format!("{}_{variant}", own()),
            (Head::Test(variant), ..) => format!("(_ is {}_{variant})", self.sort(terms, first)),
            (Head::Select(variant, field), ..) => format!("{}_{variant}_{field}", self.sort(terms, first)),
            (Head::EmptySet, ..) => {
                by_dialect(&format!("((as const {}) false)", own()), &format!("(as set.empty {})", own()))
            }
            (Head::Insert, ..) => by_dialect("store", "set.insert"),
            (Head::Member, ..) => by_dialect("select", "set.member"),
            (Head::Union, ..) => by_dialect("union", "set.union"),
            (Head::Intersection, ..) => by_dialect("intersection", "set.inter"),
            (Head::Difference, ..) => by_dialect("setminus", "set.minus"),
            (Head::ConstantArray, ..) => format!("(as const {})", own()),
            (Head::Read, ..) => "select".into(),
            (Head::Write, ..) => "store".into(),
            (Head::EmptyText, ..) => format!("(as seq.empty {})", own()),
            (Head::Character, ..) => "seq.unit".into(),
            (Head::Concat, ..) => "seq.++".into(),
            (Head::Length, ..) => "seq.len".into(),
            (Head::CharacterAt, ..) => "seq.nth".into(),
        }
    }
}

fn arithmetic(op: Arith, is_integer: bool) -> &'static str {
    let (integer, bits) = match op {
        Arith::Add => ("+", "bvadd"),
        Arith::Sub => ("-", "bvsub"),
        Arith::Mul => ("*", "bvmul"),
        Arith::Div => ("div", "bvsdiv"),
        Arith::Rem => ("mod", "bvsrem"),
        Arith::Lt => ("<", "bvslt"),
        Arith::Le => ("<=", "bvsle"),
        Arith::And => return "bvand",
        Arith::Or => return "bvor",
        Arith::Xor => return "bvxor",
        Arith::ShiftLeft => return "bvshl",
        Arith::ShiftRight => return "bvashr",
        Arith::ShiftRightUnsigned => return "bvlshr",
    };
    if is_integer { integer } else { bits }
}

/// With the rounding mode, where that is the first operand.
fn float(op: FloatOp) -> &'static str {
    match op {
        FloatOp::FromBits => "(_ to_fp 11 53)",
        FloatOp::FromSigned => "(_ to_fp 11 53) RNE",
        FloatOp::Add => "fp.add RNE",
        FloatOp::Sub => "fp.sub RNE",
        FloatOp::Mul => "fp.mul RNE",
        FloatOp::Div => "fp.div RNE",
        FloatOp::Sqrt => "fp.sqrt RNE",
    }
}

/// The value in the reply `((term value))`. One that the solver left unevaluated counts as 0.
fn scalar(reply: &str) -> BigInt {
    let spaced = reply.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<&str> = spaced.split_whitespace().collect();

    let (digits, radix) = match words.as_slice() {
        [.., "true", ")", ")"] => ("1".into(), 10),
        [.., "(", "-", number, ")", ")", ")"] => (format!("-{number}"), 10),
        [.., word, ")", ")"] if word.starts_with("#x") => (word[2..].into(), 16),
        [.., word, ")", ")"] if word.starts_with("#b") => (word[2..].into(), 2),
        [.., word, ")", ")"] => (word.to_string(), 10),
        _ => (String::new(), 10),
    };
    BigInt::parse_bytes(digits.as_bytes(), radix).unwrap_or_default()
}

impl Backend for SmtLib {
    fn clear(&mut self) -> Result<()> {
        self.command("(pop 1)\n(push 1)".into());
        Ok(())
    }

    fn assert(&mut self, terms: &Terms, formula: Term) -> Result<()> {
        self.declare_all(terms);
        self.command(format!("(assert {})", self.text(terms, formula)));
        Ok(())
    }

    fn check(&mut self, terms: &Terms, assumptions: &[Term], steps: u32, _: &Cancel) -> Result<Answer> {
        self.declare_all(terms);
        let literal = |&term: &Term| match terms[term].head {
            Head::Not => format!("(not {})", self.text(terms, terms[term].args[0])),
            _ => self.text(terms, term),
        };
        let check = format!("(check-sat-assuming ({}))", assumptions.iter().map(literal).join(" "));

        // Z3 would count its other commands against the limit too. A step of cvc5's takes much longer.
        let reply = self.ask(match self.dialect {
            Dialect::Z3 => format!("(set-option :rlimit {steps})\n{check}\n(set-option :rlimit 0)"),
            Dialect::Cvc5 => format!("(set-option :reproducible-resource-limit {})\n{check}", steps / 8),
        })?;

        match reply.trim() {
            "sat" => Ok(Answer::Sat),
            "unsat" => Ok(Answer::Unsat),
            other if other.starts_with("unknown") => Ok(Answer::Unknown),
            other => {
                Err(Error::Backend(format!("it answered `{}`", other.lines().next().unwrap_or_default())))
            }
        }
    }

    fn values(&mut self, terms: &Terms, scalars: &[Term]) -> Result<Vec<BigInt>> {
        const SEPARATOR: &str = "next-value";

        let requests = scalars
            .iter()
            .map(|&term| format!("(get-value ({}))\n(echo \"{SEPARATOR}\")", self.text(terms, term)))
            .join("\n");
        let reply = self.ask(requests)?.replace('"', "");
        let values: Vec<BigInt> = reply.split(SEPARATOR).take(scalars.len()).map(scalar).collect();
        if values.len() == scalars.len() {
            Ok(values)
        } else {
            Err(Error::Backend("it gave no model".into()))
        }
    }
}
