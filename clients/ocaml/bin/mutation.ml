(* Whether a value might change while it is being matched. Every verdict takes for granted that it does not. *)

open Typedtree

let harmless_primitives : string list =
  [ "%equal"; "%notequal"; "%lessthan"; "%greaterthan"; "%lessequal"; "%greaterequal"; "%compare"; "%eq"; "%noteq" ]
  @ [ "%sequand"; "%sequor"; "%boolnot"; "%negint"; "%addint"; "%subint"; "%mulint"; "%divint"; "%modint"; "%andint" ]
  @ [ "%field0"; "%field1"; "%array_length"; "%array_safe_get"; "%string_length"; "%string_safe_get" ]

let rec only_reads (e : expression) : bool =
  match e.exp_desc with
  | Texp_ident _ | Texp_constant _ -> true
  | Texp_field (record, _, _) -> only_reads record
  | Texp_tuple parts | Texp_construct (_, _, parts) -> List.for_all only_reads parts
  | Texp_apply ({ exp_desc = Texp_ident (_, _, { val_kind = Val_prim primitive; _ }); _ }, args) ->
      List.mem primitive.prim_name harmless_primitives
      && List.for_all only_reads (List.filter_map snd args)
  | _ -> false

let runs_code (arm : Site.arm) : bool =
  let forces = exists_pattern (fun p -> match p.pat_desc with Tpat_lazy _ -> true | _ -> false) in
  forces arm.pattern || not (Option.fold arm.guard ~none:true ~some:only_reads)

let tests_mutable_part (arm : Site.arm) : bool =
  let is_tested (_, (label : Types.label_description), part) = label.lbl_mut = Mutable && Site.can_fail part in
  let tests (p : pattern) =
    match p.pat_desc with
    | Tpat_record (fields, _) -> List.exists is_tested fields
    | Tpat_array items -> List.exists Site.can_fail items
    | _ -> false
  in
  exists_pattern tests arm.pattern

let is_possible (site : Site.t) : bool = List.exists runs_code site.arms && List.exists tests_mutable_part site.arms
