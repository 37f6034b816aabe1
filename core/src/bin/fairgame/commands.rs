//! What each command does. Each ends the process when it succeeds.

use std::convert::Infallible;

use clap::CommandFactory;
use fairgame::automaton::Dfa;
use fairgame::budget::{Budget, Limit};
use fairgame::format::export::{self, MachineFormat, ProblemFormat};
use fairgame::format::{game, link};
use fairgame::game::{Arena, Decided, SolveError, Verdict, check_assumption, stages};
use fairgame::logic::{holds, parse_trace};
use fairgame::spec::{MAX_COUNTER_BITS, Player, Spec, counter_game};
use fairgame::strategy::{Machine, check};

use crate::args::{self, Command, Family, Target};
use crate::console::{self, finish};
use crate::load::{Owners, load};
use crate::watchdog::{self, Step};
use crate::{Failure, Status};

type Ending = Result<Infallible, Failure>;

/// A machine that breaks a refused assumption is shown only if its table fits on a screen or two.
const MAX_BREAKER_BYTES: usize = 8 << 10;

pub fn run(command: Command, budget: &Budget) -> Ending {
    match command {
        Command::Solve(args) => solve(&args, budget),
        Command::Explain(args) => explain(&args, budget),
        Command::Dfa(args) => dfa(&args, budget),
        Command::Stages(args) => stage_table(&args, budget),
        Command::Check(args) => check_trace(&args),
        Command::Convert(args) => convert(&args),
        Command::Link(args) => share(&args),
        Command::Generate { family: Family::Counter { bits, unrealizable } } => {
            let Some(source) = counter_game(bits, unrealizable) else {
                let message =
                    format!("a counter has from 1 to {MAX_COUNTER_BITS} bits, not {bits}");
                return Err(Failure::BadInput(message));
            };
            finish(&game::write(&source), Status::Yes)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::Cli::command(), "fairgame", &mut script);
            finish(&String::from_utf8_lossy(&script), Status::Yes)
        }
    }
}

/// Turns the solver's error into ours.
fn unsolved(spec: &Spec) -> impl Fn(SolveError) -> Failure {
    move |error| match error {
        SolveError::OutOfBudget(error) => error.into(),
        SolveError::Refused(refusal) => {
            let mut message = format!("refused, because {}", refusal.message(spec));
            let brief = Budget::unlimited().with_memory(MAX_BREAKER_BYTES);
            let table = |machine| export::machine(spec, machine, MachineFormat::Table, &brief).ok();
            if let Some(table) = refusal.breaker.as_ref().and_then(table) {
                message +=
                    &format!("\nThis is how the agent would break it.\n{}", table.trim_end());
            }
            Failure::BadInput(message)
        }
    }
}

fn announce(verdict: Verdict) -> (&'static str, Status) {
    match verdict {
        Verdict::Realizable => ("REALIZABLE\n", Status::Yes),
        Verdict::Unrealizable => ("UNREALIZABLE\n", Status::No),
    }
}

fn solve(args: &args::Solve, budget: &Budget) -> Ending {
    let spec = load(&args.input, Owners::Needed)?.spec;
    let engine = args.input.engine.into();
    watchdog::enter(Step::Deciding);
    let decided = Decided::of(&spec, engine, budget).map_err(unsolved(&spec))?;
    let verdict = decided.verdict();
    let (line, status) = announce(verdict);
    if !args.hide_status {
        console::print(line, status);
    }
    let shown = !args.realizability && (verdict == Verdict::Realizable || args.counter_strategy);
    if !shown && !args.verify {
        status.exit();
    }

    watchdog::enter(Step::Synthesizing);
    let machine = decided.machine(budget)?;
    if (machine.player == Player::Agent) != (verdict == Verdict::Realizable) {
        return Err(Failure::Fault("the machine is not the winner's".into()));
    }
    if args.verify {
        verify(&spec, &machine, budget)?;
    }
    if !shown {
        status.exit();
    }
    watchdog::enter(Step::Writing);
    finish(&export::machine(&spec, &machine, args.form.format(), budget)?, status)
}

fn verify(spec: &Spec, machine: &Machine, budget: &Budget) -> Result<(), Failure> {
    let name = export::machine_name(machine.player);
    check(spec, machine, budget)?
        .map_err(|flaw| Failure::Fault(format!("the checker rejects the {name}: {flaw}")))?;
    console::note(&format!("the checker confirms that the {name} wins"));
    Ok(())
}

fn explain(args: &args::Explain, budget: &Budget) -> Ending {
    let spec = load(&args.input, Owners::Needed)?.spec;
    watchdog::enter(Step::Explaining);
    let steps = u64::from(args.effort) * 1_000_000;
    let explanation = fairgame::explain::explain(&spec, args.input.engine.into(), budget, steps)
        .map_err(unsolved(&spec))?;
    let (line, status) = announce(explanation.verdict());
    let text = match args.json {
        true => export::explanation_json(&spec, &explanation),
        false => format!("{line}\n{}", explanation.text(&spec)),
    };
    console::print(&text, status);
    if watchdog::timed_out() {
        watchdog::give_up(Limit::Stopped);
    }
    if !explanation.is_complete() {
        console::note("a larger --effort or --max-memory may complete the explanation");
    }
    status.exit()
}

fn dfa(args: &args::Dfa, budget: &Budget) -> Ending {
    let spec = load(&args.input, Owners::Irrelevant)?.spec;
    watchdog::enter(Step::Unfolding);
    let dfa = Dfa::of(&spec, budget)?;
    watchdog::enter(Step::Writing);
    finish(&export::dfa(&spec, &dfa, args.format(), budget)?, Status::Yes)
}

fn stage_table(args: &args::Stages, budget: &Budget) -> Ending {
    let spec = load(&args.input, Owners::Needed)?.spec;
    watchdog::enter(Step::Unfolding);
    check_assumption(&spec, budget).map_err(unsolved(&spec))?;
    let arena = Arena::of(&spec, budget)?;
    let table = stages(&arena, args.input.engine.into(), budget)?;
    watchdog::enter(Step::Writing);
    let write = if args.json { export::stages_json } else { export::stages_text };
    finish(&write(&arena, &table, budget)?, Status::Yes)
}

fn check_trace(args: &args::Check) -> Ending {
    let spec = load(&args.input, Owners::Irrelevant)?.spec;
    let trace = parse_trace(&args.trace, &spec.variables)
        .map_err(|diagnostic| console::reject(&diagnostic, "--trace", &args.trace))?;
    match holds(&spec.goal, &trace) {
        true => finish("SATISFIED\n", Status::Yes),
        false => finish("VIOLATED\n", Status::No),
    }
}

fn convert(args: &args::Convert) -> Ending {
    let problem = load(&args.input, Owners::Needed)?;
    watchdog::enter(Step::Writing);
    let format = match args.to {
        Target::Game => finish(&game::write(&problem.source), Status::Yes),
        Target::Tlsf => ProblemFormat::Tlsf,
        Target::Ltlf => ProblemFormat::Ltlf,
        Target::Part => ProblemFormat::Part,
        Target::Ltl => ProblemFormat::Ltl,
        Target::LtlTlsf => ProblemFormat::LtlTlsf,
    };
    let converted = export::problem(&problem.spec, format);
    converted.notes.iter().for_each(|note| console::note(note));
    finish(&converted.text, Status::Yes)
}

fn share(args: &args::Link) -> Ending {
    let source = load(&args.input, Owners::Needed)?.source;
    watchdog::enter(Step::Writing);
    let page = args.base.split('#').next().unwrap_or_default();
    finish(&format!("{page}#{}\n", link::encode(&source, &[])), Status::Yes)
}
