use margay_ir::Problem;
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{best_reading, explore, extended, uses_library};

register_rule! {
    /// Explores terms with the methods of the library that the program does not use.
    ///
    /// That finds `flatten(left) ++ Cons(key, flatten(right))` in a file that never mentions `++`.
    LibraryTerms, name = "library-terms", phase = Closing, order = 70
}

impl Rule for LibraryTerms {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        let exploration = explore(best_reading(problem, context), 4, |problem, context| {
            Some(extended(problem, context, |extension| {
                extension.functions = context.session.vocabulary.library.clone()
            }))
        });
        uses_library(problem, context).then_some(exploration).into_iter().collect()
    }
}
