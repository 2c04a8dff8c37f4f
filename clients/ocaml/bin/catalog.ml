open Types

type t = {
  new_types : Ident.Set.t;
  declared : (string, Request.declaration) Hashtbl.t;
  pending : (string * (unit -> Request.declaration)) Queue.t;
  variables : string Btype.TypeHash.t;
  mutable knots : int;
  mutable equation_sets : Scope.equations list;
  mutable missing : string list;
}

let create ~new_types =
  let declared, variables = (Hashtbl.create 64, Btype.TypeHash.create 64) in
  { new_types; declared; pending = Queue.create (); variables; knots = 0; equation_sets = []; missing = [] }

let declarations t = Request.sorted t.declared
let find t = Hashtbl.find_opt t.declared
let missing_modules t = List.sort_uniq compare t.missing

(* Equations change what a declaration's fields mean, so each set of them gets its own copy, whose name ends in
   [mark]. Types from other files cannot mention this one's, so they need a copy only if [marks_all]. *)
type view = { catalog : t; env : Env.t; mark : string; marks_all : bool; matched : (Shape.label * type_expr) list }

let local_heads (path : Path.t) : Ident.t list =
  List.filter (fun head -> not (Ident.global head || Ident.is_predef head)) (Path.heads path)

let view catalog env equations ~matched =
  let equated = Path.Map.filter (fun _ decl -> Option.is_some decl.type_manifest) equations in
  let rec number = function
    | [] -> catalog.equation_sets <- equations :: catalog.equation_sets; List.length catalog.equation_sets
    | known :: older -> if known == equations then List.length older + 1 else number older
  in
  let mark = if Path.Map.is_empty equated then "" else "#" ^ string_of_int (number catalog.equation_sets) in
  { catalog; env; mark; marks_all = Path.Map.exists (fun path _ -> local_heads path = []) equated; matched }

(* Two types of one file may have the same name, so a local one gets its stamp. *)
let name_of (view : view) (path : Path.t) : string =
  let is_predefined = match path with Pident id -> Ident.is_predef id | _ -> false in
  let locals = local_heads path in
  let is_marked = locals <> [] || (view.marks_all && not is_predefined) in
  String.concat "/" (Path.name path :: List.map Ident.unique_name locals) ^ if is_marked then view.mark else ""

let variable (t : t) (ty : type_expr) : string =
  let ty = Compat.repr ty in
  if not (Btype.TypeHash.mem t.variables ty) then
    Btype.TypeHash.add t.variables ty ("v" ^ string_of_int (Btype.TypeHash.length t.variables));
  Btype.TypeHash.find t.variables ty

(* The declaration is made later, so that a recursive type finds itself. *)
let named (t : t) (name : string) (args : Request.ty list) (kind : unit -> Request.kind) : Request.ty =
  let arity = List.length args in
  if not (Hashtbl.mem t.declared name) then (
    Hashtbl.add t.declared name { arity; kind = Opaque };
    Queue.add (name, fun () -> { Request.arity; kind = kind () }) t.pending);
  Named (name, args)

let rec declare_pending (t : t) : unit =
  match Queue.take_opt t.pending with
  | None -> ()
  | Some (name, declare) -> Hashtbl.replace t.declared name (declare ()); declare_pending t

let row (view : view) ~(below : type_expr -> Request.ty) (ty : type_expr) (labels : Labels.t) : Request.ty =
  let translate argument : Request.ty =
    match Compat.desc argument with Tpoly (_, _ :: _) -> Var (variable view.catalog argument) | _ -> below argument
  in
  let argument (label, types) =
    let matched = List.filter_map (fun (tag, ty) -> if tag = label then Some ty else None) view.matched in
    (label, Option.fold (Labels.choose view.env ~matched types) ~none:Request.Unknown ~some:translate)
  in
  let with_rest rest = Request.Row { shape = labels.shape; arguments = List.map argument labels.arguments; rest } in
  match Compat.desc labels.rest with
  | _ when Shape.is_exact labels.shape -> with_rest Nothing
  | Tconstr (path, args, _) -> with_rest (Hidden (name_of view path, List.map below args))
  (* Each pattern on a polymorphic field takes an instance of its own. *)
  | Tunivar _ -> Unknown
  | _ -> with_rest (Variable (variable view.catalog ty))

(* Abbreviations and sharing can make a type exponentially larger than its text. *)
let most_nodes : int = 5_000
let most_depth : int = 256

(* Expanding an abbreviation copies the cycles in it, so there may be no end of them. *)
let most_knots : int = 10_000

exception Too_large

let integer_suffixes : (Path.t * string) list =
  Predef.[ (path_int, ""); (path_int32, "l"); (path_int64, "L"); (path_nativeint, "n") ]

(* The name of the alias for [ty], its arguments and its definition, if it is a plain abbreviation. *)
let abbreviation (view : view) (ty : type_expr) : (string * type_expr list * (type_expr list * type_expr)) option =
  match Compat.desc ty with
  | Tconstr (path, args, _) ->
      let path = Env.normalize_type_path None view.env path in
      Option.map (fun definition -> ("rec " ^ name_of view path, args, definition)) (Expand.definition view.env path)
  | _ -> None

let has_alias (view : view) (ty : type_expr) : bool =
  Option.fold (abbreviation view ty) ~none:false ~some:(fun (name, _, _) -> Hashtbl.mem view.catalog.declared name)

(* What is cut off or not modelled becomes a type that may be any. That adds values, and so can only lose proofs. *)
let rec type_ ?(instances = Btype.TypeHash.create 1) (view : view) (root : type_expr) : Request.ty =
  let t, nodes = (view.catalog, ref 0) in
  let rec walk ~depth ~above ~is_instance written : Request.ty =
    incr nodes;
    if !nodes > most_nodes then raise Too_large;
    let ty = Expand.head view.env written in
    let below = walk ~depth:(depth - 1) ~above:(written :: above) ~is_instance in
    match Compat.desc ty with
    | _ when (not is_instance) && Btype.TypeHash.mem instances ty ->
        walk ~depth ~above ~is_instance:true (Btype.TypeHash.find instances ty)
    | _ when depth = 0 -> Unknown
    (* A request has no cycle of functions alone. *)
    | (Tarrow _ | Tpoly _) when Expand.closes_cycle ~above written -> Unknown
    | _ when Expand.closes_cycle ~above written || has_alias view written -> knot view ~below written
    | Tarrow (_, from, result, _) -> Function (below from, below result)
    | Ttuple items -> Tuple (List.map below items)
    | Tpoly (body, []) -> below body
    | Tpoly (body, vars) -> Forall (List.map (variable t) vars, below body)
    | Tconstr (path, [ item ], _) when Path.same path Predef.path_array -> Array (below item)
    | Tconstr (path, args, _) -> named t (name_of view path) (List.map below args) (fun () -> kind view path)
    | Tvariant desc -> row view ~below ty (Labels.of_variant desc)
    | Tobject (fields, _) -> row view ~below ty (Labels.of_object fields)
    | Tpackage _ -> named t "(module _)" [] (fun () -> Opaque)
    | _ -> Var (variable t ty)
  in
  let rec within depth =
    nodes := 0;
    try walk ~depth ~above:[] ~is_instance:false root with Too_large -> within (depth / 2)
  in
  within most_depth

(* A type that lies inside itself is a recursive alias, with the abbreviation's parameters or else its variables. *)
and knot (view : view) ~(below : type_expr -> Request.ty) (ty : type_expr) : Request.ty =
  let t = view.catalog in
  let alias name ~params args body =
    named t name (List.map below args) (fun () ->
        t.knots <- t.knots + 1;
        Alias { params = List.map (variable t) params; body = type_ view (Expand.head view.env body) })
  in
  match abbreviation view ty with
  | Some (name, args, (params, body)) -> alias name ~params args body
  | None when t.knots < most_knots && not (Expand.is_abbreviation view.env ty) ->
      let params = Ctype.free_variables ty in
      alias ("rec " ^ variable t ty ^ view.mark) ~params params ty
  | None -> Unknown

(* The arguments are always given, since a [constraint] restricts them just as a GADT's constructor does. *)
and constructor (view : view) (name : string) (syntax : Request.syntax) (fields : type_expr list) (result : type_expr) :
    Request.constructor =
  let args = match Compat.desc result with Tconstr (_, args, _) -> args | _ -> [] in
  { name; syntax; fields = List.map (fun ty -> type_ view ty) fields; result = List.map (fun ty -> type_ view ty) args }

and kind (view : view) (path : Path.t) : Request.kind =
  let is_new =
    match path with Pident id -> Ident.is_predef id || Ident.Set.mem id view.catalog.new_types | _ -> false
  in
  let data ?(is_open = false) constructors = Request.Data { constructors; is_open; may_alias = not is_new } in
  match (Env.find_type path view.env, Env.find_type_descrs path view.env) with
  | exception Not_found ->
      let modules = List.filter Ident.persistent (Path.heads path) in
      view.catalog.missing <- List.map Ident.name modules @ view.catalog.missing;
      Abstract { injective = [] }
  | _ when List.mem_assoc path integer_suffixes -> Integer { suffix = List.assoc path integer_suffixes }
  | _ when Path.same path Predef.path_char -> Char
  | _ when Path.same path Predef.path_lazy_t ->
      Request.(closed [ { name = "lazy"; syntax = Lazy; fields = parameters 1; result = parameters 1 } ])
  | _, Type_variant (all, _) ->
      data (List.map (fun c -> constructor view c.cstr_name (Variant path) c.cstr_args c.cstr_res) all)
  | _, Type_record (labels, _) ->
      let names, fields = List.split (List.map (fun label -> (label.lbl_name, label.lbl_arg)) labels) in
      let name = "{" ^ String.concat "; " names ^ "}" in
      data [ constructor view name (Record (path, names)) fields (List.hd labels).lbl_res ]
  | _, Type_open -> data ~is_open:true []
  | _ when is_new -> Opaque
  | decl, _ ->
      let index position variance = if Variance.(mem Inj) variance then [ position ] else [] in
      Abstract { injective = List.concat (List.mapi index decl.type_variance) }

let translate ?instances view ty =
  let translated = type_ ?instances view ty in
  declare_pending view.catalog;
  translated

let owner view ty =
  match translate view ty with
  | Named (name, _) -> (
      match find view.catalog name with
      | Some { kind = Data { constructors; _ }; _ } -> Some (name, constructors)
      | _ -> None)
  | _ -> None

(* Two names may be bound to one constructor. Taking them for two is safe: an arm is still only covered by arms that
   name its constructor, and an extensible type is never exhausted by its constructors. *)
let extension view path (c : constructor_description) =
  let t = view.catalog in
  let path : Path.t =
    match (path : Path.t) with
    | Pdot (home, name) -> Pdot (Env.normalize_module_path None view.env home, name)
    | _ -> path
  in
  let name = name_of view path in
  let is_this (other : Request.constructor) = other.name = name in
  let add (extended, known) =
    match Hashtbl.find t.declared extended with
    | { kind = Data data; arity } when not (List.exists is_this known) ->
        let constructors = known @ [ constructor view name (Extension path) c.cstr_args c.cstr_res ] in
        Hashtbl.replace t.declared extended { arity; kind = Data { data with constructors } };
        declare_pending t
    | _ -> ()
  in
  Option.iter add (owner view c.cstr_res);
  name
