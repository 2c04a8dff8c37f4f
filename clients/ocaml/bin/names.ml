(* The shortest way to name a constructor or a field where a match stands. *)

(* Dune and the standard library compile [Lib.Part] as [Lib__Part]. *)
let rec split_unit (name : string) : string list =
  let length = String.length name in
  match List.find_opt (fun at -> String.sub name at 2 = "__") (List.init (max 0 (length - 1)) Fun.id) with
  | Some at when at > 0 -> String.sub name 0 at :: split_unit (String.sub name (at + 2) (length - at - 2))
  | _ -> if name = "" then [] else [ name ]

let rec suffixes (items : 'a list) : 'a list list =
  match items with [] -> [ [] ] | _ :: rest -> suffixes rest @ [ items ]

(* The modules to write before [name], each with its dot. [means] says if the result is the thing at [path]. *)
let qualifier ~(means : Longident.t -> bool) (path : Path.t) (name : string) : string option =
  let modules =
    match Path.flatten path with
    | `Ok (head, rest) -> List.filteri (fun index _ -> index < List.length rest) (Ident.name head :: rest)
    | `Contains_apply -> []
  in
  let works modules = try means (Option.get (Longident.unflatten (modules @ [ name ]))) with Not_found -> false in
  List.find_opt works (suffixes (List.concat_map split_unit modules) @ [ modules ])
  |> Option.map (fun modules -> String.concat "" (List.map (fun name -> name ^ ".") modules))

let is_type (env : Env.t) (path : Path.t) (ty : Types.type_expr) : bool =
  match Compat.desc (Expand.head env ty) with Tconstr (found, _, _) -> Path.same found path | _ -> false

(* Where no path leads to it, the bare name does: the compiler resolves that by the expected type. *)
let constructor_qualifier (env : Env.t) (owner : Path.t) (name : string) : string =
  let means id = is_type env owner (Env.find_constructor_by_name id env).cstr_res in
  Option.value (qualifier ~means owner name) ~default:""

let field_qualifier (env : Env.t) (owner : Path.t) (name : string) : string =
  let means id = is_type env owner (Env.find_label_by_name id env).lbl_res in
  Option.value (qualifier ~means owner name) ~default:""

let extension (env : Env.t) (path : Path.t) : string =
  let name = Path.last path in
  let means id =
    match ((Env.find_constructor_by_name id env).cstr_tag, path) with
    | Cstr_extension (Pdot (found, _), _), Pdot (home, _) -> Path.same (Env.normalize_module_path None env found) home
    | Cstr_extension (found, _), _ -> Path.same found path
    | _ -> false
  in
  Option.fold (qualifier ~means path name) ~none:(Path.name path) ~some:(fun modules -> modules ^ name)
