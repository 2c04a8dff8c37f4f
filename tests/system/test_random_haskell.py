"""Whatever ghc rightly proves of a random match, inhabit proves. Running the match has the last word."""

from differential import Claim, Kind, Trial, ask_inhabit, batches_of_seeds, claims_of
from random_haskell.judges import check_and_run, prepare
from random_haskell.program import Program


def deletable(answer):
    arms = [index for index, arm in enumerate(answer["arms"]) if arm["verdict"] in ("redundant", "unreachable")]
    return {Claim.on_arm(Kind.DELETABLE, arm) for arm in arms}


def test_ghc_proves_nothing_more(url, tmp_path):
    trial = Trial()
    prepare(tmp_path)
    for seeds in batches_of_seeds(default_matches=500):
        programs = [Program(seed) for seed in seeds]
        findings = check_and_run(programs, tmp_path)
        for program in programs:
            for answer in ask_inhabit(url, program.request()):
                where, found = f"{tmp_path / program.name}.hs: {answer['id']}", findings[answer["id"]]
                claims = claims_of(answer) | deletable(answer)
                trial.judge(where, answer, inhabit=claims, compiler=found.claimed, refuted=found.refuted)
    trial.conclude([Kind.EXHAUSTIVE, Kind.NEVER_CHOSEN, Kind.DELETABLE])
