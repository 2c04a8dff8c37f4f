(* Finds the matches of a typed tree, with the warnings that its attributes leave on at each. *)

open Typedtree

type role = Total | Handler

let has_refutation : Site.arm list -> bool = List.exists (fun (arm : Site.arm) -> arm.refutation)

(* As in OCaml, switching off warning 11 ends the whole search for unused cases, unless a refutation needs it. *)
let checks (role : role) (arms : Site.arm list) : Site.checks =
  let redundant = Warnings.is_active Redundant_case in
  let searches = redundant || has_refutation arms in
  {
    missing = role = Total && Warnings.is_active (Partial_match "");
    redundant;
    unused_alternative = searches && Warnings.is_active Redundant_subpat;
    unreachable = searches && Warnings.is_active Unreachable_case;
  }

let arm (case : 'k case) (pattern : pattern) : Site.arm =
  let refutation = match case.c_rhs.exp_desc with Texp_unreachable -> true | _ -> false in
  { pattern; guard = case.c_guard; refutation }

let arms : value case list -> Site.arm list = List.map (fun case -> arm case case.c_lhs)
let only (pattern : pattern) : Site.arm list = [ { pattern; guard = None; refutation = false } ]

let needs_check (checks : Site.checks) (arms : Site.arm list) : bool =
  let has_choice = exists_pattern (fun p -> match p.pat_desc with Tpat_or _ -> true | _ -> false) in
  match arms with
  | [] -> false
  | _ when has_refutation arms -> true
  | [ arm ] when Site.takes_all arm && not (has_choice arm.pattern) -> false
  | _ -> checks.missing || checks.redundant

(* The compiler writes a match of its own for the default of an optional parameter. *)
let is_default_test (scrutinee : expression) : bool =
  match scrutinee.exp_desc with
  | Texp_ident (Pident id, _, _) -> String.starts_with ~prefix:"*opt*" (Ident.name id)
  | _ -> false

let under (attributes : attributes) (visit : unit -> unit) : unit =
  Builtin_attributes.warning_scope ~ppwarning:false attributes visit

type add = role -> Location.t -> Scope.t -> Site.origin -> Site.arm list -> unit

let function_sites (add : add) (e : expression) (parameters : Form.parameter list) (body : Form.body option) : unit =
  let extras = List.map (fun (extra, _, _) -> extra) e.exp_extra in
  let extras = extras @ Option.fold body ~none:[] ~some:(fun (body : Form.body) -> body.extras) in
  (* A coercion replaces the function's own type. *)
  let is_coerced = List.exists (function Texp_coerce _ -> true | _ -> false) extras in
  let add_after earlier ~has_default loc (first : pattern) =
    (* A pattern sees the modules, types and equations that the parameters before it bring. *)
    let scope =
      match earlier with
      | [] -> Scope.of_env e.exp_env
      | (last : Form.parameter) :: _ ->
          { (Scope.of_env last.pattern.pat_env) with bindings = (Scope.of_env first.pat_env).bindings }
    in
    let origin = Site.Parameter { function_type = e.exp_type; earlier = List.rev earlier; has_default } in
    add Total loc scope (if is_coerced then Patterns_only else origin)
  in
  let step earlier ({ pattern; has_default } as parameter : Form.parameter) =
    add_after earlier ~has_default pattern.pat_loc pattern (only pattern);
    parameter :: earlier
  in
  let earlier = List.fold_left step [] parameters in
  let add_cases ({ cases; loc; _ } : Form.body) =
    add_after earlier ~has_default:false loc (List.hd cases).c_lhs (arms cases)
  in
  Option.iter (fun (body : Form.body) -> under body.attributes (fun () -> add_cases body)) body

let expression_sites (add : add) (e : expression) : unit =
  let add_here role = add role e.exp_loc (Scope.of_env e.exp_env) in
  let handlers exceptions effects =
    add_here Handler (Typed Predef.type_exn) exceptions;
    add_here Handler Effect (arms effects)
  in
  match (Compat.form e, e.exp_desc) with
  | Match { scrutinee; _ }, _ when is_default_test scrutinee -> ()
  | Match { scrutinee; cases; effects }, _ ->
      let part side = List.filter_map (fun case -> Option.map (arm case) (side (split_pattern case.c_lhs))) cases in
      add_here Total (Typed scrutinee.exp_type) (part fst);
      handlers (part snd) effects
  | Try { exceptions; effects }, _ -> handlers (arms exceptions) effects
  | Function { parameters; body }, _ -> function_sites add e parameters body
  | Other, Texp_letop { let_; body; _ } -> add_here Total (Operand { operator_type = let_.bop_op_type }) (arms [ body ])
  | Other, _ -> ()

(* Visits every node in the scope of its attributes, and calls [add] on every site. *)
let iterator (add : add) : Tast_iterator.iterator =
  let default = Tast_iterator.default_iterator in
  let scoped attributes visit self node = under (attributes node) (fun () -> visit self node) in
  let binder env origin pattern = add Total pattern.pat_loc (Scope.of_env env) origin (only pattern) in
  let expr (self : Tast_iterator.iterator) e =
    expression_sites add e;
    match Compat.form e with
    | Function { body = Some { attributes; _ }; _ } -> under attributes (fun () -> default.expr self e)
    | _ -> default.expr self e
  in
  let value_binding self binding =
    binder binding.vb_expr.exp_env (Typed binding.vb_expr.exp_type) binding.vb_pat;
    default.value_binding self binding
  in
  let class_expr self c =
    (match c.cl_desc with Tcl_fun (_, pattern, _, _, _) -> binder c.cl_env Patterns_only pattern | _ -> ());
    default.class_expr self c
  in
  (* A floating attribute lasts to the end of the structure or the object around it. *)
  let floating = Builtin_attributes.warning_attribute ~ppwarning:false in
  let structure_item self item =
    match item.str_desc with
    | Tstr_attribute attribute -> floating attribute
    | Tstr_eval (_, attributes)
    | Tstr_include { incl_attributes = attributes; _ }
    | Tstr_open { open_attributes = attributes; _ } ->
        under attributes (fun () -> default.structure_item self item)
    | _ -> default.structure_item self item
  in
  let class_field self field =
    match field.cf_desc with
    | Tcf_attribute attribute -> floating attribute
    | _ -> under field.cf_attributes (fun () -> default.class_field self field)
  in
  {
    default with
    expr = scoped (fun e -> List.concat_map (fun (_, _, attributes) -> attributes) e.exp_extra @ e.exp_attributes) expr;
    value_binding = scoped (fun binding -> binding.vb_attributes) value_binding;
    class_expr = scoped (fun c -> c.cl_attributes) class_expr;
    class_declaration = scoped (fun c -> c.ci_attributes) default.class_declaration;
    class_structure = scoped (fun _ -> []) default.class_structure;
    class_field;
    module_binding = scoped (fun binding -> binding.mb_attributes) default.module_binding;
    module_expr = scoped (fun m -> m.mod_attributes) default.module_expr;
    structure = scoped (fun _ -> []) default.structure;
    structure_item;
  }

let sites (structure : structure) : Site.t list =
  let found = ref [] in
  let add role loc scope origin arms =
    let checks = checks role arms in
    if needs_check checks arms then found := { Site.loc; scope; origin; arms; checks } :: !found
  in
  (* A project switches these off on the command line in order to leave them to inhabit, so its flags do not count. *)
  ignore (Warnings.parse_options false "-a+8+11+12+56");
  Warnings.parse_alert_option "-all";
  let iterator = iterator add in
  iterator.structure iterator structure;
  List.rev !found
