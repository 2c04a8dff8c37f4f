(* What is in scope at a match. A .cmt file keeps only a summary of each environment: the list of its bindings. *)

(* What GADT patterns around a match have found out about abstract types. *)
type equations = Types.type_declaration Path.Map.t
type t = { bindings : Env.summary; equations : equations }

let of_env (env : Env.t) : t =
  match Env.summary env with
  | Env_constraints (bindings, equations) -> { bindings; equations }
  | bindings -> { bindings; equations = Path.Map.empty }

(* Summaries share their tails, and types may be cyclic, so they are compared by address. *)
module Summaries = Hashtbl.Make (struct
  type t = Env.summary

  let equal = ( == )
  let hash = Hashtbl.hash
end)

(* The compiler's library tells identifiers apart by their stamps, and makes new ones as it looks into modules.
   Its counter starts anew in this process and cannot be set, so it is run past the stamps that a file may hold. *)
let () =
  for _ = 1 to 4_000_000 do
    ignore (Ident.create_local "")
  done

type cache = Env.t Summaries.t

let cache () : cache = Summaries.create 256

(* Unlike the compiler's Envaux, this gets past the [open] of a module whose interface is missing.
   That loses nothing but short names, since types are known by their full paths. *)
let rec replay (cache : cache) (summary : Env.summary) : Env.t =
  match Summaries.find_opt cache summary with
  | Some env -> env
  | None ->
      let env = extend cache summary in
      Summaries.add cache summary env;
      env

and extend (cache : cache) : Env.summary -> Env.t = function
  | Env_empty -> Env.empty
  | Env_type (rest, id, decl) -> Env.add_type ~check:false id decl (replay cache rest)
  | Env_extension (rest, id, decl) -> Env.add_extension ~check:false ~rebind:false id decl (replay cache rest)
  | Env_module (rest, id, presence, decl) ->
      Env.add_module_declaration ~check:false id presence decl (replay cache rest)
  | Env_modtype (rest, id, decl) -> Env.add_modtype id decl (replay cache rest)
  | Env_functor_arg (rest, id) -> Env.add_functor_arg id (replay cache rest)
  | Env_open (rest, path) -> (
      let env = replay cache rest in
      try Result.value (Env.open_signature Override path env) ~default:env with Not_found -> env)
  | Env_value (rest, _, _)
  | Env_class (rest, _, _)
  | Env_cltype (rest, _, _)
  | Env_constraints (rest, _)
  | Env_copy_types rest
  | Env_persistent (rest, _)
  | Env_value_unbound (rest, _, _)
  | Env_module_unbound (rest, _, _) ->
      replay cache rest

let to_env (cache : cache) ({ bindings; equations } : t) : Env.t =
  Path.Map.fold Compat.add_equation equations (replay cache bindings)
