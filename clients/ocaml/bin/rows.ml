(* Polymorphic variants and objects, as declared types of a request.

   Most shapes get a declaration of their own, whose parameters are the types of the labels. A variant's constructors
   are all the tags that it may have. Two rows are then equal if they have one shape and equal arguments.

   That is too strict where a GADT compares a row that has a variable: [[> `A ]] may equal [[ `A | `B ]]. So all such
   shapes share one declaration, their family. It has the labels of all, and further parameters, the flags, which say
   whether a row has a label: [present], [absent] or a variable. A tag's constructor needs its flag to be [present]. *)

open Request

type family = {
  name : string;
  members : Shape.t list;
  labels : Shape.label list;
  flags : Shape.answer list list;  (** What each says of each member. *)
  is_open : bool;
}

type t = {
  shared : family list;
  unshared : Shape.t list;  (** Those with a variable that are too many for a family. Each may be any type. *)
  usual_arguments : (Shape.label, ty) Hashtbl.t;  (** See [argument]. *)
  declared : (string, declaration) Hashtbl.t;
}

(* In a family, this stands for the tags that no member lists. *)
let other_tags : Shape.label = { name = "_"; has_argument = false }

(* A family grows with the square of its shapes and labels. *)
let most_shapes_and_labels : int = 500

let alone (shape : Shape.t) : family =
  let name = Shape.name shape in
  { name; members = [ shape ]; labels = Shape.listed shape; flags = []; is_open = shape.is_open }

let flags (members : Shape.t list) (labels : Shape.label list) : Shape.answer list list =
  (* [[< `A | `B ]] and [[< `C | `D ]] could agree on having no tag, but no variant is empty. A flag parts them. *)
  let is_upper_bound (shape : Shape.t) = shape.sort = Variant && (not shape.is_open) && Shape.certain shape = [] in
  let bounds = List.map (fun bound -> Shape.fits ~bound) (List.filter is_upper_bound members) in
  (* A flag clashes only where one row says always and another never. So one serves all that are answered alike. *)
  List.sort_uniq compare (List.map (fun question -> List.map question members) (List.map Shape.has labels @ bounds))

(* Gives the shapes with a variable instead, if the family would be too large. *)
let share (compared : Shape.t list) ((sort, name) : Shape.sort * string) : (family, Shape.t list) Either.t =
  let loose = List.filter (fun (shape : Shape.t) -> shape.sort = sort && not (Shape.is_exact shape)) compared in
  let may_be_loose shape = List.exists (fun bound -> Shape.fits ~bound shape <> Never) loose in
  let members = if List.length loose > most_shapes_and_labels then loose else List.filter may_be_loose compared in
  let has_others = sort = Variant && List.exists (fun (shape : Shape.t) -> shape.is_open) members in
  let labels = List.sort_uniq compare (List.concat_map Shape.listed members) in
  let labels = if has_others then labels @ [ other_tags ] else labels in
  if List.length members + List.length labels > most_shapes_and_labels then Right loose
  else Left { name; members; labels; flags = flags members labels; is_open = false }

let rec is_one_type : ty -> bool = function
  | Var _ | Unknown | Row { rest = Variable _; _ } -> false
  | ty -> List.for_all is_one_type (parts ty)

let create (request : Request.t) : t =
  let sorts = [ (Shape.Variant, "[..]"); (Object, "<_>") ] in
  let shared, unshared = List.partition_map (share (Indices.shapes request)) sorts in
  let usual_arguments = Hashtbl.create 16 in
  let note shape (label, ty) =
    let is_usual = Shape.has label shape = Sometimes && is_one_type ty && not (Hashtbl.mem usual_arguments label) in
    if is_usual then Hashtbl.add usual_arguments label ty
  in
  let note_row = function
    | Row { shape; arguments; _ } when List.exists (fun family -> List.mem shape family.members) shared ->
        List.iter (note shape) arguments
    | _ -> ()
  in
  List.iter (fun (_, declaration) -> List.iter (iter note_row) (types_in declaration)) request.types;
  List.iter (fun match_ -> iter note_row match_.scrutinee) request.matches;
  { shared; unshared = List.concat unshared; usual_arguments; declared = Hashtbl.create 16 }

let declarations (t : t) : (string * declaration) list = sorted t.declared

let named (t : t) (name : string) (args : ty list) (kind : unit -> kind) : ty =
  if not (Hashtbl.mem t.declared name) then Hashtbl.add t.declared name { arity = List.length args; kind = kind () };
  Named (name, args)

let present (t : t) : ty = named t "[present]" [] (fun () -> Opaque)
let absent (t : t) : ty = named t "[absent]" [] (fun () -> Opaque)

let family_of (t : t) (shape : Shape.t) : family =
  match List.find_opt (fun family -> List.mem shape family.members) t.shared with
  | Some family -> family
  | None -> alone shape

let with_arguments (family : family) : Shape.label list =
  List.filter (fun (label : Shape.label) -> label.has_argument) family.labels

let constructors (t : t) (family : family) : constructor list =
  let arguments = List.mapi (fun index label -> (label, Var (parameter index))) (with_arguments family) in
  let constructor label =
    let own_flag = List.map (Shape.has label) family.members in
    let flag index answers = if answers = own_flag then present t else Var ("flag" ^ string_of_int index) in
    let result = if family.flags = [] then [] else List.map snd arguments @ List.mapi flag family.flags in
    { name = Shape.spell label; syntax = Label; fields = Option.to_list (List.assoc_opt label arguments); result }
  in
  List.map constructor family.labels

let apply (t : t) (family : family) (args : ty list) : ty =
  named t family.name args @@ fun () ->
  match (List.hd family.members).sort with
  | Object -> Opaque
  | Variant -> Data { constructors = constructors t family; is_open = family.is_open; may_alias = false }

(* A part of a row that depends on what its variable stands for. *)
let undecided (t : t) (row : row) (part : string) : ty =
  let name whole = String.concat " " [ part; "of"; Shape.name row.shape; "as"; whole ] in
  match row.rest with
  | Variable whole -> Var (name whole)
  | Hidden (whole, args) -> named t (name whole) args (fun () -> Abstract { injective = [] })
  | Nothing -> Unknown

(* Equal rows need agree only on the arguments of the labels that they have. So all rows that may lack a label give it
   the same argument, the usual one, or else leave it undecided. *)
let argument (t : t) (row : row) (label : Shape.label) : ty =
  let own, usual = (List.assoc_opt label row.arguments, Hashtbl.find_opt t.usual_arguments label) in
  match (Shape.has label row.shape, own) with
  | Always, Some own -> own
  | Sometimes, Some own when Some own = usual -> own
  | Never, _ -> Option.value usual ~default:(absent t)
  (* Patterns may look into the argument of a tag that a private row lists, so that must not be abstract. *)
  | Sometimes, Some _ when (match row.rest with Hidden _ -> true | _ -> false) -> Unknown
  | _ -> undecided t row label.name

let encode (t : t) (row : row) : ty =
  let family = family_of t row.shape in
  let flag index answers =
    match List.assoc row.shape (List.combine family.members answers) with
    | Shape.Always -> present t
    | Never -> absent t
    | Sometimes -> undecided t row ("flag" ^ string_of_int index)
  in
  if List.mem row.shape t.unshared then Unknown
  else if family.flags = [] then apply t family (List.map snd row.arguments)
  else apply t family (List.map (argument t row) (with_arguments family) @ List.mapi flag family.flags)

(* The name of the declaration that has the tags of [shape]. *)
let owner (t : t) (shape : Shape.t) : string =
  let family = family_of t shape in
  if not (Hashtbl.mem t.declared family.name) then
    ignore (apply t family (parameters (List.length (with_arguments family) + List.length family.flags)));
  family.name
