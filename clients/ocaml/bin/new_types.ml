(* The types that a file is seen to create, so that no two of them are one. Any other may be a re-export.

   OCaml trusts every type with an unqualified name to be new. But one that an [include] brings from behind a
   signature may be any. *)

open Typedtree

let abstract_or_data (signature : Types.signature) : Ident.t list =
  List.filter_map (function Types.Sig_type (id, { type_manifest = None; _ }, _, _) -> Some id | _ -> None) signature

let of_structure (structure : structure) : Ident.Set.t =
  let created, modules = (ref Ident.Set.empty, Ident.Tbl.create 16) in
  let add id = created := Ident.Set.add id !created in
  (* The names of the types that a module creates, or that a functor creates when it is applied. *)
  let rec names (m : module_expr) =
    match (m.mod_desc, Compat.applied_functor m) with
    | Tmod_structure { str_type; _ }, _ ->
        let all = List.filter_map (function Types.Sig_type (id, _, _, _) -> Some id | _ -> None) str_type in
        let is_created name = List.for_all (fun id -> Ident.name id <> name || Ident.Set.mem id !created) all in
        List.filter is_created (List.map Ident.name all)
    | Tmod_ident (Pident id, _), _ -> Option.value (Ident.Tbl.find_opt modules id) ~default:[]
    | (Tmod_functor (_, inner) | Tmod_constraint (inner, _, Tmodtype_implicit, _)), _ | _, Some inner -> names inner
    | _ -> []
  in
  let structure_item iterator item =
    Tast_iterator.default_iterator.structure_item iterator item;
    match item.str_desc with
    | Tstr_type (_, declarations) ->
        List.iter (fun decl -> if Option.is_none decl.typ_manifest then add decl.typ_id) declarations
    | Tstr_module { mb_id = Some id; mb_expr; _ } -> Ident.Tbl.add modules id (names mb_expr)
    | Tstr_include { incl_mod = source; incl_type = signature; _ }
    | Tstr_open { open_expr = source; open_bound_items = signature; _ } ->
        let names = names source in
        List.iter (fun id -> if List.mem (Ident.name id) names then add id) (abstract_or_data signature)
    | _ -> ()
  in
  let iterator = { Tast_iterator.default_iterator with structure_item } in
  iterator.structure iterator structure;
  !created
