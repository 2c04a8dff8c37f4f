(** Translates types, and declares those that they reach. One catalog serves one file. *)

type t

val create : new_types:Ident.Set.t -> t
val declarations : t -> (string * Request.declaration) list
val find : t -> string -> Request.declaration option

val missing_modules : t -> string list
(** The modules whose types had to be declared abstract, for want of their interfaces. *)

type view
(** The catalog as one match sees it. *)

val view : t -> Env.t -> Scope.equations -> matched:(Shape.label * Types.type_expr) list -> view
(** [matched] has the tags in its patterns, with the types of their arguments. *)

val translate : ?instances:Types.type_expr Btype.TypeHash.t -> view -> Types.type_expr -> Request.ty
(** [instances] has the types that stand for some of the variables. *)

val owner : view -> Types.type_expr -> (string * Request.constructor list) option
(** The declaration of a type that has constructors, by name. *)

val extension : view -> Path.t -> Types.constructor_description -> string
(** Adds a constructor to its extensible type, and returns its name. *)
