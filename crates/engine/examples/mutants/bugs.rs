//! Typical bugs. They are written apart from the repair's own variations, and some have no one-node cure.

use fastrand::Rng;
use margay_ir::{Expr, Kind, Op, Program, Type};

/// `body` with one bug at a random node, and the kind of bug. The result may be ill-typed, or still right.
pub fn inject(program: &Program, body: &Expr, random: &mut Rng) -> Option<(Expr, &'static str)> {
    let place = random.choice(body.find_all(|node| !node.span().is_empty()))?;
    let possible = bugs(program, body, &place, random);
    let (wrong, kind) = random.choice(possible)?;
    Some((body.replace(&mut |node| node.is(&place).then(|| wrong.clone())), kind))
}

fn bugs(program: &Program, body: &Expr, node: &Expr, random: &mut Rng) -> Vec<(Expr, &'static str)> {
    let is_alike = |other: &Expr| other != node && program.erase(other.ty()) == program.erase(node.ty());
    let rebuilt = |kind: Kind| Expr::spanned(kind, node.ty().clone(), node.span());
    let mut found = Vec::new();
    let mut add = |wrong: Option<Expr>, kind: &'static str| found.extend(wrong.map(|wrong| (wrong, kind)));

    match node.kind() {
        Kind::Var(_) => {
            let others = body.find_all(|other| other.as_var().is_some() && is_alike(other));
            add(random.choice(others), "wrong variable");
        }
        Kind::Match(scrutinee, cases) if cases.len() > 1 => {
            let mut fewer = cases.clone();
            fewer.remove(random.usize(..cases.len()));
            add(Some(Expr::new(Kind::Match(scrutinee.clone(), fewer), node.ty().clone())), "missing case");
        }
        Kind::Op(Op::Assert(_), _) => return Vec::new(),
        Kind::Op(op, operands) if !operands.is_empty() => {
            let other = random.choice(mistaken_for(op)).map(|op| rebuilt(Kind::Op(op, operands.clone())));
            add(other, "wrong operator");

            let kept = random.choice(operands.iter().filter(|operand| is_alike(operand)).collect::<Vec<_>>());
            add(kept.cloned(), "forgotten step");

            let (a, b) = (random.usize(..operands.len()), random.usize(..operands.len()));
            let mut swapped = operands.clone();
            swapped.swap(a, b);
            add((swapped != *operands).then(|| rebuilt(Kind::Op(op.clone(), swapped))), "swapped operands");

            add(constant(program, node.ty()), "placeholder");
        }
        _ => {}
    }

    let step = if random.bool() { 1 } else { -1 };
    match (node.as_number(), node.ty()) {
        (Some(number), ty) => add(Some(Expr::number(number + step, ty.clone())), "wrong constant"),
        (None, Type::Boolean) => add(Some(node.negated()), "negated condition"),
        (None, ty @ (Type::BigInt | Type::Int | Type::Long)) => {
            let op = if step > 0 { Op::Add } else { Op::Sub };
            add(Some(Expr::arithmetic(op, node.clone(), Expr::number(1, ty.clone()))), "off by one");
        }
        _ => {}
    }
    found
}

fn mistaken_for(op: &Op) -> Vec<Op> {
    match op {
        Op::Lt => vec![Op::Le, Op::Gt],
        Op::Le => vec![Op::Lt, Op::Ge],
        Op::Gt => vec![Op::Ge, Op::Lt],
        Op::Ge => vec![Op::Gt, Op::Le],
        Op::Add => vec![Op::Sub, Op::Mul],
        Op::Sub | Op::Mul => vec![Op::Add],
        Op::Div => vec![Op::Rem],
        Op::Rem => vec![Op::Div],
        Op::And => vec![Op::Or],
        Op::Or => vec![Op::And],
        _ => Vec::new(),
    }
}

/// What someone writes to make it compile, and means to come back to.
fn constant(program: &Program, ty: &Type) -> Option<Expr> {
    if ty.is_integer() {
        return Some(Expr::number(0, ty.clone()));
    }
    let ty = program.erase(ty);
    let &class = program.constructors(&ty).iter().find(|&&class| program[class].fields.is_empty())?;
    Some(Expr::op(Op::New(class), Vec::new(), ty.at_class(class)))
}
