//! The engines against the case tables, each other and the checker.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

use fairgame::automaton::{Dfa, StateId};
use fairgame::budget::{Budget, Limit, OutOfBudget};
use fairgame::game::search::{self, Shortcuts};
use fairgame::game::symbolic::{self, Grain};
use fairgame::game::{
    Arena, Engine, Outcome, Solution, SolveError, Verdict, check_assumption, decide, stages,
    synthesize,
};
use fairgame::spec::{Assumption, Player, Spec, counter_game};
use fairgame::strategy::{Machine, check};

use crate::problems::{cases, random_problem, spec};

const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Symbolic, Engine::Search];

/// All shortcuts, none, and each one off alone.
fn shortcut_settings() -> [Shortcuts; 7] {
    let all = Shortcuts::ALL;
    [
        all,
        Shortcuts {
            one_step: false,
            forced: false,
            dominance: false,
            lazy: false,
            conjuncts: false,
        },
        Shortcuts { one_step: false, ..all },
        Shortcuts { forced: false, ..all },
        Shortcuts { dominance: false, ..all },
        Shortcuts { lazy: false, ..all },
        Shortcuts { conjuncts: false, ..all },
    ]
}

/// The verdict of every way to solve `spec`, which must agree and pass the checker.
fn agreed_verdict(label: &str, spec: &Spec) -> &'static str {
    let budget = &Budget::unlimited();
    if let Err(SolveError::Refused(refusal)) = check_assumption(spec, budget) {
        assert_eq!(refusal.breaker.is_none(), refusal.unsatisfiable, "{label}");
        if let Some(breaker) = &refusal.breaker {
            let hopeless = Spec { goal: fairgame::logic::Formula::constant(false), ..spec.clone() };
            assert_eq!(
                (breaker.player, check(&hopeless, breaker, budget)),
                (Player::Agent, Ok(Ok(()))),
                "{label}"
            );
        }
        assert!(
            ENGINES
                .iter()
                .all(|&engine| matches!(decide(spec, engine, budget), Err(SolveError::Refused(_))))
        );
        return "REFUSED";
    }
    let arena = Arena::of(spec, budget).unwrap();
    let solution = Solution::of(&arena, budget).unwrap();
    let winner = solution.ranks.winner(StateId::INITIAL);
    let mut machines = vec![(
        "ranks".to_string(),
        Machine::by_ranks(spec, &arena, &solution.ranks, budget).unwrap(),
    )];
    for grain in [Grain::Conjuncts, Grain::Whole] {
        let solved = symbolic::solve_with(spec, grain, budget).unwrap();
        machines.push((format!("{grain:?}"), solved.machine(spec, budget).unwrap()));
    }
    for shortcuts in shortcut_settings() {
        let found = search::solve(spec, shortcuts, budget).unwrap();
        machines.push((format!("{shortcuts:?}"), found.machine(spec, budget).unwrap()));
    }
    for (method, machine) in machines {
        assert_eq!(
            (machine.player, check(spec, &machine, budget)),
            (winner, Ok(Ok(()))),
            "{method} on {label}"
        );
    }
    assert_eq!(decide(spec, Engine::Auto, budget).unwrap(), solution.verdict(), "{label}");
    if winner == Player::Agent { "REALIZABLE" } else { "UNREALIZABLE" }
}

#[test]
fn small_cases_have_their_verdict_and_size() {
    for (line, spec, expected) in cases("small") {
        assert_eq!(agreed_verdict(&line, &spec), expected[0], "{line}");
        let dfa = Dfa::of(&spec, &Budget::unlimited()).unwrap();
        assert_eq!(dfa.states.len().to_string(), expected[1], "{line}");
    }
}

#[test]
fn reactive_cases_have_their_verdict() {
    for (line, spec, expected) in cases("reactive") {
        assert_eq!(agreed_verdict(&line, &spec), expected[0], "{line}");
    }
}

#[test]
fn stages_have_their_sizes() {
    let budget = &Budget::unlimited();
    for (line, spec, expected) in cases("stages") {
        let arena = Arena::of(&spec, budget).unwrap();
        for engine in ENGINES {
            let rows = stages(&arena, engine, budget).unwrap().rows.into_iter().map(|row| {
                let inner: Vec<String> = row.inner_sizes.iter().map(usize::to_string).collect();
                format!("{}:{}", row.outer_size, inner.join(","))
            });
            assert_eq!(rows.collect::<Vec<_>>().join(" "), expected[0], "{engine:?} on {line}");
        }
    }
}

/// `FAIRGAME_SEEDS` asks for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("FAIRGAME_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn engines_agree_where_the_assumption_matters() {
    let winner =
        |spec: &Spec| search::solve(spec, Shortcuts::ALL, &Budget::unlimited()).unwrap().winner();
    let mut mattered = 0;
    for seed in seeds(3000) {
        let (label, spec) = random_problem(seed);
        let bare = Spec { assumption: Assumption::default(), ..spec.clone() };
        // The quick test only picks the problems; one in ten is taken whatever it says.
        let matters = winner(&spec) != winner(&bare);
        if matters || seed % 10 == 0 {
            mattered += u64::from(agreed_verdict(&label, &spec) == "REALIZABLE" && matters);
        }
    }
    assert!(mattered > 100, "the assumption mattered in only {mattered} problems");
}

#[test]
fn each_stage_follows_from_its_condition_on_both_representations() {
    let budget = &Budget::unlimited();
    for (label, spec) in seeds(200).map(random_problem) {
        let arena = Arena::of(&spec, budget).unwrap();
        let table = stages(&arena, Engine::Auto, budget).unwrap();
        assert_eq!(table, stages(&arena, Engine::Symbolic, budget).unwrap(), "{label}");
        for (index, row) in table.rows.iter().enumerate() {
            assert_eq!(table.outer(index).len(), row.outer_size, "{label}");
            for (column, &size) in row.inner_sizes.iter().enumerate() {
                let stage = table.inner(&arena, index, column);
                assert_eq!(stage.len(), size, "{label}");
                let Some(condition) = table.condition(&arena, index, column) else { continue };
                for state in arena.open_states().iter() {
                    let forced = arena.agent_forces(state, |reply| condition.allows(&arena, reply));
                    assert_eq!(stage.contains(state), forced, "{label}");
                }
            }
        }
    }
}

fn counter(bits: usize, unrealizable: bool, assume: &str) -> Spec {
    let mut source = counter_game(bits, unrealizable).unwrap();
    source.assume = assume.into();
    source.check().into_result().unwrap()
}

#[test]
fn only_the_plain_counter_under_an_assumption_is_realizable() {
    for (bits, by_two) in [(1, false), (2, true), (3, false), (5, false), (5, true)] {
        for assume in ["", "GF add", "FG add"] {
            let expected = if by_two || assume.is_empty() { "UNREALIZABLE" } else { "REALIZABLE" };
            assert_eq!(
                agreed_verdict("counter", &counter(bits, by_two, assume)),
                expected,
                "{bits} {assume}"
            );
        }
    }
}

#[test]
fn the_work_on_a_counter_grows_with_its_states() {
    for (by_two, assume) in
        [(false, "GF add"), (false, "FG add"), (true, "GF add"), (true, "FG add")]
    {
        let budget = Budget::unlimited().with_work(700 << 12);
        let expected = if by_two { Verdict::Unrealizable } else { Verdict::Realizable };
        assert_eq!(
            decide(&counter(12, by_two, assume), Engine::Search, &budget).unwrap(),
            expected
        );
    }
}

#[test]
fn one_hopeless_conjunct_decides_a_wide_goal() {
    let client = |i| {
        format!("(G(r{i} -> WX(g{i} | WX g{i})) & F(r{i} & g{i} & X[!] r{}))", (i * 7 + 3) % 40)
    };
    let goal: Vec<String> = (0..40).map(client).collect();
    let inputs: Vec<String> = (0..40).map(|i| format!("r{i}")).collect();
    let spec = spec(&goal.join(" & "), &inputs.join(" "), Player::Agent, "GF r0");
    let budget = &Budget::unlimited().with_work(5_000_000);
    let machine = synthesize(&spec, Engine::Search, budget).unwrap();
    assert_eq!((machine.player, check(&spec, &machine, budget)), (Player::Environment, Ok(Ok(()))));
}

#[test]
fn outputs_that_copy_many_inputs_need_no_table_of_cases() {
    let goal: Vec<String> = (0..60).map(|i| format!("(x{i} <-> y{i})")).collect();
    let inputs: Vec<String> = (0..60).map(|i| format!("x{i}")).collect();
    let spec =
        spec(&format!("F({})", goal.join(" & ")), &inputs.join(" "), Player::Environment, "");
    for engine in ENGINES {
        let budget = &Budget::unlimited().with_work(5_000_000);
        let machine = synthesize(&spec, engine, budget).unwrap();
        assert_eq!((machine.states.len(), check(&spec, &machine, budget)), (2, Ok(Ok(()))));
    }
}

#[test]
fn the_whole_dfa_ends_where_the_agent_can_win_in_one_round() {
    // Past its first round this is a counter, with more states than the budget has steps.
    let mut source = counter_game(20, false).unwrap();
    source.goal = format!("c0 | {}", source.goal);
    for first in [Player::Environment, Player::Agent] {
        source.first = first;
        let spec = source.check().into_result().unwrap();
        let budget = &Budget::unlimited().with_work(100_000);
        let solved = symbolic::solve_with(&spec, Grain::Whole, budget).unwrap();
        let machine = solved.machine(&spec, budget).unwrap();
        assert_eq!((machine.player, check(&spec, &machine, budget)), (Player::Agent, Ok(Ok(()))));
    }
}

#[test]
fn every_budget_ends_every_engine() {
    let spec = counter(30, false, "GF add");
    for engine in ENGINES {
        let reports = Rc::new(Cell::new(0));
        let seen = reports.clone();
        let stopping = Budget::unlimited().on_progress(move |_| {
            seen.set(seen.get() + 1);
            if seen.get() > 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        for (budget, limit) in [
            (Budget::unlimited().with_work(200_000), Limit::Work),
            (Budget::unlimited().with_memory(1 << 20), Limit::Memory),
            (stopping, Limit::Stopped),
        ] {
            let outcome = decide(&spec, engine, &budget);
            assert!(
                matches!(outcome, Err(SolveError::OutOfBudget(OutOfBudget(l))) if l == limit),
                "{outcome:?}"
            );
            assert_eq!(budget.progress().memory, 0, "tables are given back");
        }
    }
}

#[test]
fn a_refusal_names_the_clauses_and_how_they_break() {
    let message = |assume| {
        let spec = spec("F(p & q)", "a b", Player::Environment, assume);
        let Err(SolveError::Refused(refusal)) = check_assumption(&spec, &Budget::unlimited())
        else {
            panic!()
        };
        refusal.message(&spec)
    };
    assert!(
        message("GF b & GF(a & !a)")
            .starts_with("the assumption is unsatisfiable: no play keeps `GF(a & !a)`,")
    );
    assert!(message("GF a & GF b & FG !a").contains("`GF a` together with `FG !a`,"));
    assert!(message("GF(a & p)").contains("can break `GF(a & p)` by playing `!p` in every round"));
}

#[test]
fn a_product_has_one_accepting_state() {
    let goal = "G(call -> WX G !call) & G(board -> taxi) & F board";
    let accepting = |assume| {
        let spec = spec(goal, "taxi", Player::Environment, assume);
        let arena = Arena::of(&spec, &Budget::unlimited()).unwrap();
        arena.states.iter().filter(|state| state.outcome == Outcome::Accepting).count()
    };
    assert_eq!((accepting("GF taxi"), accepting("G(call -> X F taxi)")), (2, 1));
}
