"""Random OCaml programs, and what the compiler, a run and both of inhabit's OCaml paths say of their matches."""
