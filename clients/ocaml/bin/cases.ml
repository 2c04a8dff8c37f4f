(* Writes the patterns of an answer as OCaml that can be pasted into the match. *)

open Request

(* A pattern of OCaml. Where OCaml has none for a case, as for [1 ..] or [[|_; ..|]], it is a wildcard. *)
type t =
  | Wildcard
  | Literal of string
  | Chars of int * int
  | Apply of string * t list
  | Cons of string * t * t  (** With its qualifier. *)
  | Group of t list
  | Cells of t list
  | Fields of string * (string * t) list  (** With their qualifier. *)
  | Choice of t list

(* An answer does not say which type a number has, and a GADT's tag may decide that for its neighbour.
   So the equations are solved once more here. A variable or an abstract type is bound by its name. *)
type typing = { catalog : Catalog.t; env : Env.t; bound : (string, ty) Hashtbl.t; mutable copies : int }

let kind_of (typing : typing) : ty -> kind option = function
  | Named (name, _) -> Option.map (fun declaration -> declaration.kind) (Catalog.find typing.catalog name)
  | _ -> None

let free_name (typing : typing) (ty : ty) : string option =
  match (ty, kind_of typing ty) with Var name, _ | Named (name, _), Some (Abstract _) -> Some name | _ -> None

let rec substitute (replace : string -> ty) (ty : ty) : ty =
  let copy = substitute replace in
  match ty with
  | Var name -> replace name
  | Named (name, args) -> Named (name, List.map copy args)
  | Tuple items -> Tuple (List.map copy items)
  | Function (from, result) -> Function (copy from, copy result)
  | Array item -> Array (copy item)
  | Forall (_, body) -> copy body
  | Row row -> Row { row with arguments = List.map (fun (label, argument) -> (label, copy argument)) row.arguments }
  | Unknown -> Unknown

let rec resolve (typing : typing) (ty : ty) : ty =
  match (ty, kind_of typing ty, Option.bind (free_name typing ty) (Hashtbl.find_opt typing.bound)) with
  | Forall (_, body), _, _ | _, _, Some body -> resolve typing body
  | Named (_, args), Some (Alias { params; body }), _ ->
      let args = List.combine params args in
      resolve typing (substitute (fun name -> Option.value (List.assoc_opt name args) ~default:Unknown) body)
  | _ -> ty

(* Equations may be cyclic, hence the depth. *)
let rec unify ?(depth = 8) (typing : typing) (left : ty) (right : ty) : unit =
  let left, right = (resolve typing left, resolve typing right) in
  let each a b = if depth > 0 && List.compare_lengths a b = 0 then List.iter2 (unify ~depth:(depth - 1) typing) a b in
  match ((left, free_name typing left), (right, free_name typing right)) with
  | (_, Some a), (_, Some b) when a = b -> ()
  | (_, Some name), (other, _) | (other, _), (_, Some name) -> Hashtbl.replace typing.bound name other
  | (Named (_, a), _), (Named (_, b), _) | (Tuple a, _), (Tuple b, _) -> each a b
  | (Array a, _), (Array b, _) -> each [ a ] [ b ]
  | (Function (a, b), _), (Function (c, d), _) -> each [ a; b ] [ c; d ]
  | (Row a, _), (Row b, _) ->
      List.iter (fun (label, ty) -> each [ ty ] (Option.to_list (List.assoc_opt label b.arguments))) a.arguments
  | _ -> ()

let field_types (typing : typing) (c : constructor) (args : ty list) : ty list =
  typing.copies <- typing.copies + 1;
  let copy = substitute (fun name -> Var (Printf.sprintf "%s'%d" name typing.copies)) in
  List.iter2 (unify typing) (List.map copy c.result) args;
  List.map copy c.fields

let constructed (env : Env.t) (c : constructor) (args : t list) : t =
  match (c.syntax, args) with
  | Variant owner, [ head; tail ] when c.name = "::" -> Cons (Names.constructor_qualifier env owner c.name, head, tail)
  | Variant owner, _ -> Apply (Names.constructor_qualifier env owner c.name ^ c.name, args)
  | Record _, _ when List.for_all (( = ) Wildcard) args -> Wildcard
  | Record (owner, labels), _ -> Fields (Names.field_qualifier env owner (List.hd labels), List.combine labels args)
  | Extension path, _ -> Apply (Names.extension env path, args)
  | (Label | Lazy), _ -> Apply (c.name, args)

let number (kind : kind option) (json : Json.t) : t =
  let bound key = Json.text (if Json.text "kind" json = "range" then key else "value") json in
  let first, last = (bound "min", bound "max") in
  let code text ~default = Option.value (int_of_string_opt text) ~default in
  match kind with
  | Some Char -> Chars (code first ~default:0, code last ~default:255)
  | Some (Integer { suffix }) when first = last && first <> "null" -> Literal (first ^ suffix)
  | _ -> Wildcard

(* The pattern is read when the result is forced, if its type is not known before. *)
let rec read ?(can_wait = true) (typing : typing) (ty : ty) (json : Json.t) : t Lazy.t =
  let ty = resolve typing ty in
  let parts key type_at build =
    let parts = List.mapi (fun index -> read typing (type_at index)) (Json.items key json) in
    lazy (build (List.map Lazy.force parts))
  in
  let among types index = Option.value (List.nth_opt types index) ~default:Unknown in
  match (Json.text "kind" json, ty, kind_of typing ty) with
  | _ when can_wait && Option.is_some (free_name typing ty) -> lazy (Lazy.force (read ~can_wait:false typing ty json))
  | "constructor", Named (_, args), Some (Data { constructors; _ }) -> (
      match List.find_opt (fun c -> c.name = Json.text "name" json) constructors with
      | Some c -> parts "args" (among (field_types typing c args)) (constructed typing.env c)
      | None -> lazy Wildcard)
  | "constructor", Row { shape; arguments; _ }, _ -> (
      (* A pattern cannot add a tag to a private row, so those that the type does not list are left to a wildcard. *)
      match List.find_opt (fun label -> Shape.spell label = Json.text "name" json) (Shape.listed shape) with
      | Some label -> parts "args" (fun _ -> List.assoc label arguments) (fun args -> Apply (label.name, args))
      | None -> lazy Wildcard)
  | "tuple", Tuple types, _ -> parts "items" (among types) (fun items -> Group items)
  | "array", Array item, _ when Json.member "rest" json = Json.null ->
      parts "items" (Fun.const item) (fun items -> Cells items)
  | "or", _, _ ->
      parts "alternatives" (Fun.const ty) (fun all -> if List.mem Wildcard all then Wildcard else Choice all)
  | ("integer" | "range"), _, kind -> lazy (number kind json)
  | "string", _, _ -> lazy (Literal (Printf.sprintf "%S" (Json.text "value" json)))
  | "float", _, _ ->
      let digits = Json.text "value" json in
      lazy (Literal (if String.exists (fun c -> c = '.' || c = 'e') digits then digits else digits ^ "."))
  | _ -> lazy Wildcard

let rec includes (wide : t) (narrow : t) : bool =
  let each a b = List.compare_lengths a b = 0 && List.for_all2 includes a b in
  match (wide, narrow) with
  | Wildcard, _ -> true
  | Apply (a, left), Apply (b, right) -> a = b && each left right
  | Cons (_, a, b), Cons (_, c, d) -> each [ a; b ] [ c; d ]
  | Group left, Group right | Cells left, Cells right -> each left right
  | Fields (_, left), Fields (_, right) -> each (List.map snd left) (List.map snd right)
  | _ -> wide = narrow

let rec to_string : t -> string =
  let joined separator items = String.concat separator (List.map to_string items) in
  function
  | Wildcard -> "_"
  | Literal text | Apply (text, []) -> text
  | Chars (first, last) when first = last -> Printf.sprintf "%C" (Char.chr first)
  | Chars (first, last) -> Printf.sprintf "%C .. %C" (Char.chr first) (Char.chr last)
  | Apply (name, [ arg ]) -> name ^ " " ^ atom arg
  | Apply (name, args) -> name ^ " " ^ to_string (Group args)
  | Cons ("", head, tail) -> (match head with Cons _ -> atom head | _ -> to_string head) ^ " :: " ^ to_string tail
  | Cons (modules, head, tail) -> to_string (Apply (modules ^ "( :: )", [ head; tail ]))
  | Group items -> "(" ^ joined ", " items ^ ")"
  | Cells items -> "[|" ^ joined "; " items ^ "|]"
  | Choice all -> "(" ^ joined " | " all ^ ")"
  | Fields (modules, fields) ->
      let shown = List.filter (fun (_, part) -> part <> Wildcard) fields in
      let rest = if List.compare_lengths shown fields < 0 then [ "_" ] else [] in
      let field (label, part) = label ^ " = " ^ to_string part in
      "{ " ^ modules ^ String.concat "; " (List.map field shown @ rest) ^ " }"

and atom (pattern : t) : string =
  let text = to_string pattern in
  match pattern with
  | Apply (_, _ :: _) | Cons _ -> "(" ^ text ^ ")"
  | Chars (first, last) when first <> last -> "(" ^ text ^ ")"
  | Literal _ when text.[0] = '-' -> "(" ^ text ^ ")"
  | _ -> text

(* Wildcards may have made one case include another, which would be unused once both are pasted. *)
let write (catalog : Catalog.t) (env : Env.t) (scrutinee : ty) (patterns : Json.t list) : string list =
  let read json = Lazy.force (read { catalog; env; bound = Hashtbl.create 8; copies = 0 } scrutinee json) in
  let add kept case =
    if List.exists (fun other -> includes other case) kept then kept
    else List.filter (fun other -> not (includes case other)) kept @ [ case ]
  in
  List.map to_string (List.fold_left add [] (List.map read patterns))
