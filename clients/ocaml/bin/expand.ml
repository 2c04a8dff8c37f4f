(* Expands abbreviations. The compiler's own function keeps its results inside the types, and a .cmt file
   still has those of the last environment that asked, with that environment's equations and signatures.

   A private abbreviation is expanded too. That makes more types equal, which adds values and takes none away. *)

open Types

let is_same (a : type_expr) (b : type_expr) : bool = Compat.repr a == Compat.repr b

let rec head (env : Env.t) (ty : type_expr) : type_expr =
  match Compat.desc ty with
  | Tconstr (path, args, _) -> (
      let path = Env.normalize_type_path None env path in
      let expansion (params, body, _) = Ctype.apply env params body args in
      match expansion (Env.find_type_expansion_opt path env) with
      | expanded -> head env expanded
      | exception (Not_found | Ctype.Cannot_apply) -> Btype.newgenty (Tconstr (path, args, ref Mnil)))
  | _ -> Compat.repr ty

let is_abbreviation (env : Env.t) (ty : type_expr) : bool =
  match Compat.desc ty with
  | Tconstr (path, _, _) -> ( match Env.find_type_expansion_opt path env with _ -> true | exception Not_found -> false)
  | _ -> false

(* The parameters and the body of an abbreviation, unless a [constraint] restricts them. *)
let definition (env : Env.t) (path : Path.t) : (type_expr list * type_expr) option =
  let is_variable ty = match Compat.desc ty with Tvar _ -> true | _ -> false in
  match Env.find_type_expansion_opt path env with
  | params, body, _ ->
      let is_free ty = is_variable ty && List.length (List.filter (is_same ty) params) = 1 in
      if List.for_all is_free params then Some (params, body) else None
  | exception Not_found -> None

(* Whether [ty] lies inside itself, given the unexpanded types on the way down to it. OCaml lets an abbreviation
   recur only at its own arguments. *)
let closes_cycle ~(above : type_expr list) (ty : type_expr) : bool =
  let repeats outer =
    match (Compat.desc outer, Compat.desc ty) with
    | Tconstr (a, left, _), Tconstr (b, right, _) -> Path.same a b && List.equal is_same left right
    | _ -> is_same outer ty
  in
  List.exists repeats above
