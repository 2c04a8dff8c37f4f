(* Finds the matches of a typed tree. *)

open Typedtree

type arm = { pattern : pattern; guard : bool; refutation : bool }

(* [env] is the environment before the patterns, so it has the equations of enclosing matches. *)
type found = { env : Env.t; loc : Location.t; arms : arm list }

let arm pattern case =
  let refutation = match case.c_rhs.exp_desc with Texp_unreachable -> true | _ -> false in
  { pattern; guard = Option.is_some case.c_guard; refutation }

let can_fail =
  exists_pattern (fun p ->
      match p.pat_desc with Tpat_construct _ | Tpat_constant _ | Tpat_array _ | Tpat_variant _ -> true | _ -> false)

let matches structure =
  let found = ref [] in
  let add env loc = function
    | [] -> ()
    | [ { pattern; guard = false; refutation = false } ] when not (can_fail pattern) -> ()
    | arms -> found := { env; loc; arms } :: !found
  in
  let binder env pattern = add env pattern.pat_loc [ { pattern; guard = false; refutation = false } ] in
  let expr iterator e =
    let value_arm case = Option.map (fun pattern -> arm pattern case) (fst (split_pattern case.c_lhs)) in
    add e.exp_env e.exp_loc (List.filter_map value_arm (Compat.match_cases e));
    List.iter (fun (env, pattern) -> binder env pattern) (Compat.parameters e);
    List.iter (fun (env, loc, cases) -> add env loc (List.map (fun case -> arm case.c_lhs case) cases)) (Compat.value_cases e);
    Tast_iterator.default_iterator.expr iterator e
  in
  let value_binding iterator binding =
    binder binding.vb_expr.exp_env binding.vb_pat;
    Tast_iterator.default_iterator.value_binding iterator binding
  in
  let iterator = { Tast_iterator.default_iterator with expr; value_binding } in
  iterator.structure iterator structure;
  List.rev !found

let defined_types structure =
  let found = ref [] in
  let iterator = { Tast_iterator.default_iterator with type_declaration = (fun _ decl -> found := decl.typ_id :: !found) } in
  iterator.structure iterator structure;
  !found
