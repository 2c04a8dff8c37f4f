(* Reads the compiler's polymorphic variants and objects. *)

open Types

type t = {
  shape : Shape.t;
  arguments : (Shape.label * type_expr list) list;  (** In order. [Form.tag] says why a label has several. *)
  rest : type_expr;  (** The row variable, or the abstract type that fixes it. *)
}

type field = string * Shape.presence * type_expr list

let make (sort : Shape.sort) ~(is_open : bool) ~(rest : type_expr) (all : field list) : t =
  let label (name, _, types) : Shape.label = { name; has_argument = List.compare_length_with types 0 > 0 } in
  let all = List.sort (fun a b -> compare (label a) (label b)) all in
  let presence ((_, presence, _) as field) = (label field, presence) in
  let argument = function _, _, [] -> None | (_, _, types) as field -> Some (label field, types) in
  { shape = Shape.make sort ~is_open (List.map presence all); arguments = List.filter_map argument all; rest }

let tag (name : string) ~(has_argument : bool) : Shape.label = { name = "`" ^ name; has_argument }

let of_variant (row : row_desc) : t =
  let read (name, field) =
    match Compat.tag field with
    | Certain payload -> Some ("`" ^ name, Shape.Certain, Option.to_list payload)
    | Possible payloads -> Some ("`" ^ name, Possible, payloads)
    | Absent -> None
  in
  let tags = List.filter_map read (Compat.row_fields row) in
  make Variant ~is_open:(not (Compat.is_closed row)) ~rest:(Compat.row_more row) tags

let of_object (fields : type_expr) : t =
  let methods, rest = Ctype.flatten_fields fields in
  let public (name, kind, ty) = if Compat.is_public kind then Some (name, Shape.Certain, [ ty ]) else None in
  let publics = List.filter_map public methods in
  (* Inside its class, a private method may yet become public. *)
  let is_closed = match Compat.desc rest with Tnil -> List.compare_lengths publics methods = 0 | _ -> false in
  make Object ~is_open:(not is_closed) ~rest publics

(* Any of a label's types would do, since they are equal where it is present. But the patterns must fit it, and
   [matched] has the types at which they stand. *)
let choose (env : Env.t) ~(matched : type_expr list) (types : type_expr list) : type_expr option =
  let is_equal a b = Ctype.is_equal env false [ a ] [ b ] in
  match types with
  | first :: others when List.for_all (is_equal first) others -> Some first
  | _ -> List.find_opt (fun ty -> List.exists (is_equal ty) matched) types

(* The variable of a private row is a type called [t#row]. Any other abstract one comes from a GADT's equation. *)
let is_reified (row : t) : bool =
  match Compat.desc row.rest with
  | Tconstr (path, _, _) -> not (Btype.is_row_name (Path.last path))
  | _ -> false
