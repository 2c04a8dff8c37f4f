(* From a site to a match of a request. *)

open Typedtree

exception Unsupported of string

let constant : Asttypes.constant -> Request.pattern = function
  | Const_int n -> Number (string_of_int n)
  | Const_char c -> Number (string_of_int (Char.code c))
  | Const_int32 n -> Number (Int32.to_string n)
  | Const_int64 n -> Number (Int64.to_string n)
  | Const_nativeint n -> Number (Nativeint.to_string n)
  | Const_string (text, _, _) -> Text text
  | Const_float digits when Float.is_finite (float_of_string digits) -> Float (float_of_string digits)
  | Const_float _ -> raise (Unsupported "an infinite float constant")

(* The compiler spells out ['a' .. 'c'] as ['a' | ('b' | 'c')], in places that nobody wrote. *)
let rec char_range (p : pattern) : (int * int) option =
  match p.pat_desc with
  | Tpat_constant (Const_char c) -> Some (Char.code c, Char.code c)
  | Tpat_or (left, right, _) when left.pat_loc.loc_ghost && right.pat_loc.loc_ghost -> (
      match (char_range left, char_range right) with
      | Some (first, middle), Some (next, last) when next = middle + 1 -> Some (first, last)
      | _ -> None)
  | _ -> None

let rec alternatives (p : pattern) (later : pattern list) : pattern list =
  match p.pat_desc with
  | Tpat_or (left, right, _) when Option.is_none (char_range p) -> alternatives left (alternatives right later)
  | _ -> p :: later

(* The compiler spells out [#t] as alternatives that nobody wrote. *)
let alternative_span (p : pattern) : Span.t = if p.pat_loc.loc_ghost then Span.unwritten else Span.of_location p.pat_loc

let owner (view : Catalog.view) (ty : Types.type_expr) : string * Request.constructor list =
  match Catalog.owner view ty with
  | Some found -> found
  | None -> raise (Unsupported "a .cmi file that cannot be found")

let rec pattern (view : Catalog.view) (p : pattern) : Request.pattern =
  let each = List.map (pattern view) in
  match (Patterns.General.strip_vars (Patterns.General.view p)).pat_desc with
  | `Any -> Any
  | `Constant c -> constant c
  | `Tuple items -> Items (each items)
  | `Array items -> Elements (each items)
  | `Lazy forced ->
      let owner, _ = owner view (Predef.type_lazy_t Predef.type_unit) in
      Constructor { owner; name = "lazy"; args = each [ forced ] }
  | `Construct (_, c, args) ->
      let name = match c.cstr_tag with Cstr_extension (path, _) -> Catalog.extension view path c | _ -> c.cstr_name in
      Constructor { owner = fst (owner view c.cstr_res); name; args = each args }
  | `Record (fields, _) ->
      let _, (label : Types.label_description), _ = List.hd fields in
      let owner, constructors = owner view label.lbl_res in
      let args = Array.make (Array.length label.lbl_all) Request.Any in
      List.iter (fun (_, (label : Types.label_description), part) -> args.(label.lbl_pos) <- pattern view part) fields;
      Constructor { owner; name = (List.hd constructors).name; args = Array.to_list args }
  | `Variant (tag, payload, row) ->
      let labels = Labels.of_variant !row in
      let label = Labels.tag tag ~has_argument:(Option.is_some payload) in
      Tag { shape = labels.shape; label; args = each (Option.to_list payload); is_reified = Labels.is_reified labels }
  | `Or (left, right, row) -> (
      let whole = { p with pat_desc = Tpat_or (left, right, row) } in
      match char_range whole with
      | Some (first, last) -> Range (first, last)
      | None -> Or (List.map (fun part -> (pattern view part, alternative_span part)) (alternatives whole [])))

let scrutinee (view : Catalog.view) (env : Env.t) (site : Site.t) : Request.ty =
  match (site.origin, Scrutinee.of_site env site) with
  | _, None -> raise (Unsupported "a scrutinee whose type the compiler did not record")
  | Effect, Some { ty; _ } -> Named (fst (owner view ty), [ Var "result" ])
  | _, Some { ty; instances } -> Catalog.translate ~instances view ty

let tag_arguments (site : Site.t) : (Shape.label * Types.type_expr) list =
  let found = ref [] in
  let note (p : pattern) =
    match p.pat_desc with
    | Tpat_variant (tag, Some argument, _) -> found := (Labels.tag tag ~has_argument:true, argument.pat_type) :: !found
    | _ -> ()
  in
  List.iter (fun (arm : Site.arm) -> iter_pattern note arm.pattern) site.arms;
  !found

let site (catalog : Catalog.t) (env : Env.t) (site : Site.t) : Request.match_ =
  let view = Catalog.view catalog env site.scope.equations ~matched:(tag_arguments site) in
  let arm (arm : Site.arm) : Request.arm =
    let span = Span.of_location arm.pattern.pat_loc in
    { pattern = pattern view arm.pattern; guard = Option.is_some arm.guard; refutation = arm.refutation; span }
  in
  { scrutinee = scrutinee view env site; arms = List.map arm site.arms; span = Span.of_location site.loc }
