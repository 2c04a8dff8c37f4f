(* The parts of a request, and their JSON. They also keep what it takes to write an answer as OCaml. *)

type ty =
  | Var of string
  | Named of string * ty list
  | Tuple of ty list
  | Function of ty * ty
  | Array of ty
  | Forall of string list * ty
  | Unknown

(* What a constructor of the request is in OCaml. A path is that of the type, or of the extension itself. *)
type syntax = Variant of Path.t | Record of Path.t * string list | Extension of Path.t | Tag | Lazy | Wrapper
type constructor = { name : string; syntax : syntax; fields : ty list; result : ty list }

type kind =
  | Data of { constructors : constructor list; is_open : bool; may_alias : bool }
  | Integer of { suffix : string }
  | Char
  | Opaque
  | Abstract of { injective : int list }

type declaration = { arity : int; kind : kind }

type pattern =
  | Any
  | Constructor of { owner : string; name : string; args : pattern list }
  | Items of pattern list
  | Elements of pattern list
  | Or of (pattern * Span.t) list
  | Number of string
  | Range of int * int
  | Text of string
  | Float of float

type arm = { pattern : pattern; guard : bool; refutation : bool; span : Span.t }
type match_ = { scrutinee : ty; arms : arm list; span : Span.t }

let parameter (index : int) : string = "p" ^ string_of_int index
let parameters (arity : int) : ty list = List.init arity (fun index -> Var (parameter index))
let closed (constructors : constructor list) : kind = Data { constructors; is_open = false; may_alias = false }

let rec is_whole : ty -> bool = function
  | Unknown -> false
  | Var _ -> true
  | Named (_, parts) | Tuple parts -> List.for_all is_whole parts
  | Function (from, result) -> is_whole from && is_whole result
  | Array part | Forall (_, part) -> is_whole part

let rec ty_json : ty -> Json.t = function
  | Var name -> Json.tagged "var" [ ("name", String name) ]
  | Named (name, args) -> Json.tagged "named" [ ("name", String name); ("args", Json.list ty_json args) ]
  | Tuple items -> Json.tagged "tuple" [ ("items", Json.list ty_json items) ]
  | Function (from, result) -> Json.tagged "function" [ ("from", ty_json from); ("to", ty_json result) ]
  | Array item -> Json.tagged "array" [ ("item", ty_json item) ]
  | Forall (vars, body) -> Json.tagged "forall" [ ("vars", Json.list Json.string vars); ("body", ty_json body) ]
  | Unknown -> Json.tagged "unknown" []

let constructor_json ({ name; syntax; fields; result } : constructor) : Json.t =
  let strictness = match syntax with Lazy -> [ ("strict", Json.bool false) ] | _ -> [] in
  let field ty = Json.Object (("type", ty_json ty) :: strictness) in
  Object [ ("name", String name); ("fields", Json.list field fields); ("result", Json.list ty_json result) ]

let declaration_json ((name, { arity; kind }) : string * declaration) : Json.t =
  let declared tag fields = Json.tagged tag (("name", String name) :: fields) in
  let params = ("params", Json.list Json.string (List.init arity parameter)) in
  match kind with
  | Data { constructors; is_open; may_alias } ->
      let constructors = ("constructors", Json.list constructor_json constructors) in
      declared "data" [ params; constructors; ("open", Json.bool is_open); ("may_alias", Json.bool may_alias) ]
  | Integer _ -> declared "integer" []
  | Char ->
      let bytes = Json.Object [ ("min", Json.int 0); ("max", Json.int 255) ] in
      declared "integer" [ ("chars", Json.bool true); ("ranges", List [ bytes ]) ]
  | Opaque -> declared "opaque" [ params ]
  | Abstract { injective } ->
      declared "abstract" [ params; ("injective", Json.list Json.string (List.map parameter injective)) ]

let located (span : Span.t) : Json.t -> Json.t = Json.extend ("span", Span.to_json span)

let rec pattern_json : pattern -> Json.t = function
  | Any -> Json.tagged "any" []
  | Constructor { owner; name; args } ->
      Json.tagged "constructor" [ ("type", String owner); ("name", String name); ("args", Json.list pattern_json args) ]
  | Items items -> Json.tagged "tuple" [ ("items", Json.list pattern_json items) ]
  | Elements items -> Json.tagged "array" [ ("items", Json.list pattern_json items) ]
  | Or alternatives ->
      let alternative (pattern, span) = located span (pattern_json pattern) in
      Json.tagged "or" [ ("alternatives", Json.list alternative alternatives) ]
  | Number digits -> Json.tagged "integer" [ ("value", String digits) ]
  | Range (min, max) -> Json.tagged "range" [ ("min", Json.int min); ("max", Json.int max) ]
  | Text text -> Json.tagged "string" [ ("value", String text) ]
  | Float value -> Json.tagged "float" [ ("value", Atom (Printf.sprintf "%.17g" value)) ]

let arm_json ({ pattern; guard; refutation; span } : arm) : Json.t =
  located span
    (Object [ ("pattern", pattern_json pattern); ("guard", Json.bool guard); ("refutation", Json.bool refutation) ])

let match_json ({ scrutinee; arms; span } : match_) : Json.t =
  located span (Object [ ("scrutinee", ty_json scrutinee); ("arms", Json.list arm_json arms) ])

(* With [keep_going], a match that is refused costs no other its verdict. *)
let to_json (types : (string * declaration) list) (matches : match_ list) : Json.t =
  let types, matches = (Json.list declaration_json types, Json.list match_json matches) in
  Object [ ("keep_going", Json.bool true); ("types", types); ("matches", matches) ]
