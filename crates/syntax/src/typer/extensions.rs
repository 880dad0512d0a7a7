//! Members that a type does not have: extension methods, or else an error.

use margay_ir::{Expr, FunId, Type, TypeMap, Var};

use super::calls::Call;
use super::{Checked, Env, Typer, error, not_found, unsupported};
use crate::ast::Ident;
use crate::symbols::{Binding, ModuleId};

const OF_ALL: &str =
    "toString hashCode equals copy eq ne getClass ordinal productArity productPrefix synchronized";

const OF_NUMBERS: &str = "& /% << >> ^ bitCount bitLength compare compareTo doubleValue gcd intValue isProbablePrime \
                          isValidInt longValue modInverse modPow pow sign signum testBit to toBinaryString toDouble \
                          toFloat toHexString toLong toShort unary_~ until | isDigit isLetter isLower isUpper toLower toUpper";

/// Of the collections, strings, tuples and functions in the libraries of Scala, Leon and Stainless.
const OF_CONTAINERS: &str = "+ ++: - -- +: :+ :++ appended appendedAll charAt chunks collect collectFirst combinations \
    concat contains containsSlice corresponds count curried diff distinct distinctBy drop dropRight dropWhile empty \
    endsWith evenSplit excl exists filter filterNot find findLast flatMap flatten fold foldLeft foldRight forall foreach \
    get groupBy groupMap grouped head headOption ilength iapply incl indexOf indexWhere indices init inits insertAt \
    intersect isDefinedAt isEmpty isize iterator keySet keys knownSize last lastIndexOf lastOption left length \
    lengthCompare lift map mapValues max maxBy maxOption merge min minBy minOption mkString nonEmpty orElse orNull \
    padTo partition patch permutations prepended prependedAll product reduce reduceLeft reduceOption reduceRight replace \
    replaceAt reverse reverse_::: right rotate sameElements scan scanLeft scanRight size sizeCompare slice sliding sortBy \
    sortWith sorted span split splitAt startsWith subsets substring sum swap tail tails take takeRight takeWhile toArray \
    toLeft toList toMap toRight toSeq toSet toVector transpose trim tupled union unzip updated values view withFilter zip \
    zipAll zipWithIndex";

fn lists(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

impl<'a> Typer<'a> {
    pub(super) fn extension_member(
        &mut self,
        receiver: Expr,
        ty: &Type,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Expr> {
        if matches!(ty, Type::Unknown(_)) {
            return error(call.span, "cannot tell the type of this value; write it down");
        }

        // A real member wins over the user's extension, even where it is not modelled.
        let is_real = self.is_unmodelled_member(ty, &name.name);
        for mut candidates in self.extensions(ty, name, call.env) {
            candidates.retain(|&id| (self.program[id].flags.bundled || !is_real) && self.extends(id, ty));
            match *candidates.as_slice() {
                [] => {}
                [only] => return self.call_function(only, Some(receiver), call),
                _ => return unsupported(name.span, "a call that fits several extension methods"),
            }
        }

        let shown = self.show(ty, call.env.scope);
        let may_be_real = matches!(
            ty,
            Type::String | Type::Char | Type::Set(_) | Type::Bag(_) | Type::Map(..) | Type::Function(..)
        );
        match ty.class() {
            None if &*name.name == "apply" => error(call.span, format!("a `{shown}` takes no arguments")),
            _ if is_real || may_be_real => unsupported(name.span, &format!("`{}` on a `{shown}`", name.name)),
            class => {
                let ancestors = class.into_iter().flat_map(|class| self.program.ancestors(class));
                let members = ancestors.flat_map(|class| {
                    let fields = self.program[class].fields.iter().map(|field| &field.name);
                    fields.chain(self.symbols.class(class).methods.keys())
                });
                not_found(name, format!("`{shown}` has no member `{}`", name.name), members.cloned())
            }
        }
    }

    fn is_unmodelled_member(&self, ty: &Type, name: &str) -> bool {
        lists(OF_ALL, name)
            || match ty {
                Type::Class(class, _) => self.is_bundled(*class) && lists(OF_CONTAINERS, name),
                Type::BigInt | Type::Int | Type::Byte | Type::Char => lists(OF_NUMBERS, name),
                Type::Param(_) | Type::Boolean | Type::Unit => false,
                _ => lists(OF_CONTAINERS, name),
            }
    }

    /// The extension methods of that name: first those in scope, then those beside the receiver's class.
    fn extensions(&self, ty: &Type, name: &Ident, env: Env) -> [Vec<FunId>; 2] {
        let member =
            |module: ModuleId, name: &str| self.symbols.modules[module.0].names.terms.get(name).cloned();
        let methods = |binding: Option<Binding>| match binding {
            Some(Binding::Functions(all)) => {
                all.into_iter().filter(|&id| self.symbols.signature(id).extension.is_some()).collect()
            }
            _ => Vec::new(),
        };

        let mut modules = Vec::new();
        for class in ty.class().into_iter().flat_map(|class| self.program.ancestors(class)) {
            let around = self.symbols.class(class).module;
            let companion = member(around, &self.program[class].name).and_then(|binding| match binding {
                Binding::Module(companion) => Some(companion),
                _ => None,
            });
            modules.extend(
                [around]
                    .into_iter()
                    .chain(companion)
                    .filter(|module| !modules.contains(module))
                    .collect::<Vec<_>>(),
            );
        }

        let beside = modules.into_iter().flat_map(|module| methods(member(module, &name.name))).collect();
        [methods(self.symbols.term(&self.program, env.scope, &name.name)), beside]
    }

    /// Whether a value of type `ty` can be the receiver. One that could not be declared has a reason to give.
    fn extends(&mut self, extension: FunId, ty: &Type) -> bool {
        let function = &self.program[extension];
        let Some(receiver) = function.params.first() else { return true };
        let types: Vec<Type> = function.type_params.iter().map(|_| self.unknowns.fresh()).collect();

        let mark = self.unknowns.mark();
        let fits = self.unknowns.conforms(
            &self.program,
            ty,
            &TypeMap::new(&function.type_params, &types).apply(&receiver.ty),
        );
        self.unknowns.undo(mark);
        fits
    }

    /// The receiver that Scala supplies for a bare `name`: `this` for `copy`, and inside an `extension` its
    /// parameter for the other methods of that extension.
    pub(super) fn unwritten_receiver(&self, name: &Ident, env: Env) -> Option<Var> {
        let around =
            std::iter::successors(Some(env.function), |id| self.bodies[id.0 as usize].owner.function);
        let extension = around.filter_map(|id| Some((id, self.symbols.signature(id).extension?))).next();
        if extension.is_none() && &*name.name != "copy" {
            return None;
        }

        match (self.symbols.term(&self.program, env.scope, &name.name), extension) {
            (None, _) if &*name.name == "copy" => self.this(env).map(|(_, this)| this),
            (Some(Binding::Functions(all)), Some((id, own)))
                if all.iter().any(|&other| self.symbols.signature(other).extension == Some(own)) =>
            {
                self.program[id].params.first().cloned()
            }
            _ => None,
        }
    }
}
