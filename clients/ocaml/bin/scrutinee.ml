(* The type of the value that a site matches.

   A pattern's own type will not do: in [Int, 0] it may be [a kind * int], which holds for that arm alone.
   The type of the matched expression or of the function will not do by itself either, since it may have been
   generalized after the patterns were typed. So its variables are looked up in the patterns' types. Each takes
   what stands at its first occurrence from the left, where no pattern has yet brought an equation on it. *)

open Types

type t = { ty : type_expr; instances : type_expr Btype.TypeHash.t }

(* Abbreviations can make a type exponentially large. A variable that is not reached stays one, which is safe. *)
let most_visits : int = 10_000

let payload (row : row_desc) (tag : string) : type_expr list =
  match Option.map Compat.tag (List.assoc_opt tag (Compat.row_fields row)) with
  | Some (Certain payload) -> Option.to_list payload
  | _ -> []

(* Makes a function that notes in [instances] what the variables of a type stand for in an instance of it. *)
let learner (env : Env.t) (instances : type_expr Btype.TypeHash.t) : type_expr -> type_expr -> unit =
  let visits = ref 0 in
  let rec learn ~above written instance =
    incr visits;
    let each left right =
      if List.compare_lengths left right = 0 then List.iter2 (learn ~above:(written :: above)) left right
    in
    let has_no_variables = match Compat.desc written with Tconstr (_, [], _) -> true | _ -> false in
    if not (has_no_variables || !visits > most_visits || Expand.closes_cycle ~above written) then
      let general = Expand.head env written in
      let bind () = if not (Btype.TypeHash.mem instances general) then Btype.TypeHash.add instances general instance in
      match (Compat.desc general, Compat.desc (Expand.head env instance)) with
      | (Tvar _ | Tunivar _), _ -> bind ()
      | Tvariant row, _ when not (Btype.static_row row) -> bind ()
      | Tvariant left, Tvariant right ->
          List.iter (fun (tag, _) -> each (payload left tag) (payload right tag)) (Compat.row_fields left)
      | Ttuple left, Ttuple right -> each left right
      | Tconstr (a, left, _), Tconstr (b, right, _) when Path.same a b -> each left right
      | Tarrow (_, a, b, _), Tarrow (_, c, d, _) -> each [ a; b ] [ c; d ]
      | _ -> ()
  in
  learn ~above:[]

let brings_equations : Typedtree.pattern -> bool =
  Typedtree.exists_pattern (fun p ->
      match p.pat_desc with Tpat_construct (_, c, _, _) -> c.cstr_generalized | _ -> false)

(* Only the parts of a tuple take their types from under the equations of their neighbours. *)
let own_type (p : Typedtree.pattern) : type_expr option =
  match Patterns.General.(strip_vars (view p)).pat_desc with
  | `Tuple _ when brings_equations p -> None
  | _ -> Some p.pat_type

let of_site (env : Env.t) (site : Site.t) : t option =
  let ( let* ) = Option.bind in
  let first = (List.hd site.arms).pattern and instances = Btype.TypeHash.create 8 in
  let learn = learner env instances in
  let head ty =
    let ty = Expand.head env ty in
    Compat.desc (Expand.head env (Option.value (Btype.TypeHash.find_opt instances ty) ~default:ty))
  in
  let rec arrow ty =
    match head ty with Tarrow (_, from, rest, _) -> Some (from, rest) | Tpoly (ty, _) -> arrow ty | _ -> None
  in
  let parameter ~has_default ty =
    let* from, rest = arrow ty in
    match head from with Tconstr (_, [ given ], _) when has_default -> Some (given, rest) | _ -> Some (from, rest)
  in
  let pass function_type ({ pattern; has_default } : Form.parameter) =
    let* from, rest = Option.bind function_type (parameter ~has_default) in
    learn from pattern.pat_type;
    Some rest
  in
  let stated =
    match site.origin with
    | Typed ty -> Some ty
    | Parameter { function_type; earlier; has_default } ->
        let* rest = List.fold_left pass (Some function_type) earlier in
        Option.map fst (parameter ~has_default rest)
    | Operand { operator_type } ->
        let* _, rest = arrow operator_type in
        let* continuation, _ = arrow rest in
        Option.map fst (arrow continuation)
    | Effect | Patterns_only -> None
  in
  Option.iter (fun ty -> learn ty first.pat_type) stated;
  let* ty = if Option.is_some stated then stated else own_type first in
  Some { ty; instances }
