"""Whatever rustc rightly proves of a random match, inhabit proves. Running the match has the last word."""

import re

from differential import Kind, Trial, ask_inhabit, batches_of_seeds, claims_of
from random_rust.judges import check, deaths, run
from random_rust.program import Program


def dead_parts(answer):
    """Pointers from the match to its dead arms and unused alternatives."""
    unused = [it["location"]["pointer"] for arm in answer["arms"] for it in arm["unused_alternatives"]]
    arms = {claim.pointer for claim in claims_of(answer) if claim.kind is Kind.NEVER_CHOSEN}
    return arms | {re.sub(r"^/matches/\d+", "", pointer) for pointer in unused}


def test_rustc_proves_nothing_more(url, tmp_path):
    trial = Trial()
    for seeds in batches_of_seeds(default_matches=500):
        programs, folder = [Program(seed) for seed in seeds], tmp_path / str(seeds[0])
        folder.mkdir()
        answers = {answer["id"]: answer for program in programs for answer in ask_inhabit(url, program.request())}
        dead = {name: dead_parts(answer) for name, answer in answers.items()}
        claimed, refuted = check(programs, folder), run(programs, dead, folder)
        for match in (match for program in programs for match in program.matches):
            name, where = match.name, f"{folder}/checked.rs: {match.name}"
            claims = claims_of(answers[name]) | deaths(match, dead[name])
            trial.judge(where, answers[name], inhabit=claims, compiler=claimed[name], refuted=refuted[name])
    trial.conclude([Kind.EXHAUSTIVE, Kind.NEVER_CHOSEN, Kind.UNUSED])
