(* The parts of a request. They also keep what it takes to write an answer as OCaml. *)

type ty =
  | Var of string
  | Named of string * ty list
  | Tuple of ty list
  | Function of ty * ty
  | Array of ty
  | Forall of string list * ty
  | Row of row
  | Unknown

(* A polymorphic variant or an object. *)
and row = { shape : Shape.t; arguments : (Shape.label * ty) list; rest : rest }

(* What decides the labels that the shape leaves open. It is hidden in a private row. *)
and rest = Nothing | Variable of string | Hidden of string * ty list

(* What a constructor of the request is in OCaml. A path is that of the type, or of the extension itself. *)
type syntax = Variant of Path.t | Record of Path.t * string list | Extension of Path.t | Label | Lazy

(* A [Label] that brings no equation has no [result], and its fields use the type's [parameters]. *)
type constructor = { name : string; syntax : syntax; fields : ty list; result : ty list }

type kind =
  | Data of { constructors : constructor list; is_open : bool; may_alias : bool }
  | Alias of { params : string list; body : ty }
  | Integer of { suffix : string }
  | Char
  | Opaque
  | Abstract of { injective : int list }

type declaration = { arity : int; kind : kind }

type pattern =
  | Any
  | Constructor of { owner : string; name : string; args : pattern list }
  | Tag of { shape : Shape.t; label : Shape.label; args : pattern list; is_reified : bool }
      (** The compiler reifies a row that it has from a GADT's equation, and may merge several into a new shape. *)
  | Items of pattern list
  | Elements of pattern list
  | Or of (pattern * Span.t) list
  | Number of string
  | Range of int * int
  | Text of string
  | Float of float

type arm = { pattern : pattern; guard : bool; refutation : bool; span : Span.t }
type match_ = { scrutinee : ty; arms : arm list; span : Span.t }
type t = { types : (string * declaration) list; matches : match_ list }

let parameter (index : int) : string = "p" ^ string_of_int index
let parameters (arity : int) : ty list = List.init arity (fun index -> Var (parameter index))
let closed (constructors : constructor list) : kind = Data { constructors; is_open = false; may_alias = false }

let sorted (declared : (string, declaration) Hashtbl.t) : (string * declaration) list =
  List.sort (fun (a, _) (b, _) -> compare a b) (List.of_seq (Hashtbl.to_seq declared))

let parts : ty -> ty list = function
  | Var _ | Unknown -> []
  | Named (_, parts) | Tuple parts -> parts
  | Function (from, result) -> [ from; result ]
  | Array part | Forall (_, part) -> [ part ]
  | Row { arguments; rest = Hidden (_, args); _ } -> List.map snd arguments @ args
  | Row { arguments; _ } -> List.map snd arguments

let rec iter (visit : ty -> unit) (ty : ty) : unit =
  visit ty;
  List.iter (iter visit) (parts ty)

let constructors (declaration : declaration) : constructor list =
  match declaration.kind with Data { constructors; _ } -> constructors | _ -> []

let types_in (declaration : declaration) : ty list =
  match declaration.kind with
  | Alias { body; _ } -> [ body ]
  | _ -> List.concat_map (fun c -> c.fields @ c.result) (constructors declaration)

let subpatterns : pattern -> pattern list = function
  | Constructor { args = parts; _ } | Tag { args = parts; _ } | Items parts | Elements parts -> parts
  | Or alternatives -> List.map fst alternatives
  | Any | Number _ | Range _ | Text _ | Float _ -> []
