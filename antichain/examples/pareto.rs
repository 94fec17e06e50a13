//! Picks the models that no other beats on accuracy, latency and size at once.

use antichain::Antichains;
use order_core::{Dual, floats, natural};

struct Model {
    name: &'static str,
    accuracy: f64,
    milliseconds: f64,
    megabytes: u32,
}

const MODELS: [Model; 5] = [
    Model { name: "tiny", accuracy: 0.81, milliseconds: 2.0, megabytes: 12 },
    Model { name: "small", accuracy: 0.88, milliseconds: 5.5, megabytes: 60 },
    Model { name: "legacy", accuracy: 0.86, milliseconds: 9.0, megabytes: 240 },
    Model { name: "large", accuracy: 0.93, milliseconds: 31.0, megabytes: 900 },
    Model { name: "ensemble", accuracy: 0.93, milliseconds: 80.0, megabytes: 2700 },
];

fn main() -> Result<(), antichain::Error> {
    let pareto = Antichains::new((floats(), Dual(floats()), Dual(natural())));
    let merit = |model: &&Model| (model.accuracy, model.milliseconds, model.megabytes);

    let best = pareto.maxima_by_key(&MODELS, merit)?;
    for model in &best {
        println!(
            "{:6} {:.2} {:4} ms {:4} MB",
            model.name, model.accuracy, model.milliseconds, model.megabytes
        );
    }

    let front = pareto.try_antichain(best.iter().map(merit))?;
    for proposal in [(0.85, 6.0, 100), (0.90, 6.0, 100)] {
        let verdict = if pareto.dominates(&front, &proposal) { "already beaten" } else { "worth training" };
        println!("{proposal:?}: {verdict}");
    }
    Ok(())
}
