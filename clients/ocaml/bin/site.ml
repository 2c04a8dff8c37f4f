(* A place where a program matches a value against patterns. *)

open Typedtree

type arm = { pattern : pattern; guard : expression option; refutation : bool }

(* Where the scrutinee's type is written down. *)
type origin =
  | Typed of Types.type_expr
  | Parameter of { function_type : Types.type_expr; earlier : Form.parameter list; has_default : bool }
  | Operand of { operator_type : Types.type_expr }  (** The pattern of [let*]. *)
  | Effect
  | Patterns_only

(* What is to be reported. The numbers are those of OCaml's warnings. *)
type checks = {
  missing : bool;  (** 8 *)
  redundant : bool;  (** 11 *)
  unused_alternative : bool;  (** 12 *)
  unreachable : bool;  (** 56 *)
}

(* [scope] is the one before the patterns, so it has none of their own equations. [arms] is not empty. *)
type t = { loc : Location.t; scope : Scope.t; origin : origin; arms : arm list; checks : checks }

let can_fail : pattern -> bool =
  exists_pattern (fun p ->
      match p.pat_desc with Tpat_construct _ | Tpat_constant _ | Tpat_array _ | Tpat_variant _ -> true | _ -> false)

let takes_all (arm : arm) : bool = Option.is_none arm.guard && not (can_fail arm.pattern)
