//! Operators, calls, constructors and selections.

use itertools::Itertools;
use margay_ir::{Check, ClassId, ClassKind, Comparison, Expr, FunId, Kind, Op, Type, TypeParam};
use pretty::RcDoc;

use super::inferred::{arguments_tell, is_empty_container, is_left_as_nothing};
use super::names::{class_path, escaped};
use super::sequences::elements;
use super::{Code, Doc, Printer, indented, inferred_type, is_this, level, parenthesized, text};
use crate::access::is_overloaded;
use margay_typer::{Binding, Collection, Intrinsic};

pub(crate) fn symbol(op: &Op) -> Option<&'static str> {
    Some(match op {
        Op::And => "&&",
        Op::Or => "||",
        Op::Implies => "==>",
        Op::Eq => "==",
        Op::Ne => "!=",
        Op::Lt => "<",
        Op::Le => "<=",
        Op::Gt => ">",
        Op::Ge => ">=",
        Op::Add | Op::Concat => "+",
        Op::Sub => "-",
        Op::Mul => "*",
        Op::Div => "/",
        Op::Rem => "%",
        Op::BitAnd | Op::Intersection => "&",
        Op::BitOr => "|",
        Op::BitXor => "^",
        Op::ShiftLeft => "<<",
        Op::ShiftRight => ">>",
        Op::ShiftRightUnsigned => ">>>",
        Op::Union => "++",
        Op::Difference => "--",
        _ => return None,
    })
}

/// Scala decides an operator's precedence by its first character.
pub(crate) fn precedence(operator: &str) -> u8 {
    const LOOSEST_FIRST: [&str; 8] = ["|", "^", "&", "=!", "<>", ":", "+-", "*/%"];
    let class = LOOSEST_FIRST.iter().position(|class| operator.starts_with(|first| class.contains(first)));
    level::INFIX + 1 + class.unwrap_or(LOOSEST_FIRST.len()) as u8
}

fn is_operator(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_alphanumeric() || first == '_' || first == '$')
        && !name.ends_with('=')
        && !margay_parser::needs_backquotes(name)
}

pub(super) fn infix(left: Code, operator: &str, right: Code) -> Code {
    let own = precedence(operator);

    // Operators of one precedence that associate differently cannot be mixed, and comparisons read badly.
    let (left_needs, right_needs) = match operator {
        "::" | "+:" if right.level != own || operator == "::" => (own + 1, own),
        _ if operator.contains(':') || operator.starts_with(['=', '!', '<', '>']) => (own + 1, own + 1),
        _ => (own, own + 1),
    };
    let is_mixed = |side: &Code| operator.starts_with(['=', '!']) && side.level == precedence("<");
    let (left_needs, right_needs) =
        (left_needs + u8::from(is_mixed(&left)), right_needs + u8::from(is_mixed(&right)));

    let rest = indented(RcDoc::softline().append(right.at(right_needs)));
    let level = if operator.contains(':') && operator != "::" { own - 1 } else { own };
    Code { doc: left.at(left_needs).append(format!(" {operator}")).append(rest), level }
}

impl Printer<'_> {
    pub(super) fn application(&mut self, op: &Op, operands: &[Expr], whole: &Expr, expected: bool) -> Code {
        let ty = whole.ty();
        let is_implicit =
            !whole.span().is_empty() && operands.first().is_some_and(|first| first.span() == whole.span());

        match (op, operands) {
            // The front end has put it there, and so will the compiler.
            (Op::Call(..) | Op::Convert, [operand]) if is_implicit && self.sequence_kind(ty).is_some() => {
                self.code(operand, false)
            }
            (_, [left, right]) if let Some(operator) = symbol(op) => {
                // Scala converts an Int literal to the type of the other operand.
                let converts =
                    |own: &Expr, other: &Expr| own.as_number().is_some() && other.as_number().is_none();
                let (first, second) =
                    (self.code(left, converts(left, right)), self.code(right, converts(right, left)));
                infix(first, operator, second)
            }
            (Op::Not, [operand]) => self.prefix("!", operand),
            (Op::Neg, [operand]) => self.prefix("-", operand),
            (Op::BitNot, [operand]) => self.prefix("~", operand),
            (Op::Convert, [operand]) if let Some(kind) = self.sequence_kind(ty) => {
                self.converted_sequence(operand, kind)
            }
            (Op::Convert, _) if *ty == Type::Real => self.applied(text("Real"), operands, true),
            (Op::Convert, [operand]) if *ty == Type::BigInt => {
                self.applied(text(self.big_int()), std::slice::from_ref(operand), false)
            }
            // The size of a set is an `Int` as it is written.
            (Op::Convert, [size]) if *ty == Type::Int && matches!(size.as_op(), Some((Op::Size, _))) => {
                self.code(size, false)
            }
            (Op::Convert, [operand]) => {
                Code::atom(self.selection(operand, &format!("to{}", self.type_text(ty))))
            }
            (Op::Tuple, _) => self.applied(RcDoc::nil(), operands, expected),
            (Op::Project(index), [tuple]) => Code::atom(self.selection(tuple, &format!("_{}", index + 1))),
            (Op::New(class), _)
                if let Some(special) = self.special_instance(*class, operands, whole, expected) =>
            {
                special
            }
            (Op::New(class), _) => self.construction(*class, operands, whole, expected),
            (Op::Field(class, index), [value]) => self.field(*class, *index, value),
            (Op::Is(class), [value]) => Code::atom(self.type_test("isInstanceOf", *class, value)),
            (Op::Cast(class), [value]) => Code::atom(self.type_test("asInstanceOf", *class, value)),
            (Op::Collection, _) => self.collection(operands, ty, expected),
            (Op::Size, [value]) if !matches!(value.ty(), Type::Set(_)) => {
                self.applied(text("nodeCount"), operands, false)
            }
            (Op::Size, [value]) => Code::atom(self.selection(value, "size")),
            (Op::Mod, [value, rest @ ..]) => self.method(value, "mod", rest),
            (Op::Contains, [value, rest @ ..]) => self.method(value, "contains", rest),
            (Op::Subset, [value, rest @ ..]) => self.method(value, "subsetOf", rest),
            (Op::Each(comparison), [collection, bound]) => {
                let operator = match comparison {
                    Comparison::Lt => "<",
                    Comparison::Le => "<=",
                    Comparison::Gt => ">",
                    Comparison::Ge => ">=",
                };
                let test = infix(Code::atom(text("_")), operator, self.code(bound, true));
                Code::atom(self.selection(collection, "forall").append(parenthesized(vec![test.doc])))
            }
            (Op::Update, [value, rest @ ..]) => {
                // Scala's own map would get a wider type of values, and convert nothing.
                let head = self.selection(value, "updated");
                self.applied(head, rest, false)
            }
            (Op::Remove, [value, key]) => infix(self.code(value, false), "-", self.right_operand(key, true)),
            (Op::Lookup | Op::Apply, [value, rest @ ..]) => {
                let head = self.code(value, false).at(level::ATOM);
                self.applied(head, rest, true)
            }
            (Op::Call(function, types), _) => self.call(*function, types, operands),
            (Op::Examples, [examples]) => self.code(examples, expected),
            (Op::Primitive(primitive), _) => self.primitive(*primitive, operands),
            (Op::Forall, _) => self.applied(text("forall"), operands, false),
            (Op::Try(classes), _) => self.attempt(classes, operands, whole, expected),
            (Op::Fail(Check::Thrown(thrown)), _) => {
                Code { doc: text(format!("throw new {}", thrown.name())), level: level::CONTROL }
            }
            (Op::Fail(_), _) => Code::atom(text(self.failure(ty))),
            _ => Code::atom(text(self.hole(ty))),
        }
    }

    fn prefix(&mut self, operator: &str, operand: &Expr) -> Code {
        Code { doc: text(operator).append(self.code(operand, false).at(level::ATOM)), level: level::PREFIX }
    }

    /// After an infix operator, one pair of parentheses would make a list of arguments of a tuple.
    fn right_operand(&mut self, operand: &Expr, expected: bool) -> Code {
        let code = self.code(operand, expected);
        if matches!(operand.as_op(), Some((Op::Tuple, _))) {
            Code::atom(text("(").append(code.doc).append(")"))
        } else {
            code
        }
    }

    pub(super) fn applied(&mut self, head: Doc, args: &[Expr], expected: bool) -> Code {
        Code::atom(head.append(parenthesized(args.iter().map(|arg| self.argument(arg, expected)).collect())))
    }

    pub(super) fn selection(&mut self, receiver: &Expr, name: &str) -> Doc {
        if is_this(receiver) && !is_operator(name) && self.is_own_member(name) {
            return text(escaped(name));
        }
        let mut code = self.code(receiver, false);
        // Scala 3 does not take `C().apply` for a call to the constructor.
        if name == "apply" && matches!(receiver.as_op(), Some((Op::New(_), _))) {
            code = code.ascribed(&self.type_text(&inferred_type(receiver)));
        }
        code.at(level::ATOM).append(format!(".{}", escaped(name)))
    }

    fn method(&mut self, receiver: &Expr, name: &str, args: &[Expr]) -> Code {
        let head = self.selection(receiver, name);
        self.applied(head, args, true)
    }

    fn type_test(&mut self, method: &str, class: ClassId, value: &Expr) -> Doc {
        self.selection(value, method).append(format!("[{}]", self.type_text(&value.ty().at_class(class))))
    }

    fn field(&mut self, class: ClassId, index: usize, value: &Expr) -> Code {
        let name = &self.program[class].fields[index].name;

        if self.sequence_kind(value.ty()).is_some() {
            return Code::atom(self.selection(value, name));
        }

        let access = self.symbols[class].fields[index].access;
        if !(if is_this(value) {
            self.symbols.is_accessible(access, self.scope)
        } else {
            self.symbols.is_accessible_on(access, class, self.scope)
        }) {
            return self.private_field(class, index, value);
        }
        if value.ty().class() == Some(class) {
            return Code::atom(self.selection(value, name));
        }
        Code::atom(self.type_test("asInstanceOf", class, value).append(format!(".{}", escaped(name))))
    }

    /// A pattern may bind even a private field.
    fn private_field(&mut self, class: ClassId, index: usize, value: &Expr) -> Code {
        let name = escaped(&self.program[class].fields[index].name.to_lowercase());
        let mut parts =
            (0..self.program[class].fields.len()).map(|position| if position == index { &name } else { "_" });
        let case =
            format!(" match {{ case {}({}) => {name} }}", self.constructor_name(class), parts.join(", "));
        Code { doc: self.code(value, false).at(level::PREFIX).append(case), level: level::CONTROL }
    }

    fn type_arguments(&self, types: &[Type]) -> String {
        if types.is_empty() {
            String::new()
        } else {
            format!("[{}]", types.iter().map(|ty| self.type_text(ty)).join(", "))
        }
    }

    /// The type arguments, unless scalac can infer them, and the arguments.
    fn generic_arguments(
        &mut self,
        params: &[TypeParam],
        types: &[Type],
        formals: &[Type],
        args: &[Expr],
        known: bool,
    ) -> (String, Vec<Doc>) {
        let inferred = !known && arguments_tell(params, types, formals, args);
        let is_generic = |formal: &Type| {
            formal.exists(&|part| matches!(part, Type::Param(param) if params.contains(param)))
        };

        let mut docs = Vec::new();
        for (formal, arg) in formals.iter().zip(args) {
            let is_container = is_empty_container(arg) && !matches!(formal, Type::Param(_));
            docs.push(self.argument(arg, !inferred || !is_generic(formal) || is_container));
        }
        (if known || inferred { String::new() } else { self.type_arguments(types) }, docs)
    }

    fn construction(&mut self, class: ClassId, args: &[Expr], whole: &Expr, expected: bool) -> Code {
        let is_plain = self.symbols[class].is_plain && self.program[class].kind == ClassKind::Case;
        let name =
            if is_plain { class_path(self.symbols, self.scope, class) } else { self.constructor_name(class) };
        let declared = &self.program[class];
        if declared.kind == ClassKind::Object {
            return Code::atom(text(name));
        }

        let types: Vec<Type> = whole.ty().parts().into_iter().cloned().collect();
        if let Some(elements) = self.list_elements(whole) {
            return self.literal_of("List", &elements, &types, expected);
        }

        if let ([first, rest], "::") = (args, name.as_str()) {
            return infix(self.code(first, false), "::", self.code(rest, false));
        }

        let formals: Vec<Type> = declared.fields.iter().map(|field| field.ty.clone()).collect();
        let (params, written) =
            (self.symbols.written(class, &declared.type_params), self.symbols.written(class, &types));

        let (needed, their_types): (Vec<TypeParam>, Vec<Type>) = (0..types.len())
            .filter(|&position| !is_left_as_nothing(declared, position))
            .map(|position| (declared.type_params[position].clone(), types[position].clone()))
            .unzip();

        let (types, args) = match arguments_tell(&needed, &their_types, &formals, args) {
            true => self.generic_arguments(&needed, &their_types, &formals, args, expected),
            false => self.generic_arguments(&params, &written, &formals, args, expected),
        };
        // The companion's own `apply` may do anything.
        let has_own_apply = matches!(
            self.symbols.term_in(self.symbols[class].companion, "apply"),
            Some(Binding::Functions(_) | Binding::Unsupported(_))
        );
        let keyword =
            if is_plain || (has_own_apply && !self.symbols[class].is_bundled) { "new " } else { "" };
        Code::atom(text(format!("{keyword}{name}{types}")).append(parenthesized(args)))
    }

    /// The elements of a whole, non-empty list of the bundled library, where `List(..)` can build it.
    fn list_elements(&self, list: &Expr) -> Option<Vec<Expr>> {
        let Binding::Module(companion) = self.symbols.term(self.scope, "List")? else {
            return None;
        };
        let builds_lists = match self.symbols.term_in(companion, "apply") {
            Some(Binding::Functions(overloads)) => {
                overloads.iter().any(|&id| self.symbols[id].intrinsic == Some(Intrinsic::List))
            }
            _ => false,
        };

        let mut elements = Vec::new();
        let mut rest = list;
        loop {
            match rest.as_op()? {
                (Op::New(class), _)
                    if !builds_lists
                        || Some(self.symbols[*class].module) != self.symbols.module_parent(companion)
                        || !self.symbols[*class].is_bundled =>
                {
                    return None;
                }
                (Op::New(_), [first, others]) => {
                    elements.push(first.clone());
                    rest = others;
                }
                (Op::New(_), []) if !elements.is_empty() => return Some(elements),
                _ => return None,
            }
        }
    }

    /// `Name(elements)`, for a collection with the type arguments `types`.
    pub(super) fn literal_of(
        &mut self,
        name: &str,
        elements: &[Expr],
        types: &[Type],
        expected: bool,
    ) -> Code {
        let element = Type::tuple(types.to_vec());
        let are_big_numbers = element == Type::BigInt
            && elements.len() > 1
            && elements.iter().all(|own| own.as_number().is_some());
        let tells = !are_big_numbers && elements.iter().any(|own| inferred_type(own) == element);

        let types = if expected || tells { String::new() } else { self.type_arguments(types) };
        // Leon overloads `Set(..)` and `Map(..)`, so their expected type does not reach inside an element.
        let is_overloaded =
            name != "List" && self.symbols.libraries.root().is_some() && !element.is_integer();
        self.applied(text(format!("{name}{types}")), elements, (expected || !tells) && !is_overloaded)
    }

    fn collection(&mut self, operands: &[Expr], ty: &Type, expected: bool) -> Code {
        let types: Vec<Type> = ty.parts().into_iter().cloned().collect();

        match ty {
            Type::Map(..) => {
                let entries: Vec<Expr> =
                    operands.chunks(2).map(|entry| Expr::tuple(entry.to_vec())).collect();
                self.literal_of(&self.collection_name(Collection::Map), &entries, &types, expected)
            }
            Type::Bag(_) => {
                let empty = Code::atom(text(format!(
                    "{}.empty{}",
                    self.collection_name(Collection::Bag),
                    self.type_arguments(&types)
                )));
                operands.iter().fold(empty, |bag, element| infix(bag, "+", self.right_operand(element, true)))
            }
            _ => self.literal_of(&self.collection_name(Collection::Set), operands, &types, expected),
        }
    }

    /// Whether this is a generated instance of a trait, which no compiler would find.
    fn is_made_up(&self, arg: &Expr) -> bool {
        let is_outside = [self.symbols.elsewhere, self.symbols.outside].contains(&self.scope);

        is_outside && matches!(arg.as_op(), Some((Op::New(_), _)))
    }

    /// Whether the compiler passes this by itself for an implicit parameter of the standard library.
    fn is_found_unasked(&self, arg: &Expr) -> bool {
        match arg.as_op() {
            Some((Op::Call(id, _), parts)) => {
                let only_implicit = self.symbols[*id].param_lists.iter().all(|&(_, is_implicit)| is_implicit);

                only_implicit
                    && !self.program[*id].flags.method
                    && arg.span().is_empty()
                    && parts.iter().all(|part| self.is_found_unasked(part))
            }
            Some((Op::New(class), _)) => self.symbols[*class].is_bundled && !self.symbols[*class].is_adapter,
            _ => arg.as_var().is_some_and(|var| var.name.is_empty()),
        }
    }

    /// `xs(i)` and `a until b`.
    fn shorthand(&mut self, id: FunId, operands: &[Expr]) -> Option<Code> {
        match (&*self.program[id].name, operands) {
            _ if !self.program[id].flags.standard
                || self.symbols[id].module().is_some() && self.symbols[id].extension.is_none() =>
            {
                None
            }
            ("apply", [receiver, index])
                if matches!(receiver.kind(), Kind::Var(_) | Kind::Op(Op::Field(..) | Op::Project(_), _)) =>
            {
                let head = self.code(receiver, false).at(level::ATOM);

                Some(self.applied(head, std::slice::from_ref(index), true))
            }
            (name @ ("until" | "to"), [from, end]) => {
                let [from, end] = [from, end].map(|bound| self.code(bound, false).at(level::INFIX + 1));

                Some(Code { doc: from.append(format!(" {name} ")).append(end), level: level::INFIX })
            }
            _ => None,
        }
    }

    fn call(&mut self, id: FunId, types: &[Type], operands: &[Expr]) -> Code {
        let (function, signature) = (&self.program[id], &self.symbols[id]);
        let extension = signature.extension.filter(|_| self.finds_extension(id));
        let has_receiver = function.flags.method || extension.is_some();
        let mut own = usize::from(has_receiver)..operands.len() - function.captured;
        let mut lists = &signature.param_lists[usize::from(extension.is_some())..];

        if let Some((&(arity, true), written)) = lists.split_last()
            && ((signature.has_hidden_list
                && !operands[own.end - arity..own.end].iter().any(|arg| self.is_made_up(arg)))
                || (function.flags.standard
                    && operands[own.end - arity..own.end].iter().all(|arg| self.is_found_unasked(arg))))
        {
            (own.end, lists) = (own.end - arity, written);
        }

        if let Some(short) = self.shorthand(id, &operands[..own.end]) {
            return short;
        }

        let mut formals = Vec::new();
        let mut args = Vec::new();
        for position in own {
            let (formal, arg) = match (&function.params[position].ty, operands[position].kind()) {
                (Type::Function(_, result), kind) if signature.by_name.contains(&position) => match kind {
                    Kind::Lambda(_, delayed) => (&**result, delayed.clone()),
                    _ => {
                        (&**result, Expr::op(Op::Apply, vec![operands[position].clone()], (**result).clone()))
                    }
                },
                (formal, _) => (formal, operands[position].clone()),
            };
            formals.push(formal.clone());
            args.push(arg);
        }

        // Where a type is widened, scalac converts nothing to it: `1 :: bigInts` is a list of `Any`.
        // Nor must a literal be left to choose among overloads.
        let is_exact = signature.widened.is_empty();
        let converts = is_exact && !is_overloaded(self.symbols, id);
        let skipped = signature.inherited_types + extension.map_or(0, |extension| extension.type_params);
        let is_infix = has_receiver && is_operator(&function.name) && types.len() == skipped;
        if let ([arg], [(1, false)], true) = (args.as_slice(), lists, is_infix) {
            let receiver = self.code(&operands[0], false);
            return if function.name.ends_with(':') {
                infix(self.code(arg, converts), &function.name, receiver)
            } else {
                infix(receiver, &function.name, self.right_operand(arg, converts))
            };
        }

        // Scala infers type arguments from the first parameter list alone.
        let first = lists
            .first()
            .filter(|_| is_exact && (converts || types.len() > skipped))
            .map_or(0, |&(arity, _)| arity);
        let (written, mut docs) = self.generic_arguments(
            &function.type_params[skipped..],
            &types[skipped..],
            &formals[..first],
            &args[..first],
            false,
        );
        // The type arguments of a widening method include those that stand for its class's.
        let written = if is_exact { written } else { String::new() };
        docs.extend(args[first..].iter().map(|arg| self.argument(arg, converts)));

        let mut lists = lists.to_vec();

        if let Some(position) = signature.repeated.map(|position| position - usize::from(has_receiver)) {
            let each: Vec<Doc> = match elements(&args[position]) {
                Some(each) => each.iter().map(|arg| self.argument(arg, converts)).collect(),
                None => vec![self.code(&args[position], false).at(level::ATOM).append(": _*")],
            };

            let mut end = 0;

            if let Some((arity, _)) = lists.iter_mut().find(|(arity, _)| {
                end += arity;
                end > position
            }) {
                *arity = *arity + each.len() - 1;
            }

            docs.splice(position..=position, each);
        }

        // A constant has the type of its constructor, which may suit another overload better.
        if is_overloaded(self.symbols, id)
            && signature.repeated.is_none()
            && [self.symbols.elsewhere, self.symbols.outside].contains(&self.scope)
        {
            for (doc, (formal, arg)) in docs.iter_mut().zip(formals.iter().zip(&args)) {
                if formal.class().is_some() {
                    *doc = Code::atom(doc.clone()).ascribed(&self.type_text(arg.ty())).doc;
                }
            }
        }

        let head = if has_receiver {
            self.selection(&operands[0], &function.name)
        } else {
            text(self.function_name(id))
        };
        let lists = lists.iter().map(|&(arity, is_implicit)| {
            let mut list: Vec<Doc> = docs.drain(..arity).collect();
            if let Some(first) =
                list.first_mut().filter(|_| is_implicit && (signature.has_using || signature.has_hidden_list))
            {
                *first = text("using ").append(first.clone());
            }
            parenthesized(list)
        });
        Code::atom(head.append(written).append(RcDoc::concat(lists)))
    }
}
