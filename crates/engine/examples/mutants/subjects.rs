//! The proved functions of `testcases`, and how they behave.

use std::error::Error;
use std::path::Path;
use std::sync::Arc;

use margay_engine::{Report, Settings, SourceFile, Status};
use margay_eval::{Evaluator, InputPlan, inputs};
use margay_ir::{FunId, Program};

pub struct Subject {
    pub file: SourceFile,
    /// `Owner.name`.
    pub function: String,
}

type Command = fn(Vec<SourceFile>, &Settings) -> Result<Report, margay_engine::Error>;

/// Each function that has a postcondition and is valid, once holes are filled and faults are mended.
pub fn subjects(settings: &Settings) -> Result<Vec<Subject>, Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testcases");
    let commands: [(&str, Command); 3] = [
        ("synth", margay_engine::synthesize),
        ("repair", margay_engine::repair),
        ("verify", margay_engine::verify),
    ];
    let mut subjects = Vec::new();

    for (folder, command) in commands {
        let mut paths: Vec<_> = root.join(folder).read_dir()?.flatten().map(|entry| entry.path()).collect();
        paths.sort();

        for path in paths.iter().filter(|path| path.is_file()) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let file = SourceFile::new(&name, &std::fs::read_to_string(path)?);
            let file = command(vec![file], settings)?.files.remove(0);
            let Ok(loaded) = margay_syntax::load(vec![file.clone()]) else { continue };

            for result in margay_engine::verify(vec![file.clone()], settings)?.results {
                let has_contract = find(&loaded.program, &result.function).is_some_and(|id| {
                    let function = &loaded.program[id];
                    function.post.is_some()
                        && !function.flags.local
                        && !function.has_holes()
                        && !function.is_law()
                });
                if result.status == Status::Valid && has_contract {
                    subjects.push(Subject { file: file.clone(), function: result.function });
                }
            }
        }
    }
    Ok(subjects)
}

pub fn find(program: &Program, name: &str) -> Option<FunId> {
    program.function_ids().find(|&id| !program[id].flags.bundled && program[id].display_name() == name)
}

impl Subject {
    /// Whether the function in `other` gives the same results, on 300 generated inputs.
    pub fn agrees_with(&self, other: &SourceFile) -> Option<bool> {
        const INPUTS: InputPlan = InputPlan { count: 300, largest: 6, seed: 99, edges: false };

        let open = |file: &SourceFile| {
            let program = margay_syntax::load(vec![file.clone()]).ok()?.program;
            Some((find(&program, &self.function)?, Evaluator::new(Arc::new(program))))
        };
        let ((id, original), (other_id, changed)) = (open(&self.file)?, open(other)?);

        let agrees = inputs(&original, id, INPUTS).iter().all(|args| {
            let [expected, actual] = [(&original, id), (&changed, other_id)].map(|(evaluator, id)| {
                let mut machine = evaluator.machine().with_fuel(100_000);
                let handles = machine.import_all(args);
                machine.call(id, &handles).ok().map(|result| machine.export(result))
            });
            expected.is_none() || expected == actual
        });
        Some(agrees)
    }
}
