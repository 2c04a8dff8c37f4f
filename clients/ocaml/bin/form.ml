(* The parts of the typed tree that change between releases of the compiler, in one shape for all. *)

open Typedtree

(* A tag of a polymorphic variant, with the type of its argument. One that is only possible may be given several,
   as in [`A of int & bool], and is in an instance only if they are equal. *)
type tag = Certain of Types.type_expr option | Possible of Types.type_expr list | Absent

type parameter = { pattern : pattern; has_default : bool }

(* The cases of [function]. *)
type body = { cases : value case list; loc : Location.t; attributes : attributes; extras : exp_extra list }

type t =
  | Match of { scrutinee : expression; cases : computation case list; effects : value case list }
  | Try of { exceptions : value case list; effects : value case list }
  | Function of { parameters : parameter list; body : body option }
  | Other
