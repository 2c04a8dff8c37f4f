(* A request as JSON. *)

open Request

(* A variable that is not [in_scope] may be any type. *)
let rec ty ?(in_scope = Fun.const true) (rows : Rows.t) (whole : ty) : Json.t =
  let part = ty ~in_scope rows in
  match whole with
  | Var name when in_scope name -> Json.tagged "var" [ ("name", String name) ]
  | Named (name, args) -> Json.tagged "named" [ ("name", String name); ("args", Json.list part args) ]
  | Tuple items -> Json.tagged "tuple" [ ("items", Json.list part items) ]
  | Function (from, result) -> Json.tagged "function" [ ("from", part from); ("to", part result) ]
  | Array item -> Json.tagged "array" [ ("item", part item) ]
  | Forall (vars, body) ->
      let in_scope name = List.mem name vars || in_scope name in
      Json.tagged "forall" [ ("vars", Json.list Json.string vars); ("body", ty ~in_scope rows body) ]
  | Row row -> part (Rows.encode rows row)
  | Var _ | Unknown -> Json.tagged "unknown" []

let constructor (rows : Rows.t) ({ name; syntax; fields; result } : constructor) : Json.t =
  let strictness = match syntax with Lazy -> [ ("strict", Json.bool false) ] | _ -> [] in
  let field own = Json.Object (("type", ty rows own) :: strictness) in
  let result = match (syntax, result) with Label, [] -> Json.null | _ -> Json.list (ty rows) result in
  Object [ ("name", String name); ("fields", Json.list field fields); ("result", result) ]

let declaration (rows : Rows.t) ((name, { arity; kind }) : string * declaration) : Json.t =
  let declared tag fields = Json.tagged tag (("name", String name) :: fields) in
  let params = ("params", Json.list Json.string (List.init arity parameter)) in
  match kind with
  | Data { constructors; is_open; may_alias } ->
      let constructors = ("constructors", Json.list (constructor rows) constructors) in
      declared "data" [ params; constructors; ("open", Json.bool is_open); ("may_alias", Json.bool may_alias) ]
  | Alias { params; body } ->
      let body = ty ~in_scope:(Fun.flip List.mem params) rows body in
      declared "alias" [ ("params", Json.list Json.string params); ("type", body) ]
  | Integer _ -> declared "integer" []
  | Char ->
      let bytes = Json.Object [ ("min", Json.int 0); ("max", Json.int 255) ] in
      declared "integer" [ ("chars", Json.bool true); ("ranges", List [ bytes ]) ]
  | Opaque -> declared "opaque" [ params ]
  | Abstract { injective } ->
      declared "abstract" [ params; ("injective", Json.list Json.string (List.map parameter injective)) ]

let located (span : Span.t) : Json.t -> Json.t = Json.extend ("span", Span.to_json span)

let rec pattern (rows : Rows.t) (whole : pattern) : Json.t =
  let each = Json.list (pattern rows) in
  match whole with
  | Any -> Json.tagged "any" []
  | Constructor { owner; name; args } ->
      Json.tagged "constructor" [ ("type", String owner); ("name", String name); ("args", each args) ]
  (* A use of the value after the match can take a tag from its type. *)
  | Tag { shape; label; _ } when not (List.mem_assoc label shape.labels) ->
      Json.tagged "not" [ ("pattern", pattern rows Any) ]
  | Tag { shape; label; args; _ } ->
      pattern rows (Constructor { owner = Rows.owner rows shape; name = Shape.spell label; args })
  | Items items -> Json.tagged "tuple" [ ("items", each items) ]
  | Elements items -> Json.tagged "array" [ ("items", each items) ]
  | Or alternatives ->
      let alternative (own, span) = located span (pattern rows own) in
      Json.tagged "or" [ ("alternatives", Json.list alternative alternatives) ]
  | Number digits -> Json.tagged "integer" [ ("value", String digits) ]
  | Range (min, max) -> Json.tagged "range" [ ("min", Json.int min); ("max", Json.int max) ]
  | Text text -> Json.tagged "string" [ ("value", String text) ]
  | Float value -> Json.tagged "float" [ ("value", Atom (Printf.sprintf "%.17g" value)) ]

let arm (rows : Rows.t) ({ pattern = own; guard; refutation; span } : arm) : Json.t =
  located span
    (Object [ ("pattern", pattern rows own); ("guard", Json.bool guard); ("refutation", Json.bool refutation) ])

let match_ (rows : Rows.t) ({ scrutinee; arms; span } : match_) : Json.t =
  located span (Object [ ("scrutinee", ty rows scrutinee); ("arms", Json.list (arm rows) arms) ])

(* With [keep_going], a match that is refused costs no other its verdict. *)
let request (request : Request.t) : Json.t =
  let rows = Rows.create request in
  let matches = Json.list (match_ rows) request.matches in
  let own = List.map (declaration rows) request.types in
  let of_rows = List.map (declaration rows) (Rows.declarations rows) in
  Object [ ("keep_going", Json.bool true); ("types", List (own @ of_rows)); ("matches", matches) ]
