"""What Haskell's prelude and Library.hs declare."""

from .model import BOOL, MAYBE, CompleteSet, Constructor, Data, Field, Form, Synonym
from .terms import Type, tuple_of

X, Y, S = Type("X"), Type("Y"), Type("S")
INT, UNIT, VOID, LIST = Type("Int"), Type("()"), Type("Void"), Type("[]")
FIX, STEP, APPLY, SEQ = Type("Fix"), Type("Step"), Type("Apply"), Type("Seq")
F, P, Q, R = Type("f"), Type("p"), Type("q"), Type("r")

# What a type variable stands for in the runs.
INDICES = [X, Y, S(X), S(Y), S(S(X))]


def data(head: Type, constructors: dict[str, list[Type | Field]], form: Form = Form.DATA) -> Data:
    def fields(parts: list[Type | Field]) -> list[Field]:
        return [part if isinstance(part, Field) else Field(part) for part in parts]

    return Data(head, [Constructor(name, fields(parts), head) for name, parts in constructors.items()], form)


TUPLE_TYPES = [data(ty, {ty.head: list(ty.args)}) for ty in (tuple_of([P, Q]), tuple_of([P, Q, R]))]
DATA_TYPES = [
    *(data(head, {}) for head in (X, Y, S(P), VOID)),
    data(UNIT, {"()": []}),
    data(BOOL, {"False": [], "True": []}),
    data(MAYBE(P), {"Nothing": [], "Just": [P]}),
    data(LIST(P), {"[]": [], "(:)": [P, LIST(P)]}),
    data(FIX(F), {"In": [F(FIX(F))]}, Form.NEWTYPE),
    data(STEP(P), {"Step": [Field(P, is_strict=True)]}),
    data(APPLY(F, P), {"Apply": [Field(F(P), is_strict=True)], "Skip": []}),
    data(SEQ(P), {"Seq": [BOOL, tuple_of([BOOL, P, SEQ(P)]), tuple_of([BOOL, SEQ(P), P])]}, Form.ABSTRACT),
]

EMPTY = Synonym("Empty", [], SEQ(P))
FRONT = Synonym("Front", [Field(P), Field(SEQ(P))], SEQ(P))
BACK = Synonym("Back", [Field(SEQ(P)), Field(P)], SEQ(P))
COMPLETE_SETS = [CompleteSet(SEQ(P), [EMPTY, FRONT]), CompleteSet(SEQ(P), [EMPTY, BACK])]
