//! Operators, calls, constructors and selections.

use itertools::Itertools;
use margay_ir::{ClassId, ClassKind, Comparison, Expr, FunId, Kind, Op, Type, TypeParam};
use pretty::RcDoc;

use super::inferred::{arguments_tell, is_empty_container, is_left_as_nothing};
use super::names::escaped;
use super::{Code, Doc, Printer, indented, inferred_type, is_this, level, parenthesized, text};
use crate::symbols::{Binding, Builtin};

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
    !name.starts_with(|first: char| first.is_alphabetic() || first == '_') && !name.ends_with('=')
}

fn infix(left: Code, operator: &str, right: Code) -> Code {
    let own = precedence(operator);

    // Operators of one precedence that associate differently cannot be mixed, and comparisons read badly.
    let (left_needs, right_needs) = match operator {
        "::" => (own + 1, own),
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

        match (op, operands) {
            (_, [left, right]) if let Some(operator) = symbol(op) => {
                // Scala converts an Int literal to the type of the other operand.
                let converts =
                    |own: &Expr, other: &Expr| own.as_number().is_some() && other.as_number().is_none();
                infix(
                    self.code(left, converts(left, right)),
                    operator,
                    self.code(right, converts(right, left)),
                )
            }
            (Op::Not, [operand]) => self.prefix("!", operand),
            (Op::Neg, [operand]) => self.prefix("-", operand),
            (Op::BitNot, [operand]) => self.prefix("~", operand),
            (Op::Convert, [operand]) if *ty == Type::BigInt => {
                self.applied(text("BigInt"), std::slice::from_ref(operand), false)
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
            (Op::Update, [value, rest @ ..]) => self.method(value, "updated", rest),
            (Op::Remove, [value, key]) => infix(self.code(value, false), "-", self.code(key, true)),
            (Op::Lookup | Op::Apply, [value, rest @ ..]) => {
                let head = self.code(value, false).at(level::ATOM);
                self.applied(head, rest, true)
            }
            (Op::Call(function, types), _) => self.call(*function, types, operands),
            (Op::Examples, [examples]) => self.code(examples, expected),
            (Op::Fail(_), _) => Code::atom(text(self.failure(ty))),
            _ => Code::atom(text(self.hole(ty))),
        }
    }

    fn prefix(&mut self, operator: &str, operand: &Expr) -> Code {
        Code { doc: text(operator).append(self.code(operand, false).at(level::ATOM)), level: level::PREFIX }
    }

    fn applied(&mut self, head: Doc, args: &[Expr], expected: bool) -> Code {
        Code::atom(head.append(parenthesized(args.iter().map(|arg| self.argument(arg, expected)).collect())))
    }

    fn selection(&mut self, receiver: &Expr, name: &str) -> Doc {
        if is_this(receiver) && !is_operator(name) && self.is_own_member(name) {
            return text(escaped(name));
        }
        self.code(receiver, false).at(level::ATOM).append(format!(".{}", escaped(name)))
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
        if value.ty().class() == Some(class) {
            return Code::atom(self.selection(value, name));
        }
        Code::atom(self.type_test("asInstanceOf", class, value).append(format!(".{}", escaped(name))))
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
        let name = self.constructor_name(class);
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
        Code::atom(text(name + &types).append(parenthesized(args)))
    }

    /// The elements of a whole, non-empty list of the bundled library, where `List(..)` can build it.
    fn list_elements(&self, list: &Expr) -> Option<Vec<Expr>> {
        let Binding::Module(companion) = self.symbols.term(self.program, self.scope, "List")? else {
            return None;
        };
        let companion = &self.symbols.modules[companion.0];
        let builds_lists =
            matches!(companion.names.terms.get("apply"), Some(Binding::Builtin(Builtin::ListLiteral { .. })));

        let mut elements = Vec::new();
        let mut rest = list;
        loop {
            match rest.as_op()? {
                (Op::New(class), _)
                    if !builds_lists || Some(self.symbols.class(*class).module) != companion.parent =>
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
    fn literal_of(&mut self, name: &str, elements: &[Expr], types: &[Type], expected: bool) -> Code {
        let element = Type::tuple(types.to_vec());
        let are_big_numbers = element == Type::BigInt
            && elements.len() > 1
            && elements.iter().all(|own| own.as_number().is_some());
        let tells = !are_big_numbers && elements.iter().any(|own| inferred_type(own) == element);

        let types = if expected || tells { String::new() } else { self.type_arguments(types) };
        self.applied(text(format!("{name}{types}")), elements, expected || !tells)
    }

    fn collection(&mut self, operands: &[Expr], ty: &Type, expected: bool) -> Code {
        let types: Vec<Type> = ty.parts().into_iter().cloned().collect();

        match ty {
            Type::Map(..) => {
                let entries: Vec<Expr> =
                    operands.chunks(2).map(|entry| Expr::tuple(entry.to_vec())).collect();
                self.literal_of("Map", &entries, &types, expected)
            }
            Type::Bag(_) => {
                let empty = Code::atom(text(format!("Bag.empty{}", self.type_arguments(&types))));
                operands.iter().fold(empty, |bag, element| infix(bag, "+", self.code(element, true)))
            }
            _ => self.literal_of("Set", operands, &types, expected),
        }
    }

    fn call(&mut self, id: FunId, types: &[Type], operands: &[Expr]) -> Code {
        let (function, signature) = (&self.program[id], self.symbols.signature(id));
        let extension = signature.extension.filter(|_| self.finds_extension(id));
        let has_receiver = function.flags.method || extension.is_some();
        let own = usize::from(has_receiver)..operands.len() - function.captured;
        let lists = &signature.param_lists[usize::from(extension.is_some())..];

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
        let is_exact = signature.widened.is_empty();
        let skipped = signature.inherited_types + extension.map_or(0, |extension| extension.type_params);
        let is_infix = has_receiver && is_operator(&function.name) && types.len() == skipped;
        if let ([arg], [(1, false)], true) = (args.as_slice(), lists, is_infix) {
            let (receiver, arg) = (self.code(&operands[0], false), self.code(arg, is_exact));
            return if function.name.ends_with(':') {
                infix(arg, &function.name, receiver)
            } else {
                infix(receiver, &function.name, arg)
            };
        }

        // Scala infers type arguments from the first parameter list alone.
        let first = lists.first().filter(|_| is_exact).map_or(0, |&(arity, _)| arity);
        let (written, mut docs) = self.generic_arguments(
            &function.type_params[skipped..],
            &types[skipped..],
            &formals[..first],
            &args[..first],
            false,
        );
        docs.extend(args[first..].iter().map(|arg| self.argument(arg, is_exact)));

        let head = if has_receiver {
            self.selection(&operands[0], &function.name)
        } else {
            text(self.function_name(id))
        };
        let lists = lists.iter().map(|&(arity, _)| parenthesized(docs.drain(..arity).collect()));
        Code::atom(head.append(written).append(RcDoc::concat(lists)))
    }
}
