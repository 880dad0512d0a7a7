//! Z3, in this process.
//!
//! The `z3` crate's constructors all use one context per thread, whose history would make answers depend
//! on which tasks a thread ran before. So each back end has a context of its own, and builds terms through
//! the C interface; the crate owns the context and counts references.
//!
//! Safety, for every block here: each pointer passed to Z3 belongs to `self.context`, and is kept alive
//! by `self.kept` or by an explicit reference. Z3 reports ill-sorted arguments by returning null.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};

use margay_ir::Cancel;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use z3::Context;
use z3::ast::{Ast, Dynamic};
use z3_sys::*;

use super::{Answer, Backend};
use crate::sorts::{Sort, SortId};
use crate::terms::{Arith, FloatOp, Head, Term, Terms};
use crate::{Error, Result};

struct Variant {
    constructor: Z3_func_decl,
    tester: Z3_func_decl,
    selectors: Vec<Z3_func_decl>,
}

pub struct Native {
    raw: Z3_context,
    solver: Z3_solver,
    model: Option<Z3_model>,
    steps: u32,
    /// What has been asserted since the last `clear`.
    assertions: Vec<Z3_ast>,
    /// Whether an exception ended the last check, so that `solver` must not be used again.
    is_cut_short: bool,
    sorts: FxHashMap<SortId, Z3_sort>,
    variants: FxHashMap<SortId, Vec<Variant>>,
    symbols: FxHashMap<u32, Z3_func_decl>,
    terms: FxHashMap<Term, Z3_ast>,
    kept: Vec<Dynamic>,
    context: Context,
}

// SAFETY: a Z3 context may move between threads, and every reference to this one is inside this struct.
unsafe impl Send for Native {}

struct Interrupter(Z3_context);

// SAFETY: `Z3_interrupt` may be called from any thread.
unsafe impl Send for Interrupter {}
// SAFETY: as for `Send`.
unsafe impl Sync for Interrupter {}

impl Interrupter {
    fn interrupt(&self) {
        // SAFETY: the hook that holds this is removed before `check` returns, so the context is alive.
        unsafe { Z3_interrupt(self.0) }
    }
}

fn given<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(|| Error::Backend("Z3 refused a request".into()))
}

/// The plain solver skips the tactics that take Z3 most time to set up.
fn new_solver(context: Z3_context) -> Result<Z3_solver> {
    // SAFETY: see the top of the file.
    unsafe {
        let solver = given(Z3_mk_simple_solver(context))?;
        Z3_solver_inc_ref(context, solver);
        Ok(solver)
    }
}

impl Native {
    pub fn new() -> Result<Self> {
        // SAFETY: the configuration outlives its only use, and `Context` takes over the new context.
        let (raw, context) = unsafe {
            let config = given(Z3_mk_config())?;
            let raw = Z3_mk_context_rc(config);
            Z3_del_config(config);
            let raw = given(raw)?;
            Z3_set_error_handler(raw, None);
            (raw, Context::from_raw(raw))
        };

        let (assertions, sorts, variants, symbols, terms, kept) = Default::default();
        let mut native = Self {
            raw,
            solver: new_solver(raw)?,
            model: None,
            steps: 0,
            assertions,
            is_cut_short: false,
            sorts,
            variants,
            symbols,
            terms,
            kept,
            context,
        };
        native.prepare_solver()?;
        Ok(native)
    }

    fn prepare_solver(&mut self) -> Result<()> {
        // Z3 picks its theory solvers at the first `push`, by the parameters it has then.
        self.steps = 0;
        self.limit_steps(u32::MAX)?;
        self.push()
    }

    /// Z3 4.8.12 can end a check that is out of steps by an exception. If it is backtracking then, clauses are left
    /// with literals that no longer exist. Not even `pop` removes them, and a later check on that solver crashes.
    fn replace_solver_if_cut_short(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_cut_short) {
            return Ok(());
        }

        let old = std::mem::replace(&mut self.solver, new_solver(self.raw)?);
        // SAFETY: gives back the reference that `new_solver` took.
        unsafe { Z3_solver_dec_ref(self.raw, old) };
        self.prepare_solver()?;
        self.assertions.iter().try_for_each(|&formula| self.tell_solver(formula))
    }

    /// Z3 records a reason when it stops between two steps, and none when an exception stops it.
    fn has_no_reason_for_unknown(&self) -> bool {
        // SAFETY: Z3 gives a terminated string, which lives until the next call on this context.
        let reason = unsafe {
            let text = Z3_solver_get_reason_unknown(self.raw, self.solver);
            (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy().into_owned())
        };
        reason.is_none_or(|reason| reason == "unknown")
    }

    fn tell_solver(&self, formula: Z3_ast) -> Result<()> {
        // SAFETY: see the top of the file.
        unsafe { Z3_solver_assert(self.raw, self.solver, formula) };
        self.last_error()
    }

    fn keep(&mut self, ast: Option<Z3_ast>) -> Result<Z3_ast> {
        // SAFETY: see the top of the file.
        self.kept.push(unsafe { Dynamic::wrap(&self.context, given(ast)?) });
        given(ast)
    }

    fn keep_sort(&mut self, sort: Option<Z3_sort>) -> Result<Z3_sort> {
        // SAFETY: see the top of the file.
        self.keep(unsafe { Z3_sort_to_ast(self.raw, given(sort)?) })?;
        given(sort)
    }

    fn keep_decl(&mut self, decl: Option<Z3_func_decl>) -> Result<Z3_func_decl> {
        // SAFETY: see the top of the file.
        self.keep(unsafe { Z3_func_decl_to_ast(self.raw, given(decl)?) })?;
        given(decl)
    }

    fn name(&self, name: String) -> Result<Z3_symbol> {
        let name = given(CString::new(name).ok())?;
        // SAFETY: Z3 copies the string.
        given(unsafe { Z3_mk_string_symbol(self.raw, name.as_ptr()) })
    }

    fn sort(&mut self, terms: &Terms, id: SortId) -> Result<Z3_sort> {
        if let Some(&sort) = self.sorts.get(&id) {
            return Ok(sort);
        }

        let z3 = self.raw;
        // SAFETY: see the top of the file.
        let sort = unsafe {
            match terms.sorts[id] {
                Sort::Bool => Z3_mk_bool_sort(z3),
                Sort::Integer => Z3_mk_int_sort(z3),
                Sort::Real => Z3_mk_real_sort(z3),
                Sort::Float => Z3_mk_fpa_sort_double(z3),
                Sort::Bits(width) => Z3_mk_bv_sort(z3, width),
                Sort::Text if terms.sorts.has_no_bits => {
                    Z3_mk_seq_sort(z3, self.sort(terms, SortId::INTEGER)?)
                }
                Sort::Text => Z3_mk_seq_sort(z3, self.keep_sort(Z3_mk_bv_sort(z3, 16))?),
                Sort::Set(element) => Z3_mk_set_sort(z3, self.sort(terms, element)?),
                Sort::Array(key, value) => {
                    Z3_mk_array_sort(z3, self.sort(terms, key)?, self.sort(terms, value)?)
                }
                Sort::Data(datatype) => {
                    self.declare(terms, terms.sorts.datatypes[datatype].batch.clone())?;
                    self.sorts.get(&id).copied()
                }
            }
        };
        let sort = self.keep_sort(sort)?;
        self.sorts.insert(id, sort);
        Ok(sort)
    }

    fn declare(&mut self, terms: &Terms, batch: std::ops::Range<usize>) -> Result<()> {
        let z3 = self.raw;
        let names: Vec<Z3_symbol> =
            batch.clone().map(|index| self.name(format!("D{index}"))).collect::<Result<_>>()?;

        let mut constructors = Vec::new();
        for index in batch.clone() {
            let variants = terms.sorts.datatypes[index].variants.iter().enumerate();
            let own = variants.map(|(variant, fields)| {
                self.constructor(terms, &format!("C{index}_{variant}"), fields, &batch)
            });
            constructors.push(own.collect::<Result<Vec<_>>>()?);
        }

        // SAFETY: the arrays have the stated lengths, and Z3 fills all of `sorts` unless it reports an error.
        let sorts = unsafe {
            let lists = constructors
                .iter()
                .map(|own| given(Z3_mk_constructor_list(z3, own.len() as u32, own.as_ptr())));
            let mut lists: Vec<_> = lists.collect::<Result<_>>()?;
            let mut sorts: Vec<Option<Z3_sort>> = vec![None; names.len()];
            Z3_mk_datatypes(
                z3,
                names.len() as u32,
                names.as_ptr(),
                sorts.as_mut_ptr().cast(),
                lists.as_mut_ptr(),
            );

            let sorts: Result<Vec<Z3_sort>> = sorts.into_iter().map(|sort| self.keep_sort(sort)).collect();
            lists.into_iter().for_each(|list| Z3_del_constructor_list(z3, list));
            constructors.into_iter().flatten().for_each(|constructor| Z3_del_constructor(z3, constructor));
            sorts?
        };

        for (index, sort) in batch.zip(sorts) {
            let id = given(terms.sorts.data_sort(index))?;
            let variants = (0..)
                .zip(terms.sorts.variants(id))
                .map(|(variant, fields)| self.variant(sort, variant, fields.len()));
            let variants = variants.collect::<Result<_>>()?;
            self.variants.insert(id, variants);
            self.sorts.insert(id, sort);
        }
        Ok(())
    }

    fn constructor(
        &mut self,
        terms: &Terms,
        name: &str,
        fields: &[SortId],
        batch: &std::ops::Range<usize>,
    ) -> Result<Z3_constructor> {
        let (mut names, mut sorts, mut references) = (Vec::new(), Vec::new(), Vec::new());
        for (position, &field) in fields.iter().enumerate() {
            let reference = match terms.sorts[field] {
                Sort::Data(datatype) if batch.contains(&datatype) => Some((datatype - batch.start) as u32),
                _ => None,
            };
            names.push(self.name(format!("{name}_{position}"))?);
            sorts.push(if reference.is_some() { None } else { Some(self.sort(terms, field)?) });
            references.push(reference.unwrap_or(0));
        }

        let (own, tester) = (self.name(name.into())?, self.name(format!("is{name}"))?);
        // SAFETY: the three arrays have the stated length.
        given(unsafe {
            Z3_mk_constructor(
                self.raw,
                own,
                tester,
                names.len() as u32,
                names.as_ptr(),
                sorts.as_ptr(),
                references.as_mut_ptr(),
            )
        })
    }

    fn variant(&mut self, sort: Z3_sort, index: u32, fields: usize) -> Result<Variant> {
        let z3 = self.raw;
        // SAFETY: see the top of the file.
        unsafe {
            let selector = |field| Z3_get_datatype_sort_constructor_accessor(z3, sort, index, field);
            Ok(Variant {
                constructor: self.keep_decl(Z3_get_datatype_sort_constructor(z3, sort, index))?,
                tester: self.keep_decl(Z3_get_datatype_sort_recognizer(z3, sort, index))?,
                selectors: (0..fields as u32)
                    .map(|field| self.keep_decl(selector(field)))
                    .collect::<Result<_>>()?,
            })
        }
    }

    fn symbol(&mut self, terms: &Terms, symbol: u32, term: Term) -> Result<Z3_func_decl> {
        if let Some(&decl) = self.symbols.get(&symbol) {
            return Ok(decl);
        }

        let domain: Vec<Z3_sort> =
            terms[term].args.iter().map(|&arg| self.sort(terms, terms.sort(arg))).collect::<Result<_>>()?;
        let (name, range) = (self.name(format!("s{symbol}"))?, self.sort(terms, terms.sort(term))?);
        // SAFETY: `domain` has the stated length.
        let decl = self.keep_decl(unsafe {
            Z3_mk_func_decl(self.raw, name, domain.len() as u32, domain.as_ptr(), range)
        })?;
        self.symbols.insert(symbol, decl);
        Ok(decl)
    }

    fn term(&mut self, terms: &Terms, term: Term) -> Result<Z3_ast> {
        if let Some(&ast) = self.terms.get(&term) {
            return Ok(ast);
        }

        let args: Vec<Z3_ast> =
            terms[term].args.iter().map(|&arg| self.term(terms, arg)).collect::<Result<_>>()?;
        let ast = self.build(terms, term, &args)?;
        let ast = self.keep(ast)?;
        self.terms.insert(term, ast);
        Ok(ast)
    }

    fn build(&mut self, terms: &Terms, term: Term, args: &[Z3_ast]) -> Result<Option<Z3_ast>> {
        let (z3, node) = (self.raw, &terms[term]);
        let sort = self.sort(terms, node.sort)?;
        let first = node.args.first().map_or(node.sort, |&arg| terms.sort(arg));
        let (count, list) = (args.len() as u32, args.as_ptr());

        // SAFETY: see the top of the file; `list` has `count` elements.
        Ok(unsafe {
            match (&node.head, args, terms.sorts[node.sort]) {
                (Head::Truth(true), ..) => Z3_mk_true(z3),
                (Head::Truth(false), ..) => Z3_mk_false(z3),
                (Head::Number(value), ..) => {
                    Z3_mk_numeral(z3, given(CString::new(value.to_string()).ok())?.as_ptr(), sort)
                }
                (Head::Symbol(symbol), ..) => Z3_mk_app(z3, self.symbol(terms, *symbol, term)?, count, list),
                (Head::Not, &[a], _) => Z3_mk_not(z3, a),
                (Head::And, ..) => Z3_mk_and(z3, count, list),
                (Head::Or, ..) => Z3_mk_or(z3, count, list),
                (Head::Ite, &[a, b, c], _) => Z3_mk_ite(z3, a, b, c),
                (Head::Eq, &[a, b], _) => Z3_mk_eq(z3, a, b),
                (Head::Arith(op), &[a, b], _) if matches!(terms.sorts[first], Sort::Integer | Sort::Real) => {
                    self.integer_op(*op, a, b)
                }
                (Head::ToReal, &[a], _) => Z3_mk_int2real(z3, a),
                (Head::Floor, &[a], _) => Z3_mk_real2int(z3, a),
                (Head::Float(op), [a, rest @ ..], _) => {
                    self.float_op(*op, *a, *rest.last().unwrap_or(a), sort)?
                }
                (Head::Arith(op), &[a, b], _) => self.bits_op(*op, a, b),
                (Head::Resize(signed), &[a], Sort::Bits(to)) => match terms.sorts[first] {
                    Sort::Bits(from) if from < to && *signed => Z3_mk_sign_ext(z3, to - from, a),
                    Sort::Bits(from) if from < to => Z3_mk_zero_ext(z3, to - from, a),
                    _ => Z3_mk_extract(z3, to - 1, 0, a),
                },
                (Head::ToInteger, &[a], _) => Z3_mk_bv2int(z3, a, false),
                (Head::ToBits, &[a], Sort::Bits(width)) => Z3_mk_int2bv(z3, width, a),
                (Head::Construct(variant), ..) => {
                    Z3_mk_app(z3, self.variants[&node.sort][*variant].constructor, count, list)
                }
                (Head::Test(variant), ..) => {
                    Z3_mk_app(z3, self.variants[&first][*variant].tester, count, list)
                }
                (Head::Select(variant, field), ..) => {
                    Z3_mk_app(z3, self.variants[&first][*variant].selectors[*field], count, list)
                }
                (Head::EmptySet, _, Sort::Set(element)) => Z3_mk_empty_set(z3, self.sort(terms, element)?),
                (Head::Insert, &[set, element], _) => Z3_mk_set_add(z3, set, element),
                (Head::Member | Head::Read, &[array, key], _) => Z3_mk_select(z3, array, key),
                (Head::Union, ..) => Z3_mk_set_union(z3, count, list),
                (Head::Intersection, ..) => Z3_mk_set_intersect(z3, count, list),
                (Head::Difference, &[a, b], _) => Z3_mk_set_difference(z3, a, b),
                (Head::ConstantArray, &[value], Sort::Array(key, _)) => {
                    Z3_mk_const_array(z3, self.sort(terms, key)?, value)
                }
                (Head::Write, &[array, key, value], _) => Z3_mk_store(z3, array, key, value),
                (Head::EmptyText, ..) => Z3_mk_seq_empty(z3, sort),
                (Head::Character, &[a], _) => Z3_mk_seq_unit(z3, a),
                (Head::Concat, ..) => Z3_mk_seq_concat(z3, count, list),
                (Head::Length, &[a], _) => Z3_mk_seq_length(z3, a),
                (Head::CharacterAt, &[a, index], _) => Z3_mk_seq_nth(z3, a, index),
                _ => None,
            }
        })
    }

    fn integer_op(&self, op: Arith, a: Z3_ast, b: Z3_ast) -> Option<Z3_ast> {
        let (z3, both) = (self.raw, [a, b]);
        // SAFETY: see the top of the file.
        unsafe {
            match op {
                Arith::Add => Z3_mk_add(z3, 2, both.as_ptr()),
                Arith::Sub => Z3_mk_sub(z3, 2, both.as_ptr()),
                Arith::Mul => Z3_mk_mul(z3, 2, both.as_ptr()),
                Arith::Div => Z3_mk_div(z3, a, b),
                Arith::Rem => Z3_mk_mod(z3, a, b),
                Arith::Lt => Z3_mk_lt(z3, a, b),
                Arith::Le => Z3_mk_le(z3, a, b),
                _ => None,
            }
        }
    }

    fn float_op(&mut self, op: FloatOp, a: Z3_ast, b: Z3_ast, sort: Z3_sort) -> Result<Option<Z3_ast>> {
        let z3 = self.raw;
        // SAFETY: see the top of the file.
        unsafe {
            let nearest = self.keep(Z3_mk_fpa_rne(z3))?;
            Ok(match op {
                FloatOp::FromBits => Z3_mk_fpa_to_fp_bv(z3, a, sort),
                FloatOp::FromSigned => Z3_mk_fpa_to_fp_signed(z3, nearest, a, sort),
                FloatOp::Add => Z3_mk_fpa_add(z3, nearest, a, b),
                FloatOp::Sub => Z3_mk_fpa_sub(z3, nearest, a, b),
                FloatOp::Mul => Z3_mk_fpa_mul(z3, nearest, a, b),
                FloatOp::Div => Z3_mk_fpa_div(z3, nearest, a, b),
                FloatOp::Sqrt => Z3_mk_fpa_sqrt(z3, nearest, a),
            })
        }
    }

    fn bits_op(&self, op: Arith, a: Z3_ast, b: Z3_ast) -> Option<Z3_ast> {
        let make = match op {
            Arith::Add => Z3_mk_bvadd,
            Arith::Sub => Z3_mk_bvsub,
            Arith::Mul => Z3_mk_bvmul,
            Arith::Div => Z3_mk_bvsdiv,
            Arith::Rem => Z3_mk_bvsrem,
            Arith::Lt => Z3_mk_bvslt,
            Arith::Le => Z3_mk_bvsle,
            Arith::And => Z3_mk_bvand,
            Arith::Or => Z3_mk_bvor,
            Arith::Xor => Z3_mk_bvxor,
            Arith::ShiftLeft => Z3_mk_bvshl,
            Arith::ShiftRight => Z3_mk_bvashr,
            Arith::ShiftRightUnsigned => Z3_mk_bvlshr,
        };
        // SAFETY: see the top of the file.
        unsafe { make(self.raw, a, b) }
    }

    fn push(&mut self) -> Result<()> {
        // SAFETY: see the top of the file.
        unsafe { Z3_solver_push(self.raw, self.solver) };
        self.last_error()
    }

    fn forget_model(&mut self) {
        if let Some(model) = self.model.take() {
            // SAFETY: gives back the reference that `model` took.
            unsafe { Z3_model_dec_ref(self.raw, model) }
        }
    }

    fn model(&mut self) -> Result<Z3_model> {
        if self.model.is_none() {
            // SAFETY: see the top of the file.
            unsafe {
                let model = given(Z3_solver_get_model(self.raw, self.solver))?;
                Z3_model_inc_ref(self.raw, model);
                self.model = Some(model);
            }
        }
        given(self.model)
    }

    fn limit_steps(&mut self, steps: u32) -> Result<()> {
        if std::mem::replace(&mut self.steps, steps) == steps {
            return Ok(());
        }

        let (limit, ctrl_c) = (self.name("rlimit".into())?, self.name("ctrl_c".into())?);
        // The default arithmetic solver all but ignores the step limit on products of variables.
        let arithmetic = self.name("arith.solver".into())?;
        // SAFETY: see the top of the file. Z3 must leave signal handlers alone, which threads share.
        unsafe {
            let params = given(Z3_mk_params(self.raw))?;
            Z3_params_inc_ref(self.raw, params);
            Z3_params_set_uint(self.raw, params, limit, steps);
            Z3_params_set_uint(self.raw, params, arithmetic, 2);
            Z3_params_set_bool(self.raw, params, ctrl_c, false);
            Z3_solver_set_params(self.raw, self.solver, params);
            Z3_params_dec_ref(self.raw, params);
        }
        self.last_error()
    }

    /// An assertion or a `pop` that silently failed could turn into a wrong answer.
    fn last_error(&self) -> Result<()> {
        // SAFETY: the message is a C string that lives until the next call, and is copied at once.
        unsafe {
            match Z3_get_error_code(self.raw) {
                ErrorCode::Ok => Ok(()),
                code => Err(Error::Backend(
                    CStr::from_ptr(Z3_get_error_msg(self.raw, code)).to_string_lossy().into(),
                )),
            }
        }
    }

    fn value(&mut self, terms: &Terms, scalar: Term) -> Result<BigInt> {
        let (z3, model, ast) = (self.raw, self.model()?, self.term(terms, scalar)?);
        let mut value = ast;

        // SAFETY: `value` is a valid place for the result, and the numeral is copied before the next call.
        let number = unsafe {
            if !Z3_model_eval(z3, model, ast, true, &mut value) {
                return Err(Error::Backend("Z3 could not evaluate its model".into()));
            }
            let value = Dynamic::wrap(&self.context, value);

            match Z3_get_bool_value(z3, value.get_z3_ast()) {
                Z3_L_TRUE => Some(1.into()),
                _ if terms.sort(scalar) == SortId::BOOL => Some(0.into()),
                _ if !Z3_is_numeral_ast(z3, value.get_z3_ast()) => Some(0.into()),
                _ => CStr::from_ptr(Z3_get_numeral_string(z3, value.get_z3_ast()))
                    .to_string_lossy()
                    .parse()
                    .ok(),
            }
        };
        given(number)
    }
}

impl Backend for Native {
    fn clear(&mut self) -> Result<()> {
        self.forget_model();
        self.assertions.clear();
        self.replace_solver_if_cut_short()?;

        // SAFETY: see the top of the file. One scope is always open.
        unsafe { Z3_solver_pop(self.raw, self.solver, 1) };
        self.last_error()?;
        self.push()
    }

    fn assert(&mut self, terms: &Terms, formula: Term) -> Result<()> {
        self.replace_solver_if_cut_short()?;
        let formula = self.term(terms, formula)?;
        self.assertions.push(formula);
        self.tell_solver(formula)
    }

    fn check(&mut self, terms: &Terms, assumptions: &[Term], steps: u32, cancel: &Cancel) -> Result<Answer> {
        self.forget_model();
        self.replace_solver_if_cut_short()?;
        self.limit_steps(steps)?;
        let assumptions: Vec<Z3_ast> =
            assumptions.iter().map(|&literal| self.term(terms, literal)).collect::<Result<_>>()?;

        let interrupter = Interrupter(self.raw);
        let _hook = cancel.on_cancel(move || interrupter.interrupt());
        if cancel.is_cancelled() {
            return Ok(Answer::Unknown);
        }

        // SAFETY: `assumptions` has the stated length.
        let answer = unsafe {
            Z3_solver_check_assumptions(self.raw, self.solver, assumptions.len() as u32, assumptions.as_ptr())
        };
        self.is_cut_short = answer == Z3_L_UNDEF && self.has_no_reason_for_unknown();

        Ok(match answer {
            _ if cancel.is_cancelled() => Answer::Unknown,
            Z3_L_TRUE => Answer::Sat,
            Z3_L_FALSE => Answer::Unsat,
            _ => Answer::Unknown,
        })
    }

    fn values(&mut self, terms: &Terms, scalars: &[Term]) -> Result<Vec<BigInt>> {
        scalars.iter().map(|&scalar| self.value(terms, scalar)).collect()
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        self.forget_model();
        // SAFETY: gives back the reference that `new_solver` took; the context is dropped after this.
        unsafe { Z3_solver_dec_ref(self.raw, self.solver) }
    }
}
