(* What every file can see without declaring it. The types that OCaml cannot define, such as [int]
   and [lazy_t], are in prelude.rs. [Elsewhere.t] stands for a definition that is not modelled. A
   module here has all the types and constructors of the real one, but only some of its values.
   The type of a value is read outside its module, and so names that module's types in full.
   No function here writes to anything, unless through a function that it is given. *)

type bool = false | true
type unit = ()
type 'a option = None | Some of 'a
type 'a list = [] | (::) of 'a * 'a list
type ('a, 'b) result = Ok of 'a | Error of 'b
type 'a ref = { mutable contents : 'a }
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

type exn = ..
type exn +=
  | Exit | Not_found | End_of_file | Division_by_zero | Out_of_memory | Stack_overflow | Sys_blocked_io
  | Failure of string | Invalid_argument of string | Sys_error of string
  | Match_failure of (string * int * int) | Assert_failure of (string * int * int)
  | Undefined_recursive_module of (string * int * int)

type bytes and floatarray and in_channel and out_channel and extension_constructor
type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock
type 'a iarray = Elsewhere.t and 'a eff = Elsewhere.t
type ('a, 'b) continuation = Elsewhere.t
type ('a, 'b, 'c) format = Elsewhere.t
type ('a, 'b, 'c, 'd) format4 = Elsewhere.t
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = Elsewhere.t

val ( = ) : 'a -> 'a -> bool
val ( <> ) : 'a -> 'a -> bool
val ( == ) : 'a -> 'a -> bool
val ( != ) : 'a -> 'a -> bool
val ( < ) : 'a -> 'a -> bool
val ( <= ) : 'a -> 'a -> bool
val ( > ) : 'a -> 'a -> bool
val ( >= ) : 'a -> 'a -> bool
val ( && ) : bool -> bool -> bool
val ( || ) : bool -> bool -> bool
val ( + ) : int -> int -> int
val ( - ) : int -> int -> int
val ( * ) : int -> int -> int
val ( mod ) : int -> int -> int
val ( @ ) : 'a list -> 'a list -> 'a list
val ( ! ) : 'a ref -> 'a
val not : bool -> bool
val compare : 'a -> 'a -> int
val ref : 'a -> 'a ref
val fst : 'a * 'b -> 'a
val snd : 'a * 'b -> 'b
val int_of_string_opt : string -> int option

module Bool = struct type t = bool = false | true end
module Unit = struct type t = unit = () end
module Option = struct
  type 'a t = 'a option = None | Some of 'a
  val map : ('a -> 'b) -> 'a option -> 'b option
  val bind : 'a option -> ('a -> 'b option) -> 'b option
end
module List = struct
  type 'a t = 'a list = [] | (::) of 'a * 'a list
  val length : 'a list -> int
  val rev : 'a list -> 'a list
  val iter : ('a -> unit) -> 'a list -> unit
  val map : ('a -> 'b) -> 'a list -> 'b list
  val filter : ('a -> bool) -> 'a list -> 'a list
  val filter_map : ('a -> 'b option) -> 'a list -> 'b list
  val exists : ('a -> bool) -> 'a list -> bool
  val for_all : ('a -> bool) -> 'a list -> bool
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a
  val find_opt : ('a -> bool) -> 'a list -> 'a option
  val assoc_opt : 'a -> ('a * 'b) list -> 'b option
end
module Result = struct type ('a, 'b) t = ('a, 'b) result = Ok of 'a | Error of 'b end
module Either = struct type ('a, 'b) t = Left of 'a | Right of 'b end
module Seq = struct type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t exception Forced_twice end
module Type = struct type (_, _) eq = Equal : ('a, 'a) eq module Id = Elsewhere end
module Lazy = struct type 'a t = 'a lazy_t exception Undefined end
module Array = struct type 'a t = 'a array module Floatarray = Elsewhere end
module Buffer = struct type t end
module Bytes = struct type t = bytes end
module Char = struct type t = char end
module Float = struct
  type t = float
  type nonrec fpclass = fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
  module Array = Elsewhere
  module ArrayLabels = Elsewhere
end
module Format = struct
  type formatter = Elsewhere.t and tag = string and stag = .. and geometry = { max_indent : int; margin : int }
  type stag += String_tag of tag
  type symbolic_output_item =
    | Output_flush | Output_newline | Output_string of string | Output_spaces of int | Output_indent of int
  type formatter_out_functions = Elsewhere.t and formatter_stag_functions = Elsewhere.t
  type formatter_tag_functions = Elsewhere.t and symbolic_output_buffer = Elsewhere.t
end
module Fun = struct exception Finally_raised of exn end
module Hashtbl = struct
  type ('a, 'b) t and statistics = Elsewhere.t
  module type HashedType = Elsewhere.S module type SeededHashedType = Elsewhere.S
  module type S = Elsewhere.S module type SeededS = Elsewhere.S
  module Make = Elsewhere module MakeSeeded = Elsewhere
  val find_opt : ('a, 'b) Hashtbl.t -> 'a -> 'b option
end
module Int = struct type t = int end
module Int32 = struct type t = int32 end
module Int64 = struct type t = int64 end
module Nativeint = struct type t = nativeint end
module Printf = struct end
module String = struct
  type t = string
  val length : string -> int
  val index_opt : string -> char -> int option
  val split_on_char : char -> string -> string list
end
