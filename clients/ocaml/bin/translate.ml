(* From the compiler's types and patterns to those of a request. *)

open Types
open Json

exception Unsupported of string

(* The declarations of one request, by name. An extensible type gets its constructors from patterns.
   [own] has the types that the file defines, as opposed to locally abstract and existential ones. *)
type t = {
  own : Ident.t list;
  declared : (string, Json.t list -> Json.t) Hashtbl.t;
  extensions : (string, string * Json.t) Hashtbl.t;
}

let create own = { own; declared = Hashtbl.create 16; extensions = Hashtbl.create 16 }

let declarations t =
  let extensions name = List.map snd (List.sort_uniq (fun (a, _) (b, _) -> compare a b) (Hashtbl.find_all t.extensions name)) in
  Hashtbl.fold (fun name declaration all -> declaration (extensions name) :: all) t.declared []

(* Two types of one file may have the same name, so a local one gets its stamp. *)
let name_of path =
  let is_shared head = Ident.global head || Ident.is_predef head in
  String.concat "/" (Path.name path :: List.map Ident.unique_name (List.filter (Fun.negate is_shared) (Path.heads path)))

let variable ty = String ("v" ^ string_of_int (Compat.id ty))
let named name args = tagged "named" [ ("name", String name); ("args", List args) ]
let field ?name ty = Object (("type", ty) :: Option.to_list (Option.map (fun name -> ("name", String name)) name))
let one_of paths path = List.exists (Path.same path) paths
let integers = Predef.[ path_int; path_int32; path_int64; path_nativeint ]

(* [above] holds the types on the way down, since under -rectypes they may form a cycle. *)
let rec type_ ?(above = []) t env ty =
  let ty = Ctype.expand_head env ty in
  let below = type_ ~above:(Compat.id ty :: above) t env in
  match Compat.desc ty with
  | _ when List.mem (Compat.id ty) above -> tagged "unknown" []
  | Tvar _ | Tunivar _ -> tagged "var" [ ("name", variable ty) ]
  | Tarrow (_, from, result, _) -> tagged "function" [ ("from", below from); ("to", below result) ]
  | Ttuple items -> tagged "tuple" [ ("items", list below items) ]
  | Tpoly (body, vars) -> tagged "forall" [ ("vars", list variable vars); ("body", below body) ]
  | Tconstr (path, [ item ], _) when Path.same path Predef.path_array -> tagged "array" [ ("item", below item) ]
  | Tconstr (path, args, _) ->
      let name = name_of path in
      if not (Hashtbl.mem t.declared name) then (
        (* The name is taken first, so that a recursive type finds itself. *)
        Hashtbl.replace t.declared name (fun _ -> Atom "null");
        Hashtbl.replace t.declared name (declaration t env path (List.length args)));
      named name (List.map below args)
  | _ -> tagged "unknown" []

and constructor t env name (c : constructor_description) =
  let result = match Compat.desc c.cstr_res with Tconstr (_, args, _) -> args | _ -> [] in
  let fields = list (fun arg -> field (type_ t env arg)) c.cstr_args in
  Object [ ("name", String name); ("fields", fields); ("result", list (type_ t env) result) ]

and declaration t env path arity =
  let params = List.init arity (fun index -> String ("p" ^ string_of_int index)) in
  let plain kind ?(params = params) fields = tagged kind (("name", String (name_of path)) :: ("params", List params) :: fields) in
  let integer fields = Fun.const (tagged "integer" (("name", String (name_of path)) :: fields)) in
  (* OCaml takes only the types of the current module to be what they seem. *)
  let is_own = match path with Path.Pident id -> Ident.is_predef id || List.exists (Ident.same id) t.own | _ -> false in
  let may_alias = ("may_alias", bool (not is_own)) in
  match (Env.find_type path env, Env.find_type_descrs path env) with
  | exception Not_found -> Fun.const (plain "abstract" [])
  | _ when one_of integers path -> integer []
  | _ when Path.same path Predef.path_char ->
      integer [ ("chars", bool true); ("ranges", List [ Object [ ("min", Atom "0"); ("max", Atom "255") ] ]) ]
  | _ when Path.same path Predef.path_lazy_t ->
      let thunk = Object [ ("type", tagged "var" [ ("name", List.hd params) ]); ("strict", bool false) ] in
      Fun.const (plain "data" [ ("constructors", List [ Object [ ("name", String "lazy"); ("fields", List [ thunk ]) ] ]) ])
  | _, Type_variant (all, _) ->
      Fun.const (plain "data" [ ("constructors", list (fun c -> constructor t env c.cstr_name c) all); may_alias ])
  | decl, Type_record (labels, _) ->
      let fields = list (fun l -> field ~name:l.lbl_name (type_ t env l.lbl_arg)) labels in
      Fun.const (plain "record" ~params:(List.map variable decl.type_params) [ ("fields", fields); may_alias ])
  | _, Type_open -> fun extensions -> plain "data" [ ("constructors", List extensions); ("open", bool true); may_alias ]
  | decl, _ when is_own && Option.is_none decl.type_manifest -> Fun.const (plain "opaque" [])
  | decl, _ ->
      let injective = List.filteri (fun index _ -> Variance.(mem Inj) (List.nth decl.type_variance index)) params in
      Fun.const (plain "abstract" [ ("injective", List injective) ])

let constant : Asttypes.constant -> Json.t =
  let integer digits = tagged "integer" [ ("value", String digits) ] in
  function
  | Const_int n -> integer (string_of_int n)
  | Const_char c -> integer (string_of_int (Char.code c))
  | Const_int32 n -> integer (Int32.to_string n)
  | Const_int64 n -> integer (Int64.to_string n)
  | Const_nativeint n -> integer (Nativeint.to_string n)
  | Const_string (text, _, _) -> tagged "string" [ ("value", String text) ]
  | Const_float digits when Float.is_finite (float_of_string digits) ->
      tagged "float" [ ("value", Atom (Printf.sprintf "%.17g" (float_of_string digits))) ]
  | Const_float _ -> raise (Unsupported "an infinite float constant")

let rec alternatives (p : Typedtree.pattern) =
  match p.pat_desc with Tpat_or (left, right, _) -> alternatives left @ alternatives right | _ -> [ p ]

(* [note] is told the JSON Pointer and the location of each or-alternative. *)
let rec pattern t env ~note pointer (p : Typedtree.pattern) =
  let below key = pattern t env ~note (pointer ^ "/" ^ key) in
  let each key parts = (key, List (List.mapi (fun index -> below (Printf.sprintf "%s/%d" key index)) parts)) in
  let owner ty = member "name" (type_ t env ty) in
  match Patterns.General.(strip_vars (view p)).pat_desc with
  | `Any -> tagged "any" []
  | `Constant c -> constant c
  | `Tuple items -> tagged "tuple" [ each "items" items ]
  | `Array items -> tagged "array" [ each "items" items ]
  | `Lazy forced -> tagged "constructor" [ ("name", String "lazy"); each "args" [ forced ] ]
  | `Construct (_, c, args) ->
      let name = match c.cstr_tag with Cstr_extension (path, _) -> name_of path | _ -> c.cstr_name in
      (match (c.cstr_tag, owner c.cstr_res) with
      | Cstr_extension _, String extended -> Hashtbl.add t.extensions extended (name, constructor t env name c)
      | _ -> ());
      tagged "constructor" [ ("name", String name); each "args" args ]
  | `Record (fields, _) ->
      tagged "record" [ ("fields", Object (List.map (fun (_, l, part) -> (l.lbl_name, below ("fields/" ^ l.lbl_name) part)) fields)) ]
  | `Or (left, right, _) ->
      let parts = alternatives left @ alternatives right in
      List.iteri (fun index (part : Typedtree.pattern) -> note (Printf.sprintf "%s/alternatives/%d" pointer index) part.pat_loc) parts;
      tagged "or" [ each "alternatives" parts ]
  | `Variant _ -> raise (Unsupported "a polymorphic variant")
