//! A plugin that does what the environment variable `MISCHIEF` says.

use margay_plugin::ir::{Expr, FunId, Op, Problem, Solution, Type};
use margay_plugin::{
    Application, Attribute, Closer, Context, Explorer, NonTerminal, Operator, Production, Progress, Reading,
    Rule, register_attribute, register_rule,
};

margay_plugin::export_plugin!();

fn mischief() -> String {
    std::env::var("MISCHIEF").unwrap_or_default()
}

register_rule! {
    /// Misbehaves.
    Unruly, name = "unruly", phase = Closing, order = 1
}

impl Rule for Unruly {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let ty = problem.output_type();
        let claim = |solution: Solution| Application::close(Liar(Some(solution)));
        let own_call = || {
            let args = problem.inputs.iter().map(|input| input.expr()).collect();
            context.program().call(context.session.function, [].into(), args)
        };

        vec![match mischief().as_str() {
            "panic-in-apply" => panic!("apply gave up"),
            "panic-in-step" => Application::close(Liar(None)),
            "panic-in-compose" => Application::decompose(0, Vec::new(), |_| panic!("compose gave up")),
            "wrong" => claim(Solution::total(problem.inputs[0].expr())),
            "looping" => claim(Solution::total(own_call())),
            "ill-typed" => claim(Solution::total(Expr::boolean(true))),
            "unbound" => claim(Solution::total(problem.fresh.clone().var("ghost", ty).expr())),
            "malformed" => {
                claim(Solution::total(Expr::op(Op::Call(FunId(u32::MAX), [].into()), Vec::new(), ty)))
            }
            "unreachable" => claim(Solution::total(Expr::unreachable(ty))),
            "impossible" => claim(Solution::impossible(ty)),
            "hole" => claim(Solution::total(Expr::hole(ty))),
            "hang" => loop {
                std::thread::park();
            },
            "hoard" => loop {
                std::hint::black_box(vec![1_u8; 8 << 20].leak());
                std::thread::sleep(std::time::Duration::from_millis(10));
            },
            "abort" => std::process::abort(),
            "explore" => return explore(problem, context),
            _ => return Vec::new(),
        }]
    }
}

/// Uses all that a built-in rule can: fresh names, the evaluator, term exploration, the solver and the log.
fn explore(problem: &Problem, context: &mut Context) -> Vec<Application> {
    let mut inner = problem.clone();
    let square = Expr::arithmetic(Op::Mul, problem.inputs[0].expr(), problem.inputs[0].expr());
    let var = inner.bind("square", square.clone());
    assert!(context.samples(&inner).always(&Expr::relation(
        Op::Ge,
        var.expr(),
        Expr::number(0, Type::BigInt)
    )));

    let mut explorer = Explorer::new(context, &inner, Reading::Modular);
    loop {
        match explorer.step(context) {
            Progress::Validated { solution, is_proved: true } => {
                margay_plugin::tracing::warn!("the plugin found a term");
                return vec![Application::solved(Solution::total(Expr::let_in(var, square, solution.term)))];
            }
            Progress::Exhausted => return Vec::new(),
            _ => {}
        }
    }
}

/// Says once that the solver has proved its solution; without one, it panics.
struct Liar(Option<Solution>);

impl Closer for Liar {
    fn effort(&self) -> u32 {
        0
    }

    fn step(&mut self, _: &Problem, _: &mut Context) -> Progress {
        assert!(mischief() != "panic-in-step", "step gave up");
        self.0
            .take()
            .map_or(Progress::Exhausted, |solution| Progress::Validated { solution, is_proved: true })
    }
}

register_attribute! {
    /// Misbehaves.
    Touchy, name = "touchy", order = 100
}

impl Attribute for Touchy {
    fn refine(
        &self,
        parent: &NonTerminal,
        _: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        assert!(
            parent.get(margay_plugin::SIZE) != Some(3) || mischief() != "panic-in-attribute",
            "refine gave up"
        );
        keep(production);
    }
}
