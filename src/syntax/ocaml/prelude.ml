(* What every file can see without declaring it. The types that OCaml cannot define, such as [int]
   and [lazy_t], are in prelude.rs. [Elsewhere.t] stands for a definition that is not modelled. *)

type bool = false | true
type unit = ()
type 'a option = None | Some of 'a
type 'a list = [] | (::) of 'a * 'a list
type ('a, 'b) result = Ok of 'a | Error of 'b
type 'a ref = { mutable contents : 'a }
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

type exn = ..
type exn +=
  | Exit | Not_found | End_of_file | Division_by_zero | Out_of_memory | Stack_overflow
  | Failure of string | Invalid_argument of string | Sys_error of string
  | Match_failure of (string * int * int) | Assert_failure of (string * int * int)

type bytes and floatarray and in_channel and out_channel and extension_constructor
type open_flag = Elsewhere.t and 'a iarray = Elsewhere.t and 'a eff = Elsewhere.t
type ('a, 'b) continuation = Elsewhere.t
type ('a, 'b, 'c) format = Elsewhere.t
type ('a, 'b, 'c, 'd) format4 = Elsewhere.t
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = Elsewhere.t

module Bool = struct type t = bool = false | true end
module Unit = struct type t = unit = () end
module Option = struct type 'a t = 'a option = None | Some of 'a end
module List = struct type 'a t = 'a list = [] | (::) of 'a * 'a list end
module Result = struct type ('a, 'b) t = ('a, 'b) result = Ok of 'a | Error of 'b end
module Either = struct type ('a, 'b) t = Left of 'a | Right of 'b end
module Seq = struct type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t end
module Type = struct type (_, _) eq = Equal : ('a, 'a) eq end
module Lazy = struct type 'a t = 'a lazy_t end

(* Opening one of these hides no constructor that a file is likely to have declared. *)
module Array = struct type 'a t = 'a array end
module Buffer = struct type t end
module Bytes = struct type t = bytes end
module Char = struct type t = char end
module Float = struct type t = float end
module Format = struct type formatter = Elsewhere.t and tag = string and stag = Elsewhere.t end
module Fun = struct end
module Hashtbl = struct type ('a, 'b) t and statistics = Elsewhere.t end
module Int = struct type t = int end
module Int32 = struct type t = int32 end
module Int64 = struct type t = int64 end
module Nativeint = struct type t = nativeint end
module Printf = struct end
module String = struct type t = string end
