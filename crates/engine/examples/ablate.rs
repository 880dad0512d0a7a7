//! Synthesizes a function, and then finds out which rules it cannot do without.

use std::time::Duration;

use margay_engine::{Error, Experiment, FunctionResult, Settings, SourceFile, Status};

const PROGRAM: &str = "
import leon.lang._, leon.lang.synthesis._, leon.collection._

object Lists {
  def without(xs: List[BigInt], unwanted: BigInt): List[BigInt] = choose { (rest: List[BigInt]) =>
    rest.content == xs.content -- Set(unwanted)
  }
}";

fn attempt(experiment: &Experiment) -> Result<FunctionResult, Error> {
    let mut settings = Settings::default();
    settings.setup = experiment.load()?;
    settings.timeout = Duration::from_secs(2);

    let mut report = margay_engine::synthesize(vec![SourceFile::new("Lists.scala", PROGRAM)], &settings)?;
    Ok(report.results.remove(0))
}

fn main() -> Result<(), Error> {
    let mut experiment = Experiment::default();
    let result = attempt(&experiment)?;
    println!("{}: {}\n{}\n", result.function, result.status, result.definition.unwrap_or_default());

    for rule in experiment.load()?.rules() {
        experiment.rules = Some(vec![format!("-{}", rule.name)]);
        let status = attempt(&experiment)?.status;
        if status != Status::Proved {
            println!("without {}: {status}", rule.name);
        }
    }
    Ok(())
}
